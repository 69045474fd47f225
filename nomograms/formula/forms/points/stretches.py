"""Parting a term into stretches that rise, fall or stand still. A term that turns is folded there."""

from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Run
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.formula.forms.points.curves import Curve
from nomograms.formula.problem.variables import Variable
from nomograms.structs import replace

_SAMPLE_SHARES = np.linspace(1e-9, 1 - 1e-9, 41)  # of a segment
_SHORTEST_STILL = 0.01  # of the range; a shorter stretch is part of a curve
_REFINEMENTS = 4  # of a turning point, each by a decimal
_TURN_REACH = 1e-3  # of the samples' spacing: a turning point is found only so well, and is often a round value


def stretches_of(curve: Curve, variable: Variable, tolerance: float) -> list[Run]:
    """In the order of their values. A move of the curve within the tolerance counts for nothing."""
    if variable.levels:
        return [Run(value, value, is_still=True) for value in variable.quantity.listed]
    knots = curve.knots
    arguments = knots[:-1, None] + np.diff(knots)[:, None] * _SAMPLE_SHARES
    values = curve(arguments.ravel()).reshape(arguments.shape)
    at_knots = curve(knots)
    has_low = np.abs(values[:, 0] - at_knots[:-1]) <= tolerance
    has_high = np.abs(values[:, -1] - at_knots[1:]) <= tolerance
    jumps = np.flatnonzero(~(has_high[:-1] & has_low[1:])) + 1

    stretches = []
    for first, after in pairwise([0, *jumps.tolist(), len(values)]):
        own = slice(first, after)
        runs = list(_unbroken(curve, variable, knots[first : after + 1], arguments[own], values[own], tolerance))
        runs[0] = replace(runs[0], has_low=bool(has_low[first]))
        runs[-1] = replace(runs[-1], has_high=bool(has_high[after - 1]))
        stretches += runs
    is_alone = ~np.append(has_low, False) & ~np.append(False, has_high)  # as 0 is in sign(x)
    stretches += [Run(exact(knot), exact(knot), is_still=True) for knot in knots[is_alone].tolist()]
    return sorted(stretches, key=lambda run: (run.low, run.high))


def ends_of(run: Run) -> Floats:
    """The values at which a stretch begins and ends, just short of an end that it does not have."""
    return run.inside(floats([run.low, run.high]))


def _unbroken(
    curve: Curve, variable: Variable, knots: Floats, arguments: Floats, values: Floats, tolerance: float
) -> Iterator[Run]:
    """The stretches between two jumps. `arguments` and `values` have a row of samples for each segment."""
    is_still = np.ptp(values, axis=1) <= tolerance
    for still, indices in _groups(is_still):
        share = np.ptp(variable.share(knots[[indices.start, indices.stop]]))
        if still and (share < _SHORTEST_STILL or np.ptp(values[indices]) > tolerance):
            is_still[indices] = False
    for _, indices in _groups(is_still):
        low, high = knots[[indices.start, indices.stop]].tolist()
        if np.ptp(values[indices]) <= tolerance:
            yield Run(exact(low), exact(high), is_still=True)
            continue
        samples = arguments[indices].ravel()
        turns = [_turn(curve, samples, *found) for found in _turns(values[indices].ravel(), tolerance)]
        yield from (Run(exact(start), exact(end)) for start, end in pairwise([low, *turns, high]))


def _groups(flags: np.ndarray) -> Iterator[tuple[bool, slice]]:
    start = 0
    for flag, members in groupby(flags.tolist()):
        stop = start + len(list(members))
        yield flag, slice(start, stop)
        start = stop


def _turns(values: Floats, tolerance: float) -> Iterator[tuple[int, int]]:
    """The index of each extreme from which the values come back by more than the tolerance, and 1 for a maximum."""
    departure = int((np.abs(values - values[0]) > tolerance / 2).argmax())
    way = 1 if values[departure] > values[0] else -1
    furthest = departure
    for index in range(departure, len(values)):
        if way * values[index] > way * values[furthest]:
            furthest = index
        elif way * (values[furthest] - values[index]) > tolerance:
            yield furthest, way
            furthest = index
            way = -way


def _turn(curve: Curve, samples: Floats, index: int, way: int) -> float:
    """The value near a sample at which the curve turns."""
    low, high = samples[index - 1], samples[index + 1]
    reach = _TURN_REACH * (high - low)
    for _ in range(_REFINEMENTS):
        near = np.linspace(low, high, 21)
        best = int((way * curve(near)).argmax())
        low, high = near[max(best - 1, 0)], near[min(best + 1, 20)]
    return float(DECIMAL.roundest(low - reach, high + reach))
