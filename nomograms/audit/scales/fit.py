"""A law fitted to ticks of which some may be out of place or wrongly numbered."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from msgspec import Struct

from nomograms.audit.nearby import cheapest
from nomograms.audit.rows.row import TOUCHING_MM
from nomograms.audit.scales.laws import Law, misfits_by_medians
from nomograms.drawing.geometry.plane import Flags, Floats, floats

_MOST_PAIRS = 150
_BEYOND_THE_ENDS = np.geomspace(1e-5, 1, 500)
_TOWARDS_A_POINT = np.geomspace(1e-9, 1, 500)


class Fit(Struct, frozen=True, dict=True):
    law: Law
    shift_mm: float
    factor: float
    known: Floats  # values on the scale

    @classmethod
    def of(cls, law: Law, values: Floats, stations_mm: Floats) -> "Fit | None":
        """By medians, and then by least squares on the ticks that agree with those."""
        terms = law.function(values)
        usable = np.isfinite(terms)
        values, terms, stations_mm = values[usable], terms[usable], stations_mm[usable]
        if len(np.unique(terms)) < 2:
            return None
        if len(values) <= 5:  # too few for medians: take the line through the two that most others agree with
            table_mm = _misfits_by_pairs(terms, stations_mm)
            misfits_mm = table_mm[table_mm.clip(max=0.05).sum(axis=1).argmin()]
        else:
            misfits_mm = np.abs(misfits_by_medians(terms[None], stations_mm)[0])
        good = misfits_mm <= 4 * np.sort(misfits_mm)[len(values) // 2] + 0.001
        if len(np.unique(terms[good])) < 2:
            return None
        centred = terms[good] - terms[good].mean()
        factor = centred @ stations_mm[good] / (centred @ centred)
        shift_mm = np.mean(stations_mm[good] - factor * terms[good])
        return cls(law, float(shift_mm), float(factor), values[good]) if factor and np.isfinite(factor) else None

    def refitted(self, values: Floats, stations_mm: Floats) -> "Fit":
        """To more ticks. The law's own parameter, if it has one, takes a step of Gauss and Newton's method."""
        fit = Fit.of(self.law, values, stations_mm) or self
        family, good = self.law.family, np.isin(values, fit.known)
        if not family or good.sum() < 5:
            return fit
        nudge = 1e-7 * abs(self.law.parameter) + 1e-12
        terms = self.law.function(values[good])
        slopes = (family.function(self.law.parameter + nudge, values[good]) - terms) / nudge
        table = np.column_stack([terms - terms.mean(), slopes - slopes.mean()])
        sizes = np.abs(table).max(axis=0)
        if not (np.isfinite(sizes) & (sizes > 0)).all():
            return fit
        factor, moved = np.linalg.lstsq(table / sizes, stations_mm[good] - stations_mm[good].mean())[0] / sizes
        better = Fit.of(family.law(float(self.law.parameter + moved / factor)), values, stations_mm) or fit
        return min(fit, better, key=lambda each: float(np.abs(each.off_mm(values[good], stations_mm[good])).sum()))

    def stations_mm(self, values: Floats) -> Floats:
        return self.shift_mm + self.factor * self.law.function(values)

    def off_mm(self, values: Floats, stations_mm: Floats) -> Floats:
        return stations_mm - self.stations_mm(values)

    def values_at(self, stations_mm: Floats) -> Floats:
        """NaN beyond where the law turns back or ends."""
        if self.law.inverse:
            return self.law.inverse((stations_mm - self.shift_mm) / self.factor)
        return floats(np.interp(stations_mm, *self._table, left=np.nan, right=np.nan))

    def holds(self, values: Floats) -> Flags:
        """Whether values lie on the fitted branch of the law. Under a sine, 160° lies where 20° does, but not on it."""
        if self.law.inverse:
            return np.isfinite(values)
        low, high = np.sort(self._table[1][[0, -1]])
        slack = 0.002 * np.ptp(self.known)
        return np.asarray((values >= low - slack) & (values <= high + slack))

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """Stations and their values. The entries crowd towards 0, 1 and 100, where many laws have a pole."""
        known = np.unique(self.known)
        low, high = known[0], known[-1]
        sizes = np.abs(known[known != 0])
        between = np.interp(np.linspace(0, len(known) - 1, 1500), np.arange(len(known)), known)
        beyond = 3 * (high - low) * _BEYOND_THE_ENDS
        decades = np.sign(low + high) * np.geomspace(sizes.min() / 1e9, sizes.max() * 1e9, 3000)
        near_poles = [1 + _TOWARDS_A_POINT, 1 - _TOWARDS_A_POINT, 100 - 100 * _TOWARDS_A_POINT]
        values = np.unique(np.concatenate([between, low - beyond, high + beyond, decades, *near_poles, [0]]))
        values = values[np.append(True, np.diff(values) > 1e-10 * np.abs(values[1:]))]
        stations_mm = self.stations_mm(values)
        middle = int(np.searchsorted(values, np.median(known)))
        way = np.sign(stations_mm[middle] - stations_mm[middle - 1])
        breaks = np.flatnonzero(~(way * np.diff(stations_mm) >= -1e-7) | np.isinf(np.diff(stations_mm)))
        first = breaks[breaks < middle - 1].max(initial=-1) + 1
        own = slice(first, breaks[breaks >= middle].min(initial=len(values)) + 1)
        return (stations_mm[own], values[own]) if way > 0 else (stations_mm[own][::-1], values[own][::-1])


def consensus_fits(law: Law, values: Floats, stations_mm: Floats, weights: Floats, fewest: float) -> Iterator[Fit]:
    """Fits to the sets of numerals that agree with each other, the weightiest set first.

    No majority is needed: most numerals of a slide rule may be abbreviated, and half of a protractor's run backwards.
    """
    terms = law.function(values)
    if np.isfinite(terms).sum() < max(2, fewest):
        return
    misfits_mm = _misfits_by_pairs(terms, stations_mm)
    merits = (1 - 0.5 * (misfits_mm / TOUCHING_MM) ** 0.5) * (misfits_mm < TOUCHING_MM) @ weights
    tried: list[np.ndarray] = []
    for pair in np.argsort(-merits.round(1), kind="stable"):
        agrees = misfits_mm[pair] < TOUCHING_MM
        if agrees.sum() >= max(2, fewest) and not any((agrees <= earlier).all() for earlier in tried):
            tried.append(agrees)
            own = np.flatnonzero(agrees)
            own = own[cheapest(np.unique(stations_mm[own], return_inverse=True)[1], -weights[own])]
            if fit := Fit.of(law, values[own], stations_mm[own]):
                yield fit


def _misfits_by_pairs(terms: Floats, stations_mm: Floats) -> Floats:
    """A row for each of some pairs of ticks, near and far: how far all ticks are off the line through those two."""
    count = len(terms)
    strides = np.unique(np.geomspace(1, count - 1, 8).round().astype(np.intp))
    starts = [np.arange(count - stride) for stride in strides]
    first = np.concatenate(starts)
    second = np.concatenate([own + stride for own, stride in zip(starts, strides, strict=True)])
    if len(first) > _MOST_PAIRS:
        kept = np.linspace(0, len(first) - 1, _MOST_PAIRS).astype(np.intp)
        first, second = first[kept], second[kept]
    rises_mm = stations_mm[second] - stations_mm[first]
    factors = np.where(rises_mm == 0, np.nan, rises_mm / (terms[second] - terms[first]))
    misfits_mm = stations_mm - stations_mm[first, None] - factors[:, None] * (terms - terms[first, None])
    return floats(np.nan_to_num(np.abs(misfits_mm), nan=1e9, posinf=1e9))
