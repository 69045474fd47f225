"""Level 4: the chart's procedures on its measured marks, against the exact formula."""

from collections.abc import Sequence

import numpy as np

from nomograms.claims.accuracy import Accuracy
from nomograms.claims.claim import Claim, Readings
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.measured import Measured
from nomograms.verify.findings import Findings
from nomograms.verify.result import ProcedureResult

_MEDIAN_OF_NORMAL = 0.6745  # the median size of a normal error, in standard deviations
_WORST_SHARE = 0.99


def take_readings(claim: Claim, measured: Measured, findings: Findings) -> list[tuple[Readings, Readings]]:
    """Each procedure by a perfect hand and by an ordinary one."""
    try:
        with np.errstate(all="ignore"):
            steady, shaky = claim.procedures(measured, Hand()), claim.procedures(measured, Hand(SETTING_ERROR_MM))
    except (LookupError, ValueError):
        if not findings.summary():
            raise
        findings.add("readings", "readings", "failures", "too many marks are missing to take readings")
        return []
    return list(zip(steady, shaky, strict=True))


def check_readings(taken: Sequence[tuple[Readings, Readings]], findings: Findings) -> tuple[ProcedureResult, ...]:
    results = []
    for readings, by_hand in taken:
        errors = np.abs(readings.chart - readings.exact)
        errors_mm = errors * readings.mm_per_unit
        if not np.isfinite(errors_mm).all():  # a NaN would pass every comparison below
            findings.add("readings", readings.name, "failures", "some cases cannot be read off the marks")
            continue
        worst = int(errors_mm.argmax())
        if errors_mm[worst] > readings.limit_mm:
            case = ", ".join(f"{name} = {values[worst]:.5g}" for name, values in readings.inputs.items())
            unit = readings.unit and f" {readings.unit}"
            message = (
                f"{case and f'at {case} '}the chart reads {readings.chart[worst]:.6g}{unit} for "
                f"{readings.exact[worst]:.6g}, which is {errors_mm[worst]:.3f} mm off; the limit is "
                f"{readings.limit_mm:g} mm"
            )
            findings.add("readings", readings.name, "wrong readings", message)
        scatter = by_hand.chart - by_hand.exact
        hand_error = float(np.sqrt(np.mean(scatter[np.isfinite(scatter)] ** 2)))
        largest, largest_mm = float(errors.max()), float(errors_mm[worst])
        results.append(ProcedureResult(readings.name, len(errors), readings.unit, largest, largest_mm, hand_error))
    return tuple(results)


def accuracy_by_hand(claim: Claim, taken: Sequence[tuple[Readings, Readings]]) -> Accuracy | None:
    """As the claim works it out, or else from the simulated readings of the chart's main procedure."""
    if not taken:
        return None
    if claim.accuracy:
        return claim.accuracy()
    by_hand = taken[0][1]
    errors = np.abs(by_hand.chart - by_hand.exact)
    order = np.argsort(errors)[: np.isfinite(errors).sum()]
    if not len(order):
        return None
    typical = errors[order[len(order) // 2]] / _MEDIAN_OF_NORMAL
    worst = order[int(_WORST_SHARE * (len(order) - 1))]
    return Accuracy(float(typical), float(errors[worst]), by_hand.unit)
