"""The directions that fix a new point, and the error ellipse that weights on them give (Ecker, 1924)."""

import math

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from nomograms.geodesy.coordinates import Floats
from nomograms.geodesy.directions import coefficients
from nomograms.structs import replace


def set_means(values: Floats, weights: Floats, sets: NDArray[np.intp]) -> Floats:
    """For each value, the weighted mean of its set; 0 for a set with no weight."""
    totals = np.bincount(sets, weights)
    return np.asarray((np.bincount(sets, weights * values) / np.where(totals > 0, totals, 1))[sets], dtype=np.float64)


class Rays(Struct, frozen=True):
    """Outer directions are measured at the fixed points; inner ones at the new point, from one unknown zero."""

    coefficients: Floats  # a and b of each, in seconds per metre that the new point moves
    is_inner: NDArray[np.bool_]
    precision: Floats | float = 1.0  # the weight of one pointing along each
    sets: NDArray[np.intp] | None = None  # numbers them, if inner directions count from several zeros

    @classmethod
    def towards(
        cls, new: Floats, fixed: Floats, is_inner: NDArray[np.bool_], sets: NDArray[np.intp] | None = None
    ) -> "Rays":
        north_m, east_m = (new - fixed).T
        return cls(10 * np.column_stack(coefficients(north_m, east_m)), is_inner, sets=sets)

    def reduced(self, weights: Floats) -> Floats:
        """The coefficients once the unknown orientation is eliminated."""
        inner = weights * self.precision * self.is_inner
        if self.sets is None:
            means = inner @ self.coefficients / inner.sum() if inner.sum() > 0 else np.zeros(2)
        else:
            means = np.column_stack([set_means(column, inner, self.sets) for column in self.coefficients.T])
        return np.asarray(self.coefficients - self.is_inner[:, None] * means)

    def normal_matrix(self, weights: Floats) -> Floats:
        """[gaa], [gab] and [gbb]."""
        reduced = self.reduced(weights)
        return np.asarray(((weights * self.precision)[:, None] * reduced).T @ reduced)

    def weakest(self, weights: Floats) -> float:
        """The weight of the point in its worst direction."""
        (aa, ab), (_, bb) = self.normal_matrix(weights).tolist()
        return float((aa + bb) / 2 - math.hypot((aa - bb) / 2, ab))

    def fix_a_point(self, weights: Floats) -> bool:
        """False where the point could slide along a line or the danger circle, or very nearly."""
        least = (self.coefficients[weights > 0] ** 2).sum(axis=1).min(initial=np.inf)
        weakest = replace(self, precision=1.0).weakest((weights > 0).astype(np.float64))
        return bool(weakest > 1e-5 * least * (weights > 0).sum())


class Ellipse(Struct, frozen=True):
    """A mean error ellipse. `f` is Ecker's F, with which the point error is m √(2/F); for a circle it is [gaa]."""

    major_m: float
    minor_m: float
    bearing_deg: float  # of the major axis
    f: float

    @classmethod
    def of(cls, normal_matrix: Floats, error_arcsec: float) -> "Ellipse":
        (weak, strong), axes = np.linalg.eigh(normal_matrix)
        bearing_deg = math.degrees(math.atan2(axes[1, 0], axes[0, 0])) % 180 if weak < 0.9999 * strong else 0.0
        major_m, minor_m = (error_arcsec / math.sqrt(weight) for weight in (weak, strong))
        return cls(major_m, minor_m, bearing_deg, float(2 / (1 / weak + 1 / strong)))

    @property
    def point_error_m(self) -> float:
        return math.hypot(self.major_m, self.minor_m)
