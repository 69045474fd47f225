"""Reading the options that say which values a scale marks: ticks, levels and zones."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from nomograms.errors import InputError, shortened, unknown_name
from nomograms.formula.problem.series import INTEGER, NAMED_TICKS, SHUTTER, listed_values
from nomograms.formula.problem.typed_range import check_range, parse_range
from nomograms.formula.problem.values import parse_value
from nomograms.formula.problem.variables import Variable
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.settings import choose, spelling
from nomograms.structs import replace

MOST_TICKS = 200
MOST_LEVELS = 40
MOST_ZONES = 12
_PLAIN_SIZES = (0.01, 10_000)  # between which numerals are short without a prefix
_LONGEST_LIST = 4000  # characters


def parse_ticks(typed: object, unit: str) -> str | list[float]:
    """The name of a series, or a list of values in rising order."""
    if _is_name(typed):
        name = choose("ticks", typed, ("auto", *NAMED_TICKS))
        return "" if name == "auto" else name
    values = sorted({parse_value(each, unit) for each in _items(typed)})
    if not 2 <= len(values) <= MOST_TICKS:
        raise InputError(f"List from 2 to {MOST_TICKS} values, like 1,2,5,10, or name one of {', '.join(NAMED_TICKS)}.")
    return values


def _is_name(typed_ticks: object) -> bool:
    return isinstance(typed_ticks, str) and typed_ticks.strip()[:1].isalpha()


def brings_range(typed: Mapping[str, object]) -> bool:
    """Whether a variable's options, as they were typed, give or imply its range."""
    return "range" in typed or "levels" in typed or ("ticks" in typed and not _is_name(typed["ticks"]))


def _items(typed: object) -> Sequence[object]:
    """Semicolons or spaces part the values where there are any, so that commas may be decimal."""
    if hasattr(typed, "tolist"):
        typed = typed.tolist()
    if isinstance(typed, list | tuple | range):
        return typed[: MOST_TICKS + 1]
    if not isinstance(typed, str) or len(typed) > _LONGEST_LIST or ".." in typed:
        return []
    text = typed.strip("[]() ")
    separator = next((pattern for pattern in (";", r",\s+", r"\s+") if re.search(pattern, text)), ",")
    return [item for item in re.split(separator, text) if item.strip()]


def listed_levels(typed: object) -> list[object]:
    """The levels, if they are given as a list or as in low,medium,high. Nothing for a table of their values."""
    if isinstance(typed, str):
        return [name.strip() for name in typed[:_LONGEST_LIST].split(",")] if "," in typed else []
    return list(_items(typed))


def numbered_levels(listed: Sequence[object]) -> dict[str, float]:
    """Numbers stand for themselves, and names for 0, 1, 2 and so on."""
    names = [f"{level:g}" if isinstance(level, float) else " ".join(str(level).split()) for level in listed]
    if len(set(names)) < len(names):
        raise InputError("A level is listed twice. Give each once.")
    try:
        return {name: parse_number(name) for name in names}
    except InputError:
        return {name: float(index) for index, name in enumerate(names)}


def parse_levels(named: Mapping[str, object], unit: str) -> dict[str, float]:
    if len(named) > MOST_LEVELS:
        raise InputError(f"The limit is {MOST_LEVELS} levels. Leave some out.")
    levels = {name: parse_value(value, unit) for name, value in named.items()}
    if len(set(levels.values())) < 2:
        raise InputError("Give two or more levels with different values, or fix the variable with name=value.")
    return levels


def level_value(levels: Mapping[str, float], typed: object, unit: str) -> float:
    """The value of a level that is given by its name, or by that value."""
    text = " ".join(str(typed).split())
    alike = [name for name in levels if spelling(name) == spelling(text)]
    if text in levels or len(alike) == 1:
        return levels[text if text in levels else alike[0]]
    try:
        value = parse_value(typed, unit)
    except InputError:
        value = math.nan
    if not any(math.isclose(value, own) for own in levels.values()):
        raise unknown_name("level", text, levels)
    return value


def parse_zones(named: Mapping[str, object], unit: str) -> dict[str, list[float | None]]:
    """The limits of each zone, with the zones in rising order."""
    if len(named) > MOST_ZONES:
        raise InputError(f"The limit is {MOST_ZONES} zones on a scale. Leave some out.")
    zones = sorted(((_limits(typed, unit), name) for name, typed in named.items()), key=lambda zone: zone[0])
    for ((_, end), name), ((start, _), following) in pairwise(zones):
        if start < end:
            raise InputError(f"{shortened(name)} and {shortened(following)} overlap. End one where the other starts.")
    return {name: [limit if math.isfinite(limit) else None for limit in limits] for limits, name in zones}


def _limits(typed: object, unit: str) -> tuple[float, float]:
    """From a range, either end of which may be left open, as in 30.. or [30, inf]."""
    ends = re.split(r"\.{2,3}|…", typed) if isinstance(typed, str) else typed
    if isinstance(ends, list | tuple) and len(ends) == 2:
        low, high = (None if str(end).strip(" -") in ("", "None", "inf") else end for end in ends)
        if low is None and high is not None:
            return -math.inf, parse_value(high, unit)
        if high is None and low is not None:
            return parse_value(low, unit), math.inf
    whole = parse_range(typed, unit)
    return whole.low, whole.high


def implied_format(typed_ticks: object) -> str:
    """The numbering that goes with some ticks, as they were typed; or nothing."""
    if spelling(str(typed_ticks)) == SHUTTER:
        return "fraction"
    texts = [item.strip() for item in _items(typed_ticks) if isinstance(item, str) and re.search(r"^\W*\d", item)]
    if any("/" in text for text in texts):
        return "fraction"
    return "percent" if any(text.endswith("%") for text in texts) else ""


def with_graduation_checked(options: dict[str, Any]) -> dict[str, Any]:
    """The options with the range that a list or levels imply, if none is given. Refuses those that do not agree."""
    ticks = options["ticks"] or ""
    levels = options["levels"] or {}
    if ticks and levels:
        raise InputError("The levels are its ticks. Leave out either ticks or levels.")
    own = list(levels.values()) if isinstance(ticks, str) else ticks
    if "range" not in options:
        if not own:
            return options
        check_range(min(own), max(own))
        return {"range": [min(own), max(own)], **options}
    low, high = options["range"]
    if outside := [value for value in own if not low <= value <= high]:
        what = "level" if levels else "tick"
        raise InputError(f"The {what} {outside[0]:g} is outside the range {low:g}..{high:g}. Widen it, or give none.")
    _check_enough_ticks(ticks, low, high)
    return options


def with_derived_range(variable: Variable, low: float, high: float, others: Iterable[Variable]) -> Variable:
    """A result is numbered like its inputs: in per cent if it is a share too, or with prefixes if it needs them."""
    try:
        _check_enough_ticks(variable.ticks, low, high)
    except InputError as error:
        raise InputError(f"{variable.name}: {error}") from None
    variable = replace(variable, low=low, high=high)
    formats = {other.format for other in others}
    if variable.format != "auto" or variable.angle:
        return variable
    if "percent" in formats and not variable.unit and low >= 0 and high <= 1:
        return replace(variable, format="percent")
    needs_prefixes = variable.is_relative and not (_PLAIN_SIZES[0] <= abs(low) and abs(high) <= _PLAIN_SIZES[1])
    if "si" in formats and variable.quantity.takes_prefix and needs_prefixes:
        return replace(variable, format="si")
    return variable


def _check_enough_ticks(ticks: str | Sequence[float], low: float, high: float) -> None:
    """Refuse a series of which a range holds less than two values."""
    if not ticks or not isinstance(ticks, str):
        return
    if ticks == INTEGER:
        count = math.floor(high) - math.ceil(low) + 1
    elif low <= 0:
        raise InputError(f"ticks={ticks} needs a range above zero. Change the range, or leave ticks out.")
    else:
        count = len(listed_values(ticks, {}, low, high))
    if count < 2:
        raise InputError(f"ticks={ticks} gives less than two ticks from {low:g} to {high:g}. Widen the range.")
