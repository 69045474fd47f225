"""What a print costs in accuracy: the chart's procedures on its marks, beside the error of a hand."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Claim, Readings
from nomograms.claims.hand import SETTING_ERROR_MM, Hand, spread
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats, heading, norm
from nomograms.structs import replace
from nomograms.verify.findings import Findings
from nomograms.verify.prints.result import PrintedProcedure
from nomograms.verify.prints.sightings import scatter_mm

_HANDS = 8  # whose errors in one case give that case's own root mean square
_MOST_UNREADABLE = 0.02  # of the cases: a stretch can move those at the chart's very edge just off it
_DIVIDER_CASES = 500
_ZERO_LINE = "the zero line"  # only a scale for dividers has a line of this name


class Comparison(Struct, frozen=True):
    """One procedure, carried out in three ways."""

    drawn: Readings  # by a perfect hand on the file's marks
    printed: Readings  # by a perfect hand on the print's
    by_hand: Readings  # by an ordinary hand on the file's


def compare(claim: Claim, drawn: Measured, printed: Measured, stretch: Floats) -> list[Comparison]:
    """A single reading is left out: it tests how the chart was constructed, and is no way of using it."""
    ways = (
        _readings(claim, drawn, np.eye(2), Hand()),
        _readings(claim, printed, stretch, Hand()),
        _readings(claim, drawn, np.eye(2), Hand(SETTING_ERROR_MM)),
    )
    return [Comparison(*three) for three in zip(*ways, strict=True)]


def check_costs(
    comparisons: Sequence[Comparison], claim: Claim, drawn: Measured, hand_mm: float, findings: Findings
) -> tuple[PrintedProcedure, ...]:
    """A finding where the print moves any reading further than a hand does that errs by `hand_mm` in each setting."""

    @cache
    def by_many_hands() -> list[list[Readings]]:
        return [_readings(claim, drawn, np.eye(2), Hand(hand_mm, seed)) for seed in range(_HANDS)]

    results = []
    for index, each in enumerate(comparisons):
        printed = each.printed
        costs = np.abs(printed.chart - each.drawn.chart)
        if np.mean(~np.isfinite(costs)) > _MOST_UNREADABLE:
            findings.add("readings", printed.name, "failures", "some cases cannot be read off the print")
            continue
        costs = np.where(np.isfinite(costs), costs, 0)
        slips_mm = (each.by_hand.chart - each.drawn.chart) * printed.mm_per_unit
        usual_mm = max(SETTING_ERROR_MM, scatter_mm(slips_mm[np.isfinite(slips_mm)])) * hand_mm / SETTING_ERROR_MM
        limits = np.broadcast_to(usual_mm / printed.mm_per_unit, costs.shape)
        if (costs > limits).any():  # where lines cross flatly, a hand errs more than usual too
            slips = floats([hand[index].chart for hand in by_many_hands()]) - each.drawn.chart
            limits = np.fmax(limits, np.sqrt(np.mean(slips**2, axis=0)))
        worst = int((costs / limits).argmax())
        if costs[worst] > limits[worst]:
            findings.add("readings", printed.name, "costly readings", _too_costly(printed, worst, costs, limits))
        results.append(_result(each))
    return tuple(results)


def _too_costly(readings: Readings, case: int, costs: Floats, limits: Floats) -> str:
    inputs = ", ".join(f"{name} = {values[case]:.5g}" for name, values in readings.inputs.items())
    unit = readings.unit and f" {readings.unit}"
    where = inputs and f"at {inputs} "
    return f"{where}the print costs {costs[case]:.2g}{unit}, more than a hand's {limits[case]:.2g}{unit}"


def _result(each: Comparison) -> PrintedProcedure:
    printed = each.printed
    errors = np.abs(printed.chart - printed.exact)
    return PrintedProcedure(
        printed.name,
        int(np.isfinite(errors).sum()),
        printed.unit,
        max_error=float(np.nanmax(errors)),
        max_error_mm=float(np.nanmax(errors * printed.mm_per_unit)),
        hand_error=_root_mean_square(each.by_hand.chart - each.by_hand.exact),
        print_error=_root_mean_square(errors),
    )


def _root_mean_square(errors: Floats) -> float:
    return float(np.sqrt(np.mean(errors[np.isfinite(errors)] ** 2)))


def _readings(claim: Claim, measured: Measured, stretch: Floats, hand: Hand) -> list[Readings]:
    own = [readings for readings in claim.procedures(measured, hand) if len(readings.chart) > 1]
    return own + _carried_lengths(claim, stretch, hand)


def _carried_lengths(claim: Claim, stretch: Floats, hand: Hand) -> list[Readings]:
    """A sheet with a scale for dividers promises that a length means the same in any direction, and in millimetres."""
    for part in claim.parts:
        for frame in (family for family in part.lines if _ZERO_LINE in family.names):
            numbered = max((each for each in part.lines if not each.names), key=lambda each: each.values[-1])
            unit, longest = numbered.quantity.unit, float(numbered.values[-1])
            mm_per_unit = float(norm(numbered.segments[-1, 0] - frame[_ZERO_LINE][0])) / longest
            lengths, angles_deg = spread(_DIVIDER_CASES, (0, longest), (0, 180))
            ends = (mm_per_unit * lengths[:, None] * heading(angles_deg)) @ stretch
            taken = norm(hand.place(ends) - hand.place(np.zeros_like(ends))) / mm_per_unit
            inputs = {"length": lengths, "direction": angles_deg}
            ruled = Readings("any length, with a millimetre rule", unit, inputs, taken, lengths, mm_per_unit)
            return [replace(ruled, name="any length, in the dividers", chart=taken / norm(stretch[0])), ruled]
    return []
