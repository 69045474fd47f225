"""Pictures of a PDF's pages. pdfium is loaded only when the first is taken."""

import atexit
import weakref
from contextlib import AbstractContextManager, closing
from functools import cache, partial
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import FileError
from nomograms.reading.contents import Camera, Pixels, affine


class Viewer:
    """Opens the PDF for its first picture, and closes it when it is itself no longer used."""

    def __init__(self, data: bytes, has_layers: bool) -> None:
        self._data = data
        self._has_layers = has_layers  # a layer may show on the screen and not in print, or the other way round
        self._open: _OpenDocument | None = None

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
                if self._open is None:
                    self._open = _OpenDocument(pdfium.PdfDocument(self._data))
                    self._close = weakref.finalize(self, self._open.close, PDFIUM_IN_USE)
                    _viewers_closed_at_exit().add(self)
                page = self._open.page(index)
            except pdfium.PdfiumError:
                raise FileError("the PDF is damaged, and a viewer cannot show it. Copy or draw it again.") from None
            with closing(rendered(page, matrix, (width, height), pdfium.raw.FPDFBitmap_Gray, flags)) as bitmap:
                return np.asarray(bitmap.to_numpy()).reshape(height, width)


@cache
def _viewers_closed_at_exit() -> weakref.WeakSet[Viewer]:
    """To be called once pdfium is loaded. Its own exit hook complains of open documents, and so must run after ours."""
    viewers: weakref.WeakSet[Viewer] = weakref.WeakSet()

    @atexit.register
    def close_all() -> None:
        for viewer in list(viewers):
            viewer._close()

    return viewers


class _OpenDocument:
    """Keeps open only the page that was last looked at.

    It outlives its viewer, so that the garbage collector cannot take the page while the document is being closed.
    """

    def __init__(self, document: Any) -> None:
        self._document = document
        self._page: Any = None
        self._page_index: int | None = None

    def page(self, index: int) -> Any:
        if index != self._page_index:
            if self._page is not None:
                self._page.close()
            self._page = self._document[index]
            self._page.set_rotation(0)
            self._page_index = index
        return self._page

    def close(self, lock: AbstractContextManager[object]) -> None:
        with lock:
            self._document.close()
