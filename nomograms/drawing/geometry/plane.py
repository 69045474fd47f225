"""Plane geometry on arrays. A point is [x, y]; a segment is [start, end]."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
Point = tuple[float, float] | Floats
Law = Callable[[Floats], Floats]  # values -> their points

NO_SEGMENTS: Floats = np.empty((0, 2, 2))


def floats(values: Any) -> Floats:
    return np.asarray(values, dtype=np.float64)


def points(x: ArrayLike, y: ArrayLike) -> Floats:
    pairs = np.empty((*np.broadcast(x, y).shape, 2))
    pairs[..., 0] = x
    pairs[..., 1] = y
    return pairs


def segments(starts: ArrayLike, ends: ArrayLike) -> Floats:
    lines = np.empty((*np.broadcast(starts, ends).shape[:-1], 2, 2))
    lines[..., 0, :] = starts
    lines[..., 1, :] = ends
    return lines.reshape(-1, 2, 2)


def chain(corners: ArrayLike, closed: bool = False) -> Floats:
    """The segments that join consecutive points."""
    path = floats(corners)
    return segments(path, np.roll(path, -1, axis=0)) if closed else segments(path[:-1], path[1:])


def rectangle(left: float, bottom: float, right: float, top: float) -> Floats:
    return floats([(left, bottom), (right, bottom), (right, top), (left, top)])


def circle(centre: Point, radius: float, corners: int = 24) -> Floats:
    return floats(centre) + radius * heading(np.linspace(0, 360, corners, endpoint=False))


def heading(angle_deg: ArrayLike) -> Floats:
    """Unit vectors, anticlockwise from the x axis."""
    angle_rad = np.radians(floats(angle_deg))
    return points(np.cos(angle_rad), np.sin(angle_rad))


def as_complex(vectors: Floats) -> Complexes:
    """Each as x + iy. numpy is several times as fast on those as on rows of two numbers."""
    return np.ascontiguousarray(vectors[..., :2], np.float64).view(np.complex128)[..., 0]


def norm(vectors: Floats) -> Floats:
    return floats(np.abs(as_complex(vectors)))


def unit(vectors: Floats) -> Floats:
    return floats(vectors / np.maximum(norm(vectors), 1e-300)[..., None])


def dot(first: Floats, second: Floats) -> Floats:
    return floats(first[..., 0] * second[..., 0] + first[..., 1] * second[..., 1])


def cross(first: Floats, second: Floats) -> Floats:
    return floats(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def turned_left(vectors: Floats) -> Floats:
    return points(-vectors[..., 1], vectors[..., 0])


def span(lines: Floats) -> Floats:
    """The vector from each segment's start to its end."""
    return floats(lines[..., 1, :] - lines[..., 0, :])


def point_on(lines: Floats, fraction: ArrayLike) -> Floats:
    return floats(lines[..., 0, :] + floats(fraction)[..., None] * span(lines))


def fraction_along(lines: Floats, places: Floats) -> Floats:
    """Where each place falls along its line: 0 at the start, 1 at the end."""
    along = span(lines)
    return floats(dot(places - lines[..., 0, :], along) / np.maximum(dot(along, along), 1e-300))


def distance_to_line(lines: Floats, places: Floats) -> Floats:
    return floats(np.abs(cross(unit(span(lines)), places - lines[..., 0, :])))


def distance_to_segment(lines: Floats, places: Floats) -> Floats:
    return norm(places - point_on(lines, np.clip(fraction_along(lines, places), 0, 1)))


def intersection(first: Floats, second: Floats) -> Floats:
    """Where the lines through two sets of segments cross; NaN for parallels."""
    sine = cross(span(first), span(second))
    return point_on(first, cross(second[..., 0, :] - first[..., 0, :], span(second)) / np.where(sine, sine, np.nan))


def meeting_point(lines: Floats) -> Floats:
    """The point nearest to all lines, by least squares."""
    normals = turned_left(unit(span(lines)))
    return floats(np.linalg.lstsq(normals, dot(normals, lines[:, 0]))[0])


def inside_rectangle(lines: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The fractions at which segments enter and leave an upright rectangle. They miss it where enter >= leave."""
    along = span(lines)
    along = np.where(np.abs(along) < 1e-12, 1e-12, along)
    at_low, at_high = (low - lines[..., 0, :]) / along, (high - lines[..., 0, :]) / along
    first, last = np.minimum(at_low, at_high), np.maximum(at_low, at_high)
    enter = np.maximum(np.maximum(first[..., 0], first[..., 1]), 0)
    leave = np.minimum(np.minimum(last[..., 0], last[..., 1]), 1)
    return enter, leave


def bounds_of(lines: Floats) -> tuple[Floats, Floats]:
    """The lower left and upper right corners of each segment."""
    return np.minimum(lines[:, 0], lines[:, 1]), np.maximum(lines[:, 0], lines[:, 1])


def clip(lines: Floats, low: Floats, high: Floats) -> tuple[Indices, Floats]:
    """The segments that reach into an upright rectangle: their indices, and their parts within it."""
    enter, leave = inside_rectangle(lines, low, high)
    kept = np.flatnonzero(enter < leave)
    ends = np.where((leave == 1)[:, None], lines[:, 1], point_on(lines, leave))  # exactly, so that paths stay joined
    return kept, segments(point_on(lines, enter), ends)[kept]


def are_within(shapes: Floats, low: Floats, high: Floats) -> Flags:
    """Which points, or segments, lie wholly in an upright rectangle."""
    x, y = np.ascontiguousarray(shapes.T)  # numpy is slow on rows of two numbers
    is_inside = (x >= low[0]) & (x <= high[0]) & (y >= low[1]) & (y <= high[1])
    return np.asarray(is_inside.all(axis=tuple(range(x.ndim - 1))))


def true_runs(flags: Flags) -> list[list[int]]:
    """For each unbroken run of true flags, its first index and the one after its last."""
    edges: list[list[int]] = np.flatnonzero(np.diff(np.pad(flags, 1))).reshape(-1, 2).tolist()
    return edges


# numpy's own unique and median load numpy.ma, which costs a fiftieth of a whole draw.
def distinct(values: NDArray[Any]) -> NDArray[Any]:
    return np.array(sorted(set(values.tolist())), dtype=values.dtype)


def median(values: Floats) -> float:
    """Of those that are not NaN."""
    known = np.sort(values[~np.isnan(values)], axis=None)
    return float(known[(len(known) - 1) // 2] + known[len(known) // 2]) / 2 if len(known) else np.nan
