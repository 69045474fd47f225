"""A block: a part of a relation that can be drawn by itself, and the exact forms that it has."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.problem.relation import Formula, Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import Basis
from nomograms.formula.search.exact import Alignment, Key, ScaleFunction, find_sum
from nomograms.formula.search.hidden_terms import with_hidden_terms
from nomograms.formula.search.projective import are_equivalent, is_folded, outline_of
from nomograms.formula.search.straight_scales import find_two_straight
from nomograms.formula.syntax.expression import Values

GRID_VARIABLES = 4  # two on scales, and two in the grid
_CRAMPED = 0.2  # of its mean spacing: a scale of the result that closes up more than this loses its per cent


class _Remembered:
    """What a slow search has found so far. It goes on only when more is asked for."""

    def __init__(self, search: Iterator[Alignment]) -> None:
        self._search = search
        self._found: list[Alignment] = []

    def __iter__(self) -> Iterator[Alignment]:
        index = 0
        while True:
            if index == len(self._found):
                if (laws := next(self._search, None)) is None:
                    return
                self._found.append(laws)
            yield self._found[index]
            index += 1


class Block(Struct, eq=False, dict=True):
    variables: Mapping[str, Variable]
    result: str
    bases: Mapping[str, Basis]
    cases: Values  # for finding its form
    typical: Values  # for judging how it reads
    relation: Relation | None = None  # of its own variables, where that is known
    children: Sequence["Block"] = field(default_factory=list)  # each has one of these variables as its result

    @cached_property
    def functions(self) -> dict[str, ScaleFunction] | None:
        """A function of each variable, if the block is a sum of such."""
        if len(self.bases) > 3:
            return find_sum(self.bases, self.cases)
        return self._plain_functions or find_sum(self.richer_bases, self.cases)

    @cached_property
    def _plain_functions(self) -> dict[str, ScaleFunction] | None:
        return find_sum(self.bases, self.cases, degrees=(0,))

    @cached_property
    def richer_bases(self) -> Mapping[str, Basis]:
        """With terms that are not written in the equation, if its own do not make a sum of three variables."""
        if len(self.bases) > 3 or self._plain_functions:
            return self.bases
        return with_hidden_terms(self.bases, self.cases)

    @cached_property
    def two_straight(self) -> _Remembered:
        """The forms with two straight scales, and a third scale or a grid. Intermediate values prefer straight ones."""
        liked = [name for name, variable in self.variables.items() if variable.is_intermediate or variable.axis]
        return _Remembered(self._distinct(find_two_straight(self.richer_bases, self.cases, liked)))

    def _distinct(self, forms: Iterator[Alignment]) -> Iterator[Alignment]:
        """Without those that are only projections of an earlier one, or that fold where the equation does not."""
        seen: list[tuple[list[Key], Floats]] = []
        for laws in forms:
            keys = sorted(laws)
            folded = [key[0] for key in keys if is_folded(laws[key], [self.variables[name] for name in key])]
            # Squaring both sides of an equation folds two scales, and adds false roots.
            if len(folded) > 1 or any(self.variables[name].is_intermediate for name in folded):
                continue
            outlines = [
                outline_of(laws[key], [self.variables[name] for name in key], is_unfolded=False) for key in keys
            ]
            points = np.concatenate(outlines)
            if not any(keys == earlier_keys and are_equivalent(points, earlier) for earlier_keys, earlier in seen):
                seen.append((keys, points))
                yield laws

    @property
    def is_long_sum(self) -> bool:
        return len(self.variables) > 3 and self.functions is not None

    @property
    def has_scales(self) -> bool:
        """Whether it is a sum of any length, or has three scales."""
        return self.functions is not None or (len(self.variables) == 3 and any(self.two_straight))

    @property
    def has_grid(self) -> bool:
        return len(self.variables) == GRID_VARIABLES and not self.functions and any(self.two_straight)

    @property
    def formula(self) -> Formula | None:
        """Its result from its other variables."""
        return self.relation.explicit if self.relation else None

    @property
    def has_network(self) -> bool:
        """Whether its curves can be traced from an equation, or computed from a formula."""
        return len(self.variables) == 3 and self.relation is not None and bool(self.relation.sides or self.formula)

    @property
    def is_cramped(self) -> bool:
        """Whether it is a sum whose result spans decades, which parallel scales cannot show in per cent."""
        result = self.variables[self.result]
        if not self.functions or not result.is_relative:
            return False
        steps = np.abs(np.diff(self.functions[result.name].at(result.at(np.linspace(0, 1, 11)))))
        return bool(steps.min() < _CRAMPED * steps.mean())
