"""Marks as measured in a file, each with the value that a reader would give it. Nothing here knows a law."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm, span, unit
from nomograms.drawing.geometry.polyline import Polyline

_MOST_CORRECTIONS = 6  # of a reading between two ticks, for their uneven spacing
_SETTLED = 1e-6  # of the gap between them: far below a file's rounding


def interpolated(known_at: Floats, known: Floats, wanted_at: Floats) -> Floats:
    """A cubic through the four nearest marks: like the eye, it allows for spacing that widens."""
    order = min(4, len(known_at))
    first = np.clip(np.searchsorted(known_at, wanted_at) - order // 2, 0, len(known_at) - order)
    # Newton's form. Transposed, the marks and the cases lie along the last axis, where numpy is quickest.
    differences = [known.T]
    for k in range(1, order):
        differences.append(np.diff(differences[-1]) / (known_at[k:] - known_at[:-k]))
    total = differences[-1].take(first.T, axis=-1)
    for k in reversed(range(order - 1)):
        total = total * (wanted_at - known_at[first + k]).T + differences[k].take(first.T, axis=-1)
    return floats(total.T)


class MeasuredScale(Struct, frozen=True):
    values: Floats  # ascending
    feet: Floats

    @property
    def range(self) -> tuple[float, float]:
        return float(self.values[0]), float(self.values[-1])

    def point_at(self, values: Floats) -> Floats:
        return interpolated(self.values, self.feet, values)

    def value_at(self, places: Floats) -> Floats:
        """The reading opposite each place."""
        outline = Polyline(self.feet)
        piece = outline.nearest_segments(places)
        chords = outline.segments.take(piece, axis=0)
        low = self.values[piece]
        width = np.diff(self.values)[piece]
        share_per_mm = unit(span(chords)) / np.maximum(norm(span(chords)), 1e-150)[:, None]
        share = dot(places - chords[:, 0], share_per_mm)
        for _ in range(_MOST_CORRECTIONS):
            correction = dot(places - self.point_at(low + share * width), share_per_mm)
            share = share + correction
            if not (np.abs(correction) > _SETTLED).any():
                break
        return floats(low + share * width)


class MeasuredLines(Struct, frozen=True):
    values: Floats
    segments: Floats  # whole, even where the drawn line is broken or stops short
    names: Sequence[str]

    @property
    def range(self) -> tuple[float, float]:
        return float(self.values[0]), float(self.values[-1])

    def __getitem__(self, name: str) -> Floats:
        return floats(self.segments[list(self.names).index(name)])

    def line_at(self, values: Floats) -> Floats:
        return interpolated(self.values, self.segments, values)

    def value_at(self, places: Floats) -> Floats:
        """The value of the line that would pass through each place."""
        sides = cross(unit(span(self.segments)), places[:, None] - self.segments[:, 0])
        nearest = (np.abs(sides[:, :-1]) + np.abs(sides[:, 1:])).argmin(axis=1)
        cases = np.arange(len(places))
        per_mm = np.diff(self.values)[nearest] / (sides[cases, nearest] - sides[cases, nearest + 1])
        values = self.values[nearest] + sides[cases, nearest] * per_mm
        for _ in range(3):
            lines = self.line_at(values)
            values = values + cross(span(lines), places - lines[:, 0]) / norm(span(lines)) * per_mm
        return floats(values)


class MeasuredCurves(Struct, frozen=True):
    values: Floats
    curves: Sequence[Polyline]


class Measured(Struct):
    """All of a file's marks by the name of their family, each in the frame of its own part."""

    scales: dict[str, MeasuredScale] = field(default_factory=dict)
    lines: dict[str, MeasuredLines] = field(default_factory=dict)
    curves: dict[str, MeasuredCurves] = field(default_factory=dict)


class MeasuredChart(NamedTuple):
    settings: Mapping[str, Any]
    scale: float
    measured: Measured
    origins: Mapping[str, Floats]  # of the parts, in the figure
