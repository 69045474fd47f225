"""Tracing the curves on which a function of the page is zero, to the precision of a drawn mark."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import (
    Flags,
    Floats,
    chain,
    distance_to_segment,
    dot,
    floats,
    norm,
    points,
    segments,
    span,
    true_runs,
    unit,
)
from nomograms.drawing.geometry.polyline import Polyline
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
    """A function of the places in a box, whose lower left corner is the origin."""

    at: Callable[[Floats], Floats]
    size_mm: Floats
    tracing: Tracing

    def gradient(self, places: Floats) -> Floats:
        return height_and_gradient(self.at, places, self.size_mm / 2)[1]

    def zero_curves(self, is_wanted: Callable[[Floats], Flags]) -> list[Polyline]:
        """The wanted parts of the curves: found by marching squares, and made exact by Newton's method."""
        from contourpy import contour_generator  # most charts have no such curves

        x_mm, y_mm = (np.linspace(0, side_mm, self.tracing.nodes) for side_mm in self.size_mm)
        table = np.ma.masked_invalid(self.at(points(x_mm, y_mm[:, None])))
        curves = []
        for rough in contour_generator(x_mm, y_mm, table, line_type="Separate").lines(0):
            places, is_on_curve = self._cleaned(self._projected(floats(rough)))
            for first, after in true_runs(is_on_curve & is_wanted(places)):
                if self._is_worth_drawing(places[first:after]):
                    curves.append(self._refined(places[first:after]))
        return curves

    def _projected(self, starts: Floats) -> _Corners:
        """Places moved on to the curve, along the box's edge where they lie on one. A pole repels them."""
        is_free = (starts > _ON_EDGE_MM) & (starts < self.size_mm - _ON_EDGE_MM)
        places = starts
        for _ in range(self.tracing.newton_rounds):
            heights, slopes = height_and_gradient(self.at, places, self.size_mm / 2)
            free_slopes = slopes * is_free
            steps = (heights / dot(free_slopes, free_slopes))[:, None] * free_slopes
            steps[~np.isfinite(steps)] = 0
            places = (places - steps).clip(0, self.size_mm)
            if norm(steps).max() < _CONVERGED_MM:
                break
        else:
            heights, slopes = height_and_gradient(self.at, places, self.size_mm / 2)
        off_mm = np.abs(heights) / norm(slopes)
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

    def _refined(self, corners: Floats) -> Polyline:
        """The curve with as many corners as keep its chords within the sag."""
        if distance_to_segment(segments(corners[0], corners[-1]), corners).max() < _STRAIGHT_MM:
            return Polyline(corners[[0, -1]])
        corners = np.concatenate([corners[:-1:2], corners[-1:]])
        for _ in range(_MOST_HALVINGS):
            chords = chain(corners)
            middles = self._projected(chords.mean(axis=1))
            sags_mm = norm(middles.places - chords.mean(axis=1))
            is_coarse = (sags_mm > self.tracing.sag_mm) & (sags_mm < _DEEPEST_SAG * norm(span(chords)))
            coarse = np.flatnonzero(middles.is_on_curve & is_coarse)
            if not len(coarse):
                break
            corners = np.insert(corners, coarse + 1, middles.places[coarse], axis=0)
        return Polyline(corners)
