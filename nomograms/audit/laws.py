"""The laws that a scale may follow, and fitting one to numbered ticks of which a few may be wrong."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats

Function = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Law:
    """A tick's place along its scale is in proportion to `function` of its value, but for a shift."""

    name: str
    function: Function
    free_numbers: int = 2


PLAIN_LAWS = (
    Law("linear", lambda values: values),
    Law("logarithmic", lambda values: np.log(np.abs(values))),
    Law("reciprocal", lambda values: 1 / values),
)
_OF_ANGLES: dict[str, Function] = {
    "log sin": lambda radians: np.log(np.sin(radians)),
    "log tan": lambda radians: np.log(np.tan(radians)),
    "log cos": lambda radians: np.log(np.cos(radians)),
    "log sin cos": lambda radians: np.log(np.sin(2 * radians)),
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
}
_RADIANS_PER = {"": np.pi / 180, " (gon)": np.pi / 200, " (radians)": 1.0}


def likely_laws(values: Floats, stations_mm: Floats) -> Iterator[Law]:
    """The simplest first."""
    yield from PLAIN_LAWS
    if len(values) < 3:
        return
    for power in (2, 3, 0.5, -2):
        yield Law(f"power {power:g}", partial(_power, power))
    for unit, factor in _RADIANS_PER.items():
        if np.median(np.abs(values)) * factor < np.pi:
            yield from (Law(name + unit, partial(_of_angle, own, factor)) for name, own in _OF_ANGLES.items())
    if len(values) < 4:
        return
    power = _best_number(lambda powers: _power(powers, values), np.arange(-6.013, 6, 0.1), stations_mm)
    yield Law(f"power {power:.4g}", partial(_power, power), 3)
    low, high = values.min(), values.max()

    def pole(share: Floats) -> Floats:
        """Anywhere outside the range: far off at 0, and close to an end at ±1."""
        return floats((low + high) / 2 + (high - low) / 2 / np.tanh(5 * share))

    def terms_with(function: Function, shares: Floats) -> Floats:
        return function(values - pole(shares))

    for name, law in (("projective", PLAIN_LAWS[2]), ("logarithmic with an offset", PLAIN_LAWS[1])):
        share = _best_number(partial(terms_with, law.function), np.linspace(-1, 1, 120), stations_mm)
        yield Law(name, partial(_shifted, law.function, pole(floats(share))), 3)


def _power(power: Floats | float, values: Floats) -> Floats:
    return floats(np.abs(values) ** power)


def _of_angle(function: Function, radians_per_unit: float, values: Floats) -> Floats:
    return function(radians_per_unit * values)


def _shifted(function: Function, origin: Floats, values: Floats) -> Floats:
    return function(values - origin)


def _best_number(family: Function, trials: Floats, stations_mm: Floats) -> float:
    """The one of a family's laws that leaves the least misfit, found by closing in on it."""
    for _ in range(7):
        misfits_mm = np.sort(np.abs(_line_fit(family(trials[:, None]), stations_mm)[2]), axis=1)
        costs = misfits_mm[:, : max(4, 3 * len(stations_mm) // 4)].sum(axis=1)
        best, step = trials[np.nan_to_num(costs, nan=np.inf).argmin()], trials[1] - trials[0]
        trials = best + step * np.linspace(-1, 1, 15)
    return float(best)


def _line_fit(terms: Floats, stations_mm: Floats) -> tuple[Floats, Floats, Floats]:
    """For each row of terms: the shift, the factor and the misfits, by medians, so that a few may be wrong."""
    count = terms.shape[1]
    first, second = (
        np.triu_indices(count, 1) if count < 9 else np.arange(count // 2) + np.array([[0], [count - count // 2]])
    )
    factors = np.median(
        (stations_mm[second] - stations_mm[first]) / (terms[:, second] - terms[:, first]), axis=1, keepdims=True
    )
    shifts_mm = np.median(stations_mm - factors * terms, axis=1, keepdims=True)
    return shifts_mm, factors, stations_mm - factors * terms - shifts_mm


@dataclass(frozen=True)
class Fit:
    law: Law
    shift_mm: float
    factor: float
    known: Floats  # values on the scale

    @classmethod
    def of(cls, law: Law, values: Floats, stations_mm: Floats) -> "Fit | None":
        """By medians, and then by least squares on the ticks that agree with those."""
        terms = law.function(values)
        usable = np.isfinite(terms)
        if usable.sum() < max(2, len(values) - 1):
            return None
        values, terms, stations_mm = values[usable], terms[usable], stations_mm[usable]
        (shift_mm,), (factor,), misfits_mm = (each[0] for each in _line_fit(terms[None], stations_mm))
        if len(values) <= 5:  # too few for medians: the line through the two that most others agree with
            first, second = np.triu_indices(len(values), 1)
            factors = ((stations_mm[second] - stations_mm[first]) / (terms[second] - terms[first]))[:, None]
            table_mm = stations_mm - stations_mm[first, None] - factors * (terms - terms[first, None])
            misfits_mm = table_mm[np.nan_to_num(np.abs(table_mm), nan=9).clip(max=0.05).sum(axis=1).argmin()]
        good = np.abs(misfits_mm) <= 4 * np.sort(np.abs(misfits_mm))[len(values) // 2] + 0.001
        if good.sum() < 2 or not np.ptp(terms[good]) > 0:
            return None
        centred = terms[good] - terms[good].mean()
        factor = centred @ stations_mm[good] / (centred @ centred)
        shift_mm = np.mean(stations_mm[good] - factor * terms[good])
        return cls(law, float(shift_mm), float(factor), values[good]) if factor and np.isfinite(factor) else None

    def stations_mm(self, values: Floats) -> Floats:
        return self.shift_mm + self.factor * self.law.function(values)

    def off_mm(self, values: Floats, stations_mm: Floats) -> Floats:
        return stations_mm - self.stations_mm(values)

    def values_at(self, stations_mm: Floats) -> Floats:
        """NaN beyond where the law turns back or ends."""
        return floats(np.interp(stations_mm, *self._table, left=np.nan, right=np.nan))

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        low, high = self.known.min(), self.known.max()
        values = np.linspace(3 * low - 2 * high, 3 * high - 2 * low, 6000)
        if low * high > 0:
            sizes = np.sort(np.abs([low, high]))
            values = np.append(values, np.sign(low) * np.geomspace(sizes[0] / 1e3, sizes[1] * 1e3, 6000))
        values = np.unique(np.append(values, [0, low, high]))
        stations_mm, middle = self.stations_mm(values), int(np.searchsorted(values, np.median(self.known)))
        way = np.sign(stations_mm[middle] - stations_mm[middle - 1])
        breaks = np.flatnonzero(~(way * np.diff(stations_mm) >= 0) | np.isinf(np.diff(stations_mm)))
        own = slice(
            breaks[breaks < middle - 1].max(initial=-1) + 1, breaks[breaks >= middle].min(initial=len(values)) + 1
        )
        return (stations_mm[own], values[own]) if way > 0 else (stations_mm[own][::-1], values[own][::-1])
