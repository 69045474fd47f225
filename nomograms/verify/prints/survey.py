"""Reading every gauge of a page on its scan."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, dot, floats, turned_left
from nomograms.reading.scans.ink import InkMap
from nomograms.reading.scans.ridges import ACROSS_MM, Profiles, Ridges
from nomograms.reading.scans.scan import Scan
from nomograms.verify.prints.field import Field, Sightings, fit_field, scatter_mm
from nomograms.verify.prints.gauges import POINTS, STEP_MM, Gauges
from nomograms.verify.prints.placing import Placement

REACH_MM = 0.5  # a stroke further than this from where its neighbours put it counts as missing
_SHORT_OF_NEIGHBOUR_MM = 0.15  # so that a missing tick's neighbour is not taken for it
_ROOMY_MM = 0.85  # with so much room a gauge finds its own stroke, though the placement is rough
_MOST_SCOUTS = 4000
_MOST_SCOUTINGS = 6
_SETTLED_MM = 0.1
_ROWS = np.linspace(-0.5, 0.5, 2 * 7 + 1)[1::2]  # along a gauge, about a pixel apart at 200 dpi
_BATCH = 4000  # gauges sampled at once, which bounds the memory
_LEAST_HEIGHT = 0.035  # of the paper's brightness
_LEAST_SHARE = 0.35  # of the height that the pen's strokes usually have
_USUAL_PERCENTILE = 60
_SMUDGED_AREA = 1.2  # times the pen's usual one
_STILL_INKED = 0.7  # of the usual height
_LEAST_DOUBT_MM = 0.02
_DOUBT_SIGMAS = 4.0
_BILEVEL_DOUBT_PIXELS = 0.7  # an edge that runs along the pixels is known to half of one
_SOLID_DARKNESS = 0.95  # a lighter ink may be printed as a halftone, which breaks up a thin line
_RELIABLE_SHARE = 0.97  # of such an ink's gauges must show, for the absence of one to mean anything
_LEAST_BILEVEL_PIXELS = 1.8  # a thinner stroke can fall between the pixels


class Sight(IntEnum):
    """What a gauge saw."""

    FOUND = 0
    SMUDGED = 1  # a speck lies on the stroke
    FAINT = 2  # nothing, but the scan loses many strokes of this pen
    ABSENT = 3
    OFF_THE_SCAN = 4


@dataclass(frozen=True)
class Survey:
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


@dataclass(frozen=True)
class _Pass:
    """One look at some gauges, each where a field expects its stroke."""

    profiles: Profiles
    ridges: Ridges
    expected_mm: Floats
    usual_heights: Floats
    is_on_scan: Flags

    @property
    def offsets_mm(self) -> Floats:
        return self.expected_mm + self.ridges.offsets_mm

    @property
    def is_found(self) -> Flags:
        return self.is_on_scan & np.isfinite(self.ridges.offsets_mm)


def survey(gauges: Gauges, page_mm: Floats, scan: Scan, ink: InkMap, placement: Placement) -> Survey:
    """Gauges with room around them go first. The field that they give then leads the crowded ones to their strokes."""
    roomy = np.flatnonzero(gauges.room_mm > _ROOMY_MM)
    scouts = gauges[roomy[:: 1 + len(roomy) // _MOST_SCOUTS]]
    field = Field.still()
    for _ in range(_MOST_SCOUTINGS):
        look = _look(scouts, scan, ink, placement, field)
        field = _fitted(scouts, look, page_mm)[0]
        moved_mm = np.abs(dot(field.at(scouts.centres), scouts.normals) - look.expected_mm)
        if moved_mm.max(initial=0) < _SETTLED_MM:
            break
    look = _look(gauges, scan, ink, placement, field)
    field, weights = _fitted(gauges, look, page_mm)

    fitted_mm = dot(field.at(gauges.centres), gauges.normals)
    misses_mm = look.offsets_mm - fitted_mm
    doubts_mm = np.full(len(gauges), _BILEVEL_DOUBT_PIXELS * scan.pixel_mm if scan.is_bilevel else _LEAST_DOUBT_MM)
    sights = np.where(look.is_found, Sight.FOUND, Sight.ABSENT)
    # A speck adds ink and leaves the stroke's own place dark. A stroke that has moved does neither.
    is_still_inked = look.profiles.darkness_at(fitted_mm - look.expected_mm) > _STILL_INKED * look.usual_heights
    sights[~look.is_found & is_still_inked] = Sight.SMUDGED
    for pen in np.unique(gauges.pens):
        own = (gauges.pens == pen) & look.is_on_scan
        found = own & look.is_found
        usual_area_mm = float(np.median(look.ridges.areas_mm[found])) if found.any() else 0.0
        doubts_mm[own] = np.maximum(doubts_mm[own], _DOUBT_SIGMAS * scatter_mm(misses_mm[found]))
        is_swollen = look.ridges.areas_mm > _SMUDGED_AREA * usual_area_mm
        sights[found & is_swollen & is_still_inked & (np.abs(misses_mm) > doubts_mm / 2)] = Sight.SMUDGED
        falls_between_pixels = scan.is_bilevel and usual_area_mm < _LEAST_BILEVEL_PIXELS * scan.pixel_mm
        is_broken_up = (gauges.darkness[own] < _SOLID_DARKNESS).all() and found.sum() < _RELIABLE_SHARE * own.sum()
        if falls_between_pixels or is_broken_up:
            sights[own & (sights == Sight.ABSENT)] = Sight.FAINT
    sights[~look.is_on_scan] = Sight.OFF_THE_SCAN
    return Survey(gauges, sights, look.offsets_mm, doubts_mm, weights * (sights == Sight.FOUND), field, placement)


def _fitted(gauges: Gauges, look: _Pass, page_mm: Floats) -> tuple[Field, Floats]:
    found = look.is_found
    trust = gauges.lengths_mm[found] / (POINTS * STEP_MM)
    field, in_field = fit_field(
        Sightings(gauges.centres[found], gauges.normals[found], look.offsets_mm[found], trust), page_mm
    )
    weights = np.zeros(len(gauges))
    weights[found] = in_field
    return field, weights


def _look(gauges: Gauges, scan: Scan, ink: InkMap, placement: Placement, field: Field) -> _Pass:
    displacements = field.at(gauges.centres)
    middles = placement.on_scan(gauges.centres + displacements)
    across = gauges.normals @ placement.matrix
    lengthwise = gauges.lengths_mm[:, None] * turned_left(gauges.normals) @ placement.matrix
    greys = np.empty((len(gauges), len(ACROSS_MM)))
    for start in range(0, len(gauges), _BATCH):
        batch = slice(start, start + _BATCH)
        row = middles[batch, None] + ACROSS_MM[:, None] * across[batch, None]
        greys[batch] = np.mean([scan.greys.at(row + share * lengthwise[batch, None]) for share in _ROWS], axis=0)
    darkness = floats(1 - greys / ink.paper.at(middles)[:, None])
    profiles = Profiles.smoothed(darkness, gauges.widths_mm, float(scan.greys.cell_mm.max()))

    is_on_scan = scan.greys.holds(middles, REACH_MM)
    reach_mm = np.minimum(REACH_MM, gauges.room_mm - _SHORT_OF_NEIGHBOUR_MM)
    heights = profiles.darkest_within(reach_mm)
    usual_heights = np.ones(len(gauges))
    for pen in np.unique(gauges.pens[is_on_scan]):
        own = gauges.pens == pen
        usual_heights[own] = max(np.percentile(heights[own & is_on_scan], _USUAL_PERCENTILE), 2 * _LEAST_HEIGHT)
    ridges = profiles.ridges(reach_mm, np.maximum(_LEAST_SHARE * usual_heights, _LEAST_HEIGHT))
    return _Pass(profiles, ridges, dot(displacements, gauges.normals), usual_heights, is_on_scan)
