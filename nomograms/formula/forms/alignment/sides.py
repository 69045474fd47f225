"""On which side of each scale of an alignment chart its numerals stand, and where it gives way to another."""

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from nomograms.drawing.geometry.plane import (
    Flags,
    Floats,
    are_within,
    as_complex,
    dot,
    floats,
    norm,
    true_runs,
    turned_left,
    unit,
)
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.marks import LEFT_SIDE, RIGHT_SIDE
from nomograms.drawing.scales.steps import exact
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, Interval
from nomograms.formula.scales.carriers import STYLE
from nomograms.formula.scales.ends import DOWNWARDS, UPWARDS, round_value
from nomograms.structs import replace

_SAMPLE_GAP_MM = 2
_LONGEST_CHORD_MM = 1.5  # of the line on which the samples are laid out
_MOST_CORNERS = 5000
_STEEP = 0.3  # the width, over the height, of a scale that counts as steep
_UPRIGHT_MM = 0.1  # and the width of one that is upright

_TICKS_AND_GAP_MM = 5  # from a scale's line to its numerals
_NUMERAL_HEIGHT_MM = 2.5
_CLEARANCE_MM = 2.0  # around a scale's numerals
_TICK_CLEARANCE_MM = 1.6
_FAR_MM = 12  # what is further away does not crowd a scale
_LOSS_COST = 30  # for losing all the ticks, where being close to everything costs 1
_INWARDS_COST = 0.1  # decides only between sides that are about equally free
_LEFT_BIAS_MM = 0.1  # a scale in the very middle is numbered on its left

_SHORTEST_STRETCH_MM = 14.0  # holds three numerals
_CUT_REACH_MM = 4  # a stretch that is cut short gives up so much more to end on a round value
_LEAST_GRADUATED = 0.7  # of a scale's length
# Two points of one scale must be this share of their distance along it apart, up to a distance.
_OPEN_SHARE = 0.6
_OPEN_WITHIN_MM = 20


def with_sides(axes: Sequence[Axis], obstacles: Floats, turning_lines: Collection[str], is_tight: bool) -> list[Axis]:
    """The axes with their sides and stretches, in the order in which they are drawn.

    Upright scales choose first, from left to right. A later one is not graduated where it meets an earlier.
    If `is_tight`, only their ticks are kept apart, and the numerals have to find room between them.
    """
    arms = {axis.key: _arms_of(axis) for axis in axes}
    lines = {key: np.concatenate([arm.places for arm in own]) for key, own in arms.items()}
    middle = np.concatenate([obstacles, *lines.values()]).mean(axis=0)
    graduated = (axis for axis in axes if axis.key not in turning_lines)
    waiting = sorted(graduated, key=lambda axis: arms[axis.key][0].precedence())
    taken = np.concatenate([obstacles, *(lines[key] for key in turning_lines)])  # best avoided
    barred = taken  # must be avoided
    placed = []
    while waiting:
        axis = waiting.pop(0)
        own = arms[axis.key]
        side = own[0].freer_side(np.concatenate([taken, *(lines[later.key] for later in waiting)]), middle)
        stretches = [stretch for arm in own for stretch in arm.stretches(side, barred, is_tight)]
        placed.append(replace(axis, side=side, stretches=stretches))
        for arm in own:
            is_graduated = arm.is_within(stretches)
            taken = np.concatenate([taken, arm.band(side)[is_graduated].reshape(-1, 2)])
            barred = np.concatenate([barred, arm.band(side, is_tight)[is_graduated].reshape(-1, 2)])
    return [*placed, *sorted((axis for axis in axes if axis.key in turning_lines), key=lambda axis: axis.key)]


def _arms_of(axis: Axis) -> list["_SampledAxis"]:
    """An axis, or the two arms of one that is folded. They run opposite ways, so their numerals face away."""
    name = axis.variable.name
    if len(axis.folds) > 1 or (axis.folds and axis.variable.also):
        turn = axis.folds[-1]
        raise NoRoomError(f"The scale of {name} doubles back near {turn:z.2g}, and has no free side.", "End it there.")
    if not axis.folds:
        return [_SampledAxis(axis)]
    ends = pairwise([axis.ends.low, *axis.folds, axis.ends.high])
    return [_SampledAxis(replace(axis, ends=Interval(*each))) for each in ends]


def breadth_mm(variable: Variable) -> float:
    """The room that the ticks and numerals of an upright scale need beside it."""
    return _TICKS_AND_GAP_MM + numeral_mm(variable, variable.at(np.linspace(0, 1, 6))) + _CLEARANCE_MM + 1


def numeral_mm(variable: Variable, values: Floats) -> float:
    """The length of the longest numeral near these values."""
    numerals = [variable.quantity.steps.write(exact(float(f"{value:.2g}"))) for value in values]
    numerals += map(variable.quantity.label, variable.quantity.listed)
    return max(map(STYLE.lettering.length_mm, numerals))


class _SampledAxis:
    """An axis as evenly spaced points."""

    def __init__(self, axis: Axis) -> None:
        values = _close_values(axis)
        line = Polyline(axis.law(values))
        stations_mm = np.linspace(0, line.length_mm, 3 + int(line.length_mm / _SAMPLE_GAP_MM))
        self.axis = axis
        self.values = np.interp(stations_mm, line.stations_mm, values)
        self.values[[0, -1]] = axis.ends  # also where the scale stands still at an end
        self.places = line.point_at(stations_mm)
        self.normals = turned_left(unit(np.gradient(self.places, axis=0)))
        self.numeral_mm = numeral_mm(axis.variable, self.values[:: max(1, len(self.values) // 5)])
        _check_open(axis, self.places, stations_mm)

    def precedence(self) -> tuple[bool, bool, float]:
        """A key that sorts upright scales before steep ones and those before the rest, each from the left."""
        width_mm, height_mm = np.ptp(self.places, axis=0)
        return width_mm > _STEEP * height_mm, width_mm > _UPRIGHT_MM, self.places[:, 0].mean()

    def band(self, side: int, ticks_only: bool = False) -> Floats:
        """For each point, a row of points across its ticks and numerals."""
        if ticks_only:
            depths_mm = np.full(len(self.places), STYLE.tick_mm[1])
        else:
            depths_mm = _TICKS_AND_GAP_MM + np.abs(self.normals) @ (self.numeral_mm, _NUMERAL_HEIGHT_MM)
        has_two_sides = self.axis.variable.also or self.axis.variable.zones
        shares = np.linspace(-1, 1, 9) if has_two_sides else np.linspace(0, 1, 5)
        return floats(self.places[:, None] + side * (depths_mm[:, None] * shares)[..., None] * self.normals[:, None])

    def _clearances_mm(self, side: int, others: Floats, ticks_only: bool = False) -> Floats:
        """For each point, the distance from its row of the band to the nearest of the other points."""
        # The bare side of a scale may lie close to another, as in adjacent scales.
        band = self.band(side, ticks_only)[:, 1:].transpose(1, 0, 2).reshape(-1, 2)
        x_and_y = band.T.copy()  # numpy is slow on rows of two numbers
        others = others[are_within(others, x_and_y.min(axis=1) - _FAR_MM, x_and_y.max(axis=1) + _FAR_MM)]
        # One product gives the squared distances, but for the squares of the band's own points.
        squared = np.column_stack([-2 * others, dot(others, others)]) @ np.vstack([x_and_y, np.ones(len(band))])
        nearest = (squared.min(axis=0, initial=np.inf) + dot(band, band)).reshape(-1, len(self.places)).min(axis=0)
        return floats(np.sqrt(nearest.clip(0, _FAR_MM**2)))

    def freer_side(self, others: Floats, middle: Floats) -> int:
        """The side that the user asked for, or else the less crowded one."""
        if asked := self.axis.variable.side:
            runs_upwards = self.normals[:, 0].mean() < 0
            return LEFT_SIDE if runs_upwards == (asked == "left") else RIGHT_SIDE
        return min((LEFT_SIDE, RIGHT_SIDE), key=lambda side: self._crowding(side, others, middle))

    def _crowding(self, side: int, others: Floats, middle: Floats) -> float:
        variable = self.axis.variable
        clearances_mm = self._clearances_mm(side, others)
        # What counts is both the length that is lost and the share of the values.
        shares = variable.share(self.values.clip(variable.low, variable.high))
        weights = (1 / len(shares) + np.abs(np.gradient(shares))) / 2
        loss = weights[clearances_mm < _CLEARANCE_MM].sum()
        closeness = (_FAR_MM - clearances_mm).mean() / _FAR_MM
        from_middle_mm = (self.normals * (self.places - middle)).sum(axis=1).mean()
        outwards = np.sign(side * (from_middle_mm - _LEFT_BIAS_MM * self.normals[:, 0].mean()))
        return float(_LOSS_COST * loss + closeness - _INWARDS_COST * outwards)

    def stretches(self, side: int, barred: Floats, ticks_only: bool) -> list[Interval]:
        """The values over which the scale keeps clear of the barred points."""
        count = len(self.values)
        is_free = self._clearances_mm(side, barred, ticks_only) > (_TICK_CLEARANCE_MM if ticks_only else _CLEARANCE_MM)
        fewest = min(_SHORTEST_STRETCH_MM / _SAMPLE_GAP_MM, count)
        runs = [(first, after) for first, after in true_runs(is_free) if after - first >= fewest]
        if sum(after - first for first, after in runs) < _LEAST_GRADUATED * count:
            raise NoRoomError(f"The scale of {self.axis.variable.name} has no room beside the others.")
        return [Interval(self._end_at(first, UPWARDS), self._end_at(after - 1, DOWNWARDS)) for first, after in runs]

    def _end_at(self, index: int, inwards: int) -> float:
        """The value at a point; a round one further in, if the scale is cut there."""
        value = float(self.values[index])
        if index in (0, len(self.values) - 1):
            return value
        rounded = round_value(self.axis, value, inwards, _CUT_REACH_MM)
        return value if rounded is None else rounded

    def is_within(self, stretches: Sequence[Interval]) -> Flags:
        return np.asarray(np.any([(self.values >= low) & (self.values <= high) for low, high in stretches], axis=0))


def _close_values(axis: Axis) -> Floats:
    """Values all along an axis, whose points lie close together however uneven its law is."""
    values = np.linspace(*axis.ends, 65)
    for _ in range(60):
        is_long = norm(np.diff(axis.law(values), axis=0)) > _LONGEST_CHORD_MM
        if not is_long.any() or len(values) > _MOST_CORNERS:
            break
        middles = (values[1:] + values[:-1]) / 2
        values = np.sort(np.concatenate([values, middles[is_long]]))
    return values


def _check_open(axis: Axis, places: Floats, stations_mm: Floats) -> None:
    """Refuse a scale that doubles back, and name the value of its sharpest turn."""
    apart_mm = np.abs(as_complex(places)[:, None] - as_complex(places))
    along_mm = np.abs(stations_mm[:, None] - stations_mm)
    if (apart_mm >= _OPEN_SHARE * np.minimum(along_mm, _OPEN_WITHIN_MM) - 1e-6).all():
        return
    values = axis.variable.at(np.linspace(0, 1, 1000))
    headings = unit(np.diff(axis.law(values), axis=0))
    turn = values[1 + np.nan_to_num(dot(headings[1:], headings[:-1]), nan=1).argmin()]
    name = axis.variable.name
    raise NoRoomError(f"The scale of {name} doubles back on itself near {turn:z.2g}, so its range must end there.")
