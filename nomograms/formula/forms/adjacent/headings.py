"""The headings of adjacent scales: over upright columns, or left of level rows. Each is on its numerals' side."""

from collections.abc import Iterator

import numpy as np

from nomograms.claims.words import Caption, along_numerals
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.wrapping import wrapped
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.text.lettering import BASELINE, LEFT, LETTERS, RIGHT, Text
from nomograms.formula.forms.captions import carried_up, heading_captions
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.headings import in_one_line
from nomograms.structs import replace

_HEADING = replace(LETTERS, height_mm=2.3, width=0.88)
_WIDTH_MM = 19
_LEVEL_WIDTH_MM = 36  # the longest label then keeps within half the way to the next row
_ROW_MM = 3.7
_ASIDE_MM = 1.5  # from the scale's line
_GAP_MM = 2.5  # from the furthest numeral
_TALLEST_MM = 60  # of the longest label and unit, wrapped most narrowly


def upright_heading(variable: Variable, scale: Scale, top_mm: float, pitch_mm: float) -> Iterator[Text]:
    """`top_mm` is the top of the highest numeral, and `pitch_mm` the distance from one column to the next."""
    start = floats([scale.low])
    x_mm = scale.law(start)[0, 0]
    way = scale.normals(start)[0, 0]
    width_mm = min(_WIDTH_MM, pitch_mm / 2 - 2 * _ASIDE_MM)
    for up, row in enumerate(wrapped(in_one_line(variable), _HEADING, width_mm)[::-1]):
        place = (x_mm + _ASIDE_MM * way, top_mm + _GAP_MM + _ROW_MM * up)
        yield Text.at(place, row, _HEADING, LEFT if way > 0 else RIGHT, BASELINE)


def level_heading(variable: Variable, scale: Scale, left_mm: float) -> Iterator[Text]:
    """`left_mm` is where the leftmost numeral begins."""
    start = floats([scale.low])
    y_mm = scale.law(start)[0, 1]
    way = np.sign(scale.normals(start)[0, 1])
    rows = wrapped(in_one_line(variable), _HEADING, _LEVEL_WIDTH_MM)
    for outwards, row in enumerate(rows[::-1] if way > 0 else rows):
        aside_mm = _ASIDE_MM + _HEADING.height_mm / 2 + _ROW_MM * outwards
        yield Text.at((left_mm - _GAP_MM, y_mm + way * aside_mm), row, _HEADING, RIGHT)


def upright_captions(variable: Variable, scale: Scale, top_mm: float) -> Iterator[Caption]:
    """`top_mm` is the top of the tallest column."""
    near = carried_up(along_numerals(scale), top_mm + _TALLEST_MM)
    return heading_captions(scale.name, variable, near, _WIDTH_MM)


def level_captions(variable: Variable, scale: Scale) -> Iterator[Caption]:
    numerals = along_numerals(scale)
    start, end = numerals[np.argsort(numerals[:, 0])[[0, -1]]]
    return heading_captions(scale.name, variable, floats([start - (_LEVEL_WIDTH_MM, 0), end]), _WIDTH_MM)
