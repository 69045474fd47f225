"""Rows of ticks that stand on a drawn line."""

from collections.abc import Iterator

import numpy as np

from nomograms.audit.nearby import groups_of, nearest_pairs, ranks_within
from nomograms.audit.rows.carriers import Carrier, Circle, Curve, Line
from nomograms.audit.rows.row import Row, Ticks
from nomograms.audit.rows.strokes import Strokes
from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    chain,
    cross,
    dot,
    intersection,
    norm,
    point_on,
    segments,
    span,
    unit,
)
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.structs import replace

_ON_LINE_MM = 0.2
_CENTRED_MM = 0.03
_MOST_SAMPLES = 600_000
_LEAST_SINE = 0.4  # of the angle between a tick and its line
_ASLANT_DEG = 12  # a stroke that leans this much against its neighbours only happens to end on the line
_ROUND_SHARE = 0.003  # a circle that is drawn in Bézier curves and read as chords strays by this share of its radius


def rows_on_lines(strokes: Strokes) -> Iterator[Row]:
    """A row for each side of each line. A tick that crosses the line counts on both sides."""
    lines = [*strokes.straight_lines(), *strokes.curves]
    anchors = Ticks.at_anchors(strokes, strokes.could_be_ticks)
    if not lines or not len(anchors):
        return
    pieces = np.concatenate([chain(corners) for corners in lines])
    owners = np.repeat(np.arange(len(lines)), [len(corners) - 1 for corners in lines])
    step_mm = max(1.5, float(norm(span(pieces)).sum()) / _MOST_SAMPLES)
    counts = np.ceil(norm(span(pieces)) / step_mm).astype(np.intp).clip(1)
    piece = np.repeat(np.arange(len(pieces)), counts)
    samples = point_on(pieces[piece], (ranks_within(counts) + 0.5) / counts[piece])
    anchor, sample = nearest_pairs(anchors.feet, samples, step_mm / 2 + _ON_LINE_MM, most=6)
    is_across = np.abs(cross(unit(span(pieces))[piece[sample]], anchors.directions[anchor])) > _LEAST_SINE
    pairs = np.unique((owners[piece[sample]] * len(anchors) + anchor)[is_across])
    line, anchor = np.divmod(pairs, len(anchors))
    for group in groups_of(line, fewest=2):
        number = int(line[group[0]])
        yield from _sides(lines[number], anchors[anchor[group]], number, strokes.inks)


def _sides(corners: Floats, near: Ticks, number: int, inks: Indices) -> Iterator[Row]:
    carrier: Carrier = Line(corners[0], unit(span(corners))) if len(corners) == 2 else Curve(Polyline(corners))
    off_mm = np.abs(carrier.locate(near.feet).aside_mm)
    # Both ends of a very short stroke are near the line, and its middle too. The nearest of them is its foot.
    least_mm = np.full(near.strokes.max() + 1, np.inf)
    np.minimum.at(least_mm, near.strokes, off_mm)
    is_foot = (off_mm < np.where(near.is_crossing, _CENTRED_MM, _ON_LINE_MM)) & (off_mm <= least_mm[near.strokes])
    ticks = near[is_foot]
    if isinstance(carrier, Line):  # a slanting stroke that stops just short of the line marks where it would meet it
        ticks = replace(ticks, feet=intersection(segments(ticks.feet, ticks.tips), corners))
    both = Row.along(carrier, ticks, number)
    sides = [both[both.sides == side] for side in (1, -1)]
    own_counts = [int((~side.ticks.is_crossing).sum()) for side in sides]
    for index, side in enumerate(sides):
        own = side.ticks[~side.ticks.is_crossing]
        if len(own):  # lines of another colour or of far greater length only happen to be halved by this one
            is_like = np.isin(inks[side.ticks.strokes], inks[own.strokes])
            side = side[is_like & (side.ticks.lengths_mm < 4 * own.lengths_mm.max())]
        if len(own) or (len(side) and index == 0 and own_counts[1] == 0):
            yield _as_circle(side[_is_upright(side)], corners)


def _is_upright(row: Row) -> np.ndarray:
    if len(row) < 3:
        return np.ones(len(row), dtype=bool)
    cosines = dot(row.carrier.tangent_at(row.stations_mm), row.ticks.directions)
    slants_deg = np.degrees(np.arccos(cosines.clip(-1, 1)))
    around_deg = np.median(np.lib.stride_tricks.sliding_window_view(np.pad(slants_deg, 2, "reflect"), 5), axis=1)
    return np.asarray(np.abs(slants_deg - around_deg) < _ASLANT_DEG)


def _as_circle(row: Row, corners: Floats) -> Row:
    """The row on the circle through its feet, if its line is a circle or an arc. That is more exact than the line."""
    if isinstance(row.carrier, Line) or len(row) < 5:
        return row
    circle = Circle.through(row.ticks.feet)
    is_round = np.abs(circle.locate(corners).aside_mm).max() < _ON_LINE_MM + _ROUND_SHARE * min(circle.radius_mm, 150)
    is_round &= Circle.is_borne_out(circle.locate(row.ticks.feet).aside_mm)
    return Row.along(circle, row.ticks, row.line) if is_round else row
