"""A scale whose law has no name. Its values come from counting, and each tick is set against its neighbours."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nomograms.audit.lattice import round_steps
from nomograms.audit.laws import PLAIN_LAWS
from nomograms.claims.measured import interpolated
from nomograms.drawing.geometry.plane import Floats, Indices, floats

_NEIGHBOURS = 8
FEWEST_TICKS = 7


def counted_values(stations_mm: Floats, stated: Floats, in_degrees: bool) -> Floats:
    """Between numerals whose count gives a round step, by that step; elsewhere tick by tick from there."""
    numbered = np.flatnonzero(np.isfinite(stated))
    rises = np.abs(np.diff(stated[numbered]))
    steps = round_steps(rises[rises > 0].min(initial=1e30) / 200, np.nanmax(np.abs(stated)) + 1e-60, in_degrees)
    values, slopes = np.full(len(stated), np.nan), {}
    for first, last in pairwise(numbered.tolist()):
        step, gaps_mm = (stated[last] - stated[first]) / (last - first), np.diff(stations_mm[first : last + 1])
        is_even = (np.abs(np.log(gaps_mm[1:] / gaps_mm[:-1])) < 0.5).all()
        if (
            is_even
            and np.isclose(steps, abs(step), rtol=1e-6, atol=0).any()
            and abs(stated[first] / step - round(stated[first] / step)) < 1e-6
        ):
            slopes[first, last] = step / gaps_mm[0], step / gaps_mm[-1]
    # A wrong numeral may give a round step by chance, but then the spacing jumps at both its ends.
    joins = [(a, b, 0.58 < slopes[b][0] / slopes[a][1] < 1.7) for a, b in pairwise(slopes) if a[1] == b[0]]
    doubtful = {each for a, b, fits in joins if not fits for each in (a, b)} - {
        each for a, b, fits in joins if fits for each in (a, b)
    }
    for first, last in slopes.keys() - doubtful:
        values[first : last + 1] = np.linspace(stated[first], stated[last], last - first + 1)
    if np.isfinite(values).sum() < 4:
        values = stated.copy()
    for way in (1, -1):
        _go_on(way * stations_mm[::way], values[::way], stated[::way], steps)
    return values


def _go_on(stations_mm: Floats, values: Floats, stated: Floats, steps: Floats) -> None:
    """Fill in each tick that follows one with a value, if a round value is plainly meant."""
    known = np.flatnonzero(np.isfinite(values)).tolist()
    behind: list[int] = []
    for tick in range(known[0], len(values)):
        if np.isnan(values[tick]) and tick - behind[-1] <= 2:
            ahead = known[(place := int(np.searchsorted(known, tick))) : place + 4]
            near = sorted(
                sorted([*behind[-4:], *ahead], key=lambda other: abs(stations_mm[other] - stations_mm[tick]))[:4]
            )
            read = float(interpolated(stations_mm[near], values[near], stations_mm[tick : tick + 1])[0])
            rise = (read - values[behind[-1]]) / (tick - behind[-1])
            step = steps[np.abs(np.log(steps / abs(rise))).argmin()]
            # A scale may close up towards its last numeral, so only ticks on both sides can prove one wrong.
            for value in (stated[tick], round(read / step) * step)[: 2 if ahead or np.isnan(stated[tick]) else 1]:
                if abs(value - read) < 0.22 * abs(rise):
                    values[tick] = value
                    break
        if np.isfinite(values[tick]):
            behind.append(tick)


@dataclass(frozen=True)
class Smooth:
    """Ticks in order along their scale."""

    values: Floats
    stations_mm: Floats

    def off_mm(self, values: Floats, stations_mm: Floats) -> Floats:
        first = (np.searchsorted(self.stations_mm, stations_mm) - self._size // 2).clip(
            0, len(self.values) - self._size
        )
        return self._against(first[:, None] + np.arange(self._size), values, stations_mm)[0]

    def own_errors_mm(self) -> tuple[Floats, Floats]:
        """How far each tick is off the curve through its neighbours, and how uncertain that is."""
        ticks = np.arange(len(self.values))
        around = (ticks - self._size // 2).clip(0, len(ticks) - self._size - 1)[:, None] + np.arange(self._size)
        errors_mm, doubts_mm = self._against(around + (around >= ticks[:, None]), self.values, self.stations_mm)
        doubts_mm[[0, -1]] *= 5  # a law may bend where nothing lies beyond to show it
        return errors_mm, doubts_mm

    @property
    def _size(self) -> int:
        return min(_NEIGHBOURS, len(self.values) - 1)

    def _against(self, around: Indices, values: Floats, stations_mm: Floats) -> tuple[Floats, Floats]:
        """By the surest polynomial between the place and the value, its logarithm or its reciprocal."""
        trials, places_mm = [], self.stations_mm[around] - stations_mm[:, None]
        for law in PLAIN_LAWS:
            terms = law.function(self.values[around]) - law.function(values)[:, None]
            nearest = np.argsort(np.abs(places_mm), axis=1)[:, :2]
            per_term = np.diff(np.take_along_axis(places_mm, nearest, 1)) / np.diff(
                np.take_along_axis(terms, nearest, 1)
            )
            there_mm, doubt_mm = _at_zero(terms, places_mm)
            trials += [(-there_mm, doubt_mm), _at_zero(places_mm, terms * per_term)]
        errors_mm, doubts_mm = floats(trials).transpose(1, 0, 2)
        surest = doubts_mm.argmin(axis=0)[None]
        return np.take_along_axis(errors_mm, surest, 0)[0], np.take_along_axis(doubts_mm, surest, 0)[0]


def _at_zero(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Each row's polynomial at x = 0, and its doubt: from the misfit, and from what the last term adds."""
    usable = (np.isfinite(x) & np.isfinite(y)).all(axis=1) & (
        np.abs(np.sign(np.diff(x, axis=1)).sum(axis=1)) == x.shape[1] - 1
    )
    x, y = np.where(usable[:, None], x, np.arange(x.shape[1])), np.where(usable[:, None], y, 0)
    powers = (x / np.abs(x).max(axis=1, keepdims=True))[..., None] ** np.arange(x.shape[1] - 2)
    solver, plainer = np.linalg.pinv(powers), np.linalg.pinv(powers[..., :-1])
    value, misfit = (solver[:, 0] * y).sum(axis=1), y - (powers @ (solver @ y[..., None]))[..., 0]
    doubt = 4 * np.sqrt((misfit**2).sum(axis=1) * (1 + (solver[:, 0] ** 2).sum(axis=1)))
    return value, np.where(usable, doubt + np.abs(value - (plainer[:, 0] * y).sum(axis=1)), np.inf)
