"""Closed outlines as lists of points that any tool keeps, however it writes its curves."""

from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.pens import Colour
from nomograms.reading.paths import Subpath

_SAME_POINT = 0.002  # of an outline's size
_STRAIGHT_ON = 0.02  # the sine of a bend that is only rounding


class Fill(NamedTuple):
    """One filled path, in millimetres."""

    subpaths: list[Subpath]
    colour: Colour | None
    glyphs_before: int  # how many letters of real text were drawn before it


class Contour(NamedTuple):
    centre: complex  # the mean of its nodes
    nodes: Floats  # from the centre


def contour_of(subpath: Subpath, factor: float = 1.0, slack: float = 1.0) -> Contour:
    """`slack` multiplies the limits below which a step or a bend is taken for rounding."""
    nodes = [factor * node for node in _nodes(subpath, slack)]
    centre = sum(nodes) / len(nodes) if nodes else 0j
    return Contour(centre, np.array([node - centre for node in nodes], dtype=complex).view(float).reshape(-1, 2))


def _nodes(subpath: Subpath, slack: float) -> list[complex]:
    """The corners and the middle of each curve, without the repeated and needless corners that tools add or drop."""
    corners = [complex(*corner) for corner in subpath.corners]
    same = slack * _SAME_POINT * max(abs(corner - corners[0]) for corner in corners)
    nodes = corners[:1]
    at_curve: set[int] = set()
    for index, corner in enumerate(corners):
        if abs(corner - nodes[-1]) <= same:
            continue
        if index in subpath.controls:
            first, second = subpath.controls[index]
            at_curve.update(range(len(nodes) - 1, len(nodes) + 2))
            nodes.append((nodes[-1] + 3 * (complex(*first) + complex(*second)) + corner) / 8)
        nodes.append(corner)
    if len(nodes) > 1 and abs(nodes[0] - nodes[-1]) <= same:
        nodes.pop()
        at_curve = {index % len(nodes) for index in at_curve}
    return [
        node
        for index, node in enumerate(nodes)
        if index in at_curve or _bends(node - nodes[index - 1], nodes[(index + 1) % len(nodes)] - node, slack)
    ]


def _bends(before: complex, after: complex, slack: float) -> bool:
    return abs((before.conjugate() * after).imag) > slack * _STRAIGHT_ON * abs(before) * abs(after)
