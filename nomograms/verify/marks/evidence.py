"""The strokes and numerals of a sheet, and which of them no scale has yet accounted for."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from nomograms.drawing.geometry.boxes import Boxes
from nomograms.drawing.geometry.plane import Floats, Indices, Point, are_within, floats
from nomograms.drawing.scales.marks import Numbering, Quantity
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.text.lettering import SMALLEST_MM
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings

CAPTURE_MM = 0.3  # a stroke this near to a mark's place is that mark, moved; further off it is an extra one
# A stroke that is equally near to two marks serves both: within the file's rounding, but within these limits.
_SHARED_MM = (0.0002, 0.004)
_ROUNDING_PLACES = 10  # a tool that keeps six digits rounds large coordinates ten times as coarsely as most


class Evidence:
    """Places are given in the frame of the part being measured, whose origin is `origin` on the sheet."""

    def __init__(self, page: Page, words: Sequence[Word], tolerance_mm: float, findings: Findings) -> None:
        self.page, self.tolerance_mm, self.findings = page, tolerance_mm, findings
        self.shared_mm = float(np.clip(_ROUNDING_PLACES * page.precision_mm, *_SHARED_MM))
        self.text_boxes = Boxes([word.box for word in words])
        self.free_strokes = ~page.style.is_unmeasured(page.colours)
        are_notes = page.style.is_unmeasured(floats([word.colour for word in words]).reshape(-1, 3))
        measured = [word for word, is_note in zip(words, are_notes, strict=True) if not is_note]
        self.numerals = [word for word in measured if word.value is not None]
        self.names = [word for word in measured if word.value is None]
        self._in_ink = cache(page.style.in_ink)
        self.free_numerals = np.ones(len(self.numerals), dtype=bool)
        self._centres = floats([numeral.centre for numeral in self.numerals]).reshape(-1, 2)
        self.origin = floats([0, 0])

    def strokes_near(self, places: Floats) -> tuple[Indices, Floats]:
        """The unclaimed strokes within the bounds of some places: their indices, and the strokes."""
        low, high = places.min(axis=0) - 7, places.max(axis=0) + 7
        strokes = self.page.segments - self.origin
        indices = np.flatnonzero(self.free_strokes & are_within(strokes, low, high))
        return indices, strokes[indices]

    def numerals_left(self) -> tuple[Indices, Floats]:
        """The unclaimed numerals: their indices and centres."""
        indices = np.flatnonzero(self.free_numerals)
        return indices, self._centres[indices] - self.origin

    def fault(self, family: str, kind: str, message: str, place: Point, size: float = 0.0) -> None:
        level = "numerals" if "numerals" in kind else "marks"
        self.findings.add(level, family, kind, message, self.origin + place, size)

    def check_error(self, family: str, mark: str, error_mm: float, place: Point) -> None:
        if error_mm > self.tolerance_mm:
            self.fault(family, "marks off their law", f"{mark} is {error_mm:.3f} mm off its law", place, error_mm)

    def check_numeral(self, family: str, index: int, value: Fraction, quantity: Quantity, numbering: Numbering) -> None:
        """Claim a numeral for the mark of this value."""
        self.free_numerals[index] = False
        numeral = self.numerals[index]

        def fault(kind: str, message: str) -> None:
            self.fault(family, kind, message, floats(numeral.centre) - self.origin)

        stated = numbering.stated(value)
        # A curve's value comes as a decimal, which 27°40′ is not.
        if numeral.value != stated and exact(float(numeral.value or 0)) != exact(float(stated)):
            due = numbering.write(value, quantity.steps)
            message = f"the numeral at {quantity.name(value)} reads '{numeral.string}' and should read '{due}'"
            fault("wrong numerals", message)
        if numeral.slanted != numbering.slanted or not self._in_ink(numeral.colour, numbering.ink):
            style = f"{numbering.ink.value} and {'slanted' if numbering.slanted else 'upright'}"
            fault("numerals in a wrong style", f"'{numeral.string}' at {quantity.name(value)} should be {style}")
        if numeral.height_mm < SMALLEST_MM - 0.03:
            message = f"'{numeral.string}' at {quantity.name(value)} is only {numeral.height_mm:.2f} mm high"
            fault("numerals too small", message)
