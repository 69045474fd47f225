"""Smetana's own example, worked from the figures that the sheet prints."""

import numpy as np
from msgspec import Struct

from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.geometry.plane import floats
from nomograms.geodesy.intersection import Arrangement


class Example(Struct, frozen=True):
    """Coordinates in metres, and the bearings from stations 1 and 2 to S."""

    x1: float
    y1: float
    x2: float
    y2: float
    first_deg: float
    second_deg: float

    @property
    def coordinates(self) -> dict[str, float]:
        return {"x₁": self.x1, "y₁": self.y1, "x₂": self.x2, "y₂": self.y2}

    @property
    def case(self) -> Arrangement:
        given = (self.x2 - self.x1, self.y2 - self.y1, self.first_deg, self.second_deg)
        return Arrangement.numbered(0, *(floats([each]) for each in given))

    def values(self, angles: AngleUnit) -> dict[str, float]:
        """Everything that the sheet states on the way, by the exact formulas and in its unit of angles."""
        case = self.case
        base, first, second = (float(tangent[0]) for tangent in (case.base, case.first, case.second))
        east_m = float(case.base_m[0]) * (1 - second / base) / (1 - second / first)
        acute_deg = np.degrees(np.arctan(np.abs([base, first, second])))
        acute = dict(zip(("acute R₁₂", "acute R₁ₛ", "acute R₂ₛ"), angles.of_degrees(acute_deg).tolist(), strict=True))
        return acute | {
            "Δx₁₂": self.x2 - self.x1,
            "Δy₁₂": self.y2 - self.y1,
            "1 − q₁": 1 - second / base,
            "1 − q₂": 1 - second / first,
            "Δy₁ₛ": east_m,
            "Δx₁ₛ": east_m / first,
            "size of Δy₁ₛ": abs(east_m),
            "size of Δx₁ₛ": abs(east_m / first),
            "tan R₁ₛ": abs(first),
            "xₛ": self.x1 + east_m / first,
            "yₛ": self.y1 + east_m,
        }


def example_in(angles: AngleUnit) -> Example:
    """His bearings are 110° and 20°. In gon they are rounded to what a sheet prints."""
    per_degree = angles.of_degrees(1.0)
    first_deg, second_deg = (round(each * per_degree, 2) / per_degree for each in (110, 20))
    return Example(1000.0, 2000.0, 950.0, 2086.6, first_deg, second_deg)
