"""Comparing the letters on a scan with those that should stand there, by correlation with the font's own shapes."""

from collections.abc import Callable, Sequence
from functools import cache
from string import digits

import numpy as np
from msgspec import Struct
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from scipy import ndimage

from nomograms.drawing.geometry.plane import Floats, floats, points
from nomograms.drawing.text.font import standard_font
from nomograms.reading.contents import Glyph
from nomograms.reading.scans.scan import Raster

# Where a letter is sampled: in shares of its advance, and in ems above its baseline.
_GRID = points(*np.meshgrid(np.linspace(0.04, 0.96, 11), np.linspace(-0.08, 0.8, 15))).reshape(-1, 2)
_PIXELS_PER_EM = 48
_BLUR_EM = 0.035  # as printer and scanner blur a small numeral


class Likeness(Struct, frozen=True):
    """Correlations, one for each glyph. NaN for a sign that is no letter or digit of the standard font."""

    own: Floats
    rival: Floats  # with the most similar other digit; 0 for a letter


def compare_letters(glyphs: Sequence[Glyph], greys: Raster, on_scan: Callable[[Floats], Floats]) -> Likeness:
    """`on_scan` takes places on the page to the scan."""
    origins = floats([(glyph.x, glyph.y) for glyph in glyphs]).reshape(-1, 1, 2)
    axes = floats([glyph.em_axes for glyph in glyphs]).reshape(-1, 2, 2)
    grids = _GRID * points([glyph.advance_em for glyph in glyphs], 1)[:, None]
    seen = _standardised(-floats(greys.at(on_scan(origins + grids @ axes))))
    own, rival = np.full(len(glyphs), np.nan), np.zeros(len(glyphs))
    for index, glyph in enumerate(glyphs):
        character = glyph.character
        if len(character) != 1 or not character.isalnum() or not standard_font().has(character):
            continue
        plain, bold = (abs(standard_font(each).metrics(character).advance - glyph.advance_em) for each in (False, True))
        own[index] = seen[index] @ _shape(character, bold < plain)
        if character in digits:
            rival[index] = (_other_digits(character, bold < plain) @ seen[index]).max()
    return Likeness(own, rival)


def _standardised(samples: Floats) -> Floats:
    centred = samples - samples.mean(axis=-1, keepdims=True)
    return floats(centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-9))


@cache
def _other_digits(digit: str, is_bold: bool) -> Floats:
    return floats([_shape(other, is_bold) for other in digits if other != digit])


@cache
def _font(is_bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(standard_font(is_bold).path, _PIXELS_PER_EM, layout_engine=ImageFont.Layout.BASIC)


@cache
def _shape(character: str, is_bold: bool) -> Floats:
    picture = Image.new("L", (2 * _PIXELS_PER_EM, 2 * _PIXELS_PER_EM))
    origin = (_PIXELS_PER_EM // 4, 3 * _PIXELS_PER_EM // 2)
    ImageDraw.Draw(picture).text(origin, character, 255, _font(is_bold), anchor="ls")
    blurred = floats(picture.filter(ImageFilter.GaussianBlur(_BLUR_EM * _PIXELS_PER_EM)))
    advance_em = standard_font(is_bold).metrics(character).advance
    pixels = _GRID * (advance_em, -1) * _PIXELS_PER_EM + origin - 0.5
    return _standardised(ndimage.map_coordinates(blurred, pixels.T[::-1], order=1))
