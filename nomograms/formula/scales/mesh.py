"""A mesh: a law that gives a point for two variables, and so a family of curves for each of them."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, norm, true_runs, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Interval
from nomograms.formula.scales.families import LevelCurve
from nomograms.formula.scales.laws import ScaleLaw
from nomograms.formula.scales.levels import Density, Levels
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.spacing import Spacing
from nomograms.structs import replace

FIRST, SECOND = 0, 1  # the two variables, as the argument `index`
_ROOMY_QUANTILE = 0.7  # levels suit the roomier part of a family, as its curves stop where they crowd
_LEAST_MM = 1e-3  # keeps a family that stands still somewhere from having no width there
_SAME_CURVE_MM = 0.05
_RETRACED_MM = 0.002
_WHOLE = Interval(0, 1)


class Mesh(Struct, frozen=True, eq=False, dict=True):
    spacings: tuple[Spacing, Spacing]
    law: ScaleLaw

    @classmethod
    def of(cls, first: Variable, second: Variable, law: ScaleLaw) -> "Mesh":
        return cls((Spacing.of(first), Spacing.of(second)), law)

    @property
    def variables(self) -> tuple[Variable, Variable]:
        return self.spacings[FIRST].variable, self.spacings[SECOND].variable

    @property
    def names(self) -> tuple[str, str]:
        return self.variables[FIRST].name, self.variables[SECOND].name

    def transformed(self, matrix: Floats) -> "Mesh":
        return replace(self, law=self.law.transformed(matrix))

    def nodes(self, count: int = 25) -> Floats:
        """The points for even shares of both ranges, by the first variable and then the second."""
        shares = np.linspace(0, 1, count)
        return self.law(self.spacings[FIRST].at(shares)[:, None], self.spacings[SECOND].at(shares))

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        places = self.nodes().reshape(-1, 2)
        return places.min(axis=0), places.max(axis=0)

    def levels(self, index: int, density: Density, gaps_mm: Floats | None = None) -> Levels:
        """The values of one variable that get a curve. `gaps_mm` overrides the distances between rows of nodes."""
        if gaps_mm is None:
            gaps_mm = self._gaps_mm(index)
        return Levels.chosen(self.variables[index], len(gaps_mm) * gaps_mm + _LEAST_MM, density)

    def _gaps_mm(self, index: int) -> Floats:
        """Between neighbouring curves of one variable: a cell's area over its side along them."""
        nodes = self.nodes()
        sides = np.diff(nodes, axis=FIRST)[:, 1:], np.diff(nodes, axis=SECOND)[1:]
        other = 1 - index
        return floats(np.quantile(np.abs(cross(*sides)) / norm(sides[other]), _ROOMY_QUANTILE, axis=other))

    def short_share(self, least_mm: float) -> float:
        """Of the family that has more of them, the share of the curves that are shorter than this."""
        nodes = self.nodes()
        lengths_mm = (norm(np.diff(nodes, axis=along)).sum(axis=along) for along in (FIRST, SECOND))
        return max(float((each < least_mm).mean()) for each in lengths_mm)

    def check_apart(self, index: int, levels: Levels) -> None:
        """Refuse two values that share a curve, as x and −x do where only x² counts."""
        curves = floats([self._along(index, value, np.linspace(0, 1, 5)) for value in levels.values])
        is_same = norm(curves[:, None] - curves).max(axis=2) < _SAME_CURVE_MM
        one, other = np.nonzero(np.triu(is_same, 2))  # neighbours may well be so close
        if len(one):
            turn = (levels.values[one[0]] + levels.values[other[0]]) / 2
            name = self.names[index]
            raise NoRoomError(f"The curves of {name} double back near {turn:z.2g}, so its range must end there.")

    def curves(self, index: int, levels: Levels, look: Look, are_whole: bool = False) -> list[LevelCurve]:
        """The curves of one variable. Unless they `are_whole`, they stop where their family converges."""
        curves = []
        for value in levels.values.tolist():
            runs = [_WHOLE] if are_whole else self._roomy_runs(index, value, levels, look)
            curves += self._traced(index, value, runs, look)
        return curves

    def half_curves(self, index: int, levels: Levels, look: Look) -> list[LevelCurve]:
        """The curves of one variable, as far as the first variable is the larger. Both have the same range.

        All curves touch the line on which the two are equal. The heavy ones run up to it, and so frame the mesh.
        """
        curves = []
        for value in levels.values.tolist():
            equal = float(self.spacings[1 - index].share(floats(value)))
            half = Interval(0, equal) if index == FIRST else Interval(equal, 1)
            runs = [half] if value in levels.numbered else self._roomy_runs(index, value, levels, look)
            cut = [Interval(max(run.low, half.low), min(run.high, half.high)) for run in runs]
            curves += self._traced(index, value, [run for run in cut if run.low < run.high], look)
        return curves

    def _traced(self, index: int, value: float, runs: list[Interval], look: Look) -> list[LevelCurve]:
        lines = (_once_over(Polyline.trace(partial(self._along, index, value), *run)) for run in runs)
        return [LevelCurve(value, line) for line in lines if line.length_mm > look.shortest_curve_mm]

    def _roomy_runs(self, index: int, value: float, levels: Levels, look: Look) -> list[Interval]:
        """The shares of the other variable's range over which a curve keeps clear of its peer."""
        peer = levels.peer_of(value)
        if peer is None or value in levels.values[[0, -1]]:  # the outermost curves frame the family
            return [_WHOLE]
        shares = np.linspace(0, 1, look.room_samples)
        own = self._along(index, value, shares)
        apart_mm = np.abs(cross(unit(np.gradient(own, axis=0)), self._along(index, peer, shares) - own))
        runs = true_runs(apart_mm >= look.closest_mm)
        return [Interval(float(shares[first]), float(shares[after - 1])) for first, after in runs if after - first > 1]

    def _along(self, index: int, value: float, shares: Floats) -> Floats:
        """The points of the curve for one value, at shares of the other variable's range."""
        own = np.full(len(shares), value)
        other = self.spacings[1 - index].at(shares)
        return self.law(own, other) if index == FIRST else self.law(other, own)

    def to_json(self) -> dict[str, Any]:
        in_log = [spacing.in_log for spacing in self.spacings]
        return {"variables": self.names, "in_log": in_log, "law": self.law.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], variables: Mapping[str, Variable]) -> "Mesh":
        pairs = zip(stored["variables"], stored["in_log"], strict=True)
        first, second = (Spacing(variables[name], bool(in_log)) for name, in_log in pairs)
        return cls((first, second), ScaleLaw.from_json(stored["law"]))


def _once_over(line: Polyline) -> Polyline:
    """A curve without the part that runs back over itself, as that for the equator does in a spherical triangle."""
    moves = np.diff(line.corners, axis=0)
    turns = np.flatnonzero(dot(moves[1:], moves[:-1]) < 0) + 1
    if len(turns) != 1:
        return line
    arms = Polyline(line.corners[: turns[0] + 1]), Polyline(line.corners[turns[0] :])
    shorter, longer = sorted(arms, key=lambda arm: round(arm.length_mm, 3))
    return longer if longer.nearest(shorter.corners)[0].max() < _RETRACED_MM else line
