"""Grids of pixels over a page. A large page is taken in several windows, so that memory stays small."""

import math
from collections.abc import Iterator

import numpy as np
from msgspec import Struct
from PIL import Image, ImageDraw

from nomograms.drawing.geometry.plane import Flags, Floats, are_within, clip, floats, span, unit
from nomograms.errors import FileError
from nomograms.reading.contents import Pixels, affine

PIXELS_PER_MM = 6  # ticks lie at least 0.5 mm apart, which leaves a clear pixel between them
_TO_PIXELS = floats([PIXELS_PER_MM, -PIXELS_PER_MM])  # rows run downwards; pdfium misdraws mirrored text
_LONGEST_SIDE_MM = 700
_RIM_MM = 2  # by which a picture reaches beyond its window
_LARGEST_PAGE_M2 = 30


class Window(Struct, frozen=True):
    low: Floats
    high: Floats

    @property
    def size(self) -> tuple[int, int]:
        """In pixels."""
        width, height = np.ceil((self.high - self.low + 2 * _RIM_MM) * PIXELS_PER_MM).astype(int).tolist()
        return width, height

    @property
    def _top_left(self) -> Floats:
        return floats([self.low[0] - _RIM_MM, self.high[1] + _RIM_MM])

    @property
    def to_pixels(self) -> Floats:
        return affine(np.diag(_TO_PIXELS), -self._top_left * _TO_PIXELS)

    def in_pixels(self, places: Floats) -> Floats:
        return (places - self._top_left) * _TO_PIXELS

    def in_mm(self, pixels: Floats) -> Floats:
        return pixels / _TO_PIXELS + self._top_left

    def holds(self, places: Floats) -> Flags:
        return are_within(places, self.low, self.high)

    def darkness_around(self, picture: Pixels, places: Floats, side: int = 2) -> Floats:
        """From 0 to 1: a row for each pixel of a square around the places, and a column for each place."""
        columns, rows = np.rint(self.in_pixels(places) - side / 2).astype(np.intp).T
        width = picture.shape[1]
        square = (width * np.arange(side)[:, None] + np.arange(side)).reshape(-1, 1)
        return floats(1 - picture.ravel()[width * rows + columns + square] / 255)

    def painted(self, lines: Floats, widths_mm: Floats, shapes: list[Floats]) -> Image.Image:
        """A mask of these lines and filled shapes."""
        mask = Image.new("L", self.size)
        draw = ImageDraw.Draw(mask)
        overshoots = unit(span(lines)) * widths_mm[:, None] / 2  # to close the corners of a path
        kept, parts = clip(lines + overshoots[:, None] * [[-1], [1]], self.low - _RIM_MM, self.high + _RIM_MM)
        widths = np.rint(widths_mm[kept] * PIXELS_PER_MM).clip(1, max(self.size)).astype(int)
        for ends, width in zip(self.in_pixels(parts).reshape(-1, 4).tolist(), widths.tolist(), strict=True):
            draw.line(ends, 255, width)
        for corners in shapes:
            draw.polygon(self.in_pixels(corners).ravel().tolist(), 255)
        return mask


def windows_over(size_mm: tuple[float, float]) -> Iterator[Window]:
    width_mm, height_mm = (max(side_mm, _LONGEST_SIDE_MM) for side_mm in size_mm)
    if width_mm * height_mm > _LARGEST_PAGE_M2 * 1e6:
        raise FileError(f"a page is larger than the limit of {_LARGEST_PAGE_M2} m². Give the chart at its own size.")
    counts = [math.ceil(side_mm / _LONGEST_SIDE_MM) for side_mm in size_mm]
    for column, row in np.ndindex(*counts):
        step_mm = floats(size_mm) / counts
        yield Window(step_mm * (column, row), step_mm * (column + 1, row + 1))
