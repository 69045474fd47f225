"""What the terms of an equation do not show: the shape of a Python function, and kinks that span several variables.

A slice is what a formula does with one variable while the others stand still. If the equation is a sum or a product,
a slice or its logarithm is that variable's scale.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.relation import Formula, Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.search.pieces import Break, Pieces, roundest_near, written_down
from nomograms.formula.syntax.expression import Node, Values
from nomograms.formula.syntax.functions import WITH_BREAKS

# Shares of their ranges at which the others stand. They are not round, as a formula may be special at a round value.
_STANDS = (0.57, 0.21, 0.88)
_SLICES_AS_TERMS = 2  # enough for both functions of a scale that stands between two straight ones
_SAME_BREAK = 1e-5  # of a range


class Slices:
    """The slices of a relation. There are none if its terms are enough."""

    def __init__(self, relation: Relation) -> None:
        self._relation = relation
        self._terms: dict[str, list[Node]] = {name: [] for name in relation.variables}
        self._breaks: dict[str, list[Break]] = {name: [] for name in relation.variables}
        self._moving_breaks: list[Values] = []  # cases on a break that moves with the other variables
        for formula, names in _formulas(relation):
            for name in names:
                self._add(formula, name)
        if relation.explicit:
            self._breaks[relation.result] = self.breaks_in(relation.explicit, relation.variables[relation.result])

    def terms_of(self, name: str) -> list[Node]:
        return self._terms[name]

    def breaks_of(self, name: str) -> list[Break]:
        return self._breaks[name]

    def breaks_in(self, formula: Formula, variable: Variable) -> list[Break]:
        """The breaks of a variable that follows from the others: values that it has on more than one moving break."""
        values = sorted(float(np.ravel(formula(case))[0]) for case in self._moving_breaks)
        breaks: list[Break] = []
        for value, following in pairwise(values):
            is_inside = _SAME_BREAK < variable.share(floats(value)) < 1 - _SAME_BREAK
            is_new = not breaks or not _are_same(variable, breaks[-1].value, value)
            if is_inside and is_new and _are_same(variable, value, following):
                breaks.append(Break(roundest_near(value, variable)))
        return breaks

    def _add(self, formula: Formula, name: str) -> None:
        variable = self._relation.variables[name]
        found: list[tuple[dict[str, Floats], Pieces]] = []
        for stand in _STANDS:
            others = {other: each.at(floats([stand])) for other, each in self._relation.variables.items()}
            if pieces := written_down(_Slice(formula, others, name), variable):
                found.append((others, pieces))
        self._terms[name] += [pieces.term for _, pieces in found[:_SLICES_AS_TERMS] if pieces.term.names]
        for others, pieces in found:
            for own in pieces.breaks:
                count = sum(
                    any(_are_same(variable, own.value, each.value) for each in other.breaks) for _, other in found
                )
                if count == 1:
                    self._moving_breaks.append({**others, name: floats([own.value])})
                elif not any(_is_same_break(variable, own, known) for known in self._breaks[name]):
                    self._breaks[name].append(own)
        self._breaks[name].sort()


class _Slice(Struct, frozen=True):
    formula: Formula
    others: Values
    name: str

    def __call__(self, values: Floats) -> Floats:
        return np.broadcast_to(self.formula({**self.others, self.name: values}), values.shape)


def _formulas(relation: Relation) -> Iterator[tuple[Formula, Sequence[str]]]:
    """The formulas that are worth slicing, each with its variables."""
    if not relation.sides and relation.explicit:
        yield relation.explicit, relation.inputs
    for side in relation.sides:
        if any(node.kind in WITH_BREAKS and len(node.names) > 1 for node in side.walk()):
            yield side, [name for name in relation.variables if name in side.names]


def _are_same(variable: Variable, value: float, other: float) -> bool:
    return bool(np.ptp(variable.share(floats([value, other]))) < _SAME_BREAK)


def _is_same_break(variable: Variable, one: Break, other: Break) -> bool:
    return one == other or (one.value != other.value and _are_same(variable, one.value, other.value))
