"""The small spherical quantities of Engel (1906). Sections are those of his part B."""

import numpy as np

from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD, LOG10_E, Real

UNITS_OF_7TH_DECIMAL = 1e7


def linear_term_m(a_m: Real, b_m: Real, radius_m: Real | float) -> Real:
    """p = a²b / 2r², the quantity of diagram I."""
    return a_m**2 * b_m / (2 * radius_m**2)


def angular_term_arcsec(a_m: Real, b_m: Real, radius_m: Real | float) -> Real:
    """p′ = abρ / r², the quantity of diagram II."""
    return a_m * b_m * ARCSEC_PER_RAD / radius_m**2


def excess_arcsec(area_m2: Real, radius_m: Real | float) -> Real:
    """Section c: the spherical excess of a triangle."""
    return area_m2 * ARCSEC_PER_RAD / radius_m**2


def log_stretch_units(y1_m: Real, y2_m: Real, radius_m: Real | float) -> Real:
    """Section f, equation 3: log s − log S of a line between two Gauss ordinates, in units of the 7th decimal."""
    return UNITS_OF_7TH_DECIMAL * LOG10_E / (12 * radius_m**2) * (y1_m**2 + (y1_m + y2_m) ** 2 + y2_m**2)


def stretch_per_km_m(y_m: Real, radius_m: Real | float) -> Real:
    """Section g: what the projection adds to 1 km at the ordinate y."""
    return 1000 * y_m**2 / (2 * radius_m**2)


def log_additament_units(side_m: Real, change_m: Real) -> Real:
    """Section h: log(a + b) − log a, in units of the 7th decimal."""
    units: Real = UNITS_OF_7TH_DECIMAL * LOG10_E * np.log1p(change_m / side_m)
    return units
