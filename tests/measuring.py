"""Short ways to the verifier's inner results."""

import csv
from functools import cache
from pathlib import Path

from nomograms.api.verifying import inspect_contents
from nomograms.claims.claim import Claim
from nomograms.drawing.page.arranging import arrange
from nomograms.drawing.page.frame import framed
from nomograms.drawing.page.plate import Plate
from nomograms.reading.files import read_data, read_file
from nomograms.recipe.recipe import Recipe
from nomograms.render.document import Document
from nomograms.render.pdf import render_pdf
from nomograms.verify.inspection import inspect

ROOT = Path(__file__).parent.parent


@cache
def inspected(path):
    return inspect_contents(str(path), read_file(path))[0]


def printed_table(name):
    with (ROOT / "nomograms" / "charts" / "printed" / f"{name}.csv").open(encoding="utf-8") as file:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]


def inspect_figure(figure, parts, procedures=lambda measured, hand: []):
    """Write a bare figure to a PDF and verify that against the given parts."""
    sheet = framed(arrange(Plate("Test", "y = x", "A test.", figure, []), (594, 841)))
    contents = read_data(render_pdf(Document("Test", [sheet])), Path("test.pdf"))
    return inspect("test.pdf", contents, Recipe("test"), Claim(parts, procedures), 0.001)


def messages(verification):
    return "\n".join(f"{finding.scale}: {finding.message}" for finding in verification.findings)
