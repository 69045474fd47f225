"""Finding the lengths that a slide rule adds, or saying why an equation has none."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation
from nomograms.formula.search.blocks import Block
from nomograms.formula.search.exact import ScaleFunction
from nomograms.formula.search.slices import Slices
from nomograms.formula.search.terms import bases_for

FEWEST_VARIABLES = 3
MOST_VARIABLES = 6  # which take two settings of the slide
_CASES = 1000  # enough for the unknowns of six scales
_FEWEST_CASES = 100
_TRIM = 0.05  # of a range, at each end, to see whether only its ends are at fault
_PARTS = ((0.75, 0.95), (0.05, 0.25), (0.52, 0.72), (0.28, 0.48))  # of a range, in one of which a term may run one way
_BOTH_WAYS = 0.01  # the share of cases in which a slope must have each sign, for a term to turn back


def addends_of(relation: Relation, form: str) -> dict[str, ScaleFunction]:
    """A function of each variable, such that their sum is zero where the equation holds."""
    count = len(relation.variables)
    if not FEWEST_VARIABLES <= count <= MOST_VARIABLES:
        cure = f"Fix some, like {relation.inputs[-1]}=1, or leave" if count > MOST_VARIABLES else "Leave"
        raise InputError(
            f"A {form} takes {FEWEST_VARIABLES} to {MOST_VARIABLES} variables, and this equation has {count}. "
            f"{cure} form out."
        )
    if functions := _sum_of(relation):
        return functions
    for name in relation.inputs:
        if order := _better_order_of_levels(relation, name):
            raise InputError(
                f"A {form} needs scales that run one way, but {relation.result} both rises and falls from level to "
                f"level of {name}. Put them in the order {', '.join(order)}, or use form=points."
            )
    turning = _turning_back(relation)
    if at_fault := [name for name in _ranges_reaching_zero(relation) if name not in turning]:
        raise InputError(
            f"A {form} multiplies by adding logarithms, so no factor may reach zero or infinity, and one does in the "
            f"range of {' and of '.join(at_fault)}. Narrow the range to stop short of that, or leave form out."
        )
    if turning and _is_sum_on_one_side(relation, turning):
        raise InputError(
            f"A {form} needs scales that run one way, but {relation.result} both rises and falls with "
            f"{' and with '.join(turning)}. Narrow the ranges so that it does only one, or leave form out."
        )
    raise InputError(
        f"A {form} needs a sum or a product of functions of one variable each, like a b² / √c or a + 2 b − ln c, and "
        "within these ranges this equation is neither. Fix a variable with name=value, or leave form out."
    )


def _sum_of(relation: Relation) -> dict[str, ScaleFunction] | None:
    cases = relation.cases(_CASES)
    if len(cases[relation.result]) < _FEWEST_CASES:
        return None
    return Block(relation.variables, relation.result, bases_for(relation, Slices(relation)), cases, cases).functions


def _better_order_of_levels(relation: Relation, name: str) -> list[str]:
    """The levels by their effect, if that is not their order and a function looks them up, so they have no slope."""
    levels = relation.variables[name].levels
    if not levels or relation.sides or not relation.explicit:
        return []
    case = {other: np.repeat(each.at(floats([0.5])), len(levels)) for other, each in relation.variables.items()}
    names = sorted(levels, key=levels.__getitem__)
    results = relation.explicit(case | {name: floats([levels[each] for each in names])})
    rises = np.diff(results)
    if not ((rises > 0).any() and (rises < 0).any()):
        return []
    return [names[index] for index in np.argsort(results)]


def _ranges_reaching_zero(relation: Relation) -> list[str]:
    """The inputs whose ranges must be cut short of their ends, or of zero, for the equation to be a sum."""
    inner = dict(_inner_ranges(relation))
    if not _is_sum_within(relation, inner):
        return []
    return [
        name
        for name in inner
        if not _is_sum_within(relation, {other: ends for other, ends in inner.items() if other != name})
    ]


def _inner_ranges(relation: Relation) -> Iterator[tuple[str, list[float]]]:
    for name in relation.inputs:
        variable = relation.variables[name]
        start = float(variable.share(floats(0.0))) if variable.low < 0 < variable.high else 0.0
        yield name, variable.at(start + (1 - start) * floats([_TRIM, 1 - _TRIM])).tolist()


def _is_sum_within(relation: Relation, ranges: Mapping[str, list[float]]) -> bool:
    for name, (low, high) in ranges.items():
        relation = relation.with_range(name, low, high)
    results = relation.cases(_CASES)[relation.result]
    if len(results) < _FEWEST_CASES or not np.ptp(results):
        return False
    return _sum_of(relation.with_range(relation.result, results.min(), results.max())) is not None


def _is_sum_on_one_side(relation: Relation, turning: Sequence[str]) -> bool:
    """Whether narrower ranges of these inputs would help."""
    inner = dict(_inner_ranges(relation))
    parts = ({name: relation.variables[name].at(floats(shares)).tolist() for name in turning} for shares in _PARTS)
    return any(_is_sum_within(relation, inner | part) for part in parts)


def _turning_back(relation: Relation) -> list[str]:
    slopes = relation.slopes(relation.cases(_CASES))
    effects = {name: slopes[name] * slopes[relation.result] for name in relation.inputs}
    return [name for name, effect in effects.items() if min((effect > 0).mean(), (effect < 0).mean()) > _BOTH_WAYS]
