"""A result as a function of the total of points, and the range over which its scale is drawn."""

import math
from collections.abc import Iterator

import numpy as np
from msgspec import Struct
from numpy.polynomial import Chebyshev

from nomograms.drawing.geometry.plane import Flags, Floats, distinct, floats
from nomograms.errors import InputError
from nomograms.formula.forms.points.links import Function, Link, links_for
from nomograms.formula.problem.graduation_options import with_derived_range
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.typed_range import check_range
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.piecewise import PiecewisePolynomial
from nomograms.structs import replace

_SAMPLES = 2001
_OVERSHOOT_SAMPLES = 50  # a scale may run on by so many beyond the totals that occur, to end on a round value
_END_SLACK = 1e-4  # of that overshoot, by which the fit of the terms may carry an end past a round value
_LINK_STRIDE = 10  # samples, when only the link is sought
_LEAST_CHANCE = 0.001  # a probability is drawn only so near to 0 and to 1
_SMALL_CHANCE = 0.05  # but one that stays below this is drawn over two decades
_LAW_TOLERANCE = 2e-7  # of the totals that the scale spans
_FIT_TOLERANCE = 1e-6  # of all the totals
_DEGREES = (1, 4, 8, 16, 24)  # of the polynomials by which a linked result may follow the total
_FEWEST_CASES_A_TERM = 3
_PAUSE = 0.003  # of the steps some way to both sides
_SMALLEST_STEP = 1e-11  # of a result; where it moves less from one sample to the next, it has levelled off


class ResultLaw(Struct, frozen=True, eq=False):
    variable: Variable
    at_total: PiecewisePolynomial

    def totals(self, values: Floats) -> Floats:
        return self.at_total.inverse(values)

    def per_point(self, totals: Floats) -> Floats:
        """The result's slope; beyond an end of its law, that at the end."""
        low, high = self.at_total.knots[[0, -1]]
        step = 1e-6 * (high - low)
        start = totals.clip(low, high - step)
        return floats((self.at_total(start + step) - self.at_total(start)) / step)

    def values(self, totals: Floats) -> Floats:
        """Beyond the ends it goes on straight, so that such a reading is seen to be off the scale."""
        beyond = totals - totals.clip(*self.at_total.knots[[0, -1]])
        return floats(self.at_total(totals) + beyond * self.per_point(totals))


def link_of(totals: Floats, results: Floats) -> Link | None:
    """The link under which the results go evenly with the totals."""
    return next((link for link, _ in _fits(totals, results, degree=1)), None)


def fitted_to_totals(name: str, first_name: str, totals: Floats, results: Floats) -> Function:
    """A further result as a function of the total, from cases alone."""
    for degree in _DEGREES:
        if fit := next(_fits(totals, results, degree), None):
            break
    else:
        raise InputError(
            f"{name} does not follow from the total of points that gives {first_name}. Draw a chart for each of them."
        )
    link, series = fit
    low, high = series.domain
    slack = math.inf if degree == 1 else _FIT_TOLERANCE * (high - low)  # a curve holds only among its cases
    return lambda at: link.result(np.where((at >= low - slack) & (at <= high + slack), series(at), np.nan))


def _fits(totals: Floats, results: Floats, degree: int) -> Iterator[tuple[Link, Chebyshev]]:
    is_known = np.isfinite(results) & np.isfinite(totals)
    totals, results = totals[is_known], results[is_known]
    for link in links_for(results) if len(results) else ():
        scores = link.score(results)
        is_clear = np.isfinite(scores)
        tolerance = _FIT_TOLERANCE * np.ptp(scores[is_clear]) if is_clear.any() else 0
        is_clear &= link.noise(results) < tolerance / 10
        if len(distinct(totals[is_clear].round(9))) < _FEWEST_CASES_A_TERM * degree:
            continue
        series, _ = Chebyshev.fit(totals[is_clear], scores[is_clear], degree, full=True)  # `full` keeps it silent
        if np.abs(series(totals[is_clear]) - scores[is_clear]).max() < tolerance:
            yield link, series


def result_law(relation: Relation, at_total: Function, most_points: float) -> ResultLaw:
    """The law of a relation's result over the totals that keep it within its range, and a little beyond."""
    variable = relation.variables[relation.result]
    indices = np.arange(-_OVERSHOOT_SAMPLES, _SAMPLES + _OVERSHOOT_SAMPLES)
    totals = indices * most_points / (_SAMPLES - 1)
    values = at_total(totals)
    occurs = (indices >= 0) & (indices < _SAMPLES) & np.isfinite(values)
    low, high = _limits(variable, totals[occurs], values[occurs])
    kept = np.flatnonzero(occurs & (values >= low) & (values <= high))
    if len(kept) < 2:
        raise _out_of_reach(variable, values[occurs])

    steps = np.diff(values)
    way = np.sign(values[kept[-1]] - values[kept[0]])
    moves = (way * steps > _SMALLEST_STEP * np.abs(values[1:])) & np.isfinite(steps)
    moves &= ~_pauses(np.abs(steps))
    if not moves[kept[0] : kept[-1]].all():
        where = values[kept[0] + moves[kept[0] : kept[-1]].argmin()]
        raise InputError(
            f"{variable.name} turns back or levels off near {where:z.4g} as the sum of its terms grows, so no total of "
            f"points gives it. Narrow the ranges, or end that of {variable.name} short of there."
        )
    reach = max(1, _OVERSHOOT_SAMPLES * len(kept) // _SAMPLES)
    first = kept[0] - _leading_count(moves[: kept[0]][::-1][:reach])
    last = kept[-1] + _leading_count(moves[kept[-1] :][:reach])
    ends = [
        _round_end(variable, values[inner], values[outer], low, high)
        for inner, outer in ((kept[0], first), (kept[-1], last))
    ]
    try:
        check_range(min(ends), max(ends))
    except InputError as error:
        raise InputError(f"{variable.name}, as it follows from the others: {error}") from None
    if variable.has_range:
        variable = replace(variable, low=min(ends), high=max(ends))
    else:
        variable = with_derived_range(variable, min(ends), max(ends), relation.variables.values())
    tolerance = _LAW_TOLERANCE * (totals[last] - totals[first])
    return ResultLaw(variable, PiecewisePolynomial.of(at_total, totals[first], totals[last], tolerance))


def _limits(variable: Variable, totals: Floats, values: Floats) -> tuple[float, float]:
    """The range that was given; else none, unless the result is a probability."""
    if variable.has_range:
        return variable.low, variable.high
    link = link_of(totals[::_LINK_STRIDE], values[::_LINK_STRIDE])
    if not link or not link.certainty:
        return -math.inf, math.inf
    likeliest = values.max() / link.certainty
    least = _LEAST_CHANCE if likeliest > _SMALL_CHANCE else 10.0 ** (math.floor(math.log10(likeliest)) - 2)
    most = 1 - _LEAST_CHANCE if values.min() / link.certainty < 1 - _SMALL_CHANCE else 1 - _LEAST_CHANCE / 100
    return least * link.certainty, most * link.certainty


def _pauses(sizes: Floats) -> Flags:
    """Where the steps all but stop and then go on, as those of x³ do at 0."""
    pauses = np.zeros(len(sizes), dtype=bool)
    reach = _OVERSHOOT_SAMPLES
    pauses[reach:-reach] = sizes[reach:-reach] < _PAUSE * np.minimum(sizes[: -2 * reach], sizes[2 * reach :])
    return pauses


def _leading_count(flags: np.ndarray) -> int:
    return int(np.cumprod(flags).sum())


def _round_end(variable: Variable, inner: float, outer: float, low: float, high: float) -> float:
    """The limit if the scale reaches it, or else the roundest value from the last that occurs to a little beyond."""
    if not low <= outer <= high:
        return min(max(outer, low), high)
    if inner == outer:
        return float(f"{inner:.9g}") if abs(inner) > _SMALLEST_STEP else 0.0
    outwards = 1 if outer > inner else -1
    start = inner - _END_SLACK * (outer - inner)
    return float(outwards * variable.quantity.steps.roundest(outwards * start, outwards * outer))


def _out_of_reach(variable: Variable, values: Floats) -> InputError:
    if not len(values):
        return InputError(f"{variable.name} has no value within these ranges. Check them, and the equation.")
    cure = "Correct that range, or leave it out." if variable.has_range else f"Give {variable.name} a range."
    return InputError(
        f"{variable.name} runs from {values.min():.4g} to {values.max():.4g}, which hardly meets its range. {cure}"
    )
