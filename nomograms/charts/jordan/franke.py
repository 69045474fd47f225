"""Franke's chart: a polar net of φ and S over a square grid of a and b.

One quadrant serves for all four, at twice the size. |a| runs to the right and |b| up.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from nomograms.charts.jordan import common
from nomograms.charts.jordan.common import EXAMPLE, SIDE, Angles, Sides
from nomograms.claims.claim import Claim, Part
from nomograms.claims.facts import rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured, interpolated
from nomograms.drawing import pens
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, meeting_point, norm, points, segments, span, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import RIGHT_SIDE, Curves, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.nets import NET_PENS, draw_net, number_curves, ranks_of, round_ranks, round_step, thinned
from nomograms.drawing.scales.steps import multiples
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.lettering import CAPTIONS, RIGHT, SMALL_NUMERALS, TOP, Text
from nomograms.drawing.working import Trace, traced
from nomograms.language import say

PART = "the net"
RADIUS_MM = 145.0  # of the circle for S = 1 km
_GRID_GAP_MM = 3.0
_RAY_GAP_MM = 3.5  # on the rim
_CIRCLE_GAP_MM = 1.9
_GRID_PENS = (Pen(0.2, Ink.BLUE), Pen(0.13, Ink.BLUE), Pen(0.1, Ink.PALE))


@dataclass(frozen=True)
class Look:
    radius_mm: float
    grid_step: Fraction
    ray_step: Fraction
    sides_km: tuple[Fraction, ...]  # that have a circle


def _choose_look(angles: Angles, scale: float) -> Look:
    radius_mm = RADIUS_MM * scale
    return Look(
        radius_mm,
        grid_step=round_step(_GRID_GAP_MM * angles.largest / radius_mm),
        ray_step=round_step(_RAY_GAP_MM * angles.right / (radius_mm * np.pi / 2)),
        sides_km=common.sides_on_net(radius_mm, _CIRCLE_GAP_MM),
    )


class Franke:
    def __init__(self, angles: Angles, scale: float, look: Look | None = None) -> None:
        self.angles = angles
        self.scale = scale
        self.look = look or _choose_look(angles, scale)
        self.radius_mm = self.look.radius_mm
        self.mm_per_unit = size = self.radius_mm / angles.largest
        self.a = Scale("a", Quantity("|a|"), lambda a: size * points(a, 0), 0, angles.largest, RIGHT_SIDE)
        self.b = Scale("b", Quantity("|b|"), lambda b: size * points(0, b), 0, angles.largest)
        self.rim = Scale("φ", angles.bearing, self._on_rim, 0, angles.right, numberings=angles.four_quadrants)

    def _on_rim(self, bearings: Floats) -> Floats:
        return self.radius_mm * points(np.sin(self.angles.radians(bearings)), np.cos(self.angles.radians(bearings)))

    @cached_property
    def axes(self) -> Lines:
        return Lines.named("axes", {"of b": self.b.carrier.corners, "of a": self.a.carrier.corners})

    @cached_property
    def grid(self) -> tuple[Lines, Lines]:
        values = floats(multiples(self.look.grid_step, self.look.grid_step, self.angles.largest))
        at_mm = self.mm_per_unit * values
        upright = segments(points(at_mm, 0), points(at_mm, np.sqrt(self.radius_mm**2 - at_mm**2)))
        return Lines("grid of a", self.a.quantity, values, upright), Lines(
            "grid of b", self.b.quantity, values, upright[..., ::-1]
        )

    @cached_property
    def rays(self) -> Lines:
        bearings = floats(multiples(self.look.ray_step, self.look.ray_step, self.angles.right - self.look.ray_step))
        return Lines("rays", self.angles.bearing, bearings, segments((0, 0), self._on_rim(bearings)), converging=True)

    @cached_property
    def circles(self) -> Curves:
        sides_km, rim = floats(self.look.sides_km), self.rim.carrier.corners
        return Curves("circles", SIDE, sides_km, [Polyline(rim / km) for km in sides_km], Numbering())

    def claim(self) -> Claim:
        part = Part(PART, (self.axes, self.rays, *self.grid), (self.a, self.b, self.rim), (self.circles,))
        return Claim(
            [part],
            lambda measured, hand: common.prove(
                self.angles, lambda sides: self.read(measured, hand, sides)[0], lambda _: self.mm_per_unit
            ),
            look=self.look,
        )

    def read(self, measured: Measured, hand: Hand, sides: Sides) -> tuple[tuple[Floats, Floats], list[Trace]]:
        """a and b, and what each of the two steps leaves."""
        rays, circles = measured.lines[self.rays.name], measured.curves[self.circles.name]
        centre = meeting_point(rays.segments)
        on_rim = measured.scales[self.rim.name].point_at(self.angles.of_degrees(sides.acute_deg))
        along = unit(span(segments(centre, on_rim)))
        radii_mm = floats([_radius_mm(circle.corners - centre, along) for circle in circles.curves])
        shares = interpolated(circles.values, np.eye(len(radii_mm)), sides.length_km * sides.tenfolds)
        crossing = hand.place(centre + (shares * radii_mm.T).sum(axis=1)[:, None] * along)
        a, b = (measured.lines[grid.name].value_at(hand.place(crossing)) * sides.tenfolds for grid in self.grid)
        return sides.signed(a, b), _traces(crossing[0], on_rim[0])

    def plate(self) -> Plate:
        figure, right = Drawing(), self.angles.right
        for grid in self.grid:
            draw_net(figure, grid, round_ranks(self.look.grid_step)[-2:], _GRID_PENS)
        ray_ranks = [right // 2 if self.angles.in_gon else 30, 10, 5 if self.look.ray_step != 2 else 10]
        draw_net(figure, thinned(self.rays, ray_ranks, self.axes.segments), ray_ranks[1:2], NET_PENS[::2])
        ranks = ranks_of(self.circles.values, (1, 0.5))
        for circle, rank in zip(self.circles.curves, ranks, strict=True):
            figure.path(circle.corners, NET_PENS[rank])
        figure.lines(self.axes.segments, pens.SIDE)
        for axis in (self.a, self.b):
            draw_scale(figure, axis, replace(STANDARD, ink=Ink.BLUE))
        draw_scale(figure, self.rim, replace(STANDARD, lettering=SMALL_NUMERALS, lift_mm=1.15, pitch_mm=12, gap_mm=0.8))
        middle_mm, unit_name = self.radius_mm / 2, self.angles.unit
        figure.write(
            Text.at((middle_mm, -8.5), say("{name} in {unit}", name="|a|", unit=unit_name), CAPTIONS, up=TOP),
            Text.at((-9.5, middle_mm), say("{name} in {unit}", name="|b|", unit=unit_name), CAPTIONS, angle_deg=90),
        )
        corner = floats([self.radius_mm + 24, self.radius_mm + 13])
        for row, caption in enumerate((say("Rays: bearing φ"), say("Circles: S in km"), say("The rim: S = 1 km"))):
            figure.write(Text.at(corner - (0, 4.4 * row), caption, replace(CAPTIONS, height_mm=2.3), RIGHT))
        self._number_circles(figure)
        on_rim = self._on_rim(self.angles.of_degrees(EXAMPLE.acute_deg))[0]
        steps = numbered(
            say("Find φ in any of the four rows on the rim. Follow its ray in to the circle for S, in km."),
            say("From there follow the square grid down to |a| and left to |b|. Take the signs from the key."),
        )
        by_hand = f"{rounded(1.4 * SETTING_ERROR_MM / self.mm_per_unit)} {unit_name}"
        notes = [
            Note(say("How to use it"), [*steps, common.tenfold_rule()]),
            *common.closing_notes(self.angles, ["S = 2.70 km"], by_hand, self.scale),
        ]
        shown = traced(figure, _traces(on_rim / EXAMPLE.length_km[0], on_rim))
        words = say("Franke's chart"), common.formula(self.angles), common.purpose(self.angles)
        return Plate(*words, shown, notes, headed=True)

    def _number_circles(self, figure: Drawing) -> None:
        """Those of each round step that has room, and the innermost. The rim has its ticks instead."""
        sides_km = self.circles.values
        chosen = sides_km == common.LONGEST_KM
        for step_km in (0.1, 0.2, 1, 2):
            chosen |= (ranks_of(sides_km, [step_km]) == 0) & (self.radius_mm * step_km / sides_km**2 > 3.6)
        chosen &= sides_km > common.SHORTEST_KM
        lettering = replace(SMALL_NUMERALS, height_mm=2.0)
        for share, is_repeat in ((0.5, False), (0.84, True)):
            shown = chosen & (self.radius_mm / sides_km > 45) if is_repeat else chosen
            number_curves(figure, self.circles, lettering, shown, share, is_repeat=is_repeat)


def _radius_mm(circle: Floats, along: Floats) -> Floats:
    """Of a measured arc about the origin, in each direction."""
    return floats(np.interp(np.arctan2(*along.T), np.arctan2(*circle.T), norm(circle)))


def _traces(crossing: Floats, on_rim: Floats) -> list[Trace]:
    feet = crossing * np.eye(2)[::-1]
    return [
        Trace(floats([on_rim, crossing]), rulings=segments(on_rim, crossing)),
        Trace(feet, rulings=segments(crossing, feet)),
    ]


CHART = common.chart_of(Franke, Look, "franke", "Franke's polar net for direction coefficients (1884), reconstructed")
