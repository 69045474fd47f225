"""Choosing a scale's numerals and ticks.

The range is split at round values for as long as the numerals have room. Each interval between two numerals then
takes the finest step that keeps its ticks apart. So the step changes only at a numeral, both ends are numbered, and
at least one plain tick lies between any two numerals, which lets the verifier miss none. One exception is the
last interval of a scale that closes up so fast that no even step fits into it. On a scale of whole numbers, two
neighbours may both be numbered.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice, pairwise, product, takewhile
from typing import NamedTuple

import numpy as np
from msgspec import Struct
from quicktions import Fraction

from nomograms.drawing.geometry.plane import cross, floats
from nomograms.drawing.scales.decades import by_decades, has_short_decades, is_power_of_ten
from nomograms.drawing.scales.marks import BARE_END_MM, Scale
from nomograms.drawing.scales.steps import exact, multiples
from nomograms.errors import NoRoomError
from nomograms.structs import replace

MOST_INTERVALS = 50  # between two numerals
NUMBERED, MAJOR, MIDDLE, MINOR = range(4)
_END_PITCH = 0.6
_UNEVEN = 1.8  # the ratio of an interval's halves beyond which numerals may be spaced unevenly
_CLOSING_UP = 3.0  # and beyond which an interval at an end may go without ticks
# A scale that has no room at one place could be split in endless ways around that. So once this many intervals have
# proved indivisible, only even rows and powers of ten are tried.
_MOST_FAILURES = 600
_ROUNDING_MM = 1e-9
_EVEN = 1.15  # the ratio of a scale's quarters up to which all its numerals go by one step
_SPARSE_MM = 27  # numerals that would lie further apart get others between them
_COARSE = 5.5  # times their least gap: ticks on an even scale never lie further apart
_REDONE = 3  # intervals beside an end without ticks, which may be divided anew to shorten it
_NEARLY_ALL = [1 - Fraction(10) ** -k for k in range(1, 10)]  # 90 % and 99 % are as round as 10 % and 1 %


class Stretch(Struct, frozen=True):
    """The ticks between two neighbouring numerals."""

    low: Fraction
    high: Fraction
    step: Fraction
    uneven: tuple[Fraction, ...] = ()  # the ticks themselves, where decades are too short for any even step

    @property
    def is_bare(self) -> bool:
        """Whether it has no tick between its numerals."""
        return self.step == self.high - self.low


class Tick(NamedTuple):
    value: Fraction
    rank: int


Division = tuple[Stretch, ...]
Fits = Callable[[Fraction, Fraction], bool]


def graduate(scale: Scale, gap_mm: float, pitch_mm: float, numerals_fit: Fits, open_ends: bool = False) -> Division:
    """Divide a scale so that ticks are `gap_mm` apart, and numerals `pitch_mm` apart and clear of each other."""
    if not np.isfinite(scale.table).all():
        raise NoRoomError(f"The scale '{scale.name}' runs off to infinity.", "Narrow its range.")
    graduator = _Graduator(scale, gap_mm, pitch_mm, numerals_fit, open_ends)
    if open_ends and has_short_decades(scale, gap_mm) and (division := graduator.by_decades()):
        return division
    for low in graduator.round_ends(exact(scale.low), 1):
        for high in graduator.round_ends(exact(scale.high), -1):
            if low < high and (division := graduator.divide(low, high, True, True)):
                return graduator.finished(division) if scale.quantity.steps.keeps_fives else division
    if open_ends and (division := graduator.by_decades()):
        return division
    raise NoRoomError(f"The scale '{scale.name}' is too short to graduate.", "Narrow its range, or draw it larger.")


def ticks_of(scale: Scale, division: Division) -> list[Tick]:
    ticks = [Tick(division[0].low, NUMBERED)]
    for stretch in division:
        if stretch.uneven or stretch.is_bare:
            ticks += [Tick(value, MAJOR if is_power_of_ten(value) else MINOR) for value in stretch.uneven]
            ticks.append(Tick(stretch.high, NUMBERED))
            continue
        middle = scale.quantity.steps.grouping(stretch.step)
        major = scale.quantity.steps.grouping(middle)
        first, last = int(stretch.low / stretch.step), int(stretch.high / stretch.step)
        per_middle, per_major = int(middle / stretch.step), int(major / stretch.step)
        for index in range(first + 1, last):
            rank = MAJOR if index % per_major == 0 else MIDDLE if index % per_middle == 0 else MINOR
            ticks.append(Tick(stretch.step * index, rank))
        ticks.append(Tick(stretch.high, NUMBERED))
    return ticks


class _Graduator:
    def __init__(self, scale: Scale, gap_mm: float, pitch_mm: float, numerals_fit: Fits, open_ends: bool) -> None:
        self.open_ends = open_ends
        self.scale, self.steps, self.gap_mm, self.pitch_mm = scale, scale.quantity.steps, gap_mm, pitch_mm
        self._texts_fit = cache(numerals_fit)
        self.divide = cache(self._divide_and_count)
        self._failures = 0
        self._even_ticks = cache(self._finest_ticks)
        self._interpolated_mm = cache(lambda value: float(np.interp(value, *scale.table)))
        self.odd_ends = {end for end in (exact(scale.low), exact(scale.high)) if self._is_odd(end)}

    def _is_odd(self, end: Fraction) -> bool:
        """Whether an end is off the step by which the numerals beside it could go."""
        inwards_mm = self.pitch_mm if end == exact(self.scale.low) else -self.pitch_mm
        beside = float(np.interp(self.station_mm(end) + inwards_mm, *self.scale.table[::-1]))
        if beside == float(end):  # the scale jumps here
            return False
        return bool(end % next(self.steps.downwards(2.5 * abs(beside - float(end))), 1))

    def numerals_fit(self, *values: Fraction) -> bool:
        stations_mm = [self.station_mm(value) for value in values]
        for (low, high), (low_mm, high_mm) in zip(pairwise(values), pairwise(stations_mm), strict=True):
            if high_mm - low_mm >= self.pitch_mm:
                continue
            # An odd end of the scale may crowd a little, so that it does not cost the round numeral beside it.
            if high_mm - low_mm < self.pitch_mm * _END_PITCH or self.odd_ends.isdisjoint((low, high)):
                return False
        return all(self._texts_fit(*pair) for pair in pairwise(values))

    def station_mm(self, value: Fraction) -> float:
        return self._interpolated_mm(value.numerator / value.denominator)  # a fraction is slow as a key

    def round_ends(self, end: Fraction, inwards: int) -> list[Fraction]:
        """Values at or just inside an end of the range that could carry its last tick, outermost first."""
        if self.scale.is_closed:
            return [end]
        low, high = exact(self.scale.low), exact(self.scale.high)
        ends = set()
        for step in islice(self.steps.downwards(high - low), 60):
            value = step * (math.ceil(end / step) if inwards > 0 else math.floor(end / step))
            if abs(self.station_mm(value + inwards * step) - self.station_mm(value)) >= self.gap_mm:
                ends.add(value)
            elif value == end:
                break
        close = (value for value in ends if abs(self.station_mm(value) - self.station_mm(end)) < BARE_END_MM - 0.1)
        nearest = sorted(close, key=lambda value: inwards * value)[:5]
        if self.steps.is_whole:
            return nearest or [Fraction(math.ceil(end) if inwards > 0 else math.floor(end))]
        if not self.open_ends:
            return nearest
        # Where a scale closes up no step has room at its end. Then the end stands alone, or a value near it does.
        within = np.interp(self.station_mm(end) + inwards * floats([0, 0.5, 2, 4, 7]), *self.scale.table[::-1]).tolist()
        near = {self.steps.roundest(*sorted(pair)) for pair in pairwise(within) if pair[0] != pair[1]}
        is_round = float(f"{float(end):.2g}") == float(end)
        return sorted({*nearest, *[end] * is_round}, key=lambda value: inwards * value) + sorted(
            near - {*nearest}, key=lambda value: inwards * value
        )

    def by_decades(self) -> Division | None:
        rows = by_decades(self.scale, self.gap_mm, self.numerals_fit)
        return tuple(Stretch(row[0], row[-1], row[1] - row[0], tuple(row[1:-1])) for row in rows) or None

    def finished(self, division: Division) -> Division:
        """The division with ticks as far out as they can go, and with no long way between two numerals."""
        if not self.steps.is_whole:
            division = self._with_ticked_end(self._with_ticked_start(division))
            division = tuple(part for stretch in division for part in self._with_closer_ticks(stretch))
        if self._is_even(division[0].low, division[-1].high):
            return division
        return tuple(part for stretch in division for part in self._with_more_numerals(stretch))

    def _with_ticked_start(self, division: Division) -> Division:
        if not division[0].is_bare:
            return division
        options = [division]
        for index, end in product(range(len(division))[:_REDONE], self.round_ends(exact(self.scale.low), 1)):
            if end < division[index].high and (part := self.divide(end, division[index].high, True, False)):
                options.append(part + division[index + 1 :])
        return min(options, key=lambda own: own[0].high if own[0].is_bare else own[0].low)

    def _with_ticked_end(self, division: Division) -> Division:
        if not division[-1].is_bare:
            return division
        options = [division]
        for index, end in product(range(len(division))[::-1][:_REDONE], self.round_ends(exact(self.scale.high), -1)):
            if end > division[index].low and (part := self.divide(division[index].low, end, False, True)):
                options.append(division[:index] + part)
        return max(options, key=lambda own: own[-1].low if own[-1].is_bare else own[-1].high)

    def _with_closer_ticks(self, stretch: Stretch) -> Division:
        """A stretch whose ticks lie far apart, parted at a numeral if that gives it closer ones."""
        options: list[Division] = [(stretch,)]
        if not stretch.uneven and self._widest_gap_mm(options[0]) > _COARSE * self.gap_mm:
            for value in islice(self._roundest(stretch.low, stretch.high), _REDONE):
                lower, upper = self._even_ticks(stretch.low, value), self._even_ticks(value, stretch.high)
                if lower and upper:
                    options.append(lower + upper)
        return min(options, key=self._widest_gap_mm)

    def _widest_gap_mm(self, division: Division) -> float:
        """Of the gaps between ticks beside its numerals, to a tenth of a millimetre."""
        firsts = (self._length_mm(each.low, each.low + each.step) for each in division)
        lasts = (self._length_mm(each.high - each.step, each.high) for each in division)
        return round(max(*firsts, *lasts), 1)

    def _with_more_numerals(self, stretch: Stretch) -> Division:
        """A long stretch with the roundest of its own ticks numbered."""
        if stretch.uneven or self._length_mm(stretch.low, stretch.high) < _SPARSE_MM:
            return (stretch,)
        for value in self._roundest(stretch.low, stretch.high):
            if not value % stretch.step and min(value - stretch.low, stretch.high - value) > stretch.step:
                parts = replace(stretch, high=value), replace(stretch, low=value)
                return tuple(each for part in parts for each in self._with_more_numerals(part))
        return (stretch,)

    def _is_even(self, low: Fraction, high: Fraction) -> bool:
        quarter = (high - low) / 4
        lengths_mm = np.diff([self.station_mm(low + index * quarter) for index in range(5)])
        return bool(lengths_mm.max() <= _EVEN * lengths_mm.min())

    def _by_one_step(self, low: Fraction, high: Fraction) -> Division | None:
        """A whole even scale with its numerals on the finest step that has room. Fives go before twos."""
        unit_mm = self._length_mm(low, high) / float(high - low)
        steps = list(takewhile(lambda step: step * unit_mm >= self.pitch_mm, self.steps.downwards((high - low) / 2)))
        for step, coarser in pairwise(reversed(steps)):
            if coarser == step * 5 / 2 and coarser * unit_mm < _SPARSE_MM:
                continue
            inner = [value for value in multiples(step, low, high) if value not in (low, high)]
            if low % step and not self._ticks_between(low, inner[0]):
                inner = inner[1:]
            if high % step and not self._ticks_between(inner[-1], high):
                inner = inner[:-1]
            parts = [self._ticks_between(*ends) for ends in pairwise([low, *inner, high])]
            if all(parts):
                return tuple(part[0] for part in parts if part)
        return None

    def _ticks_between(self, low: Fraction, high: Fraction) -> Division | None:
        return self._even_ticks(low, high) if self.numerals_fit(low, high) else None

    def _divide_and_count(self, low: Fraction, high: Fraction, at_start: bool, at_end: bool) -> Division | None:
        division = self._divide(low, high, at_start, at_end)
        self._failures += division is None
        return division

    def _divide(self, low: Fraction, high: Fraction, at_start: bool, at_end: bool) -> Division | None:
        """The division with the most numerals, given numerals at `low` and `high`; None if there is none."""
        if not self.numerals_fit(low, high):
            return None
        is_whole_even_scale = at_start and at_end and self.steps.keeps_fives and self._is_even(low, high)
        if is_whole_even_scale and (division := self._by_one_step(low, high)):
            return division
        if self._is_uneven(low, high):
            by_decades = (self._joined([low, v, high], at_start, at_end) for v in self._powers_of_ten(low, high)[:2])
            if division := next(filter(None, by_decades), None):
                return division
        best = None
        most = 0
        for inner, gaps in self._splits(low, high, at_start, at_end):
            division = self._joined([low, *inner, high], at_start, at_end)
            if division and (not best or len(division) - gaps > most):
                best, most = division, len(division) - gaps
        if most <= 1 and self._length_mm(low, high) < 6 * self.pitch_mm:
            best = self._even_ticks(low, high) or best
        best = best or self._even_ticks(low, high) or self._split_anywhere(low, high, at_start, at_end)
        may_be_open = self.open_ends and at_start != at_end and self._length_mm(low, high) < 2.5 * self.pitch_mm
        if not best and may_be_open and self._is_uneven(low, high, _CLOSING_UP):
            return (Stretch(low, high, high - low),)
        return best

    def _length_mm(self, low: Fraction, high: Fraction) -> float:
        return self.station_mm(high) - self.station_mm(low)

    def _splits(
        self, low: Fraction, high: Fraction, at_start: bool, at_end: bool
    ) -> Iterator[tuple[list[Fraction], int]]:
        """Even rows of round values between two numerals, coarsest first, and how many each lost to a scale's end."""
        tried = Fraction(0)  # the finest step so far whose numerals fit
        room = self._length_mm(low, high) / self.pitch_mm
        if room < (1 + _END_PITCH if at_start or at_end else 2):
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
            if inner and self.numerals_fit(low, *inner, high):
                tried = step
                yield inner, whole - len(inner)
        if self._is_uneven(low, high) and self._failures < _MOST_FAILURES:
            yield from (([value], 0) for value in islice(self._roundest(low, high), 1 if tried else 3))

    def _is_uneven(self, low: Fraction, high: Fraction, ratio: float = _UNEVEN) -> bool:
        start, middle, end = (self.station_mm(value) for value in (low, (low + high) / 2, high))
        return max(middle - start, end - middle) > ratio * min(middle - start, end - middle)

    def _roundest(self, low: Fraction, high: Fraction) -> Iterator[Fraction]:
        """Values that could be numbered between two numerals: powers of ten, then the roundest."""
        if self._length_mm(low, high) < 2 * _END_PITCH * self.pitch_mm:
            return
        powers = self._powers_of_ten(low, high)
        yield from powers
        seen = {low, high, *powers}
        for step in takewhile(
            lambda step: (high - low) / step <= MOST_INTERVALS, self.steps.downwards(max(abs(low), abs(high)))
        ):
            fresh = [value for value in multiples(step, low, high) if value not in seen]
            seen.update(fresh)
            yield from self._with_room(low, fresh, high)

    def _powers_of_ten(self, low: Fraction, high: Fraction) -> list[Fraction]:
        if low * high <= 0:
            return []
        least, most = sorted(math.log10(abs(end)) for end in (low, high))
        powers = [Fraction(10) ** k * (1 if high > 0 else -1) for k in range(math.floor(least), math.ceil(most) + 1)]
        if self.steps.notation == "percent":
            powers += _NEARLY_ALL
        if self.steps.may_be_chance:
            powers = sorted({*powers, Fraction(1, 2), *_NEARLY_ALL})
        return list(self._with_room(low, [v for v in powers if abs(v) >= 1 or self.steps.has_decimals], high))

    def _with_room(self, low: Fraction, values: list[Fraction], high: Fraction) -> Iterator[Fraction]:
        """Those whose numerals fit between two others, central first."""
        low_mm, high_mm = self.station_mm(low), self.station_mm(high)
        reach_mm = (high_mm - low_mm) / 2 - _END_PITCH * self.pitch_mm + _ROUNDING_MM
        off_centre_mm = np.abs(np.interp(floats(values), *self.scale.table) - (low_mm + high_mm) / 2)
        inner = (values[index] for index in np.argsort(off_centre_mm, kind="stable") if off_centre_mm[index] < reach_mm)
        return (value for value in inner if self.numerals_fit(low, value, high))

    def _split_anywhere(self, low: Fraction, high: Fraction, at_start: bool, at_end: bool) -> Division | None:
        if self._failures >= _MOST_FAILURES:
            return None
        divisions = (self._joined([low, v, high], at_start, at_end) for v in islice(self._roundest(low, high), 4))
        return next(filter(None, divisions), None)

    def _joined(self, numbered: list[Fraction], at_start: bool, at_end: bool) -> Division | None:
        division: Division = ()
        for low, high in pairwise(numbered):
            part = self.divide(low, high, at_start and low == numbered[0], at_end and high == numbered[-1])
            if not part:
                return None
            division += part
        return division

    def _finest_ticks(self, low: Fraction, high: Fraction) -> Division | None:
        if self.steps.is_whole and high - low == 1:
            return (Stretch(low, high, high - low),)
        most = min(MOST_INTERVALS + 0.5, self._length_mm(low, high) / self.gap_mm)
        least = float(high - low) / max(most, 1)
        steps = list(takewhile(lambda step: float(step) >= least, self.steps.downwards((high - low) / 2)))
        for step in reversed(steps):
            if low % step or high % step:
                continue
            values = np.arange(int(low / step), int(high / step) + 1, dtype=np.float64) * float(step)
            feet = self.scale.law(values)
            gaps_mm = np.abs(cross(feet[1:] - feet[:-1], floats(self.scale.tick_directions(values[:-1]))))
            if gaps_mm.min() >= self.gap_mm:
                return (Stretch(low, high, step),)
        return None
