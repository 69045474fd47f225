"""What a file records of its letters, so that they can be read back whatever font is installed by then."""

import zlib
from collections.abc import Iterable, Mapping

from msgspec import Struct, field

from nomograms.drawing.text import font
from nomograms.drawing.text.font import GlyphMetrics
from nomograms.drawing.text.lettering import Text

_PER_EM = 1000  # metrics are stored in thousandths of an em
_PLAUSIBLE_DIGIT_HEIGHTS_EM = (0.55, 0.85)  # a file must not talk small numerals up to a legible size


class Typeface(Struct, frozen=True):
    """A character that it does not list is measured in the installed font."""

    digit_height_em: float
    # By character: the advance, and the left, bottom, right and top of the ink.
    glyphs: Mapping[str, tuple[int, int, int, int, int]] = field(default_factory=dict)
    # By the fingerprint of an outline in an SVG: its character, and its advance.
    outlines: Mapping[str, tuple[str, int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        least, most = _PLAUSIBLE_DIGIT_HEIGHTS_EM
        if not least <= self.digit_height_em <= most:
            raise ValueError("the height of the digits is not that of a font")

    @classmethod
    def installed(cls) -> "Typeface":
        return cls(font.DIGIT_HEIGHT_EM)

    @classmethod
    def of(cls, texts: Iterable[Text], with_outlines: bool) -> "Typeface":
        """Of the letters in these texts."""
        letters = {(character, text.lettering.font) for text in texts for character in set(text.string)}
        in_order = sorted(letters, key=lambda letter: (letter[0], letter[1].name))
        plain = font.standard_font()
        glyphs = {
            character: _stored((plain if plain.has(character) else own).metrics(character))
            for character, own in in_order
        }
        return cls(font.DIGIT_HEIGHT_EM, glyphs, _outlines(in_order) if with_outlines else {})

    def metrics(self, character: str) -> GlyphMetrics:
        if character in self.glyphs:
            advance, left, bottom, right, top = self.glyphs[character]
            return GlyphMetrics(advance / _PER_EM, left / _PER_EM, bottom / _PER_EM, right / _PER_EM, top / _PER_EM)
        return font.standard_font().metrics(character)

    def letter_with(self, outline: str) -> tuple[str, float] | None:
        """The character that has this SVG path, and its advance in ems."""
        letter = self.outlines.get(fingerprint(outline))
        return (letter[0], letter[1] / _PER_EM) if letter else None


def fingerprint(outline: str) -> str:
    return f"{zlib.crc32(outline.encode()):08x}"


def _stored(metrics: GlyphMetrics) -> tuple[int, int, int, int, int]:
    advance, left, bottom, right, top = (round(_PER_EM * each) for each in metrics)
    return advance, left, bottom, right, top


def _outlines(letters: Iterable[tuple[str, font.Font]]) -> dict[str, tuple[str, int]]:
    """Of look-alikes such as A and Alpha, the first is kept."""
    from nomograms.drawing.text.outlines import outline  # fontTools is slow to load

    outlines: dict[str, tuple[str, int]] = {}
    for character, own in letters:
        if shape := outline(own.path, character):
            outlines.setdefault(fingerprint(shape), (character, round(_PER_EM * own.metrics(character).advance)))
    return outlines
