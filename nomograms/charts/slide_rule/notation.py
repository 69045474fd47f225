"""The collectors' notation of a rule: its scales from top to bottom, with those of the slide in brackets."""

import re
from collections.abc import Collection

from msgspec import Struct

from nomograms.errors import InputError, shortened, unknown_name

RIETZ = "K A [B CI C] D L S ST T"
MOST_SCALES = 30
PAIRS = (("C", "D"), ("B", "A"))  # of slide and body, with which a rule multiplies
_LONGEST = 400  # characters
_PARTS = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]([^\[\]]*)")
_RECIPROCAL_LOG_LOG = re.compile(r"(?:LL[/-]|-LL)([0-3])", re.IGNORECASE)  # other makers' names for LL01 and its like
_OTHER_NAMES = {"SRT": "ST", "LG": "L"}


class Arrangement(Struct, frozen=True):
    """Each from top to bottom."""

    upper: tuple[str, ...]
    slide: tuple[str, ...]
    lower: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join([*self.upper, f"[{' '.join(self.slide)}]", *self.lower])

    @property
    def names(self) -> tuple[str, ...]:
        return *self.upper, *self.slide, *self.lower

    @property
    def pair(self) -> tuple[str, str]:
        """The scales of the slide and of the body with which it multiplies."""
        for on_slide, on_body in PAIRS:
            if on_slide in self.slide and on_body in (*self.upper, *self.lower):
                return on_slide, on_body
        raise InputError(
            f"scales: {self} cannot multiply. Put C on the slide and D on the body, as in [C] D, or else B and A."
        )

    def spelt_as(self, known: Collection[str]) -> "Arrangement":
        """With each name as it is known, whatever its letter case. An unknown or repeated one is an error."""
        upper, slide, lower = (
            tuple(_known_name(name, known) for name in part) for part in (self.upper, self.slide, self.lower)
        )
        spelt = Arrangement(upper, slide, lower)
        if twice := next((name for name in spelt.names if spelt.names.count(name) > 1), None):
            raise InputError(f"scales: {twice} is named twice. Keep one.")
        return spelt


def read_arrangement(typed: object) -> Arrangement:
    """Names are parted by spaces or commas. German lists, as in "K A = B CI C = D L", are read too."""
    if not isinstance(typed, str) or len(typed) > _LONGEST:
        raise InputError(f'Give the scales as a text of at most {_LONGEST} characters, such as "{RIETZ}".')
    text = re.sub(r"^([^=]*)=([^=]*)=([^=]*)$", r"\1[\2]\3", typed).replace("(", "[").replace(")", "]")
    if text.count("[") > 1:
        raise InputError(
            f"{shortened(typed)} has two slides or two sides, and the kit has one. "
            f'Put all scales on the front, as in "{RIETZ}".'
        )
    parts = _PARTS.fullmatch(text)
    if not parts:
        raise InputError(
            f"{shortened(typed)} has no slide. Put the slide's scales in brackets, and the whole in quotes, "
            f'as in "scales={RIETZ}".'
        )
    upper, slide, lower = (tuple(part.replace(",", " ").split()) for part in parts.groups())
    arrangement = Arrangement(upper, slide, lower)
    if len(arrangement.names) > MOST_SCALES:
        raise InputError(f"{len(arrangement.names)} scales are too many for one rule. Give at most {MOST_SCALES}.")
    return arrangement


def _known_name(name: str, known: Collection[str]) -> str:
    if name in known:
        return name
    usual = _RECIPROCAL_LOG_LOG.sub(r"LL0\1", name).upper()
    by_capitals = {each.upper(): each for each in known}
    if found := by_capitals.get(usual) or by_capitals.get(_OTHER_NAMES.get(usual, "")):
        return found
    raise InputError(f"scales: {unknown_name('scale', name, known)} A layout can define a further one.")
