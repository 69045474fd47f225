"""The numerals that makers put on each kind of scale, in groups from the most to the least wanted.

A scale takes the groups that have room at its length, and of those the values within its ends.
"""

from fractions import Fraction

from nomograms.drawing.scales.customary import Groups


def _groups(text: str) -> Groups:
    return [[Fraction(value) for value in group.split()] for group in text.split("|")]


def _shifted(groups: Groups, factor: Fraction, offset: int = 0) -> Groups:
    return [[offset + factor * value for value in group] for group in groups]


_DECADE = _groups("1 | 2 | 5 | 3 4 | 6 8 | 7 | 9 | 1.5 | 1.1 1.2 1.3 1.4 1.6 1.7 1.8 1.9")
_LATE_DECADE = _groups("1 | 2 | 4 | 6 8 | 3 | 5 | 7 | 9 | 1.5")  # where 500 and 600 would crowd each other


def _decades(*powers: int, decade: Groups = _DECADE) -> Groups:
    """The same group of every decade comes before the next group of any."""
    shifted = [_shifted(decade, Fraction(10) ** power) for power in powers]
    return [group for same in zip(*shifted, strict=True) for group in same]


ONE_DECADE = _decades(0, 1, decade=[*_DECADE, [Fraction("2.5")]])
SQUARES = _decades(0, 1)
CUBES = _decades(0, 1, 2, decade=_LATE_DECADE)
EVEN = _groups("1 2 | 0.5 1.5 | 0.1 0.2 0.3 0.4 0.6 0.7 0.8 0.9 1.1 1.2 1.3 1.4 1.6 1.7 1.8 1.9 2.1 2.2")
ANGLES = _groups("10 | 20 | 30 | 40 | 60 | 15 | 6 7 8 9 | 50 | 70 | 80 | 25 | 35 | 45")
SMALL_ANGLES = _decades(-1, 0, decade=_DECADE[:-1])
PYTHAGOREAN = _groups(
    "0.9 | 0.99 | 0.95 | 0.8 | 0.98 | 0.6 | 0.7 | 0.96 0.97 | 0.4 | 0.5 | 0.91 0.92 0.93 0.94 | 0.85 "
    "| 0.991 0.992 0.993 0.994 | 0.985 | 0.2 | 0.3"
)
LARGE_POWERS = _groups(
    "10 | 100 | 1000 | 10000 | 5 | 20 | 3 4 | 50 | 6 8 | 200 | 500 | 30 | 2000 | 5000 | 7 9 | 15 | 40 | 3.5"
)
SMALL_POWERS = _groups(
    "0.1 | 0.01 | 0.001 | 0.0001 | 0.2 | 0.3 | 0.05 | 0.02 | 0.005 | 0.002 | 0.0005 | 0.15 0.25 0.35 | 0.03"
)
MIDDLE_POWERS = _groups("2 | 1.5 | 1.2 | 1.3 1.4 | 2.5 | 1.15 | 1.6 1.8 | 1.7 1.9 | 1.11 1.12 1.13 1.14 | 1.25")
MIDDLE_RECIPROCALS = _groups("0.5 | 0.8 | 0.9 | 0.6 0.7 | 0.4 | 0.85 | 0.75 | 0.45 0.55 0.65 | 0.86 0.87 0.88 0.89")


def near_one(unit: Fraction) -> Groups:
    """From 1 + unit to 1 + 10 unit, as on LL1. The unit is negative for the reciprocals."""
    return _shifted([*_DECADE[1:-1], [Fraction(10)]], unit, offset=1)
