"""What an element inherits from those around it."""

import math
import re
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from msgspec import Struct, field

from nomograms.reading.recorder import Paint, Stroke
from nomograms.reading.svg import values
from nomograms.reading.svg.properties import INHERITED
from nomograms.structs import replace

_MOST_DASH_LENGTHS = 10_000
_INITIAL: Mapping[str, Any] = {
    "color": Paint((0.0, 0.0, 0.0)),
    "dominant-baseline": "auto",
    "fill": Paint((0.0, 0.0, 0.0)),
    "fill-opacity": 1.0,
    "font-family": "",
    "font-size": 16.0,
    "font-weight": "normal",
    "letter-spacing": 0.0,
    "stroke": values.NO_PAINT,
    "stroke-dasharray": (),
    "stroke-dashoffset": 0.0,
    "stroke-linecap": "butt",
    "stroke-opacity": 1.0,
    "stroke-width": 1.0,
    "text-anchor": "start",
    "visibility": "visible",
    "white-space": "normal",
    "word-spacing": 0.0,
}
_CURRENT_COLOUR = "currentcolor"
_FONT_SIZES = {"xx-small": 9, "x-small": 10, "small": 13, "medium": 16, "large": 18, "x-large": 24, "xx-large": 32}
_FONT_SIZE_FACTORS = {"smaller": 1 / 1.2, "larger": 1.2}
_FONT = re.compile(r"(.*?)(?<![\d.])([\d.]{1,12}(?:p[xt]|mm|em|%))(?:/\S+)?\s*(.*)")


class State(Struct, frozen=True, dict=True):
    to_mm: Any  # a fontTools Transform, from user units to the page
    viewport: tuple[float, float]  # its size in user units, to which percentages refer
    opacity: float = 1.0  # of all the groups around
    properties: Mapping[str, Any] = field(default_factory=lambda: _INITIAL)

    @property
    def em(self) -> float:
        return float(self.properties["font-size"])

    @property
    def diagonal(self) -> float:
        return math.hypot(*self.viewport) / math.sqrt(2)

    def transformed(self, transform: Any) -> "State":
        return State(self.to_mm.transform(transform), self.viewport, self.opacity, self.properties)

    def length(self, own: Mapping[str, str], name: str, default: float = 0.0) -> float:
        """One of an element's coordinates or sizes."""
        if name not in own:
            return default
        is_level = "x" in name or name == "width"
        whole = self.diagonal if name == "r" else self.viewport[0 if is_level else 1]
        found = values.length(own[name], self.em, whole)
        return default if found is None else found

    def styled(self, own: Mapping[str, str], doubt: Callable[[str], None]) -> "State":
        """With an element's own properties. `doubt` is told of each value that is not understood."""
        if "font" in own:
            own = {**_font_parts(own["font"]), **own}
        if own.get("space") == "preserve":
            own = {"white-space": "pre", **own}
        state = self
        # The font's size comes first, as other lengths may be given in ems.
        for name in sorted(own.keys() & (INHERITED | {"opacity"}), key=lambda name: (name != "font-size", name)):
            try:
                value = state._value(name, own[name].strip())
            except values.NotUnderstoodError:
                doubt(f"the {name} {own[name][:40]!r}")
                continue
            if value is not None and name == "opacity":
                state = replace(state, opacity=state.opacity * value)
            elif value is not None:
                state = State(state.to_mm, state.viewport, state.opacity, {**state.properties, name: value})
        return state

    def _value(self, name: str, text: str) -> Any:
        """None for one that leaves the inherited value in force."""
        keyword = text.lower()
        if keyword in ("", "inherit", "unset"):
            return None
        if keyword == "initial":
            return _INITIAL.get(name)
        if name in ("fill", "stroke", "color"):
            if keyword == _CURRENT_COLOUR:
                return None if name == "color" else _CURRENT_COLOUR
            return values.paint(text)
        if name.endswith("opacity"):
            return values.opacity(text)
        if name == "font-size":
            relative = self.em * _FONT_SIZE_FACTORS.get(keyword, 0)
            return _FONT_SIZES.get(keyword) or relative or values.length(text, self.em, self.em)
        if name == "stroke-dasharray":
            return values.lengths(text, self.em, self.diagonal, _MOST_DASH_LENGTHS)
        if isinstance(_INITIAL[name], float):
            return 0.0 if keyword == "normal" else values.length(text, self.em, self.diagonal)
        return keyword

    def _paint(self, kind: str) -> Paint | None:
        paint = self.properties[kind]
        if paint == _CURRENT_COLOUR:
            paint = self.properties["color"]
        opacity = paint.opacity * self.properties[f"{kind}-opacity"] * self.opacity
        is_shown = opacity > 0 and self.properties["visibility"] not in ("hidden", "collapse")
        return Paint(paint.colour, opacity) if is_shown else None

    @cached_property
    def fill(self) -> Paint | None:
        return self._paint("fill")

    @cached_property
    def stroke(self) -> Stroke | None:
        paint = self._paint("stroke")
        own = self.properties
        if not paint or own["stroke-width"] <= 0:
            return None
        has_caps = own["stroke-linecap"] in ("round", "square")
        return Stroke(paint, own["stroke-width"], has_caps, own["stroke-dasharray"], own["stroke-dashoffset"])


def _font_parts(shorthand: str) -> dict[str, str]:
    if not (parts := _FONT.match(shorthand[:200])):
        return {}
    weight = re.search(r"bold|[1-9]00", parts[1])
    return {"font-weight": weight[0] if weight else "normal", "font-size": parts[2], "font-family": parts[3]}
