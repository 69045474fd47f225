"""The small languages inside SVG attributes: lengths, transforms and colours."""

import math
import re
from functools import lru_cache
from typing import Any

from fontTools.misc.transform import Identity, Transform

from nomograms.reading.recorder import Paint

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
MM_PER_PIXEL = 25.4 / 96  # as CSS defines it
PHYSICAL_UNITS = {"mm": 1 / MM_PER_PIXEL, "cm": 10 / MM_PER_PIXEL, "in": 96.0, "pt": 96 / 72, "pc": 16.0}  # in pixels
LONGEST_VALUE = 2000  # characters, of all but path data and lists of places
_LENGTH = re.compile(rf"\s*({NUMBER})(mm|cm|in|pt|pc|px|em|ex|%|)\s*", re.IGNORECASE)
_TRANSFORM = re.compile(r"[\s,]*(\w+)\s*\(([-+\d.eE\s,]*)\)\s*")
NO_PAINT = Paint((0.0, 0.0, 0.0), 0.0)


class NotUnderstoodError(ValueError):
    """A value is one that viewers may know, and this reader does not."""


def numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(NUMBER, text[:LONGEST_VALUE])]


def length(text: str, em: float = 16.0, whole: float = 1.0) -> float | None:
    """In user units. A percentage is of `whole`. None for no length at all, which viewers ignore."""
    if not (parts := _LENGTH.fullmatch(text[:LONGEST_VALUE])):
        if "(" in text or re.match(rf"\s*{NUMBER}", text[:LONGEST_VALUE]):
            raise NotUnderstoodError(text)
        return None
    unit = parts[2].lower()
    factor = PHYSICAL_UNITS.get(unit) or {"em": em, "ex": em / 2, "%": whole / 100}.get(unit, 1.0)
    return float(parts[1]) * factor


def lengths(text: str, em: float, whole: float, most: int) -> list[float]:
    """The first of a list. Empty if one of them is no length."""
    parts = text.replace(",", " ").split(maxsplit=most)[:most]
    found = [each for part in parts if (each := length(part, em, whole)) is not None]
    return found if len(found) == len(parts) else []


def opacity(text: str) -> float | None:
    share = length(text)
    return None if share is None else min(max(share, 0.0), 1.0)


def transform(text: str) -> Any:
    if len(text) > LONGEST_VALUE or _TRANSFORM.sub("", text).strip() not in ("", "none"):
        raise NotUnderstoodError(text)
    result = Identity
    for name, arguments in _TRANSFORM.findall(text):
        result = result.transform(_single_transform(name, numbers(arguments)))
    return result


def _single_transform(name: str, values: list[float]) -> Any:
    match name, values:
        case "matrix", [_, _, _, _, _, _]:
            return Transform(*values)
        case "translate", [_] | [_, _]:
            return Identity.translate(*values)
        case "scale", [_] | [_, _]:
            return Identity.scale(*values)
        case "rotate", [angle_deg]:
            return Identity.rotate(math.radians(angle_deg))
        case "rotate", [angle_deg, x, y]:
            return Identity.translate(x, y).rotate(math.radians(angle_deg)).translate(-x, -y)
        case "skewX", [angle_deg]:
            return Identity.skew(x=math.radians(angle_deg))
        case "skewY", [angle_deg]:
            return Identity.skew(y=math.radians(angle_deg))
    raise NotUnderstoodError(name)


@lru_cache(maxsize=256)
def paint(text: str) -> Paint:
    """A plain colour, with the opacity that is part of it."""
    text = text.strip().lower()
    if text in ("none", "transparent"):
        return NO_PAINT
    if re.fullmatch(r"#(?:[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})", text):
        digits = text[1:] if len(text) > 5 else "".join(2 * digit for digit in text[1:])
        red, green, blue, *alpha = (part / 255 for part in bytes.fromhex(digits))
        return Paint((red, green, blue), *alpha)
    if function := re.fullmatch(r"(rgb|hsl)a?\(([^()]{5,100})\)", text):
        return _colour_function(function[1], re.split(r"[\s,/]+", function[2].strip()))
    from PIL.ImageColor import colormap, getrgb

    if text not in colormap:
        raise NotUnderstoodError(text)
    red, green, blue = (part / 255 for part in getrgb(text)[:3])
    return Paint((red, green, blue))


def _colour_function(name: str, arguments: list[str]) -> Paint:
    if len(arguments) not in (3, 4) or not all(re.fullmatch(rf"{NUMBER}%?", each) for each in arguments):
        raise NotUnderstoodError(name)
    wholes = (255, 255, 255, 1) if name == "rgb" else (360, 100, 100, 1)
    shares = [
        float(each[:-1]) / 100 if each.endswith("%") else float(each) / whole
        for each, whole in zip(arguments, wholes, strict=False)
    ]
    first, second, third, *alpha = (min(max(share, 0.0), 1.0) for share in shares)
    if name == "rgb":
        return Paint((first, second, third), *alpha)
    from colorsys import hls_to_rgb

    return Paint(hls_to_rgb(shares[0] % 1, third, second), *alpha)
