"""Finding a file's page on a scan and surveying it, or saying why that cannot be done."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from nomograms.drawing.geometry.plane import Flags, dot, floats
from nomograms.errors import FileError
from nomograms.reading.contents import Page
from nomograms.reading.scans.ink import InkMap
from nomograms.reading.scans.scan import Raster, Scan
from nomograms.verify.prints.aligning import Alignment, align
from nomograms.verify.prints.artwork import Dots
from nomograms.verify.prints.gauges import gauges_on
from nomograms.verify.prints.looking import PlacedScan
from nomograms.verify.prints.placing import MOST_ASKEW_DEG, rounds_of_guesses
from nomograms.verify.prints.survey import Sight, Survey, survey

_NARROWEST_MM = 30
_LEAST_LIKENESS = 0.5
_SURE_LIKENESS = 0.8  # no other guess is tried then; a page that is matched only in part can reach 0.7
_MOST_BEND_MM = 0.8
_INKED = 0.05  # the darkness of a cell that a line passes through
_BLANK_SHARE = 0.004  # of the cells; specks cover less, and a title alone more
_EDGE_SHARE = 0.08  # of a scan on each side, where the paper's edge may show
_BARE_CELLS = 9  # a square of so many cells with no ink is bare paper, or the lid
_MOST_BARE_SHARE = 0.02
_LEAST_MATCHING_SHARE = 0.8
_MATCHING_MM = 0.1  # from the smooth field

OTHER_CHART_CURE = (
    "Give --chart the very file that was printed: other settings, paper or tiles draw another sheet, "
    "and so may another release."
)
_CUT_OFF = (
    "part of the chart is cut off or covered. Scan the whole sheet, with automatic cropping off. "
    "A sheet that is larger than the glass can be printed with --tile."
)


def survey_of(scan: Scan, ink: InkMap, pages: Sequence[Page]) -> Survey:
    """Of the page that the scan shows."""
    if scan.greys.size_mm.min() < _NARROWEST_MM:
        raise FileError("it measures only {:.0f} × {:.0f} mm. Scan the whole sheet.".format(*scan.greys.size_mm))
    alignment = _best_alignment(ink, pages)
    if alignment is None or alignment.placement.likeness < _LEAST_LIKENESS:
        if _is_blank(ink):
            raise FileError("the page is blank. Lay the printed side on the glass, and scan it again.")
        raise FileError(
            f"the chart is not found on it. It shows another chart, or it is a photograph, mirrored, or more than "
            f"{MOST_ASKEW_DEG}° askew. {OTHER_CHART_CURE}"
        )
    if alignment.bend_mm > _MOST_BEND_MM:
        raise FileError(
            f"the sheet is bent by {alignment.bend_mm:.1f} mm, as in a photograph, and cannot be measured. "
            "Lay it flat on a flatbed scanner."
        )
    page = pages[alignment.placement.page_index]
    gauges = gauges_on(page)
    if gauges.is_note.all():
        raise FileError(
            f"it shows page {alignment.placement.page_index + 1}, which has no marks to measure. "
            "Scan a page that shows part of the chart."
        )
    surveyed = survey(gauges, floats(page.size_mm), PlacedScan(scan, ink, alignment.placement))
    _check_whole_and_alike(surveyed, ink)
    return surveyed


def _best_alignment(ink: InkMap, pages: Sequence[Page]) -> Alignment | None:
    seen = Dots.of_scan(ink.ink)
    if not len(seen.places):
        return None
    drawn = [Dots.of_page(page) for page in pages]
    sizes_mm = floats([page.size_mm for page in pages])
    best: Alignment | None = None
    for guesses in rounds_of_guesses(seen, ink.ink.size_mm, drawn, sizes_mm.max(axis=0)):
        for guess in guesses:
            alignment = align(guess, drawn[guess.page_index], sizes_mm[guess.page_index], ink.ink)
            if best is None or alignment.placement.likeness > best.placement.likeness:
                best = alignment
        if best and best.placement.likeness > _SURE_LIKENESS and best.bend_mm < _MOST_BEND_MM:
            break
    return best


def _is_blank(ink: InkMap) -> bool:
    down, across = (int(_EDGE_SHARE * count) for count in ink.ink.cells.shape)
    middle = ink.ink.cells[down : -down or None, across : -across or None]
    return bool((middle > _INKED).mean() < _BLANK_SHARE)


def _check_whole_and_alike(surveyed: Survey, ink: InkMap) -> None:
    gauges, sights = surveyed.gauges, surveyed.sights
    is_mark = ~gauges.is_note
    is_bare = _are_bare(surveyed, ink) & (sights == Sight.ABSENT)
    misses_mm = np.abs(surveyed.offsets_mm - dot(surveyed.field.at(gauges.centres), gauges.normals))
    is_telling = is_mark & np.isin(sights, (Sight.FOUND, Sight.ABSENT)) & ~is_bare
    if (is_telling & (misses_mm < _MATCHING_MM)).sum() < _LEAST_MATCHING_SHARE * is_telling.sum():
        raise FileError(f"its marks are not those of the file, so it shows another chart. {OTHER_CHART_CURE}")
    if (sights[is_mark] == Sight.OFF_THE_SCAN).any() or is_bare[is_mark].mean() > _MOST_BARE_SHARE:
        raise FileError(_CUT_OFF)


def _are_bare(surveyed: Survey, ink: InkMap) -> Flags:
    """Which gauges have no ink anywhere near them."""
    darkest = Raster(ndimage.maximum_filter(ink.ink.cells, _BARE_CELLS), ink.ink.cell_mm)
    return darkest.at(surveyed.placement.on_scan(surveyed.gauges.centres)) < _INKED
