"""Makes the manual's pictures in output/previews: all of them, or those named on the command line.

Each is taken from a sheet that is drawn afresh. A detail is placed by a text on its sheet, so it moves with that text.
Look at the details after a change to a chart's layout.
"""

import contextlib
import io
import shlex
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

from nomograms.cli import main as run_nomograms

ROOT = Path(__file__).resolve().parent.parent
PREVIEWS = ROOT / "output" / "previews"
MM_PER_POINT = 25.4 / 72
OVERSAMPLING = 3  # else all hairlines look alike
COLOURS = 64  # a small palette keeps the files small
GAP_PX = 8  # between the parts of a picture


@dataclass(frozen=True)
class Window:
    """A part of a page. Its top left corner lies so far to the right of and below that of the text `anchor`."""

    anchor: str
    right_mm: float
    down_mm: float
    width_mm: float
    height_mm: float
    last_text: str | None = None  # if given, the height counts from the top of this text


@dataclass(frozen=True)
class Detail:
    """Windows, side by side, on the first page of the PDF that a command writes."""

    command: str
    windows: Sequence[Window]
    px_per_mm: float = 6

    def parts(self) -> list[Image.Image]:
        page = written_by(self.command)[0]
        return [cut_out(page, window, self.px_per_mm) for window in self.windows]

    @property
    def columns(self) -> int:
        return len(self.windows)


@dataclass(frozen=True)
class Pages:
    """The whole pages of the PDF that a command writes, or only the first `count`."""

    command: str
    longest_px: int
    columns: int = 1
    count: int | None = None

    def parts(self) -> list[Image.Image]:
        pages = list(written_by(self.command))[: self.count]
        return [rendered(page, self.longest_px / max(page.get_size())) for page in pages]


def quoted(path: Path) -> str:
    return shlex.quote(str(path))


def drawing(layout: str) -> str:
    return f"draw {quoted(ROOT / 'layouts' / f'{layout}.toml')} --no-verify -o"


# The commands end with the option that names the PDF. Their numbers are those of the manual's examples.
TUTORIAL = 'draw "bmi = mass / height^2" mass=40..150 height=1.4..2.1 example.mass=80 example.height=1.75 -o'
ROHRER = "solve height s=6729.23 zenith=79:29:03.9 height=1280 ordinate=65km instrument=0.32 target=3.55 -o"
SMETANA = "solve intersect xa=1000 ya=2000 xb=950 yb=2086.60254 ra=110 rb=20 -o"
JORDAN = "solve coefficients dx=-2498.37 dy=-1023.85 method={} -o"
ECKER = f"plan {quoted(ROOT / 'docs' / 'graz.csv')} x=14379.7 y=1177.2 method=resection effort=7 -o"
BAND = "Latitude band"
DIVIDERS = "Scale for dividers"

PICTURES: dict[str, Detail | Pages] = {
    "tutorial-sheet": Pages(TUTORIAL, 700),
    "tutorial-reading": Detail(TUTORIAL, [Window("Chart for bmi", -3, 118, 188, 42)], 5),
    "engel-1-foot": Detail(drawing("engel-1"), [Window(BAND, -2, -12, 50, 47), Window(BAND, 226, -12, 84, 47)]),
    "engel-1-crossing": Detail(drawing("engel-1"), [Window(BAND, 112, -172, 186, 42)], 5.5),
    "engel-1-dividers": Detail(drawing("engel-1"), [Window(DIVIDERS, -10, -2, 152, 40)]),
    "engel-2-crossing": Detail(drawing("engel-2"), [Window(BAND, 72, -80, 32, 112), Window(BAND, 254, -80, 112, 112)]),
    "engel-2-dividers": Detail(drawing("engel-2"), [Window(DIVIDERS, -10, -2, 80, 40)], 8),
    "rohrer-diagram": Detail(ROHRER, [Window("Side s in km", 26, -96, 204, 96)], 5.5),
    "rohrer-dividers": Detail(drawing("rohrer"), [Window(DIVIDERS, -10, -2, 80, 40)], 6),
    "rohrer-scales": Detail(
        ROHRER, [Window("z in degrees", -49, -15, 69, 38), Window("Side s in km", -42, 44, 64, 26)], 8
    ),
    "smetana-detail": Detail(drawing("smetana"), [Window("rule: upper body", -22, -3, 170, 92)]),
    "smetana-settings": Detail(SMETANA, [Window("Station 1 is", -8, -2, 188, 10, "With the signs")], 5),
    "smetana-errors-example": Detail(drawing("smetana-errors"), [Window("x in m", -12, 40, 104, 120)], 5),
    "franke-example": Detail(JORDAN.format("franke"), [Window("Rim: bearing", -142, -11, 112, 187)], 5),
    "seyfert-example": Detail(JORDAN.format("seyfert"), [Window("S in km", -84, 56, 182, 170)], 4.5),
    "voigt-example": Detail(JORDAN.format("voigt"), [Window("The side has", -8, -2, 188, 6, "With their signs")], 5),
    "haidl-example": Detail(drawing("haidl"), [Window("seconds", -28, -8, 172, 104)], 4.5),
    "plan": Detail(ECKER, [Window("x (north)", -24, -4, 140, 174)], 4.5),
    "tiles": Pages("draw engel-1 --tile -o", 340, columns=4),
    "report": Pages(f"verify {quoted(ROOT / 'output' / 'engel-1.pdf')} --report", 760, columns=3),
}
LARGE_PREVIEWS = ("engel-1", "rohrer")


def layout_previews() -> dict[str, Pages]:
    names = sorted(layout.stem for layout in (ROOT / "layouts").glob("*.toml"))
    return {name: Pages(drawing(name), 1300 if name in LARGE_PREVIEWS else 800, count=1) for name in names}


@cache
def written_by(command: str) -> pypdfium2.PdfDocument:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        with contextlib.redirect_stdout(io.StringIO()):
            status = run_nomograms([*shlex.split(command), "sheet.pdf"], standalone_mode=False)
        if status:
            sys.exit(f"This failed: nomograms {command} sheet.pdf")
        return pypdfium2.PdfDocument(Path("sheet.pdf").read_bytes())


def corner_mm(page: pypdfium2.PdfPage, text: str) -> tuple[float, float]:
    """Where this text begins, from the left and the top of the page."""
    letters = page.get_textpage()
    matches = list(iter(letters.search(text, match_case=True).get_next, None))
    if len(matches) != 1:
        sys.exit(f"A sheet has the text “{text}” {len(matches)} times. Give its window an anchor that stands once.")
    first_letter, _ = matches[0]
    left, _, _, top = letters.get_charbox(first_letter)
    return left * MM_PER_POINT, (page.get_height() - top) * MM_PER_POINT


def cut_out(page: pypdfium2.PdfPage, window: Window, px_per_mm: float) -> Image.Image:
    x_mm, y_mm = corner_mm(page, window.anchor)
    left_mm = x_mm + window.right_mm
    top_mm = y_mm + window.down_mm
    bottom_mm = top_mm + window.height_mm
    if window.last_text:
        _, last_text_mm = corner_mm(page, window.last_text)
        bottom_mm = last_text_mm + window.height_mm
    page_width_mm, page_height_mm = (side * MM_PER_POINT for side in page.get_size())
    margins_mm = (left_mm, page_height_mm - bottom_mm, page_width_mm - left_mm - window.width_mm, top_mm)
    if min(margins_mm) < 0:
        sys.exit(f"The window at “{window.anchor}” leaves its page. Move it.")
    return rendered(page, px_per_mm * MM_PER_POINT, [margin_mm / MM_PER_POINT for margin_mm in margins_mm])


def rendered(page: pypdfium2.PdfPage, px_per_point: float, margins: Sequence[float] = (0, 0, 0, 0)) -> Image.Image:
    """The page without its margins, which are in points: left, bottom, right and top."""
    return page.render(OVERSAMPLING * px_per_point, crop=margins).to_pil().reduce(OVERSAMPLING)


def joined(parts: Sequence[Image.Image], columns: int) -> Image.Image:
    """The parts in rows, each in a frame."""
    framed = [ImageOps.expand(part, 1, "#999") for part in parts]
    row_px = max(part.height for part in framed) + GAP_PX
    rows = [framed[first : first + columns] for first in range(0, len(framed), columns)]
    width_px = max(sum(part.width + GAP_PX for part in row) for row in rows)
    whole = Image.new("RGB", (width_px - GAP_PX, len(rows) * row_px - GAP_PX), "white")
    for number, row in enumerate(rows):
        left_px = 0
        for part in row:
            whole.paste(part, (left_px, number * row_px))
            left_px += part.width + GAP_PX
    return whole


def main(names: Sequence[str]) -> None:
    pictures = layout_previews() | PICTURES
    if unknown := set(names) - set(pictures):
        sys.exit(f"There is no picture {', '.join(sorted(unknown))}. Choose from {', '.join(pictures)}.")
    PREVIEWS.mkdir(parents=True, exist_ok=True)
    for name in names or pictures:
        whole = joined(pictures[name].parts(), pictures[name].columns)
        whole.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(PREVIEWS / f"{name}.png", optimize=True)
        print(f"{name}.png: {whole.width} × {whole.height} pixels")


if __name__ == "__main__":
    main(sys.argv[1:])
