"""Curves as chains of short segments."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nomograms.drawing.geometry.plane import (
    Floats,
    Law,
    chain,
    distance_to_segment,
    floats,
    fraction_along,
    norm,
    segments,
    span,
    unit,
)

DRAWING_SAG_MM = 0.0004  # leaves room for rounding within the promised 0.001 mm


@dataclass(frozen=True)
class Polyline:
    corners: Floats

    @classmethod
    def trace(cls, law: Law, low: float, high: float, sag_mm: float = DRAWING_SAG_MM) -> "Polyline":
        """Follow a law so that no chord strays more than `sag_mm` from it. A straight law gives one chord."""
        values = np.linspace(low, high, 33)
        corners = law(values)
        for _ in range(40):
            middles = (values[:-1] + values[1:]) / 2
            chords = chain(corners)
            # A logarithmic law crowds its samples, so a long chord is halved even where it looks straight.
            coarse = (distance_to_segment(chords, law(middles)) > sag_mm * 0.8) | (norm(span(chords)) > 20)
            if not coarse.any():
                break
            values = np.sort(np.concatenate([values, middles[coarse]]))
            corners = law(values)
        straight = distance_to_segment(segments(corners[0], corners[-1]), corners).max() < 1e-6
        return cls(corners[[0, -1]] if straight else corners)

    @cached_property
    def segments(self) -> Floats:
        return chain(self.corners)

    @cached_property
    def stations_mm(self) -> Floats:
        """The length along the curve to each corner."""
        return np.concatenate([[0.0], np.cumsum(norm(span(self.segments)))])

    @property
    def length_mm(self) -> float:
        return float(self.stations_mm[-1])

    def point_at(self, station_mm: Floats | float) -> Floats:
        return np.stack([np.interp(station_mm, self.stations_mm, axis) for axis in self.corners.T], axis=-1)

    @cached_property
    def _is_winding(self) -> bool:
        return bool(self.length_mm > 1.15 * norm(self.corners[-1] - self.corners[0]))

    def nearest(self, places: Floats) -> tuple[Floats, Floats, Floats]:
        """For each place: its distance from the curve, the station of the nearest point, and the tangent there."""
        count = len(self.segments)
        stride = max(1, round(count**0.5 / 2))
        # Find the nearest of every few corners, and search the segments around it. A curve that bends round or has
        # uneven segments may come nearer elsewhere, so there the runners-up are searched too.
        marks = self.corners[::stride]
        squared = (marks**2).sum(axis=1) - 2 * places @ marks.T
        closest = (
            np.argpartition(squared, 2, axis=1)[:, :3]
            if len(marks) > 3 and self._is_winding
            else squared.argmin(axis=1)[:, None]
        )
        around = np.clip(stride * closest[..., None] + np.arange(-stride - 1, stride + 1), 0, count - 1).reshape(
            len(places), closest.shape[1] * (2 * stride + 2)
        )
        distances = distance_to_segment(self.segments[around], places[:, None])
        best = around[np.arange(len(places)), distances.argmin(axis=1)]
        chords = self.segments[best]
        stations = self.stations_mm[best] + np.clip(fraction_along(chords, places), 0, 1) * norm(span(chords))
        return floats(distances.min(axis=1)), stations, unit(span(chords))
