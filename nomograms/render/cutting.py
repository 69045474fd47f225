"""Cutting a sheet into overlapping pieces that fit a page."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Box, Boxes
from nomograms.drawing.geometry.plane import (
    Floats,
    distance_to_segment,
    floats,
    norm,
    points,
    rectangle,
    segments,
    span,
    unit,
)
from nomograms.drawing.page.plate import Strip
from nomograms.drawing.page.tile_window import OVERLAP_MM
from nomograms.drawing.pens import TRIM
from nomograms.structs import replace

_STAGGER = (0.8, 0.5, 0.2)  # by layer, the share of a strip's spare length that its first piece gives up
_LEAST_SPARE_MM = 60.0
_DOT = replace(TRIM, width_mm=0.5)  # heavier than any line of a net
_DOT_LENGTH_MM = 0.7
_DOT_PITCH_MM = 2.0
_DOT_CLEARANCE_MM = 0.9  # from a text or a tick
_LONGEST_TICK_MM = 4.0  # longer strokes are pieces of a net


class Cut(Struct, frozen=True):
    """A rectangle of the sheet, with the trim lines that run through it."""

    low: Floats
    high: Floats
    trim_lines: Floats
    name: str


def covered_mm(count: Floats, room_mm: Floats) -> Floats:
    """What so many overlapping pieces span."""
    return count * room_mm - (count - 1) * 2 * OVERLAP_MM


def cut_up(area: Strip, room_mm: Floats) -> list[Cut]:
    """In reading order. The joints of a strip keep away from those of the layers that it is glued to."""
    low, high = area.low.round(1), area.high.round(1)
    across = _joints(low[0], high[0], room_mm[0], area.layer)
    up = _joints(low[1], high[1], room_mm[1], None)
    cuts = []
    for top, bottom in pairwise([high[1], *up[::-1], low[1]]):
        for left, right in pairwise([low[0], *across, high[0]]):
            start = np.maximum(low, points(left, bottom) - OVERLAP_MM).round(1)
            end = np.minimum(high, points(right, top) + OVERLAP_MM).round(1)
            trims = [points(x, [start[1], end[1]]) for x in (left, right) if x in across]
            trims += [points([start[0], end[0]], y) for y in (bottom, top) if y in up]
            cuts.append(Cut(start, end, floats(trims).reshape(-1, 2, 2), area.name))
    return cuts


def _joints(start_mm: float, end_mm: float, room_mm: float, layer: int | None) -> list[float]:
    length_mm, step_mm = end_mm - start_mm, room_mm - 2 * OVERLAP_MM
    if length_mm <= room_mm + 0.2:
        return []
    if layer is None:
        count = math.ceil((length_mm - 2 * OVERLAP_MM - 0.2) / step_mm)
        places_mm = np.linspace(start_mm + OVERLAP_MM, end_mm - OVERLAP_MM, count + 1)[1:-1]
    else:
        count = math.ceil((length_mm + _LEAST_SPARE_MM) / step_mm)
        step_mm = min(step_mm, length_mm / (count - 1))
        places_mm = start_mm + step_mm * np.arange(1, count) - _STAGGER[layer] * (count * step_mm - length_mm)
    return [round(place, 1) for place in places_mm.tolist()]


def seam_marks(drawing: Drawing, cuts: Sequence[Cut]) -> Drawing:
    """A row of dots along each trim line, with a registration mark near either end.

    No line of a chart is dotted, so the row can be followed through a net. It leaves out only texts and ticks.
    """
    marks = Drawing()
    texts = drawing.text_boxes
    lines = drawing.all_lines
    low, high = lines.min(axis=1), lines.max(axis=1)
    for trim in np.unique(np.concatenate([cut.trim_lines for cut in cuts]), axis=0):
        near = lines[((low < trim[1] + 5) & (high > trim[0] - 5)).all(axis=1)]
        marks.add(_dots(trim, texts, near[norm(span(near)) < _LONGEST_TICK_MM]))
        marks.add(_registration_marks(trim, texts, near))
    return marks


def _places_along(trim: Floats, pitch_mm: float, margin_mm: float) -> Floats:
    """On whole multiples of the pitch, so that pieces which share a trim line get the same places."""
    along = unit(span(trim))
    start_mm, end_mm = trim @ along
    indices = np.arange(math.ceil((start_mm + margin_mm) / pitch_mm), math.floor((end_mm - margin_mm) / pitch_mm) + 1)
    return floats(trim[0] + (pitch_mm * indices - start_mm)[:, None] * along)


def _dots(trim: Floats, texts: Boxes, ticks: Floats) -> Drawing:
    places = _places_along(trim, _DOT_PITCH_MM, _DOT_PITCH_MM)
    half = _DOT_LENGTH_MM / 2 * unit(span(trim))
    dots = segments(places - half, places + half)
    is_clear = distance_to_segment(ticks, places[:, None]).min(axis=1, initial=np.inf) > _DOT_CLEARANCE_MM
    is_clear[texts.crossings(dots, _DOT_CLEARANCE_MM)[0]] = False
    drawing = Drawing()
    drawing.lines(dots[is_clear], _DOT)
    return drawing


def _registration_marks(trim: Floats, texts: Boxes, lines: Floats) -> Drawing:
    """Each keeps off all text, and off the lines too where there is such a place near its end."""
    drawing = Drawing()
    places = _places_along(trim, pitch_mm=6.0, margin_mm=18.0)
    boxes = [Box(x, y, 1, 0, 2.6, 2.6) for x, y in places.tolist()]
    off_text = np.array([not texts.touch(box, 0.5) for box in boxes], dtype=bool)
    clear = off_text & np.array([not box.is_crossed(lines, 0.5) for box in boxes], dtype=bool)
    for end in (0, len(places)) if off_text.any() else ():
        distances = np.abs(np.arange(len(places)) - end) + 0.4 * len(places) * ~clear
        place = places[np.where(off_text, distances, np.inf).argmin()]
        drawing.ring(place, 1.5, TRIM)
        drawing.lines((place + 2.5 * rectangle(-1, -1, 1, 1))[[0, 2, 1, 3]], TRIM)
    return drawing
