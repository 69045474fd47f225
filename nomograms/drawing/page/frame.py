"""A page's frame, and the 100 mm bars by which a print's scale is checked along each axis."""

import re

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, heading, points, turned_left
from nomograms.drawing.page.sheet import BAR_MM, FRAME_MM, Sheet
from nomograms.drawing.pens import NOTE_FINE, NOTE_HEAVY, Ink, Pen
from nomograms.drawing.text.lettering import BASELINE, Lettering, Text
from nomograms.language import number, say
from nomograms.structs import replace

LABEL_START = "100 mm:"  # the verifier finds a bar by this, in every language
Stretch = tuple[float, float]
TRUE_SIZE: Stretch = (1.0, 1.0)
_FROM_CORNER_MM = 10.0
_BLOCK_MM = 10.0  # a bar is chequered like the scale of a map
_BLOCK_HEIGHT_MM = 0.8
_END_TICK_MM = 3.2
_BLOCK_LEVELS_MM = (0.3, 0.6)  # of the lines that fill a block; a filled shape or a wider line could hide a mark
_BAR = Pen(0.34, Ink.NOTE)  # not quite the frame's pen, or other tools would join the two into one line


def framed(sheet: Sheet, printer: Stretch = TRUE_SIZE, outlined: bool = True) -> Sheet:
    """The sheet as a page. `printer` is the stretch that it needs across the paper and along it."""
    stretch = printer if sheet.width_mm <= sheet.height_mm else (printer[1], printer[0])
    page = Drawing()
    right, top = floats([sheet.width_mm, sheet.height_mm]) - FRAME_MM
    start = FRAME_MM + _FROM_CORNER_MM
    end = start + BAR_MM
    if outlined:  # the bars' own lines close the frame
        page.path([(FRAME_MM, start), (FRAME_MM, FRAME_MM), (start, FRAME_MM)], NOTE_HEAVY)
        page.path([(end, FRAME_MM), (right, FRAME_MM), (right, top), (FRAME_MM, top), (FRAME_MM, end)], NOTE_HEAVY)
    for axis, place in enumerate([(start, FRAME_MM), (FRAME_MM, end)]):
        page.add(_check_bar(-90.0 * axis, None if printer == TRUE_SIZE else stretch[axis]), place)
    page.add(sheet.drawing)
    return replace(sheet, drawing=page, stretch=stretch)


def stated_stretch(label: str) -> float:
    """The correction for a printer that a bar's label declares."""
    percent = re.search(r"([+−]\d[.,]\d{3}) %$", label)
    return 1 + float(percent[1].replace("−", "-").replace(",", ".")) / 100 if percent else 1.0


def _check_bar(angle_deg: float, stretch: float | None) -> Drawing:
    """From the origin to the right, or downwards, with its label on the side towards the middle of the page."""
    along = heading(angle_deg).round()
    up = turned_left(along)
    bar = Drawing()

    def placed(corners: Floats) -> Floats:
        return corners @ floats([along, up])

    bar.line((0, 0), BAR_MM * along, _BAR)
    bar.lines(placed(points([0, BAR_MM], _BLOCK_HEIGHT_MM)), NOTE_FINE)
    for end_mm in (0, BAR_MM):
        bar.lines(placed(points(end_mm, [0, _END_TICK_MM])), NOTE_FINE)
    for start_mm in np.arange(0, BAR_MM, 2 * _BLOCK_MM).tolist():
        for level_mm in _BLOCK_LEVELS_MM:
            bar.lines(placed(points([start_mm, start_mm + _BLOCK_MM], level_mm)), NOTE_HEAVY)
    label = f"{LABEL_START} {say('check with a ruler')}"
    if stretch is not None:
        label += ". " + say("Corrected for one printer by") + f" {number(100 * (stretch - 1), '+.3f')} %"
    lettering = Lettering(1.8, Ink.NOTE, width=0.92)
    bar.write(Text.at(BAR_MM / 2 * along + 1.8 * up, label, lettering, up=BASELINE, angle_deg=angle_deg))
    return bar
