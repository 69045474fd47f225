"""The numerals and names inside Engel's net, so that the eye need not follow a line far."""

import math
from typing import Any

import numpy as np

from nomograms.charts.engel.look import SMALL_SCALE
from nomograms.charts.engel.marks import Marks, MarksOne, parallels
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, intersection, point_on
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.nets import name_beside, number_inside, round_ranks
from nomograms.drawing.scales.steps import DECIMAL
from nomograms.drawing.text.lettering import LETTERS, NUMERALS, Text
from nomograms.language import number, say
from nomograms.structs import replace

_INNER_NUMERALS = replace(NUMERALS, height_mm=2.0)
_CLEAR_OF_AC_MM = 9.0  # for the numeral of a dashed line
_CLEAR_OF_BAND_MM = 2.5
# As shares of the way from A to BC. The rows keep off the examples' level lines.
_RAY_ROWS = (0.4, 0.69)
_RESULT_ROWS = (0.26, 0.48, 0.8)
_LAST_RESULT_ROW = 0.94
_SPECIAL_RAY_ROWS = (0.58, 0.745)
_NAME_ROWS = (0.615, 0.745, 0.87)  # the first that is free


def label_the_net(figure: Drawing, marks: Marks[Any]) -> None:
    _name_the_families(figure, marks)
    for share, every in zip(_RAY_ROWS, round_ranks(marks.look.ray_step_km), strict=False):
        places = intersection(marks.rays.segments, _row_near(marks, share))
        number_inside(figure, marks.rays, places, every, _INNER_NUMERALS)
    lines = marks.result_lines
    steps = dict.fromkeys(_RESULT_ROWS, marks.heavy_step)
    steps[_LAST_RESULT_ROW] = min(marks.heavy_step, 2 * marks.look.results[0])
    for share, step in steps.items():
        places = intersection(lines.segments, _row_near(marks, share))
        places[lines.values * marks.diagram.mm_per_result > share * marks.diagram.side_mm - _CLEAR_OF_AC_MM] = np.nan
        number_inside(figure, lines, places, step, _INNER_NUMERALS)
        if step != marks.heavy_step:  # where a heavy line falls between two numerals
            number_inside(figure, lines, places, marks.heavy_step, _INNER_NUMERALS)


def letter_special_rays(figure: Drawing, marks: MarksOne) -> None:
    """Named on the rays themselves, where they are followed, in a gap of the net."""
    lettering = replace(LETTERS, height_mm=2.0, ink=Ink.GREEN)
    for name in ("AL", "AM"):
        for share in _SPECIAL_RAY_ROWS[marks.diagram.scale < SMALL_SCALE :]:
            label = Text.at(intersection(marks.special_rays[name], _row_near(marks, share)), name, lettering)
            figure.write(label)
            figure.make_way_for([label])


def _name_the_families(figure: Drawing, marks: Marks[Any]) -> None:
    """One heavy line of each family carries its name and its value."""
    diagram = marks.diagram
    sides = np.concatenate([marks.sides.segments, marks.latitudes.segments])
    rows = floats([_row_near(marks, share) for share in _NAME_ROWS])

    a_km = 10 * round(diagram.a_km(0.86 * diagram.side_mm) / 10)
    level_line = parallels(diagram.depth_mm(float(a_km)))[0]
    name_beside(figure, say("level line a = {a} km", a=a_km), level_line, point_on(level_line, [0.87, 0.3]), sides)

    heavy_km = round_ranks(marks.look.ray_step_km)[1]
    b_km = float(heavy_km * round(0.75 * marks.b_high / heavy_km))
    ray = marks.ray_to(floats([b_km]))[0]
    name_beside(figure, say("ray b = {b} km", b=number(b_km)), ray, intersection(ray, rows), sides)

    value = marks.heavy_step * math.ceil(0.2 * diagram.result_on_bc / marks.heavy_step)
    dashed = marks.result_lines.segments[marks.look.results.index(value)]
    name = say("dashed line {p} = {value}", p=diagram.symbol, value=diagram.with_unit(DECIMAL.write(value)))
    name_beside(figure, name, dashed, intersection(dashed, rows), sides)


def _row_near(marks: Marks[Any], share: float) -> Floats:
    """The line midway between the two parallels at this share of the way from A to BC."""
    depths_mm = marks.diagram.depth_mm(marks.a_parallels.values)
    between_mm = (depths_mm[:-1] + depths_mm[1:]) / 2
    between_mm = between_mm[between_mm < marks.fg_mm - _CLEAR_OF_BAND_MM]
    return floats(parallels(between_mm[np.abs(between_mm - share * marks.diagram.side_mm).argmin()])[0])
