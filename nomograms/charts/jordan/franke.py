"""Franke's chart: a polar net of φ and S over a square grid of a and b.

One quadrant serves for all four, at twice the size. |a| runs to the right and |b| up.
"""

from fractions import Fraction
from functools import cached_property, partial

import numpy as np
from msgspec import Struct

from nomograms.charts.jordan import common, words
from nomograms.charts.jordan.common import EXAMPLE, SIDE, Angles, Sides
from nomograms.claims.claim import Claim, Part
from nomograms.claims.facts import rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured, interpolated
from nomograms.claims.words import Caption
from nomograms.drawing import pens
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, meeting_point, norm, points, segments, span, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.curve_numerals import number_curves
from nomograms.drawing.scales.family_names import name_on_line
from nomograms.drawing.scales.marks import RIGHT_SIDE, Curves, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.nets import NET_PENS, draw_net, ranks_of, round_ranks, round_step, thinned
from nomograms.drawing.scales.steps import multiples
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.lettering import CAPTIONS, LEFT, RIGHT, SMALL_NUMERALS, TOP, Text
from nomograms.drawing.working import Trace, traced
from nomograms.language import say
from nomograms.structs import replace

PART = "the net"
RADIUS_MM = 145.0  # of the circle for S = 1 km
_GRID_GAP_MM = 3.5  # five ticks, so that the scales always have a tick on each line
_RAY_GAP_MM = 3.5  # on the rim
_CIRCLE_GAP_MM = 1.9
_SETTING_ERRORS = 1.4  # in a result of two settings: √2
_LEGEND = replace(CAPTIONS, height_mm=2.0, width=0.92)
_GRID_PENS = (Pen(0.2, Ink.BLUE), Pen(0.13, Ink.BLUE), Pen(0.1, Ink.PALE))


class Look(Struct, frozen=True):
    radius_mm: float
    grid_step: Fraction
    ray_step: Fraction
    sides_km: tuple[Fraction, ...]  # that have a circle
    scale_gap_mm: float = 0.0  # from the net to the scales of a and b, which lets them pass the rim
    scale_high: int = 0  # their round end; with 0 they end at the rim


def _choose_look(angles: Angles, scale: float) -> Look:
    radius_mm = RADIUS_MM * scale
    return Look(
        radius_mm,
        grid_step=round_step(_GRID_GAP_MM * angles.largest / radius_mm),
        ray_step=round_step(_RAY_GAP_MM * angles.right / (radius_mm * np.pi / 2)),
        sides_km=common.sides_on_net(radius_mm, _CIRCLE_GAP_MM),
        scale_gap_mm=2.0,
        scale_high=65 if angles.in_gon else 21,
    )


class Franke:
    def __init__(self, angles: Angles, scale: float, look: Look | None = None) -> None:
        self.angles = angles
        self.scale = scale
        self.look = look or _choose_look(angles, scale)
        self.radius_mm = self.look.radius_mm
        self.mm_per_unit = size = self.radius_mm / angles.largest
        gap_mm = self.look.scale_gap_mm
        high = self.look.scale_high or angles.largest
        self.a = Scale("a", Quantity("|a|"), lambda a: points(size * a, -gap_mm), 0, high, RIGHT_SIDE)
        self.b = Scale("b", Quantity("|b|"), lambda b: points(-gap_mm, size * b), 0, high)
        self.rim = Scale("φ", angles.bearing, self._on_rim, 0, angles.right, numberings=angles.four_quadrants)

    def _on_rim(self, bearings: Floats) -> Floats:
        return self.radius_mm * points(np.sin(self.angles.radians(bearings)), np.cos(self.angles.radians(bearings)))

    @cached_property
    def axes(self) -> Lines:
        return Lines.named("axes", {"of b": points(0, [0, self.radius_mm]), "of a": points([0, self.radius_mm], 0)})

    @cached_property
    def carriers(self) -> list[Lines]:
        """The lines of the scales, unless the axes bear them."""
        lines = {"of b": self.b.carrier.corners, "of a": self.a.carrier.corners}
        return [Lines.named("lines of the scales", lines)] if self.look.scale_gap_mm else []

    @cached_property
    def grid(self) -> tuple[Lines, Lines]:
        values = floats(multiples(self.look.grid_step, self.look.grid_step, self.angles.largest))
        at_mm = self.mm_per_unit * values
        upright = segments(points(at_mm, -self.look.scale_gap_mm), points(at_mm, np.sqrt(self.radius_mm**2 - at_mm**2)))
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
        part = Part(
            PART, (self.axes, self.rays, *self.grid, *self.carriers), (self.a, self.b, self.rim), (self.circles,)
        )
        return Claim(
            [part],
            lambda measured, hand: common.prove(
                self.angles, lambda sides: self.read(measured, hand, sides)[0], lambda _: self.mm_per_unit
            ),
            look=self.look,
            captions=[Caption.heading(PART, scale, unit=self.angles.unit) for scale in (self.a, self.b)],
            statements=words.statements(self.angles, lambda sides: {PART: self._traces_of(sides)}),
        )

    def _traces_of(self, sides: Sides) -> list[Trace]:
        on_rim = self._on_rim(self.angles.of_degrees(sides.acute_deg))[0]
        return self._traces(on_rim / sides.length_km[0], on_rim)

    def _traces(self, crossing: Floats, on_rim: Floats) -> list[Trace]:
        gap_mm = self.look.scale_gap_mm
        feet = floats([(-gap_mm, crossing[1]), (crossing[0], -gap_mm)])
        return [
            Trace(floats([on_rim, crossing]), rulings=segments(on_rim, crossing)),
            Trace(feet, rulings=segments(crossing, feet)),
        ]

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
        return sides.signed(a, b), self._traces(crossing[0], on_rim[0])

    def plate(self) -> Plate:
        angles = self.angles
        by_hand = f"{rounded(_SETTING_ERRORS * SETTING_ERROR_MM / self.mm_per_unit)} {angles.unit}"
        notes = [self._how_to(), self._example(), words.about(angles, by_hand, self.scale)]
        bare = self._figure()
        figure = traced(bare, self._traces_of(EXAMPLE))
        title = say("Franke's chart")
        return Plate(title, common.formula(angles), common.purpose(angles), figure, notes, headed=True)

    def _how_to(self) -> Note:
        steps = [
            say(
                "Find φ in one of the four rows on the rim. Lay a straightedge from there to the corner of the net, "
                "and mark where it meets the circle for S, or passes between two."
            ),
            say("From the mark follow the square grid down to the scale |a|, and left to the scale |b|."),
        ]
        return words.how_to_note(steps, self.look.sides_km)

    def _example(self) -> Note:
        figures = words.example_figures(self.angles)
        steps = [
            say("The dashed line runs from {bearing} on the rim to the circle for {side}.", **figures),
            say("Down to |a| = {size_a}, and left to |b| = {size_b}.", **figures),
        ]
        note = words.example_note(self.angles, "φ = {bearing}; S = {side} km.".format(**figures), steps)
        return replace(note, key=partial(words.signs_key, self.angles))

    def _figure(self) -> Drawing:
        figure = Drawing()
        right = self.angles.right
        for grid in self.grid:
            draw_net(figure, grid, round_ranks(self.look.grid_step)[-2:], _GRID_PENS)
        ray_ranks = [right // 2 if self.angles.in_gon else 30, 10, 5 if self.look.ray_step != 2 else 10]
        draw_net(figure, thinned(self.rays, ray_ranks, self.axes.segments), ray_ranks[1:2], NET_PENS[::2])
        ranks = ranks_of(self.circles.values, (1, 0.5))
        for circle, rank in zip(self.circles.curves, ranks, strict=True):
            figure.path(circle.corners, NET_PENS[rank])
        figure.lines(self.axes.segments, pens.SIDE)
        figure.lines(self.carriers[0].segments, _GRID_PENS[0])
        for axis in (self.a, self.b):
            draw_scale(figure, axis, replace(STANDARD, ink=Ink.BLUE))
        draw_scale(figure, self.rim, replace(STANDARD, lettering=SMALL_NUMERALS, lift_mm=1.15, pitch_mm=12, gap_mm=0.8))
        middle_mm, unit_name = self.radius_mm / 2, self.angles.unit
        figure.write(
            Text.at((middle_mm, -10.5), say("{name} in {unit}", name="|a|", unit=unit_name), CAPTIONS, up=TOP),
            Text.at(
                (-7.0, self.b.carrier.corners[1, 1] + 2.5),
                say("{name} in {unit}", name="|b|", unit=unit_name),
                CAPTIONS,
                LEFT,
                angle_deg=90,
            ),
        )
        legend = [
            say("Rim: bearing φ, and S = 1 km"),
            say("Rays: φ in steps of {step}", step=self.angles.round_text(self.look.ray_step)),
            say("Circles: S in km"),
        ]
        corner = floats([self.radius_mm + 22, self.radius_mm + 13])
        for row, line in enumerate(legend):
            figure.write(Text.at(corner - (0, 3.8 * row), line, _LEGEND, RIGHT))
        self._number_circles(figure)
        named = self.circles.curves[1].corners
        name_on_line(figure, named[len(named) * 2 // 3 :], say("{name} in {unit}", name="S", unit="km"), _LEGEND)
        return figure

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


CHART = common.chart_of(
    Franke, Look, "franke", "Franke's polar net for direction coefficients (1884), reconstructed", "page_nets:on_franke"
)
