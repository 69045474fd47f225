"""Named values that a user may set, and how each is read."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from nomograms.errors import InputError, shortened, unknown_name


@dataclass(frozen=True)
class Setting:
    """`parse` must accept its own results, because recipes store them."""

    name: str
    description: str
    parse: Callable[[object], Any]
    default: Any = None
    unit: str = ""

    def read(self, typed: object) -> Any:
        try:
            return self.parse(typed)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None


def choose(kind: str, typed: object, choices: Iterable[str]) -> str:
    """The choice that was meant, whatever its letter case, spaces and hyphens."""
    by_spelling = {_spelling(choice): choice for choice in choices}
    if _spelling(str(typed)) not in by_spelling:
        raise unknown_name(kind, str(typed), by_spelling.values())
    return by_spelling[_spelling(str(typed))]


def parse_flag(typed: object) -> bool:
    return choose("value", typed, ("true", "false", "yes", "no", "1", "0")) in ("true", "yes", "1")


def by_known_name(kind: str, given: Iterable[tuple[str, object]], names: Sequence[str]) -> dict[str, object]:
    """The given values under their proper names. An unknown or repeated name is an error."""
    found: dict[str, object] = {}
    for key, value in given:
        name = key if key in names else choose(kind, key, names)
        if name in found:
            raise InputError(f"The {kind} {shortened(name)} is given twice. Keep one.")
        found[name] = value
    return found


def read_settings(settings: Sequence[Setting], given: Mapping[str, object]) -> dict[str, Any]:
    """Every setting's value: the given one, checked, or else its default."""
    typed = by_known_name("setting", given.items(), [setting.name for setting in settings])
    return {s.name: s.default if typed.get(s.name) is None else s.read(typed[s.name]) for s in settings}


def within(parse: Callable[[object], float], low: float, high: float, unit: str = "") -> Callable[[object], float]:
    def parse_within(typed: object) -> float:
        value = parse(typed)
        if not low <= value <= high:
            raise InputError(f"{shortened(typed)} is out of range. Give {low:g} to {high:g} {unit}".strip() + ".")
        return value

    return parse_within


def _spelling(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()
