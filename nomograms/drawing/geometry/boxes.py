"""The turned rectangles that text occupies, and what touches them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import (
    Flags,
    Floats,
    Indices,
    cross,
    dot,
    floats,
    inside_rectangle,
    points,
    turned_left,
)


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
        halves = floats([self.half_width, self.half_height]) + clearance_mm
        upright = (lines - (self.x, self.y)) @ floats([[self.cosine, -self.sine], [self.sine, self.cosine]])
        enter, leave = inside_rectangle(upright, -halves, halves)
        return bool((enter < leave).any())

    def touches(self, other: "Box", clearance_mm: float = 0.0) -> bool:
        """True unless an axis of either box separates the two."""
        axes = [axis for box in (self, other) for axis in ((box.cosine, box.sine), (-box.sine, box.cosine))]
        return all(
            abs((other.x - self.x) * x + (other.y - self.y) * y) < self.reach(x, y) + other.reach(x, y) + clearance_mm
            for x, y in axes
        )


class Boxes:
    """Many boxes, for tests against many lines at once."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        self.each = boxes
        table = floats(boxes).reshape(-1, 6)
        self.centres, self._axes, self._halves = table[:, :2], table[:, 2:4], table[:, 4:]
        extent = np.abs(self._axes) * table[:, 4:5] + np.abs(turned_left(self._axes)) * table[:, 5:]
        self.low, self.high = self.centres - extent, self.centres + extent

    def touching_pairs(self, clearance_mm: float = 0.0) -> list[tuple[int, int]]:
        near = np.triu(self._overlapping(self.low - clearance_mm, self.high + clearance_mm), 1)
        return [(i, j) for i, j in np.argwhere(near).tolist() if self.each[i].touches(self.each[j], clearance_mm)]

    def touch(self, box: Box, clearance_mm: float) -> bool:
        extent, centre = floats([[box.reach(1, 0), box.reach(0, 1)]]) + clearance_mm, floats([box[:2]])
        near = np.flatnonzero(self._overlapping(centre - extent, centre + extent))
        return any(self.each[index].touches(box, clearance_mm) for index in near.tolist())

    def crossings(self, lines: Floats, clearance_mm: Floats | float = 0.0) -> tuple[Indices, Indices, Floats, Floats]:
        """Each line that passes through a box: (line, box, entering fraction, leaving fraction)."""
        clearance = np.broadcast_to(floats(clearance_mm), len(lines))[:, None]
        slack = 1.5 * clearance  # the corner of a turned box grows by √2
        line, box = np.nonzero(self._overlapping(lines.min(axis=1) - slack, lines.max(axis=1) + slack))
        offsets, axes = lines[line] - self.centres[box, None], self._axes[box, None]
        halves = self._halves[box] + clearance[line]
        enter, leave = inside_rectangle(points(dot(axes, offsets), cross(axes, offsets)), -halves, halves)
        hit = enter < leave
        return line[hit], box[hit], enter[hit], leave[hit]

    def _overlapping(self, low: Floats, high: Floats) -> Flags:
        overlapping: Flags = (low[:, :1] < self.high[:, 0]) & (high[:, :1] > self.low[:, 0])
        overlapping &= (low[:, 1:] < self.high[:, 1]) & (high[:, 1:] > self.low[:, 1])
        return overlapping
