"""Reading the strokes and letters of a PDF."""

import base64
import logging
import math
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import playa
from playa.content import ImageObject, PathObject, TextObject, XObjectObject
from playa.exceptions import PDFEncryptionError
from playa.pdftypes import num_value, resolve1
from playa.utils import decode_text

from nomograms.drawing.pens import Colour
from nomograms.errors import FileError
from nomograms.reading.contents import DEEPEST_NESTING, Budget, FileContents, Glyph, Page, PageRecorder, flattened_curve

MOST_PAGES = 400
EXPANDED_LIMIT_MB = 50
_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_ENCRYPTED = "it is encrypted. Save a copy without a password, for example with qpdf --decrypt."
_INVISIBLE_TEXT_MODES = (3, 7)

logging.getLogger("playa").addHandler(logging.NullHandler())


def read_pdf(data: bytes) -> FileContents:
    if b"%%EOF" not in data[-2048:]:
        raise FileError("the PDF is cut short. Copy or draw it again.")
    _check_expanded_size(data)
    try:
        document = playa.parse(data, space="default")
        if document.encryption is not None:
            raise FileError(_ENCRYPTED)
        if not 0 < len(document.pages) <= MOST_PAGES:
            raise FileError(f"it has {len(document.pages)} pages; a chart has 1 to {MOST_PAGES}. Check the path.")
        budget = Budget()
        return FileContents([_read_page(page, budget) for page in document.pages], _metadata(document))
    except FileError:
        raise
    except Exception as error:  # a broken PDF can make the parser raise anything
        locked = isinstance(error, PDFEncryptionError) or b"/Encrypt" in data
        raise FileError(_ENCRYPTED if locked else "the PDF is damaged. Copy or draw it again.") from error


def _check_expanded_size(data: bytes) -> None:
    """Before the parser unpacks anything: a small file can hold gigabytes. Pictures are never unpacked."""
    left, marks, start = EXPANDED_LIMIT_MB * 2**20, 0, 0
    while opening := _STREAM.search(data, start):
        start = data.find(b"endstream", opening.end()) % (len(data) + 1)
        content, heading = (
            data[opening.end() : start],
            data[max(0, opening.start() - 600) : opening.start()].rpartition(b"obj")[2],
        )
        if re.search(rb"/Subtype\s*/Image", heading):
            continue
        with suppress(zlib.error, ValueError):
            if b"85" in heading and content.rstrip().endswith(b"~>"):
                content = base64.a85decode(content.strip(), adobe=True)
            for _ in range(heading.count(b"/Fl")):
                content = zlib.decompressobj().decompress(content, left + 1)
        left, marks = left - len(content), marks + content.count(b" l\n") + content.count(b" l ")
        if left < 0:
            raise FileError(f"it unpacks to more than the limit of {EXPANDED_LIMIT_MB} MB. Give one chart at a time.")
    Budget().spend(marks)


def _metadata(document: Any) -> str:
    info: Any = resolve1(document.trailer.get("Info")) or {}
    values = (resolve1(value) for value in info.values())
    return "\n".join(decode_text(value) for value in values if isinstance(value, bytes))


def _read_page(page: Any, budget: Budget) -> Page:
    mm_per_unit = 25.4 / 72 * num_value(page.attrs.get("UserUnit", 1))
    left, bottom, right, top = page.cropbox
    recorder = PageRecorder(budget)

    def to_mm(x: float, y: float) -> tuple[float, float]:
        return (x - left) * mm_per_unit, (y - bottom) * mm_per_unit

    for item in _flattened(page, 0, budget):
        state = item.gstate
        if isinstance(item, PathObject):
            a, b, c, d, _, _ = item.ctm
            for subpath in _subpaths(item):
                corners = [to_mm(*corner) for corner in subpath]
                if item.fill and state.nalpha > 0.05:
                    recorder.fill(corners, _rgb(state.ncolor.values))
                if item.stroke and state.salpha > 0.05:
                    width_mm = state.linewidth * math.sqrt(abs(a * d - b * c)) * mm_per_unit
                    recorder.stroke(corners, width_mm, _rgb(state.scolor.values))
        elif isinstance(item, TextObject) and state.render_mode not in _INVISIBLE_TEXT_MODES and state.nalpha > 0.05:
            colour, glyphs = _rgb(state.ncolor.values), []
            for glyph in item:
                a, b, c, d, x, y = glyph.matrix
                axes = (a * mm_per_unit, b * mm_per_unit, c * mm_per_unit, d * mm_per_unit)
                glyphs.append(Glyph(glyph.text or "\ufffd", *to_mm(x, y), axes, glyph.font.hdisp(glyph.cid), colour))
            recorder.letters(glyphs)
        elif isinstance(item, ImageObject) and item.bbox:
            recorder.fill([to_mm(*item.bbox[:2]), to_mm(*item.bbox[2:])], None)
    return recorder.page(to_mm(right, top))


def _flattened(items: Iterable[Any], depth: int, budget: Budget) -> Iterator[Any]:
    if depth > DEEPEST_NESTING:
        raise FileError(f"its forms nest deeper than the limit of {DEEPEST_NESTING}. Flatten it first.")
    for item in items:
        if isinstance(item, XObjectObject):
            budget.spend(10)
            yield from _flattened(item, depth + 1, budget)
        else:
            yield item


def _subpaths(path: PathObject) -> list[list[tuple[float, float]]]:
    a, b, c, d, e, f = path.ctm
    subpaths: list[list[tuple[float, float]]] = []
    for operator, raw in path.raw_segments:
        given = [(a * x + c * y + e, b * x + d * y + f) for x, y in raw]
        if operator == "m" or not subpaths:
            subpaths.append(given)
        elif operator == "l":
            subpaths[-1] += given
        elif operator == "h":
            subpaths[-1] += subpaths[-1][:1]
        else:
            start = subpaths[-1][-1]
            controls = {"c": given, "v": [start, *given], "y": [*given, given[-1]]}[operator]
            subpaths[-1] += flattened_curve(start, *controls)
    return subpaths


def _rgb(parts: tuple[float, ...]) -> Colour:
    if len(parts) == 4:
        cyan, magenta, yellow, black = parts
        return (1 - cyan) * (1 - black), (1 - magenta) * (1 - black), (1 - yellow) * (1 - black)
    grey = parts[0] if parts else 0.0
    return (parts[0], parts[1], parts[2]) if len(parts) == 3 else (grey, grey, grey)
