"""The small languages inside SVG attributes: lengths, transforms, colours and path data."""

import math
import re
from functools import lru_cache
from typing import Any

from fontTools.misc.transform import Identity, Transform
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path

from nomograms.drawing.pens import Colour
from nomograms.reading.contents import flattened_curve

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "px": 25.4 / 96, "": 25.4 / 96}

Corners = list[tuple[float, float]]


def numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(NUMBER, text)]


def length(text: str) -> tuple[float, str]:
    """A length's number and unit."""
    parts = re.match(rf"\s*({NUMBER})\s*([a-z%]*)", text)
    return (float(parts[1]), parts[2]) if parts else (0.0, "")


def user_units(text: str) -> float:
    size, unit = length(text)
    return size * MM_PER_UNIT.get(unit, MM_PER_UNIT[""]) / MM_PER_UNIT[""]


def transform(text: str) -> Any:
    result = Identity
    for name, arguments in re.findall(r"(\w+)\s*\(([^)]*)\)", text):
        values = numbers(arguments)
        if name == "matrix":
            result = result.transform(Transform(*values))
        elif name == "translate":
            result = result.translate(*values)
        elif name == "scale":
            result = result.scale(*values)
        elif name == "rotate":
            x, y = values[1:] or (0, 0)
            result = result.translate(x, y).rotate(math.radians(values[0])).translate(-x, -y)
        elif name in ("skewX", "skewY"):
            result = result.skew(**{name[-1].lower(): math.radians(values[0])})
    return result


@lru_cache(maxsize=256)
def colour(text: str) -> Colour | None:
    """None for no paint."""
    if text in ("none", "transparent"):
        return None
    if re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        red, green, blue = bytes.fromhex(text[1:])
    else:
        from PIL.ImageColor import getrgb

        try:
            red, green, blue = getrgb(re.sub(r"\.\d+%", "%", text))[:3]
        except ValueError:
            red = green = blue = 0
    return red / 255, green / 255, blue / 255


def subpaths(data: str) -> list[Corners]:
    if re.fullmatch(r"M[-\d.]+ [-\d.]+(?:L[-\d.]+ [-\d.]+)+", data):  # ten times quicker, and nearly all there is
        pairs = (pair.split() for pair in data[1:].split("L"))
        return [[(float(x), float(y)) for x, y in pairs]]
    pen = _CornerPen()
    parse_path(data, pen)
    return pen.subpaths


class _CornerPen(BasePen):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.subpaths: list[Corners] = []

    def _moveTo(self, point: tuple[float, float]) -> None:  # noqa: N802
        self.subpaths.append([point])

    def _lineTo(self, point: tuple[float, float]) -> None:  # noqa: N802
        self.subpaths[-1].append(point)

    def _curveToOne(self, *controls: tuple[float, float]) -> None:  # noqa: N802
        self.subpaths[-1] += flattened_curve(self.subpaths[-1][-1], *controls)

    def _closePath(self) -> None:  # noqa: N802
        self.subpaths[-1].append(self.subpaths[-1][0])
