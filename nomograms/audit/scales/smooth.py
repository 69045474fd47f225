"""A smooth scale whose law has no name: each tick is set against the curve through its neighbours."""

import numpy as np
from msgspec import Struct
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial.polynomial import polyvander

from nomograms.audit.scales.laws import PLAIN_LAWS
from nomograms.drawing.geometry.plane import Floats, Indices, floats

_NEIGHBOURS = 8
FEWEST_TICKS = 7
_MOST_DOUBT_MM = 0.08  # with more, a tick that is a tenth of a millimetre off could seem sound
_MOST_ROUNDS = 4


def errors_among_neighbours(values: Floats, stations_mm: Floats, limit_mm: float) -> Floats:
    """NaN for a tick whose neighbours do not fix its place well enough."""
    errors_mm = np.full(len(values), np.nan)
    kept = np.arange(len(values))
    for _ in range(_MOST_ROUNDS):  # a faulty tick spoils the errors of its neighbours until it is left out
        if len(kept) < FEWEST_TICKS:
            break
        own_mm, doubts_mm = Smooth(values[kept], stations_mm[kept]).own_errors_mm()
        surety = np.abs(own_mm) / (limit_mm + doubts_mm)
        worst_near = sliding_window_view(np.pad(surety, _NEIGHBOURS), 2 * _NEIGHBOURS + 1).max(axis=1)
        is_off = (surety > 1) & (surety == worst_near)
        is_sound = (np.abs(own_mm) <= limit_mm) & (doubts_mm < _MOST_DOUBT_MM + limit_mm)
        errors_mm[kept] = np.where(is_off | is_sound, own_mm, np.nan)
        if not is_off.any():
            break
        kept = kept[~is_off]
    return errors_mm


class Smooth(Struct, frozen=True):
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
    at_nodes, at_zero = _orthonormal_polynomials(x / np.abs(x).max(axis=1, keepdims=True), degree=x.shape[1] - 3)
    coefficients = np.vecdot(at_nodes.mT, y[:, None])
    terms = coefficients * at_zero
    misfit = y - np.vecdot(at_nodes, coefficients[:, None])
    doubt = 4 * np.sqrt(np.vecdot(misfit, misfit) * (1 + np.vecdot(at_zero, at_zero))) + np.abs(terms[:, -1])
    usable &= np.isfinite(doubt)
    return np.where(usable, terms.sum(axis=1), 0), np.where(usable, doubt, np.inf)


def _orthonormal_polynomials(nodes: Floats, degree: int) -> tuple[Floats, Floats]:
    """For each row of nodes, the polynomials that are orthonormal on them: their values at each node, and at zero."""
    at_nodes, to_powers = np.linalg.qr(polyvander(nodes, degree))
    # At zero the first power is 1 and the others vanish, so each value follows from those before it.
    at_zero = np.zeros((len(nodes), degree + 1))
    for rank in range(degree + 1):
        at_zero[:, rank] = (0.0**rank - np.vecdot(at_zero, to_powers[..., rank])) / to_powers[:, rank, rank]
    return floats(at_nodes), at_zero
