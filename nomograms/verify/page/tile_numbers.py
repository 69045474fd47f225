"""Each piece of a tiled sheet must have the number and the page that the assembly map gives for its place."""

import re
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from nomograms.drawing.geometry.plane import Floats, are_within, floats
from nomograms.drawing.page.sheet import FRAME_MM
from nomograms.drawing.page.tile_window import OVERLAP_MM
from nomograms.drawing.pens import Ink
from nomograms.reading.contents import Page
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings
from nomograms.verify.page.tiles import Tile

_ON_MAP = re.compile(r"(\d{1,4})(?: \(\D+ (\d{1,4})\))?")  # "3 (page 4)", in any language
_FOOTER = re.compile(r"[^\W\d]+ (\d{1,4}) [^\W\d]+ \d{1,4}")  # "Page 4 of 9"
_FOOTER_REACH_MM = FRAME_MM + 4
_APART_ON_MAP_MM = 0.2


class _Entry(NamedTuple):
    place: Floats
    page: int | None


def page_number_in(words: Sequence[Word]) -> int | None:
    """The number that a page of pieces gives itself."""
    footers = (_FOOTER.fullmatch(word.string) for word in words if word.centre[1] < _FOOTER_REACH_MM)
    return next((int(footer[1]) for footer in footers if footer), None)


def check_tile_numbers(
    tiles: Sequence[Tile],
    map_page: Page,
    map_words: Sequence[Word],
    footers: Mapping[int, int | None],
    findings: Findings,
) -> None:
    """`footers` holds the number that each page gives itself, by its number in the file."""
    entries = _entries(map_page, map_words)
    for first, second in combinations(tiles, 2):
        if not _agree(first, second, entries):
            numbers = sorted((first.window.number, second.window.number))
            message = "pieces {} and {} do not lie to each other as their numbers say".format(*numbers)
            findings.add("page", "tiles", "misnumbered pieces", message, _middle(first))
    for tile in tiles:
        entry = entries.get(tile.window.number)
        printed = footers.get(tile.page_number)
        if entry and entry.page and printed and entry.page != printed:
            message = f"the map has piece {tile.window.number} on page {entry.page}, but its page is numbered {printed}"
            findings.add("page", "tiles", "misnumbered pages", message, _middle(tile))


def _entries(page: Page, words: Sequence[Word]) -> dict[int, _Entry]:
    """By the piece's number. The map leaves out a label for which it has no room."""
    outlines = page.segments[page.style.in_ink(page.colours, Ink.EXAMPLE)].reshape(-1, 2)
    entries = {}
    for word in words if len(outlines) else ():
        label = _ON_MAP.fullmatch(word.string)
        if label and are_within(floats([word.centre]), outlines.min(axis=0), outlines.max(axis=0)).all():
            entries[int(label[1])] = _Entry(floats(word.centre), int(label[2]) if label[2] else None)
    return entries


def _middle(tile: Tile) -> Floats:
    return (tile.window.low + tile.window.high) / 2


def _agree(first: Tile, second: Tile, entries: Mapping[int, _Entry]) -> bool:
    """Whether the way from one piece to the other is the way between their numbers on the map."""
    on_sheet = _middle(second) - _middle(first)
    is_apart = abs(on_sheet) > 2 * OVERLAP_MM  # the map shows the pieces without their overlaps
    if first.window.number in entries and second.window.number in entries:
        on_map = entries[second.window.number].place - entries[first.window.number].place
        return bool((on_map * on_sheet / abs(on_sheet).clip(1) > _APART_ON_MAP_MM)[is_apart].all())
    # Pieces that overlap in one row are numbered from the left.
    in_one_row = on_sheet[1] == 0 and max(first.window.low[0], second.window.low[0]) < min(
        first.window.high[0], second.window.high[0]
    )
    return not in_one_row or bool(on_sheet[0] * (second.window.number - first.window.number) >= 0)
