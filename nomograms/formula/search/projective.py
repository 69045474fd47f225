"""Projective transformations of the plane. They keep straight lines straight, and so keep a nomogram true.

A point is a row (x, y, w) of homogeneous coordinates, and stands for the place (x/w, y/w). A transformation is a
3 × 3 matrix that multiplies such rows from the right.
"""

from itertools import combinations

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import ScaleLaw, affine

GRID_SIDE_POINTS = 5
OUTLINE_POINTS = GRID_SIDE_POINTS**2  # as many along a scale as over a grid, so that outlines stack in one array
_ALONG_SCALE = np.linspace(0, 1, OUTLINE_POINTS)[None]  # shares of each variable's range
_OVER_GRID = np.indices((GRID_SIDE_POINTS, GRID_SIDE_POINTS))[::-1].reshape(2, -1) / (GRID_SIDE_POINTS - 1)
_STRAIGHT = 1e-7  # the bend that rounding may leave in a straight scale, as a share of its size
_EQUIVALENT = 1e-7
_COLLINEAR = 1e-10  # three points whose unit rows have a smaller determinant lie on one line
_UNIT_SQUARE = floats([(0, 0, 1), (0, 1, 1), (1, 0, 1), (1, 1, 1)])
_CENTRING = affine(1, 1, -0.5, -0.5)  # of that square
_TRIPLES = np.array(list(combinations(range(4), 3)))  # of its corners


def places_of(points: Floats) -> Floats:
    """The places (x, y) of homogeneous points."""
    return floats(points[..., :2] / points[..., 2:])


def outline_of(law: ScaleLaw, variables: list[Variable], is_unfolded: bool = True) -> Floats:
    """Homogeneous points along a scale, or over a grid."""
    shares = _ALONG_SCALE if len(variables) == 1 else _OVER_GRID
    values = [variable.at(share) for variable, share in zip(variables, shares, strict=True)]
    outline = law.homogeneous(*values)
    return _unfolded(outline) if is_unfolded and len(variables) == 1 else outline


def _unfolded(outline: Floats) -> Floats:
    """The points of a straight scale in their order along it, even if it doubles back."""
    rows = _unit_rows(outline)
    if not np.isfinite(rows).all() or not is_straight(outline):
        return outline
    first, second = np.linalg.svd(rows, full_matrices=False).Vh[:2]
    angles = np.unwrap(np.arctan2(rows @ second, rows @ first), period=np.pi)
    turns = np.diff(angles)
    return outline[np.argsort(angles * np.sign(turns[0]))] if min(turns.max(), -turns.min()) > _STRAIGHT else outline


def is_straight(outline: Floats) -> bool:
    """Whether homogeneous points lie on one line, which is so if their matrix has rank two."""
    singular_values = np.linalg.svd(_unit_rows(outline), compute_uv=False)
    return bool(singular_values[2] < _STRAIGHT * singular_values[0])


def is_folded(law: ScaleLaw, variables: list[Variable]) -> bool:
    """Whether it is a straight scale that doubles back."""
    if len(variables) > 1:
        return False
    outline = outline_of(law, variables, is_unfolded=False)
    return not np.array_equal(_unfolded(outline), outline, equal_nan=True)


def are_equivalent(first: Floats, second: Floats) -> bool:
    """Whether some transformation takes these homogeneous points to those."""
    if not (np.isfinite(_unit_rows(first)).all() and np.isfinite(_unit_rows(second)).all()):
        return False
    # For each point, (first @ matrix) × second = 0 gives three equations for the nine entries of the matrix.
    crossings = np.cross(np.eye(3), _unit_rows(second)[:, None])
    equations = np.einsum("pi,pjk->pkij", _unit_rows(first), crossings).reshape(-1, 9)
    _, values, vectors = np.linalg.svd(equations, full_matrices=False)
    return bool(values[-1] < _EQUIVALENT * values[0] and abs(np.linalg.det(vectors[-1].reshape(3, 3))) > _COLLINEAR)


def onto_unit_square(left: Floats, right: Floats) -> Floats | None:
    """The transformation that takes two points to the left corners of the unit square, and two to the right ones.

    Each pair is given from the bottom up. None if three of the four points lie on a line.
    """
    corners = _unit_rows(np.concatenate([left, right]))
    if np.abs(np.linalg.det(corners[_TRIPLES])).min() < _COLLINEAR:
        return None
    return floats(np.linalg.solve(_from_standard_frame(corners), _from_standard_frame(_UNIT_SQUARE)))


def reshaping(log_ratio: Floats, rise: Floats, lean: Floats) -> Floats:
    """Transformations that reshape the unit square, one for each entry of the arguments. Zeros keep its shape.

    The left side becomes exp(`log_ratio`) times as long as the right one, the right side moves up by `rise` of the
    left one's length, and `lean` tilts the two towards each other, at the top if it is positive.

    With r the ratio, (u, v) goes to (r u − w/2, rise r u + v − 1/2) / (w + tilt y), where w = (r − 1) u + 1 and y is
    the second numerator.
    """
    ratio = np.exp(log_ratio)
    tilt = 2 * np.tanh(lean)  # at 2, an edge of the square would be at infinity
    matrices = np.empty((*ratio.shape, 3, 3))
    matrices[...] = _CENTRING  # so that the tilt is symmetrical
    matrices[..., 0, 0] = ratio - (ratio - 1) / 2
    matrices[..., 0, 1] = rise * ratio
    matrices[..., 0, 2] = ratio - 1
    matrices[..., 2] += tilt[..., None] * matrices[..., 1]
    return matrices


def into_box(points: Floats, box_mm: Floats) -> Floats:
    """The stretch and shift after which homogeneous points just fill a box whose corner is the origin."""
    places = places_of(points)
    low = places.min(axis=0)
    size = places.max(axis=0) - low
    return affine(*(box_mm / size), *(-low * box_mm / size))


def opposite_sides(corners: Floats, axis: int) -> Floats:
    """For each corner of a triangle, the vector along the side that faces it. The corners lie along `axis`."""
    return floats(corners.take((2, 0, 1), axis=axis) - corners.take((1, 2, 0), axis=axis))


def _unit_rows(points: Floats) -> Floats:
    return floats(points / np.linalg.norm(points, axis=1, keepdims=True))


def _from_standard_frame(points: Floats) -> Floats:
    """The transformation that takes (1, 0, 0), (0, 1, 0), (0, 0, 1) and (1, 1, 1) to four points."""
    factors = np.linalg.solve(points[:3].T, points[3])
    return floats(factors[:, None] * points[:3])
