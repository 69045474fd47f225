"""One of Engel's diagrams on a page: its level lines, its rays through the latitude band, and the dividers."""

from typing import Any

import numpy as np

from nomograms.charts.dividers import part_name
from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG
from nomograms.charts.engel.marks import TRIANGLE, Marks
from nomograms.charts.page_fields import angle_field, keeping_sign
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.instruments.arithmetic import ceiling, larger
from nomograms.claims.instruments.focus import around
from nomograms.claims.instruments.kinds import Guide, Marker, Sets, Straightedge
from nomograms.claims.instruments.procedure import Field, Move
from nomograms.claims.instruments.sheet import MeasuredSheet, scale_of
from nomograms.claims.instruments.terms import (
    POINTER,
    TRAVEL_MM,
    Operand,
    Term,
    along,
    before,
    clamped,
    distance,
    field,
    line,
    line_for,
    meet,
    nearest,
    place,
    point,
    term,
    where,
)
from nomograms.claims.instruments.transversal import ScaleForDividers, taken
from nomograms.claims.instruments.wording import Reading, Wording
from nomograms.drawing.geometry.plane import intersection, points, segments
from nomograms.drawing.scales.marks import Lines
from nomograms.language import say

LATITUDE_DEG = abs(field("latitude"))
_LEVEL = (1.0, 0.0)
_NUMERALS_MM = 20.0  # the room that they take around the triangle


class PageReader:
    """As `procedures.Reader`, but in terms. Its methods take the sizes with which the diagram is entered."""

    def __init__(self, sheet: MeasuredSheet, marks: Marks[Any]) -> None:
        self.sheet = sheet
        self.marks = marks
        self.words = Wording(marks.diagram.angles)
        self.ab, self.ac = (sheet.line(marks.sides.name, side) for side in ("AB", "AC"))
        self.apex = intersection(self.ab, self.ac)
        self.dividers = ScaleForDividers(sheet, marks.dividers, part_name(marks.dividers))
        self.a_scale = sheet.scale(marks.a_scales[0].name)
        self.triangle = around(self.apex, self.ab[1], self.ac[1], margin_mm=_NUMERALS_MM)
        self._latitude_line = line_for(sheet.lines(marks.latitudes.name), LATITUDE_DEG)
        self._joining = [self._with_ab(half) for half in marks.joining_lines]

    def latitude_field(self) -> Field:
        return angle_field("latitude", say("latitude"), AngleUnit(), self.sheet.settings["latitude"], -90, 90, "φ")

    def band_point(self, b_km: Operand) -> Term:
        """Where b's joining line reaches the latitude."""
        lower, upper = (line_for(half, b_km) for half in self._joining)
        return meet(where(LATITUDE_DEG < MIDDLE_LATITUDE_DEG, lower, upper), self._latitude_line)

    def level_line(self, a_km: Operand) -> Term:
        on_ab = place(self.a_scale, a_km)
        return line(on_ab, on_ab + _LEVEL)

    def dragged_a_km(self) -> Term:
        """Of the level line through the pointer."""
        return nearest(self.a_scale, meet(self.ab, line(POINTER, POINTER + _LEVEL)))

    def dragged_b_km(self, to: Operand = POINTER) -> Term:
        """Of the ray through a point. The marks for b stand evenly on every latitude's line."""
        first, last = self.band_point(0), self.band_point(self.marks.b_high)
        share = along(line(first, last), meet(line(self.apex, to), self._latitude_line)) / distance(first, last)
        return clamped(share, 0, 1) * self.marks.b_high

    def through_band(self, b_km: Operand, text: str, sets: Sets, name: str) -> list[Move]:
        """From the foot up to the latitude, and from there a straightedge to A. `text` says where to start."""
        in_band = self.band_point(b_km)
        lower = line_for(self._joining[0], b_km)
        bend = where(LATITUDE_DEG < MIDDLE_LATITUDE_DEG, in_band, lower.item(1))
        ends = [meet(self._latitude_line, side) for side in (self.ab, self.ac)]
        latitude = self.words.degrees(LATITUDE_DEG)
        follow = say("Follow its joining line up through the latitude band to φ = {latitude}.", latitude=latitude)
        followed = [
            Guide(ends, name="latitude"),
            Guide([lower.item(0), bend, in_band], name="joining line"),
            Marker(ends[0], "φ", name="φ", sets=keeping_sign("latitude", self._dragged_latitude_deg())),
            Marker(in_band, name, name="b", sets=sets),
        ]
        ray = Straightedge([in_band, self.apex], name="ray", sets=sets)
        return [
            Move(self.words.sentence(text, follow), followed, focus=around(in_band)),
            Move(say("Lay a straightedge from there to A. It is your ray."), [ray], focus=self.triangle),
        ]

    def along_level_line(self, a_km: Operand, ray: Operand, text: str, sets: Sets, name: str) -> Move:
        level_line = self.level_line(a_km)
        on_ab = level_line.item(0)
        instruments = [
            Guide([on_ab, meet(level_line, ray)], name="level line"),
            Marker(on_ab, name, name=name, sets=sets),
        ]
        return Move(self.words.sentence(text), instruments, focus=self.triangle)

    def span(self, a_km: Operand, ray: Operand, decimals: int, sets: Sets, sets_b: bool = False) -> Reading:
        """From AB or a heavy dashed line to the ray, and then on the scale for dividers.

        `sets` are those of the crossing. With `sets_b`, opening the dividers on their scale turns the ray.
        """
        words, diagram = self.words, self.marks.diagram
        level_line = self.level_line(a_km)
        crossing = meet(level_line, ray)
        start = self._start_of_span(distance(level_line.item(0), crossing) / diagram.mm_per_result)
        dashed_line = line_for(self.sheet.lines(self.marks.result_lines.name), start)
        on_start = where(start > 0, meet(level_line, dashed_line), level_line.item(0))
        spanned = self.dividers.reading(distance(on_start, crossing))
        value = start + spanned.value
        taking = words.either(
            start > 0,
            say("Set the dividers from the dashed line {start} to the crossing.", start=words.given(start)),
            say("Set the dividers from AB to the crossing."),
        )
        read = diagram.with_unit(words.number(value, decimals))
        total = words.either(
            start > 0,
            say("With the dashed line's {start}, that makes {read}.", start=words.given(start), read=read),
            say("That makes {read}.", read=read),
        )
        set_up = [*taken(on_start, crossing, sets), Marker(crossing, name="crossing", sets=sets)]
        opened = keeping_sign("b", self.dragged_b_km(before(crossing) + point(TRAVEL_MM, 0))) if sets_b else {}
        moves = [
            Move(words.sentence(taking), set_up, focus=around(on_start, crossing)),
            spanned.carrying(words.sentence(spanned.text(words, decimals), total), opened),
        ]
        return Reading(value, moves)

    def _start_of_span(self, estimate: Term) -> Term:
        """As `Marks.start_of_span`."""
        return self.marks.lap * larger(0, ceiling((estimate - self.dividers.high) / self.marks.lap))

    def _with_ab(self, half: Lines) -> Term:
        """One half of the joining lines, with AB as the line for b = 0."""
        measured = self.sheet.measured.lines[half.name]
        joining = self.sheet.at(TRIANGLE, measured.segments)
        on_ab = intersection(segments(joining[0], joining[-1]), self.ab)
        return term("lines", np.concatenate([[0], measured.values]), np.concatenate([on_ab[None], joining]))

    def _dragged_latitude_deg(self) -> Term:
        latitudes = self.sheet.measured.lines[self.marks.latitudes.name]
        levels = self.sheet.at(TRIANGLE, latitudes.segments)[:, 0, 1]
        return nearest(scale_of(latitudes.values, points(0, levels)), point(0, POINTER.y))
