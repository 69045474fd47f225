"""The key of a formula's chart: the chart in small, with the moves of its example."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, point_on
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE, Ink
from nomograms.drawing.text.lettering import BASELINE, TOP, Lettering, Text
from nomograms.drawing.working import Trace

# The key's size, in heights of the note's letters. It is wider for each line that has a name.
_HEIGHT = 7.5
_LEAST_WIDTH = 9
_WIDTH_PER_NAME = 2.2
_MOST_WIDTH = 26
_SMALLEST_LETTER_MM = 1.8
_CORNERS = 24  # of a curve; more cannot be seen at this size
_LONGEST_NAME = 8
_BESIDE_MM = ((0, -2.2), (2.5, 1.5), (-2.5, 1.5))  # from a line's middle to its name
_NUMBER_SHARES = (0.5, 0.3, 0.7, 0.15, 0.85)  # of a move's line, where its number is tried
_CLEARANCE_MM = 0.3
_NAME_CLEARANCE_MM = 0.4
_MOVE = replace(EXAMPLE, width_mm=0.25)


class NamedLine(NamedTuple):
    name: str
    corners: Floats


def miniature(
    named: Sequence[NamedLine], others: Sequence[Floats], moves: Sequence[Trace], height_mm: float
) -> Drawing:
    """Shrink lines and moves into a key for a note with letters of this height. `others` are lines' corners."""
    lines = [*(line.corners for line in named), *others]
    size_mm = height_mm * floats([min(_MOST_WIDTH, _LEAST_WIDTH + _WIDTH_PER_NAME * len(named)), _HEIGHT])
    factor = size_mm / np.maximum(np.ptp(np.concatenate(lines), axis=0), 1)
    lettering = Lettering(max(_SMALLEST_LETTER_MM, 0.9 * height_mm), Ink.NOTE, width=0.85)
    key = Drawing()
    for corners in lines:
        stride = 1 + len(corners) // _CORNERS
        key.path(factor * np.concatenate([corners[:-1:stride], corners[-1:]]), NOTE_FINE)
    for move in moves:
        key.lines(factor * move.rulings, _MOVE)
        key.dot(factor * move.rings[-1], 0.5, Ink.EXAMPLE)
    for line in named:
        _name_line(key, line, factor, lettering)
    if len(moves) > 1:
        _number_moves(key, moves, factor, replace(lettering, ink=Ink.EXAMPLE, bold=True))
    key.make_way_for(key.texts)
    return key


def _name_line(key: Drawing, line: NamedLine, factor: Floats, lettering: Lettering) -> None:
    """Write the name at an end of a steep line and beside a flat one, or wherever else it is clear."""
    name = line.name[:_LONGEST_NAME]
    corners = line.corners
    top = factor * corners[corners[:, 1].argmax()]
    bottom = factor * corners[corners[:, 1].argmin()]
    middle = factor * (corners[len(corners) // 2] if len(corners) > 2 else corners.mean(axis=0))
    at_ends = [Text.at(top + (0, 1), name, lettering, up=BASELINE), Text.at(bottom - (0, 1), name, lettering, up=TOP)]
    beside = [Text.at(middle + offset_mm, name, lettering) for offset_mm in _BESIDE_MM]
    is_steep = top[1] - bottom[1] > abs(top[0] - bottom[0])
    for text in at_ends + beside if is_steep else beside + at_ends:
        if not text.box.is_crossed(key.all_lines, _CLEARANCE_MM) and key.write_if_clear(text, _NAME_CLEARANCE_MM):
            return


def _number_moves(key: Drawing, moves: Sequence[Trace], factor: Floats, lettering: Lettering) -> None:
    dots = Drawing(fills=key.fills).all_lines
    for number, move in enumerate(moves, start=1):
        for share in _NUMBER_SHARES:
            text = Text.at(factor * point_on(move.rulings[0], share), str(number), lettering)
            if not text.box.is_crossed(dots, _CLEARANCE_MM) and key.write_if_clear(text, _CLEARANCE_MM):
                break
