"""A sheet at true scale on several pages, behind a map that shows how to join them."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.drawing.clipping import clipped
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, segments, span, unit
from nomograms.drawing.page.arranging import arrange
from nomograms.drawing.page.frame import Stretch, framed
from nomograms.drawing.page.plate import Plate, Strip
from nomograms.drawing.page.sheet import FRAME_MM, MARGIN_MM, Sheet
from nomograms.drawing.page.tile_window import BRACKET_GAP_MM, Window
from nomograms.drawing.pens import TRIM, Ink
from nomograms.drawing.text.lettering import BASELINE, LEFT, RIGHT, Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.language import capitalized, say
from nomograms.render.assembly_map import assembly_map
from nomograms.render.cutting import Cut, covered_mm, cut_up, seam_marks
from nomograms.structs import replace

MOST_TILES = 120
_CROP_MARK_MM = 3.5
_LABEL = Lettering(2.0, Ink.NOTE, bold=True, width=0.9)
_LOWER_LEFT_MM = FRAME_MM + 4.5 + _CROP_MARK_MM  # leaves room for the check bars
_ABOVE_MM = BRACKET_GAP_MM + 3.2  # of a piece, for its label

Placed = list[tuple[int, Floats]]  # on one page, each piece's index and lower left corner


def tiled(plate: Plate, paper_mm: tuple[float, float], printer: Stretch) -> list[Sheet]:
    """The plate is arranged anew for each grid of pages, so that it takes the fewest."""
    low, high = plate.figure.bounds()
    for way, size_mm in _grids(paper_mm, high - low):
        try:
            sheet = arrange(plate, size_mm, may_turn=False)
        except NoRoomError:
            continue
        cuts = cut_up(Strip(floats([MARGIN_MM] * 2), floats(size_mm) - MARGIN_MM, None), _room_mm(way))
        cuts = [cut for cut in cuts if not clipped(sheet.drawing, cut.low, cut.high).is_empty]
        marked = seam_marks(sheet.drawing, cuts)
        marked.add(sheet.drawing)  # on top, so that no dot hides a line
        sheet = replace(sheet, drawing=marked)
        centred = [_LOWER_LEFT_MM + (_room_mm(way) - cut.high + cut.low) / 2 for cut in cuts]
        return _pages(plate, sheet, cuts, [[placed] for placed in enumerate(centred)], way, printer)
    raise NoRoomError(f"It would take more than {MOST_TILES} pages. Use larger paper or a smaller --scale.")


def in_strips(plate: Plate, sheet: Sheet, paper_mm: tuple[float, float], printer: Stretch) -> list[Sheet]:
    """A kit: each strip is cut into lengths, and these are packed on pages together with the notes."""
    areas = [Strip(area.low - 0.8, area.high + 0.8, area.layer, area.name) for area in (*sheet.blocks, *sheet.strips)]
    options = []
    for way in (paper_mm[::-1], paper_mm):
        cuts = [cut for area in areas for cut in cut_up(area, _room_mm(way))]
        options.append((_packed(cuts, _room_mm(way)), cuts, way))
    packing, cuts, way = min(options, key=lambda option: (len(option[0]), len(option[1])))
    return _pages(plate, sheet, cuts, packing, way, printer)


def _room_mm(way: tuple[float, float]) -> Floats:
    return floats(np.floor(floats(way) - _LOWER_LEFT_MM - FRAME_MM - (_CROP_MARK_MM, _ABOVE_MM)))


def _grids(
    paper_mm: tuple[float, float], least_mm: Floats
) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
    """Pages turned either way and the sheets that they make, fewest first and then most like the figure."""
    options = []
    for way in (paper_mm, paper_mm[::-1]):
        for columns in range(1, MOST_TILES + 1):
            for rows in range(1, MOST_TILES // columns + 1):
                size_mm = covered_mm(floats([columns, rows]), _room_mm(way))
                if (size_mm > least_mm).all():
                    options.append((columns * rows, (least_mm / size_mm).max(), way, size_mm + 2 * MARGIN_MM))
    for _, _, way, (width_mm, height_mm) in sorted(options, key=lambda option: option[:2]):
        yield way, (float(width_mm), float(height_mm))


def _packed(cuts: Sequence[Cut], room_mm: Floats) -> list[Placed]:
    """In their order, each in the first free rectangle that holds it."""
    gap_mm = floats([2 * BRACKET_GAP_MM + 4, _ABOVE_MM + _CROP_MARK_MM + 0.5])
    pages: list[Placed] = []
    free: list[tuple[int, Floats, Floats]] = []  # page, upper left corner, size
    for index, cut in enumerate(cuts):
        label_mm = _label(cut, Window(index + 1, len(cuts), cut.low, cut.high)).box.half_width * 2 + 12
        size_mm = np.maximum(cut.high - cut.low, (min(label_mm, room_mm[0]), 0))
        if (found := next((k for k, spot in enumerate(free) if (size_mm <= spot[2] + 0.3).all()), None)) is None:
            pages.append([])
            free.append((len(pages) - 1, _LOWER_LEFT_MM + room_mm * (0, 1), room_mm))
            found = -1
        page, corner, spare_mm = free.pop(found)
        pages[page].append((index, corner - size_mm * (0, 1)))
        right_mm, down_mm = size_mm + gap_mm
        free += [
            (page, corner + (right_mm, 0), floats([spare_mm[0] - right_mm, size_mm[1]])),
            (page, corner - (0, down_mm), spare_mm - (0, down_mm)),
        ]
        free.sort(key=lambda spot: (spot[0], spot[2][0]))
    return pages


def _pages(
    plate: Plate, sheet: Sheet, cuts: Sequence[Cut], packing: list[Placed], way: tuple[float, float], printer: Stretch
) -> list[Sheet]:
    page_of = {index: number for number, placed in enumerate(packing, start=2) for index, _ in placed}
    pages = [framed(assembly_map(plate, sheet, cuts, page_of, way), printer)]
    for number, placed in enumerate(packing, start=2):
        page = Drawing()
        for index, corner in placed:
            cut = cuts[index]
            page.add(_tile(sheet.drawing, cut, Window(index + 1, len(cuts), cut.low, cut.high)), corner - cut.low)
        footer = say("Page {number} of {total}", number=number, total=len(packing) + 1)
        page.write(Text.at((way[0] - FRAME_MM, FRAME_MM + 0.5), footer, _LABEL, RIGHT, BASELINE))
        if way[0] < 165:  # the footer would run into the check bar
            page.texts[-1] = replace(page.texts[-1].moved(_LABEL.length_mm(footer) - 6, 0), string=str(number))
        pages.append(framed(Sheet(*way, page), printer, outlined=False))
    return pages


def _tile(drawing: Drawing, cut: Cut, window: Window) -> Drawing:
    tile = clipped(drawing, cut.low, cut.high)
    tile.lines(window.brackets, TRIM)
    outwards = unit(span(cut.trim_lines))
    for ends, sign in ((cut.trim_lines[:, 0], -1), (cut.trim_lines[:, 1], 1)):
        tile.lines(
            segments(ends + sign * 0.7 * outwards, ends + sign * _CROP_MARK_MM * outwards), replace(TRIM, width_mm=0.3)
        )
    label = _label(cut, window)
    tile.write(label)
    tile.make_way_for([label])
    return tile


def _label(cut: Cut, window: Window) -> Text:
    name = capitalized(f"{cut.name}, {say('piece')}" if cut.name else say("piece"))
    return Text.at(
        window.bracket_corners(BRACKET_GAP_MM)[3] + (12, 0.7), f"{name} {window.label}", _LABEL, LEFT, BASELINE
    )
