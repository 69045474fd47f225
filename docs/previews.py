"""Makes the manual's pictures in output/previews from the PDFs in output."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

import nomograms

ROOT = Path(__file__).parent.parent
OUTPUT = ROOT / "output"
OVERSAMPLING = 3  # else all hairlines look alike


def pages(pdf: Path, longest_px: int) -> list[Image.Image]:
    return [
        page.render(OVERSAMPLING * longest_px / max(page.get_size())).to_pil().reduce(OVERSAMPLING)
        for page in pypdfium2.PdfDocument(pdf)
    ]


def save(name: str, pictures: Sequence[Image.Image], columns: int = 1) -> None:
    framed = [ImageOps.expand(picture, 1, "#999") for picture in pictures]
    width_px, height_px = (max(sides) for sides in zip(*(picture.size for picture in framed), strict=True))
    whole = Image.new("RGB", (columns * width_px, -(-len(framed) // columns) * height_px), "white")
    for index, picture in enumerate(framed):
        whole.paste(picture, (index % columns * width_px, index // columns * height_px))
    whole.quantize(128, Image.Quantize.FASTOCTREE).save(OUTPUT / "previews" / f"{name}.png", optimize=True)


def main() -> None:
    (OUTPUT / "previews").mkdir(exist_ok=True)
    for layout in (ROOT / "layouts").glob("*.toml"):
        longest_px = 1300 if layout.stem in ("engel-1", "rohrer") else 800
        save(layout.stem, pages(OUTPUT / f"{layout.stem}.pdf", longest_px))
    px_per_mm = 6
    left_end_mm = (22, 113, 200, 205)
    rule = pages(OUTPUT / "smetana.pdf", 594 * px_per_mm)[0]
    save("smetana-detail", [rule.crop(tuple(px_per_mm * edge_mm for edge_mm in left_end_mm))])
    with tempfile.TemporaryDirectory() as folder:
        tiles, report, plan = (Path(folder, f"{name}.pdf") for name in ("tiles", "report", "plan"))
        nomograms.draw_chart("engel-1", tiles, settings={"tile": True})
        nomograms.write_report(nomograms.verify_file(OUTPUT / "engel-1.pdf"), report)
        nomograms.plan_observations(ROOT / "docs" / "graz.csv", plan, settings={"effort": 7})
        save("tiles", pages(tiles, 340), columns=4)
        save("report", pages(report, 760), columns=3)
        save("plan", pages(plan, 800))


if __name__ == "__main__":
    main()
