"""The first page of a tiled chart: the whole sheet in small, with its pieces and how to join them."""

from collections.abc import Mapping, Sequence

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, rectangle
from nomograms.drawing.page.arranging import arrange
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.sheet import Sheet
from nomograms.drawing.page.tile_window import OVERLAP_MM
from nomograms.drawing.pens import EXAMPLE, TRIM, Ink
from nomograms.drawing.text.lettering import Lettering, Text
from nomograms.errors import NoRoomError
from nomograms.language import say
from nomograms.render.cutting import Cut
from nomograms.structs import replace


def assembly_map(
    plate: Plate, sheet: Sheet, cuts: Sequence[Cut], page_of: Mapping[int, int], way: tuple[float, float]
) -> Sheet:
    paper_mm, size_mm = floats(way), floats([sheet.width_mm, sheet.height_mm])
    purpose = say("This page is a map and is not to scale. The chart itself is on the pages that follow.")
    for share in (0.62, 0.5, 0.4, 0.3):
        factor = float(((paper_mm - 30) * (1, share) / size_mm).min())
        figure = _thumbnail(sheet.drawing, factor)
        for index, cut in enumerate(cuts):
            _outline(figure, cut, factor, index + 1, page_of[index])
        page = Plate(
            plate.title, say("Assembly map"), purpose, figure, [_steps(bool(plate.strips))], stands=((0.5, 0.05),)
        )
        try:
            return arrange(page, way, may_turn=False)
        except NoRoomError:
            continue
    raise NoRoomError("The paper is too small for tiles. Use A5 or larger.")


def _thumbnail(drawing: Drawing, factor: float) -> Drawing:
    small = Drawing()
    for pen, lines in drawing.strokes.items():
        if pen.width_mm >= 0.18 or pen.layer == "cut":
            small.lines(factor * lines, replace(TRIM, width_mm=0.1))
    for box in (text.box for text in drawing.texts if len(text.string) > 12):
        centre, half = floats(box[:2]), box.half_width * floats([box.cosine, box.sine])
        small.line(factor * (centre - half), factor * (centre + half), replace(TRIM, width_mm=0.25))
    return small


def _outline(figure: Drawing, cut: Cut, factor: float, number: int, page: int) -> None:
    low, high = cut.low.copy(), cut.high.copy()
    for start, end in cut.trim_lines:
        axis = int(start[0] != end[0])
        (low if start[axis] <= cut.low[axis] + OVERLAP_MM + 0.2 else high)[axis] = start[axis]
    (left, bottom), (right, top) = factor * low, factor * high
    figure.path(rectangle(left, bottom, right, top), replace(EXAMPLE, width_mm=0.3), closed=True)
    lettering = Lettering(min(max(1.8, min(right - left, top - bottom) / 12), 3.5), Ink.NOTE, bold=True, width=0.9)
    for label in (say("{piece} (page {page})", piece=number, page=page), str(number)):
        text = Text.at(factor * (low + high) / 2, label, lettering)
        if 2 * text.box.half_width < right - left - 1 and figure.write_if_clear(text, 0.3):
            break
    figure.make_way_for(figure.texts)


def _steps(is_kit: bool) -> Note:
    first = say("Print at 100 %, never “fit to page”, and measure both check bars on every page.")
    if is_kit:
        others = [
            say("Cut out each piece. Where a strip goes on, cut square across it between the two trim marks."),
            say("Butt the pieces of a strip together against a straightedge as you glue them to the next layer."),
            say("The joints of the three layers are staggered, so that each is bridged by the others."),
        ]
    else:
        others = [
            say("Cut the left and the upper overlap off each piece, along the dotted line between its trim marks."),
            say("Row by row, glue each piece on its neighbour's overlap so that the registration marks close."),
            say("Lay a straightedge along a line that crosses each seam: it must run on without a step."),
        ]
    return Note(say("Joining the pieces"), numbered(first, *others))
