"""How closely a hand reads an equation's chart: typically, at worst, and where.

The error of a case is the standard deviation of its result, if every setting is out by 0.1 mm and the eye has to
guess where marks are missing. The typical error is the median over cases, and the worst is their 99th percentile.
"""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.claims.hand import SETTING_ERROR_MM, Hand, spread
from nomograms.drawing.geometry.plane import Flags, Floats, floats, median
from nomograms.formula.forms.form import Form
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.syntax.expression import Values

POOR_PERCENT = 5.0  # of the result, or of its range: a chart with a larger worst error deserves a warning
WORST_SHARE = 0.99
CASES = 2000  # twenty of them lie beyond the worst error
_DECADE = 10
_MOST_TRIES = 40  # times the cases wanted, where the result's range cuts most off
_NUDGE = 1e-5  # of a range, for a difference quotient
_NEWTON_STEPS = 5
_CUTS = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.65)  # shares of a range that might be given up
_CUT_SLACK = 0.03  # by which a cut may grow, to end on a round value
_FEWEST_KEPT = 0.1  # of the cases; a narrower chart would be another one


class Narrowing(NamedTuple):
    """A narrower range for one variable, and the worst error that this chart has within it."""

    name: str
    low: float
    high: float
    worst: float


class Accuracy(Struct, frozen=True, eq=False, dict=True):
    relation: Relation
    cases: Values
    errors: Floats  # for each case, in `unit`

    @property
    def result(self) -> Variable:
        return self.relation.variables[self.relation.result]

    @property
    def is_relative(self) -> bool:
        return self.result.is_relative

    @property
    def unit(self) -> str:
        """Per cent, or else the result's own unit, which may be empty."""
        return "%" if self.is_relative else self.result.unit or ("°" if self.result.angle else "")

    @cached_property
    def typical(self) -> float:
        return median(self.errors)

    @cached_property
    def worst(self) -> float:
        return worst_of(self.errors)

    @property
    def worst_percent(self) -> float:
        """The worst error in per cent of the result, or of its range if the error is absolute."""
        return in_percent(self.worst, self.result)

    @property
    def is_poor(self) -> bool:
        return self.worst_percent > POOR_PERCENT

    @cached_property
    def worst_case(self) -> dict[str, float]:
        """Where the worst error lies: the most central of the cases that reach it. It has the result too."""
        worst = picked(self.cases, self.errors >= self.worst)
        shares = floats([_spacing(self.relation.variables[name]).share(values) for name, values in worst.items()]).T
        central = np.linalg.norm(shares[:, None] - shares, axis=2).sum(axis=1).round(9).argmin()
        return {name: float(values[central]) for name, values in worst.items()}

    @cached_property
    def narrowing(self) -> Narrowing | None:
        """The cut of one range that cures a poor chart and keeps the most cases; failing that, the one that helps most.

        None if no cut helps. A chart drawn afresh for the narrower range has longer divisions, and does better still.
        """
        options = []
        for variable in self.relation.variables.values():
            for low, high in _narrower_ranges(variable):
                is_kept: Flags = (self.cases[variable.name] >= low) & (self.cases[variable.name] <= high)
                if is_kept.mean() >= _FEWEST_KEPT:
                    options.append(
                        (is_kept.mean(), Narrowing(variable.name, low, high, worst_of(self.errors[is_kept])))
                    )
        cures = [(kept, option) for kept, option in options if in_percent(option.worst, self.result) <= POOR_PERCENT]
        if cures and self.is_poor:
            return max(cures, key=lambda cure: cure[0])[1]
        helps = [option for _, option in options if option.worst < self.worst]
        return min(helps, key=lambda option: option.worst, default=None)


def accuracy_of(form: Form, relation: Relation, cases: Values | None = None, *, with_ticks: bool = False) -> Accuracy:
    """The accuracy of a chart by its laws, and `with_ticks` by its graduation too. `cases` default to `even_cases`."""
    with np.errstate(all="ignore"):
        cases = cases or even_cases(relation)
        reading = form.read(cases, relation.result, None, Hand())
        variance = (SETTING_ERROR_MM * reading.gain / reading.mm_per_unit) ** 2
        interpolation = form.interpolation(cases) if with_ticks else {}
        for name, vagueness in (*form.vagueness(cases, relation.result).items(), *interpolation.items()):
            if name == relation.result:
                variance = variance + vagueness**2
            elif vagueness.any():
                rates = _result_per_unit(form, relation, cases, reading.values, name)
                variance = variance + np.where(vagueness > 0, vagueness * rates, 0) ** 2
        return Accuracy(relation, cases, in_unit_of_accuracy(np.sqrt(variance), relation, cases))


def in_unit_of_accuracy(errors: Floats, relation: Relation, cases: Values) -> Floats:
    """Errors of the result, in per cent where it is relative. A case without a reading errs by the whole range."""
    result = relation.variables[relation.result]
    errors = np.fmin(np.abs(errors), result.high - result.low)
    return floats(100 * errors / np.abs(cases[result.name]) if result.is_relative else errors)


def in_percent(error: float, result: Variable) -> float:
    """An error in the unit of accuracy, in per cent of the result or of its range."""
    return error if result.is_relative else 100 * error / (result.high - result.low)


def worst_of(errors: Floats, share: float = WORST_SHARE) -> float:
    """The error within which a share of the cases stay."""
    return float(np.sort(errors)[math.ceil(share * len(errors)) - 1])


def share_per_unit(spacing: Spacing, values: Floats) -> Floats:
    """The share of a range that one unit of its variable takes at each value."""
    return floats(_NUDGE / (spacing.at(spacing.share(values) + _NUDGE) - values))


@lru_cache(maxsize=4)  # each size of a chart that is tried asks for the same
def even_cases(relation: Relation, count: int = CASES) -> Values:
    """About `count` cases spread evenly over the inputs' ranges, by ratio where a range spans over a decade."""
    cases = relation.completed(relation.result, _even_inputs(relation, count))
    found = len(cases[relation.result])
    if found < count / 2:
        tries = min(_MOST_TRIES, count / max(found, 1))
        cases = relation.completed(relation.result, _even_inputs(relation, int(count * tries)))
    return cases if len(cases[relation.result]) else relation.cases(count)


def cases_by_chart(form: Form, relation: Relation, known: Values) -> Values:
    """Even cases for a chart whose equation is not at hand. Each starts from the result of the nearest known case."""
    result = relation.variables[relation.result]
    cases = _even_inputs(relation, CASES)
    variables = [relation.variables[name] for name in relation.inputs]
    apart = sum((each.share(cases[each.name])[:, None] - each.share(known[each.name])) ** 2 for each in variables)
    cases[result.name] = known[result.name][np.argmin(apart, axis=1)]
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):  # a reading is one step of Newton's method
            read = form.read(cases, result.name, None, Hand()).values
            cases[result.name] = np.nan_to_num(read, nan=result.low).clip(result.low, result.high)
    return picked(cases, result.holds(read))


def _even_inputs(relation: Relation, count: int) -> dict[str, Floats]:
    variables = [relation.variables[name] for name in relation.inputs]
    all_shares = spread(count, *[(0, 1)] * len(variables))
    return {
        variable.name: variable.nearest_drawn(_spacing(variable).at(shares[:count]))  # the corners come after those
        for variable, shares in zip(variables, all_shares, strict=True)
    }


def _spacing(variable: Variable) -> Spacing:
    has_one_sign = variable.low * variable.high > 0
    return Spacing(variable, has_one_sign and not 1 / _DECADE <= variable.high / variable.low <= _DECADE)


def _result_per_unit(form: Form, relation: Relation, cases: Values, read: Floats, name: str) -> Floats:
    """How fast the result that was `read` changes with one input."""
    variable = relation.variables[name]
    shares = variable.share(cases[name])
    nudged = {**cases, name: variable.at(shares + np.where(shares < 0.5, _NUDGE, -_NUDGE))}
    moved = form.read(nudged, relation.result, None, Hand()).values
    return floats((moved - read) / (nudged[name] - cases[name]))


def _narrower_ranges(variable: Variable) -> list[tuple[float, float]]:
    """The range with ever more cut off one end or the other, at a round value."""
    spacing = _spacing(variable)

    def roundest(first: float, last: float) -> float:
        return float(variable.quantity.steps.roundest(*spacing.at(floats([first, last])).tolist()))

    raised = [(roundest(cut, cut + _CUT_SLACK), variable.high) for cut in _CUTS]
    lowered = [(variable.low, roundest(1 - cut - _CUT_SLACK, 1 - cut)) for cut in _CUTS]
    return raised + lowered
