"""From a file's pages to the one sheet that they show: checked for size, scale and legibility, and tiles joined."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, Point, are_within, floats
from nomograms.drawing.page.frame import TRUE_SIZE, Stretch
from nomograms.reading.contents import Page
from nomograms.reading.words import Word, words_of
from nomograms.recipe.recipe import Recipe
from nomograms.verify.findings import Findings, Spot, on_page
from nomograms.verify.page.colours import changed_note_colours, with_inks_restored
from nomograms.verify.page.legibility import check_legibility, check_sizes_of_words
from nomograms.verify.page.shapes import check_shapes
from nomograms.verify.page.size import check_size, measure_page_scale
from nomograms.verify.page.tile_numbers import check_tile_numbers, page_number_in
from nomograms.verify.page.tiles import Tile, assembled, tiles_on
from nomograms.verify.sight.flaws import Flaw, PlacedFlaw
from nomograms.verify.sight.ink import check_ink_of_words, ink_flaws


class TrueSheet(NamedTuple):
    """At true scale, whatever was done to the pages. The two factors are those of the first page."""

    page: Page
    words: Sequence[Word]
    page_scale: Stretch
    calibration: Stretch
    flaws: Sequence[PlacedFlaw] = ()
    inks_were_changed: bool = False
    tiles: Sequence[Tile] = ()


class _Leaf(Struct):
    """One page of the file on its way to true scale."""

    number: int
    page: Page
    words: Sequence[Word]
    colours: Floats  # of its strokes, as the file has them
    flaws: list[Flaw]  # in the frame of the file's page
    spot_of: Callable[[Point], Spot]
    scale: Stretch = TRUE_SIZE
    calibration: Stretch = TRUE_SIZE
    tiles: Sequence[Tile] = ()


def true_sheet(
    pages: Mapping[int, Page],
    recipe: Recipe,
    tolerance_mm: float,
    findings: Findings,
    rendered: bool = False,
) -> TrueSheet:
    """`pages` go by their numbers in the file. With `rendered`, pictures of them are looked at too.

    Leaves `findings` set to take places on the sheet.
    """
    leaves = [_as_seen(page, number, findings, rendered) for number, page in pages.items()]
    if note_colours := changed_note_colours(leaves[0].page, leaves[0].words):
        for leaf, page in zip(leaves, with_inks_restored([leaf.page for leaf in leaves], note_colours), strict=True):
            leaf.page = page
            leaf.words = words_of(page.glyphs, page.style.typeface)
    for leaf in leaves:
        _check_and_scale(leaf, recipe, tolerance_mm, findings, rendered)
    whole = _whole(leaves, tolerance_mm, findings)
    first = leaves[0]
    words = first.words if whole is first.page else words_of(whole.glyphs, whole.style.typeface)
    flaws = [_placed(flaw, leaf, is_whole=whole is leaf.page) for leaf in leaves for flaw in leaf.flaws]
    tiles = [tile for leaf in leaves for tile in leaf.tiles]
    return TrueSheet(whole, words, first.scale, first.calibration, flaws, bool(note_colours), tiles)


def _as_seen(page: Page, number: int, findings: Findings, rendered: bool) -> _Leaf:
    """The checks that go by the page's real colours."""
    findings.spot_of = on_page(number, page.size_mm[1])
    for doubt in page.doubts:
        findings.add("page", "page", "things that may alter what is seen", doubt.message, doubt.place)
    flaws: list[Flaw] = []
    if rendered and page.cameras:
        from nomograms.verify.sight.looking import look_at  # pdfium and Pillow are slow to load

        page, words, flaws = look_at(page, findings)
    else:
        words = words_of(page.glyphs, page.style.typeface)
    check_ink_of_words(words, findings)
    return _Leaf(number, page, words, page.colours, flaws, findings.spot_of)


def _check_and_scale(leaf: _Leaf, recipe: Recipe, tolerance_mm: float, findings: Findings, rendered: bool) -> None:
    page = leaf.page
    findings.spot_of = leaf.spot_of
    check_size(page, recipe.paper_mm, findings)
    check_legibility(page, leaf.words, findings)
    check_shapes(page, leaf.words, findings)
    if not recipe.bare:  # a bare figure has no check bars
        leaf.scale, leaf.calibration = measure_page_scale(page, leaf.words, tolerance_mm, findings)
    leaf.flaws += ink_flaws(page, leaf.colours, leaf.scale)
    if leaf.scale != TRUE_SIZE:  # undone, so that it is one finding and not one for every mark
        leaf.page = page.transformed(np.diag(1 / floats(leaf.scale)))
        leaf.words = words_of(leaf.page.glyphs, page.style.typeface)
    if rendered:
        from nomograms.verify.sight.burial import buried_marks

        leaf.flaws += buried_marks(page, math.sqrt(leaf.scale[0] * leaf.scale[1]))
    findings.spot_of = leaf.spot_of = on_page(leaf.number, page.size_mm[1], leaf.scale)
    check_sizes_of_words(leaf.page, leaf.words, findings)
    leaf.tiles = tiles_on(leaf.page, leaf.number, leaf.words, findings)


def _whole(leaves: Sequence[_Leaf], tolerance_mm: float, findings: Findings) -> Page:
    """The first page, or else the tiles joined. They and their map may come in any order."""
    tiles = sorted((tile for leaf in leaves for tile in leaf.tiles), key=lambda tile: tile.window.number)
    others = [leaf for leaf in leaves if not leaf.tiles]
    for leaf in others[1:]:
        findings.add("page", "page", "extra pages", f"page {leaf.number} is no part of the chart")
    if not tiles:
        findings.spot_of = leaves[0].spot_of
        return leaves[0].page
    by_number = {leaf.number: leaf for leaf in leaves}

    def spot_of(place: Point) -> Spot:
        tile = max(tiles, key=lambda tile: _depth_mm(tile, place))
        return by_number[tile.page_number].spot_of(tile.shift + place)

    findings.spot_of = spot_of
    if others:
        chart_map = others[0]
        if not chart_map.page.style.is_unmeasured(chart_map.page.colours).all():
            findings.add("marks", "tiles", "extra marks", f"there are extra marks on the map, page {chart_map.number}")
        footers = {leaf.number: page_number_in(leaf.words) for leaf in leaves}
        check_tile_numbers(tiles, chart_map.page, chart_map.words, footers, findings)
    return assembled(tiles, tolerance_mm, findings)


def _depth_mm(tile: Tile, place: Point) -> float:
    return float(np.minimum(place - tile.window.low, tile.window.high - place).min())


def _placed(flaw: Flaw, leaf: _Leaf, is_whole: bool) -> PlacedFlaw:
    stroke = flaw.stroke / leaf.scale
    on_sheet = stroke if is_whole else None
    for tile in leaf.tiles:
        if are_within(stroke - tile.shift, tile.window.low - 0.5, tile.window.high + 0.5).all():
            on_sheet = stroke - tile.shift
    return PlacedFlaw(flaw, leaf.spot_of(flaw.place / leaf.scale), on_sheet)
