"""Sorting a page's ink into straight strokes, which could be ticks, and the lines that could carry them."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.audit.nearby import clusters_of, groups_of, nearest_pairs
from nomograms.drawing.geometry.plane import (
    Flags,
    Floats,
    Indices,
    cross,
    distance_to_line,
    dot,
    floats,
    norm,
    segments,
    span,
    turned_left,
    unit,
)
from nomograms.reading.contents import Page
from nomograms.structs import replace

SHORTEST_TICK_MM = 0.1
LONGEST_TICK_MM = 60.0  # a longer line may only stand in for a tick
SHORTEST_LINE_MM = 6.0  # that carries a scale
_JOINED_MM = 0.005
_BROAD_MM = 0.75  # a narrower dashed line is only a line
_WIDEST_BAR_MM = 1.2
_PARALLEL_DEG = 0.3  # rounded coordinates turn a short tick by about this much


class Strokes(Struct, frozen=True, dict=True):
    """The straight strokes of a page. Those that share a number in `inks` have one colour."""

    ends: Floats
    inks: Indices
    is_bar: Flags  # drawn as a thin rectangle
    curves: list[Floats]  # the corners of each line that is not straight

    @cached_property
    def lengths_mm(self) -> Floats:
        return norm(span(self.ends))

    @cached_property
    def ways(self) -> Floats:
        return unit(span(self.ends))

    @cached_property
    def bounds(self) -> Floats:
        """Four rows: the least x and y of each stroke, and the greatest."""
        return np.ascontiguousarray(np.hstack([self.ends.min(axis=1), self.ends.max(axis=1)]).T)

    @cached_property
    def could_be_ticks(self) -> Indices:
        return np.flatnonzero(self.lengths_mm < LONGEST_TICK_MM)

    @cached_property
    def is_corner(self) -> Flags:
        """For both ends of each stroke, whether another stroke ends there at an angle, as in a box or a leader."""
        points = self.ends.reshape(-1, 2)
        own, other = nearest_pairs(points, points, 2 * _JOINED_MM, most=4)
        flags = np.zeros(len(points), dtype=bool)
        flags[own[np.abs(cross(self.ways[own // 2], self.ways[other // 2])) > 0.2]] = True
        return flags.reshape(-1, 2)

    def parallels(self, among: Indices, fewest: int) -> Iterator[tuple[Indices, Floats]]:
        """Each family of parallel strokes, with its direction."""
        angles_deg = np.degrees(np.arctan2(self.ways[among, 1], self.ways[among, 0]))
        families = np.round(angles_deg / (2 * _PARALLEL_DEG)).astype(np.intp) % round(90 / _PARALLEL_DEG)
        for group in groups_of(families, fewest):
            family = among[group]
            ways = self.ways[family] * np.sign(self.ways[family] @ self.ways[family[0]])[:, None]
            yield family, unit(np.median(ways, axis=0))

    def straight_lines(self) -> Floats:
        """The long straight lines. Strokes that overlap or touch on one line are joined."""
        lines = [np.empty((0, 2, 2))]
        for family, way in self.parallels(np.arange(len(self.ends)), fewest=1):
            levels_mm = self.ends[family] @ turned_left(way)
            is_true = np.ptp(levels_mm, axis=1) < 2 * _JOINED_MM
            lines += [self.ends[family[~is_true]], _joined(self.ends[family[is_true]], way)]
        every = np.concatenate(lines)
        return floats(every[norm(span(every)) >= SHORTEST_LINE_MM])


class _Ink(NamedTuple):
    ends: Floats
    colours: Floats


def strokes_of(page: Page) -> Strokes:
    """Ticks may be drawn as lines, as thin rectangles, or as the dashes of a broad line."""
    broad = {index: own for index, own in page.dashes.items() if page.widths_mm[index] > _BROAD_MM}
    page = replace(page, dashes=broad).in_dashes()
    is_outline, outlined = _outlined_bars(page)
    lines, curves = _runs(page.with_strokes(~is_outline))
    bars = [outlined, _filled_bars(page)]
    ends = np.concatenate([each.ends for each in (lines, *bars)])
    colours = np.concatenate([each.colours for each in (lines, *bars)])
    inks = np.unique(colours.round(2) @ (1e6, 1e3, 1), return_inverse=True)[1]
    is_bar = np.arange(len(ends)) >= len(lines.ends)
    kept = norm(span(ends)) > SHORTEST_TICK_MM
    return Strokes(ends[kept], inks[kept], is_bar[kept], curves)


def _runs(page: Page) -> tuple[_Ink, list[Floats]]:
    """The straight strokes and the curves. Segments that run on from each other are one, up to a sharp corner."""
    pieces = page.segments
    if not len(pieces):
        return _Ink(pieces, page.colours), []
    lengths_mm = norm(span(pieces))
    ways = unit(span(pieces))
    runs_on = (dot(ways[1:], ways[:-1]) > 0.9) | (np.minimum(lengths_mm[1:], lengths_mm[:-1]) < 0.03)
    runs_on &= norm(pieces[1:, 0] - pieces[:-1, 1]) < _JOINED_MM
    firsts = np.flatnonzero(np.append(True, ~runs_on))
    lasts = np.append(firsts[1:], len(pieces)) - 1
    chords = segments(pieces[firsts, 0], pieces[lasts, 1])
    run_mm = np.add.reduceat(lengths_mm, firsts)
    sags_mm = np.maximum.reduceat(distance_to_line(np.repeat(chords, lasts - firsts + 1, axis=0), pieces[:, 1]), firsts)
    is_straight = (sags_mm < 2 * _JOINED_MM) & (run_mm < 1.01 * norm(span(chords)))
    curves = [
        np.vstack([chords[run, 0], pieces[firsts[run] : lasts[run] + 1, 1]])
        for run in np.flatnonzero(~is_straight & (run_mm >= SHORTEST_LINE_MM))
    ]
    straight = _Ink(chords[is_straight], page.colours[firsts[is_straight]])
    return _with_dashes_turned(straight, page.widths_mm[firsts[is_straight]]), curves


def _with_dashes_turned(lines: _Ink, widths_mm: Floats) -> _Ink:
    """A stroke that is broader than long looks like a tick across its line. A squarish one is taken both ways."""
    lengths_mm = norm(span(lines.ends))
    is_broad = widths_mm > lengths_mm
    is_long = widths_mm < 4 * lengths_mm
    middles = lines.ends[is_broad].mean(axis=1)
    halves = turned_left(unit(span(lines.ends[is_broad]))) * widths_mm[is_broad, None] / 2
    return _Ink(
        np.concatenate([lines.ends[is_long], segments(middles - halves, middles + halves)]),
        np.concatenate([lines.colours[is_long], lines.colours[is_broad]]),
    )


def _filled_bars(page: Page) -> _Ink:
    patches = [patch for patch in page.patches if patch.colour is not None and 4 <= len(patch.corners) <= 6]
    is_bar, middles = _middle_lines(floats([patch.corners[:4] for patch in patches]).reshape(-1, 4, 2))
    colours = floats([patch.colour for patch in patches]).reshape(-1, 3)
    return _Ink(middles[is_bar], colours[is_bar])


def _outlined_bars(page: Page) -> tuple[Flags, _Ink]:
    """Which segments are the four sides of a thin rectangle, and those rectangles."""
    pieces = page.segments
    fours = np.arange(max(0, len(pieces) - 3))[:, None] + np.arange(4)
    fours = fours[norm(pieces[fours[:, 0], 0] - pieces[fours[:, 3], 1]) < _JOINED_MM]
    fours = fours[(norm(pieces[fours[:, 1:], 0] - pieces[fours[:, :-1], 1]) < _JOINED_MM).all(axis=1)]
    is_bar, middles = _middle_lines(pieces[fours, 0])
    is_side = np.zeros(len(pieces), dtype=bool)
    is_side[fours[is_bar]] = True
    return is_side, _Ink(middles[is_bar], page.colours[fours[is_bar, 0]])


def _middle_lines(corners: Floats) -> tuple[Flags, Floats]:
    """Which quadrilaterals are thin bars, and the line along the middle of each. A bar on a ring may taper."""
    starts_long = norm(corners[:, 1] - corners[:, 0]) > norm(corners[:, 2] - corners[:, 1])
    short_sides = np.where(starts_long[:, None, None], np.roll(corners, 1, axis=1), corners).reshape(-1, 2, 2, 2)
    middles = short_sides.mean(axis=2)
    widths_mm = norm(span(short_sides)).max(axis=1)
    is_bar = (widths_mm < _WIDEST_BAR_MM) & (norm(span(middles)) > 1.9 * widths_mm)
    is_bar &= dot(unit(span(short_sides[:, 0])), unit(span(short_sides[:, 1]))) < 0.1
    return is_bar, middles


def _joined(parallels: Floats, way: Floats) -> Floats:
    if not len(parallels):
        return parallels
    along_mm = parallels @ way
    parallels = np.where((along_mm[:, 0] > along_mm[:, 1])[:, None, None], parallels[:, ::-1], parallels)
    # Each level gets its own stretch of one long axis, so that one pass joins the strokes of all levels.
    levels = clusters_of(parallels[:, 0] @ turned_left(way), _JOINED_MM)
    along_mm = parallels @ way + (np.ptp(along_mm) + 1) * levels[:, None]
    order = np.argsort(along_mm[:, 0])
    reached_mm = np.maximum.accumulate(along_mm[order, 1])
    firsts = np.flatnonzero(np.append(True, along_mm[order[1:], 0] > reached_mm[:-1] + 2 * _JOINED_MM))
    lengths_mm = np.maximum.reduceat(reached_mm, firsts) - along_mm[order[firsts], 0]
    starts = parallels[order[firsts], 0]
    return segments(starts, starts + lengths_mm[:, None] * way)
