"""An equation with ranges for its variables: solving it for any of them, and cases that satisfy it.

Call these under numpy.errstate(all="ignore"): NaN and infinity are ordinary answers here.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nomograms.claims.hand import spread
from nomograms.drawing.geometry.plane import Flags, Floats, Indices, distinct, floats
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Node, Values, applied, constant

Formula = Callable[[Values], Floats]


@dataclass(frozen=True)
class Relation:
    """`residual` is zero where the equation holds. `explicit` gives the result directly, where that is possible."""

    variables: Mapping[str, Variable]
    result: str
    residual: Formula
    explicit: Formula | None = None
    sides: tuple[Node, ...] = ()  # none for a Python function

    @classmethod
    def of_sides(cls, variables: Mapping[str, Variable], result: str, left: Node, right: Node) -> "Relation":
        others = [
            other for own, other in ((left, right), (right, left)) if own.name == result and result not in other.names
        ]
        return cls(variables, result, applied("-", left, right), others[0] if others else None, (left, right))

    @classmethod
    def of_formula(cls, variables: Mapping[str, Variable], result: str, formula: Formula) -> "Relation":
        return cls(variables, result, lambda values: values[result] - formula(values), formula)

    @property
    def inputs(self) -> list[str]:
        return [name for name in self.variables if name != self.result]

    def with_range(self, name: str, low: float, high: float) -> "Relation":
        return replace(self, variables={**self.variables, name: replace(self.variables[name], low=low, high=high)})

    def fixing(self, name: str, value: float) -> "Relation":
        variables, explicit = {other: each for other, each in self.variables.items() if other != name}, self.explicit
        if self.sides:
            return Relation.of_sides(
                variables, self.result, *(side.with_names({name: constant(value)}) for side in self.sides)
            )
        assert explicit
        return Relation.of_formula(variables, self.result, lambda values: explicit({**values, name: floats(value)}))

    def solve(self, name: str, known: Values, nodes: Floats | None = None) -> Floats:
        """A row for each case, with its roots in rising order and then NaN. By default, those within the range."""
        variable, count = self.variables[name], max(len(values) for values in known.values())
        if name == self.result and self.explicit:
            found = self._direct(known, count)
            return floats(found if nodes is not None else np.where(variable.holds(found), found, np.nan))[:, None]

        def residual(x: Floats, case: Indices) -> Floats:
            return self.residual({**{other: values[case] for other, values in known.items()}, name: x})

        if nodes is None:
            even = np.linspace(variable.low, variable.high, 41)
            ends = variable.at(floats([-1e-10, 1e-7, 1 - 1e-7, 1 + 1e-10]))
            nodes = distinct(
                np.concatenate([even, ends, variable.at(np.linspace(0, 1, 31)[1:-1]) if variable.is_relative else []])
            )
            return np.clip(all_roots(residual, nodes, count), variable.low, variable.high)
        return all_roots(residual, nodes, count)

    def _direct(self, known: Values, count: int) -> Floats:
        assert self.explicit
        found = np.array(np.broadcast_to(self.explicit(known), count))
        if (gaps := np.isnan(found)).any():  # 0/0 at the very end of a range has a limit
            near = {
                name: self.variables[name].at(0.5 + (self.variables[name].share(values[gaps]) - 0.5) * (1 - 2e-8))
                for name, values in known.items()
            }
            found[gaps] = self.explicit(near)
        return found

    def spread_over(self, names: Sequence[str], count: int, to_edges: bool = True) -> dict[str, Floats]:
        """Values all over these variables' ranges; with `to_edges`, thicker at the ends and in the corners."""
        *shares, pull = floats(spread(count, *[(0, 1)] * (len(names) + 1)))
        turn, values = np.arange(len(pull)) % 5, {}
        for name, share in zip(names, shares, strict=True):
            variable = self.variables[name]
            if to_edges:
                share = np.where(
                    turn == 0,
                    share.round() + pull**2 * (share - share.round()),
                    (0.5 - 0.51 * np.cos(np.pi * share)).clip(0, 1),
                )
            values[name] = np.where(
                to_edges & (turn == 1), variable.low + share * (variable.high - variable.low), variable.at(share)
            )
        return values

    def cases(self, count: int, to_edges: bool = True) -> dict[str, Floats]:
        """About so many that satisfy the equation within all ranges. Where the result's range cuts many off, more
        are found from its side."""
        found = [self.completed(self.result, self.spread_over(self.inputs, count, to_edges))]
        if len(found[0][self.result]) < 0.9 * count:
            for name in self.inputs:
                others = [other for other in self.variables if other != name]
                found.append(self.completed(name, self.spread_over(others, count // 2, to_edges)))
        return {name: np.concatenate([each[name] for each in found]) for name in self.variables}

    def completed(self, name: str, known: Values) -> dict[str, Floats]:
        """One case for each root."""
        roots = self.solve(name, known)
        case, _ = np.nonzero(np.isfinite(roots))
        return {**picked(known, case), name: roots[np.isfinite(roots)]}

    def slopes(self, cases: Values, formula: Formula | None = None) -> dict[str, Floats]:
        """Of the residual or another formula, per share of each variable's range."""
        slopes = {}
        for name, variable in self.variables.items():
            share = variable.share(cases[name])
            below, above = (share - 1e-5).clip(0, 1), (share + 1e-5).clip(0, 1)
            low, high = ((formula or self.residual)({**cases, name: variable.at(each)}) for each in (below, above))
            slopes[name] = (high - low) / (above - below)
        return slopes


def picked(cases: Values, which: Flags | Indices | slice) -> dict[str, Floats]:
    return {name: values[which] for name, values in cases.items()}


def case_text(cases: Values, index: int, figures: int = 4) -> str:
    return ", ".join(f"{name} = {values[index]:z.{figures}g}" for name, values in cases.items())
