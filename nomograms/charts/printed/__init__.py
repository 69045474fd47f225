"""The authors' printed tables, misprints left in."""

import csv
from pathlib import Path

from nomograms.drawing.geometry.plane import Floats, floats


def printed_columns(name: str) -> dict[str, Floats]:
    rows = list(csv.DictReader((Path(__file__).parent / f"{name}.csv").read_text(encoding="utf-8").splitlines()))
    return {key: floats([row[key] for row in rows]) for key in rows[0]}
