"""The options of a variable, and reading each from what a user typed."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from nomograms.errors import InputError, shortened
from nomograms.inputs.quantities import parse_angle_deg, parse_number
from nomograms.inputs.settings import Setting, by_known_name, choose, parse_flag, read_settings

LARGEST = 1e60
MOST_DECADES = 30  # A4 has room for about 20
_NARROWEST = 1e-6  # of a range's size; a narrower one needs numerals of too many figures
MOST_MARKS = 20
_LONGEST_EXPRESSION = 200  # characters; also of a range
_LONGEST_LABEL = 60
_LONGEST_WORD = 30  # a unit, or the name of a mark
_RANGE = re.compile(
    r"\s*(?P<low>.*?[\d°′'\"″])"
    r"\s*(?:\.{2,3}|…|\bto\b)\s*"
    r"(?P<high>[-+−]?[\d.,]*\d(?:[eE][-+]?\d+)?(?:°[\d′'\"″.,]*)?)"
    r"\s*(?P<unit>.*)"
)


class _Range(NamedTuple):
    low: float
    high: float
    unit: str


def is_range(typed: object) -> bool:
    """Whether something is meant as a range, even if it is not a sound one."""
    if isinstance(typed, str):
        return len(typed) < _LONGEST_EXPRESSION and bool(re.search(r"\.\.|…|\d to [-−\d]", typed))
    return isinstance(typed, list | tuple)


def parse_value(typed: object) -> float:
    """A number, or an angle in degrees and minutes."""
    if isinstance(typed, str) and (dashed := re.fullmatch(r"([\d.,]{1,30}) ?[-–] ?([\d.,]{1,30})", typed)):
        raise InputError(f"{shortened(typed)} is not a number. For a range write {dashed[1]}..{dashed[2]}.")
    return parse_angle_deg(typed) if isinstance(typed, str) and re.search("[°:]", typed) else parse_number(typed)


def check_range(low: float, high: float) -> None:
    """Refuse a range that no scale can show."""
    if low == high:
        raise InputError(f"The range {low:g}..{high:g} is empty. Widen it, or give one value to fix the variable.")
    if low > high:
        raise InputError(f"The range {low:g}..{high:g} is reversed. Write {high:g}..{low:g}.")
    size = max(-low, high)
    if not 1 / LARGEST <= size <= LARGEST:
        raise InputError(f"The range {low:g}..{high:g} is past the limits of 1e-60 and 1e60. Choose another unit.")
    if high - low < _NARROWEST * size:
        raise InputError(
            f"The range {low:.12g}..{high:.12g} is too narrow to number. Use the difference from a round value."
        )
    if low * high > 0 and abs(math.log10(high / low)) > MOST_DECADES:
        raise InputError(f"The range {low:g}..{high:g} spans more than the limit of {MOST_DECADES} decades. Narrow it.")


def _range(typed: object) -> _Range:
    """A range from a pair, or from a text such as 15..200 kg."""
    parts = _RANGE.fullmatch(typed[:_LONGEST_EXPRESSION]) if isinstance(typed, str) else None
    ends = (parts["low"], parts["high"]) if parts else typed
    unit = parts["unit"] if parts else ""
    if not isinstance(ends, list | tuple) or len(ends) != 2 or re.match(r"[\d.,]", unit):
        raise InputError(f"{shortened(typed)} is not a range. Write it like 15..200, or [15, 200] in a layout file.")
    low, high = map(parse_value, ends)
    check_range(low, high)
    return _Range(low, high, unit)


def parse_text(typed: object, longest: int = _LONGEST_LABEL) -> str:
    text = " ".join(str(typed).split())
    if isinstance(typed, list | dict) or len(text) > longest:
        raise InputError(f"Give a text of at most {longest} characters.")
    return text


def _format(typed: object) -> str:
    """A named format, or a count of decimals from a pattern such as 0.00 or %.2f."""
    if decimals := re.fullmatch(r"[{:%]*\.(\d)f}?|[0#]+(?:[.,](0{1,9}))?", str(typed)):
        return f".{decimals[1] or len(decimals[2] or '')}f"
    return choose("format", typed, ("auto", "plain", "scientific", "percent", "0.00"))


def _table(typed: object, example: str) -> Mapping[str, object]:
    if not isinstance(typed, Mapping):
        raise InputError(f"Write it like {example}.")
    return {str(key): value for key, value in typed.items()}


def _also(typed: object) -> dict[str, str]:
    """A second graduation: its value as an expression, and its unit or label."""
    example = '{ unit = "lb", value = "m / 0.45359237" }'
    given = by_known_name("key", _table(typed, example).items(), ("unit", "value", "label"))
    if "value" not in given or given.keys() == {"value"}:
        raise InputError(f"Write it like {example}.")
    return {
        key: parse_text(value, _LONGEST_EXPRESSION if key == "value" else _LONGEST_LABEL)
        for key, value in given.items()
    }


def _marks(typed: object) -> dict[str, float]:
    marks = _table(typed, '{ "boiling point" = 100 }')
    if len(marks) > MOST_MARKS:
        raise InputError(f"The limit is {MOST_MARKS} named marks on a scale. Leave some out.")
    return {parse_text(name, _LONGEST_WORD): parse_value(value) for name, value in marks.items()}


OPTIONS = (
    Setting("range", "such as 15..200", _range),
    Setting("value", "fixes the variable", parse_value),
    Setting("label", "heads the scale", parse_text, ""),
    Setting("unit", "stands under the label", lambda typed: parse_text(typed, _LONGEST_WORD), ""),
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
        options |= {"range": [low, high], "unit": options["unit"] or parse_text(unit, _LONGEST_WORD)}
    return {key: value for key, value in options.items() if value not in (None, "", "auto")}
