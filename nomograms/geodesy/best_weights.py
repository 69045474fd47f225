"""Ecker's problem: the weights, of a given sum, that make the error ellipse the smallest circle.

With outer directions alone it is a linear programme. Inner ones subtract w m mᵀ from the normal matrix, where w is
their weight and m their mean coefficients. For m within a box, McCormick's inequalities (1976) bound that term
linearly, so a linear programme bounds F there. Boxes are halved, best first, until no bound beats a known plan.
"""

import heapq
from itertools import count, product

import numpy as np
from scipy.optimize import linprog, minimize

from nomograms.geodesy.coordinates import Floats
from nomograms.geodesy.rays import Rays
from nomograms.structs import replace

_GAP = 1e-6  # by which the optimum may exceed the plan, as a share of F
_MOST_BOXES = 3000
_USELESS = 1e-3  # a circle of less than this share of equal weights' F is none
_PAIRS = ((0, 0), (0, 1), (1, 1))


def best_circle(rays: Rays) -> Floats | None:
    """Weights that sum to 1; None if no circle is possible."""
    even = np.full(len(rays.is_inner), 1 / len(rays.is_inner))
    rays = replace(rays, coefficients=rays.coefficients / rays.weakest(even) ** 0.5)
    inner = rays.coefficients[rays.is_inner] if rays.is_inner.any() else np.zeros((1, 2))
    best, best_f, order = None, _USELESS, count()
    waiting = [(-np.inf, next(order), inner.min(axis=0), inner.max(axis=0))]
    while waiting and -waiting[0][0] > best_f * (1 + _GAP) and next(order) < 2 * _MOST_BOXES:
        _, _, low, high = heapq.heappop(waiting)
        if not (relaxed := _relaxed(rays, low, high)):
            continue
        bound, weights = relaxed
        if (circle := _made_round(rays, weights)) is not None and rays.weakest(circle) > best_f:
            best, best_f = circle, rays.weakest(circle)
        is_split, middle = np.arange(2) == (high - low).argmax(), (low + high) / 2
        for box in ((low, np.where(is_split, middle, high)), (np.where(is_split, middle, low), high)):
            heapq.heappush(waiting, (-bound, next(order), *box))
    return best


def _relaxed(rays: Rays, low: Floats, high: Floats) -> tuple[float, Floats] | None:
    """A bound on F within a box, and the weights that reach it.

    The unknowns are the weights times their precision, and the three entries of w m mᵀ,
    with m counted from the box's centre.
    """
    half, inner, size = (high - low) / 2, 1.0 * rays.is_inner, len(rays.is_inner)
    shifted = rays.coefficients - inner[:, None] * (low + half)
    moments, entries = inner * shifted.T, np.eye(3)
    aa, ab, bb = (np.append(shifted[:, i] * shifted[:, j], -entries[k]) for k, (i, j) in enumerate(_PAIRS))
    at_least_zero = [np.append(half[i] * inner + sign * moments[i], np.zeros(3)) for i in (0, 1) for sign in (1, -1)]
    for (k, (i, j)), (s, t) in product(enumerate(_PAIRS), product((1, -1), repeat=2)):
        # w (half + s mᵢ)(half + t mⱼ) ≥ 0
        linear = half[i] * half[j] * inner + s * half[j] * moments[i] + t * half[i] * moments[j]
        at_least_zero.append(np.append(linear, s * t * entries[k]))
    solved = linprog(
        -aa,
        -np.array(at_least_zero),
        np.zeros(len(at_least_zero)),
        np.array([ab, aa - bb, np.append(np.ones(size) / rays.precision, np.zeros(3))]),
        [0, 0, 1],
        [(0, None)] * (size + 1) + [(None, None), (0, None)],
    )
    return (-solved.fun, solved.x[:size].clip(0) / rays.precision) if solved.success else None


def _made_round(rays: Rays, weights: Floats) -> Floats | None:
    """The nearest weights on the same rays that give a true circle, by Newton's method."""
    weights = np.where(weights > 1e-12, weights, 0.0)
    for _ in range(12):
        a, b = rays.reduced(weights).T * np.sqrt(rays.precision)
        slopes = np.array([a * b, a * a - b * b, np.ones(len(a))])
        faults = slopes @ weights - (0, 0, 1)
        if np.abs(faults[:2]).max() < 1e-10 * (weights @ a**2) and abs(faults[2]) < 1e-12:
            return weights
        weights = (weights - weights**0.5 * np.linalg.lstsq(slopes * weights**0.5, faults)[0]).clip(0)
    return None


def roundest(rays: Rays) -> Floats:
    """Where no circle is possible.

    Inner directions are roundest with nearly all weight on one of them, which fixes nothing. So with them the
    ellipse may be no longer than with equal weights.
    """
    size = len(rays.is_inner)
    even, sizes = np.full(size, 1 / size), rays.precision * (rays.coefficients**2).sum(axis=1)

    def cost(roots: Floats) -> float:
        matrix, weakest = rays.normal_matrix(_shares(roots)), max(rays.weakest(_shares(roots)), 1e-300)
        return float(np.log(np.trace(matrix) / weakest) - 1e-5 * np.log(weakest))  # of equally round ones, the smallest

    no_longer = [{"type": "ineq", "fun": lambda roots: rays.weakest(_shares(roots)) / rays.weakest(even) - 1}]
    plans = [np.ones(size)]
    for start in (np.ones(size), (sizes.min() / sizes) ** 0.5):
        found = minimize(
            cost,
            start,
            method="SLSQP",
            constraints=no_longer * bool(rays.is_inner.any()),
            options={"ftol": 1e-12, "maxiter": 300},
        ).x
        if not rays.is_inner.any() or rays.weakest(_shares(found)) > 0.999 * rays.weakest(even):
            plans.append(found)
    weights = _shares(min(plans, key=cost))
    weights[weights * sizes < 1e-5 * (weights @ sizes)] = 0
    return np.asarray(weights / weights.sum())


def _shares(roots: Floats) -> Floats:
    """Weights from unknowns that need no bounds."""
    return np.asarray(roots**2 / (roots**2).sum())


def whole_pointings(rays: Rays, weights: Floats, total: int) -> Floats:
    """The weights rounded, and then pointings moved one by one for as long as that shortens the major axis."""
    wanted = total * weights / weights.sum()
    counts = np.floor(wanted + 1e-9)
    counts[np.argsort(counts - wanted, kind="stable")[: total - int(counts.sum())]] += 1
    one = np.eye(len(counts))
    for _ in range(50):
        moves = (counts - one[old] + one[new] for old in np.flatnonzero(counts) for new in range(len(counts)))
        better = max(moves, key=rays.weakest)
        if rays.weakest(better) <= rays.weakest(counts) * (1 + 1e-9) + 1e-9:
            break
        counts = better
    return np.asarray(counts)
