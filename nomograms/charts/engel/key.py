"""The key diagram of Engel's sheets, which names the lines of one reading. Its band is drawn much too deep."""

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.pens import EXAMPLE, HIGHLIGHT, NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.lettering import BASELINE, LEFT, RIGHT, TOP, Lettering, Text
from nomograms.language import say

# In letter heights below A:
_LEVEL_LINE, _BAND_TOP, _LATITUDE, _FOOT = 6.5, 9.5, 11.9, 14.3
_HALF_WIDTH = 0.72  # of the triangle, for each unit of depth
_RAY_SHARE = 0.66  # of the way from AB to AC


def key(symbol: str, height_mm: float) -> Drawing:
    def at(depth: float, share: float) -> Floats:
        """So far below A, and at this share of the way from AB to AC."""
        return height_mm * floats([_HALF_WIDTH * depth * (2 * share - 1), -depth])

    drawing = Drawing()
    apex = at(0, 0)
    crossing = at(_LEVEL_LINE, _RAY_SHARE)
    in_band = at(_LATITUDE, _RAY_SHARE)
    b_mark = at(_FOOT, _RAY_SHARE + 0.07)
    drawing.line(at(_LEVEL_LINE, 0), crossing, HIGHLIGHT)
    drawing.path([b_mark, in_band, crossing], EXAMPLE)
    for centre in (crossing, in_band):
        drawing.ring(centre, 0.4 * height_mm, EXAMPLE)
    drawing.path([apex, at(_FOOT, 0), at(_FOOT, 1)], NOTE_HEAVY, closed=True)
    drawing.lines([(at(depth, 0), at(depth, 1)) for depth in (_LEVEL_LINE, _BAND_TOP, _LATITUDE)], NOTE_FINE)
    drawing.lines([(apex, in_band), (b_mark, 2 * in_band - b_mark)], NOTE_FINE)

    letters = Lettering(height_mm, Ink.NOTE, width=0.85)
    aside = floats([height_mm, 0])
    down = floats([0, -0.5 * height_mm])
    drawing.write(
        Text.at(apex - down, "A", Lettering(height_mm, Ink.NOTE, bold=True), up=BASELINE),
        Text.at(at(_LEVEL_LINE, 0) - aside, "a", letters, RIGHT),
        Text.at(at(_LATITUDE, 0) - aside, "φ", letters, RIGHT),
        Text.at(b_mark + down, "b", letters, up=TOP),
        Text.at(at(_LEVEL_LINE, _RAY_SHARE / 2) + 1.2 * down, symbol, letters, up=TOP),
        Text.at(at((_LATITUDE + _FOOT) / 2, 0.07), say("latitude band"), letters, LEFT),
    )
    for name, on_line, start in (
        (say("ray"), at(3.2, _RAY_SHARE), at(2.2, 1) + 2 * aside),
        (say("level line"), at(_LEVEL_LINE, 0.85), at(4.8, 1) + 1.5 * aside),
    ):
        drawing.line(on_line, start - 0.4 * aside, NOTE_FINE)
        drawing.write(Text.at(start, name, letters, LEFT))
    end = b_mark - 3 * aside + 2.2 * down
    drawing.line((b_mark + in_band) / 2, end + 0.4 * aside, NOTE_FINE)
    drawing.write(Text.at(end, say("joining line"), letters, RIGHT))
    return drawing
