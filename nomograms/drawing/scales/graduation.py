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
from itertools import islice, pairwise, takewhile

import numpy as np

from nomograms.drawing.scales.decades import by_decades, has_short_decades
from nomograms.drawing.scales.division import Division, Stretch
from nomograms.drawing.scales.finishing import SPARSE_MM, Finisher
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.room import END_PITCH, Fits, Room
from nomograms.drawing.scales.steps import exact, multiples_between
from nomograms.errors import NoRoomError

_CLOSING_UP = 3.0  # the ratio of its halves beyond which an interval at an end may go without ticks
# A scale that has no room at one place could be split in endless ways around that. So once this many intervals have
# proved indivisible, only even rows and powers of ten are tried.
_MOST_FAILURES = 600
# Lengths of an interval, in pitches of the numerals:
_MOST_PLAIN_PITCHES = 6  # a shorter one would rather have even ticks than a numeral that costs another
_MOST_OPEN_PITCHES = 2.5  # of one without ticks, at an end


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
                if not scale.quantity.steps.keeps_fives:
                    return division
                return Finisher(room, graduator.divide).finished(division)
    if open_ends and (division := graduator.by_decades()):
        return division
    raise NoRoomError(f"The scale '{scale.name}' is too short to graduate.", "Narrow its range, or draw it larger.")


class _Graduator:
    def __init__(self, room: Room) -> None:
        self.room = room
        self.steps = room.steps
        self.divide = cache(self._divide_and_count)
        self._failures = 0

    def by_decades(self) -> Division | None:
        rows = by_decades(self.room.scale, self.room.gap_mm, self.room.numerals_fit)
        return tuple(Stretch(row[0], row[-1], row[1] - row[0], tuple(row[1:-1])) for row in rows) or None

    def _by_one_step(self, low: Fraction, high: Fraction) -> Division | None:
        """A whole even scale with its numerals on the finest step that has room. Fives go before twos."""
        unit_mm = self.room.length_mm(low, high) / float(high - low)
        pitch_mm = self.room.pitch_mm
        steps = list(takewhile(lambda step: step * unit_mm >= pitch_mm, self.steps.downwards((high - low) / 2)))
        for step, coarser in pairwise(reversed(steps)):
            if coarser == step * 5 / 2 and coarser * unit_mm < SPARSE_MM:
                continue
            inner = multiples_between(step, low, high)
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
            for power in self.room.powers_of_ten(low, high)[:2]:
                if division := self._joined([low, power, high], at_start, at_end):
                    return division
        best = None
        most = 0
        for inner, gaps in self._splits(low, high, at_start, at_end):
            division = self._joined([low, *inner, high], at_start, at_end)
            if division and (not best or len(division) - gaps > most):
                best, most = division, len(division) - gaps
        pitches = self.room.length_mm(low, high) / self.room.pitch_mm
        if most <= 1 and pitches < _MOST_PLAIN_PITCHES:
            best = self.room.even_ticks(low, high) or best
        best = best or self.room.even_ticks(low, high) or self._split_anywhere(low, high, at_start, at_end)
        may_be_open = self.room.open_ends and at_start != at_end and pitches < _MOST_OPEN_PITCHES
        if not best and may_be_open and self.room.is_uneven(low, high, _CLOSING_UP):
            return (Stretch(low, high, high - low),)
        return best

    def _splits(
        self, low: Fraction, high: Fraction, at_start: bool, at_end: bool
    ) -> Iterator[tuple[list[Fraction], int]]:
        """Even rows of round values between two numerals, coarsest first, and how many each lost to a scale's end."""
        tried = Fraction(0)  # the finest step so far whose numerals fit
        pitches = self.room.length_mm(low, high) / self.room.pitch_mm
        if pitches < (1 + END_PITCH if at_start or at_end else 2):
            return
        finest = float(high - low) / min(11.9, pitches + 1.5 * (at_start + at_end))
        for step in takewhile(lambda step: float(step) >= finest, self.steps.downwards(high - low)):
            is_low_odd = bool(low % step)
            is_high_odd = bool(high % step)
            if (is_low_odd and not at_start) or (is_high_odd and not at_end):
                continue
            if self.steps.keeps_fives and tried and tried == step * 5 / 2 and not _is_first_decade(low, high, step):
                continue
            if not (inner := multiples_between(step, low, high)):
                continue
            whole = len(inner)
            if is_low_odd and not self.divide(low, inner[0], True, False):
                inner = inner[1:]
            if inner and is_high_odd and not self.divide(inner[-1], high, False, True):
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
            part = self.divide(low, high, at_start and low is numbered[0], at_end and high is numbered[-1])
            if not part:
                return None
            division += part
        return division


def _is_first_decade(low: Fraction, high: Fraction, step: Fraction) -> bool:
    """Whether an interval begins within five steps of zero, where 6 and 8 are round too."""
    return low * high > 0 and min(abs(low), abs(high)) < 5 * step
