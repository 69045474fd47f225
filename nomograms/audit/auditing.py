"""The audit of a file, from its ink to its verdict."""

from collections.abc import Mapping, Sequence

import numpy as np
from msgspec import Struct, field

from nomograms.audit.equations.alignment import EquationParser, readings_for
from nomograms.audit.equations.recovery import recovered_equation
from nomograms.audit.listing import Entry, entries_of, meant_by_law
from nomograms.audit.page import Survey, survey
from nomograms.audit.result import Audit
from nomograms.audit.scales.faults import report_faults
from nomograms.audit.scales.laws import Law
from nomograms.audit.statements import audited, dossier_of, on_precision, remarks, unchecked_scale, why_nothing
from nomograms.audit.text.titles import plain_name
from nomograms.claims.claim import Readings
from nomograms.errors import FileError, InputError, shortened
from nomograms.reading.contents import FileContents
from nomograms.structs import replace
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.readings import check_readings


class AuditRequest(Struct, frozen=True):
    tolerance_mm: float
    parse: EquationParser
    formula: str | None = None
    laws: Mapping[str, Law] = field(default_factory=dict)  # by a scale's title or number
    numbers: Mapping[str, int] = field(default_factory=dict)  # of the scale that each variable stands for


def audit(file: str, contents: FileContents, request: AuditRequest) -> Audit:
    pages = contents.pages
    surveys = [survey(page, request.tolerance_mm) for page in pages]
    entries = entries_of(surveys)
    if entries:
        entries = _with_given_laws(entries, surveys, request.laws)
    measured = [entry for entry in entries if entry.is_measured]
    unchecked = [unchecked_scale(entry, pages[entry.page - 1]) for entry in entries if not entry.is_measured]
    if not measured:
        raise FileError(why_nothing(pages, unchecked))

    findings = Findings(on_page(1, pages[0].size_mm[1]), names_pages=len(pages) > 1)
    for entry in measured:
        findings.spot_of = on_page(entry.page, pages[entry.page - 1].size_mm[1])
        report_faults(entry.name, entry.graduation, surveys[entry.page - 1].covers, findings)
    readings = _formula_readings(entries, request, findings)
    procedures = check_readings(readings, findings)
    equation = None
    if request.formula is None:
        equation = recovered_equation(entries, request.numbers, request.parse, request.tolerance_mm)

    precision_mm = max(max(pages[each.page - 1].precision_mm, each.scale.limit.rounding_mm) for each in measured)
    unread = list(remarks(measured, unchecked, pages))
    if request.numbers and request.formula is None and not equation:
        unread.append("no equation can be stated: that takes three straight scales whose laws have a formula")
    width_mm, height_mm = pages[0].size_mm
    result = Audit(
        file=file,
        chart="",
        page_mm=(round(width_mm, 3), round(height_mm, 3)),
        page_scale=(1.0, 1.0),
        scales=tuple(audited(entry) for entry in measured),
        procedures=procedures,
        findings=findings.summary(),
        pages=len(pages),
        unread=tuple(unread),
        unchecked=tuple(unchecked),
        precision_mm=float(f"{precision_mm:.3g}"),
        notes=(*contents.notes, *on_precision(precision_mm, measured)),
        equation=equation,
    )
    return replace(result, _dossier=lambda: dossier_of(result, entries, pages, request.tolerance_mm, readings))


def _with_given_laws(entries: list[Entry], surveys: Sequence[Survey], laws: Mapping[str, Law]) -> list[Entry]:
    result = list(entries)
    for name, law in laws.items():
        for entry in meant_by_law(name, entries):
            graduation = surveys[entry.page - 1].measurer.graduation(entry.graduation.numbered, law)
            if len(np.unique(graduation.numbered.values)) < 2 or len(graduation.row) < 3:
                raise InputError(f"A law needs three ticks and two numerals. Leave out --law for scale {entry.number}.")
            if not graduation.scale:
                raise InputError(f"The law for {shortened(name)} has no value, or only one, on that scale. Check it.")
            result[entry.number - 1] = replace(
                entry, graduation=replace(graduation, folded_ticks=entry.graduation.folded_ticks)
            )
    return result


def _formula_readings(
    entries: Sequence[Entry], request: AuditRequest, findings: Findings
) -> list[tuple[Readings, Readings]]:
    if request.formula is None:
        return []
    names = [name for entry in entries for name in entry.title.names]
    equation = request.parse(request.formula, [*names, *map(plain_name, names), *request.numbers])
    taken = readings_for(equation, entries, request.numbers, request.tolerance_mm)
    if not taken:
        name = equation.result or equation.names[0]
        findings.add("readings", name, "failures", "the formula has hardly any solution on these scales")
    return [taken] if taken else []
