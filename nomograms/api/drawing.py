"""Drawing a chart into a file, and proving that file before it takes its place."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nomograms.api.bare import bare_composition
from nomograms.api.composing import Composition, compose, plate_of, sized
from nomograms.api.request import Function, Request, Source, resolve
from nomograms.drawing.page.style import Style
from nomograms.errors import InputError, NomogramError
from nomograms.recipe.records import to_record
from nomograms.render.document import Document
from nomograms.render.files import make_folder, staged, write_whole
from nomograms.render.formats import format_of
from nomograms.structs import replace
from nomograms.verify.result import Verification

if TYPE_CHECKING:
    from nomograms.api.web_page import Equipper

DEFAULT_FOLDER = Path("output")
_MOST_PLANS = 6


@dataclass(frozen=True)
class Drawn:
    """A written file. For a PNG, `verification` is that of the PDF which it pictures."""

    path: Path
    paper: str
    verification: Verification | None
    pages: int = 1
    form: str | None = None  # of the chart that was found for an equation
    picture_pages: int = 0  # of `pages`, those that only explain the chart and are not measured


class VerificationError(NomogramError):
    """A chart failed its own check, and so was not written."""

    def __init__(self, verification: Verification) -> None:
        super().__init__(
            f"{verification.file} failed its check and was not written: {verification.findings[0].message}"
        )
        self.verification = verification


def draw_chart(
    chart: Source | Function,
    output: Source | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    verify: bool = True,
    dpi: float = 300,
) -> Drawn:
    """Draw a built-in chart, a layout file, an equation or a function of numbers.

    `output` is a .pdf, .svg, .png or .html file, or a folder. An equation's ranges are settings: {"m": (15, 200)}.
    """
    request = resolve(chart, settings)
    path = output_path(request.name, output)
    with request.lettered(), np.errstate(all="ignore"):
        request = sized(request)
    return draw_sized(request, path, verify=verify, dpi=dpi)


def draw_sized(request: Request, path: Path, *, verify: bool = True, dpi: float = 300) -> Drawn:
    """Write a chart whose scale and paper have been settled. If an equation's fails its check, try its next best."""
    for _ in range(_MOST_PLANS - 1):
        try:
            return _written(request, path, verify, dpi)
        except VerificationError as error:
            # False words are a fault of ours that another layout would only hide.
            has_false_words = any(finding.level == "words" for finding in error.verification.findings)
            if has_false_words or not (following := request.with_next_plan()):
                raise
            request = following
    return _written(request, path, verify, dpi)


def _written(request: Request, path: Path, verify: bool, dpi: float) -> Drawn:
    with request.lettered(), np.errstate(all="ignore"):
        if request.planned and request.planned.bare_figure is not None:
            composition = bare_composition(request, request.planned.bare_figure)
        else:
            composition = compose(request, plate_of(request), with_leaflet=format_of(path).has_pages)
    return write_sheets([composition], path, verify=verify, dpi=dpi)


def is_folder(output: Source) -> bool:
    return str(output).endswith(("/", os.sep)) or not Path(output).suffix or os.path.isdir(output)  # noqa: PTH112


def output_path(name: str, output: Source | None) -> Path:
    if output is None or is_folder(output):
        folder = DEFAULT_FOLDER if output is None else Path(output)
        make_folder(folder)
        return folder / f"{name}.pdf"
    format_of(Path(output))  # refuses an unknown suffix before any work is done
    return Path(output)


def write_sheets(
    compositions: Sequence[Composition], path: Path, *, verify: bool, dpi: float = 300, equip: "Equipper | None" = None
) -> Drawn:
    """`equip` gives a page for a browser other instruments than its chart's own."""
    pages, first = [page for composition in compositions for page in composition.pages], compositions[0]
    style = to_record(Style.of(pages, with_outlines=format_of(path).outlines_letters))
    recipes = " ".join(replace(each.recipe, style=style).to_text() for each in compositions)
    document = Document(first.title, pages, recipes)
    if format_of(path).has_instruments:
        verification = _write_web_page(document, compositions, path, verify, equip)
    else:
        verification = write_document(document, path, dpi, first.request if verify else None)
    planned = first.request.planned
    picture_pages = sum(each.recipe.picture_pages for each in compositions)
    return Drawn(path, first.paper.name, verification, len(pages), planned.form if planned else None, picture_pages)


def _write_web_page(
    document: Document, compositions: Sequence[Composition], path: Path, verify: bool, equip: "Equipper | None"
) -> Verification | None:
    """It is measured even if it is not to be verified, and its instruments cannot do with faulty marks."""
    from nomograms.api.web_page import WebPage

    page = WebPage(document, compositions, path)
    verification = page.verification
    if verification and any(verify or finding.level == "marks" for finding in verification.findings):
        raise VerificationError(verification)
    write_whole(path, page.rendered(equip))
    return verification if verify else None


def write_document(
    document: Document, path: Path, dpi: float = 300, claimed: Request | None = None
) -> Verification | None:
    """A document that is claimed to be a chart is proved before it takes its place."""
    if not 20 <= dpi <= 1200:
        raise InputError(f"A resolution of {dpi:g} dpi is out of range. Give 20 to 1200.")
    kind = format_of(path)
    rendering = kind.render(document, dpi)
    with staged(path, rendering.written) as draft:
        if claimed is None:
            return None
        return _proved(path, rendering.measured if kind.converter else draft.read_bytes(), claimed)


def _proved(path: Path, data: bytes, request: Request) -> Verification:
    from nomograms.api.verifying import verify_data

    verification = verify_data(str(path), data, request if request.planned else None, rendered=False)
    if not verification.ok:
        raise VerificationError(verification)
    return verification
