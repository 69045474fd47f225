"""Whether the print has the file's numerals and words."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, floats
from nomograms.errors import FileError
from nomograms.reading.contents import Glyph, Page
from nomograms.reading.scans.letters import compare_letters
from nomograms.reading.scans.scan import Scan
from nomograms.reading.words import Word, words_of
from nomograms.verify.prints.artwork import darkness_of
from nomograms.verify.prints.finding import OTHER_CHART_CURE
from nomograms.verify.prints.survey import Survey

_BEST_PERCENTILE = 80  # an ink is judged by its better letters, as the others may be wrong ones
_DARK = 0.85  # a lighter ink may vanish from a scan
# Of correlations with a letter's shape:
_LEGIBLE = 0.7
_BROKEN_UP = 0.5  # the right letters reach this even in a poor scan, so letters that do not are wrong
_UNLIKE = 0.3
_CLEAR = 0.8  # another digit must do this well,
_CLEARLY_BETTER = 0.12  # and so much better than the right one
_MOST_WRONG, _MOST_WRONG_SHARE = 5, 0.15  # of the numerals; more are no slips of a printer


class Texts(Struct, frozen=True):
    wrong_numerals: Sequence[Word]  # as the file has them
    faint_numerals: int
    unlike_share: float  # of the letters of all other texts


def compare_texts(page: Page, scan: Scan, survey: Survey) -> Texts:
    def on_scan(places: Floats) -> Floats:
        return survey.placement.on_scan(places + survey.field.at(places[:, :1]))

    glyphs = [glyph for glyph in page.glyphs if not glyph.character.isspace()]
    likeness = compare_letters(glyphs, scan.greys, on_scan)
    is_legible = _are_legible(glyphs, likeness.own, scan.is_bilevel)
    is_other_digit = (likeness.rival > _CLEAR) & (likeness.rival > likeness.own + _CLEARLY_BETTER)
    is_wrong = is_legible & (is_other_digit | (likeness.own < _UNLIKE))

    words = words_of(glyphs, page.style.typeface)
    owners = _owners(glyphs, words)
    is_numeral = np.array([word.value is not None and not page.style.is_unmeasured(word.colour) for word in words])
    in_numeral = is_numeral[owners]
    judged, faint = (len(set(owners[in_numeral & which].tolist())) for which in (is_legible, ~is_legible))
    wrong = [words[index] for index in np.unique(owners[in_numeral & is_wrong])]
    if len(wrong) > max(_MOST_WRONG, _MOST_WRONG_SHARE * judged):
        raise FileError(f"its numerals are not those of the file, so it shows another chart. {OTHER_CHART_CURE}")
    is_letter = ~in_numeral & np.isfinite(likeness.own)
    return Texts(wrong, faint, float((is_wrong | ~is_legible)[is_letter].sum() / max(is_letter.sum(), 1)))


def _are_legible(glyphs: Sequence[Glyph], likeness: Floats, is_bilevel: bool) -> Flags:
    """Which letters show well enough to be judged. Only a black-and-white scan loses one ink and keeps another."""

    def best_of(which: Flags) -> float:
        known = likeness[which & np.isfinite(likeness)]
        return float(np.percentile(known, _BEST_PERCENTILE)) if len(known) else 0.0

    darkness = darkness_of(floats([glyph.colour for glyph in glyphs]).reshape(-1, 3))
    by_ink = {ink: best_of(darkness == ink) for ink in np.unique(darkness).tolist()}
    is_poor_scan = _BROKEN_UP < max(by_ink.values(), default=0) < _LEGIBLE
    lost = [ink for ink, best in by_ink.items() if is_poor_scan or (is_bilevel and ink < _DARK and best < _LEGIBLE)]
    return ~np.isin(darkness, lost)


def _owners(glyphs: Sequence[Glyph], words: Sequence[Word]) -> Indices:
    """The word that each glyph is part of."""
    word_ends = np.cumsum([len("".join(word.string.split())) for word in words])
    return np.searchsorted(word_ends, np.cumsum([len("".join(glyph.character.split())) for glyph in glyphs]))
