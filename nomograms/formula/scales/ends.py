"""Ending the scales of a chart on round values."""

import math
from itertools import islice

import numpy as np

from nomograms.drawing.geometry.plane import as_complex, floats, norm
from nomograms.drawing.scales.steps import exact
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, Interval, speeds
from nomograms.formula.scales.carriers import STYLE
from nomograms.structs import replace

UPWARDS, DOWNWARDS = 1, -1  # in value
_ASKED_SLACKS = 4  # a scale runs on for so many times the slack to reach an end that the user gave
_FREE_END_MM = 3  # and for this and twice the slack, to reach any round value
_JUST_PAST_MM = 0.3
_LEAST_PACE_MM = 10  # for the whole range, at the pace of an end; a slower end has no room for ticks
_MOST_STEPS = 70  # 1, 2 and 5 over more decades than a float has figures
_SHORT_WAY_MM = 2
_MOST_GROWTH = 0.15  # of the range, for a longer way: where a scale closes up, a short way is long in value
_MOST_RATIO = 1.4  # or by this factor, on a range that counts by ratio: from 159 to 200
_HALF_GAP = 0.55  # of the least gap between ticks: what half a step must measure, with a little to spare
_SHARES_OF_WAY = np.linspace(0, 1, 9)
_STEADY_COSINE = 0.85  # a scale that turns more than this on the way out is not extended


def with_round_ends(axis: Axis, asked: Variable | None, slack_mm: float) -> Axis:
    """An end that the user gave stays, if a tick can stand on it. Any other moves out to a round value."""
    wanted = Interval.of(asked) if asked else Interval(math.nan, math.nan)
    low = _round_end(axis, axis.ends.low, wanted.low, DOWNWARDS, slack_mm)
    high = _round_end(axis, axis.ends.high, wanted.high, UPWARDS, slack_mm)
    return replace(axis, ends=Interval(low, high))


def _round_end(axis: Axis, end: float, wanted: float, way: int, slack_mm: float) -> float:
    if _distance_mm(axis, end, wanted) < _ASKED_SLACKS * slack_mm:
        end = wanted
    for reach_mm in (0, slack_mm) if end == wanted else (_FREE_END_MM + 2 * slack_mm,):
        value = round_value(axis, end, way, reach_mm)
        if value is not None:
            return end if end != wanted and _is_just_past(axis, end, way, value) else value
    return end


def _is_just_past(axis: Axis, end: float, way: int, further: float) -> bool:
    """Whether an end has just passed a value as round as that further out, as 2015 has 2000 beside 2500."""
    mm_per_unit = float(norm(speeds(axis.law, axis.variable, floats([end])))[0])
    if further == end or not mm_per_unit * abs(axis.ends.high - axis.ends.low) > _LEAST_PACE_MM:
        return False
    inside = end - way * _JUST_PAST_MM / mm_per_unit
    return way * (float(axis.variable.quantity.steps.roundest(*sorted((inside, further)))) - end) < 0


def round_value(axis: Axis, value: float, way: int, reach_mm: float) -> float | None:
    """The roundest value within reach, upwards or downwards, that has room for a tick beside it."""
    value = float(f"{value:.10g}")  # without rounding noise
    low, high = axis.ends
    to_whole = math.ceil if way == UPWARDS else math.floor
    tried = None
    for step in islice(axis.variable.quantity.steps.downwards(max(abs(low), abs(high))), _MOST_STEPS):
        moved = float(step * to_whole(exact(value) / step))
        if moved == tried:
            continue
        tried = moved
        distance_mm = _distance_mm(axis, value, moved)
        is_modest = distance_mm < _SHORT_WAY_MM or moved == 0 or abs(moved - value) < _MOST_GROWTH * (high - low)
        is_modest |= axis.variable.is_relative and value != 0 and 1 < moved / value < _MOST_RATIO
        if distance_mm <= reach_mm and is_modest and np.isfinite(axis.law(floats([moved]))).all():
            inwards = UPWARDS if moved - low < high - moved else DOWNWARDS
            if _distance_mm(axis, moved, moved + float(step) * inwards / 2) >= _HALF_GAP * STYLE.gap_mm:
                return moved
            return None  # finer steps have less room still
    return None


def _distance_mm(axis: Axis, start: float, end: float) -> float:
    """The length of scale between two values; infinite if its law has no value on the way, or turns sharply."""
    if start == end:
        return 0.0
    if math.isnan(end):
        return math.inf
    points = axis.law.homogeneous(start * (1 - _SHARES_OF_WAY) + end * _SHARES_OF_WAY)
    places = as_complex(points) / points[:, 2]
    moves = places[1:] - places[:-1]
    lengths_mm = np.abs(moves)
    stays_finite = (points[:, 2] * points[0, 2]).min() > 0
    is_steady = ((moves * moves[0].conjugate()).real / lengths_mm).min() > _STEADY_COSINE * lengths_mm[0]
    return float(lengths_mm.sum()) if stays_finite and is_steady else math.inf
