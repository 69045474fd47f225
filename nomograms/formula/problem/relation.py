"""An equation with ranges for its variables: solving it for any of them, and cases that satisfy it.

Call these under numpy.errstate(all="ignore"): NaN and infinity are ordinary answers here.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import numpy as np
from msgspec import Struct

from nomograms.claims.hand import spread
from nomograms.drawing.geometry.plane import Flags, Floats, Indices, distinct, floats
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Node, Values, applied, constant
from nomograms.structs import replace

Formula = Callable[[Values], Floats]

_EVEN_NODES = 41  # between which roots are sought
_RATIO_NODES = 31  # besides, on a range of wide ratio
_END_NODES = floats([-1e-10, 1e-7, 1 - 1e-7, 1 + 1e-10])  # shares that bracket a root at the very end of a range
_JUST_INSIDE = 1 - 2e-8  # shrinks a range about its middle
_NUDGE = 1e-5  # of a range: the step for central differences
_KINDS_OF_SPREAD = 5  # of so many cases, one is drawn to a corner, and one is spaced evenly even on a wide range
_PAST_THE_ENDS = 0.51  # a little over a half, so that some cases fall on the very ends
_ENOUGH_CASES = 0.9  # of those asked for


class Relation(Struct, frozen=True, eq=False):
    """An equation with its variables.

    `residual` is zero where it holds. `explicit` gives the result directly, where that is possible.
    """

    variables: Mapping[str, Variable]
    result: str
    residual: Formula
    explicit: Formula | None = None
    sides: tuple[Node, ...] = ()  # none for a Python function
    further: Sequence["Relation"] = ()  # the other results of the same inputs, if there are several

    @classmethod
    def of_sides(cls, variables: Mapping[str, Variable], result: str, left: Node, right: Node) -> "Relation":
        explicit = None
        if left.name == result and result not in right.names:
            explicit = right
        elif right.name == result and result not in left.names:
            explicit = left
        return cls(variables, result, applied("-", left, right), explicit, (left, right))

    @classmethod
    def of_formula(cls, variables: Mapping[str, Variable], result: str, formula: Formula) -> "Relation":
        return cls(variables, result, lambda values: values[result] - formula(values), formula)

    @property
    def inputs(self) -> list[str]:
        return self.others(self.result)

    def others(self, name: str) -> list[str]:
        """All variables but one."""
        return [other for other in self.variables if other != name]

    def with_range(self, name: str, low: float, high: float) -> "Relation":
        return replace(self, variables={**self.variables, name: replace(self.variables[name], low=low, high=high)})

    def fixing(self, name: str, value: float) -> "Relation":
        """The relation with a number in place of one input."""
        variables = {other: self.variables[other] for other in self.others(name)}
        if self.sides:
            left, right = (side.with_names({name: constant(value)}) for side in self.sides)
            return Relation.of_sides(variables, self.result, left, right)
        explicit = self.explicit
        assert explicit
        return Relation.of_formula(variables, self.result, lambda values: explicit({**values, name: floats(value)}))

    def solve(self, name: str, known: Values, nodes: Floats | None = None) -> Floats:
        """A row for each case, with its roots in rising order and then NaN. By default, those within the range."""
        variable = self.variables[name]
        count = max(len(values) for values in known.values())
        if name == self.result and self.explicit:
            found = self._direct(known, count)
            return floats(found if nodes is not None else np.where(variable.holds(found), found, np.nan))[:, None]

        def residual(x: Floats, case: Indices) -> Floats:
            return self.residual({**{other: values[case] for other, values in known.items()}, name: x})

        if nodes is None:
            return np.clip(all_roots(residual, _nodes_over(variable), count), variable.low, variable.high)
        return all_roots(residual, nodes, count)

    def _direct(self, known: Values, count: int) -> Floats:
        """The result from the explicit formula. Where that is 0/0 at the very end of a range, its limit."""
        assert self.explicit
        found = np.array(np.broadcast_to(self.explicit(known), count))
        gaps = np.isnan(found)
        if gaps.any():
            near = {}
            for name, values in known.items():
                variable = self.variables[name]
                near[name] = variable.at(0.5 + (variable.share(values[gaps]) - 0.5) * _JUST_INSIDE)
            found[gaps] = self.explicit(near)
        return found

    def spread_over(self, names: Sequence[str], count: int, to_edges: bool = True) -> dict[str, Floats]:
        """Values all over these variables' ranges; with `to_edges`, thicker at the ends and in the corners."""
        *shares, pull = floats(spread(count, *[(0, 1)] * (len(names) + 1)))
        kind = np.arange(len(pull)) % _KINDS_OF_SPREAD
        values = {}
        for name, share in zip(names, shares, strict=True):
            variable = self.variables[name]
            if not to_edges:
                values[name] = variable.at(share)
                continue
            towards_corner = share.round() + pull**2 * (share - share.round())
            towards_ends = (0.5 - _PAST_THE_ENDS * np.cos(np.pi * share)).clip(0, 1)
            moved = np.where(kind == 0, towards_corner, towards_ends)
            evenly = variable.low + moved * (variable.high - variable.low)
            values[name] = np.where(kind == 1, evenly, variable.at(moved))
        return values

    @lru_cache(maxsize=8)  # noqa: B019  # each size of a chart that is tried asks for the same
    def cases(self, count: int, to_edges: bool = True) -> Values:
        """About `count` cases that satisfy the equation within all ranges.

        Where the result's range cuts many off, more are found by solving for each input.
        """
        found = [self.completed(self.result, self.spread_over(self.inputs, count, to_edges))]
        if len(found[0][self.result]) < _ENOUGH_CASES * count:
            for name in self.inputs:
                found.append(self.completed(name, self.spread_over(self.others(name), count // 2, to_edges)))
        return {name: np.concatenate([each[name] for each in found]) for name in self.variables}

    def completed(self, name: str, known: Values) -> dict[str, Floats]:
        """The known values together with the variable that they give: one case for each root."""
        roots = self.solve(name, known)
        case, _ = np.nonzero(np.isfinite(roots))
        return {**picked(known, case), name: roots[np.isfinite(roots)]}

    def slopes(self, cases: Values, formula: Formula | None = None) -> dict[str, Floats]:
        """The derivatives of the residual, or of another formula, by the share of each variable's range."""
        formula = formula or self.residual
        slopes = {}
        for name, variable in self.variables.items():
            share = variable.share(cases[name])
            below = (share - _NUDGE).clip(0, 1)
            above = (share + _NUDGE).clip(0, 1)
            rise = formula({**cases, name: variable.at(above)}) - formula({**cases, name: variable.at(below)})
            slopes[name] = rise / (above - below)
        return slopes


def _nodes_over(variable: Variable) -> Floats:
    """Values between which a variable's roots are sought."""
    nodes = [np.linspace(variable.low, variable.high, _EVEN_NODES), variable.at(_END_NODES)]
    if variable.is_relative:
        nodes.append(variable.at(np.linspace(0, 1, _RATIO_NODES)[1:-1]))
    return distinct(np.concatenate(nodes))


def picked(cases: Values, which: Flags | Indices | slice) -> dict[str, Floats]:
    """Some of the cases."""
    return {name: values[which] for name, values in cases.items()}


def case_text(cases: Values, index: int, figures: int = 4) -> str:
    """One case for a message, like a = 1, b = 2."""
    return ", ".join(f"{name} = {values[index]:z.{figures}g}" for name, values in cases.items())
