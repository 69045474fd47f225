"""Trigonometric heights after Rohrer (1929) and Haidl (1924). Equation numbers are Rohrer's."""

import numpy as np
from msgspec import Struct

from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD, Real
from nomograms.geodesy.grids import Grid


class Refraction(Struct, frozen=True):
    """A coefficient of refraction k that changes evenly with height."""

    at_sea_level: float
    change_per_100_m: float = 0.0

    def coefficient(self, height_m: Real) -> Real:
        return self.at_sea_level + self.change_per_100_m * height_m / 100


HARTL = Refraction(0.1470, -0.0008)  # equation 7


def side_correction_m(side_m: Real, height_m: Real, ordinate_m: Real, radius_m: float) -> Real:
    """S − s: from the grid length to the length at the mean height (equation 5)."""
    return side_m * ((1 + height_m / radius_m) / (1 + ordinate_m**2 / (2 * radius_m**2)) - 1)


def grid_side_correction_m(side_m: Real, height_m: Real, ordinate_m: Real, radius_m: float, grid: Grid) -> Real:
    """S − s in any grid, by its strict scale factor. `ordinate_m` is Gauss's y, as `Grid.ordinate_m` gives it."""
    return side_m * ((1 + height_m / radius_m) / grid.scale_factor(ordinate_m, radius_m) - 1)


def curvature_factor(height_m: Real, refraction: Refraction, radius_m: float) -> Real:
    """q = (1 − k) / 2r, per metre (equation 5)."""
    return (1 - refraction.coefficient(height_m)) / (2 * radius_m)


def curvature_term_m(side_m: Real, zenith_deg: Real, height_m: Real, refraction: Refraction, radius_m: float) -> Real:
    """q s² / sin² z, for the earth's curvature and refraction (equation 6)."""
    term_m: Real = curvature_factor(height_m, refraction, radius_m) * (side_m / np.sin(np.radians(zenith_deg))) ** 2
    return term_m


def slope_term_m(side_m: Real, zenith_deg: Real) -> Real:
    """S cot z (equation 6)."""
    term_m: Real = side_m * np.tan(np.radians(90 - zenith_deg))
    return term_m


def zenith_correction_arcsec(side_m: Real, k: Real, radius_m: float) -> Real:
    """Haidl's δ (1924): curvature and refraction as an angle to take from the zenith distance."""
    return ARCSEC_PER_RAD * (1 - k) * side_m / (2 * radius_m)


def strict_height_m(side_m: Real, zenith_deg: Real, k: Real, radius_m: float) -> Real:
    """The law of sines in Haidl's triangle."""
    zenith, half_arc = np.radians(zenith_deg), side_m / (2 * radius_m)
    height_m: Real = side_m * np.cos(zenith - (1 - k) * half_arc) / np.sin(zenith - (2 - k) * half_arc)
    return height_m
