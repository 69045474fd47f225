"""Level 1: the page's size, and its scale along each axis as the check bars show it."""

from collections.abc import Sequence

import numpy as np

from nomograms.drawing.check_bars import BAR_MM, LABEL_START
from nomograms.drawing.geometry import distance_to_segment, floats, norm, span
from nomograms.verify.findings import Findings
from nomograms.verify.scan import Page
from nomograms.verify.words import Word

_SIZE_TOLERANCE_MM = 0.2
_AXES = (("x", "level"), ("y", "upright"))


def check_size(page: Page, paper_mm: tuple[float, float] | None, findings: Findings) -> None:
    if paper_mm and np.abs(floats(page.size_mm) - paper_mm).max() > _SIZE_TOLERANCE_MM:
        found, claimed = ("{:.1f} × {:.1f} mm".format(*size) for size in (page.size_mm, paper_mm))
        findings.add("page", "page", "wrong sizes", f"the page measures {found} and should measure {claimed}")


def measure_page_scale(
    page: Page, words: Sequence[Word], tolerance_mm: float, findings: Findings
) -> tuple[float, float]:
    """The factor along x and y. It is taken as 1 where the bar is right within what rounding explains."""
    factors = []
    for axis, (axis_name, bar_name) in enumerate(_AXES):
        bar = _find_bar(page, words, axis)
        length_mm = BAR_MM if bar is None else float(norm(span(page.segments[bar])))
        if bar is None:
            findings.add("page", "page", "missing bars", f"the {bar_name} check bar is missing")
        elif abs(length_mm - BAR_MM) > tolerance_mm:
            message = (
                f"the page is scaled by {length_mm / BAR_MM - 1:+.3%} along {axis_name}: "
                f"the {bar_name} check bar measures {length_mm:.3f} mm"
            )
            findings.add("page", "page", "scale errors", message, page.segments[bar].mean(axis=0))
        factors.append(length_mm / BAR_MM if abs(length_mm - BAR_MM) > tolerance_mm else 1.0)
    return factors[0], factors[1]


def _find_bar(page: Page, words: Sequence[Word], axis: int) -> int | None:
    """The nearest long stroke that runs beside a bar's label."""
    extents_mm = np.abs(span(page.segments))
    for word in words:
        if word.string.startswith(f"{LABEL_START}:") and abs((word.box.cosine, word.box.sine)[axis]) > 0.99:
            along = np.flatnonzero((extents_mm[:, axis] > 20 * word.height_mm) & (extents_mm[:, 1 - axis] < 0.5))
            distances_mm = distance_to_segment(page.segments[along], floats(word.centre))
            if len(along) and distances_mm.min() < 2.5 * word.height_mm:
                return int(along[distances_mm.argmin()])
    return None
