"""Verifying a file against the chart that it claims to be."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from nomograms.api.composing import sized
from nomograms.api.request import Function, Request, Source, parse_factor, resolve
from nomograms.charts.catalogue import find_chart
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim
from nomograms.errors import FileError, InputError
from nomograms.inputs.settings import read_settings
from nomograms.reading.contents import FileContents
from nomograms.reading.files import blaming, read_file
from nomograms.recipe.recipe import PICTURE, Recipe, recipes_in
from nomograms.render.paper import Paper
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM, Inspection, inspect
from nomograms.verify.residuals import Dossier
from nomograms.verify.result import Verification


def verify_file(
    file: Source,
    *,
    chart: Source | Function | None = None,
    settings: Mapping[str, object] | None = None,
    tolerance_mm: float = DEFAULT_TOLERANCE_MM,
) -> Verification:
    """Measure a PDF or SVG. Faults in the chart are findings; a file that cannot be measured raises FileError.

    `chart` (a name, layout file, equation or function) and `settings` take the place of the file's own recipe.
    """
    check_tolerance(tolerance_mm)
    if settings and chart is None:
        raise InputError("Settings need the chart that they belong to. Add --chart.")
    request = None if chart is None else resolve(chart, settings)
    return merged(inspect_contents(str(file), read_file(Path(file)), request, tolerance_mm))


def check_tolerance(tolerance_mm: float) -> None:
    if not 0 < tolerance_mm <= 0.25:
        raise InputError(f"A tolerance of {tolerance_mm:g} mm is out of range. Give more than 0 and at most 0.25 mm.")


def inspect_contents(
    file: str, contents: FileContents, stand_in: Request | None = None, tolerance_mm: float = DEFAULT_TOLERANCE_MM
) -> list[Inspection]:
    """One inspection for each chart in the file."""
    inspections, first = [], 0
    with blaming(file):
        recipes = _recipes(contents, stand_in)
        for recipe in recipes:
            end = len(contents.pages) if recipe is recipes[-1] else first + (recipe.pages or 1)
            if not first < end <= len(contents.pages):
                raise FileError(f"it lacks the pages of {recipe.chart}. Draw it again.")
            with np.errstate(all="ignore"):
                claim = claim_of(recipe, stand_in.chart if stand_in else None)
                inspections.append(inspect(file, contents, recipe, claim, tolerance_mm, range(first, end)))
            first = end
    return inspections


def claim_of(recipe: Recipe, chart: Chart | None = None) -> Claim:
    if recipe.chart == PICTURE:
        raise FileError("it is a picture of a working, and nothing is read from it. Verify the chart itself.")
    try:
        if recipe.chart == "formula":
            from nomograms.api.equations import stored_claim

            return (chart.claim if chart else stored_claim)(recipe.settings, recipe.scale)
        chart = chart or find_chart(recipe.chart)
        return chart.claim(read_settings(chart.settings, recipe.settings), parse_factor(recipe.scale))
    except InputError as error:
        raise FileError(f"its recipe cannot be used. {error}") from None


def merged(inspections: Sequence[Inspection]) -> Verification:
    first, *others = verifications = [inspection.verification for inspection in inspections]
    if not others:
        return first
    return replace(
        first,
        chart=" and ".join(each.chart for each in verifications),
        scales=tuple(replace(s, name=f"{each.chart}, {s.name}") for each in verifications for s in each.scales),
        procedures=tuple(replace(p, name=f"{each.chart}, {p.name}") for each in verifications for p in each.procedures),
        findings=tuple(finding for each in verifications for finding in each.findings),
        pages=sum(each.pages for each in verifications),
        _dossier=lambda: Dossier.joined([each._dossier() for each in verifications if each._dossier]),
    )


def _recipes(contents: FileContents, stand_in: Request | None) -> list[Recipe]:
    try:
        carried = recipes_in(contents.metadata)
    except FileError:
        if stand_in is None:
            raise
        carried = []
    if stand_in is None:
        if not carried:
            raise FileError(
                "it carries no recipe. If nomograms drew it, name it with --chart; if not, use `nomograms audit`."
            )
        return carried
    if stand_in.chart.plan and carried and carried[0].chart == stand_in.chart.name:
        return carried[:1]  # its own laws, set against the given equation
    short_mm, long_mm = sorted(round(side, 1) for side in contents.pages[0].size_mm)
    with stand_in.lettered(), np.errstate(all="ignore"):
        request = sized(replace(stand_in, paper=stand_in.paper or Paper("its paper", (short_mm, long_mm))))
    if not carried:
        return [Recipe(request.chart.name, request.settings, request.scale)]
    scale = carried[0].scale if request.scale == 1 else request.scale
    return [replace(carried[0], chart=request.chart.name, settings=request.settings, scale=scale)]
