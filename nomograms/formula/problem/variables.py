"""A variable of a user's equation: its range, and how its scale is to look."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Quantity
from nomograms.drawing.scales.steps import Steps
from nomograms.errors import InputError, shortened
from nomograms.inputs.quantities import parse_angle_deg, parse_number
from nomograms.inputs.settings import Setting, by_known_name, choose, parse_flag, read_settings

LARGEST = 1e60
MOST_DECADES = 30  # A4 has room for about 20
MOST_MARKS = 20
_RANGE = re.compile(
    r"\s*(.*?[\d°′'\"″])\s*(?:\.{2,3}|…|\bto\b)\s*([-+−]?[\d.,]*\d(?:[eE][-+]?\d+)?(?:°[\d′'\"″.,]*)?)\s*(.*)"
)


@dataclass(frozen=True)
class Variable:
    name: str
    low: float = math.nan
    high: float = math.nan
    label: str = ""
    unit: str = ""
    side: str = ""
    format: str = "auto"
    angle: bool = False
    also: Mapping[str, str] | None = None
    marks: Mapping[str, float] = field(default_factory=dict)
    is_intermediate: bool = False
    note: str = ""  # what an intermediate value stands for

    @property
    def has_range(self) -> bool:
        return not math.isnan(self.low)

    @property
    def is_relative(self) -> bool:
        """Whether it spans so much that an error counts in per cent, not in its own unit."""
        return self.low * self.high > 0 and not 1 / 3 <= self.high / self.low <= 3 and not self.angle

    @property
    def quantity(self) -> Quantity:
        return Quantity(self.name, "" if self.angle else self.unit, Steps(self.angle, self.format))

    def at(self, shares: Floats) -> Floats:
        """The values at shares of the range, from 0 to 1."""
        if self.is_relative:
            values = self.low * (self.high / self.low) ** shares
        else:
            values = self.low + (self.high - self.low) * shares
        return floats(np.where(shares == 1, self.high, values))

    def share(self, values: Floats) -> Floats:
        if self.is_relative:
            return floats(np.log(values / self.low) / math.log(self.high / self.low))
        return (values - self.low) / (self.high - self.low)

    def holds(self, values: Floats) -> np.ndarray:
        slack = 1e-9 * (abs(values) if self.is_relative else self.high - self.low)
        return np.asarray((values >= self.low - slack) & (values <= self.high + slack))


def is_range(typed: object) -> bool:
    return isinstance(typed, list | tuple) or (
        isinstance(typed, str) and len(typed) < 200 and bool(re.search(r"\.\.|…|\d to [-−\d]", typed))
    )


def parse_value(typed: object) -> float:
    if isinstance(typed, str) and (dashed := re.fullmatch(r"([\d.,]{1,30}) ?[-–] ?([\d.,]{1,30})", typed)):
        raise InputError(f"{shortened(typed)} is not a number. For a range write {dashed[1]}..{dashed[2]}.")
    return parse_angle_deg(typed) if isinstance(typed, str) and re.search("[°:]", typed) else parse_number(typed)


def check_range(low: float, high: float) -> None:
    if low == high:
        raise InputError(f"The range {low:g}..{high:g} is empty. Widen it, or give one value to fix the variable.")
    if low > high:
        raise InputError(f"The range {low:g}..{high:g} is reversed. Write {high:g}..{low:g}.")
    size = max(-low, high)
    if not 1 / LARGEST <= size <= LARGEST:
        raise InputError(f"The range {low:g}..{high:g} is past the limits of 1e-60 and 1e60. Choose another unit.")
    if high - low < 1e-6 * size:
        raise InputError(
            f"The range {low:.12g}..{high:.12g} is too narrow to number. Use the difference from a round value."
        )
    if low * high > 0 and abs(math.log10(high / low)) > MOST_DECADES:
        raise InputError(f"The range {low:g}..{high:g} spans more than the limit of {MOST_DECADES} decades. Narrow it.")


def _range(typed: object) -> tuple[float, float, str]:
    """Its ends, and the unit that may follow them."""
    parts = _RANGE.fullmatch(typed[:200]) if isinstance(typed, str) else None
    ends = parts.groups()[:2] if parts else typed
    if not isinstance(ends, list | tuple) or len(ends) != 2 or (parts and re.match(r"[\d.,]", parts[3])):
        raise InputError(f"{shortened(typed)} is not a range. Write it like 15..200, or [15, 200] in a layout file.")
    low, high = map(parse_value, ends)
    check_range(low, high)
    return low, high, parts[3] if parts else ""


def parse_text(typed: object, longest: int = 60) -> str:
    text = " ".join(str(typed).split())
    if isinstance(typed, list | dict) or len(text) > longest:
        raise InputError(f"Give a text of at most {longest} characters.")
    return text


def _format(typed: object) -> str:
    if decimals := re.fullmatch(r"[{:%]*\.(\d)f}?|[0#]+(?:[.,](0{1,9}))?", str(typed)):
        return f".{decimals[1] or len(decimals[2] or '')}f"
    return choose("format", typed, ("auto", "plain", "scientific", "percent", "0.00"))


def _table(typed: object, example: str) -> Mapping[str, object]:
    if not isinstance(typed, Mapping):
        raise InputError(f"Write it like {example}.")
    return {str(key): value for key, value in typed.items()}


def _also(typed: object) -> dict[str, str]:
    example = '{ unit = "lb", value = "m / 0.45359237" }'
    given = by_known_name("key", _table(typed, example).items(), ("unit", "value", "label"))
    if "value" not in given or given.keys() == {"value"}:
        raise InputError(f"Write it like {example}.")
    return {key: parse_text(value, 200 if key == "value" else 60) for key, value in given.items()}


def _marks(typed: object) -> dict[str, float]:
    marks = _table(typed, '{ "boiling point" = 100 }')
    if len(marks) > MOST_MARKS:
        raise InputError(f"The limit is {MOST_MARKS} named marks on a scale. Leave some out.")
    return {parse_text(name, 30): parse_value(value) for name, value in marks.items()}


OPTIONS = (
    Setting("range", "such as 15..200", _range),
    Setting("value", "fixes the variable", parse_value),
    Setting("label", "heads the scale", parse_text, ""),
    Setting("unit", "stands under the label", lambda typed: parse_text(typed, 30), ""),
    Setting("side", "of the numerals", lambda typed: choose("side", typed, ("left", "right")) if typed else "", ""),
    Setting("format", "auto, plain, scientific, percent, or decimals as in 0.00", _format, "auto"),
    Setting("angle", "graduates in degrees and minutes", parse_flag),
    Setting("also", "a second graduation on the same line", _also),
    Setting("marks", "named values", _marks),
)


def read_options(name: str, typed: Mapping[str, object]) -> dict[str, Any]:
    """One variable's options, checked, in the form in which a recipe stores them."""
    try:
        options = read_settings(OPTIONS, typed)
    except InputError as error:
        raise InputError(f"{name}: {error}".replace(": range: ", ": ")) from None
    if options["range"]:
        low, high, unit = options["range"]
        options |= {"range": [low, high], "unit": options["unit"] or parse_text(unit, 30)}
    return {key: value for key, value in options.items() if value not in (None, "", "auto")}
