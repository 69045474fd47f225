"""Closed outlines as lists of points that any tool keeps, however it writes its curves."""

import math
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import Colour
from nomograms.reading.paths import Corner, Subpath

_SAME_POINT = 0.002  # of an outline's size
_STRAIGHT_ON = 0.02  # the sine of a bend that is only rounding


class Fill(NamedTuple):
    """One filled path, in millimetres."""

    subpaths: list[Subpath]
    colour: Colour | None
    glyphs_before: int  # how many letters of real text were drawn before it


def nodes_of(subpath: Subpath) -> Floats:
    """The corners and the middle of each curve, without the repeated and needless corners that tools add or drop."""
    corners = subpath.corners
    same = _SAME_POINT * float(np.ptp(floats(corners), axis=0).max())
    nodes: list[Corner] = [corners[0]]
    at_curve: set[int] = set()
    for index in range(1, len(corners)):
        if math.dist(corners[index], nodes[-1]) <= same:
            continue
        if index in subpath.controls:
            at_curve |= {len(nodes) - 1, len(nodes), len(nodes) + 1}
            nodes.append(_middle(nodes[-1], *subpath.controls[index], end=corners[index]))
        nodes.append(corners[index])
    if len(nodes) > 1 and math.dist(nodes[0], nodes[-1]) <= same:
        nodes.pop()
        at_curve = {index % len(nodes) for index in at_curve}
    return floats(
        [
            node
            for index, node in enumerate(nodes)
            if index in at_curve or _bends(nodes[index - 1], node, nodes[(index + 1) % len(nodes)])
        ]
    ).reshape(-1, 2)


def _middle(start: Corner, *controls: Corner, end: Corner) -> Corner:
    first, second = controls
    return (start[0] + 3 * (first[0] + second[0]) + end[0]) / 8, (start[1] + 3 * (first[1] + second[1]) + end[1]) / 8


def _bends(before: Corner, corner: Corner, after: Corner) -> bool:
    cross = (corner[0] - before[0]) * (after[1] - corner[1]) - (corner[1] - before[1]) * (after[0] - corner[0])
    return abs(cross) > _STRAIGHT_ON * math.dist(before, corner) * math.dist(corner, after)
