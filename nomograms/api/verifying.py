"""Verifying a file against the chart that it claims to be."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from nomograms.api.request import Source, parse_scale, resolve
from nomograms.charts.catalogue import find_chart
from nomograms.errors import FileError, InputError
from nomograms.inputs.settings import read_settings
from nomograms.recipe import Recipe
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM, Inspection, inspect
from nomograms.verify.read import blaming, read_scan
from nomograms.verify.result import Verification
from nomograms.verify.scan import Scan


def verify_file(
    file: Source,
    *,
    chart: Source | None = None,
    settings: Mapping[str, object] | None = None,
    tolerance_mm: float = DEFAULT_TOLERANCE_MM,
) -> Verification:
    """Measure a PDF or SVG. Faults in the chart are findings; a file that cannot be measured raises FileError.

    `chart` (a name or a layout file) and `settings` take the place of the recipe that the file carries.
    """
    if not (math.isfinite(tolerance_mm) and 0 < tolerance_mm <= 0.25):
        raise InputError(f"A tolerance of {tolerance_mm:g} mm is out of range. Give more than 0 and at most 0.25 mm.")
    if settings and chart is None:
        raise InputError("Settings need the chart that they belong to. Add --chart.")
    request = None if chart is None else resolve(chart, settings)
    scan = read_scan(Path(file))
    stand_in = Recipe(request.chart.name, request.settings, request.scale) if request else None
    return inspect_scan(str(file), scan, stand_in, tolerance_mm).verification


def inspect_scan(
    file: str, scan: Scan, stand_in: Recipe | None = None, tolerance_mm: float = DEFAULT_TOLERANCE_MM
) -> Inspection:
    with blaming(file):
        recipe = _recipe(scan, stand_in)
        try:
            chart = find_chart(recipe.chart)
            claim = chart.claim(read_settings(chart.settings, recipe.settings), parse_scale(recipe.scale))
        except InputError as error:
            raise FileError(f"its recipe cannot be used. {error}") from None
    return inspect(file, scan, recipe, claim, tolerance_mm)


def _recipe(scan: Scan, stand_in: Recipe | None) -> Recipe:
    try:
        carried = Recipe.find_in(scan.metadata)
    except FileError:
        if stand_in is None:
            raise
        carried = None
    if carried and stand_in:
        scale = carried.scale if stand_in.scale == 1 else stand_in.scale
        return replace(carried, chart=stand_in.chart, settings=stand_in.settings, scale=scale)
    if recipe := carried or stand_in:
        return recipe
    raise FileError("it carries no recipe. If nomograms drew it and the recipe was stripped, name it with --chart.")
