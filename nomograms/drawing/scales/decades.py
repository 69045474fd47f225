"""Scales of many decades that are too short for even steps."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import BARE_END_MM, Scale
from nomograms.drawing.scales.steps import exact

_SHORT_DECADE = 18  # in gaps between ticks; a logarithmic decade needs 22 for a tick at each whole number
_FEWEST_MARKS = 7  # a scale with fewer is too short, whatever its ticks
_SPARE_MM = 0.1


def decade_marks(low: Fraction, high: Fraction) -> list[list[Fraction]]:
    """The marks of a scale of many decades, from `low` to `high`: at 1, 2 and 5, or at the powers of ten alone."""
    if low * high <= 0:
        return []
    sign = 1 if low > 0 else -1
    least, most = sorted(math.floor(math.log10(abs(end))) for end in (low, high))
    powers = [sign * Fraction(10) ** power for power in range(least, most + 2)]
    rows = ([digit * power for power in powers for digit in digits] for digits in ((1, 2, 5), (1,)))
    return [sorted(value for value in row if low <= value <= high) for row in rows]


def is_power_of_ten(value: Fraction) -> bool:
    return f"{abs(float(value)):e}".startswith("1.000000")


def has_short_decades(scale: Scale, gap_mm: float) -> bool:
    """Whether it runs through many decades, none of which has room for even steps between round numerals."""
    rows = decade_marks(exact(scale.low), exact(scale.high))
    if not rows or len(rows[-1]) < _FEWEST_MARKS:
        return False
    return bool(np.diff(_stations_mm(scale, rows[-1])).max() < _SHORT_DECADE * gap_mm)


def by_decades(scale: Scale, gap_mm: float, numerals_fit: Callable[..., bool]) -> list[list[Fraction]]:
    """The finest decade marks that have room, in rows from one numeral to the next. Nothing if none have."""
    for marks in decade_marks(exact(scale.low), exact(scale.high)):
        if len(marks) < _FEWEST_MARKS:
            continue
        stations_mm = _stations_mm(scale, marks)
        bare_mm = max(stations_mm[0], scale.table[1][-1] - stations_mm[-1])
        has_room = np.diff(stations_mm).min() >= gap_mm and numerals_fit(marks[0], marks[-1])
        if has_room and bare_mm < BARE_END_MM - _SPARE_MM:
            return [marks[first : last + 1] for first, last in pairwise(_numbered(marks, numerals_fit))]
    return []


def _numbered(marks: list[Fraction], numerals_fit: Callable[..., bool]) -> list[int]:
    """The indices of the ends, and of the powers of ten that have room. A plain tick lies between any two."""
    numbered = [0]
    for index, mark in enumerate(marks[:-2]):
        if is_power_of_ten(mark) and index > numbered[-1] + 1 and numerals_fit(marks[numbered[-1]], mark, marks[-1]):
            numbered.append(index)
    return [*numbered, len(marks) - 1]


def _stations_mm(scale: Scale, values: list[Fraction]) -> Floats:
    return floats(np.interp(floats(values), *scale.table))
