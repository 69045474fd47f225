"""The values of numerals as other programs write them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from nomograms.drawing.scales.steps import read_numeral

MULTIPLIERS = {"p": 1e-12, "n": 1e-9, "µ": 1e-6, "μ": 1e-6, "u": 1e-6, "m": 1e-3}
MULTIPLIERS |= {"k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "B": 1e9, "T": 1e12}

_LONGEST = 40
_LARGEST = 1e100
_SIGNS = str.maketrans({"–": "-", "−": "-", "‐": "-", "∘": "°", "º": "°", "˚": "°", "'": "′", "’": "′", '"': "″"})
_UNIT = re.compile(r"(?<=[\d½¼¾⅛⅜⅝⅞])\s*(%|‰|°[CFNESW]|×|[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹½¼¾⅛⅜⅝⅞π]{1,4})$")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_PLAIN = re.compile(r"[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d\d?)?")
_POWER = re.compile(r"(-?)(?:(\d+\.?\d*)\s*[×·⋅x]\s*)?([1-9]\d?)\^([-+]?\d\d?)")
_NEARLY_ONE = re.compile(r"1\s?-10\^-(\d\d?)")  # on a logit scale
_FRACTION = re.compile(r"(-?)(?:(\d+)[ -])?(\d+)[/⁄]([1-9]\d*)")
_VULGAR = re.compile(r"(-?)(\d*) ?([½¼¾⅛⅜⅝⅞])")
_CLOCK = re.compile(r"(\d+):([0-5]\d)")


class Quantity(NamedTuple):
    value: float
    unit: str


def has_decimal_commas(texts: Iterable[str]) -> bool:
    return any(re.fullmatch(r"[-−]?(?:0,\d+|\d+,(?:\d\d?|\d{4,}))", text) for text in texts)


def quantity_of(text: str, with_decimal_commas: bool) -> Quantity | None:
    """None for text that is no numeral. A sign for money is dropped, and h:mm counts in minutes."""
    if len(text) > _LONGEST or not any(character.isnumeric() for character in text):
        return None
    plain = text.translate(_SIGNS).replace("^°", "°").replace("^′", "′").lstrip("$€£")
    unit = ""
    if suffix := _UNIT.search(plain):
        plain, unit = plain[: suffix.start()], suffix[1]
    plain = re.sub(r"(?<=\d)\s(?=\d{3}\b)|(?<=[-°′])\s", "", plain)
    if _GROUPED.fullmatch(plain) and not with_decimal_commas:
        plain = plain.replace(",", "")
    value = _value(plain.replace(",", "."))
    if value is None or abs(value) > _LARGEST:
        return None
    return Quantity(value, ":" if ":" in plain else unit)


def _value(plain: str) -> float | None:
    if _PLAIN.fullmatch(plain):
        return float(plain)
    if parts := _NEARLY_ONE.fullmatch(plain):
        return 1 - 10.0 ** -int(parts[1])
    if parts := _POWER.fullmatch(plain):
        return float(parts[1] + (parts[2] or "1")) * float(parts[3]) ** int(parts[4])
    if parts := _FRACTION.fullmatch(plain):
        return float(parts[1] + "1") * (int(parts[2] or 0) + int(parts[3]) / int(parts[4]))
    if parts := _VULGAR.fullmatch(plain):
        return float(parts[1] + "1") * (int(parts[2] or 0) + unicodedata.numeric(parts[3]))
    if parts := _CLOCK.fullmatch(plain):
        return 60.0 * int(parts[1]) + int(parts[2])
    value = read_numeral(plain)
    return None if value is None or abs(value) > _LARGEST else float(value)
