"""The laws that a scale may follow."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import NormalDist

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats

Function = Callable[[Floats], Floats]
_CLOSE_MM = 0.1


class Law(Struct, frozen=True):
    """A tick's place along its scale is in proportion to `function` of its value, but for a shift.

    `expression` is that function as it would be typed, with {x} for the value. A law that is one of a `family` has a
    `parameter`, which is fitted like the shift and the factor.
    """

    name: str
    function: Function
    expression: str | None = None
    inverse: Function | None = None
    family: "Family | None" = None
    parameter: float = 0.0

    @property
    def free_numbers(self) -> int:
        return 3 if self.family else 2


class Family(Struct, frozen=True):
    """Laws that differ in one number. `name` and `expression` have {p} for it."""

    name: str
    expression: str
    function: Callable[[Floats | float, Floats], Floats]

    def law(self, parameter: float) -> Law:
        name = self.name.format(p=f"{parameter:.4g}")
        expression = self.expression.format(p=f"{parameter:.6g}", x="{x}").replace("- -", "+ ")
        return Law(name, partial(self.function, parameter), expression, family=self, parameter=parameter)


LINEAR = Law("linear", lambda values: values, "{x}", lambda terms: terms)
LOGARITHMIC = Law("logarithmic", lambda values: np.log(np.abs(values)), "ln({x})")
RECIPROCAL = Law("reciprocal", lambda values: 1 / values, "1/{x}")
PLAIN_LAWS = (LINEAR, LOGARITHMIC, RECIPROCAL)

POWERS = Family("power {p}", "{x}^{p}", lambda power, values: np.abs(values) ** power)
PROJECTIVE = Family("projective", "1/({x} - {p})", lambda pole, values: 1 / (values - pole))
_OFFSET_LOGS = Family("logarithmic with an offset", "ln(abs({x} - {p}))", lambda pole, x: np.log(np.abs(x - pole)))
_EXPONENTIALS = Family("exponential", "exp({p}*{x})", lambda rate, values: np.exp(rate * values))


def _probit(shares: Floats) -> Floats:
    is_inside = (shares > 0) & (shares < 1)
    terms = np.full(shares.shape, np.nan)
    terms[is_inside] = [NormalDist().inv_cdf(share) for share in shares[is_inside].tolist()]
    return terms


_OF_NUMBERS = (
    *(Law(f"power {power:g}", partial(POWERS.function, power), f"{{x}}^{power:g}") for power in (2, 3, 0.5, -2)),
    Law("log-log", lambda values: np.log(np.abs(np.log(values))), "ln(abs(ln({x})))"),
    Law("log sinh", lambda values: np.log(np.sinh(values)), "ln(sinh({x}))"),
    Law("log tanh", lambda values: np.log(np.tanh(values)), "ln(tanh({x}))"),
)
_OF_SHARES = (
    Law("logit", lambda shares: np.log(shares / (1 - shares)), "ln({x}/(1 - {x}))"),
    Law("complementary log-log", lambda shares: np.log(-np.log(1 - shares)), "ln(-ln(1 - {x}))"),
    Law("probit", _probit),
    Law("Pythagorean", lambda shares: np.log(1 - shares**2), "ln(1 - {x}^2)"),
)
_OF_RADIANS = (
    Law("log sin", lambda radians: np.log(np.sin(radians)), "ln(sin({x}))"),
    Law("log tan", lambda radians: np.log(np.tan(radians)), "ln(tan({x}))"),
    Law("log cos", lambda radians: np.log(np.cos(radians)), "ln(cos({x}))"),
    Law("log sin cos", lambda radians: np.log(np.sin(2 * radians)), "ln(sin(2*{x}))"),
    Law("sin", np.sin, "sin({x})"),
    Law("cos", np.cos, "cos({x})"),
    Law("tan", np.tan, "tan({x})"),
    Law("chord", lambda radians: np.sin(radians / 2), "sin({x}/2)"),
)


def _in_unit(law: Law, remark: str, factor: float, typed: str) -> Law:
    expression = law.expression and law.expression.format(x=typed)
    return Law(law.name + remark, lambda values: law.function(factor * values), expression)


_OF_PERCENTAGES = [_in_unit(law, " (per cent)", 0.01, "({x}/100)") for law in (*_OF_SHARES, _OF_NUMBERS[4])]
_OF_ANGLES = {
    180.0: [_in_unit(law, "", np.pi / 180, "{x}*pi/180") for law in _OF_RADIANS],
    200.0: [_in_unit(law, " (gon)", np.pi / 200, "{x}*pi/200") for law in _OF_RADIANS],
    np.pi: [_in_unit(law, " (radians)", 1.0, "{x}") for law in _OF_RADIANS],
}
LAWS_BY_NAME = {law.name.casefold(): law for law in (*PLAIN_LAWS, *_OF_NUMBERS, *_OF_SHARES, *_OF_ANGLES[180.0])}


def likely_laws(values: Floats, stations_mm: Floats) -> Iterator[Law]:
    """The laws that ticks with these values could follow, the simplest first."""
    if len(values) < 3:
        yield from PLAIN_LAWS
        return
    # A row that is plainly logarithmic is spared the search for a linear numbering among abbreviations.
    is_logarithmic = np.median(np.abs(misfits_by_medians(LOGARITHMIC.function(values)[None], stations_mm))) < _CLOSE_MM
    is_linear = np.median(np.abs(misfits_by_medians(values[None], stations_mm))) < _CLOSE_MM
    yield from (LOGARITHMIC, LINEAR, RECIPROCAL) if is_logarithmic and not is_linear else PLAIN_LAWS
    yield from _OF_NUMBERS
    usual = np.median(np.abs(values))
    for half_turn, laws in _OF_ANGLES.items():
        if usual < half_turn:
            yield from laws
    if usual < 100:
        yield from _OF_SHARES if usual < 1 else _OF_PERCENTAGES
    if len(values) < 4:
        return
    low, high = values.min(), values.max()
    # A pole may lie anywhere outside the range, so the trials crowd towards both its ends.
    poles = (low + high) / 2 + (high - low) / 2 / np.tanh(np.linspace(-6, 6, 120))
    yield _best_of(POWERS, np.arange(-6.013, 6, 0.1), values, stations_mm)
    yield _best_of(PROJECTIVE, poles, values, stations_mm)
    yield _best_of(_OFFSET_LOGS, poles, values, stations_mm)
    yield _best_of(_EXPONENTIALS, np.linspace(-8, 8, 40) / (high - low), values, stations_mm)


def _best_of(family: Family, trials: Floats, values: Floats, stations_mm: Floats) -> Law:
    """The law that leaves the least misfit at most ticks, found by closing in on its parameter."""
    for _ in range(7):
        misfits_mm = np.sort(np.abs(misfits_by_medians(family.function(trials[:, None], values), stations_mm)), axis=1)
        costs = misfits_mm[:, : max(4, 3 * len(stations_mm) // 4)].sum(axis=1)
        best = int(np.nan_to_num(costs, nan=np.inf).argmin())
        parameter = float(trials[best])
        trials = np.linspace(trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)], 15)
    return family.law(parameter)


def misfits_by_medians(terms: Floats, stations_mm: Floats) -> Floats:
    """For each row of terms, what is left by a straight line that a few wrong ones cannot tilt (Theil's method)."""
    count = terms.shape[1]
    if count < 9:
        first, second = np.triu_indices(count, 1)
    else:
        first = np.arange(count // 2)
        second = first + count - count // 2
    slopes = (stations_mm[second] - stations_mm[first]) / (terms[:, second] - terms[:, first])
    shifts_mm = stations_mm - np.median(slopes, axis=1, keepdims=True) * terms
    return floats(shifts_mm - np.median(shifts_mm, axis=1, keepdims=True))
