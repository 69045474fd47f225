"""The four levels of verification, from a file's contents and a chart's claim."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.measured import Measured
from nomograms.claims.study import Study
from nomograms.drawing.geometry.plane import Floats
from nomograms.reading.contents import FileContents
from nomograms.recipe.recipe import Recipe
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.marks.curves import measure_curves
from nomograms.verify.marks.evidence import Evidence
from nomograms.verify.marks.leftovers import report_leftovers
from nomograms.verify.marks.lines import measure_lines
from nomograms.verify.marks.locate import locate
from nomograms.verify.marks.scales import measure_scale
from nomograms.verify.page.sheet import true_sheet
from nomograms.verify.readings import check_readings, take_readings
from nomograms.verify.residuals import Dossier, Residuals
from nomograms.verify.result import ScaleResult, Verification
from nomograms.verify.words.checking import check_words

DEFAULT_TOLERANCE_MM = 0.01


@dataclass(frozen=True)
class Inspection:
    verification: Verification
    measured: Measured
    origins: dict[str, Floats]  # of the parts, on the sheet


def inspect(
    file: str, contents: FileContents, recipe: Recipe, claim: Claim, tolerance_mm: float, pages: range | None = None
) -> Inspection:
    """`pages` are the indices of this chart's pages, where the file holds several charts."""
    pages = pages or range(len(contents.pages))
    own = [contents.pages[index] for index in pages]
    findings = Findings(on_page(pages[0] + 1, own[0].size_mm[1]), names_pages=len(contents.pages) > 1)
    if recipe.pages and len(own) != recipe.pages:
        findings.add("page", "page", "page counts", f"the chart has {len(own)} pages and should have {recipe.pages}")
    sheet = true_sheet(own, pages[0] + 1, recipe.paper_mm, tolerance_mm, findings)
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
    report_leftovers(evidence, claim, origins, measured)

    readings = take_readings(claim, measured, findings)
    procedures = check_readings(readings, findings)
    by_hand = [shaky for _, shaky in readings]
    unread = check_words(claim, recipe.wording, page, sheet.words, origins, by_hand, findings)
    scales = tuple(ScaleResult(name, len(e), float(e.max())) for name, e in errors_mm.items() if len(e))
    size_mm = (round(own[0].size_mm[0], 3), round(own[0].size_mm[1], 3))
    verification = Verification(
        file,
        recipe.chart,
        size_mm,
        sheet.page_scale,
        scales,
        procedures,
        findings.summary(),
        sheet.calibration,
        len(own),
        unread,
        _dossier=partial(_dossier, contents, claim, tolerance_mm, measured, errors_mm, readings),
    )
    return Inspection(verification, measured, origins)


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
