"""DejaVu Sans, taken from matplotlib's data without importing matplotlib."""

import struct
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from reportlab.pdfbase.ttfonts import TTFont

from nomograms.errors import InputError, shortened

DIGIT_HEIGHT_EM = 0.729


class GlyphMetrics(NamedTuple):
    """In ems: the advance, and the bounds of the ink."""

    advance: float
    left: float
    bottom: float
    right: float
    top: float


class Font:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = f"nomograms-{path.stem}"
        self.embeddable = TTFont(self.name, str(path))
        self._face: Any = self.embeddable.face
        self._outlines_start: int = self._face.get_table_pos("glyf")[0]
        self._known: dict[str, GlyphMetrics] = {}

    def has(self, character: str) -> bool:
        return bool(self._face.charToGlyph.get(ord(character)))

    def metrics(self, character: str) -> GlyphMetrics:
        if character not in self._known:
            self._known[character] = self._measure(ord(character) if self.has(character) else ord("M"))
        return self._known[character]

    def _measure(self, code: int) -> GlyphMetrics:
        face = self._face
        glyph = face.charToGlyph[code]
        start, end = face.glyphPos[glyph : glyph + 2]
        header = face.get_chunk(self._outlines_start + start + 2, 8)
        bounds = struct.unpack(">4h", header) if end > start else (0, 0, 0, 0)
        return GlyphMetrics(face.charWidths[code] / 1000, *(bound / face.unitsPerEm for bound in bounds))


@cache
def _standard(file_name: str) -> Font:
    package = find_spec("matplotlib")
    assert package and package.origin, "matplotlib is a declared dependency"
    return Font(Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / file_name)


def standard_font(bold: bool = False) -> Font:
    return _standard("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


def check_coverage(text: str, bold: bool = False) -> None:
    """reportlab prints a missing letter as an empty box and says nothing."""
    for character in text:
        if not standard_font(bold).has(character) or ord(character) > 0xFFFF:
            raise InputError(f"The font lacks {character!r} (U+{ord(character):04X}) in {shortened(text)}. Replace it.")
