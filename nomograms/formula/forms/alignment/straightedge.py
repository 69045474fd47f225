"""Working an alignment chart with a straightedge, for many cases at once."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, Law, cross, floats, fraction_along, norm, segments, span, unit
from nomograms.drawing.working import Trace
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.form import Reading, stated
from nomograms.formula.problem.roots import all_roots
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, offsets, speeds
from nomograms.formula.syntax.expression import Values
from nomograms.language import say


@dataclass(frozen=True)
class _Spot:
    """Where the hand is on a line or in a grid. The variance is that of the place, with 1 for one setting."""

    places: Floats
    variance: Floats
    values: Floats
    mm_per_unit: Floats


def work(chart: AlignmentLayout, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
    worker, steps = _Worker(chart, cases, unknown, measured, hand), []
    for goal, sources in chart.route_to(unknown):
        starts = [worker.spot(key) for key in sources]
        spot = worker.spots[goal] = worker.move(goal, sources)
        stops = floats([each.places[0] for each in (*starts, spot)])
        order = np.argsort(fraction_along(stops[[0, -1]] if len(stops) == 2 else stops[:2], stops))
        rulings = segments(stops[order[0]], stops[order[-1]])
        for key, at in zip((*sources, goal), stops, strict=True):
            if key in chart.grids and chart.grids[key].feeds:
                rulings = np.concatenate(
                    [rulings, segments((at[0], chart.axes[chart.grids[key].names[0]].line.corners[0, 1]), at)]
                )
        values = {**{name: each[0] for name, each in cases.items()}, **worker.read_so_far()}
        steps.append((describe(chart, goal, sources, unknown, values), Trace(stops, rulings=rulings)))
    return Reading(spot.values, spot.mm_per_unit, np.sqrt(spot.variance), steps)


def describe(
    chart: AlignmentLayout, goal: str, sources: tuple[str, ...], unknown: str, values: Mapping[str, float] | None
) -> str:
    """One move in words; with `values`, for one case."""

    def said(variable: Variable) -> str:
        return variable.name if values is None else stated(variable, values[variable.name])

    def place(key: str) -> str:
        if key in chart.pivots:
            return say("the point on {pivot}", pivot=chart.axes[key].variable.name)
        if key in chart.grids:
            first, second = map(said, chart.grids[key].variables)
            return say("the crossing of {first} and {second}", first=first, second=second)
        return said(chart.axes[key].variable)

    if len(sources) == 2:
        start = say(
            "Lay the straightedge through {first} and {second}.", first=place(sources[0]), second=place(sources[1])
        )
    elif sources[0] in chart.grids:
        first, second = map(said, chart.grids[sources[0]].variables)
        start = say("Go up from {first} to the curve for {second}, and then level.", first=first, second=second)
    elif goal in chart.grids:
        start = say("Go level from {first}.", first=place(sources[0]))
    elif any(each.rungs and goal in (each.first, each.second) for each in chart.transfers):
        return say(
            "Follow the ladder to the same value on the other scale of {name}.", name=chart.axes[goal].variable.name
        )
    else:
        return say("Find the same value on the other scale of {name}.", name=chart.axes[goal].variable.name)
    if goal in chart.pivots:
        return f"{start} {say('Mark the point on {pivot}.', pivot=chart.axes[goal].variable.name)}"
    if goal in chart.grids:
        known, sought = sorted(chart.grids[goal].variables, key=lambda variable: variable.name == unknown)
        return f"{start} {say('On the line for {known}, read {result}.', known=said(known), result=said(sought))}"
    return f"{start} {say('Read {result}.', result=place(goal))}"


class _Worker:
    def __init__(
        self, chart: AlignmentLayout, cases: Values, unknown: str, measured: Measured | None, hand: Hand
    ) -> None:
        self.chart, self.cases, self.unknown, self.measured, self.hand = chart, cases, unknown, measured, hand
        self.spots: dict[str, _Spot] = {}
        self.ones = np.ones(len(cases[unknown]))

    def read_so_far(self) -> dict[str, float]:
        names = {
            key: self.chart.axes[key].variable.name if key in self.chart.axes else self.unknown for key in self.spots
        }
        return {
            names[key]: float(f"{spot.values[0]:.4g}") if not self._variable(key).angle else spot.values[0]
            for key, spot in self.spots.items()
        }

    def _variable(self, key: str) -> Variable:
        return (
            self.chart.axes[key].variable
            if key in self.chart.axes
            else next(each for each in self.chart.grids[key].variables if each.name == self.unknown)
        )

    def spot(self, key: str) -> _Spot:
        if key in self.spots:
            return self.spots[key]
        return _Spot(self.hand.place(self._place(key, self.cases, self.measured)), self.ones, self.ones, self.ones)

    def _place(self, key: str, cases: Values, measured: Measured | None) -> Floats:
        if key in self.chart.axes:
            return self._on_axis(self.chart.axes[key], cases[self.chart.axes[key].variable.name], measured)
        grid = self.chart.grids[key]
        first, second = (cases[name] for name in grid.names)
        places = grid.place(first, second, measured)
        return places + offsets(self.chart.axes[grid.names[0]].scales, first, measured) if grid.feeds else places

    def _on_axis(self, axis: Axis, values: Floats, measured: Measured | None) -> Floats:
        if measured is None or axis.key not in self.chart.pivots:
            return axis.place(values, measured)
        line = measured.lines["pivot lines"][axis.key]
        return floats(line[0] + fraction_along(line, axis.law(values))[:, None] * span(line))

    def move(self, goal: str, sources: tuple[str, ...]) -> _Spot:
        first, *others = (self.spot(key) for key in sources)
        if others:
            return self._crossing(goal, segments(first.places, others[0].places), first.variance, others[0].variance)
        if goal in self.chart.grids or sources[0] in self.chart.grids:
            return self._crossing(goal, segments(first.places, first.places + (1, 0)), first.variance, None)
        axis = self.chart.axes[goal]
        values = first.values.clip(*axis.ends)
        along = speeds(axis.law, axis.variable, values)
        places = self._on_axis(axis, values, self.measured) + (first.values - values)[:, None] * along
        return _Spot(
            self.hand.place(places),
            first.variance * (norm(along) / first.mm_per_unit) ** 2 + 1,
            first.values,
            norm(along),
        )

    def _crossing(self, goal: str, lines: Floats, first: Floats, second: Floats | None) -> _Spot:
        """Found on the law, and then carried to the measured marks along the scale's tangent."""
        variable = self._variable(goal)

        def law(values: Floats, measured: Measured | None = None) -> Floats:
            return self._place(goal, {**self.cases, variable.name: values}, measured)

        near = self.cases[variable.name] if variable.name == self.unknown else _met(law, variable, lines)
        along, across, places = speeds(law, variable, near), unit(span(lines)), law(near, self.measured)
        sine = cross(across, unit(along))
        step_mm = self.hand.place(cross(across, lines[:, 0] - places)) / sine
        share = fraction_along(lines, places)
        variance = first if second is None else (1 - share) ** 2 * first + share**2 * second
        return _Spot(
            places + step_mm[:, None] * unit(along), (variance + 1) / sine**2, near + step_mm / norm(along), norm(along)
        )


def _met(law: Law, variable: Variable, lines: Floats) -> Floats:
    """The value at which each line meets a scale, or comes nearest to it."""
    nodes = variable.at(np.linspace(0, 1, 9))
    found = all_roots(
        lambda values, case: cross(span(lines)[case], law(values) - lines[case, 0]), nodes, len(lines), 1
    )[:, 0]
    nearest = np.nan_to_num(np.abs(cross(span(lines)[:, None], law(nodes) - lines[:, :1]))).argmin(axis=1)
    return np.where(np.isnan(found), nodes[nearest], found)
