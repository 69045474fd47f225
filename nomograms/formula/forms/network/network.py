"""A network: one variable along the foot, one up the side, and a family of curves for the third.

It stands alone (traced.py), or its side is a scale of an alignment chart, which it feeds (feeding.py). The two differ
in where their curves come from: those of the first are traced from the equation, and those of the second have a law.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats, floats, points, segments
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines, Numbering, Quantity
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.families import Family, LevelCurve
from nomograms.formula.scales.headings import in_one_line
from nomograms.formula.scales.levels import NO_LEVELS, Levels
from nomograms.formula.scales.look import Look
from nomograms.formula.syntax.expression import Values
from nomograms.language import say

X, Y = 0, 1
_HEAVY_GUIDE = Pen(0.2, Ink.PALE)
_LIGHT_GUIDE = Pen(0.1, Ink.PALE)


class NetworkLevels(NamedTuple):
    """The values that get a guide line or a curve. A side that only feeds a scale has none."""

    foot: Levels = NO_LEVELS
    curves: Levels = NO_LEVELS
    side: Levels = NO_LEVELS

    def to_json(self) -> dict[str, Any]:
        return {role: levels.to_json() for role, levels in self._asdict().items() if levels is not NO_LEVELS}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "NetworkLevels":
        side = Levels.from_json(stored["side"]) if "side" in stored else NO_LEVELS
        return cls(Levels.from_json(stored["foot"]), Levels.from_json(stored["curves"]), side)


@dataclass(frozen=True, eq=False, kw_only=True)
class Network(ABC):
    """The two edges are axes of the chart that holds the network, so its methods take that chart's `axes`."""

    foot: str  # the keys of those axes
    side: str
    curve_variable: Variable
    levels: NetworkLevels = field(default_factory=NetworkLevels)
    look: Look = field(default_factory=Look.today)

    numeral_share: ClassVar[float]  # of a curve's length, where its numeral stands

    @abstractmethod
    def curves(self) -> list[LevelCurve]:
        """Those of the levels, each cut back where the family converges."""

    @property
    @abstractmethod
    def bounds(self) -> tuple[Floats, Floats]:
        """The lower left and the upper right corner of the field of curves."""

    def has_room_for_guides(self, coordinate: int, at_mm: Floats) -> Flags:
        """Whether upright lines at these X, or level lines at these Y, are to be drawn."""
        return np.ones(len(at_mm), dtype=bool)

    @cached_property
    def family(self) -> Family:
        return Family.of(self.curve_variable, self.levels.curves, self.curves(), Numbering())

    def drawn_values(self) -> dict[str, Floats]:
        return {self.curve_variable.name: self.levels.curves.values}

    def guide_lines(self, axes: Mapping[str, Axis]) -> list[Lines]:
        """The upright lines from the foot, and the level lines from the side."""
        foot = axes[self.foot]
        side = axes[self.side]
        side_x_mm = side.line.corners[0, X]
        far_x_mm = max(foot.line.corners[:, X], key=lambda x_mm: abs(x_mm - side_x_mm))
        top_mm = side.line.corners[:, Y].max()
        uprights = self._lines_at_levels(foot, self.levels.foot, X, top_mm)
        if self.levels.side is not NO_LEVELS:
            return [uprights, self._lines_at_levels(side, self.levels.side, Y, far_x_mm)]
        # These stand for no value, and only keep the eye level.
        bottom_mm = uprights.segments[0, 0, Y]
        heights_mm = np.linspace(bottom_mm, top_mm, 2 + int((top_mm - bottom_mm) / self.look.level_line_gap_mm))[1:]
        strokes = segments(points(far_x_mm, heights_mm), points(side_x_mm, heights_mm))
        name = f"level lines of {self.foot}, {self.curve_variable.name}"
        return [uprights, Lines(name, Quantity("line"), floats(range(1, len(strokes) + 1)), strokes)]

    def _lines_at_levels(self, edge: Axis, levels: Levels, coordinate: int, far_mm: float) -> Lines:
        """Lines square to an edge, along which this coordinate runs, as far as the opposite edge."""
        values = levels.values[self.has_room_for_guides(coordinate, edge.law(levels.values)[:, coordinate])]
        starts = edge.law(values)
        ends = starts.copy()
        ends[:, 1 - coordinate] = far_mm
        return Lines(f"lines of {edge.key}", edge.variable.quantity, values, segments(starts, ends))

    def draw(self, figure: Drawing, axes: Mapping[str, Axis]) -> None:
        """Draw the guide lines and the curves."""
        for lines, levels in zip(self.guide_lines(axes), (self.levels.foot, self.levels.side), strict=True):
            is_heavy = levels.is_numbered(lines.values)
            figure.lines(lines.segments[is_heavy], _HEAVY_GUIDE)
            figure.lines(lines.segments[~is_heavy], _LIGHT_GUIDE)
        self.family.draw(figure)

    def number(self, figure: Drawing) -> None:
        self.family.number(figure, [self.numeral_share, 0.25, 0.75], self.bounds)

    def heading(self) -> list[str]:
        return [say("Curves: {name}", name=in_one_line(self.curve_variable))]

    def curve_offsets(self, cases: Values, places: Floats, measured: Measured | None) -> Floats:
        """At each case's place, how far its curve as measured lies from the true one."""
        if measured is None:
            return np.zeros_like(places)
        return self.family.offsets(cases[self.curve_variable.name], places, measured)
