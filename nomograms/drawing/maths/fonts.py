"""The letters of formulas: STIX, a book face with true italics, which comes with matplotlib as our text font does."""

from functools import cache

from msgspec import Struct

from nomograms.drawing.pens import Ink
from nomograms.drawing.text.font import DIGIT_HEIGHT_EM, Font, GlyphMetrics, standard_font
from nomograms.drawing.text.lettering import SMALLEST_MM, Lettering
from nomograms.structs import replace

# Stored files are read by these three, so they must not change. All are in ems.
AXIS_EM = 0.25  # above the baseline: the height of a minus, of a fraction's bar, and of the middle of a tall bracket
# Every letter takes at least this much room above and below its baseline, so that fractions come out level.
_ASCENT_EM = 0.77
_DESCENT_EM = 0.24

DIGITS_EM = 0.676  # the height of this font's digits
_SCRIPT_SHARE = 0.7
_NESTED_SHARE = 0.88  # of a fraction within a fraction
SMALLEST_EM_MM = SMALLEST_MM / DIGITS_EM


@cache
def maths_font(is_italic: bool) -> Font:
    return Font(standard_font().path.with_name("STIXGeneralItalic.ttf" if is_italic else "STIXGeneral.ttf"))


def reach_em(in_text_font: GlyphMetrics) -> tuple[float, float]:
    """The room of a letter below and above its baseline. The verifier measures all letters in the text font."""
    return max(_DESCENT_EM, -in_text_font.bottom), max(_ASCENT_EM, in_text_font.top)


class Size(Struct, frozen=True):
    """The size of a part of a formula, and where in the formula it stands."""

    em_mm: float
    is_script: bool = False
    is_in_fraction: bool = False

    def lettering(self, is_italic: bool) -> Lettering:
        return Lettering(round(self.em_mm * DIGIT_HEIGHT_EM, 4), Ink.NOTE, face=maths_font(is_italic))

    def of_script(self) -> "Size":
        return replace(self._times(_SCRIPT_SHARE), is_script=True)

    def of_fraction(self) -> "Size":
        return replace(self._times(_NESTED_SHARE if self.is_in_fraction else 1), is_in_fraction=True)

    def _times(self, share: float) -> "Size":
        return replace(self, em_mm=max(share * self.em_mm, min(SMALLEST_EM_MM, self.em_mm)))
