"""Numbers, lengths and angles as people type them."""

import math
import re
from functools import cache

from nomograms.errors import InputError, shortened

_UNSIGNED = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_NUMBER = rf"[+-]?{_UNSIGNED}(?:e[+-]?\d+)?"
_SIMPLE = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?")  # nearly every cell of a large file
_GROUPED = re.compile(r"[+-]?\d{1,3}(?P<mark>[.,' ])\d{3}(?:(?P=mark)\d{3})*(?:(?!(?P=mark))[.,]\d+)?(?![\d.,])")
_SEXAGESIMAL = re.compile(
    rf"""(?P<sign>[+-]?)\s*(?:(?P<degrees>{_UNSIGNED})\s*(?:°|deg(?:rees?)?|d))?
    \s*(?:(?P<minutes>{_UNSIGNED})\s*['m])?\s*(?:(?P<seconds>{_UNSIGNED})\s*["s]?)?""",
    re.VERBOSE,
)
_COLONS = re.compile(rf"(?P<sign>[+-]?)(?P<degrees>\d+)[: ](?P<minutes>{_UNSIGNED})(?:[: ](?P<seconds>{_UNSIGNED}))?")
_DASHES = re.compile(rf"(?P<sign>[+-]?)(?P<degrees>\d{{1,3}})-(?P<minutes>\d\d?)-(?P<seconds>{_UNSIGNED})")
_CENTESIMAL = re.compile(r"(?P<sign>[+-]?)(?P<gon>\d+) ?g ?(?P<c>\d\d?) ?c(?: ?(?P<cc>\d\d?(?:[.,]\d+)?) ?cc)?")
_LOOKALIKES = str.maketrans("−–′’‘´`″”“º˚", "--'''''\"\"\"°°")

METRES_PER = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "km": 1000.0, "in": 0.0254, "ft": 0.3048, "mi": 1609.344}
DEGREES_PER_GON = 0.9
ARCSEC_PER_CC = 0.324
_DEGREES_PER = {
    **dict.fromkeys(("", "deg", "degrees"), 1.0),
    **dict.fromkeys(("gon", "g"), DEGREES_PER_GON),
    "mgon": DEGREES_PER_GON / 1e3,
    "cc": DEGREES_PER_GON / 1e4,
    "arcsec": 1 / 3600,
    "rad": 180 / math.pi,
}


def parse_number(typed: object) -> float:
    """A finite number, with a decimal point or comma."""
    return parse_quantity(typed, {"": 1.0}, "a number", "12.5")


def is_bare_number(typed: object) -> bool:
    """Whether a value is a number with no unit."""
    try:
        parse_number(typed)
    except InputError:
        return False
    return True


def parse_length(typed: object, unit: str) -> float:
    """A length in `unit`, which is also the unit of a bare number."""
    return parse_quantity(typed, _lengths_in(unit), "a length", f"50km, 1280m or a bare number in {unit}")


@cache
def _lengths_in(unit: str) -> dict[str, float]:
    return {"": 1.0} | {name: metres / METRES_PER[unit] for name, metres in METRES_PER.items()}


def parse_area_km2(typed: object) -> float:
    factors = {"": 1.0, "km2": 1.0, "km²": 1.0, "ha": 0.01, "m2": 1e-6, "m²": 1e-6}
    return parse_quantity(str(typed).replace("^2", "2"), factors, "an area", "300km2, 450ha or a bare number in km²")


def parse_angle_deg(typed: object) -> float:
    """An angle in degrees from 79°29'03.9", 79:29:03.9, 79-29-03.9, 79.4844, 88.316gon, 88g31c60cc or 5mgon."""
    text = _plain(typed).replace("''", '"')
    if centesimal := _CENTESIMAL.fullmatch(text):
        gon = int(centesimal["gon"]) + int(centesimal["c"]) / 100 + parse_number(centesimal["cc"] or 0) / 1e4
        return (-1 if centesimal["sign"] == "-" else 1) * gon * DEGREES_PER_GON
    parts = _COLONS.fullmatch(text) or _DASHES.fullmatch(text)
    if not parts and re.search("[°'\"d]", text):
        parts = _SEXAGESIMAL.fullmatch(text)
    if not parts or not any(parts.groups()[1:]):
        return parse_quantity(typed, _DEGREES_PER, "an angle", "79°29'03.9\", 79:29:03.9, 79.4844 or 88.316gon")
    if parts["seconds"] and not parts["minutes"] and not text.endswith(('"', "s")):
        raise InputError(f"{shortened(typed)} could end in minutes or in seconds. Add ' or \" to say which.")
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.groups()[1:])
    if (parts["degrees"] and minutes >= 60) or ((parts["degrees"] or parts["minutes"]) and seconds >= 60):
        raise InputError(
            f"{shortened(typed)} has 60 or more minutes or seconds. For centesimal angles write 88.316gon."
        )
    return (-1 if parts["sign"] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)


def parse_small_angle_arcsec(typed: object) -> float:
    """An angle in arc seconds, which is also the unit of a bare number."""
    seconds = re.sub(r"""(?:"|''|arcsec)$""", "", _plain(typed))
    return parse_number(seconds) if is_bare_number(seconds) else 3600 * parse_angle_deg(typed)


def parse_latitude_deg(typed: object) -> float:
    """A latitude, south negative; it may end in N or S."""
    text = str(typed).strip()
    hemisphere = re.search(r"(?:[NS]|n|(?<=[\s°'\"′″])s)$", text)
    latitude_deg = parse_angle_deg(text[:-1] if hemisphere else text)
    if abs(latitude_deg) > 90:
        raise InputError(f"{shortened(typed)} is not a latitude. Give an angle from -90° to 90°.")
    return -abs(latitude_deg) if hemisphere and hemisphere[0] in "Ss" else latitude_deg


def parse_quantity(typed: object, factors: dict[str, float], kind: str, example: str) -> float:
    """A number times the factor of the unit that follows it."""
    if isinstance(typed, str) and _SIMPLE.fullmatch(typed):
        return float(typed) * factors[""]
    parts = re.fullmatch(rf"({_NUMBER}) ?([a-z²2]*)", _ungrouped(_plain(typed)))
    if parts and parts[2] in factors:
        value = float(parts[1].replace(",", ".")) * factors[parts[2]]
        if math.isfinite(value):
            return value
    raise InputError(f"{shortened(typed)} is not {kind}. Write it like {example}.")


def _plain(typed: object) -> str:
    text = str(typed)
    if len(text) > 100:
        raise InputError(f"{shortened(text)} is too long for a value; the limit is 100 characters.")
    return " ".join(text.translate(_LOOKALIKES).lower().split())


def _ungrouped(text: str) -> str:
    """Drop thousands separators. A lone point or comma is always the decimal mark."""
    grouped = _GROUPED.match(text)
    if not grouped or (grouped["mark"] in ".," and len(re.findall("[.,]", grouped[0])) == 1):
        return text
    return grouped[0].replace(grouped["mark"], "") + text[grouped.end() :]
