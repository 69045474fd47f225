"""The four levels of verification, from a file's contents and a chart's claim."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.measured import Measured
from nomograms.claims.study import Study
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.frame import TRUE_SIZE
from nomograms.reading.contents import FileContents, Page
from nomograms.recipe.recipe import Recipe
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.marks.curves import measure_curves
from nomograms.verify.marks.evidence import Evidence
from nomograms.verify.marks.leftovers import report_leftovers
from nomograms.verify.marks.lines import measure_lines
from nomograms.verify.marks.locate import locate
from nomograms.verify.marks.names import MarkNames
from nomograms.verify.marks.scales import measure_scale
from nomograms.verify.page.conversions import INKS_CHANGED, LETTERS_OUTLINED, conversion_of
from nomograms.verify.page.sheet import true_sheet
from nomograms.verify.page.tiles import Tile
from nomograms.verify.readings import accuracy_by_hand, check_readings, take_readings
from nomograms.verify.residuals import Dossier, Residuals
from nomograms.verify.result import Finding, ScaleResult, Verification
from nomograms.verify.sight.flaws import report_flaws
from nomograms.verify.words.checking import check_words

DEFAULT_TOLERANCE_MM = 0.01
_MOST_STRAY_MARKS = 10  # the least used ink draws more than this


class Inspection(NamedTuple):
    verification: Verification
    measured: Measured
    origins: dict[str, Floats]  # of the parts, on the sheet
    claim: Claim
    pages: Sequence[int]  # the indices of the measured pages
    tiles: Sequence[Tile] = ()


def inspect(
    file: str,
    contents: FileContents,
    recipe: Recipe,
    claim: Claim,
    tolerance_mm: float,
    pages: Sequence[int] | None = None,
    rendered: bool = False,
) -> Inspection:
    """`pages` are the indices of this chart's pages, where the file holds several charts.

    `rendered` adds the checks on what a picture of the page shows, which a file just written by us can do without.
    """
    pages = pages or range(len(contents.pages))
    own = [contents.pages[index] for index in pages]
    not_measured = partial(_not_measured, file, contents, recipe, claim, pages)
    for index, page in zip(pages, own, strict=True):
        if conversion := conversion_of(page):
            return not_measured(f"page {index + 1} cannot be checked: {conversion}")
    findings = Findings(on_page(pages[0] + 1, own[0].size_mm[1]), names_pages=len(contents.pages) > 1)
    if recipe.pages and len(own) != recipe.pages:
        findings.add("page", "page", "page counts", f"the chart has {len(own)} pages and should have {recipe.pages}")
    sheet = true_sheet({index + 1: contents.pages[index] for index in pages}, recipe, tolerance_mm, findings, rendered)
    page = sheet.page

    evidence, measured = Evidence(page, sheet.words, tolerance_mm, findings), Measured()
    errors_mm: dict[str, Floats] = {}
    origins: dict[str, Floats] = {}
    for part in claim.parts:
        origin = locate(part, page.segments[evidence.free_strokes])
        if origin is None:
            findings.add("marks", part.name, "missing parts", f"{part.name} is not on the sheet")
        else:
            origins[part.name] = evidence.origin = origin
            errors_mm |= _measure_part(part, evidence, measured)
    names = MarkNames(claim, origins, measured)
    report_leftovers(evidence, names)
    report_flaws(sheet.flaws, names, findings)
    if sheet.inks_were_changed and _are_inks_mistaken(findings):
        return not_measured(f"the file cannot be checked: {INKS_CHANGED}")

    readings = take_readings(claim, measured, findings)
    procedures = check_readings(readings, findings)
    by_hand = [shaky for _, shaky in readings]
    unread = check_words(claim, recipe.wording, page, sheet.words, origins, by_hand, findings)
    if any(each.has_unsure_letters for each in own) and _may_be_misread(findings):
        return not_measured(f"the file cannot be checked: {LETTERS_OUTLINED}")
    if sheet.inks_were_changed:
        unread += ("the colours, which a tool has changed",)
    scales = tuple(ScaleResult(name, len(e), float(e.max())) for name, e in errors_mm.items() if len(e))
    verification = Verification(
        file,
        recipe.chart,
        _size_mm(own[0]),
        sheet.page_scale,
        scales,
        procedures,
        findings.summary(),
        sheet.calibration,
        len(own),
        unread,
        accuracy=accuracy_by_hand(claim, readings),
        _dossier=partial(_dossier, contents, claim, tolerance_mm, measured, errors_mm, readings),
    )
    return Inspection(verification, measured, origins, claim, pages, sheet.tiles)


def _size_mm(page: Page) -> tuple[float, float]:
    return round(page.size_mm[0], 3), round(page.size_mm[1], 3)


def _are_inks_mistaken(findings: Findings) -> bool:
    """Whether so much is missing or extra that notes may have been taken for marks, or marks for notes."""
    stray = findings.count("extra marks", "stray numerals", "missing ticks", "missing lines", "missing numerals")
    return findings.count("missing parts", "missing scales") > 0 or stray > _MOST_STRAY_MARKS


def _may_be_misread(findings: Findings) -> bool:
    """Whether any finding can be due to a letter that was not read, or not in its exact place and size."""
    on_text = any(finding.level in ("numerals", "words") for finding in findings.summary())
    return on_text or findings.count("extra shapes", "missing bars", "misplaced pieces", "extra pages") > 0


def _not_measured(
    file: str, contents: FileContents, recipe: Recipe, claim: Claim, pages: Sequence[int], why: str
) -> Inspection:
    """A failure with one finding."""
    verification = Verification(
        file,
        recipe.chart,
        _size_mm(contents.pages[pages[0]]),
        page_scale=TRUE_SIZE,
        scales=(),
        procedures=(),
        findings=(Finding("page", "page", why),),
        pages=len(pages),
        _dossier=lambda: Dossier(contents.pages, DEFAULT_TOLERANCE_MM, [], [], {}, ()),
    )
    return Inspection(verification, Measured(), {}, claim, pages)


def _dossier(
    contents: FileContents,
    claim: Claim,
    tolerance_mm: float,
    measured: Measured,
    errors_mm: dict[str, Floats],
    readings: Sequence[tuple[Readings, Readings]],
) -> Dossier:
    residuals = {name: Residuals(name, errors) for name, errors in errors_mm.items()}
    for scale in (scale for part in claim.parts for scale in part.scales if len(errors_mm.get(scale.name, ()))):
        found = measured.scales[scale.name]
        stations_mm, exact_mm = (scale.carrier.nearest(feet)[1] for feet in (found.feet, scale.law(found.values)))
        residuals[scale.name] = Residuals(
            scale.name, np.copysign(errors_mm[scale.name], stations_mm - exact_mm), exact_mm
        )
    studies: Sequence[Study] = ()
    with suppress(LookupError, ValueError):  # the findings say which marks are missing
        studies = claim.studies(measured) if claim.studies else ()
    return Dossier(contents.pages, tolerance_mm, list(residuals.values()), readings, claim.promises, studies)


def _measure_part(part: Part, evidence: Evidence, measured: Measured) -> dict[str, Floats]:
    errors_mm = {}
    for scale in part.scales:
        measured.scales[scale.name], errors_mm[scale.name] = measure_scale(scale, evidence)
    for name, (curves, errors) in measure_curves(part, evidence).items():
        measured.curves[name], errors_mm[name] = curves, errors
    for name, (lines, errors) in measure_lines(part.lines, evidence).items():
        measured.lines[name], errors_mm[name] = lines, errors
    return errors_mm
