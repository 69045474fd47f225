"""What a reader loses, beyond the error of each setting, where a chart has no marks near a value.

Vagueness is a standard deviation in the variable's own unit. It is zero where ticks or curves lie close together.
"""

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.geometry.plane import Floats, cross, floats, norm, unit
from nomograms.drawing.scales.graduation import graduate
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.pieces import fixed_ticks
from nomograms.drawing.scales.steps import RECIPROCAL
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, Interval, speeds
from nomograms.formula.scales.carriers import STYLE
from nomograms.formula.scales.levels import Levels
from nomograms.formula.scales.look import CLOSEST_MM
from nomograms.formula.scales.mesh import Mesh
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.syntax.expression import Values
from nomograms.structs import replace

LEAST_BY_EYE = 1.1  # the factor that reading between curves adds to a chart's worst error, at best
_ANYWHERE = 12**-0.5  # of an interval: the deviation of a value that may lie anywhere within it
TO_A_TENTH = _ANYWHERE / 10  # the eye divides a short interval into tenths
_SHORT_INTERVAL_MM = 10  # between two curves; it does worse in proportion across a wider one, as they bend apart
_EMPTY_MM = 25  # a field looks empty between curves that are further apart
_ACROSS_BLANK = 0.1  # of a stretch without ticks, where no neighbouring interval shows how the scale runs
_END_MM = floats([0, 4, 8])  # from an end of a scale, where its spacing is sampled
_CLOSING_UP = 2.0  # a scale whose outer span holds this many times the values of the next may end without ticks
_SHORTEST_BLANK_MM = 0.3  # a value that is set anywhere on a shorter one is out by no more than any setting


class Blank(NamedTuple):
    """A stretch of a variable's scale that has no ticks."""

    name: str
    low: float
    high: float
    length_mm: float


@lru_cache(maxsize=64)  # a chart is read many times, and graduating is slow
def blanks_of(axis: Axis) -> list[Blank]:
    """Where an axis gives way to another, or closes up too fast for an even step; within its variable's range."""
    variable = axis.variable
    blanks: list[Blank] = []
    for low, high in sorted([*axis.gaps, *(end for scale in axis.scales for end in _open_ends(scale))]):
        if blanks and blanks[-1].high == low:
            low = blanks.pop().low
        if high > variable.low and low < variable.high:
            length_mm = float(norm(np.diff(axis.law(np.linspace(low, high, 9)), axis=0)).sum())
            blanks.append(Blank(variable.name, low, high, length_mm))
    return [blank for blank in blanks if blank.length_mm > _SHORTEST_BLANK_MM]


def _open_ends(scale: Scale) -> list[Interval]:
    """The ends that the graduation will leave without ticks."""
    if fixed_ticks(scale) or scale.quantity.steps.is_whole or scale.quantity.steps.notation == RECIPROCAL:
        return []  # such a scale has a tick for each value that it is meant for
    if not _closes_up(scale):
        return []
    with suppress(NoRoomError):
        division = graduate(scale, STYLE.gap_mm, STYLE.pitch_mm, lambda low, high: True, open_ends=True)
        ticked = [stretch for stretch in division if stretch.step < stretch.high - stretch.low]
        if ticked:
            ends = Interval(float(scale.low), float(ticked[0].low)), Interval(float(ticked[-1].high), float(scale.high))
            return [end for end in ends if end.high > end.low]
    return [Interval(float(scale.low), float(scale.high))]


def _closes_up(scale: Scale) -> bool:
    values, stations_mm = scale.table
    from_ends_mm = floats([_END_MM, stations_mm[-1] - _END_MM])
    outer, inner = np.abs(np.diff(np.interp(from_ends_mm, stations_mm, values))).T
    return bool((outer > _CLOSING_UP * inner).any())


def on_axis(axis: Axis, values: Floats) -> Floats:
    """The vagueness of values on an axis. Across a blank, a reader can only suppose that they are evenly spread."""
    vagueness = np.zeros(len(values))
    variable = axis.variable
    for blank in blanks_of(axis):
        is_inside = (values > blank.low) & (values < blank.high)
        inside = values[is_inside]
        start, end = axis.law(floats([blank.low, blank.high]))
        is_by_ratio = variable.is_relative and blank.low * blank.high > 0
        shares = Spacing(replace(variable, low=blank.low, high=blank.high), is_by_ratio).share(inside)
        supposed = start + shares[:, None] * (end - start)
        off_mm = np.hypot(norm(axis.law(inside) - supposed), _ACROSS_BLANK * blank.length_mm)
        vagueness[is_inside] = off_mm / norm(speeds(axis.law, variable, inside))
    return vagueness


def has_own_curves(variable: Variable) -> bool:
    """Whether a variable takes only values that are listed, so that nobody reads between its curves."""
    return bool(variable.quantity.listed)


def among_curves(variable: Variable, levels: Levels, values: Floats, mm_per_unit: Floats) -> Floats:
    """The vagueness of values in a family of curves, which move apart at this rate at each value's place."""
    steps = steps_at(levels.values, values)
    if len(levels.numbered) > 1:  # where the plain curves crowd, only the numbered ones go on
        steps = np.where(steps * mm_per_unit < CLOSEST_MM, steps_at(levels.numbered, values), steps)
    share = (TO_A_TENTH * steps * mm_per_unit / _SHORT_INTERVAL_MM).clip(TO_A_TENTH, _ANYWHERE)
    beyond = np.abs(values - values.clip(levels.values[0], levels.values[-1]))
    variance = (share * steps) ** 2 + (_ANYWHERE * beyond) ** 2
    if variable.ticks or has_own_curves(variable):
        variance[np.isin(values, levels.values)] = 0
    return floats(np.sqrt(np.fmax(variance - (SETTING_ERROR_MM / mm_per_unit) ** 2, 0)))


def emptiness(levels: Levels, values: Floats, mm_per_unit: Floats) -> float:
    """The share of the values that fall where their family of curves leaves the field empty."""
    return float((steps_at(levels.values, values) * mm_per_unit > _EMPTY_MM).mean())


def in_mesh(mesh: Mesh, name: str, levels: Levels | None, cases: Values) -> Floats:
    """The vagueness of one variable of a grid. Where its families cross flatly, their crossing is hard to find."""

    def speeds_of(variable: Variable) -> Floats:
        def law(values: Floats) -> Floats:
            return mesh.law(*(values if each == variable.name else cases[each] for each in mesh.names))

        return speeds(law, variable, cases[variable.name])

    own, other = mesh.variables if name == mesh.names[0] else mesh.variables[::-1]
    along = speeds_of(own)
    mm_per_unit = np.abs(cross(along, unit(speeds_of(other))))
    from_flatness = SETTING_ERROR_MM * np.sqrt(np.fmax(mm_per_unit**-2 - norm(along) ** -2, 0))
    return floats(np.hypot(from_flatness, among_curves(own, levels, cases[name], mm_per_unit) if levels else 0))


def steps_at(drawn: Floats, values: Floats) -> Floats:
    """The difference between the drawn values on either side of each value."""
    return floats(np.diff(drawn)[np.searchsorted(drawn, values).clip(1, len(drawn) - 1) - 1])
