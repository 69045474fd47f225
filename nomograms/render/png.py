"""PNG: a picture of the real PDF, with its resolution written into the file."""

import math
from io import BytesIO

import pypdfium2 as pdfium
from PIL import Image

from nomograms.errors import InputError

MOST_PIXELS = 160_000_000
_STRIP_PIXELS = 3_000_000


def render_png(pdf: bytes, dpi: float) -> bytes:
    document = pdfium.PdfDocument(pdf)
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
    """Rendered through a matrix: PdfPage.render rounds the page up to whole pixels, and so alters its scale."""
    raw = pdfium.raw
    bitmap = pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGR)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
    matrix = raw.FS_MATRIX(pixels_per_pt, 0, 0, pixels_per_pt, 0, -top)
    raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, raw.FS_RECTF(0, 0, width, height), 0)
    strip: Image.Image = bitmap.to_pil()
    return strip
