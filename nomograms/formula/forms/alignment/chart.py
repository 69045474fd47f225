"""Alignment charts: scales that a straightedge joins, alone or linked in a chain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.maths.linear import displayed
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines
from nomograms.drawing.working import Trace
from nomograms.formula.forms.alignment.captions import headings_of
from nomograms.formula.forms.alignment.ladders import ladders_of
from nomograms.formula.forms.alignment.layout import TURNING_LINES, AlignmentLayout, Net
from nomograms.formula.forms.alignment.sizing import sized
from nomograms.formula.forms.alignment.straightedge import work
from nomograms.formula.forms.alignment.words import Narrator
from nomograms.formula.forms.form import PART, Form, Reading
from nomograms.formula.forms.key import NamedLine, miniature
from nomograms.formula.forms.vagueness import Blank, among_curves, blanks_of, mm_across_curves, on_axis
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.annotations import Annotations
from nomograms.formula.scales.carriers import GUIDE, Carriers, draw_scales
from nomograms.formula.scales.grids import Grid
from nomograms.formula.scales.headings import head_curves, head_scale
from nomograms.formula.scales.levels import Levels
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import SecondGraduation, second_graduations
from nomograms.formula.syntax.expression import Values

_TURNING_LINE = Pen(0.2)
_RUNG = Pen(0.13, Ink.BLUE)
_GAP_SAG_MM = 0.01  # the line across a gap only leads the eye


def _levels_of(net: Net) -> dict[str, Levels]:
    """Those of each variable that has curves. A layout that is only tried has none yet."""
    if isinstance(net, Grid):
        return dict(zip(net.mesh.names, (net.levels[0], net.levels[-1]), strict=True)) if net.levels else {}
    return {net.curve_variable.name: net.levels.curves} if len(net.levels.curves.values) else {}


@dataclass(frozen=True, eq=False)
class AlignmentChart(Form):
    """A chart that is not yet `at_size` can be read, but not drawn."""

    name: str
    layout: AlignmentLayout
    look: Look = field(default_factory=Look.today)

    end_slack_mm = 3.0  # how freely a scale may run on beyond its range, to end on a round value

    def at_size(self, size_mm: Floats, asked: Mapping[str, Variable], is_tight: bool = False) -> Self:
        """`asked` has the ranges as the user gave them. If `is_tight`, numerals may stand between two scales' ticks."""
        return replace(self, layout=sized(self.layout, size_mm, asked, self.end_slack_mm, is_tight))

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
            variable = replace(axis.variable, label="") if key in self.layout.turning_lines else axis.variable
            longest = max(axis.scales, key=lambda scale: scale.carrier.length_mm, default=None)
            head_scale(figure, variable, axis.line, longest)
        for net in self.layout.nets.values():
            head_curves(figure, net.heading(), net.mesh.bounds)
        for each in self._annotations:
            each.write(figure)

    def key(self, example: Sequence[Trace], height_mm: float) -> Drawing:
        named = [NamedLine(axis.variable.name, axis.line.corners) for axis in self.layout.axes.values()]
        curves = [curve for net in self.layout.nets.values() for curve in net.sketch()]
        return miniature(named, curves, example, height_mm)

    def instructions(self, result: str) -> list[str]:
        narrator = Narrator(self.layout, result)
        return [narrator.describe(leg) for leg in self.layout.route_to(result)]

    def remarks(self) -> list[str]:
        """What each graduated intermediate value stands for."""
        notes = [axis.variable.note for key, axis in self.layout.axes.items() if key not in self.layout.turning_lines]
        definitions = "; ".join(note for note in dict.fromkeys(notes) if note)
        return [displayed(definitions)] if definitions else []

    def drawn_values(self) -> Mapping[str, Floats]:
        return {name: values for net in self.layout.nets.values() for name, values in net.drawn_values().items()}

    def blanks(self) -> list[Blank]:
        return [blank for axis in self.layout.axes.values() for blank in blanks_of(axis)]

    def vagueness(self, cases: Values) -> Values:
        vagueness = {key: on_axis(axis, cases[key]) for key, axis in self.layout.axes.items() if key in cases}
        for net in self.layout.nets.values():
            for name, levels in _levels_of(net).items():
                vagueness[name] = among_curves(levels, cases[name], mm_across_curves(net.mesh, name, cases))
        return vagueness

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        return work(self.layout, cases, unknown, measured, hand)

    def to_json(self) -> dict[str, Any]:
        return {"form": self.name, **self.layout.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], relation: Relation, look: Look) -> Self:
        return cls(stored["form"], AlignmentLayout.from_json(stored, relation.variables, look), look)
