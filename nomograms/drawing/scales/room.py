"""Where a scale has room for numerals and for ticks."""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise, takewhile

import numpy as np

from nomograms.drawing.geometry.plane import cross, floats
from nomograms.drawing.scales.division import MOST_INTERVALS, Division, Stretch
from nomograms.drawing.scales.marks import BARE_END_MM, Scale
from nomograms.drawing.scales.steps import exact, multiples_between

END_PITCH = 0.6  # of the pitch of numerals: what one at an odd end of the scale needs
_UNEVEN = 1.8  # the ratio of an interval's halves beyond which numerals may be spaced unevenly
_EVEN = 1.15  # the ratio of a scale's quarters up to which all its numerals go by one step
_ROUNDING_MM = 1e-9
_SURELY_TOO_CLOSE = 0.9  # of the least gap between ticks, as the scale's table gives it
_TABLE_ERROR_MM = 0.15  # at most, of a gap: the table's entries lie half a millimetre apart
_NEARLY_ALL = [1 - Fraction(10) ** -k for k in range(1, 10)]  # 90 % and 99 % are as round as 10 % and 1 %

# For the last tick of a scale:
_MOST_STEPS = 60  # that are tried: twenty decades
_MOST_ENDS = 5
_MOST_BARE_MM = BARE_END_MM - 0.1  # a little less than the verifier allows
_ROUND_FIGURES = 2
_NEAR_END_MM = floats([0, 0.5, 2, 4, 7])

Fits = Callable[[Fraction, Fraction], bool]  # whether the texts of two neighbouring numerals have room


class Room:
    """Ticks need `gap_mm` between them, and numerals `pitch_mm`. With `open_ends`, a last interval may have none."""

    def __init__(self, scale: Scale, gap_mm: float, pitch_mm: float, texts_fit: Fits, open_ends: bool) -> None:
        self.scale = scale
        self.steps = scale.quantity.steps
        self.gap_mm = gap_mm
        self.pitch_mm = pitch_mm
        self.open_ends = open_ends
        self.even_ticks = cache(self._finest_ticks)
        self._texts_fit = cache(texts_fit)
        self._interpolated_mm = cache(self._interpolate_mm)
        self._odd_ends = [end for end in (exact(scale.low), exact(scale.high)) if self._is_odd(end)]

    def station_mm(self, value: Fraction) -> float:
        """The length along the scale to a value."""
        return self._interpolated_mm(float(value))

    def _interpolate_mm(self, wanted: float) -> float:
        return float(np.interp(wanted, *self.scale.table))

    def length_mm(self, low: Fraction, high: Fraction) -> float:
        return self.station_mm(high) - self.station_mm(low)

    def _is_odd(self, end: Fraction) -> bool:
        """Whether an end is off the step by which the numerals beside it could go."""
        inwards_mm = self.pitch_mm if end == exact(self.scale.low) else -self.pitch_mm
        beside = float(np.interp(self.station_mm(end) + inwards_mm, *self.scale.table[::-1]))
        if beside == float(end):  # the scale jumps here
            return False
        return bool(end % next(self.steps.downwards(2.5 * abs(beside - float(end))), 1))

    def is_even(self, low: Fraction, high: Fraction) -> bool:
        quarter = (high - low) / 4
        lengths_mm = [self.length_mm(low + index * quarter, low + (index + 1) * quarter) for index in range(4)]
        return max(lengths_mm) <= _EVEN * min(lengths_mm)

    def is_uneven(self, low: Fraction, high: Fraction, ratio: float = _UNEVEN) -> bool:
        start, end = self.station_mm(low), self.station_mm(high)
        middle = self._interpolated_mm((float(low) + float(high)) / 2)
        return max(middle - start, end - middle) > ratio * min(middle - start, end - middle)

    def numerals_fit(self, *values: Fraction) -> bool:
        """Whether these rising values can all be numbered."""
        pairs = list(pairwise(values))
        return all(self._keep_pitch(*pair) for pair in pairs) and all(self._texts_fit(*pair) for pair in pairs)

    def _keep_pitch(self, low: Fraction, high: Fraction) -> bool:
        """An odd end of the scale may crowd a little, so that it does not cost the round numeral beside it."""
        length_mm = self.length_mm(low, high)
        if length_mm >= self.pitch_mm:
            return True
        return length_mm >= self.pitch_mm * END_PITCH and (low in self._odd_ends or high in self._odd_ends)

    def round_ends(self, end: Fraction, inwards: int) -> list[Fraction]:
        """Values at or just inside an end of the range that could carry its last tick, outermost first."""
        if self.scale.is_closed:
            return [end]

        def outermost_first(values: Iterable[Fraction]) -> list[Fraction]:
            return sorted(set(values), reverse=inwards < 0)

        ticked = outermost_first(self._ends_with_room_for_ticks(end, inwards))[:_MOST_ENDS]
        if self.steps.is_whole:
            return ticked or [_rounded_inwards(end, Fraction(1), inwards)]
        if not self.open_ends:
            return ticked
        # Where a scale closes up no step has room at its end. Then the end stands alone, or a value near it does.
        is_round = float(f"{float(end):.{_ROUND_FIGURES}g}") == float(end)
        best = outermost_first([*ticked, end]) if is_round else ticked
        return best + outermost_first(value for value in self._roundest_near(end, inwards) if value not in ticked)

    def _ends_with_room_for_ticks(self, end: Fraction, inwards: int) -> Iterator[Fraction]:
        """For each step that has room at an end, its last multiple, unless that leaves too much of the line bare."""
        width = exact(self.scale.high) - exact(self.scale.low)
        for step in islice(self.steps.downwards(width), _MOST_STEPS):
            value = _rounded_inwards(end, step, inwards)
            has_room = abs(self.length_mm(value, value + inwards * step)) >= self.gap_mm
            if has_room and abs(self.length_mm(end, value)) < _MOST_BARE_MM:
                yield value
            if value == end and not has_room:
                return

    def _roundest_near(self, end: Fraction, inwards: int) -> list[Fraction]:
        """The roundest value in each of a few short stretches inside an end."""
        bounds = np.interp(self.station_mm(end) + inwards * _NEAR_END_MM, *self.scale.table[::-1]).tolist()
        return [self.steps.roundest(*sorted(pair)) for pair in pairwise(bounds) if pair[0] != pair[1]]

    def roundest(self, low: Fraction, high: Fraction) -> Iterator[Fraction]:
        """Values that could be numbered between two numerals: powers of ten, then the roundest."""
        if self.length_mm(low, high) < 2 * END_PITCH * self.pitch_mm:
            return
        powers = self.powers_of_ten(low, high)
        yield from powers
        seen = set(powers)
        finest = (high - low) / MOST_INTERVALS
        for step in takewhile(lambda step: step >= finest, self.steps.downwards(max(-low, high))):
            fresh = [value for value in multiples_between(step, low, high) if value not in seen]
            seen.update(fresh)
            yield from self._with_room(low, fresh, high)

    def powers_of_ten(self, low: Fraction, high: Fraction) -> list[Fraction]:
        if low * high <= 0:
            return []
        least, most = sorted(math.log10(abs(end)) for end in (low, high))
        sign = 1 if high > 0 else -1
        powers = [sign * _power_of_ten(exponent) for exponent in range(math.ceil(least), math.floor(most) + 1)]
        if self.steps.notation == "percent":
            powers += _NEARLY_ALL
        if self.steps.may_be_chance:
            powers = sorted({*powers, Fraction(1, 2), *_NEARLY_ALL})
        inner = [power for power in powers if low < power < high and (abs(power) >= 1 or self.steps.has_decimals)]
        return list(self._with_room(low, inner, high)) if inner else []

    def _with_room(self, low: Fraction, values: Iterable[Fraction], high: Fraction) -> Iterator[Fraction]:
        """Those whose numerals fit between two others, central first."""
        low_mm, high_mm = self.station_mm(low), self.station_mm(high)
        reach_mm = (high_mm - low_mm) / 2 - END_PITCH * self.pitch_mm + _ROUNDING_MM

        def off_centre_mm(value: Fraction) -> float:
            return abs(self.station_mm(value) - (low_mm + high_mm) / 2)

        inner = takewhile(lambda value: off_centre_mm(value) < reach_mm, sorted(values, key=off_centre_mm))
        return (value for value in inner if self.numerals_fit(low, value, high))

    def ticks_between(self, low: Fraction, high: Fraction) -> Division | None:
        return self.even_ticks(low, high) if self.numerals_fit(low, high) else None

    def _finest_ticks(self, low: Fraction, high: Fraction) -> Division | None:
        if self.steps.is_whole and high - low == 1:
            return (Stretch(low, high, high - low),)
        most = min(MOST_INTERVALS + 0.5, self.length_mm(low, high) / self.gap_mm)
        least = float(high - low) / max(most, 1)
        steps = list(takewhile(lambda step: float(step) >= least, self.steps.downwards((high - low) / 2)))
        for step in reversed(steps):
            if low % step or high % step:
                continue
            if self._ticks_keep_apart(low // step, high // step, float(step)):
                return (Stretch(low, high, step),)
        return None

    def _ticks_keep_apart(self, first: int, last: int, step: float) -> bool:
        """For the ticks at these multiples of a step. The table settles most cases, and the slower law the rest."""
        first_mm = self._interpolated_mm((first + 1) * step) - self._interpolated_mm(first * step)
        last_mm = self._interpolated_mm(last * step) - self._interpolated_mm((last - 1) * step)
        if min(first_mm, last_mm) < _SURELY_TOO_CLOSE * self.gap_mm:
            return False
        values = np.arange(first, last + 1, dtype=np.float64) * step
        stations_mm = np.interp(values, *self.scale.table)
        if not self.scale.slope and (stations_mm[1:] - stations_mm[:-1]).min() > self.gap_mm + _TABLE_ERROR_MM:
            return True
        feet = self.scale.law(values)
        gaps_mm = np.abs(cross(feet[1:] - feet[:-1], floats(self.scale.tick_directions(values[:-1]))))
        return bool(gaps_mm.min() >= self.gap_mm)


def _rounded_inwards(end: Fraction, step: Fraction, inwards: int) -> Fraction:
    return step * (math.ceil(end / step) if inwards > 0 else end // step)


@cache
def _power_of_ten(exponent: int) -> Fraction:
    return Fraction(10) ** exponent
