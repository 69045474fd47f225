"""Level 1: the page's size, and its scale along each axis as the check bars show it."""

from collections.abc import Sequence

import numpy as np

from nomograms.drawing.geometry.plane import distance_to_segment, floats, norm, span
from nomograms.drawing.page.frame import LABEL_START, Stretch, stated_stretch
from nomograms.drawing.page.sheet import BAR_MM, FRAME_MM
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings

_SIZE_TOLERANCE_MM = 0.2
_AXES = (("x", "level"), ("y", "upright"))


def check_size(page: Page, paper_mm: tuple[float, float] | None, findings: Findings) -> None:
    if paper_mm and np.abs(floats(page.size_mm) - paper_mm).max() > _SIZE_TOLERANCE_MM:
        found, claimed = ("{:.1f} × {:.1f} mm".format(*size) for size in (page.size_mm, paper_mm))
        findings.add("page", "page", "wrong sizes", f"the page measures {found} and should measure {claimed}")


def measure_page_scale(
    page: Page, words: Sequence[Word], tolerance_mm: float, findings: Findings
) -> tuple[Stretch, Stretch]:
    """The factors along x and y, as measured and as the page declares them for a printer.

    The first are taken to be the second where the bar is right within what rounding explains.
    """
    factors, declared = [], []
    for axis, (axis_name, bar_name) in enumerate(_AXES):
        bar, stretch = find_bar(page, words, axis)
        length_mm = BAR_MM if bar is None else float(norm(span(page.segments[bar])))
        is_true = abs(length_mm - BAR_MM * stretch) <= tolerance_mm
        if bar is None:
            message = f"the {bar_name} check bar is missing"
            findings.add("page", "page", "missing bars", message, (FRAME_MM, FRAME_MM))
        elif not is_true:
            message = (
                f"the page is scaled by {length_mm / BAR_MM / stretch - 1:+.3%} along {axis_name}: "
                f"the {bar_name} check bar measures {length_mm:.3f} mm"
            )
            findings.add("page", "page", "scale errors", message, page.segments[bar].mean(axis=0))
        factors.append(stretch if is_true else length_mm / BAR_MM)
        declared.append(stretch)
    return (factors[0], factors[1]), (declared[0], declared[1])


def find_bar(page: Page, words: Sequence[Word], axis: int) -> tuple[int | None, float]:
    """The nearest long stroke that runs under a bar's label, and the stretch which that label declares."""
    extents_mm = np.abs(span(page.segments))
    for word in words:
        if word.string.startswith(LABEL_START) and abs((word.box.cosine, word.box.sine)[axis]) > 0.99:
            along = np.flatnonzero((extents_mm[:, axis] > 20 * word.height_mm) & (extents_mm[:, 1 - axis] < 0.5))
            below = floats(word.centre) + 1.5 * word.height_mm * floats([word.box.sine, -word.box.cosine])
            distances_mm = distance_to_segment(page.segments[along], below)
            if len(along) and distances_mm.min() < word.height_mm:
                return int(along[distances_mm.argmin()]), stated_stretch(word.string)
    return None, 1.0
