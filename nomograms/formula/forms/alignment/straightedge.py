"""Working an alignment chart with a straightedge, for many cases at once. Each line that it gives is an isopleth."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    cross,
    dot,
    floats,
    fraction_along,
    norm,
    points,
    segments,
    span,
    unit,
)
from nomograms.drawing.working import Trace
from nomograms.formula.forms.alignment.layout import TURNING_LINES, AlignmentLayout, Leg
from nomograms.formula.forms.alignment.nets import in_net
from nomograms.formula.forms.alignment.words import Narrator
from nomograms.formula.forms.form import READ_FIGURES, LazyMoves, Move, Reading
from nomograms.formula.forms.network.network import Crossing, X, Y
from nomograms.formula.forms.vagueness import on_axis
from nomograms.formula.problem.roots import Family, all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.syntax.expression import Values

_NODES = 9  # of an intermediate value's range, between which it is sought
_NEAR = 1e-7  # of the way between two nodes; the step along the tangent does the rest


class _Spot(NamedTuple):
    """Where the hand is on an axis or in a net, for each case."""

    places: Floats
    variance: Floats  # of the place, with 1 for one setting
    values: Floats
    mm_per_unit: Floats


def work(layout: AlignmentLayout, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
    """Read the unknown off the chart, move by move."""
    worker = _Worker(layout, cases, unknown, measured, hand)
    route = layout.route_to(unknown)
    moves = [worker.make(leg) for leg in route]
    last = worker.found[route[-1].goal]
    return Reading(last.values, last.mm_per_unit, np.sqrt(last.variance), LazyMoves(lambda: (tell() for tell in moves)))


def values_on_the_way(layout: AlignmentLayout, cases: Values, unknown: str) -> Values:
    """The cases, with the intermediate values that are found on the way to the unknown."""
    worker = _Worker(layout, cases, unknown, None, Hand())
    for leg in layout.route_to(unknown):
        worker.reach(leg)
    return worker.values


class _Worker:
    def __init__(
        self, layout: AlignmentLayout, cases: Values, unknown: str, measured: Measured | None, hand: Hand
    ) -> None:
        self.layout = layout
        self.unknown = unknown
        self.measured = measured
        self.hand = hand
        self.values = dict(cases)  # and the intermediate values, as they are read
        self.found: dict[str, _Spot] = {}  # by the key of each goal so far
        self.read_at: dict[str, str] = {}  # for each variable that has been read, the key of the first place

    def make(self, leg: Leg) -> Callable[[], Move]:
        """Carry out one move for all cases. What it returns tells the move for the first."""
        stops = floats([spot.places[0] for spot in self.reach(leg)])
        case = self._first_case()
        return lambda: Move(Narrator(self.layout, case).describe(leg), self._trace(leg, stops))

    def reach(self, leg: Leg) -> list[_Spot]:
        """The spots from which a move starts, and that at which it ends."""
        starts = [self._spot(key) for key in leg.sources]
        end = self.found[leg.goal] = self._reached(leg, starts)
        self.read_at.setdefault(leg.sought, leg.goal)
        if leg.sought != self.unknown:
            self.values[leg.sought] = end.values
        return [*starts, end]

    def _trace(self, leg: Leg, stops: Floats) -> Trace:
        order = np.argsort(fraction_along(stops[:2], stops))
        rulings = [segments(stops[order[0]], stops[order[-1]])]
        for key, stop in zip((*leg.sources, leg.goal), stops, strict=True):
            if network := self.layout.networks.get(key):
                rulings.append(network.way_up(stop, self.layout.axes))
        return Trace(stops, rulings=np.concatenate(rulings))

    def _first_case(self) -> dict[str, float]:
        """Its given values, and those that have been read so far."""
        case = {name: values[0] for name, values in self.values.items()}
        for name, key in self.read_at.items():
            value = self.found[key].values[0]
            variable = self._variable(key, name)
            is_kept = variable.angle or not np.isfinite(value)
            case[name] = value if is_kept else float(variable.quantity.steps.rounded(value, READ_FIGURES))
        return case

    def _variable(self, key: str, name: str) -> Variable:
        return next(each for each in self.layout.variables_of(key) if each.name == name)

    def _doubt(self, name: str, key: str) -> Floats | float:
        """The variance of a value that was read elsewhere and is now set at `key`; zero for a given one.

        It is in the value's own unit, for settings that err by a millimetre.
        """
        source = self.read_at.get(name, key)
        if source == key:
            return 0.0
        spot = self.found[source]
        vagueness = np.hypot(self._vagueness(name, source), self._vagueness(name, key))
        return floats(spot.variance / spot.mm_per_unit**2 + (vagueness / SETTING_ERROR_MM) ** 2)

    def _vagueness(self, name: str, key: str) -> Floats:
        if key in self.layout.axes:
            return on_axis(self.layout.axes[key], self.values[name])
        names = [each.name for each in self.layout.variables_of(key)]
        if network := self.layout.networks.get(key):
            names.append(self.layout.axes[network.side].variable.name)
        # What the coming move is to find there is not known yet.
        if all(each in self.values for each in names):
            return in_net(self.layout, key, name, self.values)
        return np.zeros(len(self.values[name]))

    def _spot(self, key: str) -> _Spot:
        """A point that has been found, or else one that the hand sets from values."""
        if key in self.found:
            return self.found[key]
        if key in self.layout.networks:
            return self._on_curve(key)
        places = self.hand.place(self._place(key, self.values, self.measured))
        ones = np.ones(len(places))
        return _Spot(places, ones + sum(dot(drift, drift) for drift in self._drifts(key)), ones, ones)

    def _drifts(self, key: str, sought: str = "") -> list[Floats]:
        """For each value that is carried to an axis or a grid, how far its doubt moves the point there."""
        drifts = []
        for variable in self.layout.variables_of(key):
            if variable.name != sought and variable.name in self.read_at:
                along = speeds(partial(self._law, key, variable.name), variable, self.values[variable.name])
                drifts.append(along * np.sqrt(floats(self._doubt(variable.name, key)))[..., None])
        return drifts

    def _law(self, key: str, name: str, values: Floats, measured: Measured | None = None) -> Floats:
        """The points of an axis or a grid as one variable changes."""
        return self._place(key, {**self.values, name: values}, measured)

    def _place(self, key: str, values: Values, measured: Measured | None) -> Floats:
        if grid := self.layout.grids.get(key):
            if measured is None:
                return grid.mesh.law(*(values[name] for name in grid.mesh.names))
            return grid.place(values, self.layout.axes, measured)
        axis = self.layout.axes[key]
        return self._on_axis(axis, values[axis.variable.name], measured)

    def _on_axis(self, axis: Axis, values: Floats, measured: Measured | None) -> Floats:
        if measured is None or axis.key not in self.layout.turning_lines:
            return axis.place(values, measured)
        line = measured.lines[TURNING_LINES][axis.key]
        return floats(line[0] + fraction_along(line, axis.law(values))[:, None] * span(line))

    def _reached(self, leg: Leg, starts: list[_Spot]) -> _Spot:
        if leg.goal in self.layout.networks:
            return self._in_network(leg, starts[0])
        if len(starts) == 2 or leg.sources[0] in self.layout.nets:
            return self._crossing(leg, *starts)
        return self._transferred(self.layout.axes[leg.goal], starts[0])

    def _transferred(self, axis: Axis, start: _Spot) -> _Spot:
        """The same values on another axis. Beyond its ends they lie on its tangent."""
        within = start.values.clip(*axis.ends)
        along = speeds(axis.law, axis.variable, within)
        places = self._on_axis(axis, within, self.measured) + (start.values - within)[:, None] * along
        variance = self._doubt(axis.variable.name, axis.key) * dot(along, along) + 1
        return _Spot(self.hand.place(places), variance, start.values, norm(along))

    def _crossing(self, leg: Leg, first: _Spot, second: _Spot | None = None) -> _Spot:
        """Where the isopleth through two spots, or the level line through one, crosses the goal.

        It is found on the law, and then carried to the measured marks along the scale's tangent.
        """
        variable = self._variable(leg.goal, leg.sought)
        law = partial(self._law, leg.goal, leg.sought)
        base = second.places - first.places if second else points(np.ones(len(first.places)), 0)
        across = unit(base)
        from_origin_mm = cross(across, first.places)
        others = self._others(leg)

        def misses_mm(values: Floats, case: Indices) -> Floats:
            known = {name: self.values[name][case] for name in others}
            places = self._place(leg.goal, {**known, leg.sought: values}, None)
            return floats(cross(across.take(case, axis=0), places) - from_origin_mm[case])

        near = self._near(variable, misses_mm)
        places = law(near, self.measured)
        along = speeds(law, variable, near)
        tangents = unit(along)
        sine = cross(across, tangents)
        step_mm = self.hand.place(cross(across, first.places - places)) / sine
        variance = first.variance
        if second:
            share = dot(places - first.places, base) / np.maximum(dot(base, base), 1e-300)
            variance = (1 - share) ** 2 * first.variance + share**2 * second.variance
        self.values.setdefault(leg.sought, near)
        variance = variance + sum(cross(across, drift) ** 2 for drift in self._drifts(leg.goal, leg.sought))
        return _Spot(
            places=places + step_mm[:, None] * tangents,
            variance=(variance + 1) / sine**2,
            values=near + step_mm / norm(along),
            mm_per_unit=norm(along),
        )

    def _others(self, leg: Leg) -> list[str]:
        return [each.name for each in self.layout.variables_of(leg.goal) if each.name != leg.sought]

    def _near(self, variable: Variable, misses: Family) -> Floats:
        """About what will be read: the unknown's true value, and for an intermediate that which misses least."""
        known = self.values[self.unknown]
        if variable.name == self.unknown:
            return known
        nodes = variable.at(np.linspace(0, 1, _NODES))
        roots = all_roots(misses, nodes, len(known), 1, _NEAR)[:, 0]
        lost = np.flatnonzero(np.isnan(roots))
        if len(lost):
            roots[lost] = nodes[np.nan_to_num(np.abs(misses(nodes[None], lost[:, None])), nan=np.inf).argmin(axis=1)]
        return roots

    def _against_curves(self, key: str, across: Floats, levels: Floats, heights_mm: Floats) -> Crossing:
        """Go up from a network's foot to these heights, and see how that point lies to the curves."""
        network = self.layout.networks[key]
        foot = self.layout.axes[network.foot]
        places = points(foot.law(across)[:, X], heights_mm)
        by_hand = points(self.hand.place(foot.place(across, self.measured)[:, X]), heights_mm)
        return network.crossing(levels, places, self.hand.place(by_hand), self.measured)

    def _variance_across_curves(self, key: str, crossing: Crossing, foot_mm_per_unit: Floats, sought: str) -> Floats:
        """That from setting or reading the foot and the curve, and from the doubt of a value that is carried there."""
        of_foot, of_curve = (
            0.0 if name == sought else self._doubt(name, key) for name in self.layout.nets[key].mesh.names
        )
        along_foot = (1 + of_foot * foot_mm_per_unit**2) * crossing.normals[:, X] ** 2
        return floats(along_foot + 1 + of_curve * crossing.mm_per_level**2)

    def _on_curve(self, key: str) -> _Spot:
        """Where the way up from a network's foot meets a curve. Only the spot's height counts."""
        network = self.layout.networks[key]
        foot = self.layout.axes[network.foot]
        across, levels = (self.values[name] for name in network.mesh.names)
        places = network.place(across, levels)
        crossing = self._against_curves(key, across, levels, places[:, Y])
        variance = self._variance_across_curves(key, crossing, speeds(foot.law, foot.variable, across)[:, X], "")
        rise = crossing.normals[:, Y]
        return _Spot(places - points(0, crossing.off_mm / rise), variance / rise**2, levels, np.ones(len(levels)))

    def _in_network(self, leg: Leg, start: _Spot) -> _Spot:
        """Where the level line through a spot meets a curve, or the way up from the foot."""
        network = self.layout.networks[leg.goal]
        foot = self.layout.axes[network.foot]
        heights_mm = start.places[:, Y]
        is_at_foot = leg.sought == foot.variable.name
        (known,) = (self.values[name] for name in self._others(leg))

        def misses(values: Floats, case: Indices) -> Floats:
            across, levels, up_mm = np.broadcast_arrays(
                *(values, known[case])[:: 1 if is_at_foot else -1], heights_mm[case]
            )
            return network.residual(levels, points(foot.law(across)[..., X], up_mm))

        near = self._near(self._variable(leg.goal, leg.sought), misses)
        self.values.setdefault(leg.sought, near)
        across, levels = (near, known) if is_at_foot else (known, near)
        crossing = self._against_curves(leg.goal, across, levels, heights_mm)
        foot_mm_per_unit = speeds(foot.law, foot.variable, across)[:, X]
        variance = self._variance_across_curves(leg.goal, crossing, foot_mm_per_unit, leg.sought)
        variance += start.variance * crossing.normals[:, Y] ** 2
        mm_per_unit = foot_mm_per_unit if is_at_foot else crossing.mm_per_level
        closing = crossing.normals[:, X] if is_at_foot else 1.0  # on the curve, for each millimetre that is read along
        return _Spot(
            places=points(foot.law(across)[:, X], heights_mm),
            variance=variance / closing**2,
            values=near - crossing.off_mm / closing / mm_per_unit,
            mm_per_unit=np.abs(mm_per_unit),
        )
