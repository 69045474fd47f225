"""The scales and lines of Engel's diagrams."""

import math
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

import numpy as np

from nomograms.charts.common import angle_text
from nomograms.charts.dividers import part_name
from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG, SIN_60, Diagram, DiagramOne, DiagramTwo, place
from nomograms.charts.engel.look import Look, choose_look
from nomograms.claims.claim import Part
from nomograms.drawing.geometry.plane import Floats, floats, points, segments
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import RIGHT_SIDE, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.steps import DECIMAL, SEXAGESIMAL, multiples
from nomograms.drawing.scales.transversal import Transversal

TRIANGLE = "the triangle"
A = Quantity("a", "km")
B = Quantity("b", "km")
LATITUDE = Quantity("φ", steps=SEXAGESIMAL)

AnyDiagram = TypeVar("AnyDiagram", bound=Diagram)


def parallels(depths_mm: Floats | float, overhang_mm: float = 0.0) -> Floats:
    """Lines parallel to BC, from AB to AC."""
    return segments(place(depths_mm, -overhang_mm), place(depths_mm, depths_mm + overhang_mm))


class Marks(Generic[AnyDiagram]):
    """What the two diagrams share."""

    b_numberings: ClassVar[tuple[Numbering, ...]] = (Numbering(),)

    def __init__(self, diagram: AnyDiagram, look: Look | None = None) -> None:
        self.diagram = diagram
        self.look = look = look or choose_look(diagram)
        self.de_mm = diagram.latitude_depth_mm(0)
        self.fg_mm = diagram.latitude_depth_mm(90)
        self.a_high = look.a_high_km
        self.b_high = look.b_high_km
        self.b_values = sorted({*multiples(look.ray_step_km, 0, self.b_high), Fraction(self.b_high)})
        self.result = Quantity("p", diagram.result_unit)
        self.dividers = Transversal("scale for dividers", self.result, diagram.mm_per_result, look.dividers)
        self.heavy_step = DECIMAL.grouping(look.results[0])  # of the dashed lines

    @property
    def lap(self) -> float:
        """The value of the last heavy dashed line that the dividers reach from AB."""
        most = self.look.dividers.high
        return float(most // self.heavy_step * self.heavy_step or most)

    def start_of_span(self, results: Floats) -> Floats:
        """The value of the heavy dashed line from which the dividers are set. It is 0, for AB, where they reach."""
        most = float(self.look.dividers.high)
        return floats(np.where(results > most, self.lap * np.ceil((results - most) / self.lap), 0.0))

    @cached_property
    def sides(self) -> Lines:
        ab, ac = segments((0, 0), place(self.de_mm, [0, self.de_mm]))
        return Lines.named("sides", {"AB": ab, "AC": ac})

    @cached_property
    def a_scales(self) -> tuple[Scale, Scale]:
        depth_mm = self.diagram.depth_mm
        return (
            Scale("a on AB", A, lambda a: place(depth_mm(a), 0), 0, self.a_high, slope=lambda _: floats([-1, 0])),
            Scale("a on AC", A, lambda a: place(*[depth_mm(a)] * 2), 0, self.a_high, slope=lambda _: floats([1, 0])),
        )

    @cached_property
    def b_scale(self) -> Scale:
        mark = self.diagram.b_mark
        return Scale(
            "b on DE",
            B,
            lambda b: mark(b, 0),
            0,
            self.b_high,
            slope=lambda b: mark(b, 0) - mark(b, MIDDLE_LATITUDE_DEG),
            numberings=self.b_numberings,
        )

    @cached_property
    def a_parallels(self) -> Lines:
        values = self.look.parallels_km
        return Lines("parallels for a", A, floats(values), parallels(self.diagram.depth_mm(floats(values))))

    @cached_property
    def rays(self) -> Lines:
        """From A to the marks of the chart's latitude. AB itself is the ray for 0."""
        lines = self.ray_to(floats(self.b_values[1:]))
        return Lines("rays for b", B, floats(self.b_values[1:]), lines, Numbering(), converging=True)

    def ray_to(self, b_km: Floats) -> Floats:
        return segments((0, 0), self.diagram.b_mark(b_km, self.diagram.latitude_deg))

    @cached_property
    def result_lines(self) -> Lines:
        """Parallels to AB, from AC down to the band."""
        values = self.look.results
        across_mm = floats(values) * self.diagram.mm_per_result
        lines = segments(place(across_mm, across_mm), place(self.fg_mm, across_mm))
        return Lines("parallels for p", self.result, floats(values), lines, Numbering(ink=Ink.BLUE, slanted=True))

    @cached_property
    def joining_lines(self) -> tuple[Lines, Lines]:
        """Through the exact marks on DE, BC and FG, which is why they bend a little at BC."""
        values = self.b_values[1:]
        on_de, on_bc, on_fg = (self.diagram.b_mark(floats(values), latitude) for latitude in (0, 45, 90))
        return (
            Lines("joining lines from DE to BC", B, floats(values), segments(on_de, on_bc)),
            Lines("joining lines from BC to FG", B, floats(values), segments(on_bc, on_fg)),
        )

    @cached_property
    def fine_marks(self) -> Lines:
        """Fifths between the joining lines, on the line where the rays end."""
        values = sorted({*multiples(self.look.fine_step_km, 0, self.b_high)} - {*self.b_values})
        feet = self.diagram.b_mark(floats(values), self.diagram.latitude_deg)
        away = feet - place(self.diagram.centre_depth_mm, 0)
        depth_mm = self.look.fine_mark_mm
        return Lines("fine marks for b", B, floats(values), segments(feet, feet - depth_mm * away / away[:, 1:]))

    @cached_property
    def latitudes(self) -> Lines:
        values = self.look.latitudes_deg
        depths_mm = floats([self.diagram.latitude_depth_mm(latitude) for latitude in values])
        return Lines("latitude lines", LATITUDE, floats(values), parallels(depths_mm))

    @cached_property
    def own_latitude(self) -> Lines:
        """The line on which the rays end, unless it is one of the usual ones."""
        depth_mm = self.diagram.latitude_depth_mm(self.diagram.latitude_deg)
        usual = np.abs(self.latitudes.segments[:, 0, 1] + SIN_60 * depth_mm).min() < 0.05
        named = {} if usual else {f"φ = {angle_text(self.diagram.latitude_deg)}": parallels(depth_mm)[0]}
        return Lines.named("line of the chart's latitude", named)

    @cached_property
    def latitude_leaders(self) -> tuple[Lines, Lines]:
        """On both sides the latitude lines run out, then fan apart to their numerals: (the runs, the last pieces)."""
        lines = self.latitudes.segments
        shape = self.look.latitude_leaders
        pitch_mm = max(shape.pitch_mm, SIN_60 * (self.de_mm - self.fg_mm) / (len(lines) - 1))
        levels = lines[0, 0, 1] + pitch_mm * np.arange(len(lines))
        runs, tips = [], []
        for end, outwards in ((0, -1), (1, 1)):
            bend_x = lines[0, end, 0] + outwards * shape.run_mm
            bends = points(bend_x, lines[:, end, 1])
            knees = points(bend_x + outwards * shape.fan_mm, levels)
            runs += [segments(lines[:, end], bends), segments(bends, knees)]
            tips.append(segments(knees, knees + floats([outwards * shape.tip_mm, 0])))
        values = list(self.latitudes.values)
        numbering = Numbering(ink=Ink.RED)
        return (
            Lines("latitude leaders", LATITUDE, floats(values * 4), np.concatenate(runs)),
            Lines(
                "latitude numerals", LATITUDE, floats(values * 2), np.concatenate(tips), numbering, all_numbered=True
            ),
        )

    @cached_property
    def centre(self) -> Lines:
        leader = segments(*place(self.diagram.centre_depth_mm, [0, -self.look.leader_mm]))[0]
        return Lines.named("projection centre", {"H": leader})

    def parts(self, more_lines: tuple[Lines, ...], more_scales: tuple[Scale, ...] = ()) -> list[Part]:
        net = (self.sides, self.a_parallels, self.rays, self.result_lines, self.centre)
        band = (self.latitudes, self.own_latitude, *self.joining_lines, self.fine_marks, *self.latitude_leaders)
        return [
            Part(TRIANGLE, (*net, *band, *more_lines), (*self.a_scales, self.b_scale, *more_scales)),
            Part(part_name(self.dividers), self.dividers.families),
        ]


class MarksOne(Marks[DiagramOne]):
    b_numberings = (Numbering(), Numbering(factor=DiagramOne.KM2_PER_KM, ink=Ink.GREEN, slanted=True))

    @cached_property
    def excess_line(self) -> Lines:
        return Lines.named(
            "line JK", {"JK": parallels(self.diagram.depth_mm(DiagramOne.EXCESS_A_KM), self.look.leader_mm)[0]}
        )

    @cached_property
    def excess_scale(self) -> Scale | None:
        """Its zero lies straight under the point where JK leaves AB."""
        if not (look := self.look.excess):
            return None
        zero = floats([-self.diagram.depth_mm(DiagramOne.EXCESS_A_KM) / 2, -SIN_60 * self.de_mm - look.drop_mm])
        excess = Quantity("ε", self.diagram.angles.small_symbol)
        mm_per_unit = self.diagram.mm_per_excess
        return Scale(
            "scale for ε", excess, lambda value: zero + points(value * mm_per_unit, 0), 0, look.high, RIGHT_SIDE
        )

    @cached_property
    def excess_carrier(self) -> Lines:
        named = {"of ε": self.excess_scale.carrier.corners} if self.excess_scale else {}
        return Lines.named("line of the scale for ε", named)

    @cached_property
    def special_rays(self) -> Lines:
        """They start where AM comes clear of AB, and go on across the band."""
        b_km = floats([DiagramOne.LOG_STRETCH_B_KM, DiagramOne.STRETCH_B_KM])
        ends = self.ray_to(b_km)[:, 1]
        starts = (
            ends * self.look.special_ray_gap_mm / self.diagram.across_mm(DiagramOne.STRETCH_B_KM, MIDDLE_LATITUDE_DEG)
        )
        on_de, on_bc, on_fg = (self.diagram.b_mark(b_km[:1], latitude)[0] for latitude in (0, 45, 90))
        al, am = segments(starts, ends)
        lines = {
            "AL": al,
            "AM": am,
            "L from DE to BC": floats([on_de, on_bc]),
            "L from BC to FG": floats([on_bc, on_fg]),
        }
        return Lines.named("rays AL and AM", lines)


class MarksTwo(Marks[DiagramTwo]):
    @cached_property
    def lm_mm(self) -> float:
        return self.diagram.log_units_at_m * self.diagram.mm_per_log_unit

    @cached_property
    def log_line(self) -> Lines:
        """LM, and the sides carried on to it from below the numerals of b."""
        depths_mm = floats([min(self.de_mm + self.look.side_gap_mm, self.lm_mm - 1), self.lm_mm])
        length_mm = max(self.lm_mm, float(self.log_scale.high) * self.diagram.mm_per_log_unit)
        lines = {"LM": place(self.lm_mm, [0, length_mm]), "DL": place(depths_mm, 0), "EM": place(depths_mm, depths_mm)}
        return Lines.named("line LM", lines)

    @cached_property
    def log_scale(self) -> Scale:
        mm_per_unit = self.diagram.mm_per_log_unit
        high = self.look.additament_high or math.floor(self.diagram.log_units_at_m)
        units = Quantity("additament", "units")
        return Scale("additament on LM", units, lambda n: place(self.lm_mm, n * mm_per_unit), 0, high, RIGHT_SIDE)

    @cached_property
    def change_dividers(self) -> Transversal:
        if self.look.change_dividers is None:
            raise ValueError("the look is not that of diagram II")
        metres = Quantity("b", "m")
        return Transversal("scale for metres", metres, self.diagram.mm_per_change_m, self.look.change_dividers)
