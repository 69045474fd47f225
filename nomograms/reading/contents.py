"""What can be seen on a file's pages, in millimetres with y upwards, whatever the format."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct, field
from numpy.typing import NDArray

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, floats, point_on
from nomograms.drawing.page.style import Style
from nomograms.drawing.pens import Colour as Colour
from nomograms.reading.dashes import Dashes
from nomograms.structs import replace

Pixels = NDArray[np.uint8]  # rows of greys, 255 for white
_SQUARE_QUARTERS = 0.005  # of a right angle: a letter that is turned by less is square to its page


class FontCode(NamedTuple):
    """A code in one of a PDF page's fonts. It draws one shape, which need not be that of its character."""

    font: int
    code: int
    is_named: bool  # whether the font says which characters it draws; if not, they are guessed from the codes


class Glyph(NamedTuple):
    character: str
    x: float
    y: float
    em_axes: tuple[float, float, float, float]  # one em along the baseline, and one em up the letter
    advance_em: float
    colour: Colour
    font_code: FontCode | None = None  # where `character` is only what the file says


class Patch(NamedTuple):
    """A filled shape, or a picture (which has no colour)."""

    corners: Floats
    colour: Colour | None
    is_letter: bool = False  # of a user's own font, in an SVG that keeps no record of that font


class Doubt(NamedTuple):
    """Something on a page because of which its lines and letters may not show as they were read."""

    message: str
    place: Floats | None = None


class Camera(Struct, frozen=True):
    """Takes pictures of a page as a viewer shows it."""

    # From a 3 × 3 matrix that takes rows (x, y, 1) to pixels, and a width and a height in pixels.
    render: Callable[[Floats, int, int], Pixels]
    to_page: Floats = field(default_factory=lambda: np.eye(3))  # from the frame in which the page was read

    def picture(self, to_pixels: Floats, width: int, height: int) -> Pixels:
        return self.render(self.to_page @ to_pixels, width, height)


def affine(matrix: Floats, shift: Floats | tuple[float, float]) -> Floats:
    """The 3 × 3 matrix that takes a row (x, y, 1) to (x, y) @ matrix + shift."""
    whole = np.eye(3)
    whole[:2, :2] = matrix
    whole[2, :2] = shift
    return whole


class Page(Struct, frozen=True):
    """Segments and letters are in the order of drawing. Colours are as they show on white paper."""

    size_mm: tuple[float, float]
    segments: Floats  # a dashed one is whole
    widths_mm: Floats
    colours: Floats
    glyphs: Sequence[Glyph]
    patches: Sequence[Patch]
    style: Style = field(default_factory=Style.today)
    dashes: Mapping[int, Dashes] = field(default_factory=dict)  # by the index of the segment
    precision_mm: float = 0.0  # the last decimal place to which the strokes' coordinates were written
    doubts: Sequence[Doubt] = ()
    has_unsure_letters: bool = False  # read from outlines that were bent, or not all of which were recognised
    cameras: Sequence[Camera] = ()  # of a PDF: for print, and for the screen too where that may differ

    def transformed(self, matrix: Floats, shift: Floats | tuple[float, float] = (0.0, 0.0)) -> "Page":
        """The page with each point p, as a row, moved to p @ matrix + shift."""
        origins = floats([glyph[1:3] for glyph in self.glyphs]).reshape(-1, 2) @ matrix + shift
        axes = floats([glyph.em_axes for glyph in self.glyphs]).reshape(-1, 2, 2) @ matrix
        glyphs = [
            Glyph(glyph.character, x, y, (a, b, c, d), glyph.advance_em, glyph.colour, glyph.font_code)
            for glyph, (x, y), ((a, b), (c, d)) in zip(self.glyphs, origins.tolist(), axes.tolist(), strict=True)
        ]
        width_mm, height_mm = np.abs(floats(self.size_mm) @ matrix).tolist()
        return replace(
            self,
            size_mm=(width_mm, height_mm),
            segments=self.segments @ matrix + shift,
            glyphs=glyphs,
            patches=[patch._replace(corners=patch.corners @ matrix + shift) for patch in self.patches],
            doubts=[Doubt(text, None if at is None else at @ matrix + shift) for text, at in self.doubts],
            cameras=[replace(camera, to_page=camera.to_page @ affine(matrix, shift)) for camera in self.cameras],
        )

    @classmethod
    def joined(cls, pages: Sequence["Page"]) -> "Page":
        """The strokes of several pages in one frame."""
        tables = zip(*((page.segments, page.widths_mm, page.colours) for page in pages), strict=True)
        segments, widths_mm, colours = map(np.concatenate, tables)
        starts = np.cumsum([0, *(len(page.segments) for page in pages[:-1])]).tolist()
        dashes = {
            start + index: own for start, page in zip(starts, pages, strict=True) for index, own in page.dashes.items()
        }
        return cls(
            pages[0].size_mm, segments, widths_mm, colours, [], [], pages[0].style, dashes, pages[0].precision_mm
        )

    def with_strokes(self, kept: Flags) -> "Page":
        new_indices = np.cumsum(kept) - 1
        dashes = {int(new_indices[index]): own for index, own in self.dashes.items() if kept[index]}
        return replace(
            self,
            segments=self.segments[kept],
            widths_mm=self.widths_mm[kept],
            colours=self.colours[kept],
            dashes=dashes,
        )

    def in_dashes(self) -> "Page":
        """The page with each dash as a segment of its own."""
        owners, segments = self.inked_stretches()
        return replace(
            self, segments=segments, widths_mm=self.widths_mm[owners], colours=self.colours[owners], dashes={}
        )

    def inked_stretches(self) -> tuple[Indices, Floats]:
        """Each dash and each solid segment: the index of its segment, and its ends."""
        stretches = {index: own.stretches() for index, own in self.dashes.items()}
        counts = np.ones(len(self.segments), dtype=np.intp)
        counts[list(stretches)] = [len(own) for own in stretches.values()]
        owners = np.repeat(np.arange(len(counts)), counts)
        segments = self.segments[owners]
        if stretches:
            is_dash = np.isin(owners, list(stretches))
            fractions = np.concatenate([stretches[index] for index in sorted(stretches)])
            segments[is_dash] = point_on(segments[is_dash, None], fractions)
        return owners, segments

    def upright(self) -> "Page":
        """Turned by quarter turns until most of its letters read from left to right.

        Letters that stand aslant, as around a ring, have no say unless there are no others.
        """
        quarters = [math.atan2(g.em_axes[1], g.em_axes[0]) / math.pi * 2 for g in self.glyphs]
        square = [each for each in quarters if abs(each - round(each)) < _SQUARE_QUARTERS]
        turns = Counter(round(each) % 4 for each in square or quarters)
        return self.turned_clockwise(turns.most_common(1)[0][0] if turns else 0)

    def turned_clockwise(self, quarter_turns: int) -> "Page":
        page = self
        for _ in range(quarter_turns % 4):
            page = page.transformed(floats([[0, -1], [1, 0]]), (0, page.size_mm[0]))
        return page


class FileContents(Struct, frozen=True):
    pages: Sequence[Page]
    metadata: str
    notes: tuple[str, ...] = ()  # what had to be assumed in reading it, in whole sentences
