"""The words in the blank middle of a disc: its title above the pin, and its instructions below."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.disc.disc import Disc
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import norm
from nomograms.drawing.page.notes import LINE_PITCH, Column, Paragraph, as_read
from nomograms.drawing.page.wrapping import wrapped
from nomograms.drawing.pens import Ink
from nomograms.drawing.text.lettering import BASELINE, SMALLEST_MM, Lettering, Text
from nomograms.structs import replace

_MARGIN_MM = 2.0  # from the scales, and from the root of the cursor
_TITLE = Lettering(4.2, Ink.NOTE, bold=True, width=0.92)
_LEGEND = Lettering(2.4, Ink.NOTE, width=0.92)
_TITLE_SHARES = (1.0, 0.8, 0.6)  # of those heights
_TITLE_WIDTH = 1.4  # in radii of the hub
_LETTER_HEIGHTS_MM = (3.1, 2.7, 2.3, 2.0, 1.8)
_WIDTHS = (1.5, 1.3, 1.1)  # of the paragraphs, in radii of the hub


class HubText(NamedTuple):
    drawing: Drawing
    has_title: bool
    has_paragraphs: bool
    inscriptions: list[str]  # each line of the title and the legend, and each paragraph


def hub_text(disc: Disc, title: str, legends: Sequence[Sequence[str]], paragraphs: Sequence[Paragraph]) -> HubText:
    """Each is set in the largest letters that fit, or else left out. The first legend that fits follows the title."""
    radius_mm = disc.hub_mm - _MARGIN_MM
    clear_mm = disc.look.cursor_half_width_mm + _MARGIN_MM
    titles = (_title(title, legend, share, radius_mm, clear_mm) for legend in legends for share in _TITLE_SHARES)
    blocks = (
        _block(paragraphs, width * radius_mm, height_mm, clear_mm)
        for height_mm in _LETTER_HEIGHTS_MM
        for width in _WIDTHS
    )
    drawing = next((each for each in titles if _reach_mm(each) <= radius_mm), Drawing())
    block = next((each for each in blocks if _reach_mm(each) <= radius_mm), Drawing())
    has_title = not drawing.is_empty
    inscriptions = [text.string for text in drawing.texts]
    if not block.is_empty:
        inscriptions += map(as_read, paragraphs)
    drawing.add(block)
    return HubText(drawing, has_title, not block.is_empty, inscriptions)


def _title(title: str, legend: Sequence[str], share: float, radius_mm: float, clear_mm: float) -> Drawing:
    """It is set from its last line upwards."""
    drawing = Drawing()
    y_mm = clear_mm + _MARGIN_MM
    for text, full_size in (*((line, _LEGEND) for line in reversed(legend)), (title, _TITLE)):
        lettering = replace(full_size, height_mm=max(SMALLEST_MM, share * full_size.height_mm))
        if full_size is _TITLE:
            y_mm += _MARGIN_MM
        for line in reversed(list(wrapped(text, lettering, _TITLE_WIDTH * radius_mm))):
            drawing.write(Text.at((0, y_mm), line, lettering, up=BASELINE))
            y_mm += LINE_PITCH * lettering.height_mm
    return drawing


def _block(paragraphs: Sequence[Paragraph], width_mm: float, height_mm: float, clear_mm: float) -> Drawing:
    column = Column(width_mm, height_mm)
    column.paragraphs(paragraphs)
    block = Drawing()
    if not column.drawing.is_empty:
        block.add(column.drawing, (-column.drawing.bounds()[1][0] / 2, -clear_mm))
    return block


def _reach_mm(drawing: Drawing) -> float:
    """From the pin to the furthest corner of any text."""
    boxes = drawing.text_boxes
    return float(norm(np.maximum(np.abs(boxes.low), np.abs(boxes.high))).max(initial=-math.inf))
