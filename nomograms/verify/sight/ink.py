"""Ink that can be read: dark enough, neither too fine nor too heavy, and not dashed away.

The limits are absolute. A file records its own inks, but that does not make a faint one legible.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats, norm, span, turned_left, unit
from nomograms.drawing.pens import Colour, Ink
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings
from nomograms.verify.sight.flaws import Flaw

# Each leaves some room beyond what we draw ourselves, which is given after it.
LEAST_DARKNESS = 0.25  # 0.37, the pale blue of a grid
FINEST_MM = 0.07  # 0.1
HEAVIEST_MM = 0.5  # 0.4
HEAVIEST_EXAMPLE_MM = 1.0  # 0.9
LONGEST_GAP_MM = 2.0  # 1.6, between dashes
SHORTEST_DASH_MM = 0.2  # 0.4
LEAST_INKED_SHARE = 0.15  # 0.2, of a dashed line

LUMA = floats([0.299, 0.587, 0.114])  # ITU-R BT.601


def darkness(colours: Floats | Colour | Sequence[Colour]) -> Floats:
    """From 0 for white to 1 for black."""
    return floats(1 - floats(colours).reshape(-1, 3) @ LUMA)


def ink_flaws(page: Page, colours: Floats, page_scale: tuple[float, float]) -> Iterator[Flaw]:
    """`colours` are those of the strokes as the file has them. A page's wrong scale is a finding of its own."""

    def flaw(index: int, kind: str, fault: str) -> Flaw:
        return Flaw(kind, fault, page.segments[index], page.segments[index].mean(axis=0))

    darknesses = darkness(colours)
    for index in np.flatnonzero(darknesses < LEAST_DARKNESS).tolist():
        yield flaw(index, "are too faint", f"is too faint, at {darknesses[index]:.0%} of black")
    # A page may be stretched more one way than the other, and a stroke's width grows with the stretch across it.
    across = turned_left(unit(span(page.segments)))
    widths_mm = page.widths_mm / norm(across * page_scale)
    for index in np.flatnonzero(widths_mm < FINEST_MM).tolist():
        yield flaw(index, "are too fine", f"is too fine to print, at {widths_mm[index]:.2g} mm")
    heaviest_mm = np.where(page.style.in_ink(page.colours, Ink.EXAMPLE), HEAVIEST_EXAMPLE_MM, HEAVIEST_MM)
    for index in np.flatnonzero(widths_mm > heaviest_mm + 0.001).tolist():
        yield flaw(index, "are too heavy", f"is too heavy to read by, at {widths_mm[index]:.2g} mm")
    lengths_mm = norm(span(page.segments) / page_scale).tolist() if page.dashes else []
    for index, dashes in page.dashes.items():
        if _is_sparse(dashes.pattern, lengths_mm[index] / dashes.length):
            yield flaw(index, "are dashed away", "is dashed so sparsely that it cannot be followed")


def _is_sparse(pattern: Sequence[float], unit_mm: float) -> bool:
    dashes, gaps = pattern[::2], pattern[1::2]
    return (
        sum(dashes) < LEAST_INKED_SHARE * sum(pattern)
        or max(dashes) * unit_mm < SHORTEST_DASH_MM
        or max(gaps) * unit_mm > LONGEST_GAP_MM
    )


def check_ink_of_words(words: Sequence[Word], findings: Findings) -> None:
    darknesses = darkness([word.colour for word in words])
    for index in np.flatnonzero(darknesses < LEAST_DARKNESS).tolist():
        message = f"'{words[index].string}' is too faint, at {darknesses[index]:.0%} of black"
        findings.add("numerals", "text", "faint texts", message, words[index].centre)
