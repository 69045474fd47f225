"""From a recipe of format 1 to one of format 2."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from nomograms.api.format_1 import charts, equations
from nomograms.api.format_1.statements import wording_of
from nomograms.recipe.recipe import FORMAT_VERSION, Recipe
from nomograms.structs import replace

_INKS = {
    "black": [0, 0, 0],
    "red": [0.76, 0.08, 0.08],
    "green": [0, 0.46, 0.2],
    "blue": [0.08, 0.36, 0.72],
    "pale": [0.5, 0.66, 0.86],
    "note": [0.1, 0.1, 0.14],
    "example": [0.9, 0.42, 0],
    "trim": [0.45, 0.45, 0.5],
}


@cache
def style() -> dict[str, Any]:
    """typeface.json is the record of DejaVu Sans 2.35, plain and bold: Latin-1, Greek, and our sheets' own signs."""
    typeface = json.loads(Path(__file__).with_name("typeface.json").read_text(encoding="utf-8"))
    return {"inks": _INKS, "typeface": typeface, "bracket_gap_mm": 1.5}


def migrated(recipe: Recipe) -> Recipe:
    described = equations.described(recipe) if recipe.chart == "formula" else charts.described(recipe)
    wording = described.wording if described.wording.templates else wording_of(recipe.chart)
    return replace(described, wording=wording, style=style(), format=FORMAT_VERSION)
