"""Graduating a scale whose numerals are fixed by custom, as those of a slide rule are.

The numerals come in groups, the most wanted first. A group is taken whole or not at all, so that a scale never shows
1.1 and 1.2 without 1.3. Each interval between two numerals then takes the finest step that keeps its ticks apart.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise, takewhile

import numpy as np

from nomograms.drawing.geometry.plane import floats, norm
from nomograms.drawing.scales.decades import decade_marks
from nomograms.drawing.scales.division import MOST_INTERVALS, Division, Stretch
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.room import Fits
from nomograms.drawing.scales.steps import multiples

Groups = Sequence[Sequence[Fraction]]

_ROUNDING_MM = 1e-6  # ticks that are just the least gap apart have room
_SPLITS_TRIED = 4  # rungs of the ladder of steps: from a half of an interval to a twentieth


def graduate_by_custom(scale: Scale, groups: Groups, gap_mm: float, numerals_fit: Fits) -> Division:
    """The first group is the two outermost numerals. The division is empty if the scale is too short for its custom."""
    graduator = _Graduator(scale, gap_mm, numerals_fit)
    wanted = list(groups[0])
    for group in groups[1:]:
        wanted += graduator.with_room(group, sorted(wanted))
    return graduator.division(wanted)


class _Graduator:
    def __init__(self, scale: Scale, gap_mm: float, numerals_fit: Fits) -> None:
        self.scale = scale
        self.gap_mm = gap_mm
        self.numerals_fit = cache(numerals_fit)
        self.stretch = cache(self._stretch)

    def with_room(self, group: Sequence[Fraction], numbered: Sequence[Fraction]) -> list[Fraction]:
        """The group, if it fits among the numerals so far, or else nothing. Only the scale's ends displace a member."""
        low, high = numbered[0], numbered[-1]
        inside = (value for value in group if low < value < high and value not in numbered)
        members = [value for value in inside if self.numerals_fit(low, value) and self.numerals_fit(value, high)]
        for start, end in pairwise(numbered):
            between = sorted(value for value in members if start < value < end)
            if between and not self._may_split([start, *between, end]):
                return []
        return members

    def _may_split(self, values: Sequence[Fraction]) -> bool:
        """Whether the numerals fit, and cost no ticks."""
        if not all(self.numerals_fit(*pair) for pair in pairwise(values)):
            return False
        whole = self.stretch(values[0], values[-1])
        parts = (self.stretch(*pair) for pair in pairwise(values))
        return not whole or bool(whole.uneven) or all(part and part.step <= whole.step for part in parts)

    def division(self, wanted: Sequence[Fraction]) -> Division:
        """`wanted` are the two ends and then the other numerals. Beside a bare interval the less wanted one goes."""
        numbered = sorted(wanted)
        while bare := next((pair for pair in pairwise(numbered) if not self.stretch(*pair)), None):
            spare = max(bare, key=wanted.index)
            if spare in wanted[:2]:
                return ()
            numbered.remove(spare)
        return tuple(stretch for pair in pairwise(numbered) for stretch in self._countable(*pair))

    def _countable(self, low: Fraction, high: Fraction) -> list[Stretch]:
        """An interval of more ticks than anyone counts gets further numerals."""
        whole = self.stretch(low, high)
        assert whole
        if whole.uneven or (high - low) / whole.step <= MOST_INTERVALS:
            return [whole]
        for step in islice(self.scale.quantity.steps.downwards((high - low) / 2), _SPLITS_TRIED):
            values = multiples(step, low, high)
            if (values[0], values[-1]) == (low, high) and self._may_split(values):
                return [stretch for pair in pairwise(values) for stretch in self._countable(*pair)]
        return [whole]

    def _stretch(self, low: Fraction, high: Fraction) -> Stretch | None:
        """The finest ticks that have room between two numerals: even ones, or else those at 1, 2 and 5."""
        most = self._gaps_mm([float(low), float(high)])[0] / self.gap_mm + 0.5
        ladder = self.scale.quantity.steps.downwards((high - low) / 2)
        for step in reversed(list(takewhile(lambda step: (high - low) / step <= most, ladder))):
            if low % step == 0 and high % step == 0:
                indices = range(int(low / step), int(high / step) + 1)
                if self._have_room([index * float(step) for index in indices]):
                    return Stretch(low, high, step)
        for marks in decade_marks(low, high):
            if len(marks) > 2 and (marks[0], marks[-1]) == (low, high) and self._have_room(list(map(float, marks))):
                return Stretch(low, high, marks[1] - low, tuple(marks[1:-1]))
        return None

    def _have_room(self, values: Sequence[float]) -> bool:
        return min(self._gaps_mm(values)) >= self.gap_mm - _ROUNDING_MM

    def _gaps_mm(self, values: Sequence[float]) -> list[float]:
        return list(norm(np.diff(self.scale.law(floats(values)), axis=0)).tolist())
