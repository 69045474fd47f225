"""Pictures of the standard font's letters, against which a file's letters are held."""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from pathlib import Path

import numpy as np
from msgspec import Struct
from PIL import Image, ImageDraw, ImageFont

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, floats, norm
from nomograms.drawing.text.font import DIGIT_HEIGHT_EM, Font, GlyphMetrics, known_fonts

PIXELS_PER_EM = 64
SIZE = (112, 96)  # of a picture, in pixels: room for the widest letter, for accents and for tails
ORIGIN = (16, 72)  # of the letter, from the picture's top left corner
_SAME_ADVANCE_EM = 0.01
_SUPERSAMPLING = 4  # so that the font's hints move nothing
_PROBES = 12  # in a letter's ink, and as many in the paper around it
_CLEAR_PIXELS = 7  # from the ink to a probe of the paper: more than a pixel of the page's picture, at the smallest size
# pdfium rounds each advance down to a thousandth of an em, so the end of a long line falls short.
_SHIFTS_PIXELS = (0, 1, 2, 3, 4, 5, 6, 7, 8, -1)
_NEIGHBOURS_EM = 0.06  # how far the next letter may reach into a letter's margin
_SLACK_PIXELS = 2  # by which an edge may lie elsewhere
_MOST_WRONG_PIXELS = 10  # a 5 and a 6 differ by ten times as many


class Template(Struct, frozen=True, eq=False, dict=True):
    character: str
    metrics: GlyphMetrics
    ink: Flags

    @cached_property
    def _core(self) -> Indices:
        """For each shift, where in a flattened picture the pixels within its strokes lie."""
        rows, columns = np.nonzero(~_grown(~self.ink, 1))
        places: Indices = SIZE[0] * rows + (columns - np.array(_SHIFTS_PIXELS)[:, None]) % SIZE[0]
        return places

    @cached_property
    def _halo(self) -> Flags:
        return _grown(self.ink, _SLACK_PIXELS)

    def fits(self, shown: Flags, clear_em: tuple[float, float] | None) -> bool:
        """Whether a picture shows this letter. `clear_em` are the heights between which nothing else can be."""
        missing = (~shown).take(self._core).sum(axis=1)
        return any(
            count + self._stray_pixels(np.roll(shown, shift, axis=1), clear_em) <= _MOST_WRONG_PIXELS
            for count, shift in sorted(zip(missing.tolist(), _SHIFTS_PIXELS, strict=True))
            if count <= _MOST_WRONG_PIXELS
        )

    def _stray_pixels(self, shown: Flags, clear_em: tuple[float, float] | None) -> int:
        """Of ink that is not the letter's, where there should be none."""
        if not clear_em:
            return 0
        own = self.metrics
        left = min(max(own.left, 0), _NEIGHBOURS_EM)
        right = max(min(own.right, own.advance), own.advance - _NEIGHBOURS_EM)
        region = _region(left, clear_em[0], right, clear_em[1])
        return int(np.count_nonzero(shown[region] & ~self._halo[region]))

    @cached_property
    def ink_probes(self) -> Floats:
        """Places well within its strokes, in ems."""
        deep = ~_grown(~self.ink, 2)
        return _spread(deep if deep.any() else self.ink)

    @cached_property
    def paper_probes(self) -> Floats:
        """Places between its strokes. A bar or a dot has none."""
        clear = np.zeros_like(self.ink)
        region = _region(*self.metrics[1:])
        clear[region] = ~_grown(self.ink, _CLEAR_PIXELS)[region]
        return _spread(clear)


def is_blank(shown: Flags, advance_em: float, clear_em: tuple[float, float] | None) -> bool:
    """Whether a picture has no ink in the middle of a letter's place."""
    bottom, top = clear_em or (0.0, DIGIT_HEIGHT_EM)
    return not shown[_region(0.15 * advance_em, bottom, 0.6 * advance_em, top)].any()


def templates_of(character: str, advance_em: float) -> Iterator[Template]:
    """The letter in each weight in which it has this advance."""
    fonts = [font for font in known_fonts() if len(character) == 1 and font.has(character)]
    for font in fonts:
        if abs(font.metrics(character).advance - advance_em) < _SAME_ADVANCE_EM:
            yield _template(font, character)


@lru_cache(maxsize=2000)
def _template(font: Font, character: str) -> Template:
    picture = Image.new("L", (SIZE[0] * _SUPERSAMPLING, SIZE[1] * _SUPERSAMPLING))
    origin = (ORIGIN[0] * _SUPERSAMPLING, ORIGIN[1] * _SUPERSAMPLING)
    ImageDraw.Draw(picture).text(origin, character, 255, _face(font.path), anchor="ls")
    return Template(character, font.metrics(character), np.asarray(picture.reduce(_SUPERSAMPLING)) > 127)


@cache
def _face(path: Path) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(path), PIXELS_PER_EM * _SUPERSAMPLING, layout_engine=ImageFont.Layout.BASIC)


def _region(left: float, bottom: float, right: float, top: float) -> tuple[slice, slice]:
    """The rows and columns of a rectangle that is given in ems."""
    first_row, last_row = (max(round(ORIGIN[1] - PIXELS_PER_EM * em), 0) for em in (top, bottom))
    first_column, last_column = (max(round(ORIGIN[0] + PIXELS_PER_EM * em), 0) for em in (left, right))
    return slice(first_row, last_row), slice(first_column, last_column)


def _grown(flags: Flags, pixels: int) -> Flags:
    for _ in range(pixels):
        before, flags = flags, flags.copy()
        flags[1:] |= before[:-1]
        flags[:-1] |= before[1:]
        flags[:, 1:] |= before[:, :-1]
        flags[:, :-1] |= before[:, 1:]
    return flags


def _spread(flags: Flags) -> Floats:
    """Some of the flagged pixels, each as far as can be from those before it. In ems."""
    rows, columns = np.nonzero(flags)
    places = np.column_stack([columns + 0.5 - ORIGIN[0], ORIGIN[1] - rows - 0.5]) / PIXELS_PER_EM
    chosen = []
    apart = np.full(len(places), np.inf)
    for _ in range(min(_PROBES, len(places))):
        chosen.append(places[apart.argmax()])
        apart = np.minimum(apart, norm(places - chosen[-1]))
    return floats(chosen).reshape(-1, 2)
