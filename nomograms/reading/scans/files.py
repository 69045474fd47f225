"""Telling a scan from a drawing, and opening it. The libraries for pixels are loaded only for a scan."""

from pathlib import Path
from typing import TYPE_CHECKING

from nomograms.reading.files import blaming

if TYPE_CHECKING:
    from nomograms.reading.scans.scan import Scan

_PICTURE_SIGNATURES = (b"\x89PNG", b"\xff\xd8", b"II*\0", b"MM\0*", b"II+\0")
_HEAD_BYTES = 1024  # a PDF's signature may stand anywhere in these


def is_scan(path: Path) -> bool:
    """Whether a file is a PNG, JPEG or TIFF, or a PDF of nothing but pictures. False if it cannot be read."""
    head = _head(path)
    if head.startswith(_PICTURE_SIGNATURES):
        return True
    if b"%PDF-" not in head:
        return False
    from nomograms.reading.scans.pdf import holds_only_pictures

    return holds_only_pictures(path)


def read_scan(path: Path, dpi: float | None = None) -> "Scan":
    """`dpi` overrides the resolution that the file states."""
    from nomograms.reading.scans.pdf import read_scanned_pdf
    from nomograms.reading.scans.pictures import read_picture

    read = read_picture if _head(path).startswith(_PICTURE_SIGNATURES) else read_scanned_pdf
    with blaming(path):
        return read(path, dpi)


def _head(path: Path) -> bytes:
    try:
        if not path.is_file():  # a pipe can be read only once
            return b""
        with path.open("rb") as file:
            return file.read(_HEAD_BYTES)
    except (OSError, ValueError):
        return b""
