"""Choosing a scale's numerals and ticks.

The range is split at round values for as long as the numerals have room. Each interval between two numerals then
takes the finest step that keeps its ticks apart. So the step changes only at a numeral, both ends are numbered, and
at least one plain tick lies between any two numerals, which lets the verifier miss none. One exception is the
last interval of a scale that closes up so fast that no even step fits into it. On a scale of whole numbers, two
neighbours may both be numbered.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise, product, takewhile

import numpy as np

from nomograms.drawing.scales.decades import by_decades, has_short_decades
from nomograms.drawing.scales.division import Division, Stretch
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.room import END_PITCH, Fits, Room
from nomograms.drawing.scales.steps import exact, multiples
from nomograms.errors import NoRoomError
from nomograms.structs import replace

_CLOSING_UP = 3.0  # and beyond which an interval at an end may go without ticks
# A scale that has no room at one place could be split in endless ways around that. So once this many intervals have
# proved indivisible, only even rows and powers of ten are tried.
_MOST_FAILURES = 600
_SPARSE_MM = 27  # numerals that would lie further apart get others between them
_COARSE = 5.5  # times their least gap: ticks on an even scale never lie further apart
_REDONE = 3  # intervals beside an end without ticks, which may be divided anew to shorten it


def graduate(scale: Scale, gap_mm: float, pitch_mm: float, numerals_fit: Fits, open_ends: bool = False) -> Division:
    """Divide a scale so that ticks are `gap_mm` apart, and numerals `pitch_mm` apart and clear of each other."""
    if not np.isfinite(scale.table).all():
        raise NoRoomError(f"The scale '{scale.name}' runs off to infinity.", "Narrow its range.")
    room = Room(scale, gap_mm, pitch_mm, numerals_fit, open_ends)
    graduator = _Graduator(room)
    if open_ends and has_short_decades(scale, gap_mm) and (division := graduator.by_decades()):
        return division
    for low in room.round_ends(exact(scale.low), 1):
        for high in room.round_ends(exact(scale.high), -1):
            if low < high and (division := graduator.divide(low, high, True, True)):
                return graduator.finished(division) if scale.quantity.steps.keeps_fives else division
    if open_ends and (division := graduator.by_decades()):
        return division
    raise NoRoomError(f"The scale '{scale.name}' is too short to graduate.", "Narrow its range, or draw it larger.")


class _Graduator:
    def __init__(self, room: Room) -> None:
        self.room = room
        self.scale = room.scale
        self.steps = room.steps
        self.divide = cache(self._divide_and_count)
        self._failures = 0

    def by_decades(self) -> Division | None:
        rows = by_decades(self.scale, self.room.gap_mm, self.room.numerals_fit)
        return tuple(Stretch(row[0], row[-1], row[1] - row[0], tuple(row[1:-1])) for row in rows) or None

    def finished(self, division: Division) -> Division:
        """The division with ticks as far out as they can go, and with no long way between two numerals."""
        if not self.steps.is_whole:
            division = self._with_ticked_end(self._with_ticked_start(division))
            division = tuple(part for stretch in division for part in self._with_closer_ticks(stretch))
        if self.room.is_even(division[0].low, division[-1].high):
            return division
        return tuple(part for stretch in division for part in self._with_more_numerals(stretch))

    def _with_ticked_start(self, division: Division) -> Division:
        if not division[0].is_bare:
            return division
        options = [division]
        for index, end in product(range(len(division))[:_REDONE], self.room.round_ends(exact(self.scale.low), 1)):
            if end < division[index].high and (part := self.divide(end, division[index].high, True, False)):
                options.append(part + division[index + 1 :])
        return min(options, key=lambda own: own[0].high if own[0].is_bare else own[0].low)

    def _with_ticked_end(self, division: Division) -> Division:
        if not division[-1].is_bare:
            return division
        options = [division]
        for index, end in product(
            range(len(division))[::-1][:_REDONE], self.room.round_ends(exact(self.scale.high), -1)
        ):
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
        if stretch.uneven or self.room.length_mm(stretch.low, stretch.high) < _SPARSE_MM:
            return (stretch,)
        for value in self.room.roundest(stretch.low, stretch.high):
            if not value % stretch.step and min(value - stretch.low, stretch.high - value) > stretch.step:
                parts = replace(stretch, high=value), replace(stretch, low=value)
                return tuple(each for part in parts for each in self._with_more_numerals(part))
        return (stretch,)

    def _by_one_step(self, low: Fraction, high: Fraction) -> Division | None:
        """A whole even scale with its numerals on the finest step that has room. Fives go before twos."""
        unit_mm = self.room.length_mm(low, high) / float(high - low)
        steps = list(
            takewhile(lambda step: step * unit_mm >= self.room.pitch_mm, self.steps.downwards((high - low) / 2))
        )
        for step, coarser in pairwise(reversed(steps)):
            if coarser == step * 5 / 2 and coarser * unit_mm < _SPARSE_MM:
                continue
            inner = [value for value in multiples(step, low, high) if value not in (low, high)]
            if low % step and not self.room.ticks_between(low, inner[0]):
                inner = inner[1:]
            if high % step and not self.room.ticks_between(inner[-1], high):
                inner = inner[:-1]
            parts = [self.room.ticks_between(*ends) for ends in pairwise([low, *inner, high])]
            if all(parts):
                return tuple(part[0] for part in parts if part)
        return None

    def _divide_and_count(self, low: Fraction, high: Fraction, at_start: bool, at_end: bool) -> Division | None:
        division = self._divide(low, high, at_start, at_end)
        self._failures += division is None
        return division

    def _divide(self, low: Fraction, high: Fraction, at_start: bool, at_end: bool) -> Division | None:
        """The division with the most numerals, given numerals at `low` and `high`; None if there is none."""
        if not self.room.numerals_fit(low, high):
            return None
        is_whole_even_scale = at_start and at_end and self.steps.keeps_fives and self.room.is_even(low, high)
        if is_whole_even_scale and (division := self._by_one_step(low, high)):
            return division
        if self.room.is_uneven(low, high):
            by_decades = (
                self._joined([low, v, high], at_start, at_end) for v in self.room.powers_of_ten(low, high)[:2]
            )
            if division := next(filter(None, by_decades), None):
                return division
        best = None
        most = 0
        for inner, gaps in self._splits(low, high, at_start, at_end):
            division = self._joined([low, *inner, high], at_start, at_end)
            if division and (not best or len(division) - gaps > most):
                best, most = division, len(division) - gaps
        if most <= 1 and self.room.length_mm(low, high) < 6 * self.room.pitch_mm:
            best = self.room.even_ticks(low, high) or best
        best = best or self.room.even_ticks(low, high) or self._split_anywhere(low, high, at_start, at_end)
        may_be_open = (
            self.room.open_ends and at_start != at_end and self.room.length_mm(low, high) < 2.5 * self.room.pitch_mm
        )
        if not best and may_be_open and self.room.is_uneven(low, high, _CLOSING_UP):
            return (Stretch(low, high, high - low),)
        return best

    def _splits(
        self, low: Fraction, high: Fraction, at_start: bool, at_end: bool
    ) -> Iterator[tuple[list[Fraction], int]]:
        """Even rows of round values between two numerals, coarsest first, and how many each lost to a scale's end."""
        tried = Fraction(0)  # the finest step so far whose numerals fit
        room = self.room.length_mm(low, high) / self.room.pitch_mm
        if room < (1 + END_PITCH if at_start or at_end else 2):
            return
        finest = float(high - low) / min(11.9, room + 1.5 * (at_start + at_end))
        for step in takewhile(lambda step: float(step) >= finest, self.steps.downwards(high - low)):
            if (low % step and not at_start) or (high % step and not at_end):
                continue
            is_first_decade = low * high > 0 and min(abs(low), abs(high)) < 5 * step  # there 6 and 8 are round too
            if self.steps.keeps_fives and tried == step * 5 / 2 and not is_first_decade:
                continue
            if not (inner := [value for value in multiples(step, low, high) if value not in (low, high)]):
                continue
            whole = len(inner)
            if at_start and low % step and not self.divide(low, inner[0], True, False):
                inner = inner[1:]
            if inner and at_end and high % step and not self.divide(inner[-1], high, False, True):
                inner = inner[:-1]
            if inner and self.room.numerals_fit(low, *inner, high):
                tried = step
                yield inner, whole - len(inner)
        if self.room.is_uneven(low, high) and self._failures < _MOST_FAILURES:
            yield from (([value], 0) for value in islice(self.room.roundest(low, high), 1 if tried else 3))

    def _split_anywhere(self, low: Fraction, high: Fraction, at_start: bool, at_end: bool) -> Division | None:
        if self._failures >= _MOST_FAILURES:
            return None
        divisions = (self._joined([low, v, high], at_start, at_end) for v in islice(self.room.roundest(low, high), 4))
        return next(filter(None, divisions), None)

    def _joined(self, numbered: list[Fraction], at_start: bool, at_end: bool) -> Division | None:
        division: Division = ()
        for low, high in pairwise(numbered):
            part = self.divide(low, high, at_start and low == numbered[0], at_end and high == numbered[-1])
            if not part:
                return None
            division += part
        return division
