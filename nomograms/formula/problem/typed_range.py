"""A variable's range, as people type it: 15..200 kg, 1u..100m, 0.1%..99%, or a pair."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nomograms.errors import InputError, shortened, warn
from nomograms.formula.problem.values import EXPONENTS, PREFIXES, SI_UNITS, parse_value

LARGEST = 1e60
MOST_DECADES = 30  # A4 has room for about 20
_NARROWEST = 1e-6  # of a range's size; a narrower one needs numerals of too many figures
_LONGEST = 200  # characters
_FRACTION_RATIO = 10  # 1/1000..1 is numbered in fractions, and 1/2..2 is not
_DIGITS = r"[\d.,]*\d(?:[eE][-+]?\d+)?"
_RANGE = re.compile(
    r"\s*(?P<low>.*?[\d°′'\"″])\s*(?P<low_suffix>[^\d\s.,…°′'\"″]*?)"
    r"\s*(?:\.{2,3}|…|\bto\b)\s*"
    rf"(?P<high>[-+−]?{_DIGITS}(?:°[\d′'\"″.,]*|[/⁄]{_DIGITS})?)"
    r"\s*(?P<high_suffix>.*)"
)


class Range(NamedTuple):
    low: float
    high: float
    unit: str
    format: str  # the numbering that its spelling suggests: "si", "percent", "fraction", or none


class _Ends(NamedTuple):
    """Two values as they were typed, each with its prefix but without their unit."""

    low: object
    high: object
    unit: str


def is_range(typed: object) -> bool:
    """Whether something is meant as a range, even if it is not a sound one."""
    if isinstance(typed, str):
        return len(typed) < _LONGEST and bool(re.search(r"\.\.|…|\d ?\S{0,4} to [-−\d]", typed))
    return isinstance(typed, list | tuple) or (isinstance(typed, np.ndarray) and typed.ndim > 0)


def parse_range(typed: object, unit: str = "") -> Range:
    """A checked range. `unit` is the variable's, if it was given by itself."""
    ends = _ends_of_text(typed, unit) if isinstance(typed, str) else _ends_of_pair(typed, unit)
    if ends is None:
        raise InputError(f"{shortened(typed)} is not a range. Write it like 15..200, or [15, 200] in a layout file.")
    low = parse_value(ends.low, unit)
    high = parse_value(ends.high, unit)
    check_range(low, high)
    spellings = [end.strip().removesuffix(unit).strip() for end in (ends.low, ends.high) if isinstance(end, str)]
    return Range(low, high, unit or ends.unit, _format_of(spellings, low, high))


def check_range(low: float, high: float) -> None:
    """Refuse a range that no scale can show."""
    if low == high:
        raise InputError(f"The range {low:g}..{high:g} is empty. Widen it, or give one value to fix the variable.")
    if low > high:
        raise InputError(f"The range {low:g}..{high:g} is reversed. Write {high:g}..{low:g}.")
    size = max(-low, high)
    if not 1 / LARGEST <= size <= LARGEST:
        raise InputError(f"The range {low:g}..{high:g} is past the limits of 1e-60 and 1e60. Choose another unit.")
    if high - low < _NARROWEST * size:
        raise InputError(
            f"The range {low:.12g}..{high:.12g} is too narrow to number. Use the difference from a round value."
        )
    if low * high > 0 and abs(math.log10(high / low)) > MOST_DECADES:
        raise InputError(f"The range {low:g}..{high:g} spans more than the limit of {MOST_DECADES} decades. Narrow it.")


def _ends_of_pair(typed: object, unit: str) -> _Ends | None:
    if not isinstance(typed, list | tuple | np.ndarray) or not is_range(typed) or len(typed) != 2:
        return None
    return _Ends(typed[0], typed[1], unit)


def _ends_of_text(typed: str, unit: str) -> _Ends | None:
    parts = _RANGE.fullmatch(typed[:_LONGEST])
    if not parts or re.match(r"[\d.,]", parts["high_suffix"]):
        return None
    low, low_suffix, high, high_suffix = parts.groups()
    if not low_suffix and not _is_prefix_of_high(low, high, high_suffix, unit):
        if high_suffix in PREFIXES and high_suffix not in SI_UNITS - {"M"} and not unit:
            warn(
                f"{typed.strip()} is read as {low} to {high} in the unit {high_suffix}. If {high_suffix} is a prefix, "
                f"write {low}..{high}e{PREFIXES[high_suffix]}, or give both ends a prefix."
            )
        return _Ends(low, high, high_suffix)
    if low_suffix == high_suffix == "m" and not unit:
        warn(f"The m of {typed.strip()} is read as milli. For metres write {low}..{high} m.")
    for shared in _possible_units(low_suffix, high_suffix, unit):
        low_prefix, high_prefix = (suffix.removesuffix(shared).strip() for suffix in (low_suffix, high_suffix))
        if all(prefix in EXPONENTS or not prefix for prefix in (low_prefix, high_prefix)):
            # With the unit behind it, the m of 1mm stays a prefix where the unit is m.
            return _Ends(low + low_prefix + unit, high + high_prefix + unit, shared)
    return None


def _is_prefix_of_high(low: str, high: str, suffix: str, unit: str) -> bool:
    """Whether the letter after a range is its upper end's prefix, and not the unit of both ends, as in 1..100m.

    It is so if the variable has another unit that takes prefixes, or if the range would else be empty or reversed.
    """
    letter = suffix[:1]
    rest = suffix[1:]
    if letter not in PREFIXES or suffix == unit or not (rest in ("", unit) or rest.startswith(" ")):
        return False
    would_be_unsound = parse_value(low) >= parse_value(high)
    if letter in ("m", "T") and not rest:  # these are units too
        return unit in SI_UNITS and not would_be_unsound and parse_value(low) < parse_value(high + letter)
    return unit in SI_UNITS or would_be_unsound


def _possible_units(low_suffix: str, high_suffix: str, unit: str) -> Iterator[str]:
    """What may stand after the prefixes of the two ends, the likeliest first."""
    yield unit
    if low_suffix == high_suffix:
        yield low_suffix  # 1kg..5kg is in kilograms
    yield high_suffix[1:].strip()
    yield high_suffix


def _format_of(spellings: list[str], low: float, high: float) -> str:
    if any(spelling.endswith("%") for spelling in spellings):
        return "percent"
    if any(spelling[-1:] in PREFIXES and "°" not in spelling for spelling in spellings):
        return "si"
    has_unit_fraction = any(spelling.startswith(("1/", "1⁄")) for spelling in spellings)
    return "fraction" if has_unit_fraction and 0 < low * _FRACTION_RATIO <= high else ""
