"""Rows that may be parts of one scale: the two sides of a line, or long and short ticks that begin at other levels."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.audit.rows.carriers import Circle, Line
from nomograms.audit.rows.row import TOUCHING_MM, Row
from nomograms.drawing.geometry.plane import cross, floats


def companions(rows: Sequence[Row]) -> Iterator[tuple[int, int]]:
    """Index pairs of rows on one drawn line, and of parallel or concentric rows whose strips of ticks touch."""
    ends = [np.concatenate([row.ticks.heels, row.ticks.tips]) for row in rows]
    lows = floats([own.min(axis=0) for own in ends]).reshape(-1, 2) - TOUCHING_MM
    highs = floats([own.max(axis=0) for own in ends]).reshape(-1, 2) + TOUCHING_MM
    lines = floats([np.nan if row.line is None else row.line for row in rows])
    for first, row in enumerate(rows):
        overlaps = ((lows[first] < highs) & (lows < highs[first])).all(axis=1)
        for second in np.flatnonzero(overlaps | (lines == lines[first])).tolist():
            if second > first and (lines[first] == lines[second] or _run_together(row, rows[second])):
                yield first, second


def _run_together(row: Row, other: Row) -> bool:
    own, theirs = row.carrier, other.carrier
    if isinstance(own, Line) and isinstance(theirs, Line):
        is_alike = abs(float(cross(own.way, theirs.way))) < 0.002
    else:
        is_alike = isinstance(own, Circle) and isinstance(theirs, Circle) and math.dist(own.centre, theirs.centre) < 0.1
    if not is_alike or min(len(row), len(other)) < 3:
        return False
    strips_mm = [
        np.median(own.locate(np.stack([each.ticks.heels, each.ticks.tips])).aside_mm, axis=1) for each in (row, other)
    ]
    return bool(max(map(min, strips_mm)) - min(map(max, strips_mm)) < TOUCHING_MM)
