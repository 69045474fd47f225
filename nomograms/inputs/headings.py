"""Which input each column of a table holds, and in which unit."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from enum import IntEnum
from pathlib import Path

from msgspec import Struct

from nomograms.errors import InputError, shortened, warn
from nomograms.inputs.settings import Setting, spelling

_LONGEST_HEADING = 100
_ALIKE = 0.85  # difflib's ratio for a slip of one letter in seven
_BEFORE_UNIT = re.compile(r"\s*[(\[/]\s*(?:in\s+)?|,?\s+in\s+|,?[_ ]|(?=°)", re.IGNORECASE)
_UNIT_SPELLINGS = {
    "m": "metre metres meter meters",
    "km": "kilometre kilometres kilometer kilometers",
    "ft": "foot feet",
    "gon": "g gons neugrad",
    "°": "º deg degree degrees altgrad",
    "arcsec": "″ \" '' sec seconds",
    "km2": "km² km^2",
    "m2": "m² m^2",
    **dict.fromkeys(("mm", "cm", "dm", "mi", "ha", "mgon", "cc", "rad"), ""),
}
_UNITS = {typed: unit for unit, others in _UNIT_SPELLINGS.items() for typed in (unit, *others.split())}
_SUBSCRIPTS = str.maketrans("₁₂", "12")


class Likeness(IntEnum):
    """How a heading names an input, surest first."""

    NAME = 0
    ALIAS = 1
    SYMBOL_IN_OTHER_CASE = 2


class Heading(Struct, frozen=True):
    name: str
    unit: str
    likeness: Likeness


class HeadingReader:
    def __init__(self, inputs: Sequence[Setting]) -> None:
        self.inputs = inputs
        self._own_units = {each.unit for each in inputs if each.unit}

    def unit(self, typed: str) -> str | None:
        """An input's own unit counts letter for letter, as mPa is not MPa."""
        text = typed.strip("()[] ")
        return next((each for each in (typed, text) if each in self._own_units), _UNITS.get(text.casefold()))

    def read(self, cell: str) -> Heading | None:
        typed = cell[:_LONGEST_HEADING].lstrip("# ").rstrip(":")
        if heading := self._named(typed, ""):
            return heading
        for cut in _BEFORE_UNIT.finditer(typed):
            name, rest = typed[: cut.start()], re.sub(r"\s*[)\]]$", "", typed[cut.end() :])
            if (unit := self.unit(rest)) and (heading := self._named(name, unit)):
                return heading
            # A name with its symbol, as in "instrument height (J)".
            first, second = self._named(name, ""), self._named(rest, "")
            if first and second and first.name == second.name:
                return first
        return None

    def count_in(self, cells: Sequence[str]) -> int:
        """How many of the inputs a row names."""
        return len({heading.name for heading in map(self.read, cells) if heading})

    def _named(self, typed: str, unit: str) -> Heading | None:
        plain = spelling(typed.translate(_SUBSCRIPTS))
        names = [each.name for each in self.inputs if each.name == typed]
        names = names or [each.name for each in self.inputs if spelling(each.name) == plain]
        if len(names) == 1:
            return Heading(names[0], unit, Likeness.NAME)
        for each in self.inputs:
            for alias in each.aliases:
                if spelling(alias) == plain:
                    is_sure = len(alias) > 1 or alias == typed
                    return Heading(each.name, unit, Likeness.ALIAS if is_sure else Likeness.SYMBOL_IN_OTHER_CASE)
        return None


def find_columns(
    path: Path, cells: Sequence[str], reader: HeadingReader, needed: Collection[str], given: Collection[str]
) -> dict[int, Heading]:
    """The headings of the inputs by column. No alias stands for an input whose value is `given` apart from the file."""
    headings = {index: heading for index, heading in enumerate(map(reader.read, cells)) if heading}
    has_coordinates = any(cell.casefold() == "x" for index, cell in enumerate(cells) if index not in headings)
    columns: dict[int, Heading] = {}
    for name in (each.name for each in reader.inputs):
        own = {index: heading for index, heading in headings.items() if heading.name == name}
        # Beside a column x, y and z are coordinates, and not the symbols of an ordinate and a zenith distance.
        for index in [index for index, heading in own.items() if heading.likeness != Likeness.NAME]:
            if name in given or (has_coordinates and cells[index].casefold() in ("y", "z")):
                del own[index]
        surest = min((heading.likeness for heading in own.values()), default=None)
        indices = [index for index, heading in own.items() if heading.likeness == surest]
        if len(indices) > 1:
            first, second = (shortened(cells[index]) for index in indices[:2])
            raise InputError(f"{path} has two columns for {name}, {first} and {second}. Keep one.")
        if surest == Likeness.SYMBOL_IN_OTHER_CASE:
            warn(f"{path}: the column {shortened(cells[indices[0]])} is read as {name}. If it is not that, rename it.")
        columns |= {index: own[index] for index in indices}
    found = {heading.name for heading in columns.values()}
    others = [cell[:_LONGEST_HEADING] for index, cell in enumerate(cells) if index not in columns]
    for name in (each.name for each in reader.inputs if each.name not in found):
        _check_not_misspelt(path, name, others)
        if name in needed:
            raise InputError(f"{path} has no column {name}. It needs {', '.join(needed)}.")
    return columns


def _check_not_misspelt(path: Path, name: str, others: Sequence[str]) -> None:
    """The cure never drops a unit, as the numbers would then be read in another."""
    for typed in others:
        stem, *unit = re.split(r"\s*[(\[]", typed, maxsplit=1)
        if unit and stem.casefold() == name.casefold():
            raise InputError(
                f"{path} has a column {shortened(typed)}, whose unit is unknown or has two meanings. Put the unit "
                f"of its numbers in the brackets as one of {', '.join(_UNIT_SPELLINGS)}, or convert them."
            )
        if len(name) > 3 and get_close_matches(name.casefold(), [stem.casefold()], 1, _ALIKE):
            raise InputError(
                f"{path} has a column {shortened(typed)}. Did you mean '{name}'? Correct the name, and keep any unit."
            )
