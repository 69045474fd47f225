"""Writing sentences whose numbers and phrases change with the fields."""

import re
from collections.abc import Sequence

from msgspec import Struct

from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.instruments.arithmetic import equal, floor, larger, log10, whole
from nomograms.claims.instruments.procedure import Move, Sentence
from nomograms.claims.instruments.terms import Operand, Term, where, written, written_as_angle, written_to_figures
from nomograms.language import say
from nomograms.structs import replace

_GAP = re.compile(r"\{(gap\d+)\}")
_GIVEN_FIGURES = 6
_CC_DECIMALS = 4  # a centesimal second is the fourth decimal of a gon


class Reading(Struct, frozen=True, eq=False):
    """A value, and the moves that lead to it."""

    value: Term
    moves: Sequence[Move]


def only_if(condition: Term, moves: Sequence[Move]) -> list[Move]:
    return [replace(move, is_needed=condition & move.is_needed) for move in moves]


class Wording:
    """Its methods give texts with gaps, which pass through `say` and f-strings. `sentence` ties in their terms."""

    def __init__(self, angles: AngleUnit) -> None:
        self.angles = angles
        self._terms: dict[str, Operand] = {}

    def sentence(self, *texts: str) -> Sentence:
        text = " ".join(texts)
        return Sentence(text, {name: self._terms[name] for name in _GAP.findall(text)})

    def either(self, condition: Operand, then: str, otherwise: str = "") -> str:
        return self._gap(where(condition, self.sentence(then), self.sentence(otherwise)))

    def number(self, value: Operand, decimals: int) -> str:
        return self._gap(written(value, decimals))

    def signed(self, value: Term, decimals: int) -> str:
        return self.either(value < 0, "−", "+") + self.number(abs(value), decimals)

    def figures(self, value: Term, count: int = 4) -> str:
        """To so many significant figures, but never with an exponent."""
        decimals = where(equal(value, 0), 0, larger(0, count - 1 - floor(log10(abs(value)))))
        return self._gap(written(value, decimals))

    def given(self, value: Operand) -> str:
        """An input, with no needless zeros."""
        return self._gap(written_to_figures(value, _GIVEN_FIGURES))

    def degrees(self, angle_deg: Term, step_arcsec: int = 1) -> str:
        """With minutes and seconds, on any sheet. Zeros at its end are left out."""
        rounded_arcsec = step_arcsec * whole(angle_deg * (3600 / step_arcsec))
        rounded_deg = rounded_arcsec / 3600
        has_seconds = rounded_arcsec % 60 > 0
        in_full = self._gap(where(has_seconds, written_as_angle(rounded_deg), written_as_angle(rounded_deg, -1)))
        return self.either(rounded_arcsec % 3600 > 0, in_full, self.number(rounded_deg, 0) + "°")

    def angle(self, angle_deg: Term, step_arcsec: int = 1) -> str:
        """In the sheet's unit. In gon, each digit of the step costs a decimal."""
        if not self.angles.in_gon:
            return self.degrees(angle_deg, step_arcsec)
        decimals = _CC_DECIMALS + 1 - len(str(step_arcsec))
        return self.number(angle_deg * self.angles.of_degrees(1.0), decimals) + " gon"

    def small_angle(self, seconds: Term, decimals: int) -> str:
        """Of a value that is in the sheet's own seconds."""
        return self.number(seconds, decimals) + (" cc" if self.angles.in_gon else "″")

    def sum(self, first: Term, *others: Term, decimals: int) -> str:
        """Written out with its total."""
        signed = (f"{self.either(each < 0, '−', '+')} {self.number(abs(each), decimals)}" for each in others)
        return " ".join([self.number(first, decimals), *signed, "=", self.number(sum(others, first), decimals)])

    def entered(self, value: Term, factor: Term, unit: str) -> str:
        """The size with which a chart is entered, and how it comes from the true one."""
        how = self.either(equal(factor, 0.1), say("a tenth"), f"× {self.given(factor)}")
        how = self.either(equal(factor, 0.5), say("a half"), how)
        return f"{self.given(abs(value) * factor)} {unit}" + self.either(equal(factor, 1), "", f" ({how})")

    def standing_for(self, read: Term, result: Term, text: str) -> Move:
        """A further step, where the result has another size or sign than the reading."""
        sentence = self.sentence(say("That stands for {value}.", value=text))
        return Move(sentence, is_needed=~equal(read, result))

    def _gap(self, operand: Operand) -> str:
        name = f"gap{len(self._terms)}"
        self._terms[name] = operand
        return f"{{{name}}}"
