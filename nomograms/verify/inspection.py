"""The four levels of verification, from a scanned file and a chart's claim."""

from dataclasses import dataclass

import numpy as np

from nomograms.claims.claim import Claim, Part
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry import Floats, floats
from nomograms.recipe import Recipe
from nomograms.verify.curves import measure_curves
from nomograms.verify.evidence import Evidence
from nomograms.verify.findings import Findings
from nomograms.verify.leftovers import report_leftovers
from nomograms.verify.legibility import check_legibility
from nomograms.verify.lines import measure_lines
from nomograms.verify.locate import locate
from nomograms.verify.page import check_size, measure_page_scale
from nomograms.verify.readings import check_readings, take_readings
from nomograms.verify.result import ScaleResult, Verification
from nomograms.verify.scales import measure_scale
from nomograms.verify.scan import Scan
from nomograms.verify.words import words_of

DEFAULT_TOLERANCE_MM = 0.01


@dataclass(frozen=True)
class Inspection:
    verification: Verification
    measured: Measured
    origins: dict[str, Floats]  # of the parts, on the sheet


def inspect(file: str, scan: Scan, recipe: Recipe, claim: Claim, tolerance_mm: float) -> Inspection:
    page = scan.pages[0]
    findings, words = Findings(page.size_mm[1]), words_of(page.glyphs)
    if len(scan.pages) > 1:
        findings.add("page", "page", "extra pages", f"the file has {len(scan.pages)} pages and should have one")
    check_size(page, recipe.paper_mm, findings)
    check_legibility(page, words, findings)
    page_scale = measure_page_scale(page, words, tolerance_mm, findings)
    if page_scale != (1, 1):  # undone, so that it is one finding and not one for every mark
        page = page.transformed(np.diag(1 / floats(page_scale)))
        words = words_of(page.glyphs)

    evidence, measured = Evidence(page, words, tolerance_mm, findings), Measured()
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

    procedures = check_readings(take_readings(claim, measured, findings), findings)
    scales = tuple(ScaleResult(name, len(e), float(e.max())) for name, e in errors_mm.items() if len(e))
    size_mm = (round(scan.pages[0].size_mm[0], 3), round(scan.pages[0].size_mm[1], 3))
    verification = Verification(file, recipe.chart, size_mm, page_scale, scales, procedures, findings.summary())
    return Inspection(verification, measured, origins)


def _measure_part(part: Part, evidence: Evidence, measured: Measured) -> dict[str, Floats]:
    errors_mm = {}
    for scale in part.scales:
        measured.scales[scale.name], errors_mm[scale.name] = measure_scale(scale, evidence)
    for name, (curves, errors) in measure_curves(part, evidence).items():
        measured.curves[name], errors_mm[name] = curves, errors
    for name, (lines, errors) in measure_lines(part.lines, evidence).items():
        measured.lines[name], errors_mm[name] = lines, errors
    return errors_mm
