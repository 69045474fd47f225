"""Finding the typeset formulas on a page. A formula is known by its typeface, and ends where there is clear paper."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.drawing.maths.fonts import maths_font
from nomograms.drawing.maths.tree import RELATIONS, SEPARATORS, SLASH, SUMS, TIMES
from nomograms.drawing.pens import Ink
from nomograms.reading.contents import Glyph, Page
from nomograms.verify.words.signs import drawn_signs, letter_of
from nomograms.verify.words.transcript import transcript_of

_SAME_ADVANCE_EM = 0.003
_NATURAL = 0.03  # how far a letter's width and turn may be off; the running text is set narrower than that
# In ems. Stored files are read by these, so the typesetter must keep to them.
_WIDEST_GAP = 0.85  # within a line
_WIDEST_GAP_AFTER_SEMICOLON = 1.5
_TALLEST_GAP = 0.2
_NEXT_LINE = 0.9  # the most clear paper between two lines of one formula
_MOST_SIGNS = 6000  # in a line; a damaged file may have any number
_CONTINUING = RELATIONS | SUMS | TIMES | {SLASH}


class PrintedFormula(NamedTuple):
    text: str  # in linear notation
    low: Floats  # the corners of its room
    high: Floats
    em_mm: float

    def holds(self, place: tuple[float, float]) -> bool:
        return bool(self.low[1] < place[1] < self.high[1] and self.low[0] < place[0] < self.high[0])

    def goes_on_in(self, line: "PrintedFormula") -> bool:
        is_close = 0 < self.low[1] - line.high[1] < _NEXT_LINE * self.em_mm
        is_beneath = self.low[0] - self.em_mm < line.low[0] < self.high[0] + 2 * self.em_mm
        return is_close and is_beneath and (line.text[0] in _CONTINUING or self.text[-1] in SEPARATORS)

    def joined(self, line: "PrintedFormula") -> "PrintedFormula":
        low = np.minimum(self.low, line.low)
        return PrintedFormula(f"{self.text} {line.text}", low, np.maximum(self.high, line.high), self.em_mm)


def formulas_on(page: Page) -> list[PrintedFormula]:
    """From the top down. A file of the first release has none, as its formula is a line of ordinary text."""
    # A bold letter may have the advance of one in the maths font, but no other = has.
    equals_signs = [glyph for glyph in page.glyphs if glyph.character == "=" and _is_in_maths_font(glyph, page)]
    if not equals_signs:
        return []
    formulas: list[PrintedFormula] = []
    for line in sorted(_lines(page), key=lambda line: -line.high[1]):
        above = next((index for index, formula in enumerate(formulas) if formula.goes_on_in(line)), None)
        if above is None:
            formulas.append(line)
        else:
            formulas[above] = formulas[above].joined(line)
    return [formula for formula in formulas if any(formula.holds(_middle(glyph)) for glyph in equals_signs)]


def _middle(glyph: Glyph) -> tuple[float, float]:
    return glyph.x + glyph.advance_em * glyph.em_axes[0] / 2, glyph.y


def _lines(page: Page) -> Iterator[PrintedFormula]:
    glyphs = [glyph for glyph in page.glyphs if glyph.character.strip() and _is_natural(glyph)]
    in_ink = page.style.in_ink(floats([glyph.colour for glyph in glyphs]).reshape(-1, 3), Ink.NOTE)
    glyphs = [glyph for glyph, is_note in zip(glyphs, in_ink, strict=True) if is_note]
    letters = [letter_of(glyph, page.style.typeface) for glyph in glyphs]
    strokes = page.segments[page.style.in_ink(page.colours, Ink.NOTE)]
    of_letters = floats([((each.left_mm, each.bottom_mm), (each.right_mm, each.top_mm)) for each in letters])
    rooms = np.concatenate([of_letters.reshape(-1, 2, 2), np.sort(strokes, axis=1)])
    is_semicolon = np.zeros(len(rooms), dtype=bool)
    is_semicolon[: len(letters)] = [letter.text == ";" for letter in letters]

    is_free = np.ones(len(rooms), dtype=bool)
    seeds = [index for index, glyph in enumerate(glyphs) if _is_in_maths_font(glyph, page)]
    for seed in sorted(seeds, key=lambda index: (-round(letters[index].em_mm, 1), letters[index].left_mm)):
        if not is_free[seed]:
            continue
        em_mm = letters[seed].em_mm
        is_own = _grown(seed, rooms, is_free, is_semicolon, em_mm)
        is_free &= ~is_own
        if is_own.sum() <= _MOST_SIGNS:
            own = [letter for letter, is_in in zip(letters, is_own, strict=False) if is_in]
            text = transcript_of([*own, *drawn_signs(strokes[is_own[len(letters) :]])])
            yield PrintedFormula(text, rooms[is_own, 0].min(axis=0), rooms[is_own, 1].max(axis=0), em_mm)


def _grown(seed: int, rooms: Floats, is_free: Flags, is_semicolon: Flags, em_mm: float) -> Flags:
    """The letters and strokes of one line: from a seed, whatever comes near the rectangle around those so far."""
    is_own: Flags = np.arange(len(rooms)) == seed
    while True:
        low = rooms[is_own, 0].min(axis=0)
        high = rooms[is_own, 1].max(axis=0)
        ends_in_semicolon = (is_own & is_semicolon & (rooms[:, 1, 0] >= high[0])).any()
        after = _WIDEST_GAP_AFTER_SEMICOLON if ends_in_semicolon else _WIDEST_GAP
        low = low - em_mm * floats([_WIDEST_GAP, _TALLEST_GAP])
        high = high + em_mm * floats([after, _TALLEST_GAP])
        is_near: Flags = is_free & ((rooms[:, 1] > low) & (rooms[:, 0] < high)).all(axis=1)
        if not (is_near & ~is_own).any():
            return is_own
        is_own = is_near


def _is_natural(glyph: Glyph) -> bool:
    """Whether a letter stands level, and is neither narrowed nor slanted."""
    along_x, along_y, up_x, up_y = glyph.em_axes
    return max(abs(along_x - up_y), abs(along_y), abs(up_x)) < _NATURAL * up_y


def _is_in_maths_font(glyph: Glyph, page: Page) -> bool:
    """Told by its advance. The fonts are not even opened for a letter of the text font."""
    character = glyph.character[0]
    if abs(glyph.advance_em - page.style.typeface.metrics(character).advance) < _SAME_ADVANCE_EM:
        return False
    fonts = (maths_font(is_italic) for is_italic in (False, True))
    return any(abs(glyph.advance_em - font.metrics(character).advance) < _SAME_ADVANCE_EM for font in fonts)
