"""Engel's procedures, carried out on measured marks and compared with the exact formulas."""

from functools import partial
from typing import Any

import numpy as np

from nomograms.charts.dividers import part_name
from nomograms.charts.engel import words
from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG, DiagramOne, DiagramTwo
from nomograms.charts.engel.look import Look
from nomograms.charts.engel.marks import Marks, MarksOne, MarksTwo
from nomograms.charts.engel.studies import studies
from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.dividers import length_along, read_with_dividers
from nomograms.claims.hand import Hand, spread
from nomograms.claims.measured import Measured, MeasuredLines, interpolated
from nomograms.drawing.geometry.plane import Floats, floats, intersection, meeting_point, norm, segments, span, unit
from nomograms.geodesy import spherical

CASES = 10_000
SPECIAL_CASES = 500


class Reader:
    """A person with straightedge and dividers in front of one measured diagram."""

    def __init__(self, marks: Marks[Any], measured: Measured, hand: Hand) -> None:
        self.marks, self.measured, self.hand = marks, measured, hand
        sides = measured.lines[marks.sides.name]
        self.ab, self.apex = sides["AB"], intersection(sides["AB"], sides["AC"])
        self.a_scales = [measured.scales[scale.name] for scale in marks.a_scales]
        self.a_range = self.a_scales[0].range
        self.b_range = measured.lines[marks.rays.name].range

    def parallel(self, a_km: Floats) -> Floats:
        on_ab, on_ac = (self.hand.place(scale.point_at(a_km)) for scale in self.a_scales)
        # At A itself the two marks coincide, and the reader keeps the straightedge parallel to BC.
        base = self.measured.lines[self.marks.latitudes.name].segments[0]
        return segments(on_ab, np.where(norm(on_ac - on_ab)[:, None] > 5, on_ac, on_ab + 5 * unit(span(base))))

    def band_point(self, b_km: Floats, latitude_deg: Floats) -> Floats:
        """Where b's joining line reaches the latitude."""
        lower, upper = (self.measured.lines[half.name].line_at(b_km) for half in self.marks.joining_lines)
        joining = np.where((latitude_deg < MIDDLE_LATITUDE_DEG)[:, None, None], lower, upper)
        return intersection(joining, self.measured.lines[self.marks.latitudes.name].line_at(latitude_deg))

    def ray(self, b_km: Floats, latitude_deg: Floats) -> Floats:
        return segments(self.apex, self.hand.place(self.band_point(b_km, latitude_deg)))

    def length(self, parallel: Floats, ray: Floats) -> Floats:
        """From AB to the ray, read on the scale for dividers. A long one is taken from a dashed line."""
        start, on_start = self.start_of_span(parallel, ray)
        ends = (self.hand.place(end) for end in (on_start, intersection(parallel, ray)))
        return start + read_with_dividers(self.measured, self.marks.dividers, length_along(parallel, *ends), self.hand)

    def start_of_span(self, parallel: Floats, ray: Floats) -> tuple[Floats, Floats]:
        """The value of the line from which the dividers are set, and its point on the parallel."""
        on_ab = intersection(parallel, self.ab)
        estimate = length_along(parallel, on_ab, intersection(parallel, ray)) / self.marks.diagram.mm_per_result
        start = self.marks.start_of_span(estimate)
        on_dashed = intersection(parallel, self.measured.lines[self.marks.result_lines.name].line_at(start))
        return start, np.where(start[:, None] > 0, on_dashed, on_ab)

    def excess(self, marks: MarksOne, ray: Floats) -> Floats:
        """Along JK from AB to the ray, in the sheet's unit of small angles."""
        jk = np.broadcast_to(self.measured.lines[marks.excess_line.name]["JK"], ray.shape)
        if not marks.excess_scale:  # format 1 read it on the scale for dividers
            return self.length(jk, ray)
        ends = (self.hand.place(intersection(jk, line)) for line in (self.ab, ray))
        scale = self.measured.scales[marks.excess_scale.name]
        along = unit(scale.feet[-1] - scale.feet[0])
        return scale.value_at(self.hand.place(scale.feet[0] + length_along(jk, *ends)[:, None] * along))

    def on_the_net(self, a_km: Floats, b_km: Floats) -> Floats:
        """With no tools: between the drawn parallels and rays, and read between the dashed lines."""
        lines = self.measured.lines
        parallel, ray = lines[self.marks.a_parallels.name].line_at(a_km), lines[self.marks.rays.name].line_at(b_km)
        return lines[self.marks.result_lines.name].value_at(self.hand.place(intersection(parallel, ray)))

    def change_on_lm(self, marks: MarksTwo, a_km: Floats, change_m: Floats) -> Floats:
        """Section h: lay off a change on a's parallel and project it from A on to LM."""
        slants: MeasuredLines = self.measured.lines[marks.change_dividers.slants.name]
        zero_line = self.measured.lines[marks.change_dividers.frame.name]["the zero line"]
        spans_mm = norm(slants.segments[:, 0] - zero_line[0])
        laps, rest_m = np.divmod(change_m, slants.values[-1])
        change_mm = self.hand.place(laps * spans_mm[-1] + interpolated(slants.values, spans_mm, rest_m))
        parallel = self.parallel(a_km)
        laid_off = parallel[:, 0] + change_mm[:, None] * unit(span(parallel))
        on_lm = intersection(segments(self.apex, laid_off), self.measured.lines[marks.log_line.name]["LM"])
        return self.measured.scales[marks.log_scale.name].value_at(self.hand.place(on_lm))


def claim_1(diagram: DiagramOne, look: Look | None) -> Claim:
    marks = MarksOne(diagram, look)
    excess_scales = (marks.excess_scale,) if marks.excess_scale else ()
    return Claim(
        marks.parts((marks.excess_line, marks.special_rays, marks.excess_carrier), excess_scales),
        partial(_procedures_1, marks),
        {"p": "0.01 m (Engel)"},
        partial(studies, marks),
        look=marks.look,
        captions=words.captions_1(marks),
        statements=words.statements(marks),
    )


def claim_2(diagram: DiagramTwo, look: Look | None) -> Claim:
    marks = MarksTwo(diagram, look)
    for_metres = Part(part_name(marks.change_dividers), marks.change_dividers.families)
    return Claim(
        [*marks.parts((marks.log_line,), (marks.log_scale,)), for_metres],
        partial(_procedures_2, marks),
        {"p": "0.02″ (Engel)"},
        partial(studies, marks),
        look=marks.look,
        captions=words.captions_2(marks),
        statements=words.statements(marks),
    )


def _procedures_1(marks: MarksOne, measured: Measured, hand: Hand) -> list[Readings]:
    reader, diagram = Reader(marks, measured, hand), marks.diagram
    per_m, radius_m = diagram.mm_per_result, diagram.own_radius_m
    special_rays = measured.lines[marks.special_rays.name]

    area_km2, latitude = spread(SPECIAL_CASES, (0, reader.b_range[1] * diagram.KM2_PER_KM), (0, 90))
    excess = reader.excess(marks, reader.ray(area_km2 / diagram.KM2_PER_KM, latitude))
    exact_excess = diagram.angles.of_arcsec(
        spherical.excess_arcsec(area_km2 * 1e6, diagram.ellipsoid.mean_radius_m(latitude))
    )

    y1, y2 = spread(SPECIAL_CASES, reader.a_range, reader.a_range)
    on_al = [reader.length(reader.parallel(a), special_rays["AL"]) for a in (y1 / 2, (y1 + y2) / 2, y2 / 2)]
    log_stretch = diagram.UNITS_PER_M * np.sum(on_al, axis=0)
    exact_log_stretch = spherical.log_stretch_units(1000 * y1, 1000 * y2, radius_m)
    stretch = reader.length(reader.parallel(y1), special_rays["AM"]) / diagram.STRETCH_B_KM
    return [
        *_shared_procedures(reader),
        Readings(
            "excess on JK",
            diagram.angles.small_symbol,
            {"F": area_km2, "φ": latitude},
            excess,
            exact_excess,
            diagram.mm_per_excess,
        ),
        Readings("log s − log S on AL", "units", {"y₁": y1, "y₂": y2}, log_stretch, exact_log_stretch, per_m / 100),
        Readings("stretch on AM", "m", {"y": y1}, stretch, spherical.stretch_per_km_m(1000 * y1, radius_m), per_m * 10),
    ]


def _procedures_2(marks: MarksTwo, measured: Measured, hand: Hand) -> list[Readings]:
    reader, diagram = Reader(marks, measured, hand), marks.diagram
    a_km, share = spread(SPECIAL_CASES, (reader.a_range[1] / 8, reader.a_range[1]), (0, 0.99))
    change_m = share * diagram.CHANGE_ON_BC_M * a_km / diagram.a_limit_km
    read, exact = reader.change_on_lm(marks, a_km, change_m), spherical.log_additament_units(1000 * a_km, change_m)
    return [
        *_shared_procedures(reader),
        Readings("additament on LM", "units", {"a": a_km, "b": change_m}, read, exact, diagram.mm_per_log_unit),
    ]


def _shared_procedures(reader: Reader) -> list[Readings]:
    diagram, lines = reader.marks.diagram, reader.measured.lines
    result_unit, per_unit, radius_m = diagram.result_unit, diagram.mm_per_result, diagram.ellipsoid.mean_radius_m

    a, b, latitude = spread(CASES, reader.a_range, (0, reader.b_range[1]), (0, 90))
    read = reader.length(reader.parallel(a), reader.ray(b, latitude))
    exact = diagram.exact(1000 * a, 1000 * b, radius_m(latitude))
    anywhere = Readings("p", result_unit, {"a": a, "b": b, "φ": latitude}, read, exact, per_unit)

    a, b = spread(2 * SPECIAL_CASES, lines[reader.marks.a_parallels.name].range, reader.b_range)
    exact = diagram.exact(1000 * a, 1000 * b, radius_m(diagram.latitude_deg))
    on_net = Readings("p on the net", result_unit, {"a": a, "b": b}, reader.on_the_net(a, b), exact, per_unit)

    lower, upper = (lines[half.name].segments for half in reader.marks.joining_lines)
    meeting_mm = norm(meeting_point(segments(lower[:, 0], upper[:, 1])) - reader.apex)
    marked_mm = norm(lines[reader.marks.centre.name]["H"][0] - reader.apex)
    return [anywhere, on_net, Readings("H from A", "mm", {}, floats([meeting_mm]), floats([marked_mm]), 1.0)]
