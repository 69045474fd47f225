"""Exact forms, found from cases alone so that it does not matter how the equation is arranged; and the first, the sum.

A sum, f(u) + g(v) + … = 0, is linear in the coefficients of its functions, so each case gives one linear equation for
them. It is drawn as parallel scales or as an N-chart. straight_scales.py finds the other exact forms.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.scales.laws import Basis, ScaleLaw, independent, upright
from nomograms.formula.search.linear import CASES_PER_UNKNOWN, has_no_null_vector, null_vector
from nomograms.formula.search.piecewise_basis import BasisWithBreaks, PiecewiseBasis
from nomograms.formula.syntax.expression import Values
from nomograms.structs import replace

Key = tuple[str, ...]  # the variable of a scale, or the two of a grid
Alignment = dict[Key, ScaleLaw]  # a determinant form: three laws whose points lie on a line where the equation holds

POLYNOMIAL_MISFIT = 2e-7  # of a scale's length: polynomials only come near a function, but this is far below print
_TERMS_MISFIT = 1e-10  # the equation's own terms fit to rounding, or are the wrong ones
_IDLE_TERM = 1e-6  # of the widest function's span: a term that adds less may be there through rounding alone
_LEVEL = 1e-9  # of a function's whole rise: a fall this small is rounding
_PRODUCT_DEGREE = 16  # of the polynomials that stand for the exponentials of an N-chart
_PRODUCT_LOG_SPAN = 2.5  # an N-chart's widest factor spans e^2.5, about 12 to 1; more would crowd one end


class ScaleFunction(NamedTuple):
    """A function of one variable, as a combination of a basis."""

    basis: Basis
    coefficients: Floats

    def at(self, values: Floats) -> Floats:
        return self.basis.table(values) @ self.coefficients


def samples_of(basis: Basis, count: int = 200) -> Floats:
    """Values from one end of a basis's range to the other, spaced evenly or by equal ratios."""
    spaced = np.geomspace if basis.in_log else np.linspace
    return floats(spaced(basis.low, basis.high, count))


def is_monotone(heights: Floats) -> bool:
    """Whether heights only rise or only fall, as they must along a scale."""
    rises = np.diff(heights) * np.sign(heights[-1] - heights[0])
    return bool(rises.sum() > 0 and rises.min() > -_LEVEL * rises.sum())


def find_sum(
    bases: Mapping[str, Basis], cases: Values, degrees: Sequence[int] = (0, 10, 22)
) -> dict[str, ScaleFunction] | None:
    """A monotone function of each variable, such that their sum is the same in all cases. None if there are none.

    Polynomials of each of the `degrees` in turn are added to the terms of the bases.
    """
    for degree in degrees:
        tried = {name: _with_polynomials(basis, degree) for name, basis in bases.items()}
        unknowns = _Unknowns.of(tried, cases)
        if not unknowns.have_enough_cases:
            return None
        functions = unknowns.solved(POLYNOMIAL_MISFIT if degree else _TERMS_MISFIT)
        if functions and not degree:
            # Idle terms magnify rounding, and which of them linger depends on the processor.
            functions = _Unknowns.of(_without_idle_terms(functions), cases).solved(_TERMS_MISFIT) or functions
        if functions:
            return {name: _storable(function) for name, function in functions.items()}
    return None


def _with_polynomials(basis: Basis, degree: int) -> Basis:
    if degree and isinstance(basis, BasisWithBreaks) and basis.breaks:
        return PiecewiseBasis.of(basis, degree)
    return replace(basis, degree=degree)


def _storable(function: ScaleFunction) -> ScaleFunction:
    if isinstance(function.basis, PiecewiseBasis):
        return ScaleFunction(*function.basis.as_terms(function.coefficients))
    return function


class _Unknowns(NamedTuple):
    """The linear equations of a sum: for each variable, orthonormal columns with a row for each case."""

    bases: Mapping[str, Basis]
    columns: dict[str, Floats]
    to_coefficients: dict[str, Floats]

    @classmethod
    def of(cls, bases: Mapping[str, Basis], cases: Values) -> "_Unknowns":
        columns = {}
        to_coefficients = {}
        for name, basis in bases.items():
            orthonormal, making = independent(basis.table(cases[name]))
            # The first column is the constant. The others are orthogonal to it, so without it the sum is zero.
            columns[name] = orthonormal[:, 1:]
            to_coefficients[name] = making[:, 1:]
        return cls(bases, columns, to_coefficients)

    @property
    def have_enough_cases(self) -> bool:
        case_count = len(next(iter(self.columns.values())))
        return case_count >= CASES_PER_UNKNOWN * sum(own.shape[1] for own in self.columns.values())

    def solved(self, allowed_misfit: float) -> dict[str, ScaleFunction] | None:
        """The functions, if their sum is near enough to zero and each is monotone."""
        table = np.hstack(list(self.columns.values()))
        if has_no_null_vector(table.T @ table):
            return None
        solution = null_vector(table)
        if solution.misfit > allowed_misfit:
            return None
        ends = np.cumsum([own.shape[1] for own in self.columns.values()])
        functions = {}
        for (name, basis), part in zip(self.bases.items(), np.split(solution.vector, ends[:-1]), strict=True):
            functions[name] = ScaleFunction(basis, self.to_coefficients[name] @ part)
        are_monotone = all(is_monotone(function.at(samples_of(function.basis))) for function in functions.values())
        return functions if are_monotone else None


def _without_idle_terms(functions: Mapping[str, ScaleFunction]) -> dict[str, Basis]:
    """The bases of functions without polynomials, with only the terms that add something."""
    least_span = _IDLE_TERM * _widest_span(functions)
    bases = {}
    for name, (basis, coefficients) in functions.items():
        spans = np.ptp(basis.table(samples_of(basis)) * coefficients, axis=0)[1:]
        terms = tuple(term for term, span in zip(basis.terms, spans, strict=True) if span > least_span)
        bases[name] = replace(basis, terms=terms)
    return bases


def as_parallel_scales(functions: Mapping[str, ScaleFunction]) -> Alignment:
    """The sum f + g + h = 0 as f at x = 0, g at x = 1, and their mean, −h/2, midway."""
    span = _widest_span(functions)
    laws: Alignment = {}
    for (name, function), x, factor in zip(functions.items(), (0, 1, 0.5), (1, 1, -0.5), strict=True):
        laws[name,] = upright(function.basis, x, factor * function.coefficients / span)
    return laws


def as_n_chart(functions: Mapping[str, ScaleFunction]) -> Alignment:
    """The sum f + g + h = 0 as the product exp f · exp g · exp h = 1: two upright scales and a diagonal."""
    stretch = _PRODUCT_LOG_SPAN / _widest_span(functions)
    laws: Alignment = {}
    for index, (name, function) in enumerate(functions.items()):
        values = samples_of(function.basis)
        factor = np.exp(stretch * function.basis.table(values) @ function.coefficients)
        zero = np.zeros(len(values))
        one = np.ones(len(values))
        on_left = (zero, factor, one)
        on_right = (one, -1 / factor, one)
        on_diagonal = (one, zero, 1 + factor)
        points = np.column_stack((on_left, on_right, on_diagonal)[index])
        basis = replace(function.basis, degree=_PRODUCT_DEGREE)
        columns, to_coefficients = independent(basis.table(values))
        laws[name,] = ScaleLaw((basis,), to_coefficients @ columns.T @ points)
    return laws


def _widest_span(functions: Mapping[str, ScaleFunction]) -> float:
    """The most that any of the functions changes from one end of its range to the other."""
    return max(float(np.ptp(function.at(samples_of(function.basis, 2)))) for function in functions.values())
