"""Numerals as other programs write them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from nomograms.audit.nearby import pairs_within
from nomograms.audit.strokes import filled_bars
from nomograms.drawing.geometry.plane import Floats, floats, norm, span
from nomograms.drawing.scales.steps import read_numeral
from nomograms.reading.contents import Page
from nomograms.reading.words import Word, words_of

_GROUPED = re.compile(r"[-−]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_POWER = re.compile(r"([-−]?)(?:([\d.]+)\s*[×·x]\s*)?([1-9]\d?)")


def read_words(page: Page) -> list[Word]:
    """With exponents and drawn minus signs joined to their numerals."""
    words = words_of(page.glyphs)
    has_decimal_commas = any(re.fullmatch(r"[-−]?(?:0,\d+|\d+,(?:\d\d?|\d{4,}))", word.string) for word in words)
    words = [replace(word, value=_value(word.string, has_decimal_commas)) for word in words]
    return _with_exponents(_with_minus_bars(words, filled_bars(page)[0]))


def _value(text: str, has_decimal_commas: bool) -> Fraction | None:
    """A unit after the number is dropped, and so is a sign for per cent or money."""
    if len(text) > 40:
        return None
    plain = re.sub(
        r"^[$€£]|(?<=\d)\s*(?:%|°[CF]|[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]{1,4})$", "", text.replace("–", "-").replace("∘", "°")
    )
    plain = re.sub(r"(?<=\d)\s(?=\d{3}\b)", "", plain).replace("'", "′").replace('"', "″")
    if _GROUPED.fullmatch(plain) and not has_decimal_commas:
        plain = plain.replace(",", "")
    if re.fullmatch(r"[-−+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-−+]?\d\d?)?", plain):
        return Fraction(plain.replace("−", "-"))
    value = read_numeral(plain)
    return value if value is None or abs(value) < 1e100 else None


def _ends(words: Sequence[Word], side: int) -> Floats:
    """The middle of each word's left (−1) or right (1) end."""
    boxes = floats([word.box for word in words]).reshape(-1, 6)
    return floats(floats([word.centre for word in words]).reshape(-1, 2) + side * boxes[:, 4:5] * boxes[:, 2:4])


def _widened(word: Word, left_mm: float, right_mm: float) -> Word:
    box, shift_mm = word.box, (right_mm - left_mm) / 2
    x, y = shift_mm * box.cosine, shift_mm * box.sine
    wider = box._replace(x=box.x + x, y=box.y + y, half_width=box.half_width + (left_mm + right_mm) / 2)
    return replace(word, box=wider, centre=(word.centre[0] + x, word.centre[1] + y))


def _with_minus_bars(words: list[Word], bars: Floats) -> list[Word]:
    starts = _ends(words, -1)
    for index, bar in zip(*pairs_within(starts, bars.mean(axis=1), 4.0), strict=True):
        word, length_mm = words[index], float(norm(span(bars[bar])))
        axes = floats([[word.box.cosine, -word.box.sine], [word.box.sine, word.box.cosine]])
        (first, low), (second, high) = (bars[bar] - starts[index]) @ axes / word.height_mm
        is_before = -0.75 < max(first, second) < 0.05 and max(abs(low), abs(high)) < 0.2
        if word.string[0].isdigit() and is_before and 0.35 < length_mm / word.height_mm < 1.1:
            signed = replace(word, string="−" + word.string, value=word.value and -word.value)
            words[index] = _widened(signed, -min(first, second) * word.height_mm, 0)
    return words


def _with_exponents(words: list[Word]) -> list[Word]:
    bases = np.flatnonzero([bool(_POWER.fullmatch(word.string)) for word in words])
    ends, starts, used = _ends(words, 1), _ends(words, -1), set()
    for base, other in zip(*pairs_within(ends[bases], starts, 5.0), strict=True):
        word, raised, parts = words[bases[base]], words[other], _POWER.fullmatch(words[bases[base]].string)
        x, y = (starts[other] - ends[bases[base]]) / word.height_mm
        along, up = x * word.box.cosine + y * word.box.sine, y * word.box.cosine - x * word.box.sine
        is_raised = -0.2 < along < 0.6 and 0.15 < up < 0.9 and raised.height_mm < 0.9 * word.height_mm
        if (
            parts
            and is_raised
            and raised.value is not None
            and abs(raised.value) < 100
            and raised.value.denominator == 1
        ):
            factor = _value(parts[1] + (parts[2] or "1"), True) or 0
            power = replace(
                word, string=f"{word.string}^{raised.string}", value=factor * Fraction(parts[3]) ** int(raised.value)
            )
            words[bases[base]] = _widened(power, 0, along * word.height_mm + 2 * raised.box.half_width)
            used.add(int(other))
    return [word for index, word in enumerate(words) if index not in used]
