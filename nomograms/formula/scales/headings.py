"""The heading of each scale and the names of its named marks, each put where it is clear."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.page.notes import wrapped
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, CENTRE, LEFT, LETTERS, RIGHT, Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import GUIDE, POINTER
from nomograms.language import say

_NAME = replace(LETTERS, height_mm=2.8, width=0.92)
_UNDER = replace(CAPTIONS, height_mm=2.3, width=0.92)
_MARK = Lettering(2.0, Ink.NOTE, slanted=True, width=0.9)


def with_unit(variable: Variable) -> str:
    return (
        say("{name} in {unit}", name=variable.name, unit=variable.unit)
        if variable.unit and not variable.angle
        else variable.name
    )


def in_one_line(variable: Variable) -> str:
    return f"{variable.label}, {with_unit(variable)}" if variable.label else with_unit(variable)


def is_clear(figure: Drawing, texts: Sequence[Text], clearance_mm: float = 1.2) -> bool:
    boxes, lines = figure.text_boxes, figure.all_lines
    return not any(boxes.touch(text.box, clearance_mm) or text.box.is_crossed(lines, clearance_mm) for text in texts)


def head(figure: Drawing, variable: Variable, line: Polyline, scale: Scale | None) -> None:
    """Above the scale if there is room, else below it or along it."""
    low, high = figure.bounds()
    options = _options(variable, line, scale)
    for texts in options:
        if is_clear(figure, texts) and all(
            low[0] - 9 < text.box.x - text.box.reach(1, 0) < high[0] + 9 - 2 * text.box.reach(1, 0) for text in texts
        ):
            figure.write(*texts)
            return
    top = line.corners[line.corners[:, 1].argmax()]
    leader = floats([top + (0, 3), (top[0], high[1] + 1)])
    figure.write(*_stacked(variable, leader[1] + (0, 1), CENTRE, 40, True))
    figure.lines(leader, GUIDE)


def _options(variable: Variable, line: Polyline, scale: Scale | None) -> Iterator[list[Text]]:
    ends = sorted(line.corners[[0, -1]], key=lambda end: -end[1])
    middle, along = (
        line.point_at(line.length_mm / 2),
        unit(np.diff(line.point_at(line.length_mm / 2 + floats([-1, 1])), axis=0))[0],
    )
    out = (
        floats([1, 0])
        if scale is None
        else scale.normals(np.interp([line.length_mm / 2], scale.table[1], scale.table[0]))[0]
    )
    is_steep = abs(ends[0][1] - ends[1][1]) > 1.5 * abs(ends[0][0] - ends[1][0])

    def at_end(end: Floats, way: int) -> Iterator[list[Text]]:
        for width_mm in (44, 24):
            for align, shift_mm in (
                (CENTRE, 0),
                *[(RIGHT, 3), (LEFT, -3)][:: 1 if out[0] < 0 else -1],
                (RIGHT, -3) if out[0] < 0 else (LEFT, 3),
            ):
                yield _stacked(variable, end + (shift_mm, 4.2 * way), align, width_mm, out[0] < 0, way)

    if is_steep:
        yield from at_end(ends[0], 1)
    angle_deg = float((np.degrees(np.arctan2(along[1], along[0])) + 89.9) % 180 - 89.9)
    sides = (-4.2, -6, 12, 16, 20) if not variable.also else (16, -16, 20, -20)
    beside = [
        [
            Text.at(
                middle + aside_mm * out + shift * line.length_mm * along,
                in_one_line(variable),
                _NAME,
                angle_deg=angle_deg * (len(in_one_line(variable)) > 3),
            )
        ]
        for shift in (0, 0.2, -0.2)
        for aside_mm in sides
    ]
    if not is_steep:
        yield from beside
        yield from at_end(ends[0], 1)
    yield from at_end(ends[1], -1)
    yield from beside


def _stacked(
    variable: Variable, place: Floats, align: float, width_mm: float, numerals_left: bool, way: int = 1
) -> list[Text]:
    """Upwards from a place, or downwards. A second unit stands over its own numerals."""
    rows = [(row, _NAME) for row in wrapped(variable.label or variable.name, _NAME, width_mm)]
    own = with_unit(variable) if variable.label else "" if variable.angle else variable.unit
    rows += [(row, _UNDER) for row in ([""] if variable.also else wrapped(own, _UNDER, width_mm))]
    bottom = place - (0, 4.2 * len(rows) - 1.4) * np.array(way < 0)
    texts = [
        Text.at(bottom + (0, 4.2 * up), row, style, align, BASELINE)
        for up, (row, style) in enumerate(rows[::-1])
        if row
    ]
    if variable.also:
        pair = [own or variable.name, " ".join(filter(None, (variable.also.get("label"), variable.also.get("unit"))))]
        middle = bottom + (6 * (0.5 - align), 0)
        for text, side in zip(pair[:: 1 if numerals_left else -1], (RIGHT, LEFT), strict=True):
            texts.append(Text.at(middle + (2 - 4 * side, 0), text, _UNDER, side, BASELINE))
    return texts


def name_marks(figure: Drawing, pointers: Lines) -> None:
    for name, (foot, tip) in zip(pointers.names, pointers.segments, strict=True):
        out = floats([1.0 if tip[0] >= foot[0] else -1.0, 0])
        places = [
            tip + reach_mm * out + (0, rise_mm)
            for reach_mm in (2, 11, 16, 24)
            for rise_mm in (0.6, 4, -3, 7.5, -6.5, 11, -10, 15, -14)
        ]
        options = ((place, Text.at(place + 0.8 * out, name, _MARK, LEFT if out[0] > 0 else RIGHT)) for place in places)
        for place, text in options:
            if is_clear(figure, [text], 0.6):
                figure.write(text)
                figure.line(tip, place, GUIDE)
                break
        else:
            raise NoRoomError(
                f"There is no room to name the mark '{name}'. Shorten its name, or leave out marks near it."
            )


def draw_pointers(figure: Drawing, pointers: Lines) -> None:
    figure.lines(pointers.segments, POINTER)
