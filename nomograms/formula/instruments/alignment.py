"""An alignment chart is worked with a straightedge for each step of its chain, and a marker at each stop."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from nomograms.claims.instruments.kinds import Guide, Instrument, Marker, Straightedge
from nomograms.claims.instruments.procedure import Move, Sentence
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import (
    MEMBER,
    POINTER,
    Operand,
    Term,
    before,
    crossings,
    decimals_at,
    each,
    field,
    is_known,
    line,
    meet,
    nearest,
    place,
    point,
    term,
    where,
)
from nomograms.claims.step import Step
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.alignment.layout import TURNING_LINES, Leg
from nomograms.formula.forms.alignment.words import Narrator
from nomograms.formula.forms.form import PART
from nomograms.formula.instruments.axes import flat_meeting, handle, scale_of_axis, shared_marks
from nomograms.formula.instruments.construction import Construction, FormInstruments
from nomograms.formula.instruments.nets import GridField, curve_field
from nomograms.formula.instruments.roots import each_root, root_markers, with_other_roots
from nomograms.formula.instruments.tables import distinct_roots
from nomograms.formula.instruments.variables import said
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.stored.design import Design

_PAST_END_MM = 0.05  # by which a line may miss a scale's end, over and above the error that the sheet states
_STOPS_OF_A_STRAIGHTEDGE = 3
_RIGHTWARDS = (1.0, 0.0)


class AlignmentInstruments(FormInstruments):
    def __init__(self, design: Design, sheet: MeasuredSheet) -> None:
        assert isinstance(design.form, AlignmentChart)
        self.chart = design.form
        self.sheet = sheet
        self.variables = design.relation.variables
        layout = self.layout = design.form.layout
        self.past_end_mm = design.bound_mm + _PAST_END_MM
        graduated = {key: axis for key, axis in layout.axes.items() if key not in layout.turning_lines}
        self.scales = {
            key: scale_of_axis(axis, sheet, is_whole=axis.variable.name not in self.variables)
            for key, axis in graduated.items()
        }
        self.grids = {key: GridField(grid, sheet) for key, grid in layout.grids.items()}
        self.curve_fields = {key: curve_field(network, sheet) for key, network in layout.networks.items()}

    def construction(self, unknown: str) -> Construction | None:
        if unknown in self.chart.repeated:
            return None
        route = self.layout.route_to(unknown)
        walk = _Walk(self, unknown)
        moves = [walk.move(leg) for leg in route]
        scale = self.scales.get(unknown)
        if scale is None:
            return Construction(moves, walk.roots)
        axis = self.layout.axes[unknown]
        refusals = [*shared_marks(axis.variable, axis.scales, scale, walk.roots.item(0))]
        scales = {name: each for name, each in self.scales.items() if name in self.variables}
        doubt = flat_meeting(axis.variable, scales, each_root(walk.roots))
        return Construction(moves, walk.roots, partial(decimals_at, scale), refusals, doubts=[doubt])

    def for_step(self, step: Step) -> Sequence[Instrument] | None:
        if not step.trace or len(step.trace.rings) != _STOPS_OF_A_STRAIGHTEDGE:
            return None
        stops = self.sheet.at(PART, step.trace.rings)
        return [Straightedge(list(stops)), *map(Marker, stops)]


class _Walk:
    """The way to one unknown, leg by leg."""

    roots: Term  # of the last leg

    def __init__(self, chart: AlignmentInstruments, unknown: str) -> None:
        self._chart = chart
        self._layout = layout = chart.layout
        self._unknown = unknown
        self._variables = {each.name: each for key in (*layout.axes, *layout.nets) for each in layout.variables_of(key)}
        self._given = chart.variables.keys() - {unknown}
        self._values: dict[str, Term] = {name: field(name) for name in self._given}  # and those that have been read
        self._reached: dict[str, Term] = {}  # the point at each goal so far
        self._instruments: list[Instrument] = []  # of the present leg

    def move(self, leg: Leg) -> Move:
        self._instruments = []
        stops = [self._reached[key] if key in self._reached else self._set(key) for key in leg.sources]
        if leg.goal in self._layout.networks:
            self._read_in_network(leg, stops[0].y)
        elif len(stops) == 2:
            self._cross(leg, line(*stops))
            self._lay_straightedge(leg, stops)
        elif leg.sources[0] in self._layout.nets:
            self._cross(leg, line(stops[0], stops[0] + _RIGHTWARDS))
        else:
            self._carry_over(leg)
        if len(stops) == 1:
            self._instruments.append(Guide([stops[0], self._reached[leg.goal]]))
        return Move(self._sentence(leg), self._instruments)

    def _sentence(self, leg: Leg) -> Operand:
        names = [each.name for key in (*leg.sources, leg.goal) for each in self._layout.variables_of(key)]
        words = Narrator(self._layout, wording={name: f"{{{name}}}" for name in names}).describe(leg)
        sentence = Sentence(words, {name: self._said(name) for name in names if name in self._values})
        if leg.sought != self._unknown:
            return sentence
        return with_other_roots(sentence, self._variables[self._unknown], self.roots)

    def _said(self, name: str) -> Sentence:
        return said(self._variables[name], self._values[name], is_read=name not in self._given)

    def _set(self, key: str) -> Term:
        """The point of values that are known."""
        if key in self._layout.grids:
            return self._mark_in_grid(key)
        if key in self._layout.networks:
            return self._go_up_to_curve(key)
        return self._mark_on_axis(key)

    def _mark_on_axis(self, key: str) -> Term:
        variable = self._layout.axes[key].variable
        scale = self._chart.scales[key]
        at = place(scale, self._values[variable.name])
        is_given = variable.name in self._given
        self._instruments.append(handle(variable, scale, key) if is_given else Marker(at, self._said(variable.name)))
        return at

    def _mark_in_grid(self, key: str) -> Term:
        grid = self._chart.grids[key]
        names = self._layout.nets[key].mesh.names
        at = grid.place(*(self._values[name] for name in names))
        self._instruments += [grid.curve(index, self._values[name]) for index, name in enumerate(names)]
        hint = term("joined", "; ", [self._said(name) for name in names])
        self._instruments.append(Marker(at, hint=hint, name=key, sets=self._sets(key, POINTER)))
        return at

    def _go_up_to_curve(self, key: str) -> Term:
        network = self._layout.networks[key]
        on_foot = self._mark_on_axis(network.foot)
        heights = self._chart.curve_fields[key].heights(on_foot.x, self._values[network.curve_variable.name])
        side = self._layout.axes[network.side]
        bottom, top = side.law(side.variable.at(np.array([0.0, 1.0])))[:, 1]
        at = point(on_foot.x, heights.item(0 if bottom < top else -1))  # the lowest value counts
        self._mark_on_curve(key, on_foot, at)
        return at

    def _mark_on_curve(self, key: str, on_foot: Term, at: Term) -> None:
        network = self._layout.networks[key]
        curves = self._chart.curve_fields[key]
        across, curved = network.mesh.names
        ways = {across: nearest(self._chart.scales[network.foot], POINTER), curved: curves.levels(POINTER).item(0)}
        sets = {name: way for name, way in ways.items() if name in self._given}
        self._instruments += [*curves.curve(self._values[curved]), Guide([on_foot, at])]
        self._instruments.append(Marker(at, hint=self._said(curved), name=key, sets=sets))

    def _note_reading(self, leg: Leg, readings: Term) -> None:
        self.roots = distinct_roots(Spacing.of(self._variables[leg.sought]), readings)
        self._values[leg.sought] = self.roots.item(0)

    def _cross(self, leg: Leg, isopleth: Term) -> None:
        key = leg.goal
        if key in self._layout.turning_lines:
            self._reached[key] = meet(isopleth, self._chart.sheet.line(TURNING_LINES, key))
            self._instruments.append(Marker(self._reached[key]))
        elif key in self._layout.grids:
            names = self._layout.nets[key].mesh.names
            known = 1 - names.index(leg.sought)
            grid = self._chart.grids[key]
            self._note_reading(
                leg, grid.crossings(known, self._values[names[known]], isopleth, self._chart.past_end_mm)
            )
            self._reached[key] = self._mark_in_grid(key)
            for root in each_root(self.roots)[: None if leg.sought == self._unknown else 1]:
                at = grid.place(*(root if name == leg.sought else self._values[name] for name in names))
                self._instruments.append(Marker(at, said(self._variables[leg.sought], root, is_read=True)))
        else:
            self._note_reading(leg, crossings(self._chart.scales[key], isopleth, self._chart.past_end_mm))
            self._reached[key] = self._mark_reading(leg, key)

    def _mark_reading(self, leg: Leg, key: str) -> Term:
        """On an axis. Only of the unknown do further roots count."""
        if leg.sought != self._unknown:
            return self._mark_on_axis(key)
        place_of = partial(place, self._chart.scales[key])
        self._instruments += root_markers(self._variables[leg.sought], self.roots, place_of)
        return place_of(self._values[leg.sought])

    def _carry_over(self, leg: Leg) -> None:
        """To the same value on another axis."""
        self._reached[leg.goal] = self._mark_on_axis(leg.goal)

    def _read_in_network(self, leg: Leg, y_mm: Term) -> None:
        network = self._layout.networks[leg.goal]
        curves = self._chart.curve_fields[leg.goal]
        if leg.sought == network.curve_variable.name:
            on_foot = self._mark_on_axis(network.foot)
            self._note_reading(leg, curves.levels(point(on_foot.x, y_mm)))
            self._instruments.append(Marker(point(on_foot.x, y_mm), self._said(leg.sought)))
        else:
            feet = curves.feet(y_mm, self._values[network.curve_variable.name])
            self._note_reading(leg, each(feet, nearest(self._chart.scales[network.foot], point(MEMBER, y_mm))))
            on_foot = self._mark_reading(leg, network.foot)
        self._reached[leg.goal] = point(on_foot.x, y_mm)
        self._mark_on_curve(leg.goal, on_foot, self._reached[leg.goal])

    def _lay_straightedge(self, leg: Leg, stops: Sequence[Term]) -> None:
        """It stays while it misses its goal. Shifted, it carries the given values along their scales."""
        end = self._reached[leg.goal]
        through = [*stops, where(is_known(end), end, stops[0])]
        sets: dict[str, Term] = {}
        for key, stop in zip(leg.sources, stops, strict=True):
            sets |= self._sets(key, before(stop) + POINTER - before(stops[0]))
        self._instruments.insert(0, Straightedge(through, sets=sets))

    def _sets(self, key: str, at: Term) -> dict[str, Term]:
        """The given values of a grid or a scale, when its point is pushed to another place."""
        names = [variable.name for variable in self._layout.variables_of(key)]
        if not self._given.intersection(names):
            return {}
        present = [self._values[name] for name in names]
        if grid := self._chart.grids.get(key):
            return {name: grid.value_at(index, at, present) for index, name in enumerate(names) if name in self._given}
        return {names[0]: term("nearest", self._chart.scales[key], at, *present)}
