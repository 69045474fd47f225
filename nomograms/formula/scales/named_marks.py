"""Named marks: a pointer at a value of a scale, such as a boiling point, and its name nearby."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, unit
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.text.lettering import LEFT, RIGHT, Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.carriers import GUIDE
from nomograms.formula.scales.headings import is_clear
from nomograms.formula.scales.look import Look

_POINTER = Pen(0.25, Ink.BLUE)
_NAME = Lettering(2.0, Ink.NOTE, slanted=True, width=0.9)
# Where a name is tried, from the pointer's tip: the nearest first, and then beyond the numerals.
_REACHES_MM = (2, 11, 16, 24)
_RISES_MM = (0.6, 4, -3, 7.5, -6.5, 11, -10, 15, -14)
_LEADER_GAP_MM = 0.8
_CLEARANCE_MM = 0.6


def pointers_name(key: str) -> str:
    """The name by which a claim knows the pointers of an axis."""
    return f"named marks of {key}"


def pointers(scales: Sequence[Scale], variable: Variable, key: str, look: Look) -> Lines:
    """A short slanting stroke for each named mark that lies on one of the scales, on the side without ticks."""
    strokes = {}
    for label, value in variable.marks.items():
        if scale := next((scale for scale in scales if scale.low <= value <= scale.high), None):
            foot = scale.law(floats([value]))[0]
            outwards = -scale.normals(floats([value]))[0]
            upwards = outwards[::-1] * (1, -1) * np.sign(-outwards[0] or 1)
            strokes[label] = floats([foot, foot + look.pointer_mm * unit(outwards + look.pointer_slant * upwards)])
    return Lines.named(pointers_name(key), strokes)


def draw_pointers(figure: Drawing, pointers: Lines) -> None:
    figure.lines(pointers.segments, _POINTER)


def name_marks(figure: Drawing, pointers: Lines) -> None:
    """Write each mark's name in the nearest clear place, with a leader to its pointer."""
    for name, (foot, tip) in zip(pointers.names, pointers.segments, strict=True):
        _name_mark(figure, name, tip, is_on_right=tip[0] >= foot[0])


def _name_mark(figure: Drawing, name: str, tip: Floats, is_on_right: bool) -> None:
    outwards = floats([1 if is_on_right else -1, 0])
    for reach_mm, rise_mm in product(_REACHES_MM, _RISES_MM):
        place = tip + reach_mm * outwards + (0, rise_mm)
        text = Text.at(place + _LEADER_GAP_MM * outwards, name, _NAME, LEFT if is_on_right else RIGHT)
        if is_clear(figure, [text], _CLEARANCE_MM):
            figure.write(text)
            figure.line(tip, place, GUIDE)
            return
    raise NoRoomError(f"There is no room to name the mark '{name}'.", "Shorten its name, or leave out marks near it.")
