"""The scales and lines of Rohrer's chart."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from nomograms.charts.rohrer.laws import Laws
from nomograms.claims.claim import Part
from nomograms.drawing.geometry.plane import chain, floats, points, segments, unit
from nomograms.drawing.scales.marks import RIGHT_SIDE, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.nets import round_step
from nomograms.drawing.scales.steps import SEXAGESIMAL, exact, multiples, rounded_down, rounded_up
from nomograms.drawing.scales.transversal import Transversal

SIDE_KM, SIDE_M = Quantity("s", "km"), Quantity("s", "m")
HEIGHT_M, HEIGHT_KM = Quantity("H", "m"), Quantity("H", "km")
ZENITH = Quantity("z", steps=SEXAGESIMAL)
_FAN_PITCH_MM = 3.6


@dataclass(frozen=True)
class Row:
    """One of the two rows of scale I."""

    sides: Scale
    terms: Scale
    logarithms: Scale
    lines: Lines


class Marks:
    def __init__(self, laws: Laws) -> None:
        self.laws = laws
        self.ray_step_m = round_step(4 / laws.height_mm(1.0))
        self.top_m = self.ray_step_m * math.ceil(exact(laws.net_height_m) / self.ray_step_m)
        self.height_max_m = float(min(self.top_m, rounded_up(laws.wanted_height_m, 2)))
        self.b, self.c = points(laws.ab_mm, [0, laws.height_mm(float(self.top_m))])
        self.log_lift_mm = 10.0 if laws.scale >= 0.7 else 7.8  # of the scale of log s above that of s
        self.dividers = Transversal("scale for dividers", Quantity("S − s", "m"), laws.mm_per_m, 200 * laws.scale)

    @cached_property
    def sides(self) -> Lines:
        ab, bc, ca = chain([(0, 0), self.b, self.c], closed=True)
        return Lines.named("sides", {"AB": ab, "BC": bc, "AC": ca[::-1]})

    @cached_property
    def s_scale(self) -> Scale:
        return Scale("s on AB", SIDE_KM, lambda s: points(self.laws.side_mm(s), 0), 0, self.laws.s_max_km, RIGHT_SIDE)

    @cached_property
    def y_scale(self) -> Scale:
        laws, ordinate = self.laws, Quantity("y", "km")
        return Scale(
            "y on BC", ordinate, lambda y: points(laws.ab_mm, laws.ordinate_mm(y)), 0, laws.ordinate_max_km, RIGHT_SIDE
        )

    @cached_property
    def parallel_step_km(self) -> Fraction:
        return round_step(7 / self.laws.side_mm(1.0))

    @cached_property
    def parallels(self) -> Lines:
        values = floats(multiples(self.parallel_step_km, self.parallel_step_km, 0.995 * self.laws.s_max_km))
        feet = self.s_scale.law(values)
        return Lines("parallels for s", SIDE_KM, values, segments(feet, feet[:, :1] * self.c / self.c[0]))

    @cached_property
    def rays(self) -> Lines:
        """AB and AC are the first and the last."""
        values = floats(multiples(self.ray_step_m, 0, self.top_m))
        lines = segments((0, 0), points(self.laws.ab_mm, self.laws.height_mm(values)))
        return Lines("rays for H", HEIGHT_M, values, lines, Numbering(), converging=True)

    @cached_property
    def fine_marks(self) -> Lines:
        step = self.ray_step_m / (4 if str(self.ray_step_m)[0] == "2" else 5)
        values = floats([height for height in multiples(step, 0, self.top_m) if height % self.ray_step_m])
        feet = points(self.laws.ab_mm, self.laws.height_mm(values))
        return Lines("fine marks for H", HEIGHT_M, values, segments(feet, feet - 1.1 * unit(feet)))

    @cached_property
    def step_range_mm(self) -> tuple[float, float]:
        """The least and the greatest step that scale II can give."""
        for_height_mm = float(self.laws.refraction_mm(self.height_max_m))
        return min(0.0, for_height_mm), max(0.0, for_height_mm) - float(self.laws.zenith_mm(self.laws.zenith_min_deg))

    @cached_property
    def rows(self) -> tuple[Row, Row]:
        """From every s, one row or the other has room for every step."""
        back, on = (10 ** (step_mm / self.laws.decade_mm) for step_mm in self.step_range_mm)
        lowest_m, highest_m = 100 * self.laws.s_max_km, 1000 * self.laws.s_max_km
        change_m = self.change_of_row_m
        return self._row(1, lowest_m * back, change_m * on), self._row(2, change_m * back, highest_m * on)

    @property
    def change_of_row_m(self) -> float:
        return float(rounded_up(100 * math.sqrt(10) * self.laws.s_max_km, 2))

    def _row(self, number: int, from_m: float, to_m: float) -> Row:
        laws, name = self.laws, f"scale I, row {number}"
        low_m, high_m = rounded_down(from_m, 2), rounded_up(to_m, 2)
        origin = floats([-laws.log_side_mm(float(low_m)), 0 if number == 1 else -3.1 * self.log_lift_mm])
        terms = [laws.q0_per_m * float(side_m) ** 2 for side_m in (low_m, high_m)]
        logs = [
            Fraction(math.floor(50 * math.log10(low_m) + 1e-9), 50),
            Fraction(math.ceil(50 * math.log10(high_m) - 1e-9), 50),
        ]
        sides = Scale(f"{name}, s", SIDE_M, lambda s: origin + points(laws.log_side_mm(s), 0), low_m, high_m)
        terms_scale = Scale(
            f"{name}, q₀s²",
            Quantity("q₀s²", "m"),
            lambda term: origin + points(laws.term_mm(term), 0),
            rounded_down(terms[0], 2),
            rounded_up(terms[1], 2),
            RIGHT_SIDE,
        )
        logarithms = Scale(
            f"{name}, log s",
            Quantity("log s"),
            lambda log: origin + points(laws.log_side_mm(10**log), self.log_lift_mm),
            logs[0],
            logs[1],
            numberings=(Numbering(slanted=True),),
        )
        lines = Lines.named(name, {"of s": terms_scale.carrier.corners, "of log s": logarithms.carrier.corners})
        return Row(sides, terms_scale, logarithms, lines)

    @cached_property
    def zenith_scale(self) -> Scale:
        numberings = (Numbering(), Numbering(factor=-1, offset=180, slanted=True))
        law = self.laws.zenith_mm
        return Scale(
            "scale II, z", ZENITH, lambda z: points(law(z), 0), self.laws.zenith_min_deg, 90, numberings=numberings
        )

    @cached_property
    def height_marks(self) -> tuple[Lines, Lines, Lines]:
        """The marks for H on scale II are too close for numerals, so they fan out: (marks, leaders, their tips)."""
        high_km, whole_mm = self.height_max_m / 1000, abs(float(self.laws.refraction_mm(self.height_max_m)))
        values = [0.0]
        if whole_mm > 0:
            step = max(round_step(0.75 / whole_mm * high_km), round_step(high_km / 6))
            inner = [float(value) for value in multiples(step, step, high_km * (1 - 0.72 / whole_mm))]
            values = [0.0, *inner, high_km] if whole_mm >= 0.7 else [high_km]
        heights_km = floats(values)
        x_mm = self.laws.refraction_mm(1000 * heights_km)
        spread_mm = x_mm.mean() + np.copysign(_FAN_PITCH_MM, x_mm[-1]) * (np.arange(len(x_mm)) - (len(x_mm) - 1) / 2)
        feet, bends, knees, tips = points(x_mm, 0), points(x_mm, -2.2), points(spread_mm, -6.5), points(spread_mm, -7.7)
        return (
            Lines("scale II, H", HEIGHT_KM, heights_km, segments(feet, bends)),
            Lines("scale II, leaders", HEIGHT_KM, heights_km, segments(bends, knees)),
            Lines(
                "scale II, numerals of H", HEIGHT_KM, heights_km, segments(knees, tips), Numbering(), all_numbered=True
            ),
        )

    @cached_property
    def line_two(self) -> Lines:
        ends_mm = [self.laws.zenith_mm(self.laws.zenith_min_deg), max(0.0, self.laws.refraction_mm(self.height_max_m))]
        return Lines.named("scale II", {"of scale II": points(ends_mm, 0)})

    @property
    def parts(self) -> list[Part]:
        scales_one = [scale for row in self.rows for scale in (row.sides, row.terms, row.logarithms)]
        return [
            Part("the diagram", (self.sides, self.parallels, self.rays, self.fine_marks), (self.s_scale, self.y_scale)),
            Part("scale I", [row.lines for row in self.rows], scales_one),
            Part(f"the {self.dividers.name}", self.dividers.families),
            Part("scale II", (self.line_two, *self.height_marks), (self.zenith_scale,)),
        ]
