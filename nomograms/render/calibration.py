"""The correction for a printer, from two lengths measured on a sheet that it printed."""

import re

from nomograms.drawing.page.frame import Stretch
from nomograms.errors import InputError, shortened
from nomograms.inputs.quantities import parse_length

LARGEST_ERROR = 0.02
_NOMINAL_MM = (100, 150, 200, 250)  # far enough apart that a measured length tells which it is


def parse_calibration(typed: object) -> Stretch:
    """X and Y, as measured across the paper and along it. A comma may part them and be their decimal mark too."""
    text = ";".join(map(str, typed)) if isinstance(typed, list | tuple) else str(typed)[:100].strip()
    splits = [(text[: cut.start()], text[cut.end() :]) for cut in re.finditer(r"\s*[,;x×/]\s*|\s+", text)]
    found = {(x, y) for x, y in ((_stretch(first), _stretch(second)) for first, second in splits) if x and y}
    if len(found) != 1:
        raise InputError(
            f"{shortened(typed)} is not two lengths, each within {LARGEST_ERROR:.0%} of 100, 150, 200 or 250 mm. "
            "Print `nomograms draw calibration` at 100 %, and give what X and Y measure, like 150.4,249.1."
        )
    return found.pop()


def _stretch(typed: str) -> float | None:
    try:
        measured_mm = parse_length(typed, "mm")
    except InputError:
        return None
    nominal_mm = min(_NOMINAL_MM, key=lambda length_mm: abs(length_mm - measured_mm))
    # Rounded as the sheet states it.
    return round(nominal_mm / measured_mm, 5) if abs(measured_mm / nominal_mm - 1) <= LARGEST_ERROR + 1e-9 else None
