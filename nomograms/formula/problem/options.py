"""The options of a variable, and reading each from what a user typed.

To add one, give it a line in `options_in` and a field of the same name in Variable.
"""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from nomograms.errors import InputError
from nomograms.formula.problem.graduation_options import (
    implied_format,
    level_value,
    listed_levels,
    numbered_levels,
    parse_levels,
    parse_ticks,
    parse_zones,
    with_graduation_checked,
)
from nomograms.formula.problem.typed_range import parse_range
from nomograms.formula.problem.values import parse_value
from nomograms.inputs.settings import Setting, by_known_name, choose, parse_flag, read_settings

MOST_MARKS = 20
FORMATS = ("auto", "plain", "scientific", "percent", "si", "fraction")
_LONGEST_EXPRESSION = 200  # characters
_LONGEST_LABEL = 60
_LONGEST_WORD = 30  # a unit, or the name of a mark


def parse_text(typed: object, longest: int = _LONGEST_LABEL) -> str:
    text = " ".join(str(typed).split())
    if isinstance(typed, list | dict) or len(text) > longest:
        raise InputError(f"Give a text of at most {longest} characters.")
    return text


def _format(typed: object) -> str:
    """A named format, or a count of decimals from a pattern such as 0.00 or %.2f."""
    if decimals := re.fullmatch(r"[{:%]*\.(\d)f}?|[0#]+(?:[.,](0{1,9}))?", str(typed)):
        return f".{decimals[1] or len(decimals[2] or '')}f"
    return choose("format", typed, (*FORMATS, "0.00"))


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


def _marks(typed: object, unit: str) -> dict[str, float]:
    marks = _table(typed, '{ "boiling point" = 100 }')
    if len(marks) > MOST_MARKS:
        raise InputError(f"The limit is {MOST_MARKS} named marks on a scale. Leave some out.")
    return {parse_text(name, _LONGEST_WORD): parse_value(value, unit) for name, value in marks.items()}


def _named(typed: object, example: str) -> dict[str, object]:
    """A table whose keys are printed on the sheet."""
    named = {parse_text(name, _LONGEST_WORD): value for name, value in _table(typed, example).items()}
    if "" in named:
        raise InputError(f"A name is empty. Write it like {example}.")
    return named


def _levels(typed: object, unit: str) -> dict[str, float]:
    if listed := listed_levels(typed):
        typed = numbered_levels(listed)
    return parse_levels(_named(typed, "levels.female=0.85, or { female = 0.85, male = 1 }"), unit)


def _zones(typed: object, unit: str) -> dict[str, list[float | None]]:
    return parse_zones(_named(typed, "zones.normal=18.5..25, or { normal = [18.5, 25] }"), unit)


def _unit(typed: object) -> str:
    return parse_text(typed, _LONGEST_WORD)


def _choice(kind: str, choices: tuple[str, ...], typed: object) -> str:
    """One of the choices, or nothing, which is how a recipe stores an option that was not given."""
    return choose(kind, typed, choices) if typed else ""


def options_in(unit: str) -> tuple[Setting, ...]:
    """The options besides the range, for a variable whose values may end in this unit."""
    return (
        Setting("value", "fixes the variable", partial(parse_value, unit=unit)),
        Setting("label", "heads the scale", parse_text, ""),
        Setting("unit", "stands under the label", _unit, unit),
        Setting("side", "of the numerals", partial(_choice, "side", ("left", "right")), ""),
        Setting("axis", "how a network spaces it", partial(_choice, "axis", ("linear", "log")), ""),
        Setting("format", f"{', '.join(FORMATS)}, or decimals as in 0.00", _format, "auto"),
        Setting("angle", "graduates in degrees and minutes", parse_flag),
        Setting("also", "a second graduation on the same line", _also),
        Setting("marks", "named values", partial(_marks, unit=unit)),
        Setting("ticks", "the only values that are marked", partial(parse_ticks, unit=unit)),
        Setting("levels", "the only values that it takes, by name", partial(_levels, unit=unit)),
        Setting("zones", "named stretches", partial(_zones, unit=unit)),
    )


OPTION_NAMES = ("range", *(setting.name for setting in options_in("")))


def read_options(name: str, typed: Mapping[str, object]) -> dict[str, Any]:
    """One variable's options, checked, in the form in which a recipe stores them."""
    try:
        options = with_graduation_checked(_read(by_known_name("setting", typed.items(), OPTION_NAMES)))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return {key: value for key, value in options.items() if value not in (None, "", "auto")}


def _read(typed: dict[str, object]) -> dict[str, Any]:
    """The range comes first, as it may bring a unit and a format with it."""
    unit = _unit(typed.get("unit") or "")
    typed_range = typed.pop("range", None)
    if typed.get("levels") and typed.get("value") is not None:
        typed["value"] = level_value(_levels(typed["levels"], unit), typed["value"], unit)
    if by_ticks := implied_format(typed.get("ticks")):
        typed.setdefault("format", by_ticks)
    if typed_range is None:
        return read_settings(options_in(unit), typed)
    ends = parse_range(typed_range, unit)
    typed["unit"] = ends.unit
    if ends.format in FORMATS:
        typed.setdefault("format", ends.format)
    options = read_settings(options_in(ends.unit), typed)
    if options["axis"] == "log" and ends.low <= 0 <= ends.high:
        raise InputError("A log axis cannot reach zero. Keep the range clear of it, or leave axis out.")
    return {"range": [ends.low, ends.high], **options}
