"""Glyph outlines as SVG path data, in thousandths of an em with y upwards."""

from functools import cache
from pathlib import Path
from typing import Any

from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont

UNITS_PER_EM = 1000


@cache
def _tables(font_path: Path) -> tuple[Any, dict[int, str], float]:
    from io import BytesIO

    font = TTFont(BytesIO(font_path.read_bytes()), lazy=True, fontNumber=0)
    return font.getGlyphSet(), font.getBestCmap(), UNITS_PER_EM / font["head"].unitsPerEm


@cache
def outline(font_path: Path, character: str) -> str:
    """Empty for a space, and for a character that the font lacks."""
    glyphs, names, factor = _tables(font_path)
    pen = SVGPathPen(glyphs, ntos=lambda number: str(round(number)))
    if ord(character) in names:
        glyphs[names[ord(character)]].draw(TransformPen(pen, (factor, 0, 0, factor, 0, 0)))
    return str(pen.getCommands())
