"""The line, circle or curve along which a row of ticks stands, whether it is drawn or not.

A station is a distance along the carrier. A distance aside is positive to its left.
"""

from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, Indices, cross, dot, floats, norm, points, span, turned_left, unit
from nomograms.drawing.geometry.polyline import Polyline


class Places(NamedTuple):
    stations_mm: Floats
    aside_mm: Floats


class Crossings(NamedTuple):
    """Where some of the given strokes, or their prolongations, meet a carrier."""

    strokes: Indices
    points: Floats


class Line(Struct, frozen=True):
    origin: Floats
    way: Floats

    def locate(self, places: Floats) -> Places:
        return Places(dot(places - self.origin, self.way), cross(self.way, places - self.origin))

    def point_at(self, stations_mm: Floats) -> Floats:
        return floats(self.origin + stations_mm[..., None] * self.way)

    def tangent_at(self, stations_mm: Floats) -> Floats:
        return floats(np.broadcast_to(self.way, (*stations_mm.shape, 2)))

    def crossings(self, strokes: Floats) -> Crossings:
        return _crossings_by_ends(self, strokes)


class Circle(Struct, frozen=True):
    """Its stations run clockwise from the top."""

    centre: Floats
    radius_mm: float

    @classmethod
    def through(cls, places: Floats) -> "Circle":
        """By least squares (Kåsa's method), and again without the places that lie far off."""
        middle = places.mean(axis=0)
        kept = places - middle
        for _ in range(3):
            terms = np.column_stack([2 * kept, np.ones(len(kept))])
            centre = np.linalg.lstsq(terms, dot(kept, kept))[0][:2]
            radii_mm = norm(kept - centre)
            misfits_mm = np.abs(radii_mm - np.median(radii_mm))
            kept = kept[misfits_mm <= 6 * np.median(misfits_mm) + 1e-6]
        return cls(middle + centre, float(np.median(radii_mm)))

    @staticmethod
    def is_borne_out(aside_mm: Floats) -> bool:
        """Whether places, in their order, only scatter about a circle. On another curve they stray in waves."""
        return bool(np.median(np.abs(aside_mm)) <= 0.001 + 2 * np.median(np.abs(np.diff(aside_mm))))

    @property
    def round_mm(self) -> float:
        return 2 * np.pi * self.radius_mm

    def locate(self, places: Floats) -> Places:
        offsets = places - self.centre
        angles_rad = np.arctan2(offsets[..., 0], offsets[..., 1]) % (2 * np.pi)
        return Places(self.radius_mm * angles_rad, norm(offsets) - self.radius_mm)

    def point_at(self, stations_mm: Floats) -> Floats:
        return floats(self.centre + self.radius_mm * turned_left(self.tangent_at(stations_mm)))

    def tangent_at(self, stations_mm: Floats) -> Floats:
        return points(np.cos(stations_mm / self.radius_mm), -np.sin(stations_mm / self.radius_mm))

    def crossings(self, strokes: Floats) -> Crossings:
        ways = unit(span(strokes))
        nearest = strokes[:, 0] + dot(self.centre - strokes[:, 0], ways)[:, None] * ways
        squared = self.radius_mm**2 - norm(nearest - self.centre) ** 2
        meeting = np.flatnonzero(squared > 0)
        halves = np.sqrt(squared[meeting])[:, None] * ways[meeting]
        return Crossings(np.tile(meeting, 2), np.concatenate([nearest[meeting] - halves, nearest[meeting] + halves]))


class Curve(Struct, frozen=True):
    """Beyond its ends it goes straight on."""

    line: Polyline

    def locate(self, places: Floats) -> Places:
        _, stations_mm, tangents = self.line.nearest(places)
        offsets = places - self.line.point_at(stations_mm)
        is_beyond = (stations_mm <= 0) | (stations_mm >= self.line.length_mm - 1e-9)
        return Places(stations_mm + np.where(is_beyond, dot(offsets, tangents), 0), cross(tangents, offsets))

    def point_at(self, stations_mm: Floats) -> Floats:
        beyond_mm = stations_mm - stations_mm.clip(0, self.line.length_mm)
        return floats(self.line.point_at(stations_mm) + beyond_mm[..., None] * self.tangent_at(stations_mm))

    def tangent_at(self, stations_mm: Floats) -> Floats:
        pieces = np.searchsorted(self.line.stations_mm[1:-1], stations_mm)
        return unit(span(self.line.segments[pieces]))

    def crossings(self, strokes: Floats) -> Crossings:
        found = _crossings_by_ends(self, strokes)
        is_true = np.abs(self.locate(found.points).aside_mm) < 0.05  # the curve may bend away under a long stroke
        return Crossings(found.strokes[is_true], found.points[is_true])


Carrier = Line | Circle | Curve


def _crossings_by_ends(carrier: Line | Curve, strokes: Floats) -> Crossings:
    first_mm, second_mm = carrier.locate(strokes.reshape(-1, 2)).aside_mm.reshape(-1, 2).T
    meeting = np.flatnonzero(np.abs(first_mm - second_mm) > 1e-6)
    shares = first_mm[meeting] / (first_mm - second_mm)[meeting]
    return Crossings(meeting, strokes[meeting, 0] + shares[:, None] * span(strokes[meeting]))
