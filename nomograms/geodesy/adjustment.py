"""The least-squares adjustment of one new point from observed directions, and the search for a blunder among them."""

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray
from scipy.special import stdtrit

from nomograms.geodesy.coordinates import Floats, turn_arcsec
from nomograms.geodesy.rays import Rays, set_means
from nomograms.structs import replace

_FALSE_ALARMS = 0.05  # the chance that sound observations get one suspected
_LEAST_BLUNDER_ARCSEC = 10.0
_SINGULAR = 1e14  # the condition number at which an inverse has no good figure left


class Observations(Struct, frozen=True):
    """One row for each direction. An outer one is a bearing; inner ones count from the zero of their set."""

    fixed: Floats
    is_inner: NDArray[np.bool_]
    directions_deg: Floats
    weights: Floats
    sets: NDArray[np.intp]

    @property
    def redundancy(self) -> int:
        used = self.weights > 0
        return int(used.sum()) - 2 - len(np.unique(self.sets[used & self.is_inner]))

    @property
    def is_checked(self) -> bool:
        """Whether there are more rays than the point needs. A direction that is repeated checks only itself."""
        used = self.weights > 0
        inner = self.count_points(used & self.is_inner)
        return self.count_points(used & ~self.is_inner) + max(0, inner - 1) > 2

    def misfits_arcsec(self, new: Floats) -> Floats:
        """Computed less observed. A direction and its reverse are the same line, so either will do."""
        north_m, east_m = (new - self.fixed).T
        doubled = np.exp(2j * (np.arctan2(east_m, north_m) - np.radians(self.directions_deg)))
        inner = self.weights * self.is_inner
        sine, cosine = (set_means(part, inner, self.sets) for part in (doubled.imag, doubled.real))
        zero_deg = np.degrees(np.arctan2(sine, cosine)) * self.is_inner
        misfits = turn_arcsec(zero_deg, np.angle(doubled, deg=True)) / 2
        return np.asarray(misfits - self.is_inner * set_means(misfits, inner, self.sets))

    def rays_towards(self, new: Floats) -> Rays:
        return Rays.towards(new, self.fixed, self.is_inner, self.sets)

    def largest_set(self) -> NDArray[np.bool_]:
        """The inner directions in use of the set that reaches most fixed points."""
        used = (self.weights > 0) & self.is_inner
        members = (used & (self.sets == each) for each in np.unique(self.sets))
        return np.asarray(max(members, key=self.count_points))

    def count_points(self, among: NDArray[np.bool_]) -> int:
        return len(np.unique(self.fixed[among], axis=0))

    def without(self, index: int) -> "Observations":
        return replace(self, weights=self.weights * (np.arange(len(self.weights)) != index))


class Adjusted(Struct, frozen=True):
    new: Floats
    cofactors: Floats
    residuals_arcsec: Floats
    error_arcsec: float | None  # of unit weight; None without redundancy


def first_guess(observed: Observations) -> Floats | None:
    """From equations that are linear in the point, or for inner directions in the point turned by the orientation."""
    used, centre = observed.weights > 0, observed.fixed.mean(axis=0)
    radians, (north_m, east_m) = np.radians(observed.directions_deg), (observed.fixed - centre).T
    sine, cosine = np.sin(radians), np.cos(radians)
    aside_m, along_m = north_m * sine - east_m * cosine, north_m * cosine + east_m * sine
    if observed.count_points(outer := used & ~observed.is_inner) >= 2:
        return np.asarray(centre + np.linalg.lstsq(np.column_stack([sine, -cosine])[outer], aside_m[outer])[0])
    if observed.count_points(inner := observed.largest_set()) >= 3:
        size_m = np.hypot(north_m, east_m).max()
        c, s, p, q = np.linalg.svd(np.column_stack([aside_m / size_m, along_m / size_m, -sine, cosine])[inner])[2][-1]
        return np.asarray(centre + size_m * np.array([c * p - s * q, s * p + c * q]) / (c * c + s * s))
    return None


def adjust(observed: Observations, start: Floats) -> Adjusted | None:
    """None if the directions fix no point near `start`."""
    new, weights = start, observed.weights
    for _ in range(40):
        rays, misfits = observed.rays_towards(new), observed.misfits_arcsec(new)
        if observed.redundancy < 0 or not rays.fix_a_point(weights):
            return None
        normal_matrix = rays.normal_matrix(weights)
        if not np.isfinite(normal_matrix).all() or np.linalg.cond(normal_matrix) > _SINGULAR:
            return None
        cofactors = np.linalg.inv(normal_matrix).astype(np.float64)
        step_m = -cofactors @ rays.reduced(weights).T @ (weights * misfits)
        if np.hypot(*step_m) < 1e-6:
            error = float(np.sqrt(weights @ misfits**2 / observed.redundancy)) if observed.redundancy else None
            return Adjusted(new, cofactors, misfits, error)
        new = new + step_m * min(1, np.hypot(*(new - observed.fixed).T).min() / 2 / np.hypot(*step_m))
    return None


def blunder(observed: Observations, start: Floats) -> tuple[int, Adjusted] | None:
    """The direction that the others contradict beyond chance, by Student's t, and the adjustment without it."""
    if observed.redundancy < 2:
        return None
    used, suspects = np.flatnonzero(observed.weights > 0).tolist(), []
    for index in used:
        others = observed.without(index)
        if not (rest := adjust(others, start)) or others.redundancy == observed.redundancy:
            continue
        row = observed.rays_towards(rest.new).reduced(others.weights)[index]
        in_same_set = observed.is_inner & (observed.sets == observed.sets[index])
        of_zero = 1 / (others.weights @ in_same_set) if observed.is_inner[index] else 0.0
        spread = np.sqrt(1 / observed.weights[index] + of_zero + row @ rest.cofactors @ row)
        off_arcsec, error_arcsec = abs(rest.residuals_arcsec[index]), rest.error_arcsec or 0.0
        limit_arcsec = stdtrit(others.redundancy, 1 - _FALSE_ALARMS / 2 / len(used)) * error_arcsec * spread
        if off_arcsec > max(limit_arcsec, _LEAST_BLUNDER_ARCSEC):
            suspects.append((error_arcsec, index, rest))
    return min(suspects, key=lambda suspect: suspect[0])[1:] if suspects else None
