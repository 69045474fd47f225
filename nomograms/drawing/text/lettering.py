"""One line of text, placed by a point of its own box."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from itertools import groupby

from msgspec import Struct

from nomograms.drawing.geometry.boxes import Box
from nomograms.drawing.geometry.plane import Point
from nomograms.drawing.pens import Ink
from nomograms.drawing.text.font import DIGIT_HEIGHT_EM, Font, GlyphMetrics, font_with, standard_font
from nomograms.drawing.text.scripts import check_script
from nomograms.structs import replace

SLANT = 0.22
SMALLEST_MM = 1.8
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
BASELINE, MIDDLE, TOP = 0.0, 0.5, 1.0


class Lettering(Struct, frozen=True):
    height_mm: float  # of digits and capitals
    ink: Ink = Ink.BLACK
    bold: bool = False
    slanted: bool = False
    width: float = 1.0  # as a share of the font's own
    face: Font | None = None  # where the standard font lacks a letter

    @property
    def font(self) -> Font:
        return self.face or standard_font(self.bold)

    def font_for(self, character: str, string: str) -> Font:
        return self.font if self.font.has(character) else font_with(character, string)

    @property
    def em_mm(self) -> float:
        return self.height_mm / DIGIT_HEIGHT_EM

    def length_mm(self, string: str) -> float:
        length_em = self.font.length_em(string)
        if length_em is None:
            length_em = sum(self.font_for(character, string).metrics(character).advance for character in string)
        return length_em * self.em_mm * self.width


NUMERALS = Lettering(2.2, width=0.82)
SMALL_NUMERALS = Lettering(SMALLEST_MM, width=0.82)
LETTERS = Lettering(2.6, Ink.NOTE, bold=True)
CAPTIONS = Lettering(2.6, Ink.NOTE)


class Text(Struct, frozen=True, dict=True):
    string: str
    x: float  # of the baseline's start
    y: float
    lettering: Lettering
    angle_deg: float = 0.0

    @classmethod
    def at(
        cls,
        place: Point,
        string: str,
        lettering: Lettering,
        across: float = CENTRE,
        up: float = MIDDLE,
        angle_deg: float = 0.0,
    ) -> "Text":
        back, down = across * lettering.length_mm(string), up * lettering.height_mm
        cosine, sine = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
        x, y = place[0] - back * cosine + down * sine, place[1] - back * sine - down * cosine
        return cls(string, float(x), float(y), lettering, angle_deg)

    def by_font(self) -> list["Text"]:
        """In runs that each have one font."""
        if self.string.isascii():
            return [self]
        check_script(self.string)
        if not self.lettering.face and self.lettering.font.length_em(self.string) is not None:
            return [self]
        runs, (x, y), along = [], (self.x, self.y), complex(*self.em_axes[:2]) / abs(complex(*self.em_axes[:2]))
        for font, letters in groupby(self.string, lambda character: self.lettering.font_for(character, self.string)):
            string, own = (
                "".join(letters),
                self.lettering if font is self.lettering.font else replace(self.lettering, face=font),
            )
            runs.append(Text(string, x, y, own, self.angle_deg))
            x, y = x + own.length_mm(string) * along.real, y + own.length_mm(string) * along.imag
        return runs if len(runs) > 1 or runs[0].lettering.face else [self]

    def moved(self, right_mm: float, up_mm: float) -> "Text":
        return Text(self.string, self.x + right_mm, self.y + up_mm, self.lettering, self.angle_deg)

    @property
    def em_axes(self) -> tuple[float, float, float, float]:
        """The page vectors of one em along the baseline and one em up the letters."""
        cosine, sine = math.cos(math.radians(self.angle_deg)), math.sin(math.radians(self.angle_deg))
        em, width, slant = self.lettering.em_mm, self.lettering.width, SLANT * self.lettering.slanted
        return em * width * cosine, em * width * sine, em * (slant * cosine - sine), em * (slant * sine + cosine)

    @cached_property
    def box(self) -> Box:
        length_mm = self.lettering.length_mm(self.string)
        return ink_box(self.string, self.lettering.font.metrics, (self.x, self.y), self.em_axes, length_mm)


def ink_box(
    string: str,
    metrics: Callable[[str], GlyphMetrics],
    start: tuple[float, float],
    em_axes: tuple[float, float, float, float],
    length_mm: float,
) -> Box:
    """The rectangle around the ink of a line of text."""
    em_width = math.hypot(*em_axes[:2])
    cosine, sine = em_axes[0] / em_width, em_axes[1] / em_width
    lean, em_height = em_axes[2] * cosine + em_axes[3] * sine, em_axes[3] * cosine - em_axes[2] * sine
    bottom, top = _ink_heights_em(string, metrics)
    first, last = metrics(string[0]), metrics(string[-1])
    left = first.left * em_width + lean * bottom
    right = length_mm - (last.advance - last.right) * em_width + lean * top
    along, up = (left + right) / 2, (bottom + top) / 2 * em_height
    x, y = start[0] + along * cosine - up * sine, start[1] + along * sine + up * cosine
    return Box(x, y, cosine, sine, (right - left) / 2, abs(top - bottom) / 2 * abs(em_height))


@lru_cache(maxsize=4096)  # a text is measured again wherever it is moved
def _ink_heights_em(string: str, metrics: Callable[[str], GlyphMetrics]) -> tuple[float, float]:
    """The lowest and the highest point of the ink, above the baseline."""
    glyphs = list(map(metrics, set(string)))
    return min([glyph.bottom for glyph in glyphs]), max([glyph.top for glyph in glyphs])
