"""A second graduation: the other side of a scale's line, in another unit."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nomograms.claims.claim import Readings
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, dot, floats, norm
from nomograms.drawing.scales.marks import Quantity, Scale
from nomograms.drawing.scales.steps import DECIMAL
from nomograms.errors import InputError
from nomograms.formula.problem.roots import all_roots, narrowed
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis, speeds, tick_offsets
from nomograms.formula.scales.look import Look
from nomograms.formula.syntax.parser import parse_expression

_LINEAR = 1e-10  # the relative error below which interpolation has inverted a conversion exactly
_LIMIT_MM = 0.02  # of a reading: the tolerance of two marks
Conversion = Callable[[Floats], Floats]


class SecondGraduation(NamedTuple):
    variable: Variable
    own: Scale
    second: Scale

    @classmethod
    def beside(cls, own: Scale, variable: Variable, look: Look) -> "SecondGraduation":
        return cls(variable, own, _second_scale(own, variable, look))

    def readings(self, measured: Measured, hand: Hand) -> Readings:
        """Set each tick of the second graduation, and read the variable's own scale beside it."""
        ticks = measured.scales[self.second.name]
        convert = conversion_of(self.variable)
        nodes = np.linspace(float(self.own.low), float(self.own.high), 9)
        roots = all_roots(lambda own, case: convert(own) - ticks.values[case], nodes, len(ticks.values), 1)[:, 0]
        has_root = np.isfinite(roots)  # rounding may put the last tick just outside
        exact = roots[has_root]
        along = speeds(self.own.law, self.variable, exact)
        places = self.own.law(exact) + tick_offsets([self.own], exact, measured)
        read = exact + dot(hand.place(ticks.feet[has_root]) - places, along) / norm(along) ** 2
        inputs = {self.second.name: ticks.values[has_root]}
        return Readings(self.second.name, self.variable.unit, inputs, read, exact, norm(along), _LIMIT_MM)


def second_graduations(axis: Axis, look: Look) -> list[SecondGraduation]:
    """One for each stretch of an axis whose variable asks for a second graduation."""
    if not axis.variable.also:
        return []
    if axis.runs:
        name = axis.variable.name
        raise InputError(f"{name}: a scale that stands still or jumps has no second graduation. Leave 'also' out.")
    return [SecondGraduation.beside(scale, axis.variable, look) for scale in axis.scales]


def conversion_of(variable: Variable) -> Conversion:
    """From the variable's own values to those of its second graduation."""
    assert variable.also
    try:
        tree = parse_expression(variable.also["value"], [variable.name])
    except InputError as error:
        raise InputError(f"{variable.name}: also: {error}") from None
    if tree.names != {variable.name}:
        raise _unusable(variable)
    return lambda values: tree({variable.name: values})


def _unusable(variable: Variable) -> InputError:
    name = variable.name
    return InputError(f"{name}: also: the value must be a formula of {name} alone that only rises or only falls.")


def _second_scale(scale: Scale, variable: Variable, look: Look) -> Scale:
    assert variable.also
    convert = conversion_of(variable)
    own, stations_mm = scale.table
    other = convert(own)
    if not np.isfinite(other).all() or len(set(np.sign(np.diff(other)).tolist()) - {0}) != 1:
        raise _unusable(variable)
    way = 1 if other[-1] > other[0] else -1
    own, other, stations_mm = own[::way], other[::way], stations_mm[::way]

    def law(values: Floats) -> Floats:
        return scale.law(_converted_back(convert, own, other, values))

    along_mm = np.abs(stations_mm - stations_mm[0])
    inner_low, inner_high = np.interp([look.second_end_mm, along_mm[-1] - look.second_end_mm], along_mm, other)
    low = DECIMAL.roundest(other[0], inner_low)
    high = -DECIMAL.roundest(-other[-1], -inner_high)
    quantity = Quantity(variable.also.get("label", variable.shown), variable.also.get("unit", ""))
    return Scale(f"{scale.name} in {quantity.unit or quantity.symbol}", quantity, law, low, high, -scale.side * way)


def _converted_back(convert: Conversion, own: Floats, other: Floats, values: Floats) -> Floats:
    """The own values for these of the other unit. `own` and `other` are a table of both, in which `other` rises."""
    wanted = values.clip(other[0], other[-1])
    rough = np.interp(wanted, other, own)
    if not np.abs(convert(rough) - wanted).max(initial=0) > _LINEAR * np.abs(other).max():
        return floats(rough)
    after = np.searchsorted(other, wanted).clip(1, len(own) - 1)
    brackets = own[after - 1], own[after], other[after - 1] - wanted, other[after] - wanted
    fine = narrowed(lambda x, case: convert(x) - wanted[case], np.arange(len(wanted)), *brackets)
    return np.where(np.isnan(fine), rough, fine)
