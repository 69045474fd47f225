"""The headings of a points chart, in a column to the left of its rows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.wrapping import wrapped
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.text.lettering import LEFT, Lettering, Text
from nomograms.formula.forms.captions import heading_captions, second_unit, unit_caption
from nomograms.formula.forms.form import PART
from nomograms.formula.forms.points.rows import Row, level_name
from nomograms.formula.forms.points.style import RowStyle
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.carriers import GUIDE
from nomograms.formula.scales.headings import with_unit
from nomograms.language import say

GAP_MM = 2.5  # from a heading to its row's first numeral
_LEADER = Pen(0.12, Ink.NOTE, (0.4, 0.9))
_SHORTEST_LEADER_MM = 3.0
_LEADER_GAP_MM = 1.5
_BESIDE = 0.75  # of the pitch: a line of text so near to a leader's height is in its way
_REACH_MM = 3.0  # from the middle of the first or the last line of a heading, with room to spare

# Stored files are held to these patterns, so a new wording is added to them and replaces nothing.
POINTS_PATTERN = "Points|Punkte"
TOTAL_PATTERN = "Total points|Punktsumme"
_BELOW_PATTERN = "(below|unten):"


class Heading(NamedTuple):
    lines: Sequence[tuple[str, Lettering]]
    pitch_mm: float

    @classmethod
    def of(cls, variable: Variable, condition: str, style: RowStyle, width_mm: float) -> "Heading":
        title = variable.label or (variable.shown if variable.also else with_unit(variable))
        below = [with_unit(variable)] if variable.label else []
        if variable.also:
            below = [say("above: {unit}", unit=with_unit(variable)), say("below: {unit}", unit=second_unit(variable))]
        if condition:
            below.append(say("if {condition}", condition=condition))
        lines = [(line, style.heading) for line in wrapped(title, style.heading, width_mm)]
        lines += [(line, style.subheading) for text in below for line in wrapped(text, style.subheading, width_mm)]
        return cls(lines, style.heading_pitch_mm)

    @classmethod
    def plain(cls, text: str, style: RowStyle) -> "Heading":
        return cls([(text, style.heading)], style.heading_pitch_mm)

    @property
    def width_mm(self) -> float:
        return max(lettering.length_mm(line) for line, lettering in self.lines)

    @property
    def spread_mm(self) -> float:
        """From the middle of its first line to that of its last."""
        return (len(self.lines) - 1) * self.pitch_mm

    def write(self, figure: Drawing, left_mm: float, top_mm: float, starts: Sequence[tuple[float, float]]) -> None:
        """`starts` are the left ends of its row's lines."""
        for down, (line, lettering) in enumerate(self.lines):
            figure.write(Text.at((left_mm, top_mm - down * self.pitch_mm), line, lettering, LEFT))
        self._lead(figure, left_mm, top_mm, starts)

    def _lead(self, figure: Drawing, left_mm: float, top_mm: float, starts: Sequence[tuple[float, float]]) -> None:
        """Dashes to the start of each of the row's lines, and a bracket that joins several."""
        widths_mm = [
            lettering.length_mm(line)
            for down, (line, lettering) in enumerate(self.lines)
            if len(starts) > 1 or abs(top_mm - down * self.pitch_mm - starts[0][1]) < _BESIDE * self.pitch_mm
        ]
        right_mm = left_mm + max(widths_mm, default=self.width_mm) + _LEADER_GAP_MM
        for x_mm, y_mm in starts:
            if x_mm - _LEADER_GAP_MM - right_mm > _SHORTEST_LEADER_MM:
                figure.line((right_mm, y_mm), (x_mm - _LEADER_GAP_MM, y_mm), _LEADER)
        if len(starts) > 1:
            figure.line((right_mm, starts[0][1]), (right_mm, starts[-1][1]), GUIDE)


def condition_text(given: Mapping[str, float], variables: Mapping[str, Variable]) -> str:
    """Such as "sex = male; smoker = no"."""
    return "; ".join(f"{variables[name].shown} = {level_name(variables[name], level)}" for name, level in given.items())


def row_captions(row: Row, left_mm: float) -> Iterator[Caption]:
    """Each part of the heading must stand at the height of its row. Its lines begin at `left_mm`."""
    near = floats([(left_mm, row.placement.top_mm), (left_mm, row.placement.bottom_mm)])
    yield from heading_captions(row.name, row.variable, near, _REACH_MM)
    for condition in filter(None, row.condition.split("; ")):
        caption = unit_caption(row.name, condition, near, _REACH_MM)
        yield Caption(row.name, PART, condition, f"{caption.pattern}(;.*)?", near, _REACH_MM)
    if row.variable.also:
        caption = unit_caption(row.name, second_unit(row.variable), near, _REACH_MM)
        yield Caption(row.name, PART, caption.text, f"{_BELOW_PATTERN}( {caption.pattern})?", near, _REACH_MM)


def plain_caption(name: str, pattern: str, left_mm: float, y_mm: float) -> Caption:
    return Caption(name, PART, name, pattern, floats([(left_mm, y_mm)]), _REACH_MM)
