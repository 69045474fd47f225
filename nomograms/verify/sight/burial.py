"""Marks under so much ink of notes or examples that they cannot be read. That ink is not measured, so it is weighed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats, segments, span, turned_left, unit
from nomograms.drawing.pens import UNMEASURED_INKS, Ink
from nomograms.reading.contents import Page
from nomograms.verify.sight.flaws import Flaw
from nomograms.verify.sight.ink import HEAVIEST_EXAMPLE_MM
from nomograms.verify.sight.samples import samples_along


class _Limit(NamedTuple):
    inks: Sequence[Ink]
    side_mm: float  # of a square
    share: float  # of it, that these inks may cover


# An example's lines are broad, and several may cross at one mark.
_LIMITS = (_Limit((Ink.NOTE, Ink.TRIM), 3.0, 0.45), _Limit(UNMEASURED_INKS, 6.0, 0.8))
_GRAIN_MM = 0.15  # ink is counted in squares of this side, so that what overlaps counts once
_SPACING_MM = 0.4
_CELLS_ACROSS = 1e7


def buried_marks(page: Page, page_scale: float) -> Iterator[Flaw]:
    marks = page.segments[~page.style.is_unmeasured(page.colours)]
    buried: dict[int, Floats] = {}
    for limit in _LIMITS if len(marks) else ():
        side_mm = limit.side_mm * page_scale
        grains = _grains(page, limit.inks)
        cells, counts = np.unique(_cells(grains, side_mm), return_counts=True)
        if len(crowded := cells[counts * _GRAIN_MM**2 > limit.share * side_mm**2]):
            owners, places = samples_along(marks, _SPACING_MM)
            is_buried = np.isin(_cells(places, side_mm), crowded)
            buried |= dict(zip(owners[is_buried].tolist(), places[is_buried], strict=True))
    for index in sorted(buried):
        yield Flaw("are buried under other ink", "is buried under other ink", marks[index], buried[index])


def _grains(page: Page, inks: Sequence[Ink]) -> Floats:
    """A place in each small square that these inks cover. A shape is taken for a line as broad as a dot."""
    own = page.style.in_ink(page.colours, *inks)
    shapes = [
        patch.corners
        for patch in page.patches
        if patch.colour and not patch.is_letter and page.style.in_ink(patch.colour, *inks)
    ]
    bounds = floats([(corners.min(axis=0), corners.max(axis=0)) for corners in shapes]).reshape(-1, 2, 2)
    middles, halves = bounds.mean(axis=1), span(bounds) / 2
    lines = np.concatenate([page.segments[own], segments(middles - halves * (1, 0), middles + halves * (1, 0))])
    widths_mm = np.concatenate([page.widths_mm[own], np.pi / 2 * halves[:, 1]])
    widths_mm = widths_mm.clip(0, 2 * HEAVIEST_EXAMPLE_MM)  # what is broader is a finding already
    half_widths = turned_left(unit(span(lines))) * widths_mm[:, None] / 2
    owners, offsets = samples_along(segments(-half_widths, half_widths), 1.01 * _GRAIN_MM)
    places = samples_along(lines[owners] + offsets[:, None], _GRAIN_MM)[1]
    return floats(places[np.unique(_cells(places, _GRAIN_MM), return_index=True)[1]])


def _cells(places: Floats, side_mm: float) -> Floats:
    return floats(np.floor(places / side_mm) @ (_CELLS_ACROSS, 1))
