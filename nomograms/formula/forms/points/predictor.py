"""The part of an equation that holds all its inputs, and the way from that part to a result.

In p = 1/(1 + exp(-(a + b))) the predictor is a + b. A Python function is its own, as it cannot be looked into.
"""

from functools import partial

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.points.links import Function
from nomograms.formula.problem.relation import Formula, Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Node, Values, named
from nomograms.structs import replace

_PREDICTOR = "the predictor"  # no variable can have this name
# Between these an implicit equation's root is sought. They close in on 0, 1 and 100, where probabilities end.
_SIZES = 1.0137 * 10 ** np.arange(-14, 14.5, 0.5)
_SHORTFALLS = 10.0 ** np.arange(-14, 0)
_NODES = np.sort(np.concatenate([-_SIZES, [0], _SIZES, 1 - _SHORTFALLS, 100 * (1 - _SHORTFALLS)]))


class Predictor(Struct, frozen=True):
    formula: Formula
    relation: Relation
    part: Node | None = None  # of the equation; without one, the formula gives the result itself

    @classmethod
    def of(cls, relation: Relation) -> "Predictor":
        inputs = frozenset(relation.inputs)
        parts = [node for side in relation.sides for node in side.walk() if node.names == inputs]
        for part in reversed(parts):  # the innermost first
            if _reduced(relation, part):
                return cls(part, relation, part)
        return cls(partial(results_of, relation), relation)

    def way_to(self, relation: Relation) -> Function | None:
        """A result as a function of the predictor; None if its equation does not show it to be one."""
        if not self.part:
            return floats if relation is self.relation else None
        reduced = _reduced(relation, self.part)
        return (lambda values: results_of(reduced, {_PREDICTOR: values})) if reduced else None


def results_of(relation: Relation, inputs: Values) -> Floats:
    """The result for these inputs, within its range or not. Of two roots, the one on the side of its range is taken."""
    count = max(len(values) for values in inputs.values())
    if relation.explicit:
        return floats(np.broadcast_to(relation.explicit(inputs), count))
    roots = relation.solve(relation.result, inputs, _NODES)
    if np.isfinite(roots[:, 1]).any():
        is_negative = relation.variables[relation.result].high <= 0
        roots = relation.solve(relation.result, inputs, _NODES[_NODES <= 0 if is_negative else _NODES >= 0])
    return roots[:, 0]


def _reduced(relation: Relation, part: Node) -> Relation | None:
    """The equation between a part and the result, unless some input also stands outside that part."""
    left, right = (_with_name_for(side, part) for side in relation.sides)
    if left.names | right.names != {_PREDICTOR, relation.result}:
        return None
    variables = {_PREDICTOR: Variable(_PREDICTOR), relation.result: relation.variables[relation.result]}
    return Relation.of_sides(variables, relation.result, left, right)


def _with_name_for(node: Node, part: Node) -> Node:
    if not node.names >= part.names:
        return node
    if node == part:
        return named(_PREDICTOR)
    return replace(node, parts=tuple(_with_name_for(each, part) for each in node.parts))
