"""Numbers as our notes print them, in any language."""

import re
from dataclasses import dataclass

_DECIMAL = r"\d{1,15}(?:[\u202f ]\d{3}(?!\d)){0,6}(?:[.,]\d{1,30})?"
_RAISED = "⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}"
_SECONDS = rf"(?:{_DECIMAL}″)?"
_ANGLE = rf"{_DECIMAL}°(?:{_DECIMAL}′{_SECONDS})?|{_DECIMAL}′{_SECONDS}"
# Seconds alone are a plain number with a unit after it.
NUMBER = rf"[-+−]?(?>{_ANGLE}|(?:{_DECIMAL}·)?10{_RAISED}|{_DECIMAL})"
_TO_ASCII = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−,", "-0123456789-.", "\u202f ")
_DEGREES_PER = {"°": 1.0, "′": 1 / 60, "″": 1 / 3600}


@dataclass(frozen=True)
class PrintedNumber:
    """An angle in degrees and minutes has its value in degrees."""

    text: str
    value: float
    last_place: float  # what one unit of its last digit is worth

    @classmethod
    def read(cls, text: str) -> "PrintedNumber":
        """From a text that matches NUMBER."""
        sign = -1 if text[0] in "-−" else 1
        size = text.lstrip("-+−")
        if power := re.fullmatch(rf"(?:({_DECIMAL})·)?10({_RAISED})", size):
            terms = [(power[1] or "1", 10.0 ** int(power[2].translate(_TO_ASCII)))]
        else:
            terms = [(digits, _DEGREES_PER.get(mark, 1.0)) for digits, mark in re.findall(r"([^°′″]+)([°′″]?)", size)]
        value = sum(float(digits.translate(_TO_ASCII)) * worth for digits, worth in terms)
        last_digits, last_worth = terms[-1]
        decimals = len(last_digits.translate(_TO_ASCII).partition(".")[2])
        return cls(text, sign * value, last_worth * 10.0**-decimals)
