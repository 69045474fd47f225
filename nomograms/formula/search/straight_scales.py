"""Exact forms with two straight scales or with one, found from cases.

Two upright scales with heights f(u) and g(v) are in line with a third point wherever α f(u) + β g(v) + γ = 0. Here α, β
and γ are functions of the rest: one variable for a scale, straight or curved, or two for a grid. Once f and g are
chosen from among the terms, the equation is linear in the coefficients of α, β and γ.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.scales.laws import Basis, ScaleLaw, X, independent, products, upright
from nomograms.formula.search.exact import POLYNOMIAL_MISFIT, Alignment, Key, ScaleFunction, is_monotone, samples_of
from nomograms.formula.search.linear import CASES_PER_UNKNOWN, has_no_null_vector, null_vector
from nomograms.formula.syntax.expression import Node, Values
from nomograms.structs import replace


class _Richness(NamedTuple):
    """How much of a basis is used."""

    degree: int
    term_count: int

    def of(self, basis: Basis) -> Basis:
        return replace(basis, degree=self.degree, terms=basis.terms[: self.term_count])


class _Gauge(NamedTuple):
    """A way to fix the factor that α, β and γ have in common. It leaves one unknown function t in place of α and β."""

    alpha_fixed: int
    alpha_per_t: int
    beta_fixed: int
    beta_per_t: int


class _Pairing(NamedTuple):
    """A guess at the two straight scales: their variables, and the term of each basis that gives the height."""

    left: str
    left_term: int
    right: str
    right_term: int
    rest: Key
    misfit: float
    fold_count: int  # of the two terms, how many double back


class _Functions(NamedTuple):
    """What α, β and γ are made of: products of the rest's bases, as orthonormal columns with a row for each case."""

    bases: tuple[Basis, ...]
    columns: Floats
    to_coefficients: Floats


class _Multiples(NamedTuple):
    """For each usable term of a variable, an orthonormal basis of its multiples by functions of the rest."""

    terms: list[int]
    are_folded: list[bool]
    spans: Floats  # [term, case, column]


# Screening only ranks the guesses, so it makes do with few cases and coarse bases.
_SCREENING_CASES = 300  # about three for each unknown of a grid
_SCREENING_OF_SCALE = _Richness(degree=8, term_count=4)
_SCREENING_OF_GRID = _Richness(degree=5, term_count=0)
_SCREENING_INDEPENDENCE = 1e-5  # a column with less of its own would only add noise
_SCREENING_ANGLES = 3  # a true form holds times any function of the rest, so several angles vanish at once
_LEAST_SQUARED_SINE = 1e-14  # rounding; keeps the logarithm finite
_TIE = 1e-9  # misfits under this are equally good
_HOPELESS_MISFIT = 1e-3
_MOST_PAIRINGS = 5  # that are worked out in full, which is the slow part

# The plainest first. A grid has the square of a scale's unknowns, so it gets fewer of each kind.
_STAGES_OF_SCALE = (_Richness(0, 6), _Richness(0, 14), _Richness(12, 14), _Richness(28, 4))
_STAGES_OF_GRID = (_Richness(0, 3), _Richness(0, 6), _Richness(8, 0), _Richness(13, 0))
# What is made 1 must not pass through zero, and the others divided by it must lie in the basis. So several are tried.
_GAUGES_OF_SCALE = (
    _Gauge(alpha_fixed=1, alpha_per_t=0, beta_fixed=0, beta_per_t=1),  # α = 1
    _Gauge(alpha_fixed=0, alpha_per_t=1, beta_fixed=1, beta_per_t=0),  # β = 1
    _Gauge(alpha_fixed=1, alpha_per_t=-1, beta_fixed=0, beta_per_t=1),  # α + β = 1
    _Gauge(alpha_fixed=1, alpha_per_t=1, beta_fixed=0, beta_per_t=1),  # α − β = 1
)
_GAUGES_OF_GRID = _GAUGES_OF_SCALE[:2]
_WORST_WITH_TERMS = 1e-9  # of a scale's length: the equation's own terms fit to rounding, or are the wrong ones
_WORST_WITH_POLYNOMIALS = 5 * POLYNOMIAL_MISFIT  # this bounds the worst case, not the mean
_ONE_STRAIGHT_MISFIT = 1e-11  # stricter, as this form has twice the unknowns with which to come near by chance


def find_two_straight(bases: Mapping[str, Basis], cases: Values, liked: Collection[str] = ()) -> Iterator[Alignment]:
    """Forms with two straight scales and a third scale or a grid, for three variables or four.

    The likeliest come first, and of those the ones whose straight scales are `liked`.
    """

    def rank(pairing: _Pairing) -> tuple[float, int, int]:
        # A product holds for the squares and the roots of its factors too, which crowd one end of each scale.
        # The plainer terms stand earlier in a basis.
        intricacy = pairing.left_term + pairing.right_term
        liked_left_out = sum(name in liked for name in pairing.rest)
        return max(pairing.misfit, _TIE), intricacy, liked_left_out

    @cache  # most pairings leave the same rest
    def functions_of(rest: Key, richness: _Richness) -> _Functions:
        tried = tuple(richness.of(bases[name]) for name in rest)
        return _Functions(tried, *independent(products(tried, [cases[name] for name in rest])))

    pairings = [pairing for left, right in combinations(bases, 2) for pairing in _pairings(bases, cases, left, right)]
    pairings.sort(key=rank)
    # A folded scale is numbered on both sides, for which it has most room as a straight one at a side.
    folded = [pairing for pairing in pairings if pairing.fold_count == 1 and pairing.misfit <= _TIE][:1]
    for pairing in folded + [pairing for pairing in pairings if not pairing.fold_count][:_MOST_PAIRINGS]:
        if not pairing.misfit < _HOPELESS_MISFIT:
            continue
        left = _upright_scale(bases[pairing.left], pairing.left_term, x=0)
        right = _upright_scale(bases[pairing.right], pairing.right_term, x=1)
        is_grid = len(pairing.rest) > 1
        third = _third_law(
            stages=(functions_of(pairing.rest, each) for each in (_STAGES_OF_GRID if is_grid else _STAGES_OF_SCALE)),
            gauges=_GAUGES_OF_GRID if is_grid else _GAUGES_OF_SCALE,
            f=left(cases[pairing.left])[:, 1],
            g=right(cases[pairing.right])[:, 1],
        )
        if third:
            yield {(pairing.left,): left, (pairing.right,): right, pairing.rest: third}


def _unit_height(basis: Basis, term: Node) -> ScaleFunction:
    """One term, shifted and stretched to run from 0 to 1 over the range."""
    basis = replace(basis, terms=(term,))
    heights = basis.table(samples_of(basis))[:, 1]
    start, end = heights[[0, -1]] if is_monotone(heights) else (heights.min(), heights.max())
    return ScaleFunction(basis, floats([-start, 1]) / (end - start))


def _upright_scale(basis: Basis, term: int, x: float) -> ScaleLaw:
    height = _unit_height(basis, basis.terms[term])
    return upright(height.basis, x, height.coefficients)


def _pairings(bases: Mapping[str, Basis], cases: Values, left: str, right: str) -> Iterator[_Pairing]:
    """Each pair of terms f and g of two variables, with a quick measure of how far α f + β g + γ is from 0.

    If the form holds, multiples of f are multiples of g too, apart from functions of the rest alone. So the misfit is
    the geometric mean of the squared sines of the least principal angles between the two spaces of multiples.
    """
    rest = tuple(name for name in bases if name not in (left, right))
    stride = max(1, len(cases[left]) // _SCREENING_CASES)
    richness = _SCREENING_OF_SCALE if len(rest) == 1 else _SCREENING_OF_GRID
    table = products([richness.of(bases[name]) for name in rest], [cases[name][::stride] for name in rest])
    of_rest, _ = independent(table, _SCREENING_INDEPENDENCE)

    of_left = _multiples(bases[left], cases[left][::stride], of_rest)
    of_right = _multiples(bases[right], cases[right][::stride], of_rest)
    overlaps = of_left.spans.transpose(0, 2, 1)[:, None] @ of_right.spans[None]
    squared_cosines = np.linalg.eigvalsh(overlaps.mT @ overlaps)[..., -_SCREENING_ANGLES:]
    squared_sines = np.maximum(1 - squared_cosines, _LEAST_SQUARED_SINE)
    misfits = np.exp(np.log(squared_sines).mean(axis=-1))
    for (row, left_term), (column, right_term) in product(enumerate(of_left.terms), enumerate(of_right.terms)):
        fold_count = of_left.are_folded[row] + of_right.are_folded[column]
        yield _Pairing(left, left_term, right, right_term, rest, float(misfits[row, column]), fold_count)


def _multiples(basis: Basis, values: Floats, of_rest: Floats) -> _Multiples:
    """`of_rest` has orthonormal columns. What they span by themselves is taken out, as γ can make up for it."""
    sampled_terms = basis.table(samples_of(basis)).T[1:]
    usable = [index for index, heights in enumerate(sampled_terms) if is_monotone(heights) or _folds_once(heights)]
    heights = basis.table(values).T[1:][usable]
    centred = heights - heights.mean(axis=1, keepdims=True)
    multiples = centred[:, :, None] * of_rest
    beyond_rest = multiples - of_rest @ (of_rest.T @ multiples)
    return _Multiples(usable, [not is_monotone(sampled_terms[index]) for index in usable], np.linalg.qr(beyond_rest).Q)


def _folds_once(heights: Floats) -> bool:
    turns = [turn for turn in (heights.argmin(), heights.argmax()) if 0 < turn < len(heights) - 1]
    return len(turns) == 1 and is_monotone(heights[: turns[0] + 1]) and is_monotone(heights[turns[0] :])


def _third_law(stages: Iterable[_Functions], gauges: Sequence[_Gauge], f: Floats, g: Floats) -> ScaleLaw | None:
    """The scale or grid whose points are in line with (0, f) and (1, g) in all cases. None if no basis holds one."""
    for bases, columns, to_coefficients in stages:
        if len(f) < CASES_PER_UNKNOWN * columns.shape[1]:
            return None
        allowed = _WORST_WITH_POLYNOMIALS if bases[0].degree else _WORST_WITH_TERMS
        for gauge in gauges:
            solution = _solved_in_gauge(gauge, columns, f, g)
            if solution and solution.worst_misfit < allowed:
                return ScaleLaw(bases, _third_point(gauge, solution, to_coefficients)).pruned()
    return None


class _GaugeSolution(NamedTuple):
    """The functions t and γ, as combinations of orthonormal columns."""

    t: Floats
    gamma: Floats
    worst_misfit: float  # how far f and g would have to move, in the worst case, for the form to hold


def _solved_in_gauge(gauge: _Gauge, columns: Floats, f: Floats, g: Floats) -> _GaugeSolution | None:
    """Solve α f + β g + γ = 0 by least squares. In a gauge it reads: t · factor_of_t + γ = −fixed_part.

    None if that clearly has no solution.
    """
    factor_of_t = gauge.alpha_per_t * f + gauge.beta_per_t * g
    fixed_part = gauge.alpha_fixed * f + gauge.beta_fixed * g
    # The columns are orthonormal, so γ takes up whatever lies in their span, and only t is left to solve for.
    table = np.column_stack([factor_of_t[:, None] * columns, fixed_part])
    in_span = columns.T @ table
    to_unit_size = np.append(np.ones(columns.shape[1]), len(f) ** -0.5)
    if has_no_null_vector((table.T @ table - in_span.T @ in_span) * np.outer(to_unit_size, to_unit_size)):
        return None
    beyond = table - columns @ in_span
    t = floats(np.linalg.lstsq(beyond[:, :-1], -beyond[:, -1])[0])
    gamma = -(in_span[:, :-1] @ t + in_span[:, -1])
    alpha = gauge.alpha_fixed + gauge.alpha_per_t * columns @ t
    beta = gauge.beta_fixed + gauge.beta_per_t * columns @ t
    misfits = np.abs(alpha * f + beta * g + columns @ gamma) / np.hypot(alpha, beta)
    return _GaugeSolution(t, gamma, float(misfits.max()))


def _third_point(gauge: _Gauge, solution: _GaugeSolution, to_coefficients: Floats) -> Floats:
    """The coefficients of (β, −γ, α + β): the point through which every line from (0, f) to (1, g) passes."""
    one = np.eye(len(to_coefficients))[0]
    alpha = gauge.alpha_fixed * one + gauge.alpha_per_t * to_coefficients @ solution.t
    beta = gauge.beta_fixed * one + gauge.beta_per_t * to_coefficients @ solution.t
    return np.column_stack([beta, -to_coefficients @ solution.gamma, alpha + beta])


def find_one_straight(bases: Mapping[str, Basis], cases: Values) -> Iterator[Alignment]:
    """Forms with two curved scales and a straight one: h(w) (g₁(u) + g₂(v)) = f₁(u) + f₂(v).

    Then h is the slope of the line from (g₁, f₁) to (−g₂, −f₂). So the straight scale lies at infinity, until a
    projective transformation brings it on to the page.
    """
    for straight, basis in bases.items():
        first, second = (name for name in bases if name != straight)
        first_columns, to_first = independent(bases[first].table(cases[first]))
        second_columns, to_second = independent(bases[second].table(cases[second]))
        both = np.hstack([first_columns, second_columns[:, 1:]])  # one constant serves the two
        first_count = first_columns.shape[1]
        for term in basis.terms:
            if not is_monotone(term({X: samples_of(basis)})):
                continue
            slope = _unit_height(basis, term)
            table = np.hstack([slope.at(cases[straight])[:, None] * both, -both])
            if has_no_null_vector(table.T @ table):
                continue
            solution = null_vector(table)
            if len(table) > CASES_PER_UNKNOWN * table.shape[1] and solution.misfit < _ONE_STRAIGHT_MISFIT:
                g_and_f = solution.vector.reshape(2, -1).T
                yield {
                    (first,): _curve(bases[first], to_first @ g_and_f[:first_count]),
                    (second,): _curve(bases[second], -to_second[:, 1:] @ g_and_f[first_count:]),
                    (straight,): ScaleLaw((slope.basis,), np.column_stack([(1, 0), slope.coefficients, (0, 0)])),
                }


def _curve(basis: Basis, x_and_y: Floats) -> ScaleLaw:
    one = np.eye(len(basis))[0]
    return ScaleLaw((basis,), np.column_stack([x_and_y, one])).pruned()
