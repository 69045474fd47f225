"""PNG: a picture of the real PDF, with its resolution written into the file."""

import math
from contextlib import closing
from io import BytesIO

import pypdfium2 as pdfium
from PIL import Image

from nomograms.drawing.page.raster import PDFIUM_IN_USE, rendered
from nomograms.errors import InputError

MOST_PIXELS = 160_000_000
_STRIP_PIXELS = 3_000_000


def render_png(pdf: bytes, dpi: float) -> bytes:
    with PDFIUM_IN_USE, closing(pdfium.PdfDocument(pdf)) as document:
        return _png(document, dpi)


def _png(document: pdfium.PdfDocument, dpi: float) -> bytes:
    if len(document) != 1:
        raise InputError(f"PNG holds one page, and this takes {len(document)}. Write a .pdf file instead.")
    page = document[0]
    width, height = (round(side_pt / 72 * dpi) for side_pt in page.get_size())
    if width * height > MOST_PIXELS:
        most_dpi = math.floor(dpi * math.sqrt(MOST_PIXELS / (width * height)))
        raise InputError(f"A PNG of {width} × {height} pixels is too large. Give --dpi {most_dpi} or less.")
    # The renderer draws no line thinner than a pixel, so without finer sampling all hairlines would look alike.
    sampling = max(2, math.ceil(300 / dpi))
    picture = Image.new("RGB", (width, height))
    rows = max(1, _STRIP_PIXELS // (width * sampling**2))
    for top in range(0, height, rows):
        strip = _strip(page, dpi / 72 * sampling, top * sampling, width * sampling, rows * sampling)
        picture.paste(strip.reduce(sampling), (0, top))
    file = BytesIO()
    picture.save(file, "PNG", dpi=(dpi, dpi))
    return file.getvalue()


def _strip(page: pdfium.PdfPage, pixels_per_pt: float, top: int, width: int, height: int) -> Image.Image:
    matrix = (pixels_per_pt, 0, 0, pixels_per_pt, 0, -top)
    with closing(rendered(page, matrix, (width, height), pdfium.raw.FPDFBitmap_BGR)) as bitmap:
        strip: Image.Image = bitmap.to_pil()
    return strip
