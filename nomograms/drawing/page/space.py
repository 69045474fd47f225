"""The free room on a sheet."""

import math
from functools import partial

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats, floats, norm, span

_SAME_SIDE_MM = 30.0
_FLUSH_MM = 0.5  # by which a text may start left of the one above it


class Space:
    """A grid of cells over a rectangle whose lower left corner is the origin."""

    def __init__(self, width_mm: float, height_mm: float, spacing_mm: float) -> None:
        columns = min(math.ceil(width_mm), 400)
        rows = min(math.ceil(height_mm), 400)
        self._cell_mm = floats([width_mm / columns, height_mm / rows])
        self._taken = np.zeros((columns, rows), dtype=bool)
        self.width_mm = width_mm
        self.spacing_mm = spacing_mm

    def take(self, low: Floats, high: Floats) -> None:
        self._take_all(floats([[low, high]]))

    def take_outline(self, outline: list[tuple[Floats, Floats]], offset: Floats) -> None:
        self._take_all(floats(outline).reshape(-1, 2, 2) + offset)

    def _take_all(self, rectangles: Floats) -> None:
        firsts = np.floor((rectangles[:, 0] - self.spacing_mm) / self._cell_mm).clip(0).astype(int)
        ends = np.ceil((rectangles[:, 1] + self.spacing_mm) / self._cell_mm).clip(0).astype(int)
        for (left, bottom), (right, top) in zip(firsts.tolist(), ends.tolist(), strict=True):
            self._taken[left:right, bottom:top] = True

    @property
    def free_mm2(self) -> float:
        return float((~self._taken).sum() * self._cell_mm.prod())

    def depth_mm(self, upper_left: Floats, width_mm: float) -> float:
        """How far a column is free downwards from a corner that `find` has left room under."""
        left, top = np.round(upper_left / self._cell_mm).astype(int)
        right = left + math.ceil(width_mm / self._cell_mm[0] - 1e-9)
        taken_rows = np.flatnonzero(self._taken[left:right, :top].any(axis=0))
        return float((top - 1 - taken_rows.max(initial=-1)) * self._cell_mm[1])

    def find(self, size_mm: Floats, on_right: bool, after: Floats | None = None) -> tuple[float, Floats] | None:
        """The free place nearest to one side, and there the highest: (distance from that side, corner).

        `after` is the lower edge, from left to right, of a text that is read first. The place is then under that
        text or to its right.
        """
        columns, rows = np.ceil(size_mm / self._cell_mm - 1e-9).clip(1).astype(int)
        if columns > self._taken.shape[0] or rows > self._taken.shape[1]:
            return None
        free = self._free_corners(columns, rows)
        if after is not None:
            right, bottom = (after[1] / self._cell_mm).astype(int)
            free[: max(0, int((after[0, 0] - _FLUSH_MM) / self._cell_mm[0]))] = False
            free[:right, max(0, bottom - rows + 1) :] = False
        open_columns = np.flatnonzero(free.any(axis=1))
        if not len(open_columns):
            return None
        outermost = open_columns[-1 if on_right else 0]
        near = open_columns[np.abs(open_columns - outermost) * self._cell_mm[0] <= _SAME_SIDE_MM][
            :: -1 if on_right else 1
        ]
        highest = free.shape[1] - 1 - free[near, ::-1].argmax(axis=1)
        # A much higher place is worth a step inwards, so that blocks keep their reading order.
        best = (highest * self._cell_mm[1] - 4 * np.abs(near - outermost) * self._cell_mm[0]).argmax()
        column, row = near[best], highest[best]
        slack_mm = floats([columns, rows]) * self._cell_mm - size_mm
        corner = floats([column, row]) * self._cell_mm + slack_mm * (on_right, True)
        return float((len(free) - 1 - column if on_right else column) * self._cell_mm[0]), corner

    def _free_corners(self, columns: int, rows: int) -> Flags:
        """For each cell, whether a block of this size is free with its lower left corner there."""
        return _all_of_next(_all_of_next(~self._taken, columns).T, rows).T


def _all_of_next(flags: Flags, count: int) -> Flags:
    """For each row, whether `count` rows from it on are true. Each pass doubles the rows that are covered."""
    covered = 1
    while covered < count:
        shift = min(covered, count - covered)
        flags = flags[:-shift] & flags[shift:]
        covered += shift
    return flags


def outline_of(figure: Drawing, band_mm: float = 2.0) -> list[tuple[Floats, Floats]]:
    """Level bands that cover a figure and the room between its sides, which the straightedge needs."""
    lines, boxes = figure.all_lines, figure.text_boxes
    counts = np.ceil(np.abs(span(lines)[:, 1]) / band_mm * 2).astype(int) + 1
    repeated = partial(np.repeat, repeats=counts + 1, axis=-1)
    share = (np.arange((counts + 1).sum()) - repeated(np.cumsum(counts + 1) - counts - 1)) / repeated(counts)
    samples = [repeated(lines[:, 0].T) + share * repeated(span(lines).T)]  # a row of x and a row of y
    for level in np.linspace(0, 1, math.ceil(norm(boxes.high - boxes.low).max(initial=0) / band_mm) + 2):
        y = boxes.low[:, 1] + level * (boxes.high[:, 1] - boxes.low[:, 1])
        samples += [floats([side[:, 0], y]) for side in (boxes.low, boxes.high)]
    x, y = np.concatenate(samples, axis=1)
    bottom, band = y.min(), ((y - y.min()) / band_mm).astype(int)
    left, right = np.full(band.max() + 1, np.inf), np.full(band.max() + 1, -np.inf)
    np.minimum.at(left, band, x)
    np.maximum.at(right, band, x)
    top = y.max()
    return [
        (floats([left[k], bottom + k * band_mm]), floats([right[k], min(bottom + (k + 1) * band_mm, top)]))
        for k in np.flatnonzero(left <= right)
    ]
