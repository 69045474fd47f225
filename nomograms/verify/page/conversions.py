"""What a tool may have done to a page so that it cannot be measured. One sentence then stands for all findings."""

import numpy as np

from nomograms.drawing.geometry.plane import Floats, chain, cross, norm, span
from nomograms.reading.contents import Page
from nomograms.reading.recorder import is_white
from nomograms.verify.page.shapes import LARGEST_LETTER_MM
from nomograms.verify.sight.ink import HEAVIEST_MM

CURE = "Verify the file from which it was made"
INKS_CHANGED = f"its colours have been changed, and the chart's marks cannot be found among them. {CURE}"
LETTERS_OUTLINED = f"its letters have been turned into outlines, and not all can be read with certainty. {CURE}"
_MANY = 20  # shapes; a sheet of ours has a few dots and arrowheads, and hundreds of lines and letters
_MOST_CORNERS_OF_A_BAR = 7  # tools repeat some of its four


def conversion_of(page: Page) -> str | None:
    """The sentence, for a page that has been converted beyond measuring."""
    has_lines = len(page.segments) >= _MANY
    shapes = [each.corners for each in page.patches if each.colour and not is_white(each.colour) and not each.is_letter]
    bars = sum(map(_is_bar, shapes))
    others = sum(np.ptp(corners, axis=0).max() < LARGEST_LETTER_MM for corners in shapes) - bars
    if not has_lines and len(shapes) >= _MANY:
        return f"its lines have been turned into filled shapes, which are not measured. {CURE}"
    if not has_lines and any(patch.colour is None for patch in page.patches):
        return f"it has been turned into a picture, which has no exact marks. {CURE}"
    if others >= max(_MANY, len(page.glyphs) / 4):
        return f"its letters have been turned into outlines that match no known font, so they cannot be read. {CURE}"
    if bars >= _MANY and not page.has_unsure_letters:  # else they may be its l and its minus signs
        return f"some of its lines or dashes have been turned into filled shapes, which are not measured. {CURE}"
    return None


def _is_bar(corners: Floats) -> bool:
    """Whether a shape is as narrow as a line: its area is about half its width times its perimeter."""
    edges = chain(corners, closed=True)
    area = abs(cross(edges[:, 0], edges[:, 1]).sum()) / 2
    return len(corners) <= _MOST_CORNERS_OF_A_BAR and bool(2 * area < HEAVIEST_MM * norm(span(edges)).sum())
