"""Tracing the curves on which a function of the page is zero, to the precision of a drawn mark."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import (
    Flags,
    Floats,
    distance_to_segment,
    dot,
    floats,
    norm,
    segments,
    span,
    true_runs,
    unit,
)
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.formula.scales.families import LevelCurve
from nomograms.formula.scales.look import Tracing

# These bound numerical errors, far below what the verifier can see. What shapes the curves is in Tracing.
_SLOPE_STEP_MM = 1e-4
_PROBES = floats([[(0, 0)], [(1, 0)], [(0, 1)]])  # a place itself, and a step along each axis
_ON_EDGE_MM = 1e-9
_CONVERGED_MM = 1e-6
_STRAIGHT_MM = 1e-5
_MOST_HALVINGS = 7  # each quarters a chord's sag
_DEEPEST_SAG = 0.4  # of a chord's length; a deeper one means that its middle has jumped to another branch


class _Corners(NamedTuple):
    places: Floats
    is_on_curve: Flags


def height_and_gradient(function: Callable[[Floats], Floats], places: Floats, middle: Floats) -> tuple[Floats, Floats]:
    """By a step towards the middle of the field, as the function may have no value outside it."""
    steps_mm = np.where(places < middle, _SLOPE_STEP_MM, -_SLOPE_STEP_MM)
    heights = function(places + steps_mm * _PROBES)
    return heights[0], floats((heights[1:] - heights[0]).T / steps_mm)


class Field(NamedTuple):
    """A family of functions of the places in a box, whose lower left corner is the origin.

    All curves of the family are worked on together, as numpy is slow on the few corners of one.
    """

    at: Callable[[Floats, Floats, Floats], Floats]  # from the level, x and y, broadcast against each other
    size_mm: Floats
    tracing: Tracing

    def height_and_gradient(self, levels: Floats, places: Floats) -> tuple[Floats, Floats]:
        return height_and_gradient(lambda each: self.at(levels, each[..., 0], each[..., 1]), places, self.size_mm / 2)

    def zero_curves(self, levels: Floats, is_wanted: Callable[[Floats, Floats], Flags]) -> list[LevelCurve]:
        """The parts of the curves that are wanted, by level and place.

        They are found by marching squares, and made exact by Newton's method.
        """
        rough = [(level, line) for level in levels.tolist() for line in self._rough_lines(level)]
        if not rough:
            return []
        counts = [len(line) for _, line in rough]
        own_levels = np.repeat([level for level, _ in rough], counts)
        places, is_on_curve = self._projected(own_levels, np.concatenate([line for _, line in rough]))
        is_on_curve &= is_wanted(own_levels, places)
        curves = []
        for (level, _), own in zip(rough, np.split(np.arange(len(places)), np.cumsum(counts)), strict=False):
            corners = self._cleaned(_Corners(places[own], is_on_curve[own]))
            parts = (corners.places[first:after] for first, after in true_runs(corners.is_on_curve))
            curves += [LevelCurve(level, Polyline(part)) for part in parts if self._is_worth_drawing(part)]
        return self._refined(curves) if curves else []

    def _rough_lines(self, level: float) -> list[Floats]:
        from contourpy import contour_generator  # most charts have no such curves

        x_mm, y_mm = (np.linspace(0, side_mm, self.tracing.nodes) for side_mm in self.size_mm)
        table = self.at(floats(level), x_mm, y_mm[:, None])
        generator = contour_generator(x_mm, y_mm, np.ma.masked_invalid(table), line_type="Separate")
        return [floats(line) for line in generator.lines(0)]

    def _projected(self, levels: Floats, starts: Floats) -> _Corners:
        """Places moved on to their curves, along the box's edge where they lie on one. A pole repels them."""
        is_free = (starts > _ON_EDGE_MM) & (starts < self.size_mm - _ON_EDGE_MM)
        places = starts.copy()
        off_mm = np.empty(len(places))
        moving = np.arange(len(places))
        for rounds_left in range(self.tracing.newton_rounds, -1, -1):
            heights, slopes = self.height_and_gradient(levels[moving], places[moving])
            off_mm[moving] = np.abs(heights) / norm(slopes)
            if not rounds_left:
                break
            free_slopes = slopes * is_free[moving]
            steps = (heights / dot(free_slopes, free_slopes))[:, None] * free_slopes
            steps[~np.isfinite(steps)] = 0
            places[moving] = (places[moving] - steps).clip(0, self.size_mm)
            moving = moving[norm(steps) >= _CONVERGED_MM]
            if not len(moving):
                break
        is_near = norm(places - starts) < self.tracing.furthest_pull_mm
        return _Corners(places, (off_mm < self.tracing.on_curve_mm) & is_near)

    def _cleaned(self, corners: _Corners) -> _Corners:
        """Without doubled corners, and left open at a saddle."""
        is_apart = np.concatenate([[True], norm(np.diff(corners.places, axis=0)) > self.tracing.corner_gap_mm])
        places = corners.places[is_apart]
        is_on_curve = corners.is_on_curve[is_apart]
        headings = unit(np.diff(places, axis=0))
        is_on_curve[1:-1] &= dot(headings[1:], headings[:-1]) > self.tracing.saddle_cosine
        return _Corners(places, is_on_curve)

    def _is_worth_drawing(self, corners: Floats) -> bool:
        if len(corners) < 2 or Polyline(corners).length_mm <= self.tracing.shortest_mm:
            return False
        from_edges_mm = np.abs(np.column_stack([corners, corners - self.size_mm]))
        return not (from_edges_mm < self.tracing.frame_gap_mm).all(axis=0).any()

    def _refined(self, curves: Sequence[LevelCurve]) -> list[LevelCurve]:
        """The curves with as many corners as keep their chords within the sag."""
        starts = [_first_corners(curve.line.corners) for curve in curves]
        places = np.concatenate([start.corners for start in starts])
        owners = np.repeat(np.arange(len(curves)), [len(start.corners) for start in starts])
        levels = floats([curve.value for curve in curves])
        is_straight = np.array([start.is_straight for start in starts])
        is_open = (owners[:-1] == owners[1:]) & ~is_straight[owners[1:]]  # for each chord, whether it may be too long
        for _ in range(_MOST_HALVINGS):
            tried = np.flatnonzero(is_open)
            chords = segments(places[tried], places[tried + 1])
            halfway = (chords[:, 0] + chords[:, 1]) / 2
            middles = self._projected(levels[owners[tried]], halfway)
            sags_mm = norm(middles.places - halfway)
            is_coarse = (sags_mm > self.tracing.sag_mm) & (sags_mm < _DEEPEST_SAG * norm(span(chords)))
            is_coarse &= middles.is_on_curve
            coarse = tried[is_coarse]
            if not len(coarse):
                break
            is_open[tried] = is_coarse
            is_open = np.insert(is_open, coarse, True)
            places = np.insert(places, coarse + 1, middles.places[is_coarse], axis=0)
            owners = np.insert(owners, coarse, owners[coarse])
        lines = np.split(places, np.flatnonzero(np.diff(owners)) + 1)
        return [LevelCurve(curve.value, Polyline(line)) for curve, line in zip(curves, lines, strict=True)]


class _Start(NamedTuple):
    corners: Floats
    is_straight: bool


def _first_corners(corners: Floats) -> _Start:
    """Those from which a curve is refined: every other one, or just the ends of a straight line."""
    if distance_to_segment(segments(corners[0], corners[-1]), corners).max() < _STRAIGHT_MM:
        return _Start(corners[[0, -1]], True)
    return _Start(np.concatenate([corners[:-1:2], corners[-1:]]), False)
