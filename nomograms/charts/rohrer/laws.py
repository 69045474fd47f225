"""The settings of Rohrer's chart, and the dimensions that follow from them."""

import math
from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.charts.common import ANGLES, ELLIPSOID, latitude_setting
from nomograms.charts.grid_settings import GRID_SETTINGS, grid_of
from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.scales.steps import rounded_up
from nomograms.errors import InputError
from nomograms.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid, Real
from nomograms.geodesy.grids import GAUSS, Grid
from nomograms.geodesy.heights import HARTL, Refraction, grid_side_correction_m, side_correction_m
from nomograms.inputs.quantities import parse_angle_deg, parse_length, parse_number
from nomograms.inputs.settings import Setting, within

AB_MM = 400.0
S_DECADE_MM = 500.0
STEEPEST_DEG = 40
ZENITH_STEP = 5  # scale II starts on a multiple of this, in degrees or gon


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
        "k",
        "the coefficient of refraction at sea level, or hartl for 0.1470 − 0.0008 per 100 m",
        _parse_k,
        "hartl",
        limits="-0.5 to 0.5, hartl",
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
    Setting("zenith_min", "the steepest sight", within(parse_angle_deg, STEEPEST_DEG, 70, "degrees"), 55.0, "degrees"),
)
CHART_SETTINGS = (*SETTINGS, *GRID_SETTINGS, ANGLES)  # the tables take neither a grid nor gon


def refraction_of(settings: Mapping[str, Any]) -> Refraction:
    law = HARTL if settings["k"] == "hartl" else Refraction(settings["k"])
    return law if settings["k_change"] is None else Refraction(law.at_sea_level, settings["k_change"])


class Laws(Struct, frozen=True, dict=True):
    """Each range is rounded outwards to a value that can carry a numeral."""

    ellipsoid: Ellipsoid
    latitude_deg: float
    refraction: Refraction
    s_max_km: float
    wanted_height_m: float
    ordinate_max_km: float
    zenith_min_deg: float
    scale: float
    grid: Grid
    angles: AngleUnit

    @classmethod
    def of(cls, settings: Mapping[str, Any], scale: float) -> "Laws":
        angles = AngleUnit.of(settings)
        step_deg = ZENITH_STEP / angles.of_degrees(1.0)
        return cls(
            ellipsoid=ELLIPSOIDS[settings["ellipsoid"]],
            latitude_deg=settings["latitude"],
            refraction=refraction_of(settings),
            s_max_km=float(rounded_up(settings["s_max"], 2)),
            wanted_height_m=settings["height_max"],
            ordinate_max_km=10.0 * math.ceil(settings["ordinate_max"] / 10),
            zenith_min_deg=step_deg * math.floor(round(settings["zenith_min"] / step_deg, 12)),
            scale=scale,
            grid=grid_of(settings) if "grid" in settings else GAUSS,
            angles=angles,
        )

    def degrees(self, angle: Real) -> Real:
        """An angle that is given in the sheet's unit."""
        return angle / self.angles.of_degrees(1.0)

    @cached_property
    def radius_m(self) -> float:
        return float(self.ellipsoid.mean_radius_m(self.latitude_deg))

    # The diagram

    @property
    def ab_mm(self) -> float:
        return AB_MM * self.scale

    def side_mm(self, s_km: Real) -> Real:
        return self.ab_mm * s_km / self.s_max_km

    def for_height_m(self, height_m: Real) -> Real:
        """The height of H's mark on BC, in metres of S − s. A central scale under 1 raises all these marks."""
        at_sea_level = 1 / self.grid.central_scale - 1 + self._lift
        return 1000 * self.s_max_km * (at_sea_level + height_m / self.radius_m / self.grid.central_scale)

    def for_ordinate_m(self, y_km: Real) -> Real:
        """The same for y. In another grid than Rohrer's it follows the strict scale factor, as y may be large."""
        if self.grid == GAUSS:
            return 1000 * self.s_max_km * (1000 * y_km / self.radius_m) ** 2 / 2
        factor = self.grid.scale_factor(1000 * y_km / self.grid.central_scale, self.radius_m)
        return 1000 * self.s_max_km * (1 / self.grid.central_scale - 1 / factor + self._lift)

    @property
    def _lift(self) -> float:
        """A central scale over 1 would put H = 0 under AB. So all marks on BC are raised by this share of s."""
        return max(0.0, 1 - 1 / self.grid.central_scale)

    def exact_correction_m(self, side_m: Real, height_m: Real, y_km: Real) -> Real:
        """S − s. y is the distance from the central meridian as the grid measures it."""
        if self.grid == GAUSS:
            return side_correction_m(side_m, height_m, 1000 * y_km, self.radius_m)
        return grid_side_correction_m(side_m, height_m, 1000 * y_km / self.grid.central_scale, self.radius_m, self.grid)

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
