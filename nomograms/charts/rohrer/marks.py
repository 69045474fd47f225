"""The scales and lines of Rohrer's chart."""

from functools import cached_property

import numpy as np
from msgspec import Struct

from nomograms.charts.dividers import part_name
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.look import Look, RowEnds, choose_look
from nomograms.claims.claim import Part
from nomograms.drawing.geometry.plane import chain, floats, points, segments, unit
from nomograms.drawing.scales.marks import RIGHT_SIDE, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.steps import SEXAGESIMAL, multiples
from nomograms.drawing.scales.transversal import Transversal
from nomograms.geodesy.ellipsoid import Real
from nomograms.geodesy.grids import GAUSS

DIAGRAM, SCALE_ONE, SCALE_TWO = "the diagram", "scale I", "scale II"
SIDE_KM, SIDE_M = Quantity("s", "km"), Quantity("s", "m")
HEIGHT_M, HEIGHT_KM = Quantity("H", "m"), Quantity("H", "km")


class Row(Struct, frozen=True):
    """One of the two rows of scale I."""

    sides: Scale
    terms: Scale
    logarithms: Scale
    lines: Lines


class Marks:
    def __init__(self, laws: Laws, look: Look | None = None) -> None:
        self.laws = laws
        self.look = look = look or choose_look(laws)
        self.height_max_m = look.height_max_m
        highest_mm = max(self.height_mm(float(look.top_m)), self.ordinate_mm(look.ordinate_high_km))
        self.b, self.c = points(laws.ab_mm, [0, highest_mm])
        self.dividers = Transversal("scale for dividers", Quantity("S − s", "m"), look.mm_per_m, look.dividers)

    def height_mm(self, height_m: Real) -> Real:
        return self.look.mm_per_m * self.laws.for_height_m(height_m)

    def ordinate_mm(self, y_km: Real) -> Real:
        return self.look.mm_per_m * self.laws.for_ordinate_m(y_km)

    @cached_property
    def neglected_m(self) -> float:
        """The most that the diagram leaves out by taking a difference where the formula has a quotient."""
        laws = self.laws
        for_height = self.height_max_m / laws.radius_m
        for_ordinate = np.linspace(0, (1000 * self.look.ordinate_high_km / laws.radius_m) ** 2 / 2, 101)
        if laws.grid == GAUSS:
            products = for_ordinate * np.maximum(for_ordinate, for_height - for_ordinate)
        else:
            products = for_ordinate * for_height / laws.grid.central_scale**3
        return 1000 * laws.s_max_km * float(products.max())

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
            "y on BC",
            ordinate,
            lambda y: points(laws.ab_mm, self.ordinate_mm(y)),
            0,
            self.look.ordinate_high_km,
            RIGHT_SIDE,
        )

    @cached_property
    def parallels(self) -> Lines:
        values = floats(multiples(self.look.parallel_step_km, self.look.parallel_step_km, 0.995 * self.laws.s_max_km))
        feet = self.s_scale.law(values)
        return Lines("parallels for s", SIDE_KM, values, segments(feet, feet[:, :1] * self.c / self.c[0]))

    @cached_property
    def rays(self) -> Lines:
        """For Rohrer's ranges, AB and AC are the first and the last."""
        values = floats(multiples(self.look.ray_step_m, 0, self.look.top_m))
        lines = segments((0, 0), points(self.laws.ab_mm, self.height_mm(values)))
        return Lines("rays for H", HEIGHT_M, values, lines, Numbering(), converging=True)

    @cached_property
    def fine_marks(self) -> Lines:
        step = self.look.fine_step_m
        values = floats([height for height in multiples(step, 0, self.look.top_m) if height % self.look.ray_step_m])
        feet = points(self.laws.ab_mm, self.height_mm(values))
        return Lines("fine marks for H", HEIGHT_M, values, segments(feet, feet - self.look.fine_mark_mm * unit(feet)))

    @cached_property
    def rows(self) -> tuple[Row, Row]:
        first, second = self.look.rows
        return self._row(1, first), self._row(2, second)

    def _row(self, number: int, ends: RowEnds) -> Row:
        laws = self.laws
        low_m, high_m = ends.sides_m
        name = f"scale I, row {number}"
        origin = floats([-laws.log_side_mm(float(low_m)), (1 - number) * self.look.row_pitch_mm])
        sides = Scale(f"{name}, s", SIDE_M, lambda s: origin + points(laws.log_side_mm(s), 0), low_m, high_m)
        terms_scale = Scale(
            f"{name}, q₀s²",
            Quantity("q₀s²", "m"),
            lambda term: origin + points(laws.term_mm(term), 0),
            *ends.terms_m,
            RIGHT_SIDE,
        )
        logarithms = Scale(
            f"{name}, log s",
            Quantity("log s"),
            lambda log: origin + points(laws.log_side_mm(10**log), self.look.log_lift_mm),
            *ends.logarithms,
            numberings=(Numbering(slanted=True),),
        )
        lines = Lines.named(name, {"of s": terms_scale.carrier.corners, "of log s": logarithms.carrier.corners})
        return Row(sides, terms_scale, logarithms, lines)

    @cached_property
    def zenith_scale(self) -> Scale:
        """In the sheet's unit of angles. The slanted numerals are for sights that point down."""
        laws = self.laws
        level = round(laws.angles.of_degrees(90.0))
        return Scale(
            "scale II, z",
            Quantity("z", "gon") if laws.angles.in_gon else Quantity("z", steps=SEXAGESIMAL),
            lambda z: points(laws.zenith_mm(laws.degrees(z)), 0),
            self.look.zenith_low,
            level,
            numberings=(Numbering(), Numbering(factor=-1, offset=2 * level, slanted=True)),
        )

    @cached_property
    def height_marks(self) -> tuple[Lines, Lines, Lines]:
        """The marks for H on scale II are too close for numerals, so they fan out: (marks, leaders, their tips)."""
        heights_km = floats(self.look.heights_km)
        shape = self.look.height_leaders
        x_mm = self.laws.refraction_mm(1000 * heights_km)
        from_middle = np.arange(len(x_mm)) - (len(x_mm) - 1) / 2
        spread_mm = x_mm.mean() + np.copysign(shape.pitch_mm, x_mm[-1]) * from_middle
        feet = points(x_mm, 0)
        bends = points(x_mm, -shape.run_mm)
        knees = points(spread_mm, -shape.run_mm - shape.fan_mm)
        tips = knees - (0, shape.tip_mm)
        return (
            Lines("scale II, H", HEIGHT_KM, heights_km, segments(feet, bends)),
            Lines("scale II, leaders", HEIGHT_KM, heights_km, segments(bends, knees)),
            Lines(
                "scale II, numerals of H", HEIGHT_KM, heights_km, segments(knees, tips), Numbering(), all_numbered=True
            ),
        )

    @cached_property
    def line_two(self) -> Lines:
        ends_mm = [
            self.laws.zenith_mm(self.laws.degrees(self.look.zenith_low)),
            max(0.0, self.laws.refraction_mm(self.height_max_m)),
        ]
        return Lines.named("scale II", {"of scale II": points(ends_mm, 0)})

    @property
    def parts(self) -> list[Part]:
        scales_one = [scale for row in self.rows for scale in (row.sides, row.terms, row.logarithms)]
        return [
            Part(DIAGRAM, (self.sides, self.parallels, self.rays, self.fine_marks), (self.s_scale, self.y_scale)),
            Part(SCALE_ONE, [row.lines for row in self.rows], scales_one),
            Part(part_name(self.dividers), self.dividers.families),
            Part(SCALE_TWO, (self.line_two, *self.height_marks), (self.zenith_scale,)),
        ]
