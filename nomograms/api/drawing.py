"""Drawing a chart into a file, and proving that file before it takes its place."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from nomograms.api.request import Request, Source, resolve
from nomograms.drawing.font import check_coverage
from nomograms.drawing.graduation import NoRoomError
from nomograms.drawing.sheet import Sheet, arrange
from nomograms.errors import InputError, NomogramError
from nomograms.language import speaking
from nomograms.recipe import Recipe
from nomograms.render.document import Document
from nomograms.render.files import make_folder, staged
from nomograms.render.paper import Paper, find_paper
from nomograms.verify.result import Verification

FORMATS = (".pdf", ".svg", ".png")
DEFAULT_FOLDER = Path("output")


@dataclass(frozen=True)
class Drawn:
    """A written file. For a PNG, `verification` is that of the PDF which it pictures."""

    path: Path
    paper: str
    verification: Verification | None


class VerificationError(NomogramError):
    """A chart failed its own check, and so was not written."""

    def __init__(self, verification: Verification) -> None:
        super().__init__(
            f"{verification.file} failed its check and was not written: {verification.findings[0].message}"
        )
        self.verification = verification


def draw_chart(
    chart: Source,
    output: Source | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    verify: bool = True,
    dpi: float = 300,
) -> Drawn:
    """Draw a built-in chart or a layout file. `output` is a .pdf, .svg or .png file, or a folder."""
    request = resolve(chart, settings)
    return draw_request(request, output_path(request, output), verify=verify, dpi=dpi)


def is_folder(output: Source) -> bool:
    return str(output).endswith(("/", os.sep)) or not Path(output).suffix or os.path.isdir(output)  # noqa: PTH112


def output_path(request: Request, output: Source | None) -> Path:
    if output is None or is_folder(output):
        folder = DEFAULT_FOLDER if output is None else Path(output)
        make_folder(folder)
        return folder / f"{request.name}.pdf"
    if Path(output).suffix.lower() not in FORMATS:
        raise InputError(f"Cannot tell a format from the name {output}. End it in .pdf, .svg or .png.")
    return Path(output)


def draw_request(request: Request, path: Path, *, verify: bool, dpi: float) -> Drawn:
    if not 20 <= dpi <= 1200:
        raise InputError(f"A resolution of {dpi:g} dpi is out of range. Give 20 to 1200.")
    with speaking(request.lang):
        title, paper, sheet = _compose(request)
    recipe = Recipe(request.chart.name, request.settings, request.scale, (sheet.width_mm, sheet.height_mm))
    document = Document(title, [sheet], recipe.to_text())
    suffix = path.suffix.lower()
    if suffix == ".svg":
        from nomograms.render.svg import render_svg as render
    else:
        from nomograms.render.pdf import render_pdf as render
    exact = data = render(document)
    if suffix == ".png":
        from nomograms.render.png import render_png

        data = render_png(exact, dpi)
    with staged(path, data) as draft:
        verification = _proved(path, exact if suffix == ".png" else draft.read_bytes()) if verify else None
    return Drawn(path, paper.name, verification)


def _compose(request: Request) -> tuple[str, Paper, Sheet]:
    plate = request.chart.build(request.settings, request.scale)
    if request.title:
        check_coverage(request.title, bold=True)
        plate = replace(plate, title=request.title)
    paper = request.paper or find_paper(request.chart.paper)
    try:
        return plate.title, paper, arrange(plate, paper.size_mm)
    except NoRoomError as error:
        raise NoRoomError(f"{paper.name} is too small. {error} Use paper {request.chart.paper} or larger.") from None


def _proved(path: Path, data: bytes) -> Verification:
    from nomograms.api.verifying import inspect_scan
    from nomograms.verify.read import scan_bytes

    verification = inspect_scan(str(path), scan_bytes(data, path)).verification
    if not verification.ok:
        raise VerificationError(verification)
    return verification
