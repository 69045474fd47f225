"""The levels of verification for a print: page, marks, numerals and readings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.geometry.plane import floats
from nomograms.errors import FileError
from nomograms.verify.findings import Findings
from nomograms.verify.prints.costs import Comparison, check_costs, compare
from nomograms.verify.prints.displaced import as_printed, stretch_of_sheet
from nomograms.verify.prints.distortion import Distortion
from nomograms.verify.prints.marks import PrintedMark, State, by_family, measure_marks
from nomograms.verify.prints.original import Original
from nomograms.verify.prints.result import DistortionMap, PrintVerification
from nomograms.verify.prints.scanned import ScannedPrint
from nomograms.verify.prints.survey import Sight
from nomograms.verify.residuals import Dossier, Residuals
from nomograms.verify.result import ScaleResult

_LEAST_MEASURED_SHARE = 0.5  # of the page's marks
_MOST_FAINT_SHARE = 0.25  # of one family, in a grey scan
_MOST_UNLIKE_SHARE = 0.1  # of the letters; fewer may lie beyond the glass, or under specks
_MOST_STRETCH = 0.1  # a print that keeps its shape stays true, but a hand's error grows as it shrinks
_MOST_DOUBT_MM = 0.15  # with more, a mark that is 0.2 mm out could go unseen


def judge(
    file: str, scanned: ScannedPrint, original: Original, tolerance_mm: float, calibrate: tuple[float, float] | None
) -> PrintVerification:
    distortion, findings = scanned.distortion, original.new_findings()
    printed = measure_marks(original, distortion)
    _check_enough_shows(printed, scanned)
    unevenness_mm = _check_page(distortion, tolerance_mm, findings)
    _check_marks(printed, tolerance_mm, findings)
    for numeral in scanned.texts.wrong_numerals:
        message = f"the numeral '{numeral.string}' is missing, or reads otherwise"
        findings.add("numerals", "text", "wrong numerals", message, numeral.centre)
    claim, drawn = original.claim, original.inspection.measured
    on_paper = as_printed(original, distortion, printed)
    comparisons = compare(claim, drawn, on_paper, stretch_of_sheet(original, distortion))
    procedures = check_costs(comparisons, claim, drawn, max(SETTING_ERROR_MM, tolerance_mm), findings)

    measured = by_family([each for each in printed if each.state is State.MEASURED])
    states = Counter(each.state for each in printed)
    of_file = original.inspection.verification
    return PrintVerification(
        file,
        of_file.chart,
        of_file.page_mm,
        (distortion.stretch.x, distortion.stretch.y),
        tuple(
            ScaleResult(name, len(marks), max(abs(each.offset_mm) for each in marks))
            for (_, name), marks in measured.items()
        ),
        procedures=procedures,
        findings=findings.summary(),
        calibration=of_file.calibration,
        unread=(*_unchecked(printed, scanned, tolerance_mm), *of_file.unread),
        _dossier=partial(_dossier, original, printed, comparisons, tolerance_mm),
        page_number=original.index + 1,
        tiles=tuple(tile.window.number for tile in original.tiles),
        dpi=scanned.dpi,
        turn_deg=distortion.turn_deg,
        skew_deg=distortion.stretch.skew_deg,
        unevenness_mm=unevenness_mm,
        waves=distortion.waves,
        calibrate=calibrate,
        disturbed_marks=states[State.DISTURBED],
        faint_marks=states[State.FAINT],
        scanner=distortion.scanner,
        _map=_map(distortion),
    )


def _doubt_mm(distortion: Distortion) -> float:
    """How far a mark may be out by itself, and not be told from the scan's noise."""
    doubts_mm = distortion.doubts_mm[(distortion.sights == Sight.FOUND) & ~distortion.gauges.is_note]
    return float(np.percentile(doubts_mm, 90)) if len(doubts_mm) else 0.0


def _check_enough_shows(printed: Sequence[PrintedMark], scanned: ScannedPrint) -> None:
    cure = "Scan it in grey or colour, at 300 dpi or more."
    here = [each for each in printed if each.state is not State.ELSEWHERE]
    states = Counter(each.state for each in here)
    if states[State.MEASURED] + states[State.MISSING] <= _LEAST_MEASURED_SHARE * len(here):
        cause = f"only {states[State.MEASURED]} of the page's {len(here)} marks can be measured on it."
        raise FileError(f"{cause} {cure if states[State.FAINT] else 'The others are too crowded, or soiled.'}")
    for (_, name), marks in by_family(here).items():
        faint = sum(each.state is State.FAINT for each in marks)
        if not scanned.is_bilevel and faint > _MOST_FAINT_SHARE * len(marks):
            raise FileError(f"{faint} marks of “{name}” do not show on it. If they are on the print, scan it darker.")
    if (doubt_mm := _doubt_mm(scanned.distortion)) > _MOST_DOUBT_MM:
        raise FileError(f"it is too coarse or noisy: its marks are uncertain by {doubt_mm:.2f} mm. {cure}")


def _check_page(distortion: Distortion, tolerance_mm: float, findings: Findings) -> float:
    """Returns the unevenness."""
    x, y = distortion.stretch.x, distortion.stretch.y
    if max(abs(x - 1), abs(y - 1)) > _MOST_STRETCH:
        message = (
            f"the print is at {x:.0%} along x and {y:.0%} along y, so the sheet's stated accuracy does not hold; "
            "or else the scan's resolution is misstated"
        )
        findings.add("page", "page", "scale errors", message)
    uneven_mm = np.abs(distortion.uneven_mm)
    worst = uneven_mm.argmax()
    if uneven_mm[worst] > tolerance_mm:
        message = f"the print is uneven by up to {uneven_mm[worst]:.3f} mm"
        if distortion.waves:
            wave = max(distortion.waves, key=lambda each: each.amplitude_mm)
            message += f", with a wave along {wave.axis} that repeats every {wave.period_mm:.0f} mm"
        findings.add("page", "page", "uneven places", message, distortion.gauges.centres[worst])
    return float(uneven_mm[worst])


def _check_marks(printed: Sequence[PrintedMark], tolerance_mm: float, findings: Findings) -> None:
    for each in printed:
        family, kind = each.mark.family, each.mark.kind
        mark = f"the {kind} {each.mark.name}"
        if each.state is State.MISSING:
            findings.add("marks", family, f"missing {kind}s", f"{mark} is missing, or far out of place", each.place)
        if each.gap is not None:
            findings.add("marks", family, f"broken {kind}s", f"part of {mark} is missing", each.gap)
        if each.sure_mm > tolerance_mm:
            message = f"{mark} is {abs(each.offset_mm):.3f} mm out of place"
            findings.add("marks", family, "marks out of place", message, each.place, each.sure_mm)


def _unchecked(printed: Sequence[PrintedMark], scanned: ScannedPrint, tolerance_mm: float) -> Iterator[str]:
    states = Counter(each.state for each in printed)
    if count := states[State.DISTURBED]:
        yield f"{count} mark{'s' * (count > 1)} that other ink or a speck disturbs"
    if count := states[State.FAINT]:
        yield f"{count} mark{'s' * (count > 1)} too faint for this scan"
    if states[State.ELSEWHERE]:
        yield "the other tiles; the readings take them to have this page's scale and skew, and no other fault"
    if (doubt_mm := _doubt_mm(scanned.distortion)) > tolerance_mm:
        yield f"single marks that are out by less than {doubt_mm:.3f} mm, which this scan cannot resolve"
    if count := scanned.texts.faint_numerals:
        yield f"{count} numeral{'s' * (count > 1)} too faint for this scan"
    if scanned.texts.unlike_share > _MOST_UNLIKE_SHARE:
        yield "the notes and headings, which are not the file's or cannot be made out"
    yield "ink that the file does not have"


def _map(distortion: Distortion) -> DistortionMap:
    is_found = distortion.sights == Sight.FOUND
    gauges = distortion.gauges[is_found]
    offsets_mm = (distortion.uneven_mm + distortion.own_mm)[is_found]
    return DistortionMap(gauges.centres, gauges.normals, distortion.uneven.at(gauges.centres), offsets_mm)


def _dossier(
    original: Original, printed: Sequence[PrintedMark], comparisons: Sequence[Comparison], tolerance_mm: float
) -> Dossier:
    scales = {scale.name: scale for part in original.claim.parts for scale in part.scales}
    residuals = []
    for (kind, name), marks in by_family(printed).items():
        is_measured = np.array([each.state is State.MEASURED for each in marks])
        offsets_mm = floats([each.offset_mm for each in marks])[is_measured]
        if kind == "tick":  # a tick on the left of its scale has lower values to its own left
            stations_mm = scales[name].carrier.nearest(original.inspection.measured.scales[name].feet)[1]
            residuals.append(Residuals(name, -scales[name].side * offsets_mm, stations_mm[is_measured]))
        else:
            residuals.append(Residuals(name, np.abs(offsets_mm)))
    readings = [(each.printed, each.by_hand) for each in comparisons]
    return Dossier(original.pages, tolerance_mm, residuals, readings, original.claim.promises)
