"""Working an alignment chart with a straightedge, for many cases at once. Each line that it gives is an isopleth."""

from dataclasses import dataclass

import numpy as np

from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, Law, cross, floats, fraction_along, norm, segments, span, unit
from nomograms.drawing.working import Trace
from nomograms.formula.forms.alignment.layout import TURNING_LINES, AlignmentLayout, Leg
from nomograms.formula.forms.alignment.words import Narrator
from nomograms.formula.forms.form import READ_FIGURES, Move, Reading
from nomograms.formula.forms.vagueness import on_axis
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.syntax.expression import Values


@dataclass(frozen=True)
class _Spot:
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
    return Reading(last.values, last.mm_per_unit, np.sqrt(last.variance), moves)


class _Worker:
    def __init__(
        self, layout: AlignmentLayout, cases: Values, unknown: str, measured: Measured | None, hand: Hand
    ) -> None:
        self.layout = layout
        self.cases = cases
        self.unknown = unknown
        self.measured = measured
        self.hand = hand
        self.found: dict[str, _Spot] = {}  # by the key of each goal so far

    def make(self, leg: Leg) -> Move:
        """Carry out one move for all cases, and tell it for the first."""
        starts = [self._spot(key) for key in leg.sources]
        self.found[leg.goal] = self._reached(leg, starts)
        stops = floats([spot.places[0] for spot in (*starts, self.found[leg.goal])])
        text = Narrator(self.layout, self.unknown, self._first_case()).describe(leg)
        return Move(text, self._trace(leg, stops))

    def _trace(self, leg: Leg, stops: Floats) -> Trace:
        order = np.argsort(fraction_along(stops[:2], stops))
        rulings = [segments(stops[order[0]], stops[order[-1]])]
        for key, stop in zip((*leg.sources, leg.goal), stops, strict=True):
            if network := self.layout.networks.get(key):
                rulings.append(network.way_up(stop, self.layout.axes))
        return Trace(stops, rulings=np.concatenate(rulings))

    def _first_case(self) -> dict[str, float]:
        """Its given values, and those that have been read so far."""
        case = {name: values[0] for name, values in self.cases.items()}
        for key, spot in self.found.items():
            variable = self._variable_read_on(key)
            case[variable.name] = spot.values[0] if variable.angle else float(f"{spot.values[0]:.{READ_FIGURES}g}")
        return case

    def _variable_read_on(self, key: str) -> Variable:
        if key in self.layout.axes:
            return self.layout.axes[key].variable
        return next(each for each in self.layout.nets[key].mesh.variables if each.name == self.unknown)

    def _spot(self, key: str) -> _Spot:
        """A point that has been found, or else one that the hand sets from given values."""
        if key in self.found:
            return self.found[key]
        ones = np.ones(len(self.cases[self.unknown]))
        return _Spot(self.hand.place(self._place(key, self.cases, self.measured)), ones, ones, ones)

    def _place(self, key: str, cases: Values, measured: Measured | None) -> Floats:
        if key in self.layout.nets:
            return self.layout.nets[key].place(cases, self.layout.axes, measured)
        axis = self.layout.axes[key]
        return self._on_axis(axis, cases[axis.variable.name], measured)

    def _on_axis(self, axis: Axis, values: Floats, measured: Measured | None) -> Floats:
        if measured is None or axis.key not in self.layout.turning_lines:
            return axis.place(values, measured)
        line = measured.lines[TURNING_LINES][axis.key]
        return floats(line[0] + fraction_along(line, axis.law(values))[:, None] * span(line))

    def _reached(self, leg: Leg, starts: list[_Spot]) -> _Spot:
        if len(starts) == 2 or leg.goal in self.layout.nets or leg.sources[0] in self.layout.nets:
            return self._crossing(leg.goal, *starts)
        return self._transferred(self.layout.axes[leg.sources[0]], self.layout.axes[leg.goal], starts[0])

    def _transferred(self, source: Axis, axis: Axis, start: _Spot) -> _Spot:
        """The same values on another axis. Beyond its ends they lie on its tangent."""
        within = start.values.clip(*axis.ends)
        along = speeds(axis.law, axis.variable, within)
        places = self._on_axis(axis, within, self.measured) + (start.values - within)[:, None] * along
        vagueness = np.hypot(on_axis(source, within), on_axis(axis, within)) / SETTING_ERROR_MM
        variance = (start.variance / start.mm_per_unit**2 + vagueness**2) * norm(along) ** 2 + 1
        return _Spot(self.hand.place(places), variance, start.values, norm(along))

    def _crossing(self, goal: str, first: _Spot, second: _Spot | None = None) -> _Spot:
        """Where the isopleth through two spots, or the level line through one, crosses the goal.

        It is found on the law, and then carried to the measured marks along the scale's tangent.
        """
        variable = self._variable_read_on(goal)

        def law(values: Floats, measured: Measured | None = None) -> Floats:
            return self._place(goal, {**self.cases, variable.name: values}, measured)

        lines = segments(first.places, second.places if second else first.places + (1, 0))
        near = self.cases[variable.name] if variable.name == self.unknown else _values_met(law, variable, lines)
        places = law(near, self.measured)
        along = speeds(law, variable, near)
        across = unit(span(lines))
        sine = cross(across, unit(along))
        step_mm = self.hand.place(cross(across, lines[:, 0] - places)) / sine
        variance = first.variance
        if second:
            share = fraction_along(lines, places)
            variance = (1 - share) ** 2 * first.variance + share**2 * second.variance
        return _Spot(
            places=places + step_mm[:, None] * unit(along),
            variance=(variance + 1) / sine**2,
            values=near + step_mm / norm(along),
            mm_per_unit=norm(along),
        )


def _values_met(law: Law, variable: Variable, lines: Floats) -> Floats:
    """The value at which each line meets a scale, or comes nearest to it."""
    nodes = variable.at(np.linspace(0, 1, 9))
    directions = span(lines)
    roots = all_roots(lambda values, case: cross(directions[case], law(values) - lines[case, 0]), nodes, len(lines), 1)
    misses = np.nan_to_num(np.abs(cross(directions[:, None], law(nodes) - lines[:, :1])))
    return np.where(np.isnan(roots[:, 0]), nodes[misses.argmin(axis=1)], roots[:, 0])
