"""Roots of many one-variable equations at once."""

from collections.abc import Callable

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Indices

Family = Callable[[Floats, Indices], Floats]  # (x, case) -> value, broadcast against each other

_BRACKETS_PER_ROOT = 4  # some changes of sign are poles
_MOST_STEPS = 90  # more than halving alone would need
_RELATIVE_TOLERANCE = 4e-16  # two units in the last place
_WIDTH_TOLERANCE = 1e-17  # of the first bracket, for a root at zero
_SHRUNK = 1e-3  # at a root the function has shrunk to this share of its first size; at a pole or a jump it has not
_LARGEST_SIZE = 1e300  # in place of infinity, beside which anything has shrunk


def all_roots(function: Family, nodes: Floats, count: int, most: int = 3, within: float = _WIDTH_TOLERANCE) -> Floats:
    """A row for each of `count` cases: its lowest roots between the nodes, then NaN. A pole is not a root.

    Each is found `within` this share of the distance between its two nodes.
    """
    table = np.broadcast_to(function(nodes[None, :], np.arange(count)[:, None]), (count, len(nodes)))
    signs = np.sign(table)
    # Far from its roots a function may underflow to zero, so a zero counts only beside values that are not.
    is_nonzero = np.pad(signs != 0, ((0, 0), (1, 1)), constant_values=True)
    is_root = (signs == 0) & is_nonzero[:, :-2] & is_nonzero[:, 2:]
    roots = np.where(is_root, nodes, np.nan)

    changes_sign = signs[:, :-1] * signs[:, 1:] < 0
    is_early = np.cumsum(changes_sign, axis=1) <= _BRACKETS_PER_ROOT * most
    case, left = np.nonzero(changes_sign & is_early)
    right = left + 1
    roots[case, left] = narrowed(
        function, case, nodes[left], nodes[right], table[case, left], table[case, right], within
    )
    return np.sort(roots, axis=1)[:, :most]


def narrowed(
    function: Family, case: Indices, a: Floats, b: Floats, at_a: Floats, at_b: Floats, within: float = _WIDTH_TOLERANCE
) -> Floats:
    """The root in each bracket, by Chandrupatla's method (1997); NaN where the change of sign is a pole or a jump.

    As in that method, a is the newest point, b is the bracket's other end, and c is the point that was dropped last.
    """
    roots = np.full(len(case), np.nan)
    pending = np.arange(len(case))
    share = np.full(len(case), 0.5)  # of the way from a to b, at which the next point lies
    first_width = np.abs(b - a)
    first_size = np.minimum(np.abs(at_a) + np.abs(at_b), _LARGEST_SIZE)
    small_enough = np.minimum(_SHRUNK * first_size, np.minimum(np.abs(at_a), np.abs(at_b)))
    for _ in range(_MOST_STEPS):
        if not len(pending):
            break
        x = a + share * (b - a)
        at_x = function(x, case[pending])
        drops_a = np.sign(at_x) == np.sign(at_a)
        c, at_c = np.where(drops_a, a, b), np.where(drops_a, at_a, at_b)
        b, at_b = np.where(drops_a, b, a), np.where(drops_a, at_b, at_a)
        a, at_a = x, at_x

        best, at_best = np.where(np.abs(at_a) < np.abs(at_b), [a, at_a], [b, at_b])
        tolerance = _RELATIVE_TOLERANCE * np.abs(best) + within * first_width[pending]
        least_share = tolerance / np.abs(b - c)
        is_done = (least_share > 0.5) | (at_best == 0) | np.isnan(at_x)
        is_root = is_done & (np.abs(at_best) <= small_enough[pending]) & ~np.isnan(at_x)
        roots[pending[is_root]] = best[is_root]

        share = np.clip(_next_share(a, b, c, at_a, at_b, at_c), least_share, 1 - least_share)
        pending, a, b, at_a, at_b, share = (each[~is_done] for each in (pending, a, b, at_a, at_b, share))
    return roots


def _next_share(a: Floats, b: Floats, c: Floats, at_a: Floats, at_b: Floats, at_c: Floats) -> Floats:
    """Inverse quadratic interpolation where the parabola through the three points is monotone; else a half."""
    xi = (a - b) / (c - b)
    phi = (at_a - at_b) / (at_c - at_b)
    is_monotone = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
    part_of_b = at_a / (at_b - at_a) * at_c / (at_b - at_c)
    part_of_c = (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
    return np.where(is_monotone, part_of_b + part_of_c, 0.5)
