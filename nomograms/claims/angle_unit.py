"""The unit in which a sheet or a working states its angles. Inside the program they stay degrees and arc seconds."""

import math
from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from nomograms.drawing.scales.steps import SEXAGESIMAL, exact
from nomograms.geodesy.ellipsoid import Real
from nomograms.inputs.quantities import ARCSEC_PER_CC, DEGREES_PER_GON
from nomograms.language import number

_CC_DECIMALS = 4  # a centesimal second is the fourth decimal of a gon


class AngleUnit(Struct, frozen=True):
    """Degrees with arc seconds, or gon with centesimal seconds (cc)."""

    in_gon: bool = False

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "AngleUnit":
        return cls(settings.get("angles") == "gon")

    @property
    def symbol(self) -> str:
        return "gon" if self.in_gon else "°"

    @property
    def small_symbol(self) -> str:
        return "cc" if self.in_gon else "″"

    def of_degrees(self, angle_deg: Real) -> Real:
        return angle_deg / DEGREES_PER_GON if self.in_gon else angle_deg

    def of_arcsec(self, angle_arcsec: Real) -> Real:
        return angle_arcsec / ARCSEC_PER_CC if self.in_gon else angle_arcsec

    def text(self, angle_deg: float, second_decimals: int = 0) -> str:
        """An angle to so many decimals of a second: 79°29′04″ or 88.3160 gon."""
        if not math.isfinite(angle_deg):
            return "?"
        if self.in_gon:
            return number(self.of_degrees(angle_deg), f"z.{_CC_DECIMALS + second_decimals}f") + " gon"
        return SEXAGESIMAL.write(exact(round(angle_deg * 3600, second_decimals)) / 3600)

    def round_text(self, angle_deg: float) -> str:
        """An angle with no needless figures: 180° or 200 gon."""
        return number(self.of_degrees(angle_deg)) + (" gon" if self.in_gon else "°")

    def small_text(self, angle_arcsec: float, pattern: str = "z.1f") -> str:
        """A small angle in seconds: 9.8″ or 30.3 cc."""
        return number(self.of_arcsec(angle_arcsec), pattern) + (" cc" if self.in_gon else "″")
