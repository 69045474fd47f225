"""The line LM of diagram II on a page: from a side's change to that of its logarithm, and back."""

import math

from nomograms.charts.dividers import part_name
from nomograms.charts.engel import notes
from nomograms.charts.engel.marks import MarksTwo
from nomograms.charts.engel.page_reader import PageReader
from nomograms.charts.page_fields import MOST_FACTOR, fitting_factor, keeping_sign, length_field
from nomograms.claims.instruments.arithmetic import ceiling, log10, sign
from nomograms.claims.instruments.kinds import Dividers, Instrument, Marker, Straightedge
from nomograms.claims.instruments.procedure import Field, Move, Procedure, Result
from nomograms.claims.instruments.terms import (
    POINTER,
    Operand,
    Term,
    before,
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
from nomograms.geodesy.spherical import log_additament_units
from nomograms.language import say

_SHORTEST_SIDE_KM = 0.001
_MOST_UNITS = 100_000


class LineLM:
    def __init__(self, reader: PageReader, marks: MarksTwo) -> None:
        self._reader = reader
        self._words = reader.words
        self._scale = reader.sheet.scale(marks.log_scale.name)
        self._lm = reader.sheet.line(marks.log_line.name, "LM")
        self.metres = ScaleForDividers(reader.sheet, marks.change_dividers, part_name(marks.change_dividers))
        self._most_units = math.floor(marks.diagram.log_units_at_m)  # beyond AC a ray leaves the level lines
        self._on_a = fitting_factor(field("a"), marks.a_high)
        self._level_line = reader.level_line(field("a") * self._on_a)
        self._on_ab = self._level_line.item(0)
        most_km = MOST_FACTOR * marks.a_high
        self._side = length_field("a", say("the side"), "km", notes.SIDE_KM, _SHORTEST_SIDE_KM, most_km)

    def forwards(self) -> Procedure:
        words, change = self._words, field("b")
        room_mm = distance(self._on_ab, self._crossing(place(self._scale, self._most_units)))
        factor = _shrinking(self._length_mm(abs(change)) / room_mm)
        entered_m = abs(change) * factor
        laid_off = self._on_ab + point(self._length_mm(entered_m), 0)
        on_lm = meet(line(self._reader.apex, laid_off), self._lm)
        value = read(self._scale, on_lm)
        units = sign(change) * value * self._on_a / factor
        dragged = self._crossing(place(self._scale, nearest(self._scale, POINTER)))
        sets = keeping_sign("b", self._change_m(distance(self._on_ab, dragged)) / before(factor))

        take = say(
            "Take b = {b} in the dividers from the scale for LM; a long one in parts.",
            b=words.entered(change, factor, "m"),
        )
        lay_off = say("Lay it off from AB along the level line for a = {a}.", a=self._side_text())
        project = say("A straightedge from A through that point meets LM at {read} units.", read=words.number(value, 2))
        moves = [
            Move(words.sentence(take), [self.metres.taking(entered_m % self.metres.high).dividers()]),
            Move(words.sentence(lay_off), [Dividers(self._on_ab, laid_off, name="dividers"), self._side_handle()]),
            Move(words.sentence(project), self._straightedge(on_lm, sets)),
            words.standing_for(value, units, words.number(units, 2)),
        ]
        fields = [self._side, length_field("b", say("its change"), "m", notes.CHANGE_M)]
        result = Result("units", say("change of log a, in units of the 7th decimal"), "", units, 2)
        return Procedure(say("Logarithmic additament, on LM"), fields, moves, [result])

    def backwards(self) -> Procedure:
        words, units = self._words, field("units")
        factor = _shrinking(abs(units) / self._most_units)
        on_lm = place(self._scale, abs(units) * factor)
        crossing = self._crossing(on_lm)
        value = self._change_m(distance(self._on_ab, crossing))
        change_m = sign(units) * value / self._on_a / factor

        project = say("Lay a straightedge from A to {units} on LM.", units=words.entered(units, factor, say("units")))
        take = say("On the level line for a = {a}, set the dividers from AB to the straightedge.", a=self._side_text())
        carry = say("On the scale for LM, a long span in parts, they give {read} m.", read=words.number(value, 3))
        moves = [
            Move(
                words.sentence(project), self._straightedge(on_lm, keeping_sign("units", nearest(self._scale, POINTER)))
            ),
            Move(words.sentence(take), [*taken(self._on_ab, crossing), self._side_handle()]),
            Move(words.sentence(carry), [self.metres.taking(value % self.metres.high).dividers()]),
            words.standing_for(value, change_m, words.number(change_m, 3) + " m"),
        ]
        start = round(log_additament_units(1000 * notes.SIDE_KM, notes.CHANGE_M), 1)
        label = say("change of log a, in units of the 7th decimal")
        fields = [self._side, Field("units", label, "", start, -_MOST_UNITS, _MOST_UNITS)]
        result = Result("b", say("change of the side"), "m", change_m, 4)
        return Procedure(say("From an additament to the change, on LM"), fields, moves, [result])

    def _crossing(self, on_lm: Term) -> Term:
        return meet(self._level_line, line(self._reader.apex, on_lm))

    def _length_mm(self, change_m: Term) -> Term:
        """In whole laps of the scale, and a rest."""
        rest_m = change_m % self.metres.high
        laps = (change_m - rest_m) / self.metres.high
        return laps * self.metres.length_mm(self.metres.high) + self.metres.length_mm(rest_m)

    def _change_m(self, length_mm: Term) -> Term:
        lap_mm = self.metres.length_mm(self.metres.high)
        rest_mm = length_mm % lap_mm
        return (length_mm - rest_mm) / lap_mm * self.metres.high + self.metres.reading(rest_mm).value

    def _side_text(self) -> str:
        return self._words.entered(field("a"), self._on_a, "km")

    def _side_handle(self) -> Instrument:
        return Marker(self._on_ab, "a", name="a", sets={"a": self._reader.dragged_a_km()})

    def _straightedge(self, on_lm: Term, sets: dict[str, Operand]) -> list[Instrument]:
        return [Straightedge([on_lm, self._reader.apex], name="ray", sets=sets), Marker(on_lm, name="on LM", sets=sets)]


def _shrinking(share: Term) -> Term:
    """1, a half or a power of ten, which brings a share of the room down to 1 at most."""
    return where(share > 2, 10 ** -ceiling(log10(share)), where(share > 1, 0.5, 1))
