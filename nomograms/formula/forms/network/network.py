"""A network: one variable along the foot, one up the side, and a family of curves for the third.

It stands alone (traced.py), or it is part of a chain, and its side is a scale of that. Then its curves have a law
(feeding.py), or else are traced from an equation like those of the first (link.py). All are read in one way.
"""

from abc import abstractmethod
from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from msgspec import Struct, field

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats, dot, floats, norm, points, segments
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines, Numbering, Quantity
from nomograms.formula.forms.network.contours import height_and_gradient
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.scales.families import Family, LevelCurve
from nomograms.formula.scales.headings import in_one_line
from nomograms.formula.scales.levels import NO_LEVELS, Levels
from nomograms.formula.scales.look import Look
from nomograms.formula.syntax.expression import Values
from nomograms.language import say
from nomograms.structs import AbstractStructMeta, replace

X, Y = 0, 1
_SAME_BRANCH_MM = 2  # a curve further than this from a case's place is another branch for the same value
_GUIDE_GAP_MM = 2.5
_HEAVY_GUIDE = Pen(0.2, Ink.PALE)
_LIGHT_GUIDE = Pen(0.1, Ink.PALE)


def ends_only(variable: Variable) -> Levels:
    """These stand in for an edge's guide lines until it is known that the network will be drawn."""
    ends = floats([variable.low, variable.high])
    return Levels(ends, ends)


class Crossing(NamedTuple):
    """For each case, how a point that the hand has set lies to its curve."""

    normals: Floats  # of the curve
    off_mm: Floats  # of the point from the curve, along the normal
    mm_per_level: Floats  # by which that grows for each unit of the curves' variable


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


class Network(Struct, frozen=True, eq=False, kw_only=True, dict=True, metaclass=AbstractStructMeta):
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

    @abstractmethod
    def residual(self, levels: Floats | float, places: Floats) -> Floats:
        """A function of the page that is zero on the curve for each value."""

    @abstractmethod
    def with_levels(self) -> Self:
        """The network with the curves that have room at its present size."""

    def with_guides(self, axes: Mapping[str, Axis]) -> Self:
        """The network with guide lines that agree with the ticks of its edges."""

        def beside(key: str) -> Levels:
            return Levels.beside(axes[key].variable, axes[key].law, _GUIDE_GAP_MM)

        side = NO_LEVELS if self.levels.side is NO_LEVELS else beside(self.side)
        return replace(self, levels=self.levels._replace(foot=beside(self.foot), side=side))

    def thinned(self) -> Self:
        """The network with only a few of its curves."""
        return replace(self, levels=self.levels._replace(curves=self.levels.curves.thinned()))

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

    def crossing(self, levels: Floats, places: Floats, by_hand: Floats, measured: Measured | None) -> Crossing:
        """Set points against the curves for these values, as those were drawn. `places` is where they should be."""
        low, high = self.bounds
        heights, slopes = height_and_gradient(partial(self.residual, levels), places, (low + high) / 2)
        steepness = norm(slopes)
        normals = slopes / steepness[:, None]
        off_mm = heights / steepness + dot(normals, by_hand - places)
        if measured is not None:
            off_mm += dot(normals, self._tracing_errors(levels, places) - self.family.offsets(levels, places, measured))
        rises = speeds(lambda each: points(self.residual(each, places), 0), self.curve_variable, levels)[:, 0]
        return Crossing(normals, off_mm, rises / steepness)

    def _tracing_errors(self, levels: Floats, places: Floats) -> Floats:
        """For each case that has a curve, the vector from that curve's chords to the true curve."""
        errors = np.zeros_like(places)
        low, high = self.bounds
        for value, curve in zip(self.family.marks.values, self.family.marks.curves, strict=True):
            own = np.flatnonzero(levels == value)
            if len(own):
                apart_mm, stations_mm, _ = curve.nearest(places[own])
                is_beside = (stations_mm > 0) & (stations_mm < curve.length_mm) & (apart_mm < _SAME_BRANCH_MM)
                on_chords = curve.point_at(stations_mm[is_beside])
                heights, slopes = height_and_gradient(partial(self.residual, value), on_chords, (low + high) / 2)
                errors[own[is_beside]] = -(heights / dot(slopes, slopes))[:, None] * slopes
        return np.where(np.isfinite(errors), errors, 0)

    def mm_per_level(self, values: Values, axes: Mapping[str, Axis]) -> Floats:
        """How fast the curves move apart at each case. `values` has all three of the network's variables."""
        foot, side = (axes[key].law(values[axes[key].variable.name]) for key in (self.foot, self.side))
        places = points(foot[:, X], side[:, Y])
        return np.abs(self.crossing(values[self.curve_variable.name], places, places, None).mm_per_level)


class ChainedNetwork(Network, frozen=True):
    """A network whose side is a scale of an alignment chart."""

    @abstractmethod
    def place(self, across: Floats, levels: Floats) -> Floats:
        """Where the way up from the foot meets the curve, for each case."""

    @property
    def families(self) -> list[Family]:
        return [self.family]

    def way_up(self, place: Floats, axes: Mapping[str, Axis]) -> Floats:
        """The line from the foot to a place among the curves."""
        return segments((place[X], axes[self.foot].line.corners[0, Y]), place)
