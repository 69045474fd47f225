"""No text touches other text or a line, and nothing leaves the sheet."""

from collections.abc import Sequence

import numpy as np

from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import distinct
from nomograms.reading.contents import Page
from nomograms.reading.limits import Budget
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings

_MOST_WORDS = 10_000  # each is held against every other; our fullest sheet has a tenth of this
_SMALLEST_MM = 0.7  # of any text; our smallest, in exponents, have nearly twice this
_NARROWEST = 0.5  # as a share of the font's own width; ours have 0.8 or more


def check_legibility(page: Page, words: Sequence[Word], findings: Findings) -> None:
    Budget(_MOST_WORDS, "separate texts on a page").spend(len(words))
    boxes = Boxes([word.box for word in words])
    for first, second in boxes.touching_pairs():
        message = f"'{words[first].string}' touches '{words[second].string}'"
        findings.add("numerals", "text", "collisions", message, words[first].centre)
    for index in distinct(boxes.crossings(page.segments, page.widths_mm / 2)[1]).tolist():
        message = f"'{words[index].string}' is struck through by a line"
        findings.add("numerals", "text", "struck texts", message, words[index].centre)
    for index in np.flatnonzero(((boxes.low < 0) | (boxes.high > page.size_mm)).any(axis=1)).tolist():
        message = f"'{words[index].string}' leaves the sheet"
        findings.add("numerals", "text", "texts off the sheet", message, words[index].centre)
    for stroke in page.segments[((page.segments < 0) | (page.segments > page.size_mm)).any(axis=(1, 2))]:
        findings.add("page", "page", "lines off the sheet", "a line leaves the sheet", stroke.mean(axis=0))


def check_sizes_of_words(page: Page, words: Sequence[Word], findings: Findings) -> None:
    """On a page at true scale. A mirrored text has a negative height."""
    for word in words:
        if word.height_mm < _SMALLEST_MM:
            fault = "mirrored" if word.height_mm < 0 else f"only {word.height_mm:.2f} mm high"
            findings.add("numerals", "text", "illegible texts", f"'{word.string}' is {fault}", word.centre)
    for (a, b, c, d), glyph in {glyph.em_axes: glyph for glyph in page.glyphs}.items():
        if a * a + b * b < _NARROWEST * abs(a * d - b * c):
            message = f"'{glyph.character}' is squeezed too narrow to read"
            findings.add("numerals", "text", "illegible texts", message, (glyph.x, glyph.y))
