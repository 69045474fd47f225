"""Verifying a file against the chart that it claims to be."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from nomograms.api.composing import picture_pages, plate_of, sized
from nomograms.api.recipes import claim_of as claim_of
from nomograms.api.recipes import in_todays_format, recipe_for, style_in, style_of
from nomograms.api.request import FIT, Function, Request, Source, resolve
from nomograms.claims.chart import Chart
from nomograms.errors import FileError, InputError
from nomograms.inputs.files import read_bytes
from nomograms.language import languages
from nomograms.reading.contents import FileContents
from nomograms.reading.files import LIMIT_MB, blaming, is_html, read_data
from nomograms.recipe.recipe import Recipe, RecipeError, recipes_in
from nomograms.recipe.wording import Wording
from nomograms.render.paper import Paper
from nomograms.structs import replace
from nomograms.verify.findings import MOST_OF_A_KIND
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM, Inspection, inspect
from nomograms.verify.page.order import measured_pages
from nomograms.verify.residuals import Dossier
from nomograms.verify.result import Finding, Verification

_LAWS_LOST = (
    "the file cannot be checked: it has lost its recipe, and its scales are not where this release puts them for that "
    "equation. Verify the file from which it was made, or use `nomograms audit --formula`"
)
_PAGE_NOT_RUN = "what a browser shows and the instruments read; only the SVG within the page was measured"
_OTHER_PROGRAM = "the page's script and style, which are not those of this release"
_PAGE_CHANGED = (
    "the page is not as nomograms wrote it: its checksum is wrong or missing, so it may show or read something else "
    "than its SVG. Draw it again"
)


def verify_drawing(
    file: Source,
    *,
    chart: Source | Function | None = None,
    settings: Mapping[str, object] | None = None,
    tolerance_mm: float = DEFAULT_TOLERANCE_MM,
) -> Verification:
    """Measure a PDF, SVG or HTML page. Faults are findings; a file that cannot be measured raises FileError.

    `chart` (a name, layout file, equation or function) and `settings` take the place of the file's own recipe.
    """
    check_tolerance(tolerance_mm)
    if settings and chart is None:
        raise InputError("Settings need the chart that they belong to. Add --chart.")
    request = None if chart is None else resolve(chart, settings)
    data = read_bytes(Path(file), LIMIT_MB)
    verification = verify_data(str(file), data, request, tolerance_mm)
    return _of_web_page(verification, data) if is_html(data) else verification


def _of_web_page(of_sheets: Verification, data: bytes) -> Verification:
    """What stands around a page's SVGs can hide them or give false readings, and no browser is run to see that."""
    from nomograms.reading.html import is_as_written
    from nomograms.render.html.page import has_own_program

    unread = [*of_sheets.unread, _PAGE_NOT_RUN]
    if not has_own_program(data):
        unread.append(_OTHER_PROGRAM)
    findings = [*of_sheets.findings]
    if not is_as_written(data):
        findings.append(Finding("page", "page", _PAGE_CHANGED))
    return replace(of_sheets, findings=tuple(findings), unread=tuple(unread))


def check_tolerance(tolerance_mm: float) -> None:
    if not 0 < tolerance_mm <= 0.25:
        raise InputError(f"A tolerance of {tolerance_mm:g} mm is out of range. Give more than 0 and at most 0.25 mm.")


def verify_data(
    file: str, data: bytes, stand_in: Request | None, tolerance_mm: float = DEFAULT_TOLERANCE_MM, rendered: bool = True
) -> Verification:
    """Verify a file's bytes. `stand_in` overrides what their recipe says that the chart is.

    Only a file that we have just written can do without being `rendered`.
    """
    try:
        contents = read_data(data, Path(file), style_in)
        if stand_in is None or recipes_in(contents.metadata):
            return merged(inspect_contents(file, contents, stand_in, tolerance_mm, rendered))
    except RecipeError:
        if stand_in is None:
            raise
        contents = read_data(data, Path(file))
    return _without_recipe(file, data, contents, stand_in, tolerance_mm)


def _without_recipe(
    file: str, data: bytes, contents: FileContents, stand_in: Request, tolerance_mm: float
) -> Verification:
    """Such a file may have today's look or that of format 1. The one that fits better counts."""
    recipe = _recipe_on_its_paper(stand_in, contents)
    verification = merged(_inspections(file, contents, [recipe], stand_in.chart, tolerance_mm, rendered=True))
    if verification.ok and not verification.unread:
        return verification
    first_format = replace(recipe, format=1, picture_pages=0)
    style = style_of(first_format)
    if contents.pages[0].cameras:
        contents = replace(contents, pages=[replace(page, style=style) for page in contents.pages])
    else:  # an SVG's letters are read with the help of the style
        contents = read_data(data, Path(file), lambda _: style)
    recipes = _earlier_equations(recipe, stand_in.chart, contents) if stand_in.chart.plan else [first_format]
    verifications = [verification]
    for each in recipes:
        verifications.append(merged(_inspections(file, contents, [each], stand_in.chart, tolerance_mm, rendered=True)))
        if verifications[-1].ok:
            break
    best = min(verifications, key=lambda each: (not each.marks, len(each.findings), len(each.unread)))
    on_marks = sum(finding.level == "marks" for finding in best.findings)
    lies_elsewhere = on_marks > MOST_OF_A_KIND and (not best.marks or best.max_error_mm > tolerance_mm)
    if stand_in.chart.plan and lies_elsewhere:
        return replace(best, scales=(), procedures=(), findings=(Finding("page", "page", _LAWS_LOST),), unread=())
    return best


def _earlier_equations(today: Recipe, chart: Chart, contents: FileContents) -> list[Recipe]:
    """An equation's laws are known only from today's search."""
    from nomograms.api.format_1.refitting import refitted

    earlier = refitted(today, claim_of(today, chart), contents.pages[0])
    return [earlier, today] if earlier else [today]


def inspect_contents(
    file: str,
    contents: FileContents,
    stand_in: Request | None = None,
    tolerance_mm: float = DEFAULT_TOLERANCE_MM,
    rendered: bool = False,
) -> list[Inspection]:
    """One inspection for each recipe in the file."""
    with blaming(file):
        if not (recipes := recipes_in(contents.metadata)):
            raise FileError(
                "it carries no recipe. If nomograms drew it, name it with --chart; if not, use `nomograms audit`."
            )
    if stand_in is None:
        return _inspections(file, contents, recipes, None, tolerance_mm, rendered)
    return _inspections(
        file, contents, [_overridden(recipes[0], stand_in, contents)], stand_in.chart, tolerance_mm, rendered
    )


def _inspections(
    file: str,
    contents: FileContents,
    recipes: Sequence[Recipe],
    chart: Chart | None,
    tolerance_mm: float,
    rendered: bool,
) -> list[Inspection]:
    inspections = []
    first = 0
    with blaming(file), np.errstate(all="ignore"):
        for recipe in recipes:
            end = len(contents.pages) if recipe is recipes[-1] else first + (recipe.pages or 1) + recipe.picture_pages
            if not first < end <= len(contents.pages):
                raise FileError(f"it lacks the pages of {recipe.chart}. Draw it again.")
            current = in_todays_format(recipe)
            claim = claim_of(current, chart)
            pages = measured_pages(contents.pages, recipe, first, end)
            inspections.append(inspect(file, contents, current, claim, tolerance_mm, pages, rendered))
            first = end
    return inspections


def _overridden(own: Recipe, stand_in: Request, contents: FileContents) -> Recipe:
    """A file's recipe with the given chart and settings. Of the same chart, it keeps its look."""
    is_same_chart = own.chart == stand_in.chart.name
    if is_same_chart and stand_in.chart.plan:
        return own  # its own laws, set against the given equation
    if is_same_chart and stand_in.scale in (1, own.scale, FIT):
        return replace(own, settings=stand_in.settings)
    recipe = _recipe_on_its_paper(stand_in, contents)
    return replace(recipe, paper_mm=own.paper_mm, pages=own.pages, picture_pages=own.picture_pages)


def _recipe_on_its_paper(request: Request, contents: FileContents) -> Recipe:
    """Today's recipe of a chart, for the paper that the file has."""
    short_mm, long_mm = sorted(round(side, 1) for side in contents.pages[0].size_mm)
    paper = request.paper or Paper("its paper", (short_mm, long_mm))
    with request.lettered(), np.errstate(all="ignore"):
        on_paper = sized(replace(request, paper=paper))
        pictures = picture_pages(replace(on_paper, paper=request.paper), plate_of(on_paper))
        return replace(recipe_for(on_paper), wording=_wording_in_any_language(on_paper), picture_pages=len(pictures))


def _wording_in_any_language(request: Request) -> Wording:
    templates: list[str] = []
    for language in languages():
        with replace(request, lang=language).lettered():
            templates += plate_of(request).templates
    return Wording(tuple(dict.fromkeys(templates)))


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
