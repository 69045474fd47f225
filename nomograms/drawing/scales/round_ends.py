"""Round values on which a logarithmic scale may end."""

import math
from fractions import Fraction

from nomograms.drawing.scales.steps import exact

# Those that such a scale numbers anyway. No two are more than an eighth of a decade apart.
_LEADING_DIGITS = (10, 12, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100)


def round_end_below(value: float) -> Fraction:
    return max(end for end in _ends_in_decade_of(value) if end <= exact(value))


def round_end_above(value: float) -> Fraction:
    return min(end for end in _ends_in_decade_of(value) if end >= exact(value))


def _ends_in_decade_of(value: float) -> list[Fraction]:
    place = Fraction(10) ** (math.floor(math.log10(exact(value))) - 1)
    return [digits * place for digits in _LEADING_DIGITS]
