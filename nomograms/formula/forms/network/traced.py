"""A network that stands alone in its frame. Its curves are traced from the equation, so any relation has one."""

from collections.abc import Mapping
from functools import cached_property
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
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, Interval
from nomograms.formula.scales.ends import with_round_ends
from nomograms.formula.scales.families import LevelCurve
from nomograms.formula.scales.laws import Basis, ScaleLaw
from nomograms.formula.scales.levels import Density
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.spacing import Spacing
from nomograms.structs import replace

_CURVE_DENSITY = Density(gap_mm=2.4, pitch_mm=9)
_FEWEST_CURVES = 3
_CASES = 1200
_END_SLACK_MM = 3.0  # how freely an edge may run on beyond its range
_END_CASES = 20
_BINS = 24  # parts of the curve variable's range, in each of which the curves' distance is estimated
_ROOMY_QUANTILE = 0.93  # levels suit the roomiest part of the field, as curves stop where they crowd
_MOST_BREADTH = 0.65  # of the width and the height together, over which curves are counted; more would be a thicket
_LEAST_MM_PER_SHARE = 1e-3
_MOST_SIZES_PER_SHARE = 8  # where the curve variable hardly changes, its curves would lie endlessly far apart


class TracedNetwork(Network, frozen=True, eq=False, kw_only=True, dict=True):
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

    def with_round_edges(self, asked: Mapping[str, Variable]) -> "TracedNetwork":
        """The network with edges that run on to round values. `asked` has the ranges as the user gave them."""
        foot, side = (self._with_round_ends(each, asked[each.variable.name]) for each in self.spacings)
        return replace(self, spacings=(foot, side))

    def _with_round_ends(self, spacing: Spacing, asked: Variable) -> Spacing:
        variable = spacing.variable
        ends = with_round_ends(self.edges[variable.name], asked, _END_SLACK_MM).ends
        others = self.relation.spread_over(self.relation.others(variable.name), _END_CASES)
        before, after = (
            np.isfinite(self.relation.residual({**others, variable.name: floats(each)[:, None]})).sum()
            for each in (Interval.of(variable), ends)
        )
        # A new end must bring in neither a pole nor further listed ticks.
        return spacing if after < before or variable.quantity.listed else _between(spacing, ends)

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
        apart_mm = np.abs(slopes[curved.name]) / slopes_per_mm(
            self.relation, self.spacings, self.size_mm, cases, slopes
        )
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
        return self._residual_at(floats(levels), places[..., X], places[..., Y])

    def _residual_at(self, levels: Floats, x_mm: Floats, y_mm: Floats) -> Floats:
        case = {
            self.foot: self.spacings[X].at(x_mm / self.size_mm[X]),
            self.side: self.spacings[Y].at(y_mm / self.size_mm[Y]),
            self.curve_variable.name: levels,
        }
        return np.broadcast_to(self.relation.residual(case), np.broadcast_shapes(x_mm.shape, y_mm.shape))

    @property
    def _field(self) -> Field:
        return Field(self._residual_at, self.size_mm, self.look.tracing)

    def curves(self) -> list[LevelCurve]:
        curves = self._field.zero_curves(self.levels.curves.values, self._is_clear_of_peer)
        if len(curves) < min(_FEWEST_CURVES, len(self.levels.curves.values)):
            raise NoRoomError("The equation's curves are too few or too crowded to draw.", "Narrow the ranges.")
        return curves

    def _is_clear_of_peer(self, levels: Floats, places: Floats) -> Flags:
        """For each place on the curve of its level, whether the next curve of its rank keeps its distance."""
        drawn = self.levels.curves
        values, own = np.unique(levels, return_inverse=True)
        peers = np.array([drawn.peer_of(value) for value in values.tolist()], dtype=float)  # None becomes NaN
        if self.has_whole_outermost:
            peers[(values == drawn.values[0]) | (values == drawn.values[-1])] = np.nan
        _, slopes = self._field.height_and_gradient(levels, places)
        apart_mm = np.abs(self.residual(peers[own], places)) / norm(slopes)
        # The distance is NaN, and so clear, where the peer has no curve nearby.
        return np.asarray(np.isnan(peers[own]) | ~(apart_mm < self.look.closest_mm))

    def has_room_for_guides(self, coordinate: int, at_mm: Floats) -> Flags:
        """The frame takes the place of a guide line, and so does a straight curve, such as that for x y = 0."""
        clearance_mm = self.look.guide_clearance_mm
        curves_mm = (curve.corners[:, coordinate] for curve in self.family.marks.curves)
        straight_mm = [own.mean() for own in curves_mm if np.ptp(own) < clearance_mm]
        taken_mm = floats([0, self.size_mm[coordinate], *straight_mm])
        return np.asarray(np.abs(at_mm[:, None] - taken_mm).min(axis=1) > clearance_mm)

    def to_json(self) -> dict[str, Any]:
        foot, side = map(_edge_to_json, self.spacings, self.size_mm.tolist())
        return {
            "foot": foot,
            "side": side,
            "curves": self.curve_variable.name,
            "levels": self.levels.to_json(),
            "has_whole_outermost": self.has_whole_outermost,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], relation: Relation, look: Look) -> "TracedNetwork":
        edges = stored["foot"], stored["side"]
        foot, side = (_edge_from_json(edge, relation) for edge in edges)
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


def _between(spacing: Spacing, ends: Interval) -> Spacing:
    return Spacing(replace(spacing.variable, low=ends.low, high=ends.high), spacing.in_log)


def _edge_to_json(spacing: Spacing, length_mm: float) -> dict[str, Any]:
    ends = Interval.of(spacing.variable).to_json()
    return {"variable": spacing.variable.name, "in_log": spacing.in_log, "length_mm": length_mm, "ends": ends}


def _edge_from_json(stored: Mapping[str, Any], relation: Relation) -> Spacing:
    """An edge without ends of its own has those of its variable."""
    variable = relation.variables[stored["variable"]]
    ends = Interval.from_json(stored["ends"]) if "ends" in stored else Interval.of(variable)
    if not replace(variable, low=ends.low, high=ends.high).holds(floats(Interval.of(variable))).all():
        raise ValueError("an edge falls short of its range")
    return _between(Spacing(variable, bool(stored["in_log"])), ends)
