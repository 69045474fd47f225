"""Reading every gauge of a page on its scan."""

from enum import IntEnum

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, dot
from nomograms.reading.scans.scan import Scan
from nomograms.verify.prints.field import Field, fit_field
from nomograms.verify.prints.gauges import POINTS, STEP_MM, Gauges
from nomograms.verify.prints.looking import Look, PlacedScan
from nomograms.verify.prints.placing import Placement
from nomograms.verify.prints.sightings import Sightings, scatter_mm

_REACH_MM = 0.5  # a stroke further than this from where its neighbours put it counts as missing
# Scouts are gauges with so much room that they find their own stroke, though the placement is rough.
_SCOUTS_ROOM_MM = 0.85
_SCOUTS_REACH_MM = 0.7
_MOST_SCOUTS = 3000
_MOST_SCOUTINGS = 6
_SETTLED_MM = 0.1
_SWOLLEN_WEIGHT = 0.1  # in the field, so that a speck cannot bend it
_STILL_INKED = 0.7  # of the usual height
_LEAST_DOUBT_MM = 0.02
_DOUBT_SIGMAS = 4.0
_BILEVEL_DOUBT_PIXELS = 0.7  # an edge that runs along the pixels is known to half of one
_LEAST_BILEVEL_PIXELS = 1.8  # a thinner stroke can fall between the pixels
_SOLID_DARKNESS = 0.95  # a lighter ink may be printed as a halftone, which breaks up a thin line
_RELIABLE_SHARE = 0.97  # of such an ink's gauges must show, for the absence of one to mean anything
_WASHED_OUT_HEIGHT = 0.12  # where a pen's strokes are usually fainter, some may not be told from noise


class Sight(IntEnum):
    """What a gauge saw."""

    FOUND = 0
    SMUDGED = 1  # a speck lies on the stroke
    FAINT = 2  # nothing, but the scan loses many strokes of this pen
    ABSENT = 3
    OFF_THE_SCAN = 4


class Survey(Struct, frozen=True):
    """Offsets and field are in the page's frame, and count from the placement."""

    gauges: Gauges
    sights: Indices
    offsets_mm: Floats  # along each gauge's normal
    doubts_mm: Floats  # an offset may differ from the field by this much through the scan's noise alone
    weights: Floats  # in the field
    field: Field
    placement: Placement

    @property
    def sightings(self) -> Sightings:
        used = self.weights > 0
        return Sightings(
            self.gauges.centres[used], self.gauges.normals[used], self.offsets_mm[used], self.weights[used]
        )


def survey(gauges: Gauges, page_mm: Floats, placed: PlacedScan) -> Survey:
    look = placed.look(gauges, _scouted_field(gauges, page_mm, placed), _REACH_MM)
    field, weights = _fitted(gauges, look, page_mm)
    fitted_mm = dot(field.at(gauges.centres), gauges.normals)
    misses_mm = look.offsets_mm - fitted_mm

    scan = placed.scan
    doubts_mm = np.full(len(gauges), _BILEVEL_DOUBT_PIXELS * scan.pixel_mm if scan.is_bilevel else _LEAST_DOUBT_MM)
    sights = np.where(look.is_found, Sight.FOUND, Sight.ABSENT)
    for pen in np.unique(gauges.pens[look.is_on_scan]):
        own = (gauges.pens == pen) & look.is_on_scan
        doubts_mm[own] = np.maximum(doubts_mm[own], _DOUBT_SIGMAS * scatter_mm(misses_mm[own & look.is_found]))
        if _may_be_lost(own, gauges, look, scan):
            sights[own & ~look.is_found] = Sight.FAINT
    # A speck adds ink and leaves the stroke's own place dark. A stroke that has moved does neither.
    is_still_inked = look.profiles.darkness_at(fitted_mm - look.expected_mm) > _STILL_INKED * look.usual_heights
    is_pulled = look.is_swollen & (np.abs(misses_mm) > doubts_mm / 2)
    sights[is_still_inked & (is_pulled | ~look.is_found)] = Sight.SMUDGED
    sights[~look.is_on_scan] = Sight.OFF_THE_SCAN
    weights = weights * (sights == Sight.FOUND)
    return Survey(gauges, sights, look.offsets_mm, doubts_mm, weights, field, placed.placement)


def _scouted_field(gauges: Gauges, page_mm: Floats, placed: PlacedScan) -> Field:
    """A first field, which leads the crowded gauges to their own strokes and not to the next."""
    roomy = np.flatnonzero(gauges.room_mm > _SCOUTS_ROOM_MM)
    scouts = gauges[roomy[:: 1 + len(roomy) // _MOST_SCOUTS]]
    field = Field.still()
    for _ in range(_MOST_SCOUTINGS):
        look = placed.look(scouts, field, _SCOUTS_REACH_MM)
        field = _fitted(scouts, look, page_mm)[0]
        moved_mm = np.abs(dot(field.at(scouts.centres), scouts.normals) - look.expected_mm)
        if moved_mm.max(initial=0) < _SETTLED_MM:
            break
    return field


def _fitted(gauges: Gauges, look: Look, page_mm: Floats) -> tuple[Field, Floats]:
    """The field, and each gauge's weight in it."""
    found = look.is_found
    weights = found * gauges.lengths_mm / (POINTS * STEP_MM) * np.where(look.is_swollen, _SWOLLEN_WEIGHT, 1)
    seen = Sightings(gauges.centres[found], gauges.normals[found], look.offsets_mm[found], weights[found])
    field, weights[found] = fit_field(seen, page_mm)
    return field, weights


def _may_be_lost(of_pen: Flags, gauges: Gauges, look: Look, scan: Scan) -> bool:
    """Whether a stroke of this pen may be on the paper and yet not show on the scan."""
    first = of_pen.argmax()
    falls_between_pixels = scan.is_bilevel and look.usual_areas_mm[first] < _LEAST_BILEVEL_PIXELS * scan.pixel_mm
    is_broken_up = gauges.darkness[first] < _SOLID_DARKNESS and look.is_found[of_pen].mean() < _RELIABLE_SHARE
    return bool(falls_between_pixels or is_broken_up or look.usual_heights[first] < _WASHED_OUT_HEIGHT)
