"""Tracing the curves on which a function of the page is zero, to the precision of a drawn mark."""

from collections.abc import Callable

import numpy as np
from contourpy import contour_generator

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
from nomograms.drawing.geometry.polyline import DRAWING_SAG_MM, Polyline

Field = Callable[[Floats], Floats]  # places -> values
_CELLS = 90
_STEP_MM = 1e-4


def gradient(field: Field, places: Floats, size_mm: Floats) -> Floats:
    """Taken towards the middle of the box, as the field may have no value outside it."""
    steps_mm, here = np.where(places < size_mm / 2, _STEP_MM, -_STEP_MM), field(places)
    return points(*((field(places + steps_mm * axis) - here) / (steps_mm @ axis) for axis in np.eye(2)))


def traced(field: Field, size_mm: Floats, is_wanted: Callable[[Floats], Flags]) -> list[Polyline]:
    x_mm, y_mm = (np.linspace(0, side_mm, _CELLS) for side_mm in size_mm)
    table = np.ma.masked_invalid(field(points(x_mm, y_mm[:, None])))
    curves = []
    for rough in contour_generator(x_mm, y_mm, table, line_type="Separate").lines(0):
        corners, is_true = _settled(field, floats(rough), size_mm)
        apart = np.concatenate([[True], norm(np.diff(corners, axis=0)) > 0.05])
        corners, is_true = corners[apart], is_true[apart]
        headings = unit(np.diff(corners, axis=0))
        is_true[1:-1] &= dot(headings[1:], headings[:-1]) > 0.8  # a saddle is left open
        edges = true_runs(is_true & is_wanted(corners))
        for run in (corners[start:end] for start, end in edges if end - start > 1):
            is_on_frame = (np.abs(run) < 0.4).all(axis=0).any() or (np.abs(run - size_mm) < 0.4).all(axis=0).any()
            if Polyline(run).length_mm > 3 and not is_on_frame:
                curves.append(_refined(field, run, size_mm))
    return curves


def _settled(field: Field, places: Floats, size_mm: Floats) -> tuple[Floats, Flags]:
    """Moved on to the curve by Newton's method, along the edge where they lie on one. A pole repels them."""
    start, is_free = places, (places > 1e-9) & (places < size_mm - 1e-9)
    for _ in range(8):
        slope = gradient(field, places, size_mm) * is_free
        step = np.nan_to_num((field(places) / (slope**2).sum(axis=1))[:, None] * slope, nan=0, posinf=0, neginf=0)
        places = (places - step).clip(0, size_mm)
        if norm(step).max() < 1e-6:
            break
    off_mm = np.abs(field(places)) / norm(gradient(field, places, size_mm))
    return places, (off_mm < 1e-4) & (norm(places - start) < 3)


def _refined(field: Field, corners: Floats, size_mm: Floats) -> Polyline:
    if distance_to_segment(segments(corners[0], corners[-1]), corners).max() < 1e-5:
        return Polyline(corners[[0, -1]])
    corners = np.concatenate([corners[:-1:2], corners[-1:]])
    for _ in range(7):
        chords = chain(corners)
        middles, is_true = _settled(field, chords.mean(axis=1), size_mm)
        sags_mm = norm(middles - chords.mean(axis=1))
        coarse = np.flatnonzero(is_true & (sags_mm > 0.8 * DRAWING_SAG_MM) & (sags_mm < 0.4 * norm(span(chords))))
        if not len(coarse):
            break
        corners = np.insert(corners, coarse + 1, middles[coarse], axis=0)
    return Polyline(corners)
