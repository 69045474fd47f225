"""Exact forms, found from cases alone so that it does not matter how the equation is arranged; and the first, the sum.

A sum, f(u) + g(v) + … = 0, is linear in the coefficients of its functions, so each case gives one linear equation for
them. It is drawn as parallel scales or as an N-chart. straight_scales.py finds the other exact forms.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.scales.laws import Basis, ScaleLaw, independent, upright
from nomograms.formula.search.linear import CASES_PER_UNKNOWN, null_vector
from nomograms.formula.syntax.expression import Values

Key = tuple[str, ...]  # the variable of a scale, or the two of a grid
Alignment = dict[Key, ScaleLaw]  # a determinant form: three laws whose points lie on a line where the equation holds

POLYNOMIAL_MISFIT = 2e-7  # of a scale's length: polynomials only come near a function, but this is far below print
_TERMS_MISFIT = 1e-10  # the equation's own terms fit to rounding, or are the wrong ones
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
        tried = {name: replace(basis, degree=degree) for name, basis in bases.items()}
        # Each first column is the constant. The others are orthogonal to it, so without it the sum is zero.
        columns = {}
        to_coefficients = {}
        for name, basis in tried.items():
            orthonormal, making = independent(basis.table(cases[name]))
            columns[name] = orthonormal[:, 1:]
            to_coefficients[name] = making[:, 1:]
        table = np.hstack(list(columns.values()))
        if len(table) < CASES_PER_UNKNOWN * table.shape[1]:
            return None
        solution = null_vector(table)
        if solution.misfit > (POLYNOMIAL_MISFIT if degree else _TERMS_MISFIT):
            continue
        ends = np.cumsum([own.shape[1] for own in columns.values()])
        parts = dict(zip(tried, np.split(solution.vector, ends[:-1]), strict=True))
        functions = {name: ScaleFunction(basis, to_coefficients[name] @ parts[name]) for name, basis in tried.items()}
        if all(is_monotone(function.at(samples_of(function.basis))) for function in functions.values()):
            return functions
    return None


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
