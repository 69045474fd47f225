"""The geometry of SVG's shapes and viewports."""

import re
from collections.abc import Mapping
from itertools import islice
from typing import Any

from fontTools.misc.transform import Identity
from fontTools.svgLib.path import parse_path

from nomograms.reading.limits import MOST_MARKS, Budget
from nomograms.reading.paths import Subpath, rectangle_path
from nomograms.reading.pen import SubpathPen
from nomograms.reading.svg import values
from nomograms.reading.svg.state import State

SHAPES = frozenset(["path", "line", "polyline", "polygon", "rect", "circle", "ellipse"])
_SHORT_PATH = 10_000  # characters; a longer one is counted before it is parsed
_MOST_TOKENS = 3 * MOST_MARKS  # in one path: a command and two numbers for each piece
_TOKEN = re.compile(rf"{values.NUMBER}|[A-Za-z]")
_OUR_PATH = re.compile(r"M[-\d.]+ [-\d.]+(?:L[-\d.]+ [-\d.]+)+")
_ALIGNMENTS = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}


def subpaths_of(tag: str, own: Mapping[str, str], state: State) -> list[Subpath]:
    """In user units."""
    if tag == "path":
        return parsed_path(own.get("d", ""))
    if tag in ("polyline", "polygon"):
        corners = own.get("points", "").strip()
        return parsed_path(f"M{corners}{'Z' if tag == 'polygon' else ''}") if corners else []
    if tag == "line":
        x1, y1, x2, y2 = (state.length(own, name) for name in ("x1", "y1", "x2", "y2"))
        return [Subpath([(x1, y1), (x2, y2)], {})]
    rx = state.length(own, "r") if tag == "circle" else state.length(own, "rx", state.length(own, "ry"))
    ry = rx if tag == "circle" else state.length(own, "ry", rx)
    if tag == "rect":
        x, y, width, height = (state.length(own, name) for name in ("x", "y", "width", "height"))
        return _rectangle(x, y, width, height, min(rx, width / 2), min(ry, height / 2))
    if min(rx, ry) <= 0:
        return []
    x, y = state.length(own, "cx"), state.length(own, "cy")
    arc = f"A{rx} {ry} 0 0 1"
    return parsed_path(f"M{x + rx} {y}{arc} {x - rx} {y}{arc} {x + rx} {y}")


def _rectangle(x: float, y: float, width: float, height: float, rx: float, ry: float) -> list[Subpath]:
    if min(width, height) <= 0:
        return []
    right, bottom = x + width, y + height
    if min(rx, ry) <= 0:
        return [rectangle_path(x, y, right, bottom)]
    arc = f"A{rx} {ry} 0 0 1"
    return parsed_path(
        f"M{x + rx} {y}H{right - rx}{arc} {right} {y + ry}V{bottom - ry}{arc} {right - rx} {bottom}"
        f"H{x + rx}{arc} {x} {bottom - ry}V{y + ry}{arc} {x + rx} {y}Z"
    )


def parsed_path(data: str) -> list[Subpath]:
    if len(data) > _SHORT_PATH:
        tokens = sum(1 for _ in islice(_TOKEN.finditer(data), _MOST_TOKENS + 1))
        Budget(_MOST_TOKENS, "numbers and commands in one path").spend(tokens)
    if _OUR_PATH.fullmatch(data):  # ten times quicker, and nearly all there is
        pairs = (pair.split() for pair in data[1:].split("L"))
        return [Subpath([(float(x), float(y)) for x, y in pairs], {})]
    pen = SubpathPen()
    parse_path(data, pen)
    return pen.subpaths


def view_box(own: Mapping[str, str]) -> list[float] | None:
    """Left, top, width and height."""
    box = values.numbers(own.get("viewBox", ""))
    return box if len(box) == 4 and min(box[2:]) >= 0 else None


def within_viewport(own: Mapping[str, str], state: State, width: float, height: float) -> State:
    """The state inside an svg or symbol element of this size, which stands at the origin."""
    box = view_box(own)
    if box is None:
        return State(state.to_mm, (width, height), state.opacity, state.properties)
    fitted = _fitted(box, width, height, own.get("preserveAspectRatio", ""))
    return State(state.to_mm.transform(fitted), (box[2], box[3]), state.opacity, state.properties)


def _fitted(box: list[float], width: float, height: float, aspect: str) -> Any:
    left, top, own_width, own_height = box
    if not own_width or not own_height:
        return Identity.scale(0)
    x_factor, y_factor = width / own_width, height / own_height
    if "none" not in aspect:
        x_factor = y_factor = (max if "slice" in aspect else min)(x_factor, y_factor)
    alignment = re.search(r"x(Min|Mid|Max)Y(Min|Mid|Max)", aspect)
    x_share, y_share = (_ALIGNMENTS[each] for each in (alignment.groups() if alignment else ("Mid", "Mid")))
    aligned = Identity.translate(x_share * (width - own_width * x_factor), y_share * (height - own_height * y_factor))
    return aligned.scale(x_factor, y_factor).translate(-left, -top)
