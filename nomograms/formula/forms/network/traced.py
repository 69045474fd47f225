"""A network that stands alone in its frame. Its curves are traced from the equation, so any relation has one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, floats, norm
from nomograms.drawing.scales.marks import LEFT_SIDE, RIGHT_SIDE
from nomograms.errors import NoRoomError
from nomograms.formula.forms.network.arranging import Arrangement, slopes_per_mm
from nomograms.formula.forms.network.contours import Field
from nomograms.formula.forms.network.curve_levels import curve_levels
from nomograms.formula.forms.network.network import Network, NetworkLevels, X, Y, ends_only
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.axes import Axis, Interval
from nomograms.formula.scales.families import LevelCurve
from nomograms.formula.scales.laws import Basis, ScaleLaw
from nomograms.formula.scales.levels import Density
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.spacing import Spacing

_CURVE_DENSITY = Density(gap_mm=2.4, pitch_mm=9)
_FEWEST_CURVES = 3
_CASES = 1200
_BINS = 24  # parts of the curve variable's range, in each of which the curves' distance is estimated
_ROOMY_QUANTILE = 0.93  # levels suit the roomiest part of the field, as curves stop where they crowd
_MOST_BREADTH = 0.65  # of the width and the height together, over which curves are counted; more would be a thicket
_LEAST_MM_PER_SHARE = 1e-3
_MOST_SIZES_PER_SHARE = 8  # where the curve variable hardly changes, its curves would lie endlessly far apart


@dataclass(frozen=True, eq=False, kw_only=True)
class TracedNetwork(Network):
    relation: Relation
    size_mm: Floats
    spacings: tuple[Spacing, Spacing]  # along the foot, and up the side
    has_whole_outermost: bool = True  # so that curves lead through a place where all of them converge

    numeral_share = 0.5

    @classmethod
    def arranged(cls, relation: Relation, arrangement: Arrangement, size_mm: Floats) -> "TracedNetwork":
        """A network that has no levels yet."""
        return cls(
            foot=arrangement.foot.variable.name,
            side=arrangement.side.variable.name,
            curve_variable=arrangement.curved,
            relation=relation,
            size_mm=size_mm,
            spacings=(arrangement.foot, arrangement.side),
        )

    def with_levels(self) -> "TracedNetwork":
        levels = NetworkLevels(
            foot=ends_only(self.spacings[X].variable),
            side=ends_only(self.spacings[Y].variable),
            curves=curve_levels(self.curve_variable, self._mm_per_share(), _CURVE_DENSITY),
        )
        return replace(self, levels=levels)

    def _mm_per_share(self) -> Floats:
        """How fast the curves move apart, in each of some equal parts of their variable's range."""
        curved = self.curve_variable
        cases = self.relation.cases(_CASES, to_edges=False)
        slopes = self.relation.slopes(cases)
        apart_mm = np.abs(slopes[curved.name]) / slopes_per_mm(self.spacings, self.size_mm, cases, slopes)
        bins = (curved.share(cases[curved.name]) * _BINS).astype(int).clip(0, _BINS - 1)
        is_finite = np.isfinite(apart_mm)
        filled = sorted(set(bins[is_finite].tolist()))
        if not filled:
            raise NoRoomError("The equation has too few solutions within these ranges to draw.", "Check the ranges.")
        typical_mm = [np.quantile(apart_mm[is_finite & (bins == index)], _ROOMY_QUANTILE) for index in filled]
        most_mm = _MOST_SIZES_PER_SHARE * self.size_mm.max()
        mm_per_share = np.interp(range(_BINS), filled, typical_mm).clip(_LEAST_MM_PER_SHARE, most_mm)
        return floats(mm_per_share * min(1, _MOST_BREADTH * self.size_mm.sum() / mm_per_share.mean()))

    @cached_property
    def edges(self) -> dict[str, Axis]:
        """The axes along the foot and up the side. Their second graduations stand on the opposite edges."""
        edges = {}
        for spacing, half, side in zip(self.spacings, np.diag(self.size_mm / 2), (RIGHT_SIDE, LEFT_SIDE), strict=True):
            variable = spacing.variable
            basis = Basis(variable.low, variable.high, spacing.in_log, degree=1)
            law = ScaleLaw((basis,), floats([[*half, 1], [*half, 0]]))
            whole = Interval.of(variable)
            edges[variable.name] = Axis(variable.name, variable, law, whole, [whole], side)
        return edges

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return floats([0, 0]), self.size_mm

    def residual(self, levels: Floats | float, places: Floats) -> Floats:
        case = {
            self.foot: self.spacings[X].at(places[..., X] / self.size_mm[X]),
            self.side: self.spacings[Y].at(places[..., Y] / self.size_mm[Y]),
            self.curve_variable.name: floats(levels),
        }
        return np.broadcast_to(self.relation.residual(case), places.shape[:-1])

    def field_of(self, values: Floats | float) -> Field:
        """The function of the page that is zero on the curve for a value."""
        return Field(partial(self.residual, values), self.size_mm, self.look.tracing)

    def curves(self) -> list[LevelCurve]:
        curves = [
            LevelCurve(value, line)
            for value in self.levels.curves.values.tolist()
            for line in self.field_of(value).zero_curves(partial(self._is_clear_of_peer, value))
        ]
        if len(curves) < min(_FEWEST_CURVES, len(self.levels.curves.values)):
            raise NoRoomError("The equation's curves are too few or too crowded to draw.", "Narrow the ranges.")
        return curves

    def _is_clear_of_peer(self, value: float, places: Floats) -> Flags:
        peer = self.levels.curves.peer_of(value)
        if peer is None or (self.has_whole_outermost and value in self.levels.curves.values[[0, -1]]):
            return np.ones(len(places), dtype=bool)
        apart_mm = np.abs(self.residual(peer, places)) / norm(self.field_of(value).gradient(places))
        return ~(apart_mm < self.look.closest_mm)  # NaN, where the peer has no curve nearby, is clear

    def has_room_for_guides(self, coordinate: int, at_mm: Floats) -> Flags:
        """The frame takes the place of a guide line, and so does a straight curve, such as that for x y = 0."""
        clearance_mm = self.look.guide_clearance_mm
        curves_mm = (curve.corners[:, coordinate] for curve in self.family.marks.curves)
        straight_mm = [own.mean() for own in curves_mm if np.ptp(own) < clearance_mm]
        taken_mm = floats([0, self.size_mm[coordinate], *straight_mm])
        return np.asarray(np.abs(at_mm[:, None] - taken_mm).min(axis=1) > clearance_mm)

    def to_json(self) -> dict[str, Any]:
        return {
            "foot": {"variable": self.foot, "in_log": self.spacings[X].in_log, "length_mm": float(self.size_mm[X])},
            "side": {"variable": self.side, "in_log": self.spacings[Y].in_log, "length_mm": float(self.size_mm[Y])},
            "curves": self.curve_variable.name,
            "levels": self.levels.to_json(),
            "has_whole_outermost": self.has_whole_outermost,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], relation: Relation, look: Look) -> "TracedNetwork":
        edges = stored["foot"], stored["side"]
        foot, side = (Spacing(relation.variables[edge["variable"]], bool(edge["in_log"])) for edge in edges)
        return cls(
            foot=foot.variable.name,
            side=side.variable.name,
            curve_variable=relation.variables[stored["curves"]],
            levels=NetworkLevels.from_json(stored["levels"]),
            look=look,
            relation=relation,
            size_mm=floats([float(edge["length_mm"]) for edge in edges]),
            spacings=(foot, side),
            has_whole_outermost=bool(stored.get("has_whole_outermost")),
        )
