"""Sorting a page's strokes into those that could be ticks and the lines that could carry them."""

from dataclasses import dataclass

import numpy as np

from nomograms.audit.nearby import groups_of, pairs_within
from nomograms.drawing.geometry.plane import (
    Floats,
    Indices,
    cross,
    dot,
    floats,
    norm,
    segments,
    span,
    turned_left,
    unit,
)
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.reading.contents import Page

SHORTEST_TICK_MM, LONGEST_TICK_MM = 0.35, 15.0
SHORTEST_SCALE_MM = 10.0
_WIDEST_GAP_MM = 45.0  # in a row of ticks that has no line


@dataclass(frozen=True)
class Strokes:
    short: Floats
    colours: Floats  # of the short ones
    corners: Floats  # where a short one meets the end of another stroke
    carriers: list[Polyline]

    def without(self, used: list[int]) -> "Strokes":
        """The other short ones, on lines of their own."""
        short = np.delete(self.short, used, axis=0)
        return Strokes(short, np.delete(self.colours, used, axis=0), self.corners, _unseen_carriers(short))


def sorted_strokes(page: Page) -> Strokes:
    """Segments that run on from each other are one line, up to the next sharp corner."""
    bars, bar_colours = filled_bars(page)
    lines, colours = np.concatenate([page.segments, bars]), np.concatenate([page.colours, bar_colours])
    lengths_mm, ways = norm(span(lines)), unit(span(lines))
    runs_on = (dot(ways[1:], ways[:-1]) > 0.9) | (np.minimum(lengths_mm[1:], lengths_mm[:-1]) < 0.03)
    runs_on &= norm(lines[1:, 0] - lines[:-1, 1]) < 0.005
    starts = np.flatnonzero(np.append(True, ~runs_on))[: len(lines)]
    ends, along_mm = np.append(starts[1:], len(lines))[: len(starts)], np.append(0, np.cumsum(lengths_mm))
    chords, run_mm = segments(lines[starts, 0], lines[ends - 1, 1]), along_mm[ends] - along_mm[starts]
    is_straight = run_mm - norm(span(chords)) < 2e-5
    carriers = [
        Polyline(chords[run] if is_straight[run] else np.vstack([chords[run, 0], lines[starts[run] : ends[run], 1]]))
        for run in np.flatnonzero(run_mm >= SHORTEST_SCALE_MM).tolist()
    ]
    is_short = is_straight & (run_mm > SHORTEST_TICK_MM) & (run_mm < LONGEST_TICK_MM)
    end_ways = np.stack([ways[starts], ways[ends - 1]], axis=1).reshape(-1, 2)
    own, other = pairs_within(chords[is_short].reshape(-1, 2), chords.reshape(-1, 2), 0.01)
    is_corner = np.abs(cross(unit(span(chords[is_short]))[own // 2], end_ways[other])) > 0.2
    return Strokes(
        chords[is_short], colours[starts[is_short]], chords[is_short].reshape(-1, 2)[own[is_corner]], carriers
    )


def filled_bars(page: Page) -> tuple[Floats, Floats]:
    """Thin filled rectangles as their middle lines, and their colours. Strokes and minus signs may be drawn so."""
    patches = [patch for patch in page.patches if patch.colour is not None and 4 <= len(patch.corners) <= 6]
    corners = floats([patch.corners[:4] for patch in patches]).reshape(-1, 4, 2)
    starts_long = norm(corners[:, 1] - corners[:, 0]) > norm(corners[:, 2] - corners[:, 1])
    corners = np.where(starts_long[:, None, None], np.roll(corners, 1, axis=1), corners)
    middles, widths_mm = corners.reshape(-1, 2, 2, 2).mean(axis=2), norm(corners[:, 1] - corners[:, 0])
    is_bar = (widths_mm < 0.7) & (norm(span(middles)) > 2.5 * widths_mm)
    is_bar &= norm(corners[:, 0] + corners[:, 2] - corners[:, 1] - corners[:, 3]) < 0.02
    return middles[is_bar], floats([patch.colour for patch in patches]).reshape(-1, 3)[is_bar]


def _unseen_carriers(short: Floats) -> list[Polyline]:
    """For ticks that have no line: the lines on which several parallel strokes end."""
    angles = np.round(np.degrees(np.arctan2(*span(short).T)) * 2).astype(np.intp) % 360
    carriers = []
    for parallel in (group for group in groups_of(angles) if len(group) >= 3):
        way = unit(span(short[parallel[norm(span(short[parallel])).argmax()]]))
        ends = short[parallel].reshape(-1, 2)
        ends = ends[np.argsort(ends @ way)]
        levels: Indices = np.cumsum(np.append(0, np.diff(ends @ way) > 0.02))
        for row in (ends[group] for group in groups_of(levels) if len(group) >= 3):
            row = row[np.argsort(row @ turned_left(way))]
            for part in np.split(row, np.flatnonzero(cross(way, np.diff(row, axis=0)) > _WIDEST_GAP_MM) + 1):
                if len(part) >= 3 and norm(part[-1] - part[0]) >= SHORTEST_SCALE_MM:
                    carriers.append(Polyline(part[[0, -1]] + turned_left(way) * floats([[-0.5], [0.5]])))
    return carriers
