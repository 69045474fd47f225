"""Rounding away the last digits of what linear algebra returns, which differ from one processor to the next."""

import math

import numpy as np

from nomograms.drawing.geometry.plane import Floats, cross, floats, unit

# The most that one step of a coefficient may move a point: under what a PDF can record, and far over the noise.
# It is no round number, as a round one would often lie just between two counts of decimals.
_STEP_MM = 7e-6
_FINER_STEPS = 4  # each a tenth of the last
_STRAIGHT_MM = 1e-6  # as in Polyline.trace: a scale that bends less is drawn, and sought, as one straight line
_SAFE_SHARE = 0.2  # of the way to that limit; the bend between the samples may be larger


def rounded_law(table: Floats, coefficients: Floats, degrees: Floats | float = 0) -> Floats:
    """The coefficients [term, x or y or w] of a law in millimetres, each with only the decimals that can show.

    `table` has the law's terms, as [sample, term], at values from end to end of its range. A straight scale gets as
    many more decimals as keep it straight. `degrees` are those of the terms that are polynomials, and else 0: a high
    one is steep at the ends, where its rounding would turn the ticks.
    """
    points = table @ coefficients
    w = points[:, 2:]
    mm_per_unit = np.abs(table / w).max(axis=0)
    reach_mm = max(1.0, np.abs(points[:, :2] / w).max())  # a change of w moves a point in proportion to this
    steps = _STEP_MM / np.outer(mm_per_unit * np.maximum(degrees, 1), (1, 1, reach_mm))
    bend_mm = _bend_mm(points)
    for finer in range(_FINER_STEPS):
        rounded = floats(np.vectorize(rounded_to)(coefficients, steps / 10**finer))
        if abs(_bend_mm(table @ rounded) - bend_mm) < _SAFE_SHARE * abs(bend_mm - _STRAIGHT_MM):
            return rounded
    return coefficients


def _bend_mm(points: Floats) -> float:
    """How far homogeneous points stray from the line through the first and the last."""
    places = points[:, :2] / points[:, 2:]
    return float(np.abs(cross(unit(places[-1] - places[0]), places - places[0])).max())


def rounded_to(value: float, step: float) -> float:
    """A value to the fewest decimals that resolve `step`; unchanged if the step is not positive and finite."""
    if not 0 < step < math.inf:
        return value
    decimals = -math.floor(math.log10(step))
    return round(float(value), decimals) + 0.0  # the sum turns −0.0 into 0.0


def rounded_series(rows: Floats, share: float = 7e-10) -> Floats:
    """Chebyshev series, one in each row, rounded to a share of how much each varies."""
    steps = share * np.abs(rows[:, 1:]).max(axis=1, keepdims=True)
    return floats(np.vectorize(rounded_to)(rows, steps))
