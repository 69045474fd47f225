"""Two variables that give one point: a grid in place of a scale, or a network that feeds a pivot line."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, cross, floats, norm, points, segments, true_runs, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Curves, Lines, Numbering, Quantity
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.families import CLOSEST_MM, GRID_PENS, Levels, curve_offsets, draw_curves, number_family
from nomograms.formula.scales.laws import ScaleLaw


@dataclass(frozen=True, eq=False)
class Grid:
    """In a network the first variable has a scale along the foot, and `feeds` names the pivot line.

    `levels` has the curves of each variable; of only the first if both share one family.
    """

    key: str
    variables: tuple[Variable, Variable]
    law: ScaleLaw
    feeds: str = ""
    levels: tuple[Levels, ...] = ()

    @property
    def names(self) -> tuple[str, str]:
        return self.variables[0].name, self.variables[1].name

    def mesh(self, count: int = 25) -> Floats:
        shares = np.linspace(0, 1, count)
        return self.law(self.variables[0].at(shares)[:, None], self.variables[1].at(shares))

    def with_levels(self) -> "Grid":
        mesh = self.mesh()
        first, second = np.diff(mesh, axis=0)[:, 1:], np.diff(mesh, axis=1)[1:]
        area, count = np.abs(cross(first, second)), len(first)
        spacings = (
            norm(first[:, 0] * (1, 0)) if self.feeds else np.quantile(area / norm(second), 0.7, axis=1),
            np.quantile(area / norm(first), 0.7, axis=0),
        )
        levels = [
            Levels.chosen(variable, count * each + 1e-3, 2.2 if self.feeds else 1.7, 7.0)
            for variable, each in zip(self.variables, spacings, strict=True)
        ]
        for index in range(bool(self.feeds), 2):
            self._check_apart(index, levels[index].values)
        own, other = self.variables
        is_mirrored = (own.low, own.high) == (other.low, other.high) and norm(
            mesh - mesh.transpose(1, 0, 2)
        ).max() < 0.0005
        return replace(self, levels=tuple(levels[: 2 - is_mirrored]))

    def _check_apart(self, index: int, values: Floats) -> None:
        """Two values must not share a curve, as x and −x do where only x² counts."""
        curves = floats([self._along(index, value, np.linspace(0, 1, 5)) for value in values])
        first, second = np.nonzero(np.triu(norm(curves[:, None] - curves).max(axis=2) < 0.05, 2))
        if len(first):
            turn = (values[first[0]] + values[second[0]]) / 2
            raise NoRoomError(
                f"The curves of {self.names[index]} double back near {turn:z.2g}, so its range must end there."
            )

    @cached_property
    def families(self) -> dict[int, Curves]:
        """By the index of their variable."""
        families = {}
        for index, levels in list(enumerate(self.levels))[bool(self.feeds) :]:
            variable, is_second = self.variables[index], index == 1 and not self.feeds
            found = [
                (value, Polyline.trace(partial(self._along, index, value), *run))
                for value in levels.values.tolist()
                for run in self._runs(index, value)
            ]
            kept = [(value, curve) for value, curve in found if curve.length_mm > 1.5]
            numbering = Numbering(ink=Ink.RED, slanted=True) if is_second else Numbering()
            families[index] = Curves(
                f"curves of {variable.name}",
                variable.quantity,
                floats([value for value, _ in kept]),
                [curve for _, curve in kept],
                numbering,
            )
        return families

    def _runs(self, index: int, value: float) -> list[list[float]]:
        """The shares of the other range over which a curve is drawn: it stops where its family converges."""
        levels, shares = self.levels[index], np.linspace(0, 1, 201)
        # A family that serves both variables crosses itself, and the outermost curves frame the grid.
        if len(self.levels) == 1 or value in levels.values[[0, -1]] or (beside := levels.peer_of(value)) is None:
            return [[0, 1]]
        own, other = (self._along(index, each, shares) for each in (value, beside))
        has_room = np.abs(cross(unit(np.gradient(own, axis=0)), other - own)) >= CLOSEST_MM
        return [shares[[first, after - 1]].tolist() for first, after in true_runs(has_room) if after - first > 1]

    def _along(self, index: int, value: float, shares: Floats) -> Floats:
        values = [np.full(len(shares), value), self.variables[1 - index].at(shares)]
        return self.law(*values[:: 1 - 2 * index])

    def guides(self, axes: Mapping[str, Axis]) -> list[Lines]:
        """A network's upright lines, and the level ones that lead the eye to the pivot line."""
        if not self.feeds:
            return []
        foot, pivot = axes[self.names[0]], axes[self.feeds].line.corners
        feet, top_mm = foot.law(self.levels[0].values), pivot[:, 1].max()
        far_mm = max(foot.line.corners[:, 0], key=lambda x_mm: abs(x_mm - pivot[0, 0]))
        heights_mm = np.linspace(feet[0, 1], top_mm, 2 + int((top_mm - feet[0, 1]) / 6))[1:]
        return [
            Lines(
                f"lines of {self.names[0]}",
                foot.variable.quantity,
                self.levels[0].values,
                segments(feet, points(feet[:, 0], top_mm)),
            ),
            Lines(
                f"level lines of {self.key}",
                Quantity("line"),
                floats(range(1, len(heights_mm) + 1)),
                segments(points(far_mm, heights_mm), points(pivot[0, 0], heights_mm)),
            ),
        ]

    def draw(self, figure: Drawing, axes: Mapping[str, Axis]) -> None:
        for lines in self.guides(axes):
            is_heavy = self.levels[0].is_numbered(lines.values) & (lines.quantity.symbol == self.names[0])
            figure.lines(lines.segments[is_heavy], GRID_PENS[0])
            figure.lines(lines.segments[~is_heavy], GRID_PENS[1])
        for index, family in self.families.items():
            draw_curves(figure, family, self.levels[index])

    def number(self, figure: Drawing) -> None:
        mesh = self.mesh().reshape(-1, 2)
        within = mesh.min(axis=0), mesh.max(axis=0)
        for index, family in self.families.items():
            number_family(
                figure,
                family,
                self.levels[index],
                (0.88, 0.1) if len(self.levels) == 1 else (0.3 + 0.4 * index,),
                within,
            )

    def place(self, first: Floats, second: Floats, measured: Measured | None) -> Floats:
        places = self.law(first, second)
        for index, values in enumerate((first, second)):
            if family := self.families.get(index if len(self.levels) > 1 else 0):
                places = places + curve_offsets(family, values, places, measured)
        return places

    def to_json(self) -> dict[str, Any]:
        return {
            "variables": self.names,
            "law": self.law.to_json(),
            "feeds": self.feeds,
            "levels": [each.to_json() for each in self.levels],
        }

    @classmethod
    def from_json(cls, key: str, stored: dict[str, Any], variables: Mapping[str, Variable]) -> "Grid":
        first, second = (variables[name] for name in stored["variables"])
        return cls(
            key,
            (first, second),
            ScaleLaw.from_json(stored["law"]),
            str(stored["feeds"]),
            tuple(map(Levels.from_json, stored["levels"][:2])),
        )
