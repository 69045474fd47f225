"""Curves as chains of short segments."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import (
    Complexes,
    Floats,
    Indices,
    Law,
    as_complex,
    chain,
    distance_to_segment,
    dot,
    heading,
    norm,
    points,
    segments,
    span,
    unit,
)

DRAWING_SAG_MM = 0.0004  # leaves room for rounding within the promised 0.001 mm
_STRAIGHT_DETOUR_MM = 1e-6  # a file's rounding makes a straight row of ticks no longer than this


class _Frames(NamedTuple):
    """Each segment's own coordinates, in which it lies along the x axis with its middle at the origin."""

    middles: Complexes
    turns: Complexes  # the factors that turn the segments on to that axis
    halves_mm: Floats  # of their lengths


class Polyline(Struct, frozen=True, dict=True):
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

    @classmethod
    def arc(cls, radius_mm: float, start_deg: float = 0.0, end_deg: float = 360.0) -> "Polyline":
        """Around the origin, in as few equal chords as keep it true. Angles are anticlockwise from the x axis."""
        chord_deg = 2 * math.degrees(math.acos(1 - DRAWING_SAG_MM / radius_mm))
        count = max(2, math.ceil(abs(end_deg - start_deg) / chord_deg))
        return cls(radius_mm * heading(np.linspace(start_deg, end_deg, count + 1)))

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
    def _chord(self) -> Floats:
        return span(self.corners[[0, -1]])

    @cached_property
    def _detour_mm(self) -> float:
        """By how much it is longer than its chord."""
        return self.length_mm - float(norm(self._chord))

    def nearest(self, places: Floats) -> tuple[Floats, Floats, Floats]:
        """For each place: its distance from the curve, the station of the nearest point, and the tangent there."""
        best = self.nearest_segments(places)
        turns = self._frames.turns[best]
        halves_mm = self._frames.halves_mm[best]
        offsets_mm = (as_complex(places) - self._frames.middles[best]) * turns
        along_mm = np.minimum(np.maximum(offsets_mm.real, -halves_mm), halves_mm)
        stations_mm = self.stations_mm[best] + halves_mm + along_mm
        return np.abs(offsets_mm - along_mm), stations_mm, points(turns.real, -turns.imag)

    def nearest_segments(self, places: Floats) -> Indices:
        """For each place, the index of the segment that comes nearest to it."""
        if self._detour_mm < _STRAIGHT_DETOUR_MM:
            return np.searchsorted(self.stations_mm[1:-1], dot(places - self.corners[0], unit(self._chord)))
        around = self._segments_around(places)
        middles, turns, halves_mm = self._frames
        offsets_mm = (as_complex(places)[:, None] - middles.take(around)) * turns.take(around)
        offsets_mm.real = np.maximum(np.abs(offsets_mm.real) - halves_mm.take(around), 0)  # beyond the segment's end
        best: Indices = around[np.arange(len(places)), np.abs(offsets_mm).argmin(axis=1)]
        return best

    @cached_property
    def _frames(self) -> _Frames:
        corners = as_complex(self.corners)
        chords = corners[1:] - corners[:-1]
        lengths_mm = np.abs(chords)
        turns = np.divide(chords.conj(), lengths_mm, out=np.ones_like(chords), where=lengths_mm > 0)
        return _Frames(corners[:-1] + chords / 2, turns, lengths_mm / 2)

    def _segments_around(self, places: Floats) -> Indices:
        """For each place, the segments around the nearest of every few corners.

        A curve that bends round or has uneven segments may come nearer elsewhere, so there the runners-up count too.
        """
        count = len(self.segments)
        stride = max(1, round(count**0.5 / 2))
        marks = self.corners[::stride]
        squared = places @ (-2 * marks.T)
        squared += dot(marks, marks)
        is_winding = len(marks) > 3 and self.length_mm > 1.15 * norm(self._chord)
        closest = np.argpartition(squared, 2, axis=1)[:, :3] if is_winding else squared.argmin(axis=1)[:, None]
        around: Indices = (stride * closest[..., None] + np.arange(-stride - 1, stride + 1)).clip(0, count - 1)
        return around.reshape(len(places), around.shape[1] * around.shape[2])
