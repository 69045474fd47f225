"""Where a page's strokes can be measured: short stretches of them that no other ink comes near."""

import numpy as np
from msgspec import Struct
from msgspec.structs import astuple
from scipy.spatial import KDTree

from nomograms.drawing.geometry.plane import (
    NO_SEGMENTS,
    Flags,
    Floats,
    Indices,
    chain,
    cross,
    dot,
    floats,
    norm,
    rectangle,
    span,
    turned_left,
    unit,
)
from nomograms.reading.contents import Page
from nomograms.reading.words import words_of
from nomograms.verify.prints.artwork import along, darkness_of

STEP_MM = 0.2  # between the points that are tested for other ink
POINTS = 4  # in a whole gauge; a stretch of half as many will do
_CLEAR_BESIDE_MM = 0.27  # of bare paper, or blur lets the neighbour pull at the line. A slide rule leaves 0.34.
_CLEAR_AHEAD_MM = 0.17  # from a point to a crossing line's edge
_LOOKED_AT_MM = 0.9
_ON_THE_LINE_MM = 0.02
_PARALLEL = 0.97  # a cosine


class Gauges(Struct, frozen=True):
    """A gauge measures how far its stroke lies to the side of its place."""

    centres: Floats
    normals: Floats
    lengths_mm: Floats
    widths_mm: Floats
    darkness: Floats  # 1 for black
    room_mm: Floats  # to the middle of the nearest stroke beside it, as far as was looked
    pens: Indices  # the same number for strokes of one width and darkness
    is_note: Flags  # in an ink from which nothing is read

    def __len__(self) -> int:
        return len(self.centres)

    def __getitem__(self, which: Flags | Indices) -> "Gauges":
        return Gauges(*(column[which] for column in astuple(self)))


def gauges_on(page: Page) -> Gauges:
    strokes, places = along(page.segments, STEP_MM)
    tangents, widths_mm = unit(span(page.segments))[strokes], page.widths_mm[strokes]
    room_mm = _room_mm(places, tangents, widths_mm, _other_outlines(page))
    styles = np.column_stack([page.widths_mm, darkness_of(page.colours)]).round(2)
    pens = np.unique(styles, axis=0, return_inverse=True)[1].ravel()[strokes]

    is_clear = room_mm > 0
    goes_on = is_clear[:-1] & (pens[1:] == pens[:-1]) & (dot(tangents[1:], tangents[:-1]) > _PARALLEL)
    goes_on &= norm(places[1:] - places[:-1] - STEP_MM * tangents[1:]) < _ON_THE_LINE_MM
    indices = np.arange(len(places))
    in_stretch = indices - np.maximum.accumulate(np.where(np.pad(goes_on, (1, 0)), 0, indices))
    clear = np.flatnonzero(is_clear)
    firsts = np.flatnonzero(in_stretch[clear] % POINTS == 0)
    counts = np.diff(firsts, append=len(clear))
    every = Gauges(
        np.add.reduceat(places[clear], firsts) / counts[:, None],
        turned_left(unit(np.add.reduceat(tangents[clear], firsts))),
        STEP_MM * floats(counts),
        widths_mm[clear[firsts]],
        darkness_of(page.colours[strokes[clear[firsts]]]),
        np.minimum.reduceat(room_mm[clear], firsts),
        pens[clear[firsts]],
        page.style.is_unmeasured(page.colours)[strokes[clear[firsts]]],
    )
    return every[counts >= POINTS // 2]


def _other_outlines(page: Page) -> Floats:
    """Those of the texts' boxes and of the filled shapes."""
    outlines = [chain(patch.corners, closed=True) for patch in page.patches]
    for word in words_of(page.glyphs, page.style.typeface):
        x, y, cosine, sine, half_width, half_height = word.box
        upright = rectangle(-half_width, -half_height, half_width, half_height)
        outlines.append(chain(upright @ floats([[cosine, sine], [-sine, cosine]]) + (x, y), closed=True))
    return np.concatenate([NO_SEGMENTS, *outlines])


def _room_mm(places: Floats, tangents: Floats, widths_mm: Floats, outlines: Floats) -> Floats:
    """For each point of a stroke, the distance to the nearest ink beside it; zero where that disturbs it."""
    count = len(places)
    on_outlines = along(outlines, STEP_MM)[1]
    places = np.concatenate([places, on_outlines])
    tangents = np.concatenate([tangents, np.zeros_like(on_outlines)])
    widths_mm = np.concatenate([widths_mm, np.zeros(len(on_outlines))])
    pairs = KDTree(places, balanced_tree=False).query_pairs(_LOOKED_AT_MM, output_type="ndarray")
    room_mm = np.full(len(places), _LOOKED_AT_MM)
    for own, other in (pairs.T, pairs.T[::-1]):
        apart = places[other] - places[own]
        is_abreast = np.abs(dot(tangents[own], apart)) < _CLEAR_AHEAD_MM + widths_mm[other] / 2
        own, other = own[is_abreast], other[is_abreast]
        beside_mm = np.abs(cross(tangents[own], apart[is_abreast]))
        is_same_line = (beside_mm < _ON_THE_LINE_MM) & (np.abs(dot(tangents[own], tangents[other])) > _PARALLEL)
        is_other = ~is_same_line | (widths_mm[other] > widths_mm[own] + 1e-3)  # a wider stroke hides a narrow one
        disturbs = beside_mm < (widths_mm[own] + widths_mm[other]) / 2 + _CLEAR_BESIDE_MM
        np.minimum.at(room_mm, own[is_other], np.where(disturbs, 0, beside_mm)[is_other])
    return room_mm[:count]
