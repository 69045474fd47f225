"""Finding variables that enter an equation only through one function of them, which a turning line can carry."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.relation import Formula, Relation, picked
from nomograms.formula.syntax.expression import PRODUCT, SUM, Node, Values, applied, joined, named

_CASES = 60  # half of them must give slopes
# Slopes come from differences, which are poor near the ends of a range. So a share of the cases may miss each bound.
_MOSTLY_PARALLEL = 1 - 1e-9  # the cosine that three quarters of the cases pass
_NEARLY_ALWAYS_PARALLEL = 1 - 1e-6  # and that all but a twentieth pass
_MOST_MEMBERS = 4  # of a sum or a product, in one group
_MOST_CHOICES = 70  # every choice of four members among eight
_OFF_CENTRE = 0.57  # of a range; at its very middle a variable is often zero, and hides the others


class Group(Struct, frozen=True):
    """Variables, and the function of them through which they enter the equation."""

    names: frozenset[str]
    formula: Formula
    tree: Node | None  # the formula, where it can be written down


def find_groups(relation: Relation, cases: Values) -> list[Group]:
    """The groups that hold, one for each set of variables. Each leaves at least two variables outside."""
    some = picked(cases, np.linspace(0, len(cases[relation.result]) - 1, _CASES).astype(int))
    slopes = relation.slopes(some)
    found: dict[frozenset[str], Group] = {}
    for group in _candidates(relation):
        if group.names in found or not 2 <= len(group.names) <= len(relation.variables) - 2:
            continue
        if _are_parallel(slopes, relation.slopes(some, group.formula), sorted(group.names)):
            found[group.names] = group
    return list(found.values())


def _are_parallel(equation_slopes: Values, group_slopes: Values, names: Sequence[str]) -> bool:
    """Whether two gradients in these variables are in proportion. By the chain rule they are, if a group holds."""
    first = floats([np.broadcast_to(equation_slopes[name], _CASES) for name in names])
    second = floats([np.broadcast_to(group_slopes[name], _CASES) for name in names])
    cosines = np.abs((first * second).sum(axis=0)) / np.linalg.norm(first, axis=0) / np.linalg.norm(second, axis=0)
    # Where the equation stands still, as between two steps, any group holds. Its block is tried on cases later.
    cosines[~first.any(axis=0)] = 1
    return bool(
        np.isfinite(cosines).sum() > _CASES / 2
        and np.nanquantile(cosines, 0.25) > _MOSTLY_PARALLEL
        and np.nanquantile(cosines, 0.05) > _NEARLY_ALWAYS_PARALLEL
    )


def _candidates(relation: Relation) -> Iterator[Group]:
    """Parts of the equation as it is written, the innermost first; then the usual pairs; then the equation itself."""
    written = [node for side in relation.sides for node in side.walk()][::-1]
    regrouped = [tree for node in written for tree in _partial_sums_and_products(node)]
    pairs = [
        applied(operator, named(one), named(other))
        for one, other in combinations(relation.variables, 2)
        for operator in (*SUM, *PRODUCT)
    ]
    for tree in (*written, *regrouped, *pairs):
        yield Group(tree.names, tree, tree)
    if relation.explicit:
        fixed = {name: variable.at(floats(_OFF_CENTRE)) for name, variable in relation.variables.items()}
        for size in (2, 3):
            for names in combinations(relation.inputs, size):
                yield Group(frozenset(names), _with_others_fixed(relation.explicit, fixed, names), None)


def _partial_sums_and_products(node: Node) -> Iterator[Node]:
    """Of a + b + c, these are a + b, a + c and b + c."""
    for operators in (SUM, PRODUCT):
        members = [member for member in node.members(operators) if member.node.names]
        for size in range(2, min(len(members), _MOST_MEMBERS + 1)):
            for chosen in islice(combinations(members, size), _MOST_CHOICES):
                yield joined(chosen, operators)


def _with_others_fixed(formula: Formula, fixed: Mapping[str, Floats], free: Sequence[str]) -> Formula:
    return lambda values: formula({**fixed, **{name: values[name] for name in free}})
