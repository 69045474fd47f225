"""What an audit says of each scale, and of all that it saw and did not check."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.audit.listing import Entry
from nomograms.audit.result import Audit, AuditedScale, UncheckedScale
from nomograms.audit.scales.faults import counted, omissions
from nomograms.claims.claim import Readings
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.reading.contents import Page
from nomograms.verify.report.audits import AuditDossier, NumberTag
from nomograms.verify.residuals import Residuals

_MOST_DOUBTS = 3  # of each page


def audited(entry: Entry) -> AuditedScale:
    scale = entry.scale
    return AuditedScale(
        name=entry.name,
        marks=int(np.isfinite(scale.errors_mm).sum()),
        max_error_mm=float(np.nanmax(np.abs(scale.errors_mm))),
        law=scale.law,
        number=entry.number,
        title=entry.title.text,
        page=entry.page,
        ticks=len(scale.row) + entry.graduation.folded_ticks,
        limit_mm=round(scale.limit.limit_mm, 6),
        low=float(f"{np.nanmin(scale.values):z.9g}"),
        high=float(f"{np.nanmax(scale.values):.9g}"),
    )


def unchecked_scale(entry: Entry, page: Page) -> UncheckedScale:
    numbered = entry.graduation.numbered
    strings = [numeral.label.string for numeral in numbered.numerals]
    feet = numbered.row.ticks.feet[~numbered.row.ticks.is_stand_in]
    ticks = counted(len(feet), "tick", "ticks")
    if not strings:
        reason = f"{ticks} with no numerals that can be read"
    elif len(np.unique(numbered.values)) == 1:
        reason = f"{ticks} with only one numeral, {strings[0]}"
    elif len(numbered.row) < 3:
        reason = f"{ticks}, too few to check each other"
    else:
        reason = f"no law was found for {ticks} numbered {strings[0]} to {strings[-1]}"
    x_mm, y_mm = feet[len(feet) // 2] if len(feet) else numbered.row.ticks.feet[0]
    place = round(float(x_mm), 1), round(page.size_mm[1] - float(y_mm), 1)
    return UncheckedScale(entry.number, entry.name, entry.title.text, entry.page, len(feet), reason, *place)


def remarks(measured: Sequence[Entry], unchecked: Sequence[UncheckedScale], pages: Sequence[Page]) -> Iterator[str]:
    """A sentence for each thing that was seen and not checked."""
    for each in unchecked:
        page = f"page {each.page}, " if len(pages) > 1 else ""
        place = f"{page}{each.x_mm:.0f} mm from the left, {each.y_mm:.0f} mm from the top"
        yield f"{_heading(each.number, each.title)}: {each.reason} ({place})"
    for entry in measured:
        if left_out := list(omissions(entry.graduation)):
            yield f"on {_heading(entry.number, entry.title.text)}: {'; '.join(left_out)}"
    for number, own in enumerate(pages, start=1):
        # Which font draws a numeral is nothing to an audit, but a pattern or a clip may hold or hide ticks.
        doubts = [doubt.message for doubt in own.doubts if "font" not in doubt.message]
        yield from (f"page {number}: {each}" if len(pages) > 1 else each for each in doubts[:_MOST_DOUBTS])
        if any(patch.colour is None for patch in own.patches):
            holder = f"page {number}" if len(pages) > 1 else "it"
            yield f"{holder} holds a picture of pixels, in which nothing can be measured"


def _heading(number: int, title: str | None) -> str:
    return f"scale {number} ({title})" if title else f"scale {number}"


def on_precision(precision_mm: float, measured: Sequence[Entry]) -> Iterator[str]:
    limits_mm = [entry.scale.limit.limit_mm for entry in measured if entry.scale.limit.rounding_mm]
    if limits_mm:
        rounding_mm = max(entry.scale.limit.rounding_mm for entry in measured)
        yield f"Its coordinates are rounded to {rounding_mm:.2g} mm, so a tick may be {max(limits_mm):.2g} mm off."
    elif precision_mm >= 0.0001:
        yield f"Its coordinates are written to {precision_mm:.2g} mm."
    else:
        yield "Its coordinates are written to 0.0001 mm or finer."


def _residuals(entry: Entry) -> Residuals:
    scale = entry.scale
    judged = np.isfinite(scale.errors_mm)
    way = 1 if scale.values[judged][-1] > scale.values[judged][0] else -1
    stations_mm = way * scale.row.stations_mm
    name = f"{entry.number}. {entry.title.text or ''}".strip()
    return Residuals(name, floats(way * scale.errors_mm[judged]), (stations_mm - stations_mm.min())[judged])


def why_nothing(pages: Sequence[Page], unchecked: Sequence[UncheckedScale]) -> str:
    characters = {glyph.character for page in pages for glyph in page.glyphs}
    has_digits = any(character.isdigit() for character in characters)
    patches = [patch for page in pages for patch in page.patches]
    if any(patch.colour is None for patch in patches) and sum(len(page.segments) for page in pages) < 20:
        return "it is a scanned image, which has no exact marks. Give the vector PDF or SVG that it was printed from."
    if not has_digits and "\ufffd" in characters:
        return "its font does not say which letters it shows, so no numeral can be read. Export it with Unicode text."
    share = f"0 of {counted(len(unchecked), 'scale', 'scales')} checked: " if unchecked else ""
    if not has_digits and sum(len(patch.corners) > 8 for patch in patches) >= 2:
        return f"{share}its numerals are turned to outlines of a font that we do not have. Export it with text as text."
    if not unchecked:
        return "no scale was found, so nothing was checked. A scale needs a row of ticks with numerals as text."
    lawless = [each for each in unchecked if each.reason.startswith("no law")]
    reasons = "; ".join(f"{_heading(each.number, each.title)}: {each.reason}" for each in (lawless or unchecked)[:4])
    if lawless:
        return f"{share}{reasons}. If you know a scale's law, give it like --law '{lawless[0].number}=x'."
    return f"{share}{reasons}. A scale needs three ticks and two numerals as text."


def dossier_of(
    result: Audit,
    entries: Sequence[Entry],
    pages: Sequence[Page],
    tolerance_mm: float,
    readings: Sequence[tuple[Readings, Readings]],
) -> AuditDossier:
    residuals = [_residuals(entry) for entry in entries if entry.is_measured]
    tags = [NumberTag(entry.number, entry.page, _tag_place(entry), entry.is_measured) for entry in entries]
    return AuditDossier(
        pages,
        tolerance_mm,
        residuals,
        readings,
        share=result.share,
        table=result.table,
        notes=result.statements,
        tags=tags,
    )


def _tag_place(entry: Entry) -> Floats:
    """On the side of its ticks and a little way along, so that the tags of scales back to back stay apart."""
    ticks = entry.graduation.row.ticks
    tick = int(len(ticks) * (0.15 if entry.number % 2 else 0.3))
    return floats(ticks.feet[tick] + 3 * ticks.directions[tick])
