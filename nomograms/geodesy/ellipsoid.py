"""Reference ellipsoids and their Gaussian mean radius."""

import math
from typing import TypeVar

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

Real = TypeVar("Real", float, NDArray[np.float64])

ARCSEC_PER_RAD = 180 * 3600 / math.pi  # the geodesists' ρ
LOG10_E = math.log10(math.e)  # their μ


class Ellipsoid(Struct, frozen=True):
    title: str
    semi_major_m: float
    inverse_flattening: float

    def mean_radius_m(self, latitude_deg: Real) -> Real:
        """√(MN), the geometric mean of the two principal radii of curvature."""
        flattening = 1 / self.inverse_flattening
        eccentricity_squared = flattening * (2 - flattening)
        sine = np.sin(np.radians(latitude_deg))
        radius_m: Real = self.semi_major_m * (1 - flattening) / (1 - eccentricity_squared * sine**2)
        return radius_m


ELLIPSOIDS = {
    "bessel": Ellipsoid("Bessel 1841", 6_377_397.155, 299.1528128),
    "grs80": Ellipsoid("GRS 80", 6_378_137.0, 298.257222101),
    "wgs84": Ellipsoid("WGS 84", 6_378_137.0, 298.257223563),
    "airy": Ellipsoid("Airy 1830", 6_377_563.396, 299.3249646),
    "clarke1866": Ellipsoid("Clarke 1866", 6_378_206.4, 294.9786982),
    "clarke1880": Ellipsoid("Clarke 1880", 6_378_249.145, 293.465),
    "everest": Ellipsoid("Everest 1830", 6_377_276.345, 300.8017),
    "hayford": Ellipsoid("Hayford 1909", 6_378_388.0, 297.0),
    "krassovsky": Ellipsoid("Krassovsky 1940", 6_378_245.0, 298.3),
}
