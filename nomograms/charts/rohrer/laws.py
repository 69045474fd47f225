"""The settings of Rohrer's chart, and the dimensions that follow from them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from nomograms.charts.common import ELLIPSOID, latitude_setting
from nomograms.drawing.scales.steps import rounded_up
from nomograms.errors import InputError
from nomograms.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid, Real
from nomograms.geodesy.heights import HARTL, Refraction
from nomograms.inputs.quantities import parse_angle_deg, parse_length, parse_number
from nomograms.inputs.settings import Setting, within

AB_MM = 400.0
TALLEST_BC_MM = 260.0
S_DECADE_MM = 500.0
_MM_PER_METRE = [factor * 10.0**power for power in range(3, -3, -1) for factor in (5, 4, 2.5, 2, 1)]


def _parse_k(typed: object) -> float | str:
    if str(typed).strip().casefold() == "hartl":
        return "hartl"
    try:
        return within(parse_number, -0.5, 0.5)(typed)
    except InputError as error:
        raise InputError(f"{error} Or write hartl for Hartl's law.") from None


EARTH_SETTINGS = (
    ELLIPSOID,
    latitude_setting("the latitude of the mean radius r", 47.75),
    Setting(
        "k", "the coefficient of refraction at sea level, or hartl for 0.1470 − 0.0008 per 100 m", _parse_k, "hartl"
    ),
    Setting(
        "k_change", "the change of k per 100 m of height; none if k is a number", within(parse_number, -0.003, 0.003)
    ),
)
HEIGHT_MAX = Setting(
    "height_max", "the greatest mean height H", within(partial(parse_length, unit="m"), 200, 9000, "m"), 4000.0, "m"
)
ORDINATE_MAX = Setting(
    "ordinate_max", "the greatest ordinate y", within(partial(parse_length, unit="km"), 20, 400, "km"), 150.0, "km"
)
SETTINGS = (
    *EARTH_SETTINGS,
    Setting("s_max", "the longest side s", within(partial(parse_length, unit="km"), 1, 50, "km"), 10.0, "km"),
    HEIGHT_MAX,
    ORDINATE_MAX,
    Setting("zenith_min", "the steepest sight", within(parse_angle_deg, 40, 70, "degrees"), 55.0, "degrees"),
)


def refraction_of(settings: Mapping[str, Any]) -> Refraction:
    law = HARTL if settings["k"] == "hartl" else Refraction(settings["k"])
    return law if settings["k_change"] is None else Refraction(law.at_sea_level, settings["k_change"])


@dataclass(frozen=True)
class Laws:
    """Each range is rounded outwards to a value that can carry a numeral."""

    ellipsoid: Ellipsoid
    latitude_deg: float
    refraction: Refraction
    s_max_km: float
    wanted_height_m: float
    ordinate_max_km: float
    zenith_min_deg: float
    scale: float

    @classmethod
    def of(cls, settings: Mapping[str, Any], scale: float) -> "Laws":
        s_max_km, ordinate_km = float(rounded_up(settings["s_max"], 2)), 10.0 * math.ceil(settings["ordinate_max"] / 10)
        earth = ELLIPSOIDS[settings["ellipsoid"]], settings["latitude"], refraction_of(settings)
        return cls(*earth, s_max_km, settings["height_max"], ordinate_km, 5.0 * (settings["zenith_min"] // 5), scale)

    @cached_property
    def radius_m(self) -> float:
        return float(self.ellipsoid.mean_radius_m(self.latitude_deg))

    # The diagram

    @property
    def ab_mm(self) -> float:
        return AB_MM * self.scale

    @cached_property
    def net_height_m(self) -> float:
        """The highest ray. y is estimated into the same net, so that must reach y's last mark too."""
        return max(self.wanted_height_m, (1000 * self.ordinate_max_km) ** 2 / (2 * self.radius_m))

    @cached_property
    def mm_per_m(self) -> float:
        """Of the correction: 40, or 1:25, for Rohrer's ranges."""
        largest_m = 1000 * self.s_max_km * self.net_height_m / self.radius_m
        return self.scale * next(each for each in _MM_PER_METRE if each * largest_m <= TALLEST_BC_MM)

    def side_mm(self, s_km: Real) -> Real:
        return self.ab_mm * s_km / self.s_max_km

    def height_mm(self, height_m: Real) -> Real:
        return self.mm_per_m * 1000 * self.s_max_km * height_m / self.radius_m

    def ordinate_mm(self, y_km: Real) -> Real:
        return self.mm_per_m * 1000 * self.s_max_km * (1000 * y_km) ** 2 / (2 * self.radius_m**2)

    # Scales I and II

    @property
    def decade_mm(self) -> float:
        """Of s. A decade of q₀s² is half as long."""
        return S_DECADE_MM * self.scale

    @property
    def q0_per_m(self) -> float:
        return (1 - self.refraction.at_sea_level) / (2 * self.radius_m)

    def log_side_mm(self, s_m: Real) -> Real:
        position_mm: Real = self.decade_mm * np.log10(s_m / 1000)
        return position_mm

    def term_mm(self, term_m: Real) -> Real:
        position_mm: Real = self.decade_mm / 2 * np.log10(term_m / (self.q0_per_m * 1000**2))
        return position_mm

    def zenith_mm(self, zenith_deg: Real) -> Real:
        """Left of scale II's zero, and so negative."""
        position_mm: Real = self.decade_mm * np.log10(np.sin(np.radians(zenith_deg)))
        return position_mm

    def refraction_mm(self, height_m: Real) -> Real:
        """log f, to the right of the same zero."""
        f = (1 - self.refraction.coefficient(height_m)) / (1 - self.refraction.at_sea_level)
        position_mm: Real = self.decade_mm / 2 * np.log10(f)
        return position_mm
