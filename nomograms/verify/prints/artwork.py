"""A page's ink as weighted points, and coarse pictures of such points, by which the page is found on a scan."""

import numpy as np
from msgspec import Struct
from scipy import ndimage

from nomograms.drawing.geometry.plane import Floats, Indices, floats, norm, point_on, points, span
from nomograms.reading.contents import Page
from nomograms.reading.scans.scan import Raster

_LUMA = floats([0.299, 0.587, 0.114])  # ITU-R BT.601, as a scan is turned to grey
_DOT_STEP_MM = 0.4
_LETTER_INK = 0.35  # the share of its box that a letter covers
_LETTER_DOTS = points(*np.meshgrid([1 / 6, 1 / 2, 5 / 6], [1 / 8, 3 / 8, 5 / 8, 7 / 8])).reshape(-1, 2)


def darkness_of(colours: Floats) -> Floats:
    return floats(1 - colours @ _LUMA)


def along(strokes: Floats, step_mm: float) -> tuple[Indices, Floats]:
    """Points at even steps along the strokes, as if these were laid end to end: each one's stroke, and its place."""
    lengths_mm = norm(span(strokes))
    ends_mm = np.cumsum(lengths_mm)
    stations_mm = np.arange(step_mm / 2, lengths_mm.sum() - 1e-6, step_mm)
    owners = np.searchsorted(ends_mm, stations_mm)
    return owners, point_on(strokes[owners], 1 - (ends_mm[owners] - stations_mm) / lengths_mm[owners])


class Dots(Struct, frozen=True):
    places: Floats
    areas_mm2: Floats  # of black that each stands for

    @classmethod
    def of_page(cls, page: Page) -> "Dots":
        """A letter is taken for a grey box, which is all that shows of it in a coarse picture."""
        owners, on_strokes = along(page.segments, _DOT_STEP_MM)
        stroke_areas_mm2 = (_DOT_STEP_MM * page.widths_mm * darkness_of(page.colours))[owners]

        metrics = {letter: page.style.typeface.metrics(letter) for letter in {g.character for g in page.glyphs}}
        boxes_em = floats([metrics[glyph.character][1:] for glyph in page.glyphs]).reshape(-1, 2, 2)
        axes = floats([glyph.em_axes for glyph in page.glyphs]).reshape(-1, 2, 2)
        origins = floats([(glyph.x, glyph.y) for glyph in page.glyphs]).reshape(-1, 1, 2)
        in_letters = origins + (boxes_em[:, :1] + _LETTER_DOTS * span(boxes_em)[:, None]) @ axes
        darkness = darkness_of(floats([glyph.colour for glyph in page.glyphs]).reshape(-1, 3))
        letter_areas_mm2 = _LETTER_INK * darkness * span(boxes_em).prod(axis=1) * np.abs(np.linalg.det(axes))
        return cls(
            np.concatenate([on_strokes, in_letters.reshape(-1, 2)]),
            np.concatenate([stroke_areas_mm2, np.repeat(letter_areas_mm2 / len(_LETTER_DOTS), len(_LETTER_DOTS))]),
        )

    @classmethod
    def of_scan(cls, ink: Raster) -> "Dots":
        rows, columns = np.nonzero(ink.cells)
        return cls(
            points(columns + 0.5, -rows - 0.5) * ink.cell_mm, floats(ink.cells[rows, columns]) * ink.cell_mm.prod()
        )

    def picture(self, cell_mm: float, shape: tuple[int, int]) -> Floats:
        """The share of each cell that is ink, indexed by x and then y. The first cell is centred on the origin."""
        in_cells = self.places / cell_mm
        is_within = ((in_cells >= 0) & (in_cells < floats(shape) - 1)).all(axis=1)
        whole, part = np.divmod(in_cells[is_within], 1)
        first = (whole @ (shape[1], 1)).astype(np.intp)
        shares = self.areas_mm2[is_within] / cell_mm**2
        cells = np.zeros(shape[0] * shape[1])
        for right, x_weights in enumerate((1 - part[:, 0], part[:, 0])):
            for up, y_weights in enumerate((1 - part[:, 1], part[:, 1])):
                cells += np.bincount(first + right * shape[1] + up, shares * x_weights * y_weights, len(cells))
        return cells.reshape(shape)


def detail_of(picture: Floats) -> Floats:
    """What two pictures of one page share, though one be printed heavier: the pattern a few cells wide."""
    evened = np.sqrt(ndimage.gaussian_filter(picture, 0.7, mode="constant"))
    return floats(evened - ndimage.uniform_filter(evened, 9, mode="constant"))
