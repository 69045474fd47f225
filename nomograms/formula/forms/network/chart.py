"""The network chart, which every relation of three variables has: a network in a frame, with its headings."""

from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats, chain, dot, floats, norm, rectangle, segments
from nomograms.drawing.scales.marks import Lines
from nomograms.drawing.text.lettering import BASELINE, LEFT, LETTERS, RIGHT, TOP, Text
from nomograms.drawing.working import Trace
from nomograms.formula.forms.candidates import Brief, Candidate, Prospect
from nomograms.formula.forms.captions import (
    ANY_CURVES,
    curves_caption,
    heading_captions,
    second_unit,
    unit_caption,
)
from nomograms.formula.forms.form import PART, READ_FIGURES, TWO_SETTINGS_GAIN, Form, Move, Reading, stated
from nomograms.formula.forms.interpolation import between_ticks
from nomograms.formula.forms.network import words
from nomograms.formula.forms.network.arranging import Arrangement, arrangements
from nomograms.formula.forms.network.traced import TracedNetwork
from nomograms.formula.forms.vagueness import LEAST_BY_EYE, among_curves, emptiness, has_own_curves, steps_at
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.annotations import Annotations
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.scales.carriers import CARRIER, draw_scales
from nomograms.formula.scales.headings import in_one_line
from nomograms.formula.scales.laws import affine
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import SecondGraduation, second_graduations
from nomograms.formula.syntax.expression import Values
from nomograms.language import say
from nomograms.structs import AbstractStructMeta, replace

_HEADING = replace(LETTERS, width=0.92)
_HEADING_GAP_MM = 2.5
_FOOT_HEADING_GAP_MM = 2
_HEADING_REACH_MM = 80  # a heading stands outside the names of the named marks
_APART_MM = 1.8  # between two curves, at an example
_HANDICAP = 2.6  # a straightedge is quicker and surer than two lines by eye, but not worth three times the error
_LEAST_COST = 2.0  # times the brief's ideal error: with that handicap, no network comes near it
_EMPTINESS_WEIGHT = 12  # a field that is a quarter empty must read four times as well


def candidates(brief: Brief) -> Iterator[Prospect]:
    yield Prospect(_LEAST_COST * brief.ideal_error, partial(_arranged, brief))


def _arranged(brief: Brief) -> Iterator[Candidate]:
    """For each variable that may have the curves, the best of the arrangements that the author allows."""
    problem = brief.problem
    best: dict[str, Arrangement] = {}
    for arrangement in arrangements(brief.relation, brief.even_cases, brief.box_mm, curves=problem.curves):
        edges = [arrangement.side.variable.name, arrangement.foot.variable.name]  # from left to right
        if [name for name in problem.order if name in edges] != edges[::-1]:
            best.setdefault(arrangement.curved.name, arrangement)
    least_handicap = min((arrangement.handicap for arrangement in best.values()), default=1)
    for arrangement in best.values():
        yield Candidate(
            partial(_at_size, brief, arrangement),
            brief.is_turned,
            least_error=LEAST_BY_EYE * arrangement.error,
            handicap=_HANDICAP * arrangement.handicap / least_handicap,
        )


def _at_size(brief: Brief, arrangement: Arrangement, size_mm: Floats) -> Form:
    network = TracedNetwork.arranged(brief.relation, arrangement, size_mm)
    network = network.with_round_edges(brief.problem.relation.variables).with_levels()
    return NetworkChart(network, network.look)


def from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    return NetworkChart(TracedNetwork.from_json(stored, relation, look), look)


class NetworkChart(Form, Struct, frozen=True, eq=False, dict=True, metaclass=AbstractStructMeta):
    network: TracedNetwork
    look: Look
    name: str = "network"

    @cached_property
    def _far_edges(self) -> list[Axis]:
        """The top and the right edge, which bear the second graduations and the named marks."""
        foot, side = self.network.edges.values()
        width_mm, height_mm = self.network.size_mm
        return [foot.transformed(affine(1, 1, 0, height_mm)), side.transformed(affine(1, 1, width_mm, 0))]

    @cached_property
    def _frame(self) -> Lines:
        names = ("at the foot", "on the right", "at the top", "on the left")
        lines = chain(rectangle(0, 0, *self.network.size_mm), closed=True)
        return Lines.named("frame", dict(zip(names, lines, strict=True)))

    @cached_property
    def _annotations(self) -> list[Annotations]:
        return [Annotations.of_axis(edge, self.look) for edge in self._far_edges]

    @cached_property
    def part(self) -> Part:
        edges = self.network.edges
        scales = [scale for edge in edges.values() for scale in edge.scales]
        scales += [graduation.second for graduation in self.second_graduations()]
        lines = [self._frame, *self.network.guide_lines(edges)]
        lines += [family for each in self._annotations for family in each.lines]
        return Part(PART, lines, scales, [self.network.family.marks])

    def second_graduations(self) -> list[SecondGraduation]:
        return [each for edge in self._far_edges for each in second_graduations(edge, self.look)]

    def captions(self) -> list[Caption]:
        captions = [curves_caption(self.network.curve_variable, ANY_CURVES, self._frame["at the top"])]
        for key, edge in self.network.edges.items():
            captions += heading_captions(key, edge.variable, edge.line.corners, _HEADING_REACH_MM)
        for edge in self._far_edges:
            if edge.variable.also:
                captions.append(
                    unit_caption(edge.key, second_unit(edge.variable), edge.line.corners, _HEADING_REACH_MM)
                )
        return [*captions, *(caption for each in self._annotations for caption in each.captions(PART))]

    def figure(self, start: Drawing) -> Drawing:
        figure = start.copy()
        self.network.draw(figure, self.network.edges)
        for start, end in self._frame.segments:
            figure.lines(floats(sorted((start, end), key=sum)), CARRIER)  # each rightwards or upwards
        for each in self._annotations:
            each.draw(figure)
        draw_scales(figure, self.part.scales)
        self.network.number(figure)
        for each in self._annotations:
            each.write(figure)
        figure.write(*self._headings(figure.bounds()))
        return figure

    def _headings(self, bounds: tuple[Floats, Floats]) -> Iterator[Text]:
        """Around all that is drawn within these bounds."""
        (left_mm, bottom_mm), (right_mm, top_mm) = bounds
        width_mm, height_mm = self.network.size_mm
        across, up = (edge.variable for edge in self.network.edges.values())
        (curves,) = self.network.heading()
        above_mm = top_mm + _HEADING_GAP_MM
        yield Text.at((width_mm / 2, bottom_mm - _FOOT_HEADING_GAP_MM), in_one_line(across), _HEADING, up=TOP)
        yield Text.at((left_mm - _HEADING_GAP_MM, height_mm / 2), in_one_line(up), _HEADING, up=BASELINE, angle_deg=90)
        yield Text.at((width_mm, above_mm), curves, _HEADING, RIGHT, BASELINE)
        far_headings = (across, (0, above_mm), 0), (up, (right_mm + _HEADING_GAP_MM, height_mm), -90)
        for variable, place, angle_deg in far_headings:
            if variable.also:
                heading = say("{name} in {unit}", name=variable.shown, unit=second_unit(variable))
                yield Text.at(place, heading, _HEADING, LEFT, BASELINE, angle_deg)

    def instructions(self, result: str) -> list[str]:
        return [self.describe(result, {name: each.shown for name, each in self.network.relation.variables.items()})]

    def describe(self, unknown: str, said: Mapping[str, str]) -> str:
        network = self.network
        describe = {network.foot: words.to_foot, network.side: words.to_side}.get(unknown, words.to_curves)
        return describe(said[network.foot], said[network.side], said[network.curve_variable.name])

    def drawn_values(self) -> Mapping[str, Floats]:
        return self.network.drawn_values()

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        """Set the place that the two edges give against the curve through it, as that was drawn."""
        network = self.network
        variables = network.relation.variables
        places = self._places(cases, None)
        by_hand = hand.place(hand.place(self._places(cases, measured)))  # once on the edges, and once on the curve
        crossing = network.crossing(cases[network.curve_variable.name], places, by_hand, measured)
        if unknown in network.edges:
            along = speeds(network.edges[unknown].law, variables[unknown], cases[unknown])
            across_mm_per_unit = dot(crossing.normals, along)
            mm_per_unit = norm(along)
        else:
            across_mm_per_unit = crossing.mm_per_level
            mm_per_unit = np.abs(across_mm_per_unit)
        gain = TWO_SETTINGS_GAIN * mm_per_unit / np.abs(across_mm_per_unit)
        values = cases[unknown] - crossing.off_mm / across_mm_per_unit
        said = {name: stated(variable, cases[name][0]) for name, variable in variables.items()}
        said[unknown] = stated(variables[unknown], values[0], READ_FIGURES)
        on_edges = places[0] * np.eye(2)
        trace = Trace(places[:1], rulings=segments(on_edges, places[0]))
        return Reading(values, mm_per_unit, gain, [Move(self.describe(unknown, said), trace)])

    def vagueness(self, cases: Values, result: str) -> Values:
        network = self.network
        name = network.curve_variable.name
        mm_per_unit = network.mm_per_level(cases, network.edges)
        return {name: among_curves(network.curve_variable, network.levels.curves, cases[name], mm_per_unit)}

    def interpolation(self, cases: Values) -> Values:
        return between_ticks(self.axes.values(), cases)

    def awkwardness(self, cases: Values) -> float:
        network = self.network
        if has_own_curves(network.curve_variable):
            return 1.0
        levels = cases[network.curve_variable.name]
        return 1 + _EMPTINESS_WEIGHT * emptiness(network.levels.curves, levels, network.mm_per_level(cases, self.axes))

    def shows_plainly(self, cases: Values) -> Flags:
        """Those that lie where the curves are well apart."""
        network = self.network
        steps = steps_at(network.levels.curves.values, cases[network.curve_variable.name])
        return np.asarray(steps * network.mm_per_level(cases, self.axes) > _APART_MM)

    @property
    def axes(self) -> Mapping[str, Axis]:
        return self.network.edges

    def finished(self) -> Form:
        return replace(self, network=self.network.with_guides(self.axes))

    def sketch(self) -> Form:
        return replace(self, network=self.network.thinned())

    def _places(self, cases: Values, measured: Measured | None) -> Floats:
        foot, side = (edge.place(cases[key], measured) for key, edge in self.network.edges.items())
        return foot + side

    def to_json(self) -> dict[str, Any]:
        return {"form": self.name, **self.network.to_json()}
