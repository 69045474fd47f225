"""Pictures of a PDF's pages. pdfium is loaded only when the first is taken."""

import atexit
import weakref
from contextlib import AbstractContextManager, closing
from functools import partial
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import FileError
from nomograms.reading.contents import Camera, Pixels, affine


class Viewer:
    """Keeps open only the page that was last looked at."""

    def __init__(self, data: bytes, has_layers: bool) -> None:
        self._data = data
        self._has_layers = has_layers  # a layer may show on the screen and not in print, or the other way round
        self._document: Any = None
        self._page: Any = None
        self._page_index: int | None = None

    def cameras(self, index: int, unit_mm: float, height_mm: float) -> list[Camera]:
        to_mm = affine(np.diag([unit_mm, -unit_mm]), (0, height_mm))
        ways = (True, False) if self._has_layers else (True,)
        return [Camera(partial(self._render, index, for_print), to_mm) for for_print in ways]

    def _render(self, index: int, for_print: bool, to_pixels: Floats, width: int, height: int) -> Pixels:
        import pypdfium2 as pdfium

        from nomograms.drawing.page.raster import PDFIUM_IN_USE, rendered

        flags = pdfium.raw.FPDF_ANNOT | (pdfium.raw.FPDF_PRINTING if for_print else 0)
        matrix = tuple(floats(to_pixels)[:, :2].ravel().tolist())
        with PDFIUM_IN_USE:
            try:
                if self._document is None:
                    self._document = pdfium.PdfDocument(self._data)
                    close = weakref.finalize(self, _close, self._document, PDFIUM_IN_USE)
                    atexit.register(close)  # runs before pdfium's own exit hook, which complains of open documents
                self._turn_to(index)
            except pdfium.PdfiumError:
                raise FileError("the PDF is damaged, and a viewer cannot show it. Copy or draw it again.") from None
            with closing(rendered(self._page, matrix, (width, height), pdfium.raw.FPDFBitmap_Gray, flags)) as bitmap:
                return np.asarray(bitmap.to_numpy()).reshape(height, width)

    def _turn_to(self, index: int) -> None:
        if index != self._page_index:
            if self._page is not None:
                self._page.close()
            self._page = self._document[index]
            self._page.set_rotation(0)
            self._page_index = index


def _close(document: Any, lock: AbstractContextManager[object]) -> None:
    with lock:
        document.close()
