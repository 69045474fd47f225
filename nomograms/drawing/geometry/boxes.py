"""The turned rectangles that text occupies, and what touches them."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    bounds_of,
    cross,
    dot,
    floats,
    inside_rectangle,
    points,
    turned_left,
)

_CORNER_GROWTH = 1.5  # times a clearance: the corner of a turned box grows by √2


class Box(NamedTuple):
    x: float  # of the centre
    y: float
    cosine: float  # of the baseline's angle
    sine: float
    half_width: float
    half_height: float

    def reach(self, along_x: float, along_y: float) -> float:
        """How far the box extends from its centre in the direction of a unit vector."""
        lengthwise, crosswise = along_x * self.cosine + along_y * self.sine, along_y * self.cosine - along_x * self.sine
        return self.half_width * abs(lengthwise) + self.half_height * abs(crosswise)

    def is_crossed(self, lines: Floats, clearance_mm: float) -> bool:
        if not len(lines):
            return False
        halves = floats([self.half_width, self.half_height]) + clearance_mm
        upright = (lines - (self.x, self.y)) @ floats([[self.cosine, -self.sine], [self.sine, self.cosine]])
        enter, leave = inside_rectangle(upright, -halves, halves)
        return bool((enter < leave).any())

    def touches(self, other: "Box", clearance_mm: float = 0.0) -> bool:
        """True unless an axis of either box separates the two."""
        to_x, to_y = other.x - self.x, other.y - self.y
        for box in (self, other):
            for x, y in ((box.cosine, box.sine), (-box.sine, box.cosine)):
                if not abs(to_x * x + to_y * y) < self.reach(x, y) + other.reach(x, y) + clearance_mm:
                    return False
        return True


class _Bounds:
    """Upright rectangles, among which those near a box are quickly found."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self._sides = np.concatenate([low.T, -high.T]).copy()  # so that one comparison serves all four

    def near(self, box: Box, clearance_mm: float) -> Indices:
        """Those that come so near to the box's own upright rectangle."""
        across_mm = box.reach(1, 0) + clearance_mm
        up_mm = box.reach(0, 1) + clearance_mm
        limits = floats([[box.x + across_mm], [box.y + up_mm], [across_mm - box.x], [up_mm - box.y]])
        near: Indices = np.logical_and.reduce(self._sides < limits).nonzero()[0]
        return near


class Obstacles:
    """Many lines, against which one box after another is tried."""

    def __init__(self, lines: Floats) -> None:
        self._lines = lines
        self._bounds = _Bounds(*bounds_of(lines))

    def cross(self, box: Box, clearance_mm: float) -> bool:
        near = self._bounds.near(box, _CORNER_GROWTH * clearance_mm)
        return bool(len(near)) and box.is_crossed(self._lines.take(near, axis=0), clearance_mm)


class Boxes:
    """Many boxes, for tests against many lines at once."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        self.each = boxes
        table = np.fromiter(chain.from_iterable(boxes), np.float64).reshape(-1, 6)  # quicker than from named tuples
        self.centres, self._axes, self._halves = table[:, :2], table[:, 2:4], table[:, 4:]
        extent = np.abs(self._axes) * table[:, 4:5] + np.abs(turned_left(self._axes)) * table[:, 5:]
        self.low, self.high = self.centres - extent, self.centres + extent
        self._bounds = _Bounds(self.low, self.high)

    def touching_pairs(self, clearance_mm: float = 0.0) -> list[tuple[int, int]]:
        firsts, seconds = self._overlapping(self.low - clearance_mm, self.high + clearance_mm)
        near = zip(firsts.tolist(), seconds.tolist(), strict=True)
        return [(i, j) for i, j in near if i < j and self.each[i].touches(self.each[j], clearance_mm)]

    def touch(self, box: Box, clearance_mm: float) -> bool:
        near = self._bounds.near(box, clearance_mm).tolist() if self.each else ()
        return any(self.each[index].touches(box, clearance_mm) for index in near)

    def crossings(self, lines: Floats, clearance_mm: Floats | float = 0.0) -> tuple[Indices, Indices, Floats, Floats]:
        """Each line that passes through a box: (line, box, entering fraction, leaving fraction)."""
        clearance = np.broadcast_to(floats(clearance_mm), len(lines))[:, None]
        slack = _CORNER_GROWTH * clearance
        low, high = bounds_of(lines)
        line, box = self._overlapping(low - slack, high + slack)
        offsets, axes = lines[line] - self.centres[box, None], self._axes[box, None]
        halves = self._halves[box] + clearance[line]
        enter, leave = inside_rectangle(points(dot(axes, offsets), cross(axes, offsets)), -halves, halves)
        hit = enter < leave
        return line[hit], box[hit], enter[hit], leave[hit]

    def _overlapping(self, low: Floats, high: Floats) -> tuple[Indices, Indices]:
        """The pairs of an upright rectangle and a box whose bounds overlap it."""
        lefts, bottoms = np.ascontiguousarray(self.low.T)
        rights, tops = np.ascontiguousarray(self.high.T)
        are_level = (low[:, 1:] < tops) & (high[:, 1:] > bottoms)
        rectangles, boxes = np.unravel_index(np.flatnonzero(are_level), are_level.shape)
        overlap = (low[:, 0][rectangles] < rights[boxes]) & (high[:, 0][rectangles] > lefts[boxes])
        return rectangles[overlap], boxes[overlap]
