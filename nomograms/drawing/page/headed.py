"""A sheet that its figure fills: the title above, and the notes in columns below or, on a wide sheet, beside it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.notes import Note, note_block, title_block
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.text.checked import plain

INSETS_MM = floats([[15.5, 15.0], [12.5, 12.5]])  # from the lower left corner of the paper, and from the upper right
_GAP_MM = 5.0
_FIGURE_GAP_MM = 4.0
# Of a column, in heights of its letters:
_NARROWEST = 22
_WIDEST = 90
_TITLE_WIDTH = 42  # on a wide sheet
# What a note needs besides its own letters, counted in letters:
_PER_PARAGRAPH = 25  # the rest of its last line
_PER_KEY = 70
_LETTERS_A_LINE = 32  # roughly; a hanging label takes its own length from each


class Surround(NamedTuple):
    """The title and the notes on their page, and the corners of the room that they leave for the figure."""

    page: Drawing
    low: Floats
    high: Floats


def letter_heights_mm(way: tuple[float, float]) -> list[float]:
    """The sizes of type for the notes, best first."""
    return [min(3.1, max(1.8, round(1.15 + min(way) / 250, 1))), 1.8]


def figure_room_mm(plate: Plate, way: tuple[float, float]) -> Floats:
    around = surround(plate, way, letter_heights_mm(way)[0])
    return around.high - around.low


def surround(plate: Plate, way: tuple[float, float], height_mm: float, condensed: bool = False) -> Surround:
    left_mm, bottom_mm = INSETS_MM[0]
    right_mm, top_mm = floats(way) - INSETS_MM[1]
    is_wide = way[0] > way[1]
    title_mm = _TITLE_WIDTH * height_mm if is_wide else right_mm - left_mm
    notes_left_mm = left_mm + title_mm + _GAP_MM if is_wide else left_mm
    title = title_block(plate.title, plate.formula, plate.purpose, title_mm, height_mm, condensed)
    notes = _in_columns(plate.notes, right_mm - notes_left_mm, height_mm, condensed)
    title_depth_mm = -title.bounds()[0][1]
    notes_depth_mm = -notes.bounds()[0][1]
    page = Drawing()
    page.add(title, (left_mm, top_mm))
    if is_wide:
        page.add(notes, (notes_left_mm, top_mm))
        top_mm -= max(title_depth_mm, notes_depth_mm) + _FIGURE_GAP_MM
    else:
        page.add(notes, (notes_left_mm, bottom_mm + notes_depth_mm))
        top_mm -= title_depth_mm + _FIGURE_GAP_MM
        bottom_mm += notes_depth_mm + _FIGURE_GAP_MM
    return Surround(page, floats([left_mm, bottom_mm]), floats([right_mm, top_mm]))


def _in_columns(notes: Sequence[Note], width_mm: float, height_mm: float, condensed: bool) -> Drawing:
    """The notes side by side, each column as wide as its text is long, so that all end at about one depth."""
    narrowest_mm = _NARROWEST * height_mm
    count = max(1, min(len(notes), int((width_mm + _GAP_MM) / (narrowest_mm + _GAP_MM))))
    columns = [[note for at, note in enumerate(notes) if at * count // len(notes) == index] for index in range(count)]
    lengths = floats([sum(map(_length, column)) for column in columns])
    widths_mm = _shared_out(width_mm - (count - 1) * _GAP_MM, lengths, narrowest_mm).clip(None, _WIDEST * height_mm)
    band = Drawing()
    x_mm = 0.0
    for column, column_mm in zip(columns, widths_mm.tolist(), strict=True):
        y_mm = 0.0
        for note in column:
            block = note_block(note, column_mm, height_mm, condensed)
            band.add(block, (x_mm, y_mm))
            y_mm += block.bounds()[0][1] - _GAP_MM / 2
        x_mm += column_mm + _GAP_MM
    return band


def _length(note: Note) -> float:
    """The room that a note takes, counted in letters."""
    rows = [("", each) if isinstance(each, str) else each for each in note.paragraphs]
    letters = sum(len(plain(text)) + _PER_PARAGRAPH for _, text in rows)
    indent = max((len(lead) for lead, _ in rows), default=0)
    return letters * (1 + indent / _LETTERS_A_LINE) + (_PER_KEY if note.key else 0)


def _shared_out(total_mm: float, weights: Floats, least_mm: float) -> Floats:
    """Widths in proportion to the weights. What a narrow one lacks is taken from the others."""
    beyond_least = (total_mm * weights / weights.sum() - least_mm).clip(0)
    if not beyond_least.any():
        return np.full(len(weights), total_mm / len(weights))
    return floats(least_mm + beyond_least * (total_mm - least_mm * len(weights)) / beyond_least.sum())
