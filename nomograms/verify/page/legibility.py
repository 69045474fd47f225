"""No text touches other text or a line, and nothing leaves the sheet."""

from collections.abc import Sequence

import numpy as np

from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import distinct
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings


def check_legibility(page: Page, words: Sequence[Word], findings: Findings) -> None:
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
