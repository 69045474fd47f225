"""Choosing a page's rows among all the ways in which its strokes line up."""

import numpy as np

from nomograms.audit.nearby import cheapest, clusters_of
from nomograms.audit.rows.drawn import rows_on_lines
from nomograms.audit.rows.row import LONG_LINE_MM, TOUCHING_MM, Row, Ticks
from nomograms.audit.rows.strokes import Strokes
from nomograms.audit.rows.undrawn import curved_rows, straight_rows
from nomograms.drawing.geometry.plane import Flags, cross, distance_to_segment, dot, norm
from nomograms.errors import FileError
from nomograms.structs import replace

MOST_CANDIDATES = 30_000  # far more than a sheet full of scales gives
_SAME_TICK_MM = 0.004
_SURELY_STRAIGHT = 8  # so many parallel ticks in a row are no part of a ring


def rows_of(strokes: Strokes) -> list[Row]:
    """The fullest rows first. A stroke is a tick in one row only, unless it crosses a line between two."""
    on_lines = list(rows_on_lines(strokes))
    candidates = [*on_lines, *straight_rows(strokes, on_lines)]
    if len(candidates) > MOST_CANDIDATES:
        raise FileError(f"its strokes line up in over {MOST_CANDIDATES} ways. Remove hatching and plotted data first.")
    is_free = np.ones(len(strokes.ends), dtype=bool)
    for row in candidates:
        if len(row) >= _SURELY_STRAIGHT and np.abs(cross(*row.ticks.directions[[0, -1]])) < 0.02:
            is_free[row.ticks.strokes] = False
    candidates += curved_rows(strokes, strokes.could_be_ticks[is_free[strokes.could_be_ticks]])
    chosen = _chosen([row for row in candidates if len(row)], len(strokes.ends))
    is_tick = np.zeros(len(strokes.ends), dtype=bool)
    for row in chosen:
        is_tick[row.ticks.strokes] = True
    return [_completed(row, strokes, is_tick) for row in chosen]


def _chosen(candidates: list[Row], stroke_count: int) -> list[Row]:
    def merit(row: Row) -> float:
        """A drawn line outweighs a few more ticks. Of equal rows, one that stands is likelier than one that crosses."""
        if row.line is not None:
            return 1.05 * len(row) + 0.5
        return len(row) - 0.1 * float(row.ticks.is_crossing.mean())

    owners = np.full(stroke_count, -2)  # the line of each stroke's row; −1 for an undrawn one, −2 for no row
    rows = []
    for row in sorted(candidates, key=merit, reverse=True):
        own = owners[row.ticks.strokes]
        is_free = (own == -2) | (row.ticks.is_crossing & (own == row.line))
        if is_free.mean() > 0.5 and (row.line is not None or is_free.sum() >= 3):
            rows.append(row[is_free])
            owners[row.ticks.strokes[is_free]] = -1 if row.line is None else row.line
    return rows


def _completed(row: Row, strokes: Strokes, is_tick: Flags) -> Row:
    """With the strokes that touch or cross its carrier, and with one tick only in each place."""
    row = replace(row, ticks=replace(row.ticks, is_stand_in=_is_odd(row.ticks, strokes)))
    if len(row) >= 3:
        row = Row.along(row.carrier, Ticks.joined(row.ticks, _further_ticks(row, strokes, is_tick)), row.line)
    ticks = row.ticks
    row = row[
        np.sort(cheapest(clusters_of(row.stations_mm, _SAME_TICK_MM), 1e3 * ticks.is_stand_in - ticks.lengths_mm))
    ]
    sure_mm = np.concatenate([[-np.inf], row.stations_mm[~row.ticks.is_stand_in], [np.inf]])
    after = np.searchsorted(sure_mm, row.stations_mm)
    clear_mm = np.minimum(sure_mm[after] - row.stations_mm, row.stations_mm - sure_mm[after - 1])
    return row[~row.ticks.is_stand_in | (clear_mm > TOUCHING_MM)]


def _is_odd(ticks: Ticks, strokes: Strokes) -> Flags:
    """Strokes of a rare colour, and the few whose tip is the corner of a box or a leader."""
    _, kinds, counts = np.unique(strokes.inks[ticks.strokes], return_inverse=True, return_counts=True)
    is_rare = counts[kinds] < min(3, counts.max())
    tip_ends = (norm(strokes.ends[ticks.strokes, 1] - ticks.tips) < 1e-9).astype(np.intp)
    is_cornered = strokes.is_corner[ticks.strokes, tip_ends]
    return np.asarray(is_rare | (is_cornered & (is_cornered.mean() < 0.5 or len(ticks) < 8)))


def _further_ticks(row: Row, strokes: Strokes, is_tick: Flags) -> Ticks:
    """Other strokes that reach the carrier and point as the ticks do: an index line, a frame, a slipped tick."""
    ticks = row.ticks
    gaps_mm = np.diff(row.stations_mm)
    before_mm, after_mm = 2 * gaps_mm[:3].max() + TOUCHING_MM, 2 * gaps_mm[-3:].max() + TOUCHING_MM
    left, bottom = ticks.feet.min(axis=0) - max(before_mm, after_mm)
    right, top = ticks.feet.max(axis=0) + max(before_mm, after_mm)
    least_x, least_y, most_x, most_y = strokes.bounds
    near = np.flatnonzero((most_x > left) & (least_x < right) & (most_y > bottom) & (least_y < top))
    near = np.setdiff1d(near, ticks.strokes[ticks.lengths_mm < LONG_LINE_MM])
    if not len(near):
        return ticks[:0]
    crossing, feet = row.carrier.crossings(strokes.ends[near])
    is_touching = distance_to_segment(strokes.ends[near[crossing]], feet) < TOUCHING_MM
    found, feet = near[crossing[is_touching]], feet[is_touching]
    if not len(found):
        return ticks[:0]

    stations_mm = row.stations_of(feet)
    ways = ticks.directions[np.searchsorted(row.stations_mm, stations_mm).clip(max=len(row) - 1)]
    tangents = row.carrier.tangent_at(stations_mm)
    own_slants = np.abs(dot(row.carrier.tangent_at(row.stations_mm), ticks.directions))
    is_square = np.median(own_slants) < 0.1
    most_slant = 0.05 + 6 * np.median(own_slants) * is_square  # rounded coordinates tilt all ticks a little
    slants = dot(strokes.ways[found], tangents) if is_square else cross(strokes.ways[found], ways)
    own_ways = strokes.ways[found] * np.sign(dot(strokes.ways[found], ways))[:, None]
    reaches_mm = dot(strokes.ends[found] - feet[:, None], own_ways[:, None])
    lengths_mm, behind_mm = reaches_mm.max(axis=1), -reaches_mm.min(axis=1)
    is_usual_ink = np.isin(strokes.inks[found], strokes.inks[ticks.strokes[~ticks.is_stand_in]])
    is_within = (stations_mm > row.stations_mm[0] - before_mm) & (stations_mm < row.stations_mm[-1] + after_mm)
    fits = is_within & (np.abs(slants) < most_slant) & (lengths_mm > 0.7 * ticks.lengths_mm.min())
    fits &= is_usual_ink | ~is_tick[found]

    longest_mm = ticks.lengths_mm.max()
    is_ordinary = is_usual_ink & ~is_tick[found] & (np.abs(behind_mm) < TOUCHING_MM)
    is_ordinary &= np.abs((lengths_mm + behind_mm)[:, None] - np.unique(ticks.lengths_mm.round(2))).min(axis=1) < 0.3
    # A long line's numeral stands where those of the ticks do, not at its far end.
    lengths_mm = np.where(lengths_mm > max(LONG_LINE_MM, 2 * longest_mm), longest_mm, lengths_mm)
    return Ticks(found, feet, feet + lengths_mm[:, None] * own_ways, feet, ~is_ordinary)[fits]
