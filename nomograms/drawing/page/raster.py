"""Rendering a page of a PDF with pdfium, for the writer of PNG files and for the verifier."""

from threading import RLock

import pypdfium2 as pdfium

PDFIUM_IN_USE = RLock()  # pdfium serves one thread at a time


def rendered(
    page: pdfium.PdfPage, matrix: tuple[float, ...], size: tuple[int, int], pixel_format: int, flags: int = 0
) -> pdfium.PdfBitmap:
    """On white. `matrix` takes points from the page's top left corner to pixels.

    PdfPage.render rounds the page up to whole pixels, and so alters its scale.
    """
    raw = pdfium.raw
    bitmap = pdfium.PdfBitmap.new_native(*size, pixel_format)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
    raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, raw.FS_MATRIX(*matrix), raw.FS_RECTF(0, 0, *size), flags)
    return bitmap
