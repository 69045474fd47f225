"""Numerals that are fractions, as 1/125 and 1 3/8 are."""

import re
from fractions import Fraction

_SAME = 1e-10  # relative; a value is kept as a decimal of twelve figures
_FINEST_HALVING = 4096
_LARGEST_ODD_DIVISOR = 16  # thirds and tenths are fractions that people know, and 37/250 is not
DIVISOR_FIGURES = 4  # of a fraction such as 1/2.5
_NARROW_SPACE = "\u202f"


def as_common_fraction(value: Fraction) -> str | None:
    """Such as "3/8" or "1 1/2". None for a whole number, and for a value that is no plain fraction."""
    simple = abs(value).limit_denominator(_FINEST_HALVING)
    divisor = simple.denominator
    is_plain = divisor <= _LARGEST_ODD_DIVISOR or _FINEST_HALVING % divisor == 0
    if divisor == 1 or not is_plain or abs(simple - abs(value)) > _SAME * simple:
        return None
    whole, rest = divmod(simple, 1)
    sign = "-" if value < 0 else ""
    return f"{sign}{whole} {rest}" if whole else f"{sign}{rest}"


def divisor_of(value: Fraction) -> Fraction | None:
    """The n of 1/n, for a value between 0 and 1. None unless n is a short number."""
    if not 0 < value < 1:
        return None
    divisor = Fraction(f"{float(1 / value):.{DIVISOR_FIGURES}g}")
    return divisor if abs(divisor * value - 1) < _SAME else None


def read_fraction(text: str) -> Fraction | None:
    """The value of a fraction that is written with a decimal point and a plain minus; None for other text."""
    parts = re.fullmatch(r"(-?)(?:(\d{1,15}) )?(\d{1,15})/(\d{1,30}(?:\.\d{1,15})?)", text.replace(_NARROW_SPACE, ""))
    if not parts or not Fraction(parts[4]):
        return None
    size = int(parts[2] or 0) + int(parts[3]) / Fraction(parts[4])
    return -size if parts[1] else size
