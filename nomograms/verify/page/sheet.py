"""From a file's pages to the one sheet that they show: checked for size, scale and legibility, and tiles joined."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nomograms.drawing.geometry.plane import Point, floats
from nomograms.reading.contents import Page
from nomograms.reading.words import Word, words_of
from nomograms.verify.findings import Findings, Spot, on_page
from nomograms.verify.page.legibility import check_legibility
from nomograms.verify.page.size import check_size, measure_page_scale
from nomograms.verify.page.tiles import Tile, assembled, tiles_on


@dataclass(frozen=True)
class TrueSheet:
    """At true scale, whatever was done to the pages. The two factors are those of the first page."""

    page: Page
    words: Sequence[Word]
    page_scale: tuple[float, float]
    calibration: tuple[float, float]


def true_sheet(
    pages: Sequence[Page],
    first_number: int,
    paper_mm: tuple[float, float] | None,
    tolerance_mm: float,
    findings: Findings,
) -> TrueSheet:
    """Leaves `findings` set to take places on the sheet."""
    sheets, tiles, spots = [], [], {}
    for number, page in enumerate(pages, start=first_number):
        words, height_mm = words_of(page.glyphs, page.style.typeface), page.size_mm[1]
        findings.spot_of = on_page(number, height_mm)
        check_size(page, paper_mm, findings)
        check_legibility(page, words, findings)
        scale, calibration = measure_page_scale(page, words, tolerance_mm, findings)
        if scale != (1, 1):  # undone, so that it is one finding and not one for every mark
            page = page.transformed(np.diag(1 / floats(scale)))
            words = words_of(page.glyphs, page.style.typeface)
        findings.spot_of = spots[number] = on_page(number, height_mm, scale)
        sheets.append(TrueSheet(page, words, scale, calibration))
        found = tiles_on(page, number, words, findings)
        if sheets[1:] and not found:
            findings.add("page", "page", "extra pages", f"page {number} is no part of the chart")
        tiles += found
    first = sheets[0]
    if not tiles:
        findings.spot_of = spots[first_number]
        return first
    if tiles[0].page_number != first_number and not first.page.style.is_unmeasured(first.page.colours).all():
        findings.add("marks", "tiles", "extra marks", f"there are extra marks on the map, page {first_number}")

    def spot_of(place: Point) -> Spot:
        tile = max(tiles, key=lambda tile: _depth_mm(tile, place))
        return spots[tile.page_number](tile.shift + place)

    findings.spot_of = spot_of
    whole = assembled(tiles, tolerance_mm, findings)
    return TrueSheet(whole, words_of(whole.glyphs, whole.style.typeface), first.page_scale, first.calibration)


def _depth_mm(tile: Tile, place: Point) -> float:
    return float(np.minimum(place - tile.window.low, tile.window.high - place).min())
