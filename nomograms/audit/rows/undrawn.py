"""Rows of ticks that need no drawn line: their feet alone show a straight line, a circle or a curve."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.audit.nearby import cheapest, clusters_of, groups_of, nearest_pairs
from nomograms.audit.rows.carriers import Circle, Curve, Line
from nomograms.audit.rows.row import TOUCHING_MM, Row, Ticks
from nomograms.audit.rows.strokes import Strokes
from nomograms.drawing.geometry.plane import Floats, Indices, cross, dot, norm, turned_left, unit
from nomograms.drawing.geometry.polyline import Polyline

_LEVEL_MM = 0.025
_WIDEST_GAP_MM = 45.0
_BREAK_RATIO = 8  # a gap this many times as wide as those on both sides parts two rows
_FEWEST_IN_CHAIN = 5
_NEIGHBOURS = 24  # each stroke has four anchors, so these are the nearest few strokes
_LEAST_COSINE = 0.69  # between neighbours on a curve: a dial with a tick every 45° is still a chain


def straight_rows(strokes: Strokes, on_lines: Sequence[Row]) -> Iterator[Row]:
    """Parallel strokes whose feet are level. `on_lines` shows where one drawn line ends and the next begins."""
    lines = np.full(len(strokes.ends), -1)
    for row in sorted(on_lines, key=len):
        lines[row.ticks.strokes] = row.line
    for family, way in strokes.parallels(strokes.could_be_ticks, fewest=3):
        anchors = Ticks.at_anchors(strokes, family)
        is_forward = anchors.directions @ way > 0
        levels = clusters_of(anchors.feet @ way, _LEVEL_MM)
        keys = np.where(anchors.is_crossing & ~is_forward, -1, 4 * levels + 2 * anchors.is_crossing + is_forward)
        for group in groups_of(keys, fewest=3):
            if keys[group[0]] >= 0:
                ticks = anchors[group]
                row = Row.along(Line(np.median(ticks.feet @ way) * way, -turned_left(way)), ticks)
                yield from _parted(row, lines[row.ticks.strokes])


def _parted(row: Row, lines: Indices) -> Iterator[Row]:
    gaps_mm = np.diff(row.stations_mm)
    around_mm = np.lib.stride_tricks.sliding_window_view(np.pad(gaps_mm, 3), 7)[:, [0, 1, 2, 4, 5, 6]].max(axis=1)
    is_wide = (gaps_mm > _WIDEST_GAP_MM) | (gaps_mm > _BREAK_RATIO * np.maximum(around_mm, 1))
    is_drawn = (lines[1:] >= 0) & (lines[:-1] >= 0)
    is_break = np.where(is_drawn, lines[1:] != lines[:-1], is_wide)
    for part in np.split(np.arange(len(row)), np.flatnonzero(is_break) + 1):
        if len(part) >= 3:
            yield row[part]


def curved_rows(strokes: Strokes, among: Indices) -> Iterator[Row]:
    """Chains of strokes that stand side by side. A chain that lies on a circle gathers all ticks of that circle."""
    anchors = Ticks.at_anchors(strokes, among)
    is_gathered = np.zeros(len(anchors), dtype=bool)
    for chain in sorted(_chains(anchors), key=len, reverse=True):
        if is_gathered[chain].mean() < 0.5:
            ring = _ring_through(chain, anchors)
            if ring is None:
                yield Row.along(_curve_through(anchors.feet[chain]), anchors[chain])
            else:
                is_gathered[ring] = True
                yield Row.along(Circle.through(anchors.feet[ring]), anchors[ring])


def _chains(anchors: Ticks) -> Iterator[Indices]:
    """On a circle, the chord between two feet is square to the mean of the ticks' directions. On a curve nearly so."""
    feet, ways = anchors.feet, anchors.directions
    own, other = nearest_pairs(feet, feet, _WIDEST_GAP_MM, most=_NEIGHBOURS)
    chords = feet[other] - feet[own]
    mean_ways = unit(ways[own] + ways[other])
    uneven_mm = np.abs(dot(chords, mean_ways))
    leeway_mm = 0.1 + norm(chords) * np.minimum(0.06, 0.5 * np.abs(cross(ways[own], ways[other])))
    fits = (dot(ways[own], ways[other]) > _LEAST_COSINE) & (uneven_mm < leeway_mm)
    fits &= (cross(chords, mean_ways) > 0.02) & (anchors.is_crossing[own] == anchors.is_crossing[other])
    own, other, costs = own[fits], other[fits], (norm(chords) + 5 * uneven_mm)[fits]
    links = np.intersect1d(cheapest(own, costs), cheapest(other, costs))
    following = dict(zip(own[links].tolist(), other[links].tolist(), strict=True))
    open_starts = sorted(following.keys() - set(following.values()))
    for start in [*open_starts, *following]:
        chain = [start]
        while chain[-1] in following:
            chain.append(following.pop(chain[-1]))
        if len(chain) >= _FEWEST_IN_CHAIN:
            yield np.array(chain[:-1] if chain[-1] == start else chain)


def _ring_through(chain: Indices, anchors: Ticks) -> Indices | None:
    """All anchors on the circle through a chain, if its ticks point to the centre or away from it."""
    first = anchors[chain]
    found = chain
    for _ in range(4):  # a longer arc gives a better circle, which reaches further ticks
        circle = Circle.through(anchors.feet[found])
        off_mm = circle.locate(anchors.feet[found]).aside_mm
        if not Circle.is_borne_out(off_mm):
            return None
        reach_mm = min(TOUCHING_MM, _LEVEL_MM + 6 * float(np.median(np.abs(off_mm))))
        found = np.flatnonzero(np.abs(norm(anchors.feet - circle.centre) - circle.radius_mm) < reach_mm)
        near = anchors[found]
        outwards = np.sign(np.median(dot(first.feet - circle.centre, first.directions)))
        is_radial = outwards * dot(unit(near.feet - circle.centre), near.directions) > 0.97
        found = found[is_radial & (near.is_crossing == first.is_crossing[0])]
        if len(found) < 0.8 * len(chain):
            return None
        found = found[np.argsort(circle.locate(anchors.feet[found]).stations_mm)]
    return found


def _curve_through(feet: Floats) -> Curve:
    from scipy.interpolate import CubicSpline  # slow to import, and seldom needed

    along_mm = np.append(0, np.cumsum(norm(np.diff(feet, axis=0))))
    eighths = np.arange(8 * len(feet) - 7) / 8
    return Curve(Polyline(CubicSpline(along_mm, feet)(np.interp(eighths, np.arange(len(feet)), along_mm))))
