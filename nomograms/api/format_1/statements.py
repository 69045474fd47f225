"""How format 1 worded the statements that are checked. Its recipes name no language, so both are listed."""

import tomllib
from pathlib import Path

from nomograms.recipe.wording import Wording


def wording_of(chart: str) -> Wording:
    """From wording/CHART.toml."""
    files = (path for path in Path(__file__).with_name("wording").glob("*.toml") if path.stem == chart)
    tables = [tomllib.loads(path.read_text(encoding="utf-8")) for path in files]
    return Wording(tuple(template for table in tables for template in table["templates"]))
