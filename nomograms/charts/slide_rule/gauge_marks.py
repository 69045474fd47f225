"""Gauge marks: constants that have a line and a letter of their own on a scale."""

import math
from collections.abc import Sequence

from msgspec import Struct

from nomograms.charts.slide_rule.scales import ScaleKind
from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, unit
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.text.lettering import Lettering, Text

_PEN = Pen(0.14, Ink.GREEN)
_LETTERS = Lettering(1.8, Ink.GREEN, slanted=True, width=0.82)
_END_PEN = Pen(0.14)
_END_LETTERS = Lettering(1.8, Ink.NOTE, width=0.82)  # in another ink it would count as a numeral of the scale
_CLEAR_OF_TICKS_MM = 1.6  # a mark starts above the shortest ticks, as it may fall close beside one
_TOP_MM = 3.0
_LABEL_MM = 4.5  # from the scale's line to the middle of a label
_END_TOP_MM = 2.55  # of the mark at a right angle; only a numbered tick is longer
_END_SPACE_MM = 0.7  # from that mark onwards to its label
_END_LABEL_MM = 1.7  # from the line to the middle of that label
_A_LITTLE_LESS = 0.999  # of a value, to find the way in which its scale runs
_LABEL_REACH_MM = 0.8
_NUMBERED_RIGHT_ANGLE_MM = 700.0  # a sine scale of this length has room for a numeral there


class GaugeMark(Struct, frozen=True):
    label: str
    constant: float
    scales: Sequence[str]
    least_decade_mm: float  # on a shorter scale its label would displace a numeral
    in_gon: bool | None = None  # None for a mark that serves both units
    aside_mm: float = 0.0  # by which its label keeps off the numeral before it

    @property
    def digits(self) -> float:
        return float(10 ** (math.log10(self.constant) % 1))


_BASIC = ("C", "D")
GAUGE_MARKS = {
    mark.label: mark
    for mark in (
        GaugeMark("π", math.pi, (*_BASIC, "A", "B", "CI", "DI", "CF", "DF"), 110),
        GaugeMark(
            "c", math.sqrt(4 / math.pi), ["C"], 250, aside_mm=0.6
        ),  # a circle's diameter over the root of its area
        GaugeMark("ρ°", math.degrees(1), _BASIC, 200, in_gon=False),
        GaugeMark("ρ′", math.degrees(60), _BASIC, 200, in_gon=False),
        GaugeMark("ρ″", math.degrees(3600), _BASIC, 220, in_gon=False, aside_mm=0.5),
        GaugeMark("ρ", 200 / math.pi, _BASIC, 200, in_gon=True),
    )
}


def marks_with_room(kind: ScaleKind, length_mm: float, in_gon: bool) -> tuple[str, ...]:
    """The labels of a scale's marks, where it is so long. That of a sine scale is its right angle."""
    if kind.name == "S":
        return (str(kind.right_angle),) if length_mm < _NUMBERED_RIGHT_ANGLE_MM else ()
    return tuple(
        mark.label
        for mark in GAUGE_MARKS.values()
        if kind.name in mark.scales
        and mark.in_gon in (None, in_gon)
        and length_mm >= kind.decades * mark.least_decade_mm
    )


def end_label_mm(kind: ScaleKind) -> float:
    """How far the label of a right angle may reach beyond the end of a scale."""
    return _END_SPACE_MM + _END_LETTERS.length_mm(str(kind.right_angle)) if kind.name == "S" else 0.0


def family_name(scale: str) -> str:
    return f"gauge marks on {scale}"


class MarkedScale(Struct, frozen=True):
    """A scale with the labels of its marks. One that is a number stands for the scale's high end."""

    scale: Scale
    labels: Sequence[str]

    @property
    def lines(self) -> Lines:
        return Lines.named(family_name(self.scale.name), {label: self._line(label) for label in self.labels})

    def captions(self, part: str) -> list[Caption]:
        return [Caption.label(self.lines.name, part, each, self._place(each), _LABEL_REACH_MM) for each in self.labels]

    def draw(self, face: Drawing, is_ring: bool) -> None:
        for label in self.labels:
            pen, lettering = (_END_PEN, _END_LETTERS) if label.isdigit() else (_PEN, _LETTERS)
            face.lines(self._line(label), pen)
            x, y = self._place(label)
            face.write(Text.at((x, y), label, lettering, angle_deg=-math.degrees(math.atan2(x, y)) if is_ring else 0))

    def _value(self, label: str) -> float:
        return float(self.scale.high) if label.isdigit() else GAUGE_MARKS[label].digits

    def _axis(self, label: str) -> tuple[Floats, Floats]:
        """The foot of a mark, and its direction."""
        values = floats([self._value(label)])
        return self.scale.law(values)[0], self.scale.tick_directions(values)[0]

    def _line(self, label: str) -> Floats:
        foot, direction = self._axis(label)
        heights_mm = (0.0, _END_TOP_MM) if label.isdigit() else (_CLEAR_OF_TICKS_MM, _TOP_MM)
        return floats([foot + height_mm * direction for height_mm in heights_mm])

    def _place(self, label: str) -> Floats:
        foot, direction = self._axis(label)
        onwards = unit(foot - self.scale.law(floats([self._value(label) * _A_LITTLE_LESS]))[0])
        if not label.isdigit():
            return floats(foot + _LABEL_MM * direction + GAUGE_MARKS[label].aside_mm * onwards)
        return floats(foot + (_END_SPACE_MM + _END_LETTERS.length_mm(label) / 2) * onwards + _END_LABEL_MM * direction)
