"""What a clip path or an inner viewport cuts off. Only a convex outline can be judged."""

from collections.abc import Sequence

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, chain, cross, floats, norm, span, unit
from nomograms.reading.paths import Corner
from nomograms.reading.recorder import PageRecorder, Progress

_GRAZING_MM = 0.02  # what reaches no further beyond an edge is not cut
_NARROWEST_MM = 0.08  # a narrower slit shows too little even of the finest line
_MOST_CORNERS = 200


def check_clip(name: str, outlines: Sequence[Sequence[Corner]], recorder: PageRecorder, since: Progress) -> None:
    """Record a doubt unless all that was painted since lies within one of the outlines, which are in millimetres."""
    edges = [_edges_if_convex(floats(outline)) for outline in outlines[:_MOST_CORNERS]]
    counts = []
    places = []
    for kind, points in recorder.painted_since(since).items():
        is_cut = np.ones(len(points), dtype=bool)
        for own in edges:
            if own is not None:
                is_cut &= ~_are_inside(points, own)
        if count := int(is_cut.sum()):
            counts.append(f"{count} {kind}{'s' if count > 1 else ''}")
            places.append(points[is_cut].mean(axis=1))
    if not counts:
        return
    middles = np.concatenate(places)
    place = middles[norm(middles - middles.mean(axis=0)).argmin()]
    what = " and ".join(counts)
    if len(edges) > 1 or any(own is None for own in edges):
        recorder.doubt(f"{name} of a shape that cannot be judged may hide {what}", place)
    else:
        recorder.doubt(f"{name} cuts off {what}, wholly or in part", place)


def _edges_if_convex(corners: Floats) -> Floats | None:
    """Anticlockwise."""
    if not len(corners):
        return None
    edges = chain(corners, closed=True)
    edges = edges[norm(span(edges)) > 1e-9]
    if not 2 < len(edges) <= _MOST_CORNERS:
        return None
    if cross(edges[:, 0], edges[:, 1]).sum() < 0:
        edges = edges[:, ::-1]
    depths_mm = cross(unit(span(edges)), corners[:, None] - edges[:, 0])
    # An outline that goes round twice may enclose nothing.
    turn_rad = np.arccos((unit(span(edges)) * np.roll(unit(span(edges)), 1, axis=0)).sum(axis=1).clip(-1, 1)).sum()
    is_convex = depths_mm.min() > -_GRAZING_MM and turn_rad < 3 * np.pi
    return edges if is_convex and depths_mm.max(axis=0).min() > _NARROWEST_MM else None


def _are_inside(points: Floats, edges: Floats) -> Flags:
    inside = np.ones(len(points), dtype=bool)
    for edge in edges:
        inside &= (cross(unit(span(edge)), points - edge[0]) > -_GRAZING_MM).all(axis=1)
    return inside
