"""The recipe that a chart file carries: what it claims to be. It holds no coordinates."""

import json
from dataclasses import dataclass, field
from typing import Any

from nomograms.errors import FileError

FORMAT_VERSION = 1
PICTURE = "picture"  # the chart of a recipe whose pages show a working and are not to be measured
_PREFIX = "nomograms-recipe:"


@dataclass(frozen=True)
class Recipe:
    """Every setting is spelt out, so that a later change of a default cannot alter a stored file's meaning."""

    chart: str
    settings: dict[str, Any] = field(default_factory=dict)
    scale: float = 1.0
    paper_mm: tuple[float, float] | None = None
    pages: int | None = None

    def to_text(self) -> str:
        stored = {"format": FORMAT_VERSION, **vars(self)}
        return _PREFIX + json.dumps(stored, separators=(",", ":"))


def recipes_in(metadata: str) -> list[Recipe]:
    """One for each chart in a file, in the order of their pages. Other tools may have added metadata of their own."""
    recipes, start = [], metadata.find(_PREFIX)
    try:
        while start >= 0:
            stored, end = json.JSONDecoder().raw_decode(metadata, start + len(_PREFIX))
            if stored["format"] > FORMAT_VERSION:
                raise FileError(f"its recipe has format {stored['format']}, from a later release. Upgrade nomograms.")
            chart, settings, scale = str(stored["chart"]), dict(stored["settings"]), float(stored["scale"])
            recipes.append(Recipe(chart, settings, scale, _pair(stored["paper_mm"]), max(1, int(stored["pages"]))))
            start = end + 1 if metadata.startswith(_PREFIX, end + 1) else -1
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        raise FileError("its recipe is damaged. Name the chart with --chart, or draw it again.") from None
    return recipes


def _pair(stored: Any) -> tuple[float, float] | None:
    if stored is None:
        return None
    first, second = stored
    return float(first), float(second)
