"""The terms of a points chart: for each variable, the points that its values give."""

from collections.abc import Mapping, Sequence
from random import Random
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.formula.forms.points.curves import Curve
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Values

WIDEST_POINTS = 100
_AT_ENDS = 0.05  # the share of the sampled values that lie at each end of a range
_RANKED = 0.25  # of the cases


class Term(Struct, frozen=True, eq=False):
    """One row. A variable that interacts with categorical ones has a term for each combination of their levels."""

    variable: Variable
    given: Mapping[str, float]  # those levels
    points: Curve

    def applies(self, cases: Values) -> Flags:
        applies = np.ones(len(cases[self.variable.name]), dtype=bool)
        for name, level in self.given.items():
            applies &= np.isclose(cases[name], level, rtol=1e-9, atol=0)
        return applies

    def to_json(self) -> dict[str, Any]:
        return {"variable": self.variable.name, "given": dict(self.given), "points": self.points.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], variables: Mapping[str, Variable]) -> "Term":
        given = {variables[name].name: float(level) for name, level in stored["given"].items()}
        return cls(variables[stored["variable"]], given, Curve.from_json(stored["points"]))


def points_of(terms: Sequence[Term], cases: Values) -> dict[str, Floats]:
    """The points of each variable that has a row. NaN in a case to which none of its rows applies."""
    points: dict[str, Floats] = {}
    for term in terms:
        name = term.variable.name
        points[name] = np.where(term.applies(cases), term.points(cases[name]), points.get(name, np.nan))
    return points


def totals_of(terms: Sequence[Term], cases: Values) -> Floats:
    return floats(np.sum(list(points_of(terms, cases).values()), axis=0))


def random_inputs(relation: Relation, count: int, seed: int = 0) -> dict[str, Floats]:
    """Seeded cases in which each input takes values from all over its range, or each of its levels equally often."""
    random = Random(seed)
    inputs = {}
    for name in relation.inputs:
        variable = relation.variables[name]
        if variable.levels:
            values = np.resize(floats(sorted(variable.levels.values())), count)
        else:
            values = variable.at(np.linspace(-_AT_ENDS, 1 + _AT_ENDS, count).clip(0, 1))
        inputs[name] = values[np.argsort(np.frombuffer(random.randbytes(4 * count), "<u4"), kind="stable")]
    return inputs


def inputs_over_all_totals(relation: Relation, terms: Sequence[Term], count: int) -> dict[str, Floats]:
    """Random cases, whose totals crowd about the middle, and others that lead from the least total to the greatest."""
    ranked = random_inputs(relation, int(_RANKED * count), seed=1)
    for name, points in points_of(terms, ranked).items():
        ranked[name] = ranked[name][np.argsort(points, kind="stable")]
    random = random_inputs(relation, count - int(_RANKED * count), seed=2)
    return {name: np.concatenate([ranked[name], random[name]]) for name in relation.inputs}
