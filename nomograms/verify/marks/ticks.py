"""The strokes that stand on a line like ticks."""

import math

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, distance_to_segment, dot, floats, norm, span, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.marks import LONGEST_TICK_MM, Scale
from nomograms.verify.marks.evidence import CAPTURE_MM, Evidence

NUMERAL_GAP_MM = 2.2  # at most, from a tick to its numeral and from one row to the next


class Ticks(Struct, frozen=True):
    """In order along their line."""

    strokes: Indices
    feet: Floats
    tips: Floats
    stations_mm: Floats
    tangents: Floats  # of the line

    @classmethod
    def standing_on(cls, carrier: Polyline, indices: Indices, strokes: Floats) -> "Ticks":
        """Those with either end on the line, whichever way they point."""
        indices, strokes = np.tile(indices, 2), np.concatenate([strokes, strokes[:, ::-1]])
        # A foot is as far from the origin as some point of the line. That spares a ring the ticks of all the others.
        radii_mm = norm(strokes[:, 0])
        least_mm = distance_to_segment(carrier.segments, np.zeros(2)).min() - CAPTURE_MM
        may_stand = (radii_mm > least_mm) & (radii_mm < norm(carrier.corners).max() + CAPTURE_MM)
        indices, strokes = indices[may_stand], strokes[may_stand]
        distances_mm, stations_mm, tangents = carrier.nearest(strokes[:, 0])
        on_line = np.flatnonzero(distances_mm < CAPTURE_MM)
        every = cls(indices, strokes[:, 0], strokes[:, 1], stations_mm, tangents)
        return every[on_line[np.argsort(stations_mm[on_line], kind="stable")]]

    def __getitem__(self, which: Indices | Flags | slice) -> "Ticks":
        return Ticks(
            self.strokes[which], self.feet[which], self.tips[which], self.stations_mm[which], self.tangents[which]
        )

    def __len__(self) -> int:
        return len(self.strokes)

    def with_joint_at_both_ends(self, carrier: Polyline) -> "Ticks":
        """On a closed line, the tick at which its ends meet is both the first and the last."""
        is_joint = norm(self.feet - carrier.corners[0]) < CAPTURE_MM
        joint = np.flatnonzero(is_joint)[:1]
        ticks = self[np.concatenate([joint, np.flatnonzero(~is_joint), joint])]
        if len(joint):
            ticks.stations_mm[[0, -1]] = 0.0, carrier.length_mm
        return ticks

    @property
    def directions(self) -> Floats:
        return unit(self.tips - self.feet)

    @property
    def lengths_mm(self) -> Floats:
        return norm(self.tips - self.feet)


def value_near(scale: Scale, stations_mm: Floats) -> Floats:
    values, table_mm = scale.table
    return floats(np.interp(stations_mm, table_mm, values))


def ticks_on(scale: Scale, evidence: Evidence) -> Ticks:
    """Short strokes that stand on the scale's line and point its ticks' way."""
    indices, strokes = evidence.strokes_near(scale.carrier.corners)
    short = (norm(span(strokes)) > 0.4) & (norm(span(strokes)) < LONGEST_TICK_MM)
    ticks = Ticks.standing_on(scale.carrier, indices[short], strokes[short])
    directions = scale.tick_directions_along(ticks.stations_mm)
    return ticks[dot(directions, ticks.directions) > math.cos(math.radians(10))]
