"""The formats in which a document can be written. Adding one takes a module and a line in FORMATS."""

from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

from nomograms.errors import InputError
from nomograms.render.document import Document


class Rendering(NamedTuple):
    written: bytes
    measured: bytes  # what the verifier reads: the same, or the PDF that a picture shows


class Format(NamedTuple):
    """Functions are named as "module:function" in this package, and imported only when they are needed."""

    renderer: str  # from a Document to bytes that reading/ can read
    converter: str | None = None  # from those bytes and a resolution in dpi to the file's, if that cannot be measured
    has_pages: bool = False
    outlines_letters: bool = False
    has_instruments: bool = False  # which work on the measured marks, so a chart is measured before it is written

    def render(self, document: Document, dpi: float) -> Rendering:
        measured = resolve_name(f"{__package__}.{self.renderer}")(document)
        written = resolve_name(f"{__package__}.{self.converter}")(measured, dpi) if self.converter else measured
        return Rendering(written, measured)


FORMATS = {
    ".pdf": Format("pdf:render_pdf", has_pages=True),
    ".svg": Format("svg:render_svg", outlines_letters=True),
    ".png": Format("pdf:render_pdf", converter="png:render_png"),
    ".html": Format("html.page:render_html", has_pages=True, outlines_letters=True, has_instruments=True),
}


def format_of(path: Path) -> Format:
    """The format that a file's suffix asks for."""
    if path.suffix.lower() not in FORMATS:
        *others, last = FORMATS
        raise InputError(f"Cannot tell a format from the name {path}. End it in {', '.join(others)} or {last}.")
    return FORMATS[path.suffix.lower()]
