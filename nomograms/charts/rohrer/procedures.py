"""Rohrer's procedures, carried out on measured marks and compared with the exact formulas."""

import math
from functools import partial

import numpy as np

from nomograms.charts.rohrer import words
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.look import Look
from nomograms.charts.rohrer.marks import Marks
from nomograms.charts.rohrer.studies import studies
from nomograms.claims.claim import Claim, Readings
from nomograms.claims.dividers import read_with_dividers
from nomograms.claims.hand import Hand, spread
from nomograms.claims.measured import Measured, interpolated
from nomograms.drawing.geometry.plane import Floats, floats, intersection, segments, span
from nomograms.geodesy import heights

CASES = 5000


class Reader:
    """A person with dividers in front of the measured sheet."""

    def __init__(self, marks: Marks, measured: Measured, hand: Hand) -> None:
        self.marks, self.measured, self.hand = marks, measured, hand

    def diagram_points(self, s_km: Floats, height_m: Floats, y_km: Floats) -> tuple[Floats, Floats, Floats]:
        """s on AB, and above it the points on the rays for y and for H."""
        sides, scales = self.measured.lines[self.marks.sides.name], self.measured.scales
        on_ab = self.hand.place(scales[self.marks.s_scale.name].point_at(s_km))
        parallel = segments(on_ab, on_ab + span(sides["BC"]))
        y_ray = segments(intersection(sides["AB"], sides["AC"]), scales[self.marks.y_scale.name].point_at(y_km))
        h_ray = self.measured.lines[self.marks.rays.name].line_at(height_m)
        return on_ab, self.hand.place(intersection(parallel, y_ray)), self.hand.place(intersection(parallel, h_ray))

    def side_correction_m(self, s_km: Floats, height_m: Floats, y_km: Floats) -> Floats:
        _, on_y, on_h = self.diagram_points(s_km, height_m, y_km)
        return read_with_dividers(self.measured, self.marks.dividers, (on_h - on_y)[:, 1], self.hand)

    def scale_two_points(self, zenith_deg: Floats, height_m: Floats) -> tuple[Floats, Floats]:
        z_scale = self.measured.scales[self.marks.zenith_scale.name]
        h_marks = self.measured.lines[self.marks.height_marks[0].name]
        # The mark for 90° is the zero of H as well.
        heights_m = np.concatenate([[0], 1000 * h_marks.values[h_marks.values > 0]])
        feet = np.concatenate([z_scale.feet[-1:], h_marks.segments[h_marks.values > 0, 0]])
        on_z = z_scale.point_at(self.marks.laws.angles.of_degrees(90 - np.abs(90 - zenith_deg)))
        return self.hand.place(on_z), self.hand.place(interpolated(heights_m, feet, height_m))

    def scale_one_points(self, s_m: Floats, step_mm: Floats, by_logarithm: bool = False) -> tuple[Floats, Floats]:
        """Where the dividers stand on the line of scale I."""
        starts = []
        for row in self.marks.rows:
            sides, logarithms = self.measured.scales[row.sides.name], self.measured.scales[row.logarithms.name]
            starts.append(sides.point_at(s_m))
            if by_logarithm:
                starts[-1][:, 0] = logarithms.point_at(np.log10(s_m))[:, 0]
        start = self.hand.place(np.where((s_m <= self.marks.look.change_of_row_m)[:, None], *starts))
        return start, self.hand.place(start + step_mm[:, None] * (1, 0))

    def curvature_term_m(self, s_m: Floats, zenith_deg: Floats, height_m: Floats, by_logarithm: bool = False) -> Floats:
        """NaN where the step runs off its row."""
        on_z, on_h = self.scale_two_points(zenith_deg, height_m)
        _, ends = self.scale_one_points(s_m, (on_h - on_z)[:, 0], by_logarithm)
        terms_m, in_first = np.full(len(s_m), np.nan), s_m <= self.marks.look.change_of_row_m
        for row, own in zip(self.marks.rows, (in_first, ~in_first), strict=True):
            terms = self.measured.scales[row.terms.name]
            own = own & (ends[:, 0] > terms.feet[0, 0] - 0.01) & (ends[:, 0] < terms.feet[-1, 0] + 0.01)
            terms_m[own] = terms.value_at(ends[own])
        return terms_m


def claim(laws: Laws, look: Look | None) -> Claim:
    marks = Marks(laws, look)
    promises = {"curvature term": "0.01 to 0.1 m (Rohrer)"}
    return Claim(
        marks.parts,
        partial(_procedures, marks),
        promises,
        partial(studies, marks),
        look=marks.look,
        captions=words.captions(marks),
        statements=words.statements(marks),
    )


def _procedures(marks: Marks, measured: Measured, hand: Hand) -> list[Readings]:
    reader, laws, heights_m = Reader(marks, measured, hand), marks.laws, (0, marks.height_max_m)
    s_km, height_m, y_km = spread(CASES, (0, laws.s_max_km), heights_m, (0, marks.look.ordinate_high_km))
    read_m = reader.side_correction_m(s_km, height_m, y_km)
    exact_m = laws.exact_correction_m(1000 * s_km, height_m, y_km)
    limit_mm = 0.04 + marks.neglected_m * marks.look.mm_per_m
    readings = [
        Readings(
            "side correction",
            "m",
            {"s": s_km, "H": height_m, "y": y_km},
            read_m,
            exact_m,
            marks.look.mm_per_m,
            limit_mm,
        )
    ]

    sides_m = (100 * laws.s_max_km, 1000 * laws.s_max_km)
    steepest_deg = laws.degrees(marks.look.zenith_low)
    zeniths_deg = (steepest_deg, 180 - steepest_deg)
    for name, count, by_logarithm in (
        ("curvature term", CASES, False),
        ("curvature term from log s", CASES // 5, True),
    ):
        s_m, zenith_deg, height_m = spread(count, sides_m, zeniths_deg, heights_m)
        read_m = reader.curvature_term_m(s_m, zenith_deg, height_m, by_logarithm)
        exact_m = heights.curvature_term_m(s_m, zenith_deg, height_m, laws.refraction, laws.radius_m)
        mm_per_m = floats(laws.decade_mm / 2 / math.log(10) / exact_m)
        readings.append(Readings(name, "m", {"s": s_m, "z": zenith_deg, "H": height_m}, read_m, exact_m, mm_per_m))
    return readings
