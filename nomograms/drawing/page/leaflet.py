"""A leaflet: steps in the order of reading, each with its picture, on as many pages as they take."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.notes import Column, Note, Paragraph, note_block, title_block
from nomograms.drawing.pens import Ink
from nomograms.drawing.text.lettering import BASELINE, RIGHT, Lettering, Text
from nomograms.language import say

_LEFT_MM = 15.5  # of the paper; these clear the frame and the check bars
_BOTTOM_MM = 15.0
_RIGHT_AND_TOP_MM = 12.5
PANEL_MM = 57.0  # wide; three stand side by side on A4
_GAP_MM = 4.5  # between columns
_ROW_GAP_HEIGHTS = 2.2  # in letter heights
_MOST_COLUMNS = 6
_LETTER_HEIGHTS_MM = (2.3, 2.0, 1.8)
_FOOTER = Lettering(2.0, Ink.NOTE, bold=True, width=0.9)
_FOOTER_MM = 10.5  # its baseline above the paper's edge, level with the check bar's label


class Panel(Struct, frozen=True):
    """One step. A picture is PANEL_MM wide; a step without one runs across the page."""

    text: Paragraph
    picture: Drawing | None = None


class Leaflet(Struct, frozen=True):
    title: str
    formula: str
    purpose: str
    panels: Sequence[Panel]
    notes: Sequence[Note] = ()  # before the panels


def leaflet_pages(leaflet: Leaflet, size_mm: tuple[float, float], first_page: int = 1) -> list[Drawing]:
    """As few pages as can be, and on those the largest type. `first_page` is its number in the file."""
    options = []
    for height_mm in _LETTER_HEIGHTS_MM:
        options.append(_filled(leaflet, size_mm, height_mm))
        if len(options[-1]) == 1:
            break
    pages = min(options, key=len)
    for number, page in enumerate(pages[:-1], start=first_page):
        onward = say("Go on with page {number}.", number=number + 1)
        page.write(Text.at((size_mm[0] - _RIGHT_AND_TOP_MM, _FOOTER_MM), onward, _FOOTER, RIGHT, BASELINE))
    return pages


def _filled(leaflet: Leaflet, size_mm: tuple[float, float], height_mm: float) -> list[Drawing]:
    room_mm = size_mm[0] - _LEFT_MM - _RIGHT_AND_TOP_MM
    top_mm = size_mm[1] - _RIGHT_AND_TOP_MM
    count = min(_MOST_COLUMNS, max(1, int((room_mm + _GAP_MM) / (PANEL_MM + _GAP_MM))))
    width_mm = min(room_mm, count * (PANEL_MM + 2 * _GAP_MM))
    title = title_block(leaflet.title, leaflet.formula, leaflet.purpose, width_mm, height_mm)
    notes = [note_block(note, width_mm, height_mm) for note in leaflet.notes]
    pages = [Drawing()]
    y_mm = top_mm
    for row in (title, *notes, *_rows(leaflet.panels, count, width_mm, height_mm)):
        depth_mm = -row.bounds()[0][1]
        if y_mm - depth_mm < _BOTTOM_MM:
            pages.append(Drawing())
            y_mm = top_mm
        pages[-1].add(row, (_LEFT_MM, y_mm))
        y_mm -= depth_mm + _ROW_GAP_HEIGHTS * height_mm
    return pages


def _rows(panels: Sequence[Panel], count: int, width_mm: float, height_mm: float) -> Iterator[Drawing]:
    """Each hangs from y = 0."""
    for is_pictured, run in groupby(panels, key=lambda panel: panel.picture is not None):
        own = list(run)
        if is_pictured:
            pitch_mm = (width_mm - PANEL_MM) / max(1, count - 1)
            yield from (_row(own[start : start + count], pitch_mm, height_mm) for start in range(0, len(own), count))
        else:
            yield from (_text(panel, width_mm, height_mm).drawing for panel in own)


def _row(panels: Sequence[Panel], pitch_mm: float, height_mm: float) -> Drawing:
    """The pictures stand level, under the longest text."""
    row = Drawing()
    texts = [_text(panel, PANEL_MM, height_mm) for panel in panels]
    pictures_mm = -max(text.paragraph_ends_mm[-1] for text in texts) - 0.3 * height_mm
    for index, (panel, text) in enumerate(zip(panels, texts, strict=True)):
        row.add(text.drawing, (index * pitch_mm, 0))
        if panel.picture:
            row.add(panel.picture, (index * pitch_mm, pictures_mm - panel.picture.bounds()[1][1]))
    return row


def _text(panel: Panel, width_mm: float, height_mm: float) -> Column:
    column = Column(width_mm, height_mm, condensed=panel.picture is not None)
    column.paragraphs([panel.text])
    return column
