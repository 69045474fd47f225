"""Transverse Mercator grids: Gauss's projection with a scale on its central meridian and a false easting."""

import numpy as np
from msgspec import Struct

from nomograms.geodesy.ellipsoid import Ellipsoid, Real


class Grid(Struct, frozen=True):
    central_scale: float = 1.0
    false_easting_m: float = 0.0

    def ordinate_m(self, easting_m: Real) -> Real:
        """Gauss's y: the distance from the central meridian in a grid of scale 1."""
        return (easting_m - self.false_easting_m) / self.central_scale

    def scale_factor(self, ordinate_m: Real, radius_m: Real | float) -> Real:
        """Grid length over true length at Gauss's ordinate y: m₀ cosh(y/r), on the sphere of the mean radius."""
        factor: Real = self.central_scale * np.cosh(ordinate_m / radius_m)
        return factor

    def latitude_deg(self, northing_m: Real, ellipsoid: Ellipsoid) -> Real:
        """Of the foot point, for a northing that counts from the equator. Helmert's series, good to 0.001°."""
        third_flattening = 1 / (2 * ellipsoid.inverse_flattening - 1)
        rectifying = northing_m / self.central_scale * (1 + third_flattening) / ellipsoid.semi_major_m
        latitude_deg: Real = np.degrees(rectifying + 1.5 * third_flattening * np.sin(2 * rectifying))
        return latitude_deg


GAUSS = Grid()
UTM = Grid(0.9996, 500_000.0)
GRIDS = {"gauss": GAUSS, "utm": UTM}
