"""The audit of a scanned file, from its strokes to its verdict."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomograms.audit.alignment import Equation, readings_for, titled
from nomograms.audit.faults import report_faults
from nomograms.audit.laws import Law
from nomograms.audit.numerals import read_words
from nomograms.audit.pairing import NumberedRow, paired
from nomograms.audit.rows import Row, rows_of
from nomograms.audit.scales import SMOOTH, FoundScale, found_scale, one_way_parts
from nomograms.audit.strokes import sorted_strokes
from nomograms.audit.titles import names_in, titles_of
from nomograms.drawing.geometry.plane import floats
from nomograms.errors import FileError, InputError, shortened
from nomograms.reading.contents import FileContents, Page
from nomograms.reading.words import Word
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.readings import check_readings
from nomograms.verify.residuals import Dossier, Residuals
from nomograms.verify.result import ScaleResult, Verification

_MOST_REMARKS = 8
_FEWEST_BARE_TICKS = 25


def audit(
    file: str,
    contents: FileContents,
    tolerance_mm: float,
    laws: Mapping[str, Law],
    equation_in: Callable[[list[str]], Equation] | None,
) -> Verification:
    """`laws` go by the titles of their scales. `equation_in` gets the names in all titles."""
    findings = Findings(on_page(1, contents.pages[0].size_mm[1]), names_pages=len(contents.pages) > 1)
    scales: list[FoundScale] = []
    titles: list[list[str]] = []
    remarks: list[str] = []
    pages: list[int] = []
    for number, page in enumerate(contents.pages, start=1):
        own, own_titles, unread = _read_page(page, tolerance_mm, laws)
        scales, titles, pages = scales + own, titles + own_titles, pages + [number] * len(own)
        remarks += [f"page {number}: {remark}" if findings.names_pages else remark for remark in unread]
    if not scales:
        raise FileError(_why_nothing(contents))
    scales = _named(scales, titles, laws)
    for scale, number in zip(scales, pages, strict=True):
        findings.spot_of = on_page(number, contents.pages[number - 1].size_mm[1])
        report_faults(scale, tolerance_mm, findings)
        if unjudged := int((np.isnan(scale.errors_mm) & (np.isfinite(scale.values) | (scale.law == SMOOTH))).sum()):
            remarks.append(f"{scale.name}: {unjudged} of {len(scale.values)} ticks could not be judged")
    equation = equation_in([name for own in titles for name in names_in(own)]) if equation_in else None
    taken = readings_for(equation, scales, titles, tolerance_mm) if equation else None
    if equation and not taken:
        findings.add("readings", equation.names[2], "failures", "the formula has hardly any solution on these scales")
    readings = [taken] if taken else []
    procedures = check_readings(readings, findings)
    residuals = [_residuals(scale) for scale in scales]
    results = tuple(
        ScaleResult(scale.name, len(own.errors_mm), float(np.abs(own.errors_mm).max()), scale.law)
        for scale, own in zip(scales, residuals, strict=True)
    )
    remarks[_MOST_REMARKS:] = [f"and {len(remarks) - _MOST_REMARKS} more"] * (len(remarks) > _MOST_REMARKS)
    width_mm, height_mm = contents.pages[0].size_mm
    return Verification(
        file,
        "",
        (round(width_mm, 3), round(height_mm, 3)),
        (1.0, 1.0),
        results,
        procedures,
        findings.summary(),
        pages=len(contents.pages),
        unread=tuple(remarks),
        _dossier=lambda: Dossier(contents.pages, tolerance_mm, residuals, readings),
    )


def _read_page(
    page: Page, tolerance_mm: float, laws: Mapping[str, Law]
) -> tuple[list[FoundScale], list[list[str]], list[str]]:
    """Its scales from left to right, their titles, and what could not be read."""
    words = read_words(page)
    found, bare = _rows_and_scales(page, [word for word in words if word.value is not None], tolerance_mm)
    found.sort(key=lambda pair: pair[0].row.ticks.feet.mean(axis=0).round().tolist())
    titles = titles_of([row for row, _ in found], words)
    for name, law in laws.items():
        for index in titled(name, titles)[:1]:
            found[index] = found[index][0], _under_given(found[index][0], name, law, tolerance_mm)
    unread = [_unread(row, page) for row, scale in found if not scale]
    unread += [f"{len(row.ticks)} ticks have no numerals that can be read ({_place(row, page)})" for row in bare]
    if any(patch.colour is None for patch in page.patches):
        unread.append("it holds a picture of pixels, in which nothing can be measured")
    return (
        [scale for _, scale in found if scale],
        [own for own, (_, scale) in zip(titles, found, strict=True) if scale],
        unread,
    )


def _rows_and_scales(
    page: Page, numerals: Sequence[Word], tolerance_mm: float
) -> tuple[list[tuple[NumberedRow, FoundScale | None]], list[Row]]:
    """The numbered rows, each with its scale if it has a law, and long rows with no numerals.

    Ticks on a drawn line go first, and then those that stand on none.
    """
    strokes = sorted_strokes(page)
    on_lines = paired(rows_of(strokes), numerals)
    parts = [part for row in on_lines if len(row.numerals) >= 2 for part in one_way_parts(row)]
    found = [
        (part, scale)
        for part in parts
        if (scale := found_scale(part, tolerance_mm))
        or part.distinct_numerals >= (2 if len(part.row.ticks) > 11 else 3)
    ]
    used_words = {id(word) for part, _ in found for chain in part.numerals.values() for word in chain}
    used = {index for part, _ in found for index in part.row.ticks.strokes.tolist()}
    bare = [each.row for each in on_lines if len(set(each.row.ticks.strokes.tolist()) - used) >= _FEWEST_BARE_TICKS]
    for row in paired(rows_of(strokes.without([*used])), [word for word in numerals if id(word) not in used_words]):
        parts = [part for part in one_way_parts(row) if part.distinct_numerals >= 3]
        found += [(part, scale) for part in parts if (scale := found_scale(part, tolerance_mm))]
    return found, bare


def _under_given(row: NumberedRow, name: str, law: Law, tolerance_mm: float) -> FoundScale:
    if not (scale := found_scale(row, tolerance_mm, law)):
        raise InputError(f"The law for {shortened(name)} has no value, or only one, on that scale. Check it.")
    return scale


def _unread(numbered: NumberedRow, page: Page) -> str:
    first, last = (numbered.numerals[end(numbered.numerals)][0].string for end in (min, max))
    return f"no law was found for the ticks numbered {first} to {last} ({_place(numbered.row, page)})"


def _place(row: Row, page: Page) -> str:
    x_mm, y_mm = row.ticks.feet.mean(axis=0)
    return f"{x_mm:.0f} mm from the left, {page.size_mm[1] - y_mm:.0f} mm from the top"


def _named(scales: Sequence[FoundScale], titles: Sequence[Sequence[str]], laws: Mapping[str, Law]) -> list[FoundScale]:
    names, seen = [own[0] if own else f"scale {index}" for index, own in enumerate(titles, start=1)], Counter[str]()
    for index, name in enumerate(names):
        seen[name] += 1
        names[index] = name if seen[name] == 1 else f"{name} ({seen[name]})"
    for name in laws:
        if not titled(name, titles):
            raise InputError(f"No scale is titled {shortened(name)}. Give --law one of: {', '.join(names[:12])}.")
    return [replace(scale, name=name) for scale, name in zip(scales, names, strict=True)]


def _residuals(scale: FoundScale) -> Residuals:
    judged, stations_mm = np.isfinite(scale.errors_mm), scale.row.ticks.stations_mm
    way = 1 if scale.values[judged][-1] > scale.values[judged][0] else -1
    errors_mm = np.copysign(scale.distances_mm, way * scale.errors_mm)[judged]
    return Residuals(scale.name, floats(errors_mm), (way * stations_mm - (way * stations_mm).min())[judged])


def _why_nothing(contents: FileContents) -> str:
    has_digits = any(glyph.character.isdigit() for page in contents.pages for glyph in page.glyphs)
    patches = [patch for page in contents.pages for patch in page.patches]
    if any(patch.colour is None for patch in patches) and sum(len(page.segments) for page in contents.pages) < 20:
        return "it is a scanned image, which has no exact marks. Give the vector PDF or SVG that it was printed from."
    if not has_digits and any(glyph.character == "\ufffd" for page in contents.pages for glyph in page.glyphs):
        return "its font does not say which letters it shows, so no numeral can be read. Export it with Unicode text."
    if not has_digits and sum(len(patch.corners) > 8 for patch in patches) >= 2:
        return "its numerals are turned to outlines and cannot be read. Export it with text as text."
    return "no scale was found, so nothing was checked. A scale needs a row of ticks with numerals as text."
