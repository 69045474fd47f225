"""Naming a family of lines on one of its own lines."""

import math

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.text.lettering import Lettering, Text

_CLEARANCE_MM = 1.0
_STRIDE = 3  # corners of a curve from one trial to the next


def name_on_line(figure: Drawing, corners: Floats, name: str, lettering: Lettering) -> None:
    """Write the name along the line, at the first of these corners where it crowds no other text."""
    for before, after in zip(corners[::_STRIDE], corners[1::_STRIDE], strict=False):
        east, north = after - before
        upright_deg = (math.degrees(math.atan2(north, east)) + 90) % 180 - 90
        text = Text.at((before + after) / 2, name, lettering, angle_deg=upright_deg)
        if figure.write_if_clear(text, _CLEARANCE_MM):
            figure.make_way_for([text])
            return
