"""Drawing a variable twice. Its two places in an equation then count as two variables, which may untangle the rest."""

from collections.abc import Iterator
from itertools import count

from nomograms.formula.problem.relation import Relation
from nomograms.formula.syntax.expression import Node, named
from nomograms.structs import replace

PRIME = "′"  # marks the name of the second
_MOST_VARIABLES = 7  # with the second; more would find no room


def with_one_repeated(relation: Relation) -> Iterator[Relation]:
    """For each input that is written twice, the relation with a variable of its own in the first place."""
    if len(relation.variables) >= _MOST_VARIABLES:
        return
    for name in relation.inputs:
        if sum(node.name == name for side in relation.sides for node in side.walk()) == 2:
            second = replace(relation.variables[name], name=name + PRIME)
            occurrences = count()
            left, right = (_first_renamed(side, name, occurrences) for side in relation.sides)
            yield Relation.of_sides({**relation.variables, second.name: second}, relation.result, left, right)


def _first_renamed(node: Node, name: str, occurrences: Iterator[int]) -> Node:
    if node.name == name:
        return node if next(occurrences) else named(name + PRIME)
    return replace(node, parts=tuple(_first_renamed(part, name, occurrences) for part in node.parts))
