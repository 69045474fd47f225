"""A value of an equation's variable, as people type it: 12,5 or 1/125 or 0.1% or 4.7k."""

import math
import re
from decimal import Decimal

from nomograms.errors import InputError, shortened
from nomograms.inputs.quantities import parse_angle_deg, parse_number

# Micro is typed as u, as the micro sign, or as the Greek letter.
PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "\u00b5": -6, "\u03bc": -6, "m": -3, "k": 3, "M": 6, "G": 9, "T": 12}
PARTS = {"%": -2, "‰": -3}
EXPONENTS = PREFIXES | PARTS
# The units that people write with prefixes. They are listed because min, ft and mol only look as if they had one.
SI_UNITS = frozenset(
    ("m", "g", "s", "A", "K", "mol", "Hz", "N", "Pa", "J", "W", "C", "V", "F", "S", "Wb", "T", "H", "Sv", "Gy", "Bq")
) | {"\u03a9", "\u2126", "ohm", "Ohm", "l", "L", "M", "Wh", "Ah", "VA", "eV", "bar", "B", "bit"}


def parse_value(typed: object, unit: str = "") -> float:
    """A number, a fraction, a percentage, a number with an SI prefix, or an angle in degrees and minutes.

    It may end in the variable's `unit`, which goes before any other meaning: where the unit is m, 100m is 100.
    """
    if not isinstance(typed, str):
        return parse_number(typed)
    text = typed.strip()
    if dashed := re.fullmatch(r"([\d.,]{1,30}) ?[-–] ?([\d.,]{1,30})", text):
        raise InputError(f"{shortened(typed)} is not a number. For a range write {dashed[1]}..{dashed[2]}.")
    if unit != "°":
        text = text.removesuffix(unit).rstrip() or text
    if re.search("[°:]", text):
        return parse_angle_deg(text)
    if fraction := re.fullmatch(r"([^/⁄]+)[/⁄]([^/⁄]+)", text):
        value = _quotient(typed, *fraction.groups())
    elif text[-1:] in EXPONENTS:
        number = Decimal(repr(_number(typed, text[:-1])))  # so that 4.7n is 4.7e-9 to the last bit
        _check_prefix(typed, text[-1], unit)
        value = float(number.scaleb(EXPONENTS[text[-1]]))
    else:
        value = _number(typed, text)
    if not math.isfinite(value):
        raise _no_number(typed)
    return value


def _check_prefix(typed: str, letter: str, unit: str) -> None:
    """Refuse a prefix that could well be meant otherwise: 4.7k on a scale of kΩ, or 100m on one of feet."""
    if letter in PREFIXES and unit[:1] in PREFIXES and unit[1:] in SI_UNITS:
        raise InputError(f"{shortened(typed)} has a prefix, and so has the unit {unit}. Give a plain number of {unit}.")
    if letter == "m" and unit and unit not in SI_UNITS:
        raise InputError(f"The m of {shortened(typed)} could be milli or a unit. Give a plain number of {unit}.")


def _quotient(typed: str, above: str, below: str) -> float:
    if " " in above.strip():
        raise InputError(f"{shortened(typed)} mixes a whole number and a fraction. Write it like 3/2 or 1.5.")
    divisor = _number(typed, below)
    if divisor == 0:
        raise InputError(f"{shortened(typed)} divides by zero. Correct it.")
    return _number(typed, above) / divisor


def _number(typed: str, text: str) -> float:
    try:
        return parse_number(text)
    except InputError:
        raise _no_number(typed) from None


def _no_number(typed: str) -> InputError:
    return InputError(f"{shortened(typed)} is not a number. Write it like 12.5, 1/125, 0.1% or 4.7k.")
