"""The recipe that a chart file carries: what it claims to be. It holds no coordinates."""

import json
from dataclasses import dataclass, field
from typing import Any

from nomograms.errors import FileError

FORMAT_VERSION = 1
_PREFIX = "nomograms-recipe:"


@dataclass(frozen=True)
class Recipe:
    """Every setting is spelt out, so that a later change of a default cannot alter a stored file's meaning."""

    chart: str
    settings: dict[str, Any] = field(default_factory=dict)
    scale: float = 1.0
    paper_mm: tuple[float, float] | None = None

    def to_text(self) -> str:
        stored = {"format": FORMAT_VERSION, **vars(self)}
        return _PREFIX + json.dumps(stored, separators=(",", ":"), sort_keys=True)

    @classmethod
    def find_in(cls, metadata: str) -> "Recipe | None":
        """The recipe within a file's metadata, to which other tools may have added their own."""
        _, found, text = metadata.partition(_PREFIX)
        if not found:
            return None
        try:
            stored, _ = json.JSONDecoder().raw_decode(text)
            if stored["format"] > FORMAT_VERSION:
                raise FileError(f"its recipe has format {stored['format']}, from a later release. Upgrade nomograms.")
            paper_mm = _pair(stored["paper_mm"])
            return cls(str(stored["chart"]), dict(stored["settings"]), float(stored["scale"]), paper_mm)
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
            raise FileError("its recipe is damaged. Name the chart with --chart, or draw it again.") from None


def _pair(stored: Any) -> tuple[float, float] | None:
    if stored is None:
        return None
    first, second = stored
    return float(first), float(second)
