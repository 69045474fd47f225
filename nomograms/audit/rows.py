"""Rows of ticks: all that stand on one side of one line."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from nomograms.audit.nearby import cheapest, groups_of, pairs_within, ranks_within
from nomograms.audit.strokes import Strokes
from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    cross,
    distance_to_line,
    floats,
    norm,
    point_on,
    segments,
    span,
    unit,
)
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.verify.marks.evidence import CAPTURE_MM
from nomograms.verify.marks.ticks import Ticks

_MOST_SAMPLES = 600_000
_SAME_TICK_MM = 0.004


@dataclass(frozen=True)
class Row:
    carrier: Polyline
    ticks: Ticks

    @property
    def is_straight(self) -> bool:
        return len(self.carrier.corners) == 2


def rows_of(strokes: Strokes) -> list[Row]:
    carriers, short, corners = strokes.carriers, strokes.short, set(map(tuple, strokes.corners.tolist()))
    if not carriers or not len(short):
        return []
    pieces = np.concatenate([carrier.segments for carrier in carriers])
    owners = np.repeat(np.arange(len(carriers)), [len(carrier.segments) for carrier in carriers])
    step_mm = max(1.5, float(norm(span(pieces)).sum()) / _MOST_SAMPLES)
    counts = np.ceil(norm(span(pieces)) / step_mm).astype(np.intp).clip(1)
    piece = np.repeat(np.arange(len(pieces)), counts)
    samples = point_on(pieces[piece], (ranks_within(counts) + 0.5) / counts[piece])
    ends = np.concatenate([short[:, 0], short[:, 1], short.mean(axis=1)])
    sample, end = pairs_within(samples, ends, step_mm / 2 + CAPTURE_MM)
    carrier, stroke = np.divmod(np.unique(owners[piece[sample]] * len(short) + end % len(short)), len(short))
    rows: list[Row] = []
    for group in (group for group in groups_of(carrier) if len(group) >= 3):
        rows += _sides(_straightened(carriers[carrier[group[0]]]), stroke[group], strokes, corners)
    return rows


def _straightened(carrier: Polyline) -> Polyline:
    """A straight line that is drawn in many pieces has their rounding in its length."""
    ends = carrier.corners[[0, -1]]
    is_straight = norm(span(ends)) > 1 and distance_to_line(ends, carrier.corners).max() < 0.01
    return Polyline(ends) if is_straight else carrier


def _sides(carrier: Polyline, indices: Indices, every: Strokes, corners: set[tuple[float, ...]]) -> Iterator[Row]:
    """A tick that crosses the line counts on both sides. A stroke whose tip is a corner is a leader or a box."""
    strokes = every.short[indices]
    crosses = (carrier.nearest(strokes.mean(axis=1))[0] < 0.03) & (norm(span(strokes)) > 2.2 * CAPTURE_MM)
    halves = [segments(strokes[crosses].mean(axis=1), strokes[crosses, end]) for end in (0, 1)]
    ticks = Ticks.standing_on(
        carrier,
        np.concatenate([indices[~crosses], *[indices[crosses]] * 2]),
        np.concatenate([strokes[~crosses], *halves]),
    )
    if len(carrier.corners) == 2:  # also for an end tick that has slipped off the line's end
        ticks = replace(ticks, stations_mm=(ticks.feet - carrier.corners[0]) @ unit(span(carrier.corners)))
    ticks = ticks[np.array([tuple(tip) not in corners for tip in ticks.tips.tolist()], dtype=bool)]
    for side in (1, -1):
        own = ticks[side * cross(ticks.tangents, ticks.directions) > 0.4]
        if len(own) >= 3:
            own = _usual(own, every.colours)
            places = np.cumsum(np.append(0, np.diff(own.stations_mm) > _SAME_TICK_MM))
            if len(own := own[cheapest(places, -own.lengths_mm)]) >= 3:
                yield Row(carrier, own)


def _usual(ticks: Ticks, colours: Floats) -> Ticks:
    """Without strokes that only happen to end on the line: those of a rare colour, or aslant of the rest."""
    _, kinds, counts = np.unique(colours[ticks.strokes].round(2), axis=0, return_inverse=True, return_counts=True)
    slants = np.degrees(np.arccos((ticks.tangents * ticks.directions).sum(axis=1).clip(-1, 1)))
    around = np.median(np.lib.stride_tricks.sliding_window_view(np.pad(slants, 2, "reflect"), 5), axis=1)
    kept = (counts[kinds.ravel()] >= min(3, counts.max())) & (np.abs(floats(slants - around)) < 12)
    return ticks[kept] if kept.any() else ticks
