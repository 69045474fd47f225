"""Where an equation has answers: the range that was left out, the ranges that can be reached, and poles and gaps."""

from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError
from nomograms.formula.problem.graduation_options import with_derived_range
from nomograms.formula.problem.open_range import range_of
from nomograms.formula.problem.relation import Relation, case_text, picked
from nomograms.formula.syntax.expression import Values
from nomograms.structs import replace

_CASES = 600
_COUNTING_CASES = 200
_FEWEST_CASES = 12  # with fewer, next to nothing of a chart could be used

_GAP_CASES = 48
_GAP_SHARES = np.linspace(0.001, 0.999, 200)
_PROBES = (0.37, 2.9, -0.61, 1e-3, 1e3, -47, 0.9)  # for a variable without a range: both signs, and many sizes
_MOST_OVERFLOWS = 0.006  # of the values tried: more than the one row of 200 that a pole could fill

_REACH_CASES = 1500
_AT_END = 1e-6  # of a range
_NEAR_END = 0.004  # cases that come this near an end are taken to reach it
_ONE_VALUE = 1e-6  # of its size: a range this narrow is a single value


def derive_ranges(relation: Relation) -> Relation:
    """The relation with the range that was left out filled in, and every range cut to what the equation reaches."""
    _check_gaps(relation)
    for name in [name for name, variable in relation.variables.items() if not variable.has_range]:
        variable = with_derived_range(relation.variables[name], *range_of(relation, name), relation.variables.values())
        relation = replace(relation, variables={**relation.variables, name: variable})
    cases = relation.cases(_CASES)
    if len(cases[relation.result]) < _FEWEST_CASES:
        raise InputError(_no_answer(relation))
    for name, slope in relation.slopes(cases).items():
        if not (np.abs(slope) > 0).any() and not _has_steps(relation, cases, name):
            raise InputError(
                f"The equation does not depend on {name} within these ranges. Take it out, or check the ranges."
            )
    return _trimmed(relation, cases)


def _has_steps(relation: Relation, cases: Values, name: str) -> bool:
    """Whether another value of a variable ever upsets a case, although the equation has no slope in it."""
    change = relation.residual({**cases, name: np.roll(cases[name], 1)}) - relation.residual(cases)
    return bool((np.abs(change) > 0).any())


def _check_gaps(relation: Relation) -> None:
    """Refuse a stretch of one range in which the equation has no value, whatever the other variables are."""
    ranged = [name for name, variable in relation.variables.items() if variable.has_range]
    anywhere = {  # just off round values, so that a pole is not taken for an overflow; poles are named later
        name: relation.variables[name].at(1e-6 + 0.99999 * relation.variables[name].share(values))
        for name, values in relation.spread_over(ranged, _GAP_CASES).items()
    }
    count = len(anywhere[ranged[0]])
    probes = np.resize(_PROBES, count)
    anywhere |= {name: probes for name in relation.variables if name not in ranged}
    for name in ranged:
        values = relation.variables[name].at(_GAP_SHARES)
        table = np.broadcast_to(relation.residual({**anywhere, name: values[:, None]}), (len(values), count))
        is_modest = (probes > 0.1) & (probes < 1)  # a far probe may overflow by itself
        overflows = np.isinf(table) & is_modest
        if overflows.mean() > _MOST_OVERFLOWS:
            row, column = np.argwhere(overflows)[0]
            case = {other: anywhere[other] for other in ranged}
            case[name] = np.full(count, values[row])
            where = case_text(case, column)
            raise InputError(
                f"At {where} the equation's numbers are too large to compute. Check its powers, or narrow the ranges."
            )
        if (gap := np.isnan(table).all(axis=1)).any():
            low, high = (f"{value:z.3g}" for value in values[gap][[0, -1]])
            raise InputError(
                f"The equation has no value for {name} from about {low} to {high}: it takes a root or a logarithm of a "
                f"negative number, or the like. Narrow the range of {name}."
            )


def _no_answer(relation: Relation) -> str:
    """The message for ranges within which the equation hardly ever holds."""
    name = relation.result
    variable = relation.variables[name]
    try:
        low, high = range_of(relation, name)
    except InputError:
        return "Hardly any values within these ranges satisfy the equation. Check its signs and the ranges."
    return (
        f"{name} runs from {low:.4g} to {high:.4g}, which hardly meets its range {variable.low:g}..{variable.high:g}. "
        "Correct that range, or leave it out."
    )


def _trimmed(relation: Relation, cases: Values) -> Relation:
    """The relation with each range cut to the values that some isopleth reaches."""
    for name in relation.variables:
        low, high = reach_of(relation, name, cases)
        if high - low < _ONE_VALUE * max(-low, high):
            raise InputError(f"The equation holds only at {name} = {low:.6g}, whatever the others are. Check it.")
        relation = relation.with_range(name, low, high)
    return relation


def reach_of(relation: Relation, name: str, cases: Values) -> tuple[float, float]:
    """The part of a variable's range in which the equation holds, from some cases and as many more as it takes."""
    variable = relation.variables[name]
    shares = variable.share(cases[name])
    if shares.min() < _AT_END and shares.max() > 1 - _AT_END:
        return variable.low, variable.high
    more = relation.completed(name, relation.spread_over(relation.others(name), _REACH_CASES))
    shares = np.concatenate([shares, variable.share(more[name])])
    first = shares.min() if shares.min() > _NEAR_END else 0
    last = shares.max() if shares.max() < 1 - _NEAR_END else 1
    low, high = variable.at(floats([first, last])).tolist()
    return low, high


class RootCounts(NamedTuple):
    fewest: int
    most: int


def root_counts(relation: Relation, name: str) -> RootCounts:
    """The fewest and the most values that a variable takes, over the ranges of the others."""
    with_corners = relation.spread_over(relation.others(name), _COUNTING_CASES, to_edges=False)
    known = picked(with_corners, slice(_COUNTING_CASES))  # roots merge or leave the range in the corners
    counts = np.isfinite(relation.solve(name, known)).sum(axis=1)
    return RootCounts(int(counts.min()), int(counts.max()))
