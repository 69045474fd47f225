"""Named values that a user may set, and how each is read."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from msgspec import Struct, field

from nomograms.errors import InputError, shortened, unknown_name, warn
from nomograms.inputs.quantities import ARCSEC_PER_CC, DEGREES_PER_GON, is_bare_number, parse_number

DEGREES = "degrees"
SECONDS = "arcsec"
SECONDS_PER_DM = "seconds/dm"


class CentesimalUnit(NamedTuple):
    name: str
    size: float  # in the sexagesimal unit that it replaces


CENTESIMAL = {
    DEGREES: CentesimalUnit("gon", DEGREES_PER_GON),
    SECONDS: CentesimalUnit("cc", ARCSEC_PER_CC),
    SECONDS_PER_DM: CentesimalUnit("cc/dm", ARCSEC_PER_CC),
}


class Setting(Struct, frozen=True, eq=False):
    """`parse` must accept its own results, because recipes store them."""

    name: str
    description: str
    parse: Callable[[object], Any]
    default: Any = None
    unit: str = ""
    limits: str = ""  # for `list`, where `parse` is neither `within` nor `one_of`, or a task is stricter
    aliases: Sequence[str] = ()  # a sheet's symbol for it, and other names that people give it
    stays_in_degrees: bool = False  # as a latitude does among surveyors who work in gon
    # For some of its values, the defaults that other settings then have.
    implies: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    name_of: Callable[[float], str] = lambda value: ""  # for a value that is a level

    def read(self, typed: object, gon: bool = False) -> Any:
        """With `gon`, a bare angle is in gon, and a bare small angle in cc."""
        try:
            return self.parse(self.with_unit(typed, gon) if gon else typed)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    @property
    def is_text(self) -> bool:
        return self.parse is str

    @property
    def follows_gon(self) -> bool:
        return self.unit in CENTESIMAL and not self.stays_in_degrees

    def is_bare_angle(self, typed: object) -> bool:
        return self.follows_gon and is_bare_number(typed)

    def with_unit(self, typed: object, gon: bool) -> object:
        """A bare angle with its unit spelt out, so that it keeps its meaning; any other value as it is."""
        if not self.is_bare_angle(typed):
            return typed
        return f"{typed} {CENTESIMAL[self.unit].name if gon else self.unit}"

    def limits_text(self, gon: bool = False) -> str:
        if self.limits:
            return self.limits
        if isinstance(self.parse, Within):
            return self.parse.text(CENTESIMAL[self.unit].size if gon and self.follows_gon else 1.0)
        if isinstance(self.parse, OneOf):
            return ", ".join(self.parse.choices)
        return "true, false" if self.parse is parse_flag else ""


class Within(Struct, frozen=True):
    """Reads a number and holds it to its limits."""

    parse: Callable[[object], float]
    low: float
    high: float
    unit: str

    def __call__(self, typed: object) -> float:
        value = self.parse(typed)
        if self.low <= value <= self.high:
            return value
        limits = f"{self.text()} {self.unit}".strip()
        if (centesimal := CENTESIMAL.get(self.unit)) and str(typed).endswith(centesimal.name):
            limits = f"{self.text(centesimal.size)} {centesimal.name}"
        raise InputError(f"{shortened(typed)} is out of range. Give {limits}.")

    def text(self, unit_size: float = 1.0) -> str:
        return f"{self.low / unit_size:g} to {self.high / unit_size:g}"


class OneOf(Struct, frozen=True):
    """Reads one of a few names."""

    kind: str
    choices: tuple[str, ...]

    def __call__(self, typed: object) -> str:
        return choose(self.kind, typed, self.choices)


def within(parse: Callable[[object], float], low: float, high: float, unit: str = "") -> Within:
    return Within(parse, low, high, unit)


def one_of(kind: str, choices: Iterable[str]) -> OneOf:
    return OneOf(kind, tuple(choices))


def choose(kind: str, typed: object, choices: Iterable[str]) -> str:
    """The choice that was meant, whatever its letter case, spaces and hyphens."""
    by_spelling = {spelling(choice): choice for choice in choices}
    if spelling(str(typed)) not in by_spelling:
        raise unknown_name(kind, str(typed), by_spelling.values())
    return by_spelling[spelling(str(typed))]


def spelling(name: str) -> str:
    """What is left of a name without its letter case, spaces and hyphens."""
    return re.sub(r"[\s_-]", "", name).casefold()


def parse_flag(typed: object) -> bool:
    return choose("value", typed, ("true", "false", "yes", "no", "1", "0")) in ("true", "yes", "1")


GON = Setting("gon", "bare angles, sheets and printed results are in gon, and small angles in cc", parse_flag, False)


def by_known_name(kind: str, given: Iterable[tuple[str, object]], names: Sequence[str]) -> dict[str, object]:
    """The given values under their proper names. An unknown or repeated name is an error."""
    found: dict[str, object] = {}
    for key, value in given:
        name = key if key in names else choose(kind, key, names)
        if name in found:
            raise InputError(f"The {kind} {shortened(name)} is given twice. Keep one.")
        found[name] = value
    return found


def read_settings(settings: Sequence[Setting], given: Mapping[str, object], gon: bool = False) -> dict[str, Any]:
    """Every setting's value: the given one, checked, or else its default.

    `gon`, as this argument or as one of the settings, makes bare angles gon and sets `angles` to gon.
    """
    named = by_known_name("setting", given.items(), [setting.name for setting in settings])
    typed = {name: value for name, value in named.items() if value is not None}
    gon = gon or (GON in settings and GON.read(typed.get(GON.name, False)))
    typed = implied_by(settings, typed) | typed
    values = {s.name: s.read(typed[s.name], gon) if s.name in typed else s.default for s in settings}
    if gon and "angles" in values:
        values["angles"] = "gon"
    return values


def implied_by(settings: Sequence[Setting], typed: Mapping[str, object]) -> dict[str, object]:
    """The defaults that follow from the given values, as an ellipsoid does from a grid."""
    implied: dict[str, object] = {}
    for setting in settings:
        if setting.implies and setting.name in typed:
            implied |= setting.implies.get(setting.read(typed[setting.name]), {})
    return implied


def warn_of_bare_degrees(settings: Sequence[Setting], typed: Mapping[str, object], values: Mapping[str, Any]) -> None:
    """Says which bare angles are read as degrees although `values` ask for gon, or their size suggests it."""
    bare = [each for each in settings if each.unit == DEGREES and is_bare_number(typed.get(each.name))]
    if values.get(GON.name):
        for setting in bare:
            if setting.stays_in_degrees:
                warn(
                    f"A bare {setting.name} is read as degrees, even with --gon. End it in deg or in gon to say which."
                )
    elif values.get("angles") == "gon" and (names := [each.name for each in bare if each.follows_gon]):
        warn(
            f"angles=gon changes only what is drawn and printed: bare numbers for {' and '.join(names)} are read "
            "as degrees. To have them read as gon, use --gon (gon = true in a layout or in Python)."
        )
    elif names := [each.name for each in bare if 360 < parse_number(typed[each.name]) < 400]:
        warn(f"{names[0]} has a bare number over 360, which is read as degrees. If it is in gon, add --gon.")
