"""The last touches to a scale's division."""

from collections.abc import Callable
from fractions import Fraction
from itertools import islice, product

from nomograms.drawing.scales.division import Division, Stretch
from nomograms.drawing.scales.room import Room
from nomograms.drawing.scales.steps import exact
from nomograms.structs import replace

SPARSE_MM = 27  # numerals that would lie further apart get others between them
_COARSE = 5.5  # times their least gap: ticks on an even scale never lie further apart
_REDONE = 3  # intervals beside an end without ticks, which may be divided anew to shorten it

Divide = Callable[[Fraction, Fraction, bool, bool], Division | None]  # between two numerals, and if each ends the scale


class Finisher:
    def __init__(self, room: Room, divide: Divide) -> None:
        self.room = room
        self.divide = divide

    def finished(self, division: Division) -> Division:
        """The division with ticks as far out as they can go, and with no long way between two numerals."""
        if not self.room.steps.is_whole:
            division = self._with_ticked_end(self._with_ticked_start(division))
            division = tuple(part for stretch in division for part in self._with_closer_ticks(stretch))
        if self.room.is_even(division[0].low, division[-1].high):
            return division
        return tuple(part for stretch in division for part in self._with_more_numerals(stretch))

    def _with_ticked_start(self, division: Division) -> Division:
        if not division[0].is_bare:
            return division
        options = [division]
        ends = self.room.round_ends(exact(self.room.scale.low), 1)
        for index, end in product(range(len(division))[:_REDONE], ends):
            if end < division[index].high and (part := self.divide(end, division[index].high, True, False)):
                options.append(part + division[index + 1 :])
        return min(options, key=lambda own: own[0].high if own[0].is_bare else own[0].low)

    def _with_ticked_end(self, division: Division) -> Division:
        if not division[-1].is_bare:
            return division
        options = [division]
        ends = self.room.round_ends(exact(self.room.scale.high), -1)
        for index, end in product(range(len(division))[::-1][:_REDONE], ends):
            if end > division[index].low and (part := self.divide(division[index].low, end, False, True)):
                options.append(division[:index] + part)
        return max(options, key=lambda own: own[-1].low if own[-1].is_bare else own[-1].high)

    def _with_closer_ticks(self, stretch: Stretch) -> Division:
        """A stretch whose ticks lie far apart, parted at a numeral if that gives it closer ones."""
        options: list[Division] = [(stretch,)]
        if not stretch.uneven and self._widest_gap_mm(options[0]) > _COARSE * self.room.gap_mm:
            for value in islice(self.room.roundest(stretch.low, stretch.high), _REDONE):
                lower, upper = self.room.even_ticks(stretch.low, value), self.room.even_ticks(value, stretch.high)
                if lower and upper:
                    options.append(lower + upper)
        return min(options, key=self._widest_gap_mm)

    def _widest_gap_mm(self, division: Division) -> float:
        """Of the gaps between ticks beside its numerals, to a tenth of a millimetre."""
        firsts = (self.room.length_mm(each.low, each.low + each.step) for each in division)
        lasts = (self.room.length_mm(each.high - each.step, each.high) for each in division)
        return round(max(*firsts, *lasts), 1)

    def _with_more_numerals(self, stretch: Stretch) -> Division:
        """A long stretch with the roundest of its own ticks numbered."""
        if stretch.uneven or self.room.length_mm(stretch.low, stretch.high) < SPARSE_MM:
            return (stretch,)
        for value in self.room.roundest(stretch.low, stretch.high):
            if not value % stretch.step and min(value - stretch.low, stretch.high - value) > stretch.step:
                parts = replace(stretch, high=value), replace(stretch, low=value)
                return tuple(each for part in parts for each in self._with_more_numerals(part))
        return (stretch,)
