"""Verifying whatever a user has: a chart's own file, or the scan of its print."""

from collections.abc import Mapping
from pathlib import Path

from nomograms.api.request import Function, Source
from nomograms.api.verifying import verify_drawing
from nomograms.errors import FileError, InputError
from nomograms.inputs.files import read_bytes
from nomograms.reading.files import LIMIT_MB
from nomograms.reading.scans.files import is_scan
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM
from nomograms.verify.result import Verification


def verify_file(
    file: Source,
    *,
    chart: Source | Function | None = None,
    settings: Mapping[str, object] | None = None,
    tolerance_mm: float | None = None,
    dpi: float | None = None,
    turned: Source | None = None,
) -> Verification:
    """Measure a PDF, SVG, HTML page or scan. Faults are findings; a file that cannot be measured raises FileError.

    `chart` (a name, layout file, equation or function) and `settings` take the place of the file's own recipe.
    `tolerance_mm` is 0.01 for a file and 0.1 for a print, unless it is given.

    A scan needs `chart`, which may then be the PDF or SVG that was printed. `dpi` overrides the scan's resolution.
    `turned` is a second scan of the same print, turned by a quarter, by which the scanner's errors are taken out.
    """
    printed_file = Path(chart) if chart and not callable(chart) and _names_a_drawing(str(chart)) else None
    if is_scan(Path(file)):
        if chart is None:
            raise FileError(
                f"Cannot measure {file}: it is a picture of pixels, which carries no recipe. "
                "If it is the scan of a print, give the file that was printed with --chart."
            )
        if turned is not None:
            _require_scan(turned)
        from nomograms.api.scanning import PrintedFile, verify_scan  # SciPy is slow to load

        original = PrintedFile.read(printed_file, settings) if printed_file else PrintedFile.drawn(chart, settings)
        return verify_scan(file, original, tolerance_mm, dpi, turned)
    if printed_file or dpi is not None or turned is not None:
        _require_scan(file)
    tolerance_mm = DEFAULT_TOLERANCE_MM if tolerance_mm is None else tolerance_mm
    return verify_drawing(file, chart=chart, settings=settings, tolerance_mm=tolerance_mm)


def _names_a_drawing(chart: str) -> bool:
    return chart.lower().endswith((".pdf", ".svg", ".html"))


def _require_scan(file: Source) -> None:
    if not is_scan(Path(file)):
        read_bytes(Path(file), LIMIT_MB)  # which says so if it is missing or empty
        raise InputError(
            f"{file} is not a scan, and only a scan takes --dpi, --turned or a printed file as --chart. "
            "A scan is a PNG, JPEG or TIFF, or a scanner's PDF without a password."
        )
