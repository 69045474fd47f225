"""Extra marks and stray numerals."""

import numpy as np

from nomograms.claims.claim import Claim
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, distance_to_segment, floats, norm, span
from nomograms.verify.marks.evidence import Evidence


def report_leftovers(evidence: Evidence, claim: Claim, origins: dict[str, Floats], measured: Measured) -> None:
    """Strokes and numerals that no claim accounts for, each named after the nearest mark."""
    strokes = evidence.page.segments[evidence.free_strokes]
    numerals = [evidence.numerals[index] for index in np.flatnonzero(evidence.free_numerals)]
    if not len(strokes) and not numerals:
        return
    marks, labels = [np.full((1, 2, 2), 1e9)], [("sheet", "")]
    for part in claim.parts:
        if part.name in origins:
            for scale in part.scales:
                found = measured.scales[scale.name]
                tips = found.feet + 6 * scale.tick_directions(found.values)
                marks.append(np.stack([found.feet, tips], axis=1) + origins[part.name])
                labels += [(scale.name, scale.quantity.name(value)) for value in found.values]
            for family in part.lines:
                marks.append(family.segments + origins[part.name])
                labels += [(family.name, family.name_of(index)) for index in range(len(family.values))]
    all_marks = np.concatenate(marks)

    def nearest(places: Floats, rank: int) -> tuple[str, str]:
        if rank >= 200:  # too many to be shown
            return "sheet", ""
        distances_mm = distance_to_segment(all_marks[:, None], places).max(axis=1)
        family, name = labels[int(distances_mm.argmin())] if distances_mm.min() < 10 else labels[0]
        return family, name and f" near {name}"

    for rank, stroke in enumerate(strokes):
        owner, near = nearest(stroke, rank)
        message = f"there is an extra mark, {norm(span(stroke)):.1f} mm long{near and ','}{near}"
        evidence.findings.add("marks", owner, "extra marks", message, stroke.mean(axis=0))
    for rank, numeral in enumerate(numerals):
        owner, near = nearest(floats([numeral.centre]), rank)
        message = f"the numeral '{numeral.string}'{near} belongs to no mark"
        evidence.findings.add("numerals", owner, "stray numerals", message, numeral.centre)
