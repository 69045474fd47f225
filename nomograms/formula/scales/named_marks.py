"""Named marks: a pointer at a value of a scale, such as a boiling point, and its name nearby."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, unit
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.text.lettering import LEFT, RIGHT, Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.carriers import GUIDE
from nomograms.formula.scales.headings import is_clear
from nomograms.formula.scales.look import Look

NAME = Lettering(2.0, Ink.NOTE, slanted=True, width=0.9)
CLEARANCE_MM = 0.6
# Where a name is tried, from the pointer's tip: the nearest first, and then beyond the numerals.
_REACHES_MM = (2, 11, 16, 24)
_RISES_MM = (0.6, 4, -3, 7.5, -6.5, 11, -10, 15, -14)
_LEADER_GAP_MM = 0.8


def pointers_name(key: str) -> str:
    """The name by which a claim knows the pointers of an axis."""
    return f"named marks of {key}"


def pointers(scales: Sequence[Scale], variable: Variable, key: str, look: Look, among_ticks: bool) -> Lines:
    """A stroke for each named mark that lies on one of the scales, on the side without that scale's ticks.

    It is short and slants. Where that side has ticks too, it is square to the line, and starts beyond them.
    """
    strokes = {}
    for label, value in variable.marks.items():
        if scale := next((scale for scale in scales if scale.low <= value <= scale.high), None):
            foot = scale.law(floats([value]))[0]
            outwards = -scale.normals(floats([value]))[0]
            if among_ticks and look.points_past_ticks:
                strokes[label] = square_to(scale, value, look.past_ticks_mm, look.past_numerals_mm)
            else:
                upwards = outwards[::-1] * (1, -1) * np.sign(-outwards[0] or 1)
                strokes[label] = floats([foot, foot + look.pointer_mm * unit(outwards + look.pointer_slant * upwards)])
    return Lines.named(pointers_name(key), strokes)


def square_to(scale: Scale, value: float, start_mm: float, end_mm: float) -> Floats:
    """A line at a value, between two distances from the scale, on the side without its ticks."""
    values = floats([value])
    return floats(scale.law(values) - floats([[start_mm], [end_mm]]) * scale.normals(values))


def name_with_leader(figure: Drawing, kind: str, name: str, tip: Floats, is_on_right: bool) -> None:
    """Write a name in the nearest place where it is clear, and its leader from a point crosses no text."""
    outwards = floats([1 if is_on_right else -1, 0])
    for reach_mm, rise_mm in product(_REACHES_MM, _RISES_MM):
        place = tip + reach_mm * outwards + (0, rise_mm)
        text = Text.at(place + _LEADER_GAP_MM * outwards, name, NAME, LEFT if is_on_right else RIGHT)
        struck, *_ = figure.text_boxes.crossings(floats([[tip, place]]), CLEARANCE_MM)
        if is_clear(figure, [text], CLEARANCE_MM) and not len(struck):
            figure.write(text)
            figure.line(tip, place, GUIDE)
            return
    raise NoRoomError(
        f"There is no room to name the {kind} '{name}'.", f"Shorten its name, or leave out {kind}s near it."
    )
