"""Three parallel logarithmic scales for δ = ρ (1 − k) a / 2r, and the straightedge across them."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.hand import Hand, spread
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats, intersection, points, segments
from nomograms.drawing.scales.marks import RIGHT_SIDE, Lines, Quantity, Scale
from nomograms.drawing.scales.round_ends import round_end_above, round_end_below
from nomograms.drawing.scales.steps import rounded_down, rounded_up
from nomograms.drawing.working import Trace
from nomograms.geodesy.heights import zenith_correction_arcsec
from nomograms.inputs.quantities import parse_length, parse_number
from nomograms.inputs.settings import Setting, within

SOURCE = "H. Haidl, “Zur trigonometrischen Höhenmessung”, Österreichische Zeitschrift für Vermessungswesen 22 (1924)."
RADIUS = Setting("radius", "of the earth", within(partial(parse_length, unit="km"), 6300, 6450, "km"), 6381.0, "km")
USUAL_K, LARGEST_K = 0.14, 0.3
REFRACTION = Setting("k", "the coefficient of refraction", within(parse_number, 0, LARGEST_K), USUAL_K)
LONGEST_KM = 20
PART = "the chart"
HEIGHT_MM, WIDTH_MM = 168.0, 130.0
# His table 2: k in hundredths, and the minutes from noon at which it holds.
MINUTES_FROM_NOON = {10: 0, 11: 120, 12: 180, 13: 220, 14: 260, 15: 300, 16: 330, 17: 360, 18: 380, 19: 400, 20: 420}


def times_of_day(k_in_hundredths: int) -> str:
    away = MINUTES_FROM_NOON.get(k_in_hundredths)
    minutes = [] if away is None else sorted({720 - away, 720 + away})
    return " · ".join(f"{each // 60}:{each % 60:02}" for each in minutes)


class Look(Struct, frozen=True):
    height_mm: float
    width_mm: float
    time_mark_mm: float
    has_round_ends: bool = False  # else δ ends on two figures


class Laws:
    def __init__(self, settings: Mapping[str, Any], scale: float, look: Look | None = None) -> None:
        self.look = look or Look(HEIGHT_MM * scale, WIDTH_MM * scale, time_mark_mm=3.0, has_round_ends=True)
        self.angles = AngleUnit.of(settings)
        self.radius_m, self.scale = 1000 * settings["radius"], scale
        height_mm, width_mm = self.look.height_mm, self.look.width_mm
        a_mm, k_mm = height_mm / math.log(LONGEST_KM), -height_mm / math.log(1 - LARGEST_K)  # for a factor of e
        self.delta_mm, delta_x_mm = a_mm * k_mm / (a_mm + k_mm), width_mm * a_mm / (a_mm + k_mm)
        least, most = self.exact(floats([1, LONGEST_KM]), floats([LARGEST_K, 0])).tolist()
        if self.look.has_round_ends:
            delta_ends = round_end_below(least), round_end_above(most)
        else:
            delta_ends = rounded_down(least, 2), rounded_up(most, 2)
        self.a = Scale("a", Quantity("a", "km"), lambda km: points(0, a_mm * np.log(km)), 1, LONGEST_KM)
        self.k = Scale(
            "k",
            Quantity("k"),
            lambda k: points(width_mm, height_mm + k_mm * np.log(1 - k)),
            0,
            Fraction(3, 10),
            RIGHT_SIDE,
        )
        self.delta = Scale(
            "δ",
            Quantity("δ", self.angles.small_symbol),
            lambda seconds: points(delta_x_mm, self.delta_mm * np.log(seconds / least)),
            *delta_ends,
            RIGHT_SIDE,
        )
        self.scales = (self.a, self.delta, self.k)
        self.carriers = Lines.named("lines of the scales", {each.name: each.carrier.corners for each in self.scales})
        feet = self.k.law(floats(list(MINUTES_FROM_NOON)) / 100)
        marks = dict(
            zip(map(times_of_day, MINUTES_FROM_NOON), segments(feet, feet + (self.look.time_mark_mm, 0)), strict=True)
        )
        self.times = Lines.named("times of day", marks)

    def exact(self, side_km: Floats, k: Floats) -> Floats:
        """δ in the sheet's unit: arc seconds or cc."""
        return self.angles.of_arcsec(zenith_correction_arcsec(1000 * side_km, k, self.radius_m))

    def read(self, measured: Measured, hand: Hand, side_km: Floats, k: Floats) -> tuple[Floats, Trace]:
        on_a, on_k = (
            hand.place(measured.scales[own.name].point_at(at)) for own, at in ((self.a, side_km), (self.k, k))
        )
        crossing = intersection(segments(on_a, on_k), measured.lines[self.carriers.name][self.delta.name])
        return measured.scales[self.delta.name].value_at(hand.place(crossing)), self.trace(on_a[0], on_k[0])

    def trace(self, on_a: Floats, on_k: Floats) -> Trace:
        straightedge = segments(on_a, on_k)
        return Trace(
            floats([on_a, intersection(straightedge[0], self.carriers[self.delta.name]), on_k]), rulings=straightedge
        )

    def claim(self) -> Claim:
        def procedures(measured: Measured, hand: Hand) -> list[Readings]:
            side_km, k = spread(4000, (1, LONGEST_KM), (0, LARGEST_K))
            read, exact = self.read(measured, hand, side_km, k)[0], self.exact(side_km, k)
            return [Readings("δ", self.angles.small_symbol, {"a": side_km, "k": k}, read, exact, self.delta_mm / exact)]

        return Claim([Part(PART, (self.carriers, self.times), self.scales)], procedures, look=self.look)
