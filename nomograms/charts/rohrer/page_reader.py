"""The two readings of Rohrer's chart on a page, as `procedures.Reader` makes them, but in terms."""

import numpy as np

from nomograms.charts.dividers import part_name
from nomograms.charts.page_fields import fitting_factor, keeping_sign
from nomograms.charts.rohrer.marks import DIAGRAM, SCALE_TWO, Marks
from nomograms.claims.instruments.arithmetic import floor, larger, log10, sign
from nomograms.claims.instruments.focus import around
from nomograms.claims.instruments.kinds import Dividers, Guide, Marker, Straightedge
from nomograms.claims.instruments.procedure import Move
from nomograms.claims.instruments.sheet import MeasuredSheet, scale_of
from nomograms.claims.instruments.terms import (
    POINTER,
    TRAVEL_MM,
    Operand,
    Term,
    before,
    clamped,
    distance,
    field,
    line,
    meet,
    nearest,
    place,
    point,
    read,
    where,
)
from nomograms.claims.instruments.transversal import ScaleForDividers, taken
from nomograms.claims.instruments.wording import Reading, Wording
from nomograms.drawing.geometry.plane import intersection, span
from nomograms.language import say

SIDE_M = field("s")
ZENITH_DEG = field("zenith")
HEIGHT_M = field("height")
_SECOND_PAIR = "second pair"  # of dividers, so that both readings stay in sight
_ROUNDING = 1e-9  # so that a side of just a tenth of AB is entered as it is


class PageReader:
    def __init__(self, sheet: MeasuredSheet, marks: Marks) -> None:
        self.marks = marks
        self.words = Wording(marks.laws.angles)
        self.meridian_km = marks.laws.grid.false_easting_m / 1000
        self.y_km = abs(field("ordinate") - self.meridian_km)
        self._sheet = sheet
        self.dividers = ScaleForDividers(sheet, marks.dividers, part_name(marks.dividers))
        self._longest_m = longest_m = 1000 * marks.laws.s_max_km
        tenfolds = 10 ** larger(0, floor(log10(longest_m / SIDE_M) - _ROUNDING))
        self._factor = fitting_factor(SIDE_M, longest_m) * tenfolds
        self._entered_m = SIDE_M * self._factor

    def side_correction(self, height_m: Operand) -> Reading:
        """S − s, from the diagram."""
        sheet, marks, words = self._sheet, self.marks, self.words
        ab, bc, ac = (sheet.line(marks.sides.name, side) for side in ("AB", "BC", "AC"))
        apex = intersection(ab, ac)
        rays = sheet.measured.lines[marks.rays.name]
        heights = scale_of(rays.values, intersection(sheet.at(DIAGRAM, rays.segments), bc))
        sides, ordinates = sheet.scale(marks.s_scale.name), sheet.scale(marks.y_scale.name)
        at_s = place(sides, self._entered_m / 1000)
        at_h = place(heights, height_m)
        at_y = place(ordinates, self.y_km)
        upright = line(at_s, at_s + span(bc))
        on_h, on_y = (meet(upright, line(apex, end)) for end in (at_h, at_y))
        spanned = self.dividers.reading(distance(on_y, on_h))
        value = sign(on_h.y - on_y.y) * spanned.value

        away_km = before(sign(field("ordinate") - self.meridian_km)) * nearest(ordinates, POINTER)
        sets_s = self._sets_side(1000 * nearest(sides, POINTER))
        sets_y = {"ordinate": self.meridian_km + away_km}

        def sets_h(to: Term) -> dict[str, Operand]:
            return keeping_sign("height", nearest(heights, meet(line(apex, to), bc)))

        opened = before(on_h) + point(0, before(sign(value)) * TRAVEL_MM)
        find_s = say("Find s = {s} on AB, and go straight up.", s=words.entered(SIDE_M / 1000, self._factor, "km"))
        find_h = say("Mark where the ray for H = {h} m crosses that upright.", h=words.given(height_m))
        find_y = say("Lay a straightedge from A to y = {y} km, and mark its crossing too.", y=words.given(self.y_km))
        higher = words.either(value < 0, say("The mark for H is the lower"), say("The mark for H is the higher"))
        total = f"{higher}: S − s = {words.signed(value, 3)} m."
        for_s = [Guide([at_s, meet(upright, ac)], name="upright"), Marker(at_s, "s", name="s", sets=sets_s)]
        h_handle = Marker(at_h, "H", name="H", sets=keeping_sign("height", nearest(heights, POINTER)))
        for_h = [Guide([apex, at_h], name="ray"), Marker(on_h, name="on H"), h_handle]
        y_handle = Marker(at_y, "y", name="y", sets=sets_y)
        for_y = [Straightedge([at_y, apex], name="to y", sets=sets_y), Marker(on_y, name="on y"), y_handle]
        diagram = around(apex, *bc)
        moves = [
            Move(words.sentence(find_s), for_s, focus=diagram),
            Move(words.sentence(find_h), for_h, focus=diagram),
            Move(words.sentence(find_y), for_y, focus=diagram),
            Move(
                say("Set the dividers from mark to mark."),
                taken(on_y, on_h, {**sets_s, **sets_h(POINTER)}),
                focus=around(on_y, on_h),
            ),
            spanned.carrying(words.sentence(spanned.text(words, 3), total), sets_h(opened)),
            words.standing_for(value, value / self._factor, words.signed(value / self._factor, 4) + " m"),
        ]
        return Reading(value / self._factor, moves)

    def curvature_term(self, height_m: Operand, zenith_deg: Term) -> Reading:
        """q s² / sin² z, from scales II and I."""
        sheet, marks, words = self._sheet, self.marks, self.words
        per_degree = marks.laws.angles.of_degrees(1.0)
        zeniths = sheet.scale(marks.zenith_scale.name)
        on_z = place(zeniths, (90 - abs(90 - zenith_deg)) * per_degree)
        on_h = self._height_on_scale_two(height_m)
        in_first = self._entered_m <= marks.look.change_of_row_m
        sides = where(in_first, *(sheet.scale(row.sides.name) for row in marks.rows))
        terms = where(in_first, *(sheet.scale(row.terms.name) for row in marks.rows))
        start = place(sides, self._entered_m)
        end = start + point(on_h.x - on_z.x, 0)
        value = read(terms, end)
        term_m = value / self._factor**2

        from_level_deg = 90 - nearest(zeniths, before(on_z) + point(TRAVEL_MM, 0)) / per_degree
        sets_z = {"zenith": 90 - before(sign(90 - ZENITH_DEG)) * from_level_deg}
        sets_s = self._sets_side(nearest(before(sides), before(start) + point(TRAVEL_MM, 0)))
        on_two = [*taken(on_h, on_z, sets_z, "on scale II", _SECOND_PAIR), Marker(on_z, "z", name="z", sets=sets_z)]
        on_one = [Dividers(end, start, name=_SECOND_PAIR, sets=sets_s), Marker(start, "s", name="s on I", sets=sets_s)]
        take = say(
            "On scale II, set the dividers from z = {z} to H = {h} km.",
            z=words.angle(zenith_deg),
            h=words.given(height_m / 1000),
        )
        carry = say(
            "On scale I, put the point that stood on z on s = {s}. At the other point read q s² / sin² z = {read} m.",
            s=words.entered(SIDE_M, self._factor, "m"),
            read=words.number(value, 3),
        )
        moves = [
            Move(words.sentence(take), on_two, focus=around(on_z, on_h)),
            Move(words.sentence(carry), on_one, focus=around(start, end)),
            words.standing_for(value, term_m, words.number(term_m, 4) + " m"),
        ]
        return Reading(term_m, moves)

    def _sets_side(self, side_m: Term) -> dict[str, Operand]:
        """A handle stops where s would be entered with another factor."""
        return {"s": clamped(side_m, self._longest_m / 10, self._longest_m)}

    def _height_on_scale_two(self, height_m: Operand) -> Operand:
        """The mark for a level sight is the zero of H as well. Where k does not change with H, it is the only one."""
        measured = self._sheet.measured
        zero = measured.scales[self.marks.zenith_scale.name].feet[-1:]
        marks = measured.lines[self.marks.height_marks[0].name]
        above = marks.values > 0
        feet = self._sheet.at(SCALE_TWO, np.concatenate([zero, marks.segments[above, 0]]))
        if not above.any():
            return point(*feet[0])
        return place(scale_of(np.concatenate([[0], 1000 * marks.values[above]]), feet), height_m)
