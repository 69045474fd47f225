"""Numbers as our notes print them, in any language."""

import re
from typing import NamedTuple

_DECIMAL = r"\d{1,15}(?:[\u202f ]\d{3}(?!\d)){0,6}(?:[.,]\d{1,30})?"
_RAISED = "⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}"
_SECONDS = rf"(?:{_DECIMAL}″)?"
_ANGLE = rf"{_DECIMAL}°(?:{_DECIMAL}′{_SECONDS})?|{_DECIMAL}′{_SECONDS}"
# Seconds alone are a plain number with a unit after it.
NUMBER = rf"[-+−]?(?>{_ANGLE}|(?:{_DECIMAL}·)?10{_RAISED}|{_DECIMAL})"
SI_PREFIXES = {"f": -15, "p": -12, "n": -9, "µ": -6, "μ": -6, "m": -3, "k": 3, "M": 6, "G": 9, "T": 12}
_FRACTION = rf"(?:(\d{{1,15}}) )?(\d{{1,15}})/(?!0)({_DECIMAL})"
_WITH_PREFIX = rf"({_DECIMAL})\u202f([{''.join(SI_PREFIXES)}])"
# A value as a scale may number it, also 1/125 and 4.7 k. In a formula those would be more than one number.
VALUE = rf"(?:[-+−]?(?:(?:\d{{1,15}} )?\d{{1,15}}/(?!0){_DECIMAL}|{_DECIMAL}\u202f[{''.join(SI_PREFIXES)}])|{NUMBER})"
_EXACT = 1e-9  # a fraction has no last place; this share of it allows for rounding
_TO_ASCII = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−,", "-0123456789-.", "\u202f ")
_DEGREES_PER = {"°": 1.0, "′": 1 / 60, "″": 1 / 3600}


class PrintedNumber(NamedTuple):
    """An angle in degrees and minutes has its value in degrees."""

    text: str
    value: float
    last_place: float  # what one unit of its last digit is worth

    @classmethod
    def read(cls, text: str) -> "PrintedNumber":
        """From a text that matches VALUE."""
        sign = -1 if text[0] in "-−" else 1
        size = text.lstrip("-+−")
        if fraction := re.fullmatch(_FRACTION, size):
            value = int(fraction[1] or 0) + int(fraction[2]) / float(fraction[3].translate(_TO_ASCII))
            return cls(text, sign * value, _EXACT * value)
        if prefixed := re.fullmatch(_WITH_PREFIX, size):
            terms = [(prefixed[1], 10.0 ** SI_PREFIXES[prefixed[2]])]
        elif power := re.fullmatch(rf"(?:({_DECIMAL})·)?10({_RAISED})", size):
            terms = [(power[1] or "1", 10.0 ** int(power[2].translate(_TO_ASCII)))]
        else:
            terms = [(digits, _DEGREES_PER.get(mark, 1.0)) for digits, mark in re.findall(r"([^°′″]+)([°′″]?)", size)]
        value = sum(float(digits.translate(_TO_ASCII)) * worth for digits, worth in terms)
        last_digits, last_worth = terms[-1]
        decimals = len(last_digits.translate(_TO_ASCII).partition(".")[2])
        return cls(text, sign * value, last_worth * 10.0**-decimals)
