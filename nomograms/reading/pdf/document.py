"""Opening a PDF."""

import logging
from typing import Any

import playa
from playa.exceptions import PDFEncryptionError
from playa.pdftypes import resolve1
from playa.utils import decode_text

from nomograms.errors import FileError
from nomograms.reading.contents import FileContents, Page
from nomograms.reading.pdf.content import PageReader
from nomograms.reading.pdf.size import Allowance, check_unpacked_size
from nomograms.reading.pdf.viewer import Viewer
from nomograms.structs import replace

MOST_PAGES = 400
_ENCRYPTED = "it is encrypted. Save a copy without a password, for example with qpdf --decrypt."

logging.getLogger("playa").addHandler(logging.NullHandler())


def read_pdf(data: bytes) -> FileContents:
    if b"%%EOF" not in data[-2048:]:
        raise FileError("the PDF is cut short. Copy or draw it again.")
    check_unpacked_size(data)
    try:
        document = playa.parse(data, space="default")
        if document.encryption is not None:
            raise FileError(_ENCRYPTED)
        if not 0 < len(document.pages) <= MOST_PAGES:
            raise FileError(f"it has {len(document.pages)} pages; a chart has 1 to {MOST_PAGES}. Check the path.")
        return FileContents(_pages(document, data), _metadata(document))
    except FileError:
        raise
    except Exception as error:  # a broken PDF can make the parser raise anything
        locked = isinstance(error, PDFEncryptionError) or b"/Encrypt" in data
        raise FileError(_ENCRYPTED if locked else "the PDF is damaged. Copy or draw it again.") from error


def _pages(document: Any, data: bytes) -> list[Page]:
    allowance = Allowance()
    viewer = Viewer(data, has_layers="OCProperties" in document.catalog)
    pages = []
    for index, source in enumerate(document.pages):
        reader = PageReader(source, allowance)
        page = reader.read()
        page = replace(page, cameras=viewer.cameras(index, reader.unit_mm, page.size_mm[1]))
        pages.append(page.turned_clockwise(source.rotate // 90))
    return pages


def _metadata(document: Any) -> str:
    info: Any = resolve1(document.trailer.get("Info")) or {}
    values = (resolve1(value) for value in info.values())
    return "\n".join(decode_text(value) for value in values if isinstance(value, bytes))
