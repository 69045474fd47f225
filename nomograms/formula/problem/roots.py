"""Roots of many one-variable equations at once."""

from collections.abc import Callable

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, Indices

Family = Callable[[Floats, Indices], Floats]  # (x, case) -> value, broadcast against each other

_BRACKETS_PER_ROOT = 4  # some changes of sign are poles
_MOST_STEPS = 90  # more than halving alone would need
_RELATIVE_TOLERANCE = 4e-16  # two units in the last place
_WIDTH_TOLERANCE = 1e-17  # of the first bracket, for a root at zero
_SHRUNK = 1e-3  # at a root the function has shrunk to this share of its first size; at a pole or a jump it has not
_LEAST_FIRST_SHARE = 0.01  # beside a pole the chord would hardly leave its end
_LARGEST_SIZE = 1e300  # in place of infinity, beside which anything has shrunk


def all_roots(function: Family, nodes: Floats, count: int, most: int = 3, within: float = _WIDTH_TOLERANCE) -> Floats:
    """A row for each of `count` cases: its lowest roots between the nodes, then NaN. A pole is not a root.

    Each is found `within` this share of the distance between its two nodes.
    """
    table = np.broadcast_to(function(nodes[None, :], np.arange(count)[:, None]), (count, len(nodes)))
    is_below = table < 0
    is_above = table > 0
    case, left = _true_places((is_below[:, :-1] & is_above[:, 1:]) | (is_above[:, :-1] & is_below[:, 1:]))
    is_early = _ranks_within(case) < _BRACKETS_PER_ROOT * most
    case, left = case[is_early], left[is_early]
    between = narrowed(function, case, nodes[left], nodes[left + 1], table[case, left], table[case, left + 1], within)
    case_at_node, node = _true_places(_is_lone_zero(table))
    return _in_rows(np.concatenate([case, case_at_node]), np.concatenate([between, nodes[node]]), count, most)


def _true_places(flags: Flags) -> tuple[Indices, Indices]:
    """Their rows and columns. numpy's own nonzero is slow on a table."""
    return np.divmod(np.flatnonzero(flags), flags.shape[1])


def _ranks_within(case: Indices) -> Indices:
    """For each entry of a sorted list of cases, how many of the same case come before it."""
    index = np.arange(len(case))
    is_first = np.diff(case, prepend=-1) != 0
    return index - np.maximum.accumulate(index * is_first)


def _is_lone_zero(table: Floats) -> Flags:
    """Far from its roots a function may underflow to zero, so a zero counts only beside values that are not."""
    is_zero: Flags = table == 0
    is_lone = is_zero.copy()
    if is_zero.any():
        is_lone[:, 1:] &= ~is_zero[:, :-1]
        is_lone[:, :-1] &= ~is_zero[:, 1:]
    return is_lone


def _in_rows(case: Indices, roots: Floats, count: int, most: int) -> Floats:
    """A row for each case, with its lowest roots and then NaN."""
    order = np.lexsort((roots, case))  # NaN comes last
    case, roots = case[order], roots[order]
    ranks = _ranks_within(case)
    is_kept = ranks < most
    rows = np.full((count, most), np.nan)
    rows[case[is_kept], ranks[is_kept]] = roots[is_kept]
    return rows


def narrowed(
    function: Family, case: Indices, a: Floats, b: Floats, at_a: Floats, at_b: Floats, within: float = _WIDTH_TOLERANCE
) -> Floats:
    """The root in each bracket, by Chandrupatla's method (1997); NaN where the change of sign is a pole or a jump.

    As in that method, a is the newest point, b is the bracket's other end, and c is the point that was dropped last.
    """
    roots = np.full(len(case), np.nan)
    pending = np.arange(len(case))
    # Of the way from a to b, at which the next point lies. The first is where the chord crosses zero.
    share = np.nan_to_num(at_a / (at_a - at_b), nan=0.5).clip(_LEAST_FIRST_SHARE, 1 - _LEAST_FIRST_SHARE)
    least_width = within * np.abs(b - a)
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

        best = np.where(np.abs(at_a) < np.abs(at_b), a, b)
        size = np.minimum(np.abs(at_a), np.abs(at_b))  # NaN where the function has no value
        least_share = (_RELATIVE_TOLERANCE * np.abs(best) + least_width) / np.abs(b - c)
        goes_on = ~(least_share > 0.5) & (size > within * small_enough)
        if not goes_on.all():
            is_root = ~goes_on & (size <= small_enough)
            roots[pending[is_root]] = best[is_root]
            kept = np.flatnonzero(goes_on)
            if not len(kept):
                break
            pending, least_width, small_enough = pending[kept], least_width[kept], small_enough[kept]
            a, b, c, at_a, at_b, at_c, least_share = (each[kept] for each in (a, b, c, at_a, at_b, at_c, least_share))
        share = np.minimum(np.maximum(_next_share(a, b, c, at_a, at_b, at_c), least_share), 1 - least_share)
    return roots


def _next_share(a: Floats, b: Floats, c: Floats, at_a: Floats, at_b: Floats, at_c: Floats) -> Floats:
    """Inverse quadratic interpolation where the parabola through the three points is monotone; else a half."""
    xi = (a - b) / (c - b)
    phi = (at_a - at_b) / (at_c - at_b)
    is_monotone = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
    part_of_b = at_a / (at_b - at_a) * at_c / (at_b - at_c)
    part_of_c = (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
    return np.where(is_monotone, part_of_b + part_of_c, 0.5)
