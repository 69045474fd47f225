"""Letters joined into the words and numerals that a reader sees. Some tools write text letter by letter."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from nomograms.drawing.geometry.boxes import Box
from nomograms.drawing.pens import Colour
from nomograms.drawing.scales.steps import read_numeral
from nomograms.drawing.text.font import GlyphMetrics
from nomograms.drawing.text.lettering import ink_box
from nomograms.drawing.text.typeface import Typeface
from nomograms.reading.contents import Glyph

_WIDEST_SPACE_EM = 0.36


class Word(NamedTuple):
    """A run of text on one baseline. It may hold spaces."""

    string: str
    box: Box  # of the ink
    centre: tuple[float, float]  # of its length and of the digits' height
    height_mm: float
    slanted: bool
    colour: Colour
    value: Fraction | None
    length_mm: float = 0.0  # along the baseline


def words_of(glyphs: Sequence[Glyph], typeface: Typeface | None = None) -> list[Word]:
    """Without a typeface, the letters are measured in the installed font."""
    return as_words(runs_of(glyphs), typeface or Typeface.installed())


def as_words(runs: Sequence[list[Glyph]], typeface: Typeface) -> list[Word]:
    metrics = cache(typeface.metrics)
    return [_word(run, typeface.digit_height_em, metrics) for run in runs]


def runs_of(glyphs: Sequence[Glyph]) -> list[list[Glyph]]:
    """The letters of each word, with a space wherever they stand apart."""
    runs: list[list[Glyph]] = []
    for glyph in glyphs:
        if glyph.character.isspace():
            continue
        gap = gap_em(runs[-1][-1], glyph) if runs else math.inf
        if not -0.12 < gap < _WIDEST_SPACE_EM:
            runs.append([])
        elif gap > 0.12:
            runs[-1].append(glyph._replace(character=" " if gap > 0.25 else "\u202f"))
        runs[-1].append(glyph)
    return runs


def gap_em(before: Glyph, after: Glyph) -> float:
    """The room between two letters; infinite unless they share a baseline and a style."""
    a, b, c, d = before.em_axes
    e, f, g, h = after.em_axes
    squared, x, y = a * a + b * b, after.x - before.x, after.y - before.y
    alike = (a - e) ** 2 + (b - f) ** 2 + (c - g) ** 2 + (d - h) ** 2 < 1e-4 * squared
    if not alike or before.colour != after.colour or abs(a * y - b * x) > 0.03 * squared:
        return math.inf
    return (a * x + b * y) / squared - before.advance_em


def _word(run: list[Glyph], digit_height_em: float, metrics: Callable[[str], GlyphMetrics]) -> Word:
    first, last = run[0], run[-1]
    a, b, c, d = first.em_axes
    em_width = math.hypot(a, b)
    length_mm = math.hypot(last.x - first.x, last.y - first.y) + last.advance_em * em_width
    string = "".join(glyph.character for glyph in run)
    cosine, sine = a / em_width, b / em_width
    lean, em_height = c * cosine + d * sine, d * cosine - c * sine
    height_mm = digit_height_em * em_height
    centre = (
        first.x + (length_mm * cosine - height_mm * sine) / 2,
        first.y + (length_mm * sine + height_mm * cosine) / 2,
    )
    box = ink_box(string, metrics, (first.x, first.y), first.em_axes, length_mm)
    return Word(
        string, box, centre, height_mm, lean > 0.1 * abs(em_height), first.colour, read_numeral(string), length_mm
    )
