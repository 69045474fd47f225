"""Arranging a plate on a sheet of paper."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import NO_SEGMENTS, floats
from nomograms.drawing.maths.linear import in_one_line
from nomograms.drawing.page.blocks import blocks_of, least_area_mm2, place_blocks
from nomograms.drawing.page.headed import letter_heights_mm, surround
from nomograms.drawing.page.plate import Plate, Strip
from nomograms.drawing.page.sheet import BAR_MM, FRAME_MM, Sheet
from nomograms.drawing.page.space import Space, outline_of
from nomograms.errors import NoRoomError
from nomograms.structs import replace

_BAR_ROOM_MM = 4.4
_LEAST_SPARE_MM = 3.0
AROUND_FIGURE_MM = 2 * FRAME_MM + _BAR_ROOM_MM + _LEAST_SPARE_MM
LEAST_SIDE_MM = 2 * FRAME_MM + BAR_MM + 16
_LETTER_HEIGHTS_MM = (3.1, 2.7, 2.3, 2.0, 1.8)


class _Setting(NamedTuple):
    plate: Plate
    height_mm: float  # of the letters
    condensed: bool


def arrange(plate: Plate, paper_mm: tuple[float, float], may_turn: bool = True) -> Sheet:
    """Put the figure on the paper, turned the way it fits, and the notes around it in the largest type that fits."""
    low, high = plate.figure.bounds()
    size_mm, outline = high - low, outline_of(plate.figure)
    ways = sorted({paper_mm, paper_mm[::-1] if may_turn else paper_mm}, key=lambda way: float((size_mm / way).max()))
    if plate.orientation and may_turn:
        ways = [sorted(ways)[0 if plate.orientation == "portrait" else -1]]
    if plate.headed:
        return _headed(plate, ways)
    heights_mm = [height for height in _LETTER_HEIGHTS_MM if height <= max(1.8, 1.5 + min(paper_mm) / 250)]
    for worded, height_mm, condensed in _settings(plate, heights_mm):
        blocks = blocks_of(worded, height_mm, condensed)
        needed_mm2 = least_area_mm2(worded, height_mm, condensed)
        for way in ways:
            spare_mm = floats(way) - 2 * FRAME_MM - _BAR_ROOM_MM - size_mm
            if spare_mm.min() < _LEAST_SPARE_MM or min(way) < LEAST_SIDE_MM:
                continue
            padding_mm = np.minimum(max(2.6 * height_mm - 3.2, plate.padding_mm), spare_mm * 0.6)
            corner_mm = FRAME_MM + _BAR_ROOM_MM + padding_mm * 0.6
            room_mm = floats(way) - corner_mm - FRAME_MM - padding_mm
            for stand in plate.stands:
                offset = (room_mm - size_mm) * stand - low
                space = Space(room_mm[0], room_mm[1], spacing_mm=3.2 * height_mm - 3.3)
                space.take_outline(outline, offset)
                if space.free_mm2 >= needed_mm2 and (placed := place_blocks(blocks, space)):
                    page = Drawing()
                    for drawing, place in [(plate.figure, offset), *placed]:
                        page.add(drawing, place + corner_mm)
                    areas = [Strip(*drawing.bounds(), None).moved(place + corner_mm) for drawing, place in placed]
                    x, y = origin = offset + corner_mm
                    return Sheet(*way, page, [strip.moved(origin) for strip in plate.strips], areas, (x, y))
    needs = f"The figure alone measures {size_mm[0]:.0f} × {size_mm[1]:.0f} mm"
    raise NoRoomError(f"{needs}, and with its notes and margins it does not fit.")


def _settings(plate: Plate, heights_mm: Sequence[float]) -> Iterator[_Setting]:
    """The ways to set a plate's words, from the most to the least roomy."""
    for height_mm in heights_mm:
        yield _Setting(plate, height_mm, condensed=False)
    yield _Setting(plate, heights_mm[-1], condensed=True)
    if in_one_line(plate.formula) != plate.formula:
        yield _Setting(replace(plate, formula=in_one_line(plate.formula)), heights_mm[-1], condensed=True)


def _headed(plate: Plate, ways: Sequence[tuple[float, float]]) -> Sheet:
    start, end = plate.figure.bounds()
    for way in (way for way in ways if min(way) >= LEAST_SIDE_MM):
        for worded, height_mm, condensed in _settings(plate, letter_heights_mm(way)):
            page, low, high = surround(worded, way, height_mm, condensed)
            if (end - start <= high - low).all():
                x, y = (low + high - start - end) / 2
                # Pens are painted in the order of their first use, and a key must not put the example under a grid.
                page.strokes = dict.fromkeys(plate.figure.strokes, NO_SEGMENTS) | page.strokes
                page.add(plate.figure, (x, y))
                return Sheet(*way, page, figure_origin=(x, y))
    raise NoRoomError("The figure and its notes do not fit.")
