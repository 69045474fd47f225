"""The 100 mm bars by which a print's scale is checked along each axis."""

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry import heading, segments, turned_left
from nomograms.drawing.pens import NOTE_FINE, Ink, Pen
from nomograms.drawing.text import BASELINE, Lettering, Text
from nomograms.language import say

BAR_MM = 100.0
LABEL_START = "100 mm"  # the verifier finds a bar by this, in every language


def check_bar(upright: bool) -> Drawing:
    """From the origin to the right, or downwards, with its label on the side towards the middle of the page."""
    angle_deg = -90.0 if upright else 0.0
    along = heading(angle_deg).round()
    up = turned_left(along)
    bar = Drawing()
    bar.line((0, 0), BAR_MM * along, Pen(0.25, Ink.NOTE))
    feet = np.linspace(0, BAR_MM, 11)[:, None] * along
    bar.lines(segments(feet, feet + np.array([3.2, *[0.9] * 9, 3.2])[:, None] * up), NOTE_FINE)
    label = f"{LABEL_START}: {say('check with a ruler')}"
    bar.write(Text.at(BAR_MM / 2 * along + 1.8 * up, label, Lettering(1.8, Ink.NOTE), up=BASELINE, angle_deg=angle_deg))
    return bar
