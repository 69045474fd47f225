"""Laying out a circular slide rule as a kit: the ring with the disc in it, the cursor, and how to put them together."""

from collections.abc import Mapping

from nomograms.drawing.disc.disc import Disc
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.pens import MEDIUM
from nomograms.drawing.slide_rule.faces import CUT, SMALL
from nomograms.drawing.slide_rule.kit import Kit
from nomograms.drawing.text.lettering import Text
from nomograms.language import say
from nomograms.structs import replace

_GAP_MM = 2.0  # between the rim and the cursor


def lay_out_disc(disc: Disc, faces: Mapping[str, Drawing], has_cursor_beside: bool = False) -> Kit:
    """The pin of the disc is at the figure's origin. The cursor lies under the disc, or else to its right."""
    figure = Drawing()
    for face in faces.values():
        figure.add(face)
    low, high = disc.cursor.low, disc.cursor.high
    if has_cursor_beside:  # in the corner, where the rim has curved away
        inward_mm = disc.radius_mm - (high[1] - low[1])
        offset = floats([(disc.radius_mm**2 - inward_mm**2) ** 0.5 + 3 * _GAP_MM - low[0], -disc.radius_mm - low[1]])
    else:
        offset = floats([-(low[0] + high[0]) / 2, -disc.radius_mm - _GAP_MM - high[1]])
    figure.add(_cursor(disc), offset)
    return Kit(figure, (), assembly())


def _cursor(disc: Disc) -> Drawing:
    piece = disc.cursor
    drawing = Drawing()
    drawing.lines(piece.cuts.segments, CUT)
    drawing.lines(piece.printed.segments, MEDIUM)
    drawing.path(disc.cursor_hole.curves[0].corners, CUT)
    window = piece.cuts["window's lower edge"][:, 0]
    name_mm = (disc.look.cursor_half_width_mm + window[0]) / 2
    name = Text.at((name_mm, disc.look.cursor_half_width_mm / 2), say("Cursor"), replace(SMALL, bold=True))
    if name.box.is_crossed(drawing.all_lines, 0.3):  # on a small disc the window starts too near the pin
        name = name.moved(window.mean() - name_mm, -SMALL.height_mm / 2)
    drawing.write(name, Text.at((window.mean(), 0), say("cut out this window"), SMALL))
    return drawing


def assembly() -> Note:
    steps = numbered(
        say("Print on card. Cut along both heavy circles. This gives a ring and a disc."),
        say("Push a drawing pin up through a sheet of blank card and the disc's cross."),
        say("Glue the ring on the blank card, close around the disc. The disc must still turn."),
        say(
            "Cut out the cursor and its window. Tape a thread across the window from mark to mark: it is the hairline."
        ),
        say("Press the cursor's cross onto the pin, and cap the pin with a piece of cork."),
    )
    return Note(say("Putting it together"), steps, on_right=True)
