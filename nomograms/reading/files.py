"""Opening a file of any format."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from nomograms.drawing.page.style import Style
from nomograms.errors import FileError
from nomograms.inputs.files import read_bytes
from nomograms.reading.contents import FileContents
from nomograms.structs import replace

LIMIT_MB = 50
StyleFinder = Callable[[str], Style]  # from a file's metadata to its inks and letters


def _todays_style(metadata: str) -> Style:
    return Style.today()


@contextmanager
def blaming(path: Path | str) -> Iterator[None]:
    """Put the file's name in front of a reader's complaint."""
    try:
        yield
    except FileError as error:
        raise type(error)(f"Cannot measure {path}: {error}") from error
    except MemoryError:
        raise FileError(
            f"Cannot measure {path}: it needs more memory than there is. Give one chart at a time."
        ) from None


def is_html(data: bytes) -> bool:
    return data[:256].lstrip(b"\xef\xbb\xbf \t\r\n").lower().startswith((b"<!doctype html", b"<html"))


def read_file(path: Path, style_in: StyleFinder = _todays_style, upright: bool = True) -> FileContents:
    return read_data(read_bytes(path, LIMIT_MB), path, style_in, upright)


def read_data(data: bytes, path: Path, style_in: StyleFinder = _todays_style, upright: bool = True) -> FileContents:
    """`upright` turns each page so that its text reads from left to right. Else it is as a viewer shows it."""
    with blaming(path):
        if is_html(data):
            from nomograms.reading.html import read_html

            contents = read_html(data, lambda metadata: style_in(metadata).typeface)
        elif b"%PDF-" in data[:1024]:
            from nomograms.reading.pdf.document import read_pdf

            contents = read_pdf(data)
        elif data[:64].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
            from nomograms.reading.svg.document import read_svg

            contents = read_svg(data, lambda metadata: style_in(metadata).typeface)
        elif data.startswith((b"\x89PNG", b"\xff\xd8", b"II*\0", b"MM\0*")):
            raise FileError("it is a picture of pixels, which has no exact marks. Give the chart's PDF or SVG.")
        else:
            raise FileError("it is neither a PDF nor an SVG. Check the path.")
        style = style_in(contents.metadata)
    pages = [page.upright() if upright else page for page in contents.pages]
    return replace(contents, pages=[replace(page, style=style) for page in pages])
