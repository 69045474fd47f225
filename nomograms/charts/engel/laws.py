"""The dimensions of Engel's diagrams, all derived from the ellipsoid (Engel 1906, part A).

A place in the triangle is given by its depth, measured from A along AB, and its distance from AB along the
parallel to BC. Both are in millimetres; a and b are in kilometres.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Self

from msgspec import Struct, field
from numpy.typing import ArrayLike

from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.geometry.plane import Floats, floats, points
from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD, ELLIPSOIDS, LOG10_E, Ellipsoid, Real
from nomograms.geodesy.spherical import UNITS_OF_7TH_DECIMAL, angular_term_arcsec, linear_term_m
from nomograms.structs import AbstractStructMeta

SIDE_MM = 400.0
BAND_SHARE = 0.025  # DB = BF = 10 mm
MIDDLE_LATITUDE_DEG = 45.0
SIN_60 = math.sqrt(3) / 2


def place(depth_mm: ArrayLike, across_mm: ArrayLike) -> Floats:
    """The point on the sheet, with A as the origin and BC level below it."""
    depth = floats(depth_mm)
    return points(floats(across_mm) - depth / 2, -SIN_60 * depth)


class Diagram(Struct, frozen=True, metaclass=AbstractStructMeta):
    ellipsoid: Ellipsoid
    latitude_deg: float
    scale: float
    angles: AngleUnit = field(default_factory=AngleUnit)

    a_power: ClassVar[int]
    symbol: ClassVar[str]  # of the result

    @classmethod
    def of(cls, settings: Mapping[str, Any], scale: float) -> Self:
        return cls(ELLIPSOIDS[settings["ellipsoid"]], abs(settings["latitude"]), scale, AngleUnit.of(settings))

    @abstractmethod
    def exact(self, a_m: Real, b_m: Real, radius_m: Real | float) -> Real:
        """The result by its formula, in the sheet's unit."""

    @property
    @abstractmethod
    def result_unit(self) -> str: ...

    @property
    @abstractmethod
    def result_on_bc(self) -> float:
        """The result that is as long as BC."""

    @property
    @abstractmethod
    def a_limit_km(self) -> float:
        """a at B."""

    @property
    @abstractmethod
    def b_limit_km(self) -> float:
        """b at C."""

    @property
    def side_mm(self) -> float:
        return SIDE_MM * self.scale

    @property
    def mm_per_result(self) -> float:
        return self.side_mm / self.result_on_bc

    @property
    def radius_m(self) -> float:
        return self.ellipsoid.mean_radius_m(MIDDLE_LATITUDE_DEG)

    @property
    def own_radius_m(self) -> float:
        """At the latitude for which the rays are drawn."""
        return self.ellipsoid.mean_radius_m(self.latitude_deg)

    def with_unit(self, result: str) -> str:
        return result + "″" if self.result_unit == "″" else f"{result} {self.result_unit}"

    def depth_mm(self, a_km: Real) -> Real:
        return self.side_mm * (a_km / self.a_limit_km) ** self.a_power

    def a_km(self, depth_mm: float) -> float:
        return float(self.a_limit_km * (depth_mm / self.side_mm) ** (1 / self.a_power))

    def latitude_factor(self, latitude_deg: float) -> float:
        """k(φ) = r²(45°) / r²(φ)."""
        return (self.radius_m / self.ellipsoid.mean_radius_m(latitude_deg)) ** 2

    def latitude_depth_mm(self, latitude_deg: float) -> float:
        """Where the joining lines give this latitude exactly: DE for 0°, BC for 45°, FG for 90°."""
        edge_deg, share = (0.0, BAND_SHARE) if latitude_deg < MIDDLE_LATITUDE_DEG else (90.0, -BAND_SHARE)
        wanted, at_edge = self.latitude_factor(latitude_deg), (1 + share) * self.latitude_factor(edge_deg)
        return self.side_mm * (1 + share * (wanted - 1) / (at_edge - 1 - share * wanted))

    def across_mm(self, b_km: Real, latitude_deg: float) -> Real:
        """The distance of b's mark from AB on a latitude's line."""
        return b_km / self.b_limit_km * self.latitude_factor(latitude_deg) * self.latitude_depth_mm(latitude_deg)

    def b_mark(self, b_km: Floats, latitude_deg: float) -> Floats:
        return place(self.latitude_depth_mm(latitude_deg), self.across_mm(b_km, latitude_deg))

    @property
    def centre_depth_mm(self) -> float:
        """H, where the lines through the marks on DE and FG meet AB."""
        on_de, on_fg = self.across_mm(1.0, 0.0), self.across_mm(1.0, 90.0)
        return self.side_mm * (1 + BAND_SHARE - 2 * BAND_SHARE * on_de / (on_de - on_fg))


class DiagramOne(Diagram, frozen=True):
    """p = a²b / 2r²."""

    a_power = 2
    symbol = "p"
    result_on_bc = 4.0
    result_unit = "m"

    KM2_PER_KM: ClassVar[int] = 10  # the area F that a kilometre of b stands for
    EXCESS_A_KM: ClassVar[float] = 0.1 * math.sqrt(2 * ARCSEC_PER_RAD)  # JK, section c
    LOG_STRETCH_B_KM: ClassVar[float] = 200 * LOG10_E / 3  # AL, section f
    UNITS_PER_M: ClassVar[int] = 100  # of the 7th decimal, in a reading on AL
    STRETCH_B_KM: ClassVar[float] = 10.0  # AM, section g

    def exact(self, a_m: Real, b_m: Real, radius_m: Real | float) -> Real:
        return linear_term_m(a_m, b_m, radius_m)

    def readings_on_al_m(self, first_km: float, second_km: float) -> list[float]:
        """The three readings for a side between these ordinates."""
        entered_km = (first_km / 2, (first_km + second_km) / 2, second_km / 2)
        return [self.exact(1000 * a_km, 1000 * self.LOG_STRETCH_B_KM, self.own_radius_m) for a_km in entered_km]

    @property
    def mm_per_excess(self) -> float:
        """On JK an arc second is as long as a metre of p."""
        return self.mm_per_result / self.angles.of_arcsec(1.0)

    @property
    def a_limit_km(self) -> float:
        return math.cbrt(2 * self.radius_m**2 * self.result_on_bc) / 1000

    @property
    def b_limit_km(self) -> float:
        return self.a_limit_km


class DiagramTwo(Diagram, frozen=True):
    """p′ = abρ / r²."""

    a_power = 1
    symbol = "p′"

    RESULT_ON_BC_ARCSEC: ClassVar[float] = 16.0
    CHANGE_ON_BC_M: ClassVar[float] = 4.0  # section h lays off a change of length at 100 mm per metre

    def exact(self, a_m: Real, b_m: Real, radius_m: Real | float) -> Real:
        return self.angles.of_arcsec(angular_term_arcsec(a_m, b_m, radius_m))

    @property
    def result_unit(self) -> str:
        return self.angles.small_symbol

    @property
    def result_on_bc(self) -> float:
        return self.angles.of_arcsec(self.RESULT_ON_BC_ARCSEC)

    @property
    def a_limit_km(self) -> float:
        return 2 * self.b_limit_km

    @property
    def b_limit_km(self) -> float:
        return math.sqrt(self.RESULT_ON_BC_ARCSEC / 2 * self.radius_m**2 / ARCSEC_PER_RAD) / 1000

    @property
    def mm_per_change_m(self) -> float:
        return self.side_mm / self.CHANGE_ON_BC_M

    @property
    def mm_per_log_unit(self) -> float:
        return 2 * self.scale

    @property
    def log_units_at_m(self) -> float:
        return UNITS_OF_7TH_DECIMAL * LOG10_E * self.CHANGE_ON_BC_M / (1000 * self.a_limit_km)
