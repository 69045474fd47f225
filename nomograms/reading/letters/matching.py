"""Which letters an outline may be. Its nodes are fitted to each letterform's, at any size, turn, width and slant."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, cross, dot, floats, norm
from nomograms.reading.letters.forms import Letterform, families

FEWEST_TELLING_NODES = 6  # with fewer, as in a full stop or a minus, some matrix fits nearly any outline
_MISFIT_EM = 0.008  # of a node; tools round to about a third of this
_MISFIT_ELSEWHERE_EM = 0.025  # of the other contours, and where the matrix is a neighbour's
_WIDTHS = (0.6, 1.3)  # as a share of the font's own
_SLANTS = (-0.05, 0.4)
_MOST_CONTOURS = 8  # of one letter


@dataclass(frozen=True, eq=False)
class Match:
    form: Letterform
    axes: Floats  # the page vectors of one em along the baseline and one em up, as rows
    centre: Floats  # of the first contour, on the page
    contours: tuple[int, ...]  # the indices of the outlines that it explains
    misfit: float  # as a share of what is allowed
    starts_alike: bool = True  # whether the outline starts at the node at which the font's does

    @cached_property
    def origin(self) -> Floats:
        return floats(self.centre - self.form.centre @ self.axes)

    @cached_property
    def em_mm(self) -> float:
        return float(norm(self.axes[1]))


def free_matches(index: int, outlines: Mapping[int, Floats]) -> Iterator[Match]:
    """The letters whose first contour may be this one of a path's outlines."""
    nodes = outlines[index]
    if not (family := families().get(len(nodes))):
        return
    centre = nodes.mean(axis=0)
    orders = (nodes - centre)[_orders(len(nodes))]
    axes = family.solvers[:, None] @ orders
    forms, starts = np.nonzero(_are_plausible(axes))
    axes = axes[forms, starts]
    misfits = norm(family.nodes[forms] @ axes - orders[starts]).max(axis=1) / (_MISFIT_EM * norm(axes[:, 1]))
    for fit in np.flatnonzero(misfits < 1).tolist():
        form = family.forms[forms[fit]]
        if contours := _all_contours(form, axes[fit], index, outlines):
            yield Match(form, axes[fit], centre, contours, float(misfits[fit]), starts_alike=starts[fit] == 0)


def matches_with_axes(index: int, outlines: Mapping[int, Floats], axes: Floats) -> Iterator[Match]:
    """The same, for letters of a known size and turn."""
    nodes = outlines[index]
    if not (family := families().get(len(nodes))):
        return
    centre = nodes.mean(axis=0)
    in_ems = (nodes - centre) @ np.linalg.inv(axes)
    misfits = _farthest_apart(family.nodes, in_ems) / _MISFIT_ELSEWHERE_EM
    for fit in np.flatnonzero(misfits < 1).tolist():
        if contours := _all_contours(family.forms[fit], axes, index, outlines):
            yield Match(family.forms[fit], axes, centre, contours, float(misfits[fit]))


@cache
def _orders(count: int) -> Indices:
    """Each way to go round a contour: from any node, and in either direction."""
    forwards = (np.arange(count)[:, None] + np.arange(count)) % count
    return np.concatenate([forwards, forwards[:, ::-1]])


def _are_plausible(axes: Floats) -> Flags:
    """Which matrices are those of text: not mirrored, and neither squeezed nor slanted beyond reason."""
    along, up = axes[..., 0, :], axes[..., 1, :]
    area = np.maximum(cross(along, up), 1e-12)
    width = dot(along, along) / area
    slant = dot(along, up) / area
    plausible: Flags = (width > _WIDTHS[0]) & (width < _WIDTHS[1]) & (slant > _SLANTS[0]) & (slant < _SLANTS[1])
    return plausible


def _all_contours(form: Letterform, axes: Floats, first: int, outlines: Mapping[int, Floats]) -> tuple[int, ...]:
    """The outlines that make up a letter, with its holes, dots and accents. Empty if one is not there."""
    found = [first]
    if len(form.contours) == 1:
        return (first,)
    centre = outlines[first].mean(axis=0)
    allowed_mm = _MISFIT_ELSEWHERE_EM * norm(axes[1])
    for contour in form.contours[1:]:
        expected = (contour - form.centre) @ axes + centre
        for index in range(first - _MOST_CONTOURS, first + _MOST_CONTOURS):
            is_candidate = index not in found and len(outlines.get(index, ())) == len(contour)
            if is_candidate and _farthest_apart(expected, outlines[index]) < allowed_mm:
                found.append(index)
                break
        else:
            return ()
    return tuple(found)


def _farthest_apart(shapes: Floats, nodes: Floats) -> Floats:
    """The Hausdorff distance from one list of nodes, or from each of several, to another."""
    apart = norm(shapes[..., None, :] - nodes)
    return floats(np.maximum(apart.min(axis=-1).max(axis=-1), apart.min(axis=-2).max(axis=-1)))
