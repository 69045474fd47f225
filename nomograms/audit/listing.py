"""The numbered list of a file's scales, and finding one in it by what the user typed."""

import re
from collections import Counter
from collections.abc import Sequence

from msgspec import Struct

from nomograms.audit.page import Survey
from nomograms.audit.scales.measuring import Graduation
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.audit.text.titles import Title, plain_name
from nomograms.errors import InputError, shortened

_MOST_LISTED = 12


class Entry(Struct, frozen=True):
    """One scale of the file. Its number and its page are counted from 1."""

    number: int
    name: str  # its title, made unique; "scale 3" if it has none
    title: Title
    page: int
    graduation: Graduation

    @property
    def scale(self) -> MeasuredScale:
        assert self.graduation.scale
        return self.graduation.scale

    @property
    def is_measured(self) -> bool:
        return self.graduation.scale is not None


def entries_of(surveys: Sequence[Survey]) -> list[Entry]:
    entries: list[Entry] = []
    seen = Counter[str]()
    for page, survey in enumerate(surveys, start=1):
        for graduation, title in zip(survey.graduations, survey.titles, strict=True):
            number = len(entries) + 1
            name = title.text or f"scale {number}"
            seen[name] += 1
            entries.append(
                Entry(number, name if seen[name] == 1 else f"{name} ({seen[name]})", title, page, graduation)
            )
    return entries


def named(name: str, entries: Sequence[Entry]) -> list[Entry]:
    """The scales that a name may mean, likeliest first. Letter case counts only where it makes a difference.

    A name is a title or a word in it. Failing that, x3 and "scale 3" mean scale number 3.
    """
    for fold in (plain_name, lambda text: plain_name(text).casefold()):
        ranks = {}
        for entry in entries:
            names = [fold(each) for each in (entry.name, *entry.title.names)]
            if fold(name) in names:
                ranks[entry.number] = names.index(fold(name))
        if ranks:
            return sorted((each for each in entries if each.number in ranks), key=lambda each: ranks[each.number])
    number = re.fullmatch(r"(?:x_?|scale *)([0-9]{1,6})", name)
    return [entry for entry in entries if number and entry.number == int(number[1])]


def meant_by_law(name: str, entries: Sequence[Entry]) -> list[Entry]:
    """The scale with this number, or all that have this very title, or else the likeliest."""
    if re.fullmatch(r"[0-9]{1,6}", name):
        return [numbered(int(name), entries)]
    found = [entry for entry in entries if entry.title.text == name] or named(name, entries)[:1]
    if not found:
        raise InputError(f"No scale is titled {shortened(name)}. Give --law a number or a title: {listed(entries)}.")
    return found


def numbered(number: int, entries: Sequence[Entry]) -> Entry:
    if not 1 <= number <= len(entries):
        raise InputError(f"There is no scale {number}. Give one of these numbers: {listed(entries)}.")
    return entries[number - 1]


def listed(entries: Sequence[Entry]) -> str:
    shown = [f"{each.number} ({each.title.text or 'no title'})" for each in entries[:_MOST_LISTED]]
    return ", ".join(shown) + (", …" if len(entries) > _MOST_LISTED else "")
