"""Filled shapes. A sheet of ours has none but a few dots and arrowheads, in the inks that are not measured."""

from collections.abc import Sequence

import numpy as np

from nomograms.drawing.geometry.boxes import Box, Boxes
from nomograms.drawing.geometry.plane import Floats, norm
from nomograms.reading.contents import Page, Patch
from nomograms.reading.recorder import is_white
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings

_LARGEST_DOT_MM = 1.6  # across; ours have 1.4 at most
_LARGEST_ARROWHEAD_MM = 3.5  # ours have 2.5 at most
LARGEST_LETTER_MM = 12.0
_FEWEST_CORNERS_OF_A_DOT = 8


def check_shapes(page: Page, words: Sequence[Word], findings: Findings) -> None:
    if not page.patches:
        return
    marks = page.segments[~page.style.is_unmeasured(page.colours)]
    texts = Boxes([word.box for word in words])
    for patch in page.patches:
        low, high = patch.corners.min(axis=0), patch.corners.max(axis=0)
        if not _is_ours(patch, page, marks, texts):
            size = "{:.1f} × {:.1f} mm".format(*high - low)
            message = f"{_name(patch)} of {size} lies on the chart"
            findings.add("marks", "sheet", "extra shapes", message, (low + high) / 2, float(norm(high - low)))


def _name(patch: Patch) -> str:
    if patch.colour is None:
        return "a picture or pattern"
    return "something white, or too faint to see," if is_white(patch.colour) else "a filled shape or unknown letter"


def _is_ours(patch: Patch, page: Page, marks: Floats, texts: Boxes) -> bool:
    """Whether it is a dot, an arrowhead or a letter of a note that hides no text. Only a dot may lie on a mark."""
    if patch.colour is None or not page.style.is_unmeasured(patch.colour):
        return False
    low, high = patch.corners.min(axis=0), patch.corners.max(axis=0)
    corner_count = len({(round(x, 2), round(y, 2)) for x, y in patch.corners.tolist()})
    (x, y), (half_width, half_height) = ((low + high) / 2).tolist(), ((high - low) / 2).tolist()
    core = Box(x, y, 1, 0, half_width / 2, half_height / 2)
    if corner_count == 3 or patch.is_letter:
        largest_mm = LARGEST_LETTER_MM if patch.is_letter else _LARGEST_ARROWHEAD_MM
        fits = (high - low).max() < largest_mm and not core.is_crossed(marks, 0)
    else:
        radii_mm = norm(patch.corners - (x, y))
        is_round = corner_count >= _FEWEST_CORNERS_OF_A_DOT and np.ptp(radii_mm) < 0.1 * radii_mm.max()
        fits = is_round and (high - low).max() < _LARGEST_DOT_MM
    return bool(fits) and not texts.touch(core, 0)
