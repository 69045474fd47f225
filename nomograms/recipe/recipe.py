"""The recipe that a chart file carries: what it claims to be, and how it looks. docs/format.md describes it."""

import json
from collections.abc import Mapping
from typing import Any

from msgspec import Struct, field
from msgspec.structs import asdict

from nomograms.errors import FileError
from nomograms.recipe.records import from_record, to_record
from nomograms.recipe.wording import Wording

FORMAT_VERSION = 2
PICTURE = "picture"  # the chart of a recipe whose pages show a working and are not to be measured
# What a recipe may list under "needs": the kinds of mark, added within one format, that this release can measure.
KNOWN_NEEDS: frozenset[str] = frozenset()
_PREFIX = "nomograms-recipe:"
_TABLES = ("look", "numerals", "wording", "style")


class RecipeError(FileError):
    """A recipe cannot be used. The pages may still be sound, so a named chart can stand in for it."""

    def __init__(self, message: str = "its recipe is damaged. Name the chart with --chart, or draw it again.") -> None:
        super().__init__(message)


class Recipe(Struct, frozen=True):
    """Every setting is spelt out, so that a later change of a default cannot alter a stored file's meaning.

    `look`, `numerals` and `style` describe the artwork. One that is empty stands for today's.
    """

    chart: str
    settings: dict[str, Any] = field(default_factory=dict)
    scale: float = 1.0
    paper_mm: tuple[float, float] | None = None
    pages: int | None = None
    look: Mapping[str, Any] = field(default_factory=dict)  # which lines were drawn, and our own dimensions
    numerals: Mapping[str, Any] = field(default_factory=dict)  # their ink and slant, by scale
    wording: Wording = field(default_factory=Wording)
    style: Mapping[str, Any] = field(default_factory=dict)  # inks and letters
    bare: bool = False  # the page has only the figure: no check bars and no notes
    needs: tuple[str, ...] = ()
    format: int = FORMAT_VERSION
    picture_pages: int = 0  # after the chart's own `pages`; they explain it, and are not measured

    def measured_pages(self, first: int, end: int) -> range:
        """The chart's own among these pages of a file, whether or not its pictures were taken out."""
        own_end = max(end - self.picture_pages, first + (self.pages or 1))
        return range(first, min(own_end, end))

    def to_text(self) -> str:
        stored = {"format": self.format, **asdict(self), "wording": to_record(self.wording)}
        if not self.picture_pages:
            del stored["picture_pages"]
        if not self.wording.passages:
            del stored["wording"]["passages"]
        return _PREFIX + json.dumps(stored, separators=(",", ":"))


def recipes_in(metadata: str) -> list[Recipe]:
    """One for each chart in a file, in the order of their pages, each in the format in which it was written."""
    recipes = []
    start = metadata.find(_PREFIX)  # other tools may have added metadata of their own
    try:
        while start >= 0:
            stored, end = json.JSONDecoder().raw_decode(metadata, start + len(_PREFIX))
            recipes.append(_recipe(stored))
            start = end + 1 if metadata.startswith(_PREFIX, end + 1) else -1
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        raise RecipeError from None
    return recipes


def _recipe(stored: Mapping[str, Any]) -> Recipe:
    version = stored["format"]
    if version > FORMAT_VERSION:
        raise RecipeError(f"its recipe has format {version}, from a later release. Upgrade nomograms.")
    needs = tuple(map(str, stored.get("needs", ())))
    if unknown := set(needs) - KNOWN_NEEDS:
        raise RecipeError(f"its recipe needs {min(unknown)[:40]!r}, from a later release. Upgrade nomograms.")
    tables = {name: dict(stored[name]) if version == FORMAT_VERSION else {} for name in _TABLES}
    return Recipe(
        chart=str(stored["chart"]),
        settings=dict(stored["settings"]),
        scale=float(stored["scale"]),
        paper_mm=_pair(stored["paper_mm"]),
        pages=max(1, int(stored["pages"])),
        look=tables["look"],
        numerals=tables["numerals"],
        wording=from_record(Wording, tables["wording"]),
        style=tables["style"],
        bare=stored.get("bare") is True,
        needs=needs,
        format=max(1, int(version)),
        picture_pages=max(0, int(stored.get("picture_pages", 0))),
    )


def _pair(stored: Any) -> tuple[float, float] | None:
    if stored is None:
        return None
    first, second = stored
    return float(first), float(second)
