"""Which letters an outline may be. Its nodes are fitted to each letterform's, at any size, turn, width and slant."""

import math
from collections.abc import Iterator, Mapping
from functools import cache, cached_property

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, cross, dot, floats, norm
from nomograms.reading.letters.contours import Contour
from nomograms.reading.letters.forms import Letterform, families

FEWEST_TELLING_NODES = 6  # with fewer, as in a full stop or a minus, some matrix fits nearly any outline
# How far a node may lie from its place. Ghostscript bends letters to a grid of 0.035 mm, whatever their size.
_MISFIT_EM = 0.006
_MISFIT_MM = 0.035
_MOST_MISFIT_EM = 0.028
_ELSEWHERE = 1.5  # times as far, in the other contours and where the matrix is a neighbour's
_WIDTHS = (0.6, 1.3)  # as a share of the font's own
_SLANTS = (-0.05, 0.4)
_MOST_CONTOURS = 8  # of one letter
_NEARLY_AS_GOOD = 3  # a fit that is so many times worse than the best is dropped,
_ROUNDING = 0.05  # unless by less than this share of what is allowed

Path = Mapping[int, Contour]  # the contours of one filled path, by their index on the page


class Match(Struct, frozen=True, eq=False, dict=True):
    form: Letterform
    axes: Floats  # the page vectors of one em along the baseline and one em up, as rows
    centre: complex  # of the first contour, on the page
    contours: tuple[int, ...]  # the indices of those that it explains
    misfit: float  # as a share of what is allowed
    starts_alike: bool = True  # whether the outline starts at the node at which the font's does

    @property
    def misfit_em(self) -> float:
        em_mm = abs(self.up)
        return self.misfit * float(_allowed_mm(floats(em_mm))) / em_mm

    @cached_property
    def along(self) -> complex:
        return complex(*self.axes[0].tolist())

    @cached_property
    def up(self) -> complex:
        return complex(*self.axes[1].tolist())

    @cached_property
    def origin(self) -> complex:
        own = self.form.contours[0].centre
        return self.centre - own.real * self.along - own.imag * self.up


def free_matches(index: int, path: Path) -> Iterator[Match]:
    """The letters whose first contour may be this one."""
    contour = path[index]
    count = len(contour.nodes)
    if not (family := families().get(count)):
        return
    orders = contour.nodes[_orders(count)]
    # By form, row, coordinate and order. The orders come last, as numpy is slow on rows of two numbers.
    all_axes = np.tensordot(family.solvers, orders.T, axes=(2, 1))
    # The sum of squares that least squares leaves rules out nearly all, before any node is looked at.
    explained = (np.tensordot(family.bases, orders.T, axes=(1, 1)) ** 2).sum(axis=(1, 2))
    allowed_mm = _allowed_mm(np.linalg.norm(all_axes[:, 1], axis=1))
    forms, starts = np.nonzero((contour.nodes**2).sum() - explained < count * allowed_mm**2)
    are_text = _are_plausible(all_axes[forms, :, :, starts])
    forms, starts = forms[are_text], starts[are_text]
    axes = all_axes[forms, :, :, starts]
    misfits = norm(family.nodes[forms] @ axes - orders[starts]).max(axis=1) / allowed_mm[forms, starts]
    for fit in np.flatnonzero(misfits < min(1, _NEARLY_AS_GOOD * misfits.min(initial=1) + _ROUNDING)).tolist():
        form = family.forms[forms[fit]]
        if contours := _all_contours(form, axes[fit], index, path):
            yield Match(form, axes[fit], contour.centre, contours, float(misfits[fit]), starts_alike=starts[fit] == 0)


def matches_with_axes(index: int, path: Path, axes: Floats) -> Iterator[Match]:
    """The same, for letters of a known size and turn."""
    contour = path[index]
    if not (family := families().get(len(contour.nodes))):
        return
    em_mm = norm(axes[1])
    in_ems = contour.nodes @ np.linalg.inv(axes)
    allowed_em = _ELSEWHERE * _allowed_mm(em_mm) / em_mm
    alike = np.flatnonzero(np.abs(family.extents - np.ptp(in_ems, axis=0)).max(axis=1) < 2 * allowed_em)
    misfits = _farthest_apart(family.nodes[alike], in_ems) / allowed_em if len(alike) else ()
    for fit, misfit in zip(alike.tolist(), misfits, strict=True):
        if misfit < 1 and (contours := _all_contours(family.forms[fit], axes, index, path)):
            yield Match(family.forms[fit], axes, contour.centre, contours, float(misfit))


def _allowed_mm(em_mm: Floats) -> Floats:
    return np.minimum(_MISFIT_EM * em_mm + _MISFIT_MM, _MOST_MISFIT_EM * em_mm) + 1e-9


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


def _all_contours(form: Letterform, axes: Floats, first: int, path: Path) -> tuple[int, ...]:
    """The contours that make up a letter, with its holes, dots and accents. Empty if one is not there."""
    found = [first]
    (a, b), (c, d) = axes.tolist()
    most_mm = _ELSEWHERE * _MOST_MISFIT_EM * math.hypot(c, d)
    for own in form.contours[1:]:
        offset = own.centre - form.contours[0].centre
        centre = path[first].centre + offset.real * complex(a, b) + offset.imag * complex(c, d)
        for index in range(first - _MOST_CONTOURS, first + _MOST_CONTOURS):
            other = path.get(index)
            if other is None or index in found or abs(other.centre - centre) > most_mm:
                continue
            if len(other.nodes) == len(own.nodes) and _farthest_apart(own.nodes @ axes, other.nodes) < most_mm:
                found.append(index)
                break
        else:
            return ()
    return tuple(found)


def _farthest_apart(shapes: Floats, nodes: Floats) -> Floats:
    """The Hausdorff distance from one list of nodes, or from each of several, to another."""
    squares = (shapes[..., :1] - nodes[:, 0]) ** 2 + (shapes[..., 1:] - nodes[:, 1]) ** 2
    return floats(np.sqrt(np.maximum(squares.min(axis=-1).max(axis=-1), squares.min(axis=-2).max(axis=-1))))
