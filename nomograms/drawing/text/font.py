"""DejaVu Sans, taken from matplotlib's data without importing matplotlib."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from reportlab.pdfbase.ttfonts import TTFont

from nomograms.drawing.text.scripts import check_script
from nomograms.errors import InputError, shortened
from nomograms.inputs.files import read_bytes

DIGIT_HEIGHT_EM = 0.729
LIMIT_MB = 100
RELEASED_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "STIXGeneral.ttf", "STIXGeneralItalic.ttf")
_fallback: ContextVar["Font | None"] = ContextVar("font", default=None)


class GlyphMetrics(NamedTuple):
    """In ems: the advance, and the bounds of the ink."""

    advance: float
    left: float
    bottom: float
    right: float
    top: float


class Font:
    def __init__(self, path: Path, tag: str = "") -> None:
        self.path = path
        self.name = f"nomograms-{path.stem}{tag}"
        self.embeddable = TTFont(self.name, str(path))
        self._face: Any = self.embeddable.face
        self._outlines_start: int = self._face.get_table_pos("glyf")[0]
        self.metrics = cache(self._metrics)
        self.length_em = lru_cache(4096)(self._length_em)

    def has(self, character: str) -> bool:
        return ord(character) <= 0xFFFF and bool(self._face.charToGlyph.get(ord(character)))

    def _metrics(self, character: str) -> GlyphMetrics:
        return self._measure(ord(character) if self.has(character) else ord("M"))

    def _length_em(self, string: str) -> float | None:
        """None if it lacks a letter."""
        if not all(map(self.has, set(string))):
            return None
        return sum([glyph.advance for glyph in map(self.metrics, string)])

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


def known_fonts() -> list[Font]:
    """Those in which any release has set its sheets."""
    return _with_released_fonts(standard_font(), standard_font(bold=True))


@cache
def _with_released_fonts(*todays: Font) -> list[Font]:
    paths = [todays[0].path.with_name(name) for name in RELEASED_FONTS]
    return [*todays, *(Font(path) for path in paths if all(path != font.path for font in todays))]


def load_font(typed: object) -> Font:
    path = Path(str(typed))
    data = read_bytes(path, LIMIT_MB)
    try:
        return Font(path, f"-{zlib.crc32(data):x}")
    except Exception:  # a broken font can make the parser raise anything
        raise InputError(f"{path} is not a TrueType font that may be embedded. Name a .ttf or .ttc file.") from None


@contextmanager
def falling_back_on(font: Font | None) -> Iterator[None]:
    token = _fallback.set(font)
    try:
        yield
    finally:
        _fallback.reset(token)


def font_with(character: str, text: str) -> Font:
    """For a letter that a text's own font lacks. reportlab would print an empty box and say nothing."""
    check_script(text)  # no other font would cure that
    for font in (standard_font(), _fallback.get()):
        if font and font.has(character):
            return font
    cure = (
        "Replace it"
        if ord(character) > 0xFFFF
        else "Name a TrueType font that has it with font=FILE.ttf, or replace it"
    )
    raise InputError(f"The font lacks {character!r} (U+{ord(character):04X}) in {shortened(text)}. {cure}.")
