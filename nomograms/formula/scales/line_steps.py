"""The steps of a family of lines, where they differ from those of a scale's ticks."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, takewhile

import numpy as np

from nomograms.drawing.geometry.plane import floats, norm
from nomograms.drawing.scales.decades import is_power_of_ten
from nomograms.drawing.scales.division import Division, Stretch
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.steps import multiples
from nomograms.structs import replace

# For the sake of the fives, lines and numerals may lie closer than usual.
_CLOSER_LINES = 0.7  # of their usual gap
_CLOSEST_LINES_MM = 1.4
_CLOSER_NUMERALS = 0.38  # of their usual pitch, as those of curves can be staggered


def with_fives(scale: Scale, division: Division, gap_mm: float, pitch_mm: float) -> Division:
    """The division with a heavy line at 25 between those at 20 and 30, and the like, where that has room.

    People ask for 25 years and not for 24 or 26, and a curve cannot be guessed as a place between two ticks can.
    """
    tens = (part for stretch in division for part in _parted_at_ten(scale, stretch, pitch_mm))
    return tuple(part for stretch in tens for part in _parted_at_five(scale, stretch, gap_mm, pitch_mm))


def _parted_at_ten(scale: Scale, stretch: Stretch, pitch_mm: float) -> list[Stretch]:
    """From 40 to 60, the line at 50 is heavy too."""
    ten = (stretch.high - stretch.low) / 2
    has_ten = is_power_of_ten(ten) and stretch.step < ten and not (stretch.low % ten or stretch.uneven)
    if not has_ten or _least_gap_mm(scale, stretch.low, stretch.high, ten) < _CLOSER_NUMERALS * pitch_mm:
        return [stretch]
    return [replace(stretch, high=stretch.low + ten), replace(stretch, low=stretch.low + ten)]


def _parted_at_five(scale: Scale, stretch: Stretch, gap_mm: float, pitch_mm: float) -> Iterator[Stretch]:
    low, high = stretch.low, stretch.high
    one = (high - low) / 10
    middle = low + 5 * one
    is_ten = is_power_of_ten(one) and low % (10 * one) == 0
    has_five = (
        is_ten
        and not stretch.uneven
        and stretch.step < 5 * one
        and next(scale.quantity.steps.downwards(one), None) == one
    )
    if not has_five:
        yield stretch
    elif _least_gap_mm(scale, low, high, 5 * one) < _CLOSER_NUMERALS * pitch_mm:
        yield replace(stretch, step=5 * one) if stretch.step == 2 * one else stretch
    else:
        least_mm = min(gap_mm, max(_CLOSER_LINES * gap_mm, _CLOSEST_LINES_MM))
        for start, end in pairwise((low, middle, high)):
            has_room = _least_gap_mm(scale, start, end, one) >= least_mm
            yield Stretch(start, end, min(stretch.step, one) if has_room else 5 * one)


def coarsened(scale: Scale, division: Division, gap_mm: float) -> Division:
    """The division with only so many of its ticks that they are `gap_mm` apart. Its numerals all stay."""
    return tuple(replace(stretch, step=_coarser_step(scale, stretch, gap_mm), uneven=()) for stretch in division)


def _coarser_step(scale: Scale, stretch: Stretch, gap_mm: float) -> Fraction:
    low, high = stretch.low, stretch.high
    if stretch.uneven:
        return high - low
    steps = takewhile(lambda step: step >= stretch.step, scale.quantity.steps.downwards(high - low))
    fitting = (step for step in steps if not (step % stretch.step or low % step or high % step))
    return min((step for step in fitting if _least_gap_mm(scale, low, high, step) >= gap_mm), default=high - low)


def _least_gap_mm(scale: Scale, low: Fraction, high: Fraction, step: Fraction) -> float:
    return float(norm(np.diff(scale.law(floats(multiples(step, low, high))), axis=0)).min())
