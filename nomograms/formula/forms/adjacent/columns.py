"""Folding the line of two adjacent scales into columns that fill the page."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import islice, pairwise
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Run
from nomograms.drawing.scales.steps import exact
from nomograms.errors import InputError
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Interval
from nomograms.formula.scales.piecewise import PiecewisePolynomial
from nomograms.formula.scales.rounding import rounded_to
from nomograms.formula.scales.spacing import Spacing

Function = Callable[[Floats], Floats]  # from shares of the first variable's range to values of the second

_COLUMN_MM = 42.0  # holds two rows of numerals and both headings
_ZONES_MM = 12.0  # more, for a band and its names
_FEWEST_TICKS = 10  # in a column
_NARROWEST_COLUMN_MM = 22
_MOST_RUNS = 12
_SAMPLES = 1201  # at which turning points are looked for
_FEWEST_SAMPLES = 4  # in a run; a shorter one is noise
_OVERSHOOT = 0.05  # of the second range: a column may run on so far beyond it, to end on a round value
_LAW_MM = 1e-4  # the error of a column's stored law
_TURNING_POINT_SHARE = 2e-7  # a turning point is found only so well, and is often a round value
_SHARE_STEP = 1e-13  # finer digits of a column's end differ between processors
_JUMP = 20  # times the rise between the samples on either side
_STILL_SAMPLES = 50
_STILL = 1e-9  # of the second variable's size
_CUT_SLACK = 0.07  # of a column's length, by which its end may move to a round value
_CUT_SLACK_OF_ONE_RUN = 0.04  # whose columns share one scale, so that a long one shortens all the others


class Column(Struct, frozen=True):
    """Its height goes evenly with the share of the first variable's range, and `second` gives the other's value."""

    x_mm: float
    mm_per_share: float
    ends: Interval  # of the first variable
    second: PiecewisePolynomial
    reach: Interval  # its ends, or beyond them as far as the second variable stands still

    @property
    def runs(self) -> tuple[Run, ...]:
        """Of the first variable's scale, if the second stands still beyond an end."""
        if self.reach == self.ends:
            return ()
        cuts = map(exact, (self.reach.low, *self.ends, self.reach.high))
        runs = (Run(low, high, is_still=index != 1) for index, (low, high) in enumerate(pairwise(cuts)))
        return tuple(run for run in runs if run.low < run.high)

    def to_json(self) -> dict[str, Any]:
        return {
            "x_mm": self.x_mm,
            "mm_per_share": self.mm_per_share,
            "ends": self.ends.to_json(),
            "second": self.second.to_json(),
            "reach": self.reach.to_json(),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Column":
        second = PiecewisePolynomial.from_json(stored["second"])
        ends = Interval.from_json(stored["ends"])
        reach = Interval.from_json(stored.get("reach", stored["ends"]))
        return cls(float(stored["x_mm"]), float(stored["mm_per_share"]), ends, second, reach)


def columns_for(relation: Relation, first: Spacing, second: Variable, size_mm: Floats) -> list[Column]:
    """As many columns as the width holds. A new one also begins wherever the second variable turns or breaks off."""
    width_mm, height_mm = size_mm
    function = _function(relation, first, second)
    _check_no_jump(function, first, second)
    runs = _runs(function, second)
    count = _column_count(width_mm, (first.variable, second))
    total = sum(run.high - run.low for run in runs)
    slack = _CUT_SLACK if len(runs) > 1 else _CUT_SLACK_OF_ONE_RUN
    spans = []
    for run in runs:
        spans += _folded(first, run, max(1, round(count * (run.high - run.low) / total)), slack)
    if len(spans) > 1 and width_mm / len(spans) < _NARROWEST_COLUMN_MM:
        raise InputError(
            f"{second.name} turns or breaks off too often for one page. "
            f"Narrow the range of {first.variable.name}, or give --scale."
        )
    longest = max(float(np.ptp(first.share(floats(span)))) for span in spans)
    reaches = _reaches(function, first, spans)
    columns = []
    for index, span in enumerate(spans):
        start, end = first.share(floats(span)).tolist()
        mm_per_share = height_mm / (longest if len(runs) == 1 else end - start)
        start = _on_to_round_value(function, second, start, -1 / mm_per_share)
        end = _on_to_round_value(function, second, end, 1 / mm_per_share)
        law = PiecewisePolynomial.of(function, start, end, _LAW_MM / mm_per_share)
        columns.append(Column(width_mm * index / max(1, len(spans) - 1), mm_per_share, span, law, reaches[index]))
    return columns


def _reaches(function: Function, first: Spacing, spans: Sequence[Interval]) -> list[Interval]:
    """Each span, with the stretch before or after it over which the function stands still."""
    whole = Interval.of(first.variable)
    lows = [whole.low, *(span.low for span in spans[1:])]
    highs = [*lows[1:], whole.high]

    def further(end: float, limit: float) -> float:
        values = function(first.share(np.linspace(end, limit, _STILL_SAMPLES)))
        return limit if np.ptp(values) <= _STILL * np.abs(values).max() else end

    return [
        Interval(further(span.low, low), further(span.high, high))
        for span, low, high in zip(spans, lows, highs, strict=True)
    ]


def _column_count(width_mm: float, variables: Sequence[Variable]) -> int:
    """As many as fit, with their zones, and as have enough ticks where only some values get one."""
    zones_mm = sum(_ZONES_MM for variable in variables if variable.zones)
    most_ticks = min(variable.most_ticks for variable in variables)
    return max(1, round(min(width_mm / (_COLUMN_MM + zones_mm) + 0.4, most_ticks / _FEWEST_TICKS)))


def _function(relation: Relation, first: Spacing, second: Variable) -> Function:
    reach = second.at(np.linspace(-_OVERSHOOT, 1 + _OVERSHOOT, 67))
    nodes = np.unique(np.concatenate([reach, [second.low, second.high]]))

    def function(shares: Floats) -> Floats:
        known = {first.variable.name: first.at(shares)}
        within = relation.solve(second.name, known)[:, 0]
        beyond = relation.solve(second.name, known, nodes)[:, 0]
        return np.where(np.isnan(within), beyond, within)

    return function


def _check_no_jump(function: Function, first: Spacing, second: Variable) -> None:
    shares = np.linspace(0, 1, _SAMPLES)
    values = function(shares)
    rises = np.abs(np.diff(np.where(second.holds(values), values, np.nan)))
    is_jump = rises[1:-1] > _JUMP * np.maximum(rises[:-2], rises[2:]) + _STILL * np.nanmax(np.abs(values), initial=0)
    if is_jump.any():
        name = first.variable.name
        index = int(is_jump.argmax()) + 1
        near = first.variable.quantity.steps.roundest(*first.at(shares[index : index + 2]).tolist())
        raise InputError(
            f"{second.name} jumps near {name} = {float(near):g}, which adjacent scales cannot show. "
            f"End the range of {name} short of that."
        )


def _runs(function: Function, second: Variable) -> list[Interval]:
    """The shares over which a function keeps within its range and only rises or only falls."""
    shares = np.linspace(0, 1, _SAMPLES)
    values = function(shares)
    ways = np.where(second.holds(values[:-1]) & second.holds(values[1:]), np.sign(np.diff(values)), 0)
    changes = [0, *(np.flatnonzero(np.diff(ways)) + 1).tolist(), len(ways)]
    runs = []
    for start, end in pairwise(changes):
        if ways[start] and end - start >= _FEWEST_SAMPLES:
            low = _extreme_near(function, second, shares[start], -ways[start], inwards=1)
            high = _extreme_near(function, second, shares[end], ways[start], inwards=-1)
            runs.append(Interval(low, high))
    if not 0 < len(runs) <= _MOST_RUNS:
        raise InputError(f"{second.name} stands still, or turns too often, within these ranges. Narrow them.")
    return runs


def _extreme_near(function: Function, second: Variable, share: float, sign: float, inwards: int) -> float:
    """Close in on a turning point or on the edge of the range, a decimal at a time. `sign` is 1 for a maximum.

    Of equal values, the one furthest `inwards` is taken, which is where a still stretch begins.
    """
    radius = 1 / (_SAMPLES - 1)
    for _ in range(9):
        near = (share - inwards * radius * np.linspace(-1, 1, 21)).clip(0, 1)
        values = function(near)
        share = near[np.where(second.holds(values), sign * values, -np.inf).argmax()]
        radius /= 10
    return float(share)


def _folded(first: Spacing, run: Interval, count: int, column_slack: float) -> list[Interval]:
    """A run of shares as so many spans of values, which meet at round ones."""

    def roundest(shares: Floats) -> float:
        return float(first.variable.quantity.steps.roundest(*first.at(shares).tolist()))

    either_way = floats([-1, 1])
    slack = (run.high - run.low) / count * column_slack
    cuts = [roundest((share + _TURNING_POINT_SHARE * either_way).clip(0, 1)) for share in run]
    cuts += [roundest(share + slack * either_way) for share in np.linspace(*run, count + 1)[1:-1]]
    return [Interval(low, high) for low, high in pairwise(sorted(cuts))]


def _on_to_round_value(function: Function, second: Variable, share: float, share_per_mm: float) -> float:
    """The share up to 3 mm beyond a column's end at which the second variable can carry a numeral."""
    shares = share + share_per_mm * np.linspace(-1, 3, 41)
    values = function(shares)
    inside, at_end, furthest = values[[0, 10, -1]]
    if not (np.diff(values) * np.sign(at_end - inside) > 0).all():
        return share
    outwards = math.ceil if furthest > inside else math.floor
    for step in islice(second.quantity.steps.downwards(max(np.abs(values))), 60):
        if step < abs(at_end - inside):  # its ticks would be less than 1 mm apart
            break
        value = float(step * outwards(exact(float(f"{at_end:.10g}")) / step))
        if abs(value - at_end) <= abs(furthest - at_end):
            near_end = PiecewisePolynomial.of(function, shares.min(), shares.max(), 1e-7 * abs(share_per_mm))
            return rounded_to(near_end.inverse(floats([value]))[0], _SHARE_STEP)
    return share
