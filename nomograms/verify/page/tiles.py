"""Putting a tiled sheet together again from its pages, and checking that the pieces agree along their seams."""

from collections.abc import Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    are_within,
    bounds_of,
    clip,
    distance_to_segment,
    floats,
    fraction_along,
    norm,
    span,
)
from nomograms.drawing.page.tile_window import Window
from nomograms.drawing.pens import Ink
from nomograms.reading.contents import Glyph, Page
from nomograms.reading.words import Word, gap_em
from nomograms.structs import replace
from nomograms.verify.findings import Findings

_SAME_STYLE = 0.015  # in millimetres of width, and in each of red, green and blue
_PARTS_AT_ONCE = 200  # so that their table against all other strokes stays small
_SAME_MARK_MM = 0.3


class Tile(NamedTuple):
    """`content` is in the sheet's frame; adding `shift` gives its place on its page."""

    window: Window
    page_number: int
    shift: Floats
    content: Page


def tiles_on(page: Page, page_number: int, words: Sequence[Word], findings: Findings) -> list[Tile]:
    """Each piece is found by the brackets at its corners, and placed by its label."""
    tiles, corners = [], page.segments[page.style.in_ink(page.colours, Ink.TRIM)].reshape(-1, 2)
    outside = ~page.style.is_unmeasured(page.colours)
    for word in words:
        if not (window := Window.from_label(word.string)):
            continue
        brackets = window.bracket_corners(page.style.bracket_gap_mm)
        label_start = floats([word.box.x - word.box.half_width, word.box.y])
        shifts = corners[norm(corners - label_start) < 20] - brackets[3]
        misses_mm = norm(shifts[:, None, None] + brackets[:, None] - corners).min(axis=2, initial=1e9)
        if not len(shifts) or np.sort(misses_mm)[:, 2].min() > 0.1:
            message = f"the corners of piece {window.number} are not where its label says"
            findings.add("page", "tiles", "misplaced pieces", message, word.centre)
            continue
        shift = shifts[misses_mm.sum(axis=1).argmin()]
        moved = page.transformed(np.eye(2), -shift)
        within = are_within(moved.segments, window.low - 0.5, window.high + 0.5)
        letters = floats([_middle(glyph) for glyph in moved.glyphs]).reshape(-1, 2)
        shown = are_within(letters, window.low - 1, window.high + 1)
        glyphs = [glyph for glyph, kept in zip(moved.glyphs, shown, strict=True) if kept and glyph.character.strip()]
        tiles.append(Tile(window, page_number, shift, replace(moved.with_strokes(within), glyphs=glyphs)))
        outside &= ~within
    for stroke in page.segments[outside] if tiles else ():
        findings.add("marks", "tiles", "extra marks", "there is an extra mark outside the pieces", stroke.mean(axis=0))
    return tiles


def assembled(tiles: Sequence[Tile], tolerance_mm: float, findings: Findings) -> Page:
    """One page on which a mark that shows on two pieces stands once, and a line that crosses a seam is whole."""
    numbers = [tile.window.number for tile in tiles]
    for number in range(1, tiles[0].window.total + 1):
        if numbers.count(number) != 1:
            fault = "is there more than once" if number in numbers else "is missing"
            findings.add("page", "tiles", "missing or repeated pieces", f"piece {number} {fault}")
    whole = Page.joined([tile.content for tile in tiles])
    return replace(_joined_strokes(whole, tiles, tolerance_mm, findings), glyphs=_joined_letters(tiles, findings))


def _middle(glyph: Glyph) -> tuple[float, float]:
    a, b, c, d = glyph.em_axes
    return glyph.x + a * glyph.advance_em / 2 + c / 3, glyph.y + b * glyph.advance_em / 2 + d / 3


def _overlap(first: Tile, second: Tile, inset_mm: float) -> tuple[Floats, Floats] | None:
    low = np.maximum(first.window.low, second.window.low) + inset_mm
    high = np.minimum(first.window.high, second.window.high) - inset_mm
    return (low, high) if (low < high).all() else None


def _seam(first: Tile, second: Tile) -> str:
    return "seam of pieces {} and {}".format(*sorted((first.window.number, second.window.number)))


class _Groups:
    """Things found to be one and the same. Each group goes by its lowest index."""

    def __init__(self, count: int) -> None:
        self._parents = list(range(count))

    def of(self, index: int) -> int:
        while self._parents[index] != index:
            index = self._parents[index]
        return index

    def join(self, first: int, second: int) -> None:
        low, high = sorted((self.of(first), self.of(second)))
        self._parents[high] = low


def _joined_strokes(whole: Page, tiles: Sequence[Tile], tolerance_mm: float, findings: Findings) -> Page:
    starts = np.cumsum([0, *(len(tile.content.segments) for tile in tiles)])
    groups, styles = _Groups(len(whole.segments)), np.column_stack([whole.widths_mm, whole.colours])
    is_rim = np.zeros(len(whole.segments), dtype=bool)
    for (i, own), (j, other) in permutations(enumerate(tiles), 2):
        if not (zone := _overlap(own, other, 0.0)):
            continue
        lines = own.content.segments
        # What only grazes the edge of this piece is left to the other, which has it whole.
        at_edges = np.concatenate([lines - own.window.low, own.window.high - lines], axis=2).max(axis=1) < 0.03
        in_zone = are_within(lines, zone[0] - 0.03, zone[1] + 0.03)
        is_rim[starts[i] : starts[i + 1]] |= at_edges.any(axis=1) & in_zone
        mine, parts = clip(lines, zone[0] + 0.03, zone[1] - 0.03)
        theirs = clip(other.content.segments, *zone)[0] + starts[j]
        mine += starts[i]
        twins, distances_mm = _twins(parts, styles[mine], whole.segments[theirs], styles[theirs])
        lengths_mm = norm(span(whole.segments[mine]))
        for index, part, twin, nearest_mm, length_mm in zip(mine, parts, twins, distances_mm, lengths_mm, strict=True):
            if nearest_mm < min(_SAME_MARK_MM, length_mm / 2):
                groups.join(int(index), int(theirs[twin]))
            if nearest_mm > max(tolerance_mm, 0.003):
                fault = f"is {nearest_mm:.3f} mm off its twin" if nearest_mm < _SAME_MARK_MM else "has no twin"
                message = f"a mark on piece {own.window.number} {fault} on piece {other.window.number}"
                findings.add("marks", _seam(own, other), "faults in the seam", message, part.mean(axis=0))
    owners = np.array([groups.of(index) for index in range(len(whole.segments))], dtype=np.intp)
    lines = whole.segments.copy()
    for owner in np.flatnonzero(np.bincount(owners) > 1):
        members = whole.segments[owners == owner]
        ends = members.reshape(-1, 2)
        along = fraction_along(members[norm(span(members)).argmax()], ends)
        lines[owner] = ends[[along.argmin(), along.argmax()]]
    return replace(whole, segments=lines).with_strokes((owners == np.arange(len(owners))) & ~is_rim)


def _twins(parts: Floats, styles: Floats, others: Floats, other_styles: Floats) -> tuple[Indices, Floats]:
    """For each part, the nearest other stroke of its style, and how far off that is: infinitely, if none is near."""
    twins = np.zeros(len(parts), dtype=np.intp)
    nearest_mm = np.full(len(parts), np.inf)
    low, high = bounds_of(others)
    left, bottom = (low - _SAME_MARK_MM).T
    right, top = (high + _SAME_MARK_MM).T
    for first in range(0, len(parts), _PARTS_AT_ONCE):
        x, y = parts[first : first + _PARTS_AT_ONCE, 0].T[..., None]
        part, other = np.nonzero((left <= x) & (x <= right) & (bottom <= y) & (y <= top))
        part += first
        is_alike = np.abs(styles[part] - other_styles[other]).max(axis=1) < _SAME_STYLE
        part, other = part[is_alike], other[is_alike]
        apart_mm = distance_to_segment(others[other, None], parts[part]).max(axis=1)
        order = np.lexsort((apart_mm, part))
        found, best = np.unique(part[order], return_index=True)
        twins[found] = other[order[best]]
        nearest_mm[found] = apart_mm[order[best]]
    return twins, nearest_mm


def _joined_letters(tiles: Sequence[Tile], findings: Findings) -> list[Glyph]:
    """In reading order: a text that crosses a seam goes on from a letter that both pieces show."""
    glyphs = [glyph for tile in tiles for glyph in tile.content.glyphs]
    starts = np.cumsum([0, *(len(tile.content.glyphs) for tile in tiles)])
    middles, groups = floats([_middle(glyph) for glyph in glyphs]).reshape(-1, 2), _Groups(len(glyphs))
    for (i, first), (j, second) in combinations(enumerate(tiles), 2):
        if not (zone := _overlap(first, second, -1.0)):
            continue
        inside = np.flatnonzero(are_within(middles, *zone))
        sides = [inside[(inside >= starts[k]) & (inside < starts[k + 1])] for k in (i, j)]
        for mine, theirs in (sides, sides[::-1]):
            for index in mine.tolist():
                glyph, near = glyphs[index], theirs[norm(middles[theirs] - middles[index]) < 0.1].tolist()
                if twins := [other for other in near if glyphs[other].character == glyph.character]:
                    groups.join(index, twins[0])
                elif np.minimum(middles[index] - zone[0], zone[1] - middles[index]).min() > 1 + np.hypot(
                    *glyph.em_axes[2:]
                ):
                    message = f"'{glyph.character}' is on only one of the two pieces"
                    findings.add("numerals", _seam(first, second), "faults in the seam", message, middles[index])
    following = {
        groups.of(index): groups.of(index + 1)
        for index in range(len(glyphs) - 1)
        if 0.36 > gap_em(glyphs[index], glyphs[index + 1]) > -0.12
    }
    ordered = []
    for index in sorted({groups.of(index) for index in range(len(glyphs))} - set(following.values())):
        ordered.append(glyphs[index])
        while index in following:
            index = following.pop(index)
            ordered.append(glyphs[index])
    return ordered
