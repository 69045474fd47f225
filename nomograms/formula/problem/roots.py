"""Roots of many one-variable equations at once."""

from collections.abc import Callable

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Indices

Family = Callable[[Floats, Indices], Floats]  # (x, case) -> value, broadcast against each other


def all_roots(function: Family, nodes: Floats, count: int, most: int = 3) -> Floats:
    """A row for each case: its lowest roots between the nodes, then NaN. A pole is not a root."""
    table = np.broadcast_to(function(nodes[None, :], np.arange(count)[:, None]), (count, len(nodes)))
    signs = np.sign(table)
    # Far from its roots a function may underflow to zero, so a zero counts only beside values that are not.
    beside = np.pad(signs != 0, ((0, 0), (1, 1)), constant_values=True)
    on_node = (signs == 0) & beside[:, :-2] & beside[:, 2:]
    case, left = np.nonzero(
        (signs[:, :-1] * signs[:, 1:] < 0) & (np.cumsum(signs[:, :-1] * signs[:, 1:] < 0, axis=1) <= 4 * most)
    )
    found = np.where(on_node, nodes, np.nan)
    found[case, left] = narrowed(function, case, nodes[left], nodes[left + 1], table[case, left], table[case, left + 1])
    return np.sort(found, axis=1)[:, :most]


def narrowed(function: Family, case: Indices, a: Floats, b: Floats, at_a: Floats, at_b: Floats) -> Floats:
    """The root in each bracket, by Chandrupatla's method (1997); NaN where the change of sign is a pole or a jump."""
    result, live = np.full(len(case), np.nan), np.arange(len(case))
    share, width, height = np.full(len(case), 0.5), np.abs(b - a), np.minimum(np.abs(at_a) + np.abs(at_b), 1e300)
    least = np.minimum(np.abs(at_a), np.abs(at_b))
    for _ in range(90):
        if not len(live):
            break
        x = a + share * (b - a)
        at_x = function(x, case[live])
        same = np.sign(at_x) == np.sign(at_a)
        c, at_c = np.where(same, a, b), np.where(same, at_a, at_b)
        b, at_b, a, at_a = np.where(same, b, a), np.where(same, at_b, at_a), x, at_x
        best, at_best = np.where(np.abs(at_a) < np.abs(at_b), [a, at_a], [b, at_b])
        limit = (4e-16 * np.abs(best) + 1e-17 * width[live]) / np.abs(b - c)
        done = (limit > 0.5) | (at_best == 0) | np.isnan(at_x)
        is_root = done & (np.abs(at_best) <= np.minimum(1e-3 * height[live], least[live])) & ~np.isnan(at_x)
        result[live[is_root]] = best[is_root]
        xi, phi = (a - b) / (c - b), (at_a - at_b) / (at_c - at_b)
        parabola = at_a / (at_b - at_a) * at_c / (at_b - at_c) + (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (
            at_c - at_b
        )
        share = np.clip(np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), parabola, 0.5), limit, 1 - limit)
        live, a, b, at_a, at_b, share = (each[~done] for each in (live, a, b, at_a, at_b, share))
    return result
