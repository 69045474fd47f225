"""Cutting a sheet into overlapping pieces that fit a page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Box
from nomograms.drawing.geometry.plane import Floats, floats, points, rectangle, segments, unit
from nomograms.drawing.page.plate import Strip
from nomograms.drawing.page.tile_window import OVERLAP_MM
from nomograms.drawing.pens import TRIM

_STAGGER = (0.8, 0.5, 0.2)  # by layer, the share of a strip's spare length that its first piece gives up
_LEAST_SPARE_MM = 60.0


@dataclass(frozen=True)
class Cut:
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
    """Dashes along the trim lines where they cannot be taken for a tick, and registration marks on them."""
    marks, texts, lines = Drawing(), drawing.text_boxes, drawing.all_lines
    low, high = lines.min(axis=1), lines.max(axis=1)
    for trim in np.unique(np.concatenate([cut.trim_lines for cut in cuts]), axis=0):
        along = unit(trim[1] - trim[0])
        near = lines[((low < trim[1] + 5) & (high > trim[0] - 5)).all(axis=1)]
        stations_mm = np.arange(math.ceil(trim[0] @ along / 6 + 3), math.floor(trim[1] @ along / 6 - 2)) * 6.0
        places = trim[0] + (stations_mm - trim[0] @ along)[:, None] * along
        boxes = [Box(x, y, 1, 0, 2.6, 2.6) for x, y in places.tolist()]
        off_text = np.array([not texts.touch(box, 0.5) for box in boxes], dtype=bool)
        clear = off_text & np.array([not box.is_crossed(near, 0.5) for box in boxes], dtype=bool)
        marks.lines(segments(places - 1.5 * along, places + 1.5 * along)[clear], TRIM)
        for end in (0, len(places)) if off_text.any() else ():
            distances = np.abs(np.arange(len(places)) - end) + 0.4 * len(places) * ~clear
            place = places[np.where(off_text, distances, np.inf).argmin()]
            marks.ring(place, 1.5, TRIM)
            marks.lines((place + 2.5 * rectangle(-1, -1, 1, 1))[[0, 2, 1, 3]], TRIM)
    return marks
