"""The lines of an alignment chart and how they are linked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.grids import Grid
from nomograms.formula.search.exact import Alignment

Link = tuple[str, str, str]  # the keys of what one straightedge joins


@dataclass(frozen=True)
class Transfer:
    """An intermediate value that is read on one scale and entered on another. `rungs` join equal values."""

    first: str
    second: str
    rungs: Sequence[float] = ()


@dataclass(frozen=True)
class AlignmentLayout:
    axes: Mapping[str, Axis]
    links: Sequence[Link]
    grids: Mapping[str, Grid] = field(default_factory=dict)
    transfers: Sequence[Transfer] = ()
    pivots: frozenset[str] = frozenset()  # the axes that need no graduation

    @classmethod
    def of(cls, laws: Alignment, variables: Mapping[str, Variable]) -> "AlignmentLayout":
        axes, grids = {}, {}
        for names, law in laws.items():
            first, *others = (variables[name] for name in names)
            if others:
                grids[", ".join(names)] = Grid(", ".join(names), (first, others[0]), law)
            else:
                axes[first.name] = Axis(first.name, first, law, (first.low, first.high))
        one, two, three = (", ".join(names) for names in laws)
        return cls(axes, [(one, two, three)], grids)

    def transformed(self, matrix: Floats) -> "AlignmentLayout":
        axes = {key: replace(axis, law=axis.law.transformed(matrix)) for key, axis in self.axes.items()}
        return replace(
            self,
            axes=axes,
            grids={key: replace(grid, law=grid.law.transformed(matrix)) for key, grid in self.grids.items()},
        )

    def bounds(self) -> tuple[Floats, Floats]:
        places = np.concatenate(
            [
                *(axis.line.corners for axis in self.axes.values()),
                *(grid.mesh().reshape(-1, 2) for grid in self.grids.values()),
            ]
        )
        return places.min(axis=0), places.max(axis=0)

    def key_of(self, name: str) -> str:
        return next((key for key, grid in self.grids.items() if name in grid.names), name)

    def route_to(self, name: str) -> list[tuple[str, tuple[str, ...]]]:
        """The moves that lead to a variable, in order. Each has its goal and its sources: two for a straightedge."""
        joints: list[tuple[str, ...]] = [*self.links, *((each.first, each.second) for each in self.transfers)]
        joints += [(key, grid.feeds) for key, grid in self.grids.items() if grid.feeds]

        def moves(goal: str) -> list[tuple[str, tuple[str, ...]]]:
            if not (joint := next((joint for joint in joints if goal in joint), None)):
                return []
            joints.remove(joint)
            sources = tuple(
                sorted((key for key in joint if key != goal), key=lambda key: not any(key in other for other in joints))
            )
            return [*(move for source in sources for move in moves(source)), (goal, sources)]

        return moves(self.key_of(name))
