"""Glyph outlines as SVG path data, in thousandths of an em with y upwards."""

import logging
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont

UNITS_PER_EM = 1000

logging.getLogger("fontTools").addHandler(logging.NullHandler())  # it remarks on the dates in old fonts


@cache
def font_tables(font_path: Path) -> tuple[Any, dict[int, str], float]:
    """A font's glyphs by name, their names by code, and the factor from its units to ours."""
    font = TTFont(BytesIO(font_path.read_bytes()), lazy=True, fontNumber=0)
    return font.getGlyphSet(), font.getBestCmap(), UNITS_PER_EM / font["head"].unitsPerEm


@cache
def outline(font_path: Path, character: str) -> str:
    """Empty for a space, and for a character that the font lacks."""
    glyphs, names, factor = font_tables(font_path)
    pen = SVGPathPen(glyphs, ntos=lambda number: str(round(number)))
    if ord(character) in names:
        glyphs[names[ord(character)]].draw(TransformPen(pen, (factor, 0, 0, factor, 0, 0)))
    return str(pen.getCommands())
