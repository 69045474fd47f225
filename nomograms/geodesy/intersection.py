"""Intersection by bearings, and its error on Smetana's slide rule (1951). x is north, y east, bearings clockwise."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SETTING_ERROR = 0.00051  # his m: the relative error of one setting


def ray_lengths_m(north_m: Floats, east_m: Floats, first_deg: Floats, second_deg: Floats) -> tuple[Floats, Floats]:
    """From each station to where the rays cross; the second station lies north and east of the first by so much."""
    first, second = np.radians(first_deg), np.radians(second_deg)
    sine = np.sin(second - first)
    return (
        (north_m * np.sin(second) - east_m * np.cos(second)) / sine,
        (north_m * np.sin(first) - east_m * np.cos(first)) / sine,
    )


def bearing_deg(north_m: Floats, east_m: Floats) -> Floats:
    return np.asarray(np.degrees(np.arctan2(east_m, north_m)) % 360)


def tangent(angle_deg: Floats) -> Floats:
    """Exactly 0 or infinite on the axes."""
    folded_deg = (angle_deg + 90) % 180 - 90
    on_axis = np.where(np.abs(folded_deg) < 45, 0.0, np.inf)
    return np.where(np.abs((folded_deg + 45) % 90 - 45) < 1e-10, on_axis, np.tan(np.radians(folded_deg)))


class Arrangement(Struct, frozen=True):
    """An intersection as the rule works it. The cotangent form is the tangent form with x and y exchanged."""

    from_b: NDArray[np.bool_]  # B is station 1
    cotangent: NDArray[np.bool_]
    base_m: Floats  # Δy₁₂, or Δx₁₂ in the cotangent form
    base: Floats  # the tangent or cotangent of R₁₂
    first: Floats  # of R₁ₛ
    second: Floats  # of R₂ₛ

    @classmethod
    def numbered(
        cls, number: NDArray[np.intp] | int, north_m: Floats, east_m: Floats, ra: Floats, rb: Floats
    ) -> "Arrangement":
        """0 and 1 are the tangent form from A and from B, 2 and 3 the cotangent form. B lies north and east of A."""
        numbers = np.broadcast_to(number, north_m.shape)
        from_b, cotangent = numbers % 2 == 1, numbers >= 2
        bearings = bearing_deg(north_m, east_m), np.where(from_b, rb, ra), np.where(from_b, ra, rb)
        base, first, second = (tangent(np.where(cotangent, 90 - bearing, bearing)) for bearing in bearings)
        return cls(
            from_b, cotangent, np.where(cotangent, north_m, east_m) * np.where(from_b, -1, 1), base, first, second
        )

    @classmethod
    def best(
        cls, north_m: Floats, east_m: Floats, ra: Floats, rb: Floats, among: Sequence[int] = range(4)
    ) -> "Arrangement":
        errors = [cls.numbered(number, north_m, east_m, ra, rb).relative_errors()[0] for number in among]
        return cls.numbered(np.array(among)[np.argmin(np.round(errors, 12), axis=0)], north_m, east_m, ra, rb)

    def to_new_point_m(self, north_m: Floats, east_m: Floats, ra: Floats, rb: Floats) -> tuple[Floats, Floats]:
        """Exactly, north and east from station 1. The arguments are those of `numbered`."""
        from_a_m, from_b_m = ray_lengths_m(north_m, east_m, ra, rb)
        length_m, bearing = np.where(self.from_b, from_b_m, from_a_m), np.radians(np.where(self.from_b, rb, ra))
        return length_m * np.cos(bearing), length_m * np.sin(bearing)

    def relative_errors(self, setting_error: float = SETTING_ERROR) -> tuple[Floats, Floats]:
        """M of the first and second difference (his V and V′, unrounded); infinite where the form breaks down."""
        with np.errstate(all="ignore"):
            a, b = (q / (1 - q) for q in (self.second / self.base, self.second / self.first))
            squared = 3 * a**2 + 3 * b**2 - 2 * a * b + 4
        squared = np.where(np.isfinite(squared), squared, np.inf)
        return setting_error * np.sqrt(squared), setting_error * np.sqrt(squared + 1)


def point_error_m(north_m: Floats, east_m: Floats, base_m: float) -> Floats:
    """M_P beside a base that runs east from the origin, worked from the better station (his VII and VIII)."""
    squares = []
    for along_m, other_m in ((east_m, base_m), (east_m - base_m, -base_m)):
        b = (along_m - other_m) / other_m
        squares.append(along_m**2 * (b**2 + 1) + north_m**2 * (b**2 + 1.3))
    return np.asarray(SETTING_ERROR * np.sqrt(3 * np.minimum(*squares)))
