"""Typesetting a table of figures."""

import math
from collections.abc import Sequence

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.notes import title_block
from nomograms.drawing.page.sheet import Sheet
from nomograms.drawing.pens import NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.lettering import BASELINE, LEFT, RIGHT, Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.structs import replace

Cells = Sequence[Sequence[str]]  # the first row holds the headings
_MARGIN_MM = 16.0
_GROUP = 5  # rows between two wider spaces
_PITCH = 1.75  # in letter heights


def table_block(cells: Cells, height_mm: float, sized_by: Cells = (), left_columns: int = 0) -> Drawing:
    """From the origin to the right and downwards. Figures stand flush right."""
    body, block = Lettering(height_mm, Ink.NOTE, width=0.92), Drawing()
    bold = replace(body, bold=True)
    widths_mm = [
        max(map(bold.length_mm, column)) + 1.6 * height_mm for column in zip(*(sized_by or cells), strict=True)
    ]
    edges_mm, y_mm = np.cumsum([0, *widths_mm]), -1.8 * height_mm
    for index, row in enumerate(cells):
        for column, cell in enumerate(row):
            side = LEFT if column < left_columns else RIGHT
            x_mm = edges_mm[column + int(side)] + (0.8 - 1.6 * side) * height_mm
            block.write(Text.at((x_mm, y_mm), cell, body if index and column else bold, side, BASELINE))
        bottom_mm = y_mm - 0.9 * height_mm
        y_mm -= height_mm * (_PITCH + (1.1 if index == 0 else 0.6 * (index % _GROUP == 0)))
    for level_mm, pen in ((0.0, NOTE_HEAVY), (-2.8 * height_mm, NOTE_FINE), (bottom_mm, NOTE_HEAVY)):
        block.line((0, level_mm), (edges_mm[-1], level_mm), pen)
    return block


def table_pages(title: str, formula: str, remark: str, cells: Cells, paper_mm: tuple[float, float]) -> list[Sheet]:
    """In as many columns side by side as fit, and in the largest type that takes no further page."""
    options = [_pages(title, formula, remark, cells, paper_mm, height_mm) for height_mm in (2.8, 2.5, 2.2, 1.9)]
    if not any(options):
        raise NoRoomError("The paper is too small for this table. Use A4 or larger.")
    return min(filter(None, options), key=len)


def _pages(
    title: str, formula: str, remark: str, cells: Cells, paper_mm: tuple[float, float], height_mm: float
) -> list[Sheet]:
    width_mm, gap_mm, count = paper_mm[0] - 2 * _MARGIN_MM, 2.5 * height_mm, len(cells) - 1
    heading = title_block(title, formula, remark, width_mm, 2.3)
    top_mm = paper_mm[1] - _MARGIN_MM + heading.bounds()[0][1] - 6
    block_mm = table_block(cells[:1], height_mm, cells).bounds()[1][0]
    abreast = int((width_mm + gap_mm) / (block_mm + gap_mm))
    most_rows = _GROUP * int((top_mm - _MARGIN_MM - 3.5 * height_mm) / (height_mm * (_GROUP * _PITCH + 0.6)))
    if abreast < 1 or most_rows < 1:
        return []
    page_count = math.ceil(count / abreast / most_rows)
    rows = min(most_rows, max(20, _GROUP * math.ceil(count / abreast / page_count / _GROUP)))
    pitch_mm = min((width_mm - block_mm) / max(1, abreast - 1), block_mm + 3 * gap_mm)
    pages: list[Sheet] = []
    for index, start in enumerate(range(1, len(cells), rows)):
        if index % abreast == 0:
            pages.append(Sheet(*paper_mm, Drawing()))
            pages[-1].drawing.add(heading, (_MARGIN_MM, paper_mm[1] - _MARGIN_MM))
        block = table_block([cells[0], *cells[start : start + rows]], height_mm, cells)
        pages[-1].drawing.add(block, (_MARGIN_MM + index % abreast * pitch_mm, top_mm))
    return pages
