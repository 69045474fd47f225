"""The letters of our own SVG files, each a <use> of an outline. Knowing them by their path data is quick."""

import re
import string
from collections.abc import Iterable
from functools import cached_property
from xml.etree.ElementTree import Element

from nomograms.drawing.text.font import known_fonts, standard_font
from nomograms.drawing.text.outlines import outline
from nomograms.drawing.text.typeface import Typeface

Letter = tuple[str, float]  # a character, and its advance in ems

_AS_WE_WRITE = re.compile(r"M-?\d+ -?\d+[LHVQ ][-\d MLHVQZ]*Z")
_MOST_CHARACTERS = 2000


class OwnLetters:
    """Letters are known by their outlines, not by the names or the clear text that a file gives them."""

    def __init__(self, root: Element, typeface: Typeface) -> None:
        self._root = root
        self._typeface = typeface
        self._known: dict[str, Letter | None] = {}
        self._unrecorded: set[str] = set()

    def letter_with(self, path_data: str) -> Letter | None:
        """The installed font goes first, so that a file cannot call its 7 a 1."""
        if path_data not in self._known:
            self._known[path_data] = self._looked_up(path_data) if _AS_WE_WRITE.fullmatch(path_data) else None
        return self._known[path_data]

    def is_unrecorded(self, path_data: str) -> bool:
        """Whether an unknown outline is taken for a letter of a user's own font, of which format 1 kept no record.

        There are no more of them than the clear text has characters that neither our font nor the record has.
        """
        if len(self._unrecorded) < self._lacking_count and _AS_WE_WRITE.fullmatch(path_data):
            self._unrecorded.add(path_data)
        return path_data in self._unrecorded

    @cached_property
    def _in_clear_text(self) -> set[str]:
        return {character for text in self._root.iter("text") for part in text.itertext() for character in part}

    @cached_property
    def _lacking_count(self) -> int:
        return sum(not standard_font().has(each) for each in self._in_clear_text - self._typeface.glyphs.keys())

    def _looked_up(self, path_data: str) -> Letter | None:
        return self._likely.get(path_data) or self._typeface.letter_with(path_data) or self._all.get(path_data)

    @cached_property
    def _likely(self) -> dict[str, Letter]:
        characters = {*string.digits, *(self._in_clear_text or (key for key in self._typeface.glyphs if len(key) == 1))}
        return _by_outline(sorted(characters)[:_MOST_CHARACTERS])

    @cached_property
    def _all(self) -> dict[str, Letter]:
        """For a file whose clear text has been deleted."""
        from nomograms.reading.letters.forms import REPERTOIRE

        return _by_outline(sorted(REPERTOIRE))


def _by_outline(characters: Iterable[str]) -> dict[str, Letter]:
    """Of look-alikes such as A and Alpha, the first is kept."""
    letters: dict[str, Letter] = {}
    for character in characters:
        for font in known_fonts():
            letters.setdefault(outline(font.path, character), (character, font.metrics(character).advance))
    return letters
