"""A page for a browser: the SVGs within it, and the checksum that tells whether it is still as it was written."""

import re
from collections.abc import Callable, Sequence
from hashlib import sha256

from nomograms.drawing.text.typeface import Typeface
from nomograms.errors import FileError
from nomograms.reading.contents import FileContents
from nomograms.reading.svg.document import read_svg
from nomograms.structs import replace

EMPTY_SEAL = '<meta name="nomograms-sha256" content="">'
_SEAL = re.compile(rb'<meta name="nomograms-sha256" content="([0-9a-f]{64})">')
_SVG_START = re.compile(rb"<svg[\s>]")
_SVG_END = b"</svg>"
_MOST_SHEETS = 500


def sealed(data: bytes) -> bytes:
    """A page whose empty seal has been filled in."""
    return data.replace(EMPTY_SEAL.encode(), EMPTY_SEAL.replace('""', f'"{_checksum(data)}"').encode(), 1)


def is_as_written(data: bytes) -> bool:
    seal = _SEAL.search(data)
    return seal is not None and seal[1].decode() == _checksum(data.replace(seal[0], EMPTY_SEAL.encode(), 1))


def _checksum(data: bytes) -> str:
    """Mail and version control change the ends of lines, and that changes nothing in a page."""
    return sha256(data.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").strip()).hexdigest()


def read_html(data: bytes, typeface_in: Callable[[str], Typeface]) -> FileContents:
    """Each SVG is a page. The first has the metadata of all."""
    first, *others = _svgs_in(data)
    contents = read_svg(first, typeface_in)
    typeface = typeface_in(contents.metadata)
    further = [page for svg in others for page in read_svg(svg, lambda _: typeface).pages]
    return replace(contents, pages=[*contents.pages, *further])


def _svgs_in(data: bytes) -> Sequence[bytes]:
    svgs: list[bytes] = []
    end = 0
    while start := _SVG_START.search(data, end):
        end = data.find(_SVG_END, start.start()) + len(_SVG_END)
        if end < start.start() + len(_SVG_END):
            raise FileError("it is cut short within an SVG. Copy or draw it again.")
        if len(svgs) == _MOST_SHEETS:
            raise FileError(f"it holds more than {_MOST_SHEETS} SVGs. Give one chart at a time.")
        svgs.append(data[start.start() : end])
    if not svgs:
        raise FileError("it is a web page with no SVG in it. Give the page that `nomograms draw` wrote.")
    return svgs
