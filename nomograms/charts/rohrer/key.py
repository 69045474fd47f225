"""The key diagram of Rohrer's sheet, which names the lines of one reading in the diagram."""

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.pens import EXAMPLE_DASHED, HIGHLIGHT, NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.lettering import BASELINE, LEFT, RIGHT, TOP, Lettering, Text
from nomograms.language import say

_BASE = 20.0  # in letter heights
_UPRIGHT_SHARE = 0.68  # of the way from A to B


def key(height_mm: float) -> Drawing:
    drawing = Drawing()
    a = floats([0, 0])
    b, y_mark, h_mark, c = (height_mm * floats([_BASE, rise]) for rise in (0, 2.2, 7.0, 9.4))
    on_ab, on_y, on_h, on_ac = _UPRIGHT_SHARE * floats([b, y_mark, h_mark, c])
    drawing.line(on_y, on_h, HIGHLIGHT)
    drawing.line(a, y_mark, EXAMPLE_DASHED)
    drawing.path([a, b, c], NOTE_HEAVY, closed=True)
    drawing.lines([(a, h_mark), (on_ab, on_ac)], NOTE_FINE)

    letters = Lettering(height_mm, Ink.NOTE, width=0.85)
    aside = floats([0.6 * height_mm, 0])
    down = floats([0, -0.6 * height_mm])
    drawing.write(
        Text.at(a - aside, "A", letters, RIGHT),
        Text.at(on_ab + down, "s", letters, up=TOP),
        Text.at(y_mark + aside, "y", letters, LEFT),
        Text.at(h_mark + aside, "H", letters, LEFT),
        Text.at((on_y + on_h) / 2 + 1.3 * aside - down, "S − s", letters, LEFT),
    )
    for name, on_line, x, y in (
        (say("ray"), 0.4 * h_mark, 4.5, 5.0),
        (say("upright"), (on_h + on_ac) / 2, 11.0, 7.8),
        (say("straightedge"), 0.55 * y_mark, 9.5, -1.7),
    ):
        end = height_mm * floats([x, y])
        drawing.line(on_line, end + 0.6 * aside - 0.6 * down, NOTE_FINE)
        drawing.write(Text.at(end, name, letters, RIGHT, BASELINE))
    return drawing
