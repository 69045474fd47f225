"""Extra marks and stray numerals."""

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats, norm, span
from nomograms.verify.marks.evidence import Evidence
from nomograms.verify.marks.names import MarkNames

_MOST_NAMED = 200  # more are never shown


def report_leftovers(evidence: Evidence, names: MarkNames) -> None:
    """Strokes and numerals that no claim accounts for, each named after the nearest mark."""

    def nearest(places: Floats, rank: int) -> tuple[str, str]:
        return names.near(places) if rank < _MOST_NAMED else ("sheet", "")

    for rank, stroke in enumerate(evidence.page.segments[evidence.free_strokes]):
        owner, near = nearest(stroke, rank)
        message = f"there is an extra mark, {norm(span(stroke)):.1f} mm long{near and ','}{near}"
        evidence.findings.add("marks", owner, "extra marks", message, stroke.mean(axis=0))
    for rank, index in enumerate(np.flatnonzero(evidence.free_numerals)):
        numeral = evidence.numerals[index]
        owner, near = nearest(floats([numeral.centre]), rank)
        message = f"the numeral '{numeral.string}'{near} belongs to no mark"
        evidence.findings.add("numerals", owner, "stray numerals", message, numeral.centre)
