"""PDF with embedded fonts. The same document gives the same bytes."""

import re
from collections.abc import Iterable, Sequence
from io import BytesIO
from threading import Lock
from typing import Any
from zlib import compress

from reportlab.pdfbase import pdfdoc, pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.text.font import standard_font
from nomograms.render.document import Document
from nomograms.render.runs import runs

PT_PER_MM = 72 / 25.4
_FONTS_IN_USE = Lock()  # a reportlab font serves one document at a time


def render_pdf(document: Document) -> bytes:
    with _FONTS_IN_USE:
        fonts = {text.lettering.font for sheet in document.sheets for text in sheet.drawing.texts} | {standard_font()}
        for font in sorted(fonts, key=lambda font: font.name):
            pdfmetrics.registerFont(font.embeddable)
        first_font: Any = standard_font().name  # or else an unembedded Helvetica is named
        canvas: Any = Canvas(BytesIO(), invariant=1, pageCompression=1, initialFontName=first_font)
        canvas.setTitle(document.title)
        canvas.setAuthor("")
        canvas.setSubject("")
        canvas.setCreator("nomograms")
        canvas.setKeywords(document.recipe)  # of all the metadata, other tools keep this most faithfully
        canvas.setViewerPreference("PrintScaling", "None")
        for sheet in document.sheets:
            canvas.setPageSize((sheet.width_mm * PT_PER_MM, sheet.height_mm * PT_PER_MM))
            if sheet.stretch != (1, 1):
                canvas.translate(*(shift_mm * PT_PER_MM for shift_mm in sheet.stretch_shift_mm))
                canvas.scale(*sheet.stretch)
            _draw_shapes(canvas, sheet.drawing)
            _draw_text(canvas, sheet.drawing)
            canvas.showPage()
        return _finished(canvas)


def _path(corners: Iterable[Sequence[float]]) -> str:
    first, *others = [f"{x:.4f} {y:.4f}" for x, y in corners]
    return f"{first} m {' l '.join(others)} l"


def _draw_shapes(canvas: Any, drawing: Drawing) -> None:
    for pen, lines in drawing.strokes.items():
        canvas.setStrokeColorRGB(*pen.ink.colour)
        canvas.setLineWidth(pen.width_mm * PT_PER_MM)
        canvas.setLineJoin(1)
        canvas.setDash([length_mm * PT_PER_MM for length_mm in pen.dashes_mm])
        canvas.addLiteral("\n".join(f"{_path(corners)} S" for corners in runs(lines * PT_PER_MM)))
    for ink, corners in drawing.fills:
        canvas.setFillColorRGB(*ink.colour)
        canvas.addLiteral(f"{_path((corners * PT_PER_MM).tolist())} h f")


def _draw_text(canvas: Any, drawing: Drawing) -> None:
    block, lettering = canvas.beginText(), None
    for text in drawing.texts:
        size_pt = text.lettering.em_mm * PT_PER_MM
        if text.lettering is not lettering and text.lettering != lettering:
            lettering = text.lettering
            block.setFont(lettering.font.name, size_pt)
            block.setFillColorRGB(*lettering.ink.colour)
        axes = (round(part / text.lettering.em_mm, 6) for part in text.em_axes)
        block.setTextTransform(*axes, text.x * PT_PER_MM, text.y * PT_PER_MM)
        block.textOut(text.string)
    canvas.drawText(block)


def _finished(canvas: Any) -> bytes:
    """Embed the fonts ahead of reportlab, to mend their Unicode maps before they are written."""
    file = canvas._doc
    for font in file.delayedFonts:
        font.addObjects(file)
    file.delayedFonts = []
    for name, stream in file.idToObject.items():
        if name.startswith("toUnicodeCMap:"):
            stream.content = re.sub(r"\d+ beginbfchar\n(.*)\nendbfchar", _in_blocks, stream.content, flags=re.DOTALL)
    for page in file.Pages.pages:
        # Plain Flate: reportlab would add ASCII85, which is slow to write and to read.
        dictionary = pdfdoc.PDFDictionary({"Filter": pdfdoc.PDFName("FlateDecode")})
        page.Contents = pdfdoc.PDFStream(dictionary, compress(page.stream.encode("latin-1"), 4))
    return bytes(canvas.getpdfdata())


def _in_blocks(table: re.Match[str]) -> str:
    """PDF allows 100 entries in a block. reportlab writes more, and Ghostscript then drops the whole map."""
    entries = table[1].split("\n")
    blocks = (entries[start : start + 100] for start in range(0, len(entries), 100))
    return "\n".join("\n".join([f"{len(block)} beginbfchar", *block, "endbfchar"]) for block in blocks)
