"""Alignment charts: scales that a straightedge joins, alone or linked in a chain."""

from collections.abc import Callable, Mapping
from functools import cache, cached_property, partial
from typing import Any, Self

import numpy as np
from msgspec import Struct, field

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats, floats, norm
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.maths.linear import displayed
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines
from nomograms.formula.forms.alignment.captions import headings_of
from nomograms.formula.forms.alignment.ladders import ladders_of
from nomograms.formula.forms.alignment.layout import TURNING_LINES, AlignmentLayout, Net
from nomograms.formula.forms.alignment.nets import in_net, levels_of
from nomograms.formula.forms.alignment.sizing import graduated, sized
from nomograms.formula.forms.alignment.straightedge import values_on_the_way, work
from nomograms.formula.forms.alignment.words import Narrator, turning_line_name
from nomograms.formula.forms.candidates import Brief, Candidate
from nomograms.formula.forms.form import EXACT_MM, PART, Form, Reading, worst_error_mm
from nomograms.formula.forms.interpolation import between_ticks
from nomograms.formula.forms.vagueness import Blank, blanks_of, on_axis
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.annotations import Annotations
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.carriers import GUIDE, Carriers, draw_scales
from nomograms.formula.scales.headings import head_curves, head_scale
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import SecondGraduation, second_graduations
from nomograms.formula.search.repeats import PRIME
from nomograms.formula.syntax.expression import Values
from nomograms.language import capitalized, say
from nomograms.structs import AbstractStructMeta, replace

_TURNING_LINE = Pen(0.2)
_RUNG = Pen(0.13, Ink.BLUE)
_TRUE_MM = EXACT_MM / 3  # leaves room for the chart to grow, and for cases that were not tried
_HALF_THE_CASES = 0.5
_TIGHT_HANDICAP = 1.15  # for numerals that have to find room between the ticks of two scales
_MANY_STEPS = 4  # from so many on, only the first is told in full
_GAP_WEIGHT = 3  # a scale with a tenth of its range left blank must read a third better
_NUMBERED_CURVE_MM = 7  # a shorter curve of a grid has no room for its numeral
_UNNUMBERED_WEIGHT = 10
_FEW_TURNING_LINES = 2  # more stand too close for their whole names
_WHOLE_NAME_ROOM_MM = 18  # from a turning line to the next line, so that "Turning line II" stands over it alone
_GAP_SAG_MM = 0.01  # the line across a gap only leads the eye


class AlignmentChart(Form, Struct, frozen=True, eq=False, dict=True, metaclass=AbstractStructMeta):
    """A chart that is not yet brought to its size can be read, but not drawn."""

    name: str
    layout: AlignmentLayout
    look: Look = field(default_factory=Look.today)

    end_slack_mm = 3.0  # how freely a scale may run on beyond its range, to end on a round value

    def candidate(self, brief: Brief, is_turned: bool, error: float, handicap: float) -> Candidate:
        """The chart with room for its numerals; failing that, with less."""
        at_size = self.sizer(brief)
        tight = Candidate(partial(at_size, is_tight=True), is_turned, None, error, _TIGHT_HANDICAP * handicap)
        return Candidate(at_size, is_turned, None, error, handicap, fallback=tight)

    def sizer(self, brief: Brief) -> Callable[..., Form]:
        """A function that brings the chart to a size. A second, tight attempt shares most of the work of the first."""

        @cache
        def sized_layout(*size_mm: float) -> AlignmentLayout:
            return sized(self.layout, floats(size_mm), brief.problem.relation.variables, self.end_slack_mm)

        def at_size(size_mm: Floats, is_tight: bool = False) -> Form:
            return replace(self, layout=graduated(sized_layout(*size_mm), is_tight))

        return at_size

    def is_true(self, brief: Brief) -> bool:
        """Whether its laws are those of an exact form of the equation."""
        return worst_error_mm(self, brief.relation, brief.some_cases, _HALF_THE_CASES) < _TRUE_MM

    @property
    def axes(self) -> Mapping[str, Axis]:
        return self.layout.axes

    @property
    def repeated(self) -> list[str]:
        seconds = [axis.variable for key, axis in self.layout.axes.items() if key != axis.variable.name]
        return [variable.name for variable in seconds if not variable.is_intermediate]

    def awkwardness(self, cases: Values) -> float:
        unnumbered = sum(grid.mesh.short_share(_NUMBERED_CURVE_MM) for grid in self.layout.grids.values())
        return 1 + _GAP_WEIGHT * self.ungraduated_share + _UNNUMBERED_WEIGHT * unnumbered

    def shows_plainly(self, cases: Values) -> Flags:
        """Not those whose values have to be exchanged."""
        is_plain = super().shows_plainly(cases)
        for grid in self.layout.grids.values():
            larger, smaller = grid.mesh.names
            if grid.is_halved and {larger, smaller} <= cases.keys():
                is_plain &= cases[larger] > cases[smaller]
        return is_plain

    def finished(self) -> Form:
        return self._with_nets({key: each.with_guides(self.axes) for key, each in self.layout.networks.items()})

    def sketch(self) -> Form:
        return self._with_nets({key: net.thinned() for key, net in self.layout.nets.items()})

    def _with_nets(self, changed: Mapping[str, Net]) -> Self:
        layout = self.layout
        return replace(self, layout=replace(layout, nets={**layout.nets, **changed})) if changed else self

    @property
    def ungraduated_share(self) -> float:
        return max(axis.ungraduated_share for axis in self.layout.axes.values())

    @cached_property
    def _carriers(self) -> Carriers:
        return Carriers.of([scale for axis in self.layout.axes.values() for scale in axis.scales], self.look)

    @cached_property
    def _turning_lines(self) -> Lines:
        lines = {key: self.layout.axes[key].line.corners for key in sorted(self.layout.turning_lines)}
        return Lines.named(TURNING_LINES, lines)

    @cached_property
    def _annotations(self) -> list[Annotations]:
        return [Annotations.of_axis(axis, self.look) for axis in self.layout.axes.values()]

    @cached_property
    def part(self) -> Part:
        layout = self.layout
        lines = [self._carriers.straight, self._turning_lines, *ladders_of(layout)]
        lines += [family for each in self._annotations for family in each.lines]
        curves = list(self._carriers.curved)
        for net in layout.nets.values():
            lines += net.guide_lines(layout.axes)
            curves += [family.marks for family in net.families]
        scales = []
        for axis in layout.axes.values():
            scales += axis.scales
            scales += [graduation.second for graduation in second_graduations(axis, self.look)]
        return Part(PART, lines, scales, curves)

    def second_graduations(self) -> list[SecondGraduation]:
        return [each for axis in self.layout.axes.values() for each in second_graduations(axis, self.look)]

    def captions(self) -> list[Caption]:
        names = [caption for each in self._annotations for caption in each.captions(PART)]
        return [*headings_of(self.layout, self.look), *names]

    def figure(self, start: Drawing) -> Drawing:
        figure = start.copy()
        self._draw_marks(figure)
        self._write_names(figure)
        for axis in self.layout.axes.values():
            for gap in axis.gaps:
                figure.path(Polyline.trace(axis.law, *gap, _GAP_SAG_MM).corners, GUIDE)
        figure.make_way_for(figure.texts, [GUIDE])
        return figure

    def _draw_marks(self, figure: Drawing) -> None:
        for net in self.layout.nets.values():
            net.draw(figure, self.layout.axes)
        for ladder in ladders_of(self.layout):
            figure.lines(ladder.segments, _RUNG)
        figure.lines(self._turning_lines.segments, _TURNING_LINE)
        self._carriers.draw(figure)
        for each in self._annotations:
            each.draw(figure)
        draw_scales(figure, self.part.scales)
        for net in self.layout.nets.values():
            net.number(figure)

    def _write_names(self, figure: Drawing) -> None:
        for key, axis in self.layout.axes.items():
            variable = axis.variable
            if key in self.layout.turning_lines:
                whole_name = capitalized(turning_line_name(self.layout, key))
                variable = Variable(whole_name if self._has_room_for_whole_names else self.layout.numeral_of(key))
            longest = max(axis.scales, key=lambda scale: scale.carrier.length_mm, default=None)
            head_scale(figure, variable, axis.line, longest)
        for net in self.layout.nets.values():
            head_curves(figure, net.heading(), net.mesh.bounds)
        for each in self._annotations:
            each.write(figure)

    @cached_property
    def _has_room_for_whole_names(self) -> bool:
        """Whether the turning lines can be headed by more than their numerals."""
        axes = self.layout.axes
        summits = {key: max(axis.line.corners, key=lambda corner: corner[1]) for key, axis in axes.items()}
        pairs = ((own, other) for own in self.layout.turning_lines for other in axes if other != own)
        are_apart = all(norm(summits[own] - summits[other]) >= _WHOLE_NAME_ROOM_MM for own, other in pairs)
        return are_apart and len(self.layout.turning_lines) <= _FEW_TURNING_LINES

    def instructions(self, result: str) -> list[str]:
        narrator = Narrator(self.layout)
        first, *others = route = self.layout.route_to(result)
        describe = narrator.in_short if len(route) >= _MANY_STEPS else narrator.describe
        return [narrator.describe(first), *map(describe, others)]

    def remarks(self) -> list[str]:
        """Which input cannot be sought, and what each graduated intermediate value stands for."""
        notes = [each.note for name, each in self._variables.items() if name not in self.layout.turning_lines]
        definitions = "; ".join(note for note in dict.fromkeys(notes) if note)
        if self.repeated and not any(PRIME in name for name in self._variables):
            definitions = definitions.replace(PRIME, "")  # both scales of a repeated input bear its plain name
        twice = [
            say("Only {name} cannot, as it is set on two scales.", name=self.axes[name].variable.shown)
            for name in self.repeated
        ]
        return [*twice, displayed(definitions)] if definitions else twice

    def drawn_values(self) -> Mapping[str, Floats]:
        drawn = {name: values for net in self.layout.nets.values() for name, values in net.drawn_values().items()}
        return {name: values for name, values in drawn.items() if not self._variables[name].is_intermediate}

    @property
    def _variables(self) -> dict[str, Variable]:
        layout = self.layout
        return {
            variable.name: variable for key in (*layout.axes, *layout.nets) for variable in layout.variables_of(key)
        }

    def blanks(self) -> list[Blank]:
        return [blank for axis in self.layout.axes.values() for blank in blanks_of(axis)]

    def vagueness(self, cases: Values, result: str) -> Values:
        layout = self.layout
        vagueness = {key: on_axis(axis, cases[key]) for key, axis in layout.axes.items() if key in cases}
        for name in self.repeated:
            vagueness[name] = np.hypot(vagueness[name], on_axis(layout.axes[name + PRIME], cases[name]))
        if layout.grids or any(map(levels_of, layout.nets.values())):
            values = values_on_the_way(layout, cases, result)
            for key, net in layout.nets.items():
                vagueness |= {name: in_net(layout, key, name, values) for name in net.mesh.names if name in cases}
        return vagueness

    def interpolation(self, cases: Values) -> Values:
        return between_ticks(self.axes.values(), cases)

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        return work(self.layout, cases, unknown, measured, hand)

    def to_json(self) -> dict[str, Any]:
        return {"form": self.name, **self.layout.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], relation: Relation, look: Look) -> Self:
        return cls(stored["form"], AlignmentLayout.from_json(stored, relation.variables, look), look)
