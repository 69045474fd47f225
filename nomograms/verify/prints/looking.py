"""One look at a scan through some gauges, each placed where its stroke is expected."""

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, dot, floats, turned_left
from nomograms.reading.scans.ink import InkMap
from nomograms.reading.scans.ridges import ACROSS_MM, Profiles, Ridges
from nomograms.reading.scans.scan import Scan
from nomograms.verify.prints.field import Field
from nomograms.verify.prints.gauges import Gauges
from nomograms.verify.prints.placing import Placement

_ROWS = (np.arange(7) - 3) / 7  # in shares of a gauge's length; about a pixel apart
_BATCH = 4000  # gauges sampled at once, which bounds the memory
_EDGE_MM = 0.5  # a gauge that is nearer to the scan's edge is off it
_SHORT_OF_NEIGHBOUR_MM = 0.15  # so that a missing tick's neighbour is not taken for it
_LEAST_HEIGHT = 0.035  # of the paper's brightness; less may be noise
_LEAST_SHARE = 0.35  # of the height that the pen's strokes usually have
_USUAL_PERCENTILE = 60  # above the median, as some strokes may be missing
_SWOLLEN = 1.2  # times the pen's usual area


class Look(Struct, frozen=True):
    """The tables have an entry for each gauge. What is usual is that of the gauge's pen."""

    profiles: Profiles
    ridges: Ridges
    expected_mm: Floats  # the offset around which the profile was taken
    usual_heights: Floats
    usual_areas_mm: Floats
    is_on_scan: Flags

    @property
    def offsets_mm(self) -> Floats:
        return self.expected_mm + self.ridges.offsets_mm

    @property
    def is_found(self) -> Flags:
        return self.is_on_scan & np.isfinite(self.ridges.offsets_mm)

    @property
    def is_swollen(self) -> Flags:
        """Which strokes have more ink than their like, as if a speck lay on them."""
        return self.ridges.areas_mm > _SWOLLEN * self.usual_areas_mm


class PlacedScan(Struct, frozen=True):
    scan: Scan
    ink: InkMap
    placement: Placement

    def look(self, gauges: Gauges, field: Field, reach_mm: float) -> Look:
        """Each stroke is sought this far to either side of where the field puts it."""
        displacements = field.at(gauges.centres)
        middles = self.placement.on_scan(gauges.centres + displacements)
        profiles = self._profiles(gauges, middles)
        is_on_scan = self.scan.greys.holds(middles, _EDGE_MM)
        reaches_mm = np.minimum(reach_mm, gauges.room_mm - _SHORT_OF_NEIGHBOUR_MM)
        heights = _usual(profiles.darkest_within(reaches_mm), is_on_scan, gauges, _USUAL_PERCENTILE)
        heights = np.maximum(heights, 2 * _LEAST_HEIGHT)
        ridges = profiles.ridges(reaches_mm, np.maximum(_LEAST_SHARE * heights, _LEAST_HEIGHT))
        areas_mm = _usual(ridges.areas_mm, is_on_scan & np.isfinite(ridges.offsets_mm), gauges, 50)
        return Look(profiles, ridges, dot(displacements, gauges.normals), heights, areas_mm, is_on_scan)

    def _profiles(self, gauges: Gauges, middles: Floats) -> Profiles:
        pixels = self.scan.greys
        across = gauges.normals @ self.placement.matrix
        lengthwise = gauges.lengths_mm[:, None] * turned_left(gauges.normals) @ self.placement.matrix
        greys = np.empty((len(gauges), len(ACROSS_MM)))
        for start in range(0, len(gauges), _BATCH):
            batch = slice(start, start + _BATCH)
            row = middles[batch, None] + ACROSS_MM[:, None] * across[batch, None]
            greys[batch] = np.mean([pixels.at(row + share * lengthwise[batch, None]) for share in _ROWS], axis=0)
        darkness = floats(1 - greys / self.ink.paper.at(middles)[:, None])
        return Profiles.smoothed(darkness, gauges.widths_mm, float(pixels.cell_mm.max()))


def _usual(values: Floats, counts: Flags, gauges: Gauges, percentile: float) -> Floats:
    """For each gauge, a percentile among those of its pen that count; 0 if none does."""
    usual = np.zeros(len(gauges))
    for pen in np.unique(gauges.pens[counts]):
        own = gauges.pens == pen
        usual[own] = np.percentile(values[own & counts], percentile)
    return usual
