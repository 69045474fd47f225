"""The correction for a printer, from two lengths measured on a sheet that it printed."""

import re

from nomograms.drawing.page.frame import Stretch
from nomograms.errors import InputError, shortened
from nomograms.inputs.quantities import parse_length

LARGEST_ERROR = 0.02
_X_RULER_MM = 150  # on the test sheet
_NOMINAL_MM = (100, 150, 200, 250)  # far enough apart that a measured length tells which it is


def parse_calibration(typed: object) -> Stretch:
    """X and Y, as measured across the paper and along it. A comma may part them and be their decimal mark too."""
    text = ";".join(map(str, typed)) if isinstance(typed, list | tuple) else str(typed)[:100].strip()
    splits = [(text[: cut.start()], text[cut.end() :]) for cut in re.finditer(r"\s*[,;x×/]\s*|\s+", text)]
    lengths = ((_measured_mm(first), _measured_mm(second)) for first, second in splits)
    found = {(x_mm, y_mm) for x_mm, y_mm in lengths if x_mm and y_mm}
    if len(found) != 1:
        raise InputError(
            f"{shortened(typed)} is not two lengths, each within {LARGEST_ERROR:.0%} of 100, 150, 200 or 250 mm. "
            "Print `nomograms draw calibration` at 100 %, and give what X and Y measure, like 150.4,249.1."
        )
    x_mm, y_mm = found.pop()
    if _nominal_mm(x_mm) > max(_X_RULER_MM, _nominal_mm(y_mm)):
        raise InputError(
            f"{shortened(typed)} seems to have X and Y exchanged, as the test sheet's X is only {_X_RULER_MM} mm long. "
            f"Give X, across the paper, first: {y_mm:g},{x_mm:g}."
        )
    # Rounded as the sheet states it.
    return round(_nominal_mm(x_mm) / x_mm, 5), round(_nominal_mm(y_mm) / y_mm, 5)


def _measured_mm(typed: str) -> float | None:
    """None for what is not near any of the nominal lengths."""
    try:
        measured_mm = parse_length(typed, "mm")
    except InputError:
        return None
    return measured_mm if abs(measured_mm / _nominal_mm(measured_mm) - 1) <= LARGEST_ERROR + 1e-9 else None


def _nominal_mm(measured_mm: float) -> int:
    return min(_NOMINAL_MM, key=lambda length_mm: abs(length_mm - measured_mm))
