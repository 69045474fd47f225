"""Direction coefficients after Jordan (1895), § 90. x is north, y east, and bearings run clockwise.

A bearing changes by a dx + b dy seconds when its far end moves by dx and dy decimetres.
"""

import numpy as np

from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD, Real

CENTESIMAL_SECONDS_PER_RAD = 2e6 / np.pi


def rho(in_gon: bool) -> float:
    return CENTESIMAL_SECONDS_PER_RAD if in_gon else ARCSEC_PER_RAD


def numerators(bearing_deg: Real, in_gon: bool) -> tuple[Real, Real]:
    """ξ and η, which are a and b for a side of one kilometre."""
    bearing = np.radians(bearing_deg)
    return -rho(in_gon) / 1e4 * np.sin(bearing), rho(in_gon) / 1e4 * np.cos(bearing)


def coefficients(north_m: Real, east_m: Real, in_gon: bool = False) -> tuple[Real, Real]:
    per_square_metre = rho(in_gon) / 10 / (north_m**2 + east_m**2)
    return -east_m * per_square_metre, north_m * per_square_metre


def seiffert_z(bearing_deg: Real, in_gon: bool) -> Real:
    """Z, or A, with which a = −Z / Δx and b = Z / Δy (equations 13 to 15)."""
    z: Real = rho(in_gon) / 20 * np.sin(np.radians(2 * bearing_deg))
    return z
