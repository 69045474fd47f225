"""Dividers on the measured transversal scale of a page."""

from msgspec import Struct

from nomograms.claims.instruments.focus import around
from nomograms.claims.instruments.kinds import NOTHING, Dividers, Instrument, Sets
from nomograms.claims.instruments.procedure import Move
from nomograms.claims.instruments.sheet import MeasuredSheet, scale_of
from nomograms.claims.instruments.terms import Operand, Term, place, point, read, term, where
from nomograms.claims.instruments.wording import Wording
from nomograms.drawing.geometry.plane import floats, intersection, norm, points
from nomograms.drawing.scales.transversal import Transversal
from nomograms.language import say

_PAIR = "dividers"
_PAST_END_MM = 0.01  # a span that is longer than the scale by so little is read at its end


def taken(
    start: Operand, end: Operand, sets: Sets = NOTHING, name: str = "taken", pair: str = _PAIR
) -> list[Instrument]:
    """A pair of dividers that is set to a span. When it is carried on, a pale picture of it stays behind."""
    return [Dividers(start, end, is_lifted=True, name=name, sets=sets), Dividers(start, end, name=pair, sets=sets)]


class Spanned(Struct, frozen=True, eq=False):
    """A length in the dividers, whose points stand on the zero line and on a slanting line."""

    value: Term
    at_edge: Term  # the part of the value that is read at the left edge
    start: Term
    end: Term

    def dividers(self, sets: Sets = NOTHING) -> Dividers:
        """They hang below the scale, which stands at the sheet's upper edge."""
        return Dividers(self.start, self.end, lean=-1, name=_PAIR, sets=sets)

    def carrying(self, sentence: Operand, sets: Sets = NOTHING) -> Move:
        """The step that brings the dividers here."""
        return Move(sentence, [self.dividers(sets)], focus=around(self.start, self.end))

    def text(self, words: Wording, decimals: int) -> str:
        return say(
            "Carry them to the scale for dividers, and slide the left point up its left edge until the right one meets "
            "a slanting line. That line starts at {foot}, and the left edge adds {edge}.",
            foot=words.given(self.value - self.at_edge),
            edge=words.number(self.at_edge, decimals),
        )


class ScaleForDividers:
    """A value is read from the spans between the zero line and the crossings of the rows with the slanting lines."""

    def __init__(self, sheet: MeasuredSheet, scale: Transversal, part: str) -> None:
        lines = sheet.measured.lines
        slants, rows = lines[scale.slants.name], lines[scale.rows.name]
        on_edge = intersection(lines[scale.frame.name]["the zero line"], rows.segments)
        spans_mm = norm(intersection(slants.segments[:, None], rows.segments[None]) - on_edge)
        # Both kinds of line are straight, so the foot of each slanting line and the top of the last hold all the rest.
        values = floats([*slants.values, slants.values[-1] + rows.values[-1]])
        self._spans = scale_of(values, points([*spans_mm[:, 0], spans_mm[-1, -1]], 0))
        self._edge = scale_of(rows.values, sheet.at(part, on_edge))
        self._step = float(scale.look.step)
        self.high = float(scale.look.high)

    def reading(self, length_mm: Operand) -> Spanned:
        return self._spanned(read(self._spans, point(length_mm, 0)), length_mm)

    def carrying(self, length_mm: Operand) -> Dividers:
        """Of a length that is stepped off in parts, they hold the last."""
        lap_mm = self.length_mm(self.high)
        rest_mm = where(lap_mm + _PAST_END_MM < length_mm, term("modulo", length_mm, lap_mm), length_mm)
        return self.reading(rest_mm).dividers()

    def taking(self, value: Term) -> Spanned:
        return self._spanned(value, self.length_mm(value))

    def length_mm(self, value: Operand) -> Term:
        return place(self._spans, value).x

    def _spanned(self, value: Term, length_mm: Operand) -> Spanned:
        at_edge = abs(value) % self._step
        start = place(self._edge, at_edge)
        return Spanned(value, at_edge, start, start + point(length_mm, 0))
