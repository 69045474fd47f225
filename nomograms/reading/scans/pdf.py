"""Reading a scanner's PDF: one page with one picture, whole or in strips. Its pixels are taken as they are stored."""

import re
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.errors import FileError

if TYPE_CHECKING:
    from nomograms.reading.scans.scan import Scan

_PT_PER_INCH = 72
_LARGEST_MB = 500  # holds the limit of pixels in colour, unpacked
_MOST_PATHS = 20  # a scanner may paint the page white or frame it; a chart has hundreds
_PAGE_ROUNDING_PT = 0.75  # A4 is written as 595 × 842, and filled with whole pixels
_SAME_PIXEL = 0.01  # the share by which the pixels of two strips may differ in size


class _Strip(NamedTuple):
    image: Any
    size: tuple[int, int]
    corner_pt: Floats  # of its first pixel, on the page
    steps_pt: Floats  # to the next pixel of a row, and to the next row


def holds_only_pictures(path: Path) -> bool:
    """Judged by the first page. Text is allowed, as a scanner may lay what it recognised under the picture."""
    with path.open("rb") as file:
        data = file.read(_LARGEST_MB * 2**20)
    if not re.search(rb"/Subtype\s*/Image", data):
        return False
    import pypdfium2 as pdfium

    from nomograms.reading.pdf.size import check_unpacked_size

    try:
        check_unpacked_size(data)
        with closing(pdfium.PdfDocument(path)) as document:
            kinds = [each.type for each in document[0].get_objects()]
    except (pdfium.PdfiumError, FileError):  # the reader of drawings will say what is wrong
        return False
    return pdfium.raw.FPDF_PAGEOBJ_IMAGE in kinds and kinds.count(pdfium.raw.FPDF_PAGEOBJ_PATH) <= _MOST_PATHS


def read_scanned_pdf(path: Path, given_dpi: float | None) -> "Scan":
    import pypdfium2 as pdfium

    from nomograms.reading.scans.scan import not_one_page

    try:
        with closing(pdfium.PdfDocument(path)) as document:
            if len(document) != 1:
                raise not_one_page(len(document))
            page = document[0]
            return _joined([_strip(image) for image in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE])], given_dpi)
    except (pdfium.PdfiumError, np.linalg.LinAlgError, ZeroDivisionError) as error:
        raise FileError("the PDF is damaged. Copy or scan it again.") from error


def _strip(image: Any) -> _Strip:
    matrix = image.get_matrix()
    form = image.container
    while form is not None:
        matrix = matrix.multiply(form.get_matrix())
        form = form.container
    a, b, c, d, e, f = matrix.get()
    width, height = image.get_px_size()
    steps_pt = floats([[a / width, b / width], [-c / height, -d / height]])
    return _Strip(image, (width, height), floats([e + c, f + d]), steps_pt)


def _joined(strips: Sequence[_Strip], given_dpi: float | None) -> "Scan":
    from PIL import Image

    from nomograms.reading.scans.scan import Scan, check_pixels, resolution, unrounded

    steps_pt = max(strips, key=lambda strip: strip.size[0] * strip.size[1]).steps_pt
    corners = floats([strip.corner_pt for strip in strips]) @ np.linalg.inv(steps_pt)
    corners = np.rint(corners - corners.min(axis=0))
    sizes = floats([strip.size for strip in strips])
    width, height = (int(side) for side in (corners + sizes).max(axis=0))
    check_pixels(width, height)
    are_alike = all((norm(strip.steps_pt - steps_pt) < _SAME_PIXEL * norm(steps_pt)).all() for strip in strips)
    if not are_alike or sizes.prod(axis=1).sum() != width * height:
        raise FileError(
            "its page is made of several pictures, as in a “compact” PDF, which may move marks. "
            "Save the scan as a plain PDF, or as a PNG, JPEG or TIFF."
        )
    across, down = (
        unrounded(_PT_PER_INCH / step_pt, _PT_PER_INCH / step_pt * _PAGE_ROUNDING_PT / (count * step_pt))
        for step_pt, count in zip(norm(steps_pt).tolist(), (width, height), strict=True)
    )
    dpi = resolution((across, down), given_dpi)
    picture = Image.new("L", (width, height))
    for strip, (left, top) in zip(strips, corners.astype(int).tolist(), strict=True):
        pixels = strip.image.get_bitmap().to_pil()
        if not strip.image.get_metadata().colorspace and pixels.mode == "L":  # a stencil, which is set where it inks
            pixels = pixels.point(lambda value: 255 - value)
        picture.paste(pixels, (left, top))
    if np.linalg.det(steps_pt) > 0:  # rows run down a page, so this picture is stored as its mirror image
        picture = picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM)
    return Scan.of(picture, dpi)
