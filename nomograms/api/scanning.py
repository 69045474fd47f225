"""Verifying a print from its scan."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from msgspec import Struct

from nomograms.api.drawing import draw_chart
from nomograms.api.recipes import EQUATION, style_in
from nomograms.api.request import Function, Source
from nomograms.api.verifying import inspect_contents, merged
from nomograms.charts.calibration import X_MM, Y_MM
from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.errors import FileError, InputError
from nomograms.reading.contents import FileContents
from nomograms.reading.files import blaming, read_file
from nomograms.reading.scans.files import read_scan
from nomograms.recipe.recipe import recipes_in
from nomograms.render.calibration import LARGEST_ERROR
from nomograms.structs import replace
from nomograms.verify.inspection import Inspection
from nomograms.verify.prints.distortion import Stretch
from nomograms.verify.prints.judging import judge
from nomograms.verify.prints.original import Original
from nomograms.verify.prints.scanned import ScannedPrint, measure_scan, paired
from nomograms.verify.result import Verification

LARGEST_TOLERANCE_MM = 0.5  # a mark that is further out is no longer found


class PrintedFile(Struct, frozen=True):
    """The file that went to the printer."""

    name: str
    contents: FileContents

    @classmethod
    def read(cls, path: Path, settings: Mapping[str, object] | None = None) -> "PrintedFile":
        if settings:
            raise InputError(f"{path} has its own settings. Leave out {', '.join(map(str, settings))}.")
        contents = read_file(path, style_in)
        if not recipes_in(contents.metadata):
            raise FileError(
                f"{path} carries no recipe. Give --chart the file as nomograms drew it, or the chart's name or layout."
            )
        return cls(str(path), contents)

    @classmethod
    def drawn(cls, chart: Source | Function, settings: Mapping[str, object] | None) -> "PrintedFile":
        """The file that `draw` gives today."""
        with TemporaryDirectory() as folder:
            path = draw_chart(chart, Path(folder) / "chart.pdf", settings=settings, verify=False).path
            return cls("the chart", read_file(path, style_in))


def verify_scan(
    file: Source, printed: PrintedFile, tolerance_mm: float | None, dpi: float | None, turned: Source | None
) -> Verification:
    """The file is verified first, and the print is then measured against it."""
    tolerance_mm = SETTING_ERROR_MM if tolerance_mm is None else tolerance_mm
    if not 0 < tolerance_mm <= LARGEST_TOLERANCE_MM:
        raise InputError(
            f"A tolerance of {tolerance_mm:g} mm is out of range for a print. "
            f"Give more than 0 and at most {LARGEST_TOLERANCE_MM} mm."
        )
    if dpi is not None and not 0 < dpi < math.inf:
        raise InputError(f"{dpi:g} dpi is no resolution. Give the scanner's, such as 300.")
    inspections = inspect_contents(printed.name, printed.contents)
    if not (of_file := merged(inspections)).ok:
        findings = tuple(replace(each, message=f"in {printed.name}, {each.message}") for each in of_file.findings)
        return replace(of_file, file=str(file), findings=findings, unread=("the print, since its file is at fault",))

    scanned = _measured(file, printed, dpi)
    second = None if turned is None else _measured(turned, printed, dpi)
    with blaming(str(file)), np.errstate(all="ignore"):
        if second:
            scanned = paired(scanned, second)
        original = _original(printed, inspections, scanned.distortion.page_index)
        calibrate = _calibration_lengths_mm(scanned.distortion.stretch, original.page.size_mm)
        return judge(str(file), scanned, original, tolerance_mm, calibrate)


def _measured(file: Source, printed: PrintedFile, dpi: float | None) -> ScannedPrint:
    scan = read_scan(Path(file), dpi)
    with blaming(str(file)), np.errstate(all="ignore"):
        return measure_scan(scan, printed.contents.pages)


def _original(printed: PrintedFile, inspections: Sequence[Inspection], page_index: int) -> Original:
    """The page with the chart that it belongs to, as a file may hold several."""
    for inspection in inspections:
        if page_index in inspection.pages:
            # An equation's chart is read where lines meet, and no length is carried across it, unless it is a kit.
            bears_stretch = inspection.verification.chart == EQUATION and not inspection.claim.has_moving_parts
            return Original(printed.contents.pages, page_index, inspection, bears_stretch)
    raise FileError(f"it shows page {page_index + 1}, a picture from which nothing is read. Scan the chart itself.")


def _calibration_lengths_mm(printer: Stretch, page_mm: tuple[float, float]) -> tuple[float, float] | None:
    """What X and Y of the test sheet would measure on this printer. X runs across the paper."""
    across, along = (printer.x, printer.y) if page_mm[0] <= page_mm[1] else (printer.y, printer.x)
    if max(abs(across - 1), abs(along - 1)) > LARGEST_ERROR:
        return None
    return round(X_MM * across, 2), round(Y_MM * along, 2)
