"""What the three aids share: bearings, the rule of signs, Jordan's example, and the readings that prove them."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol

import numpy as np
from msgspec import Struct

from nomograms.charts.common import ANGLES, angle_text
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim, Readings
from nomograms.claims.hand import spread
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.marks import Numbering, Quantity
from nomograms.drawing.scales.nets import net_values
from nomograms.drawing.scales.steps import SEXAGESIMAL
from nomograms.geodesy.directions import coefficients, rho
from nomograms.geodesy.intersection import bearing_deg
from nomograms.language import localized, number, say

SOURCE = "W. Jordan, Handbuch der Vermessungskunde (1895), § 90."
SIDE = Quantity("S", "km")
SHORTEST_KM, LONGEST_KM = 1, 10
_CASES = 4000


class Sides(Struct, frozen=True):
    north_m: Floats
    east_m: Floats

    @classmethod
    def polar(cls, bearing_deg: Floats, length_m: Floats) -> "Sides":
        quadrant = np.radians(bearing_deg)
        # Rounded, so that a side along an axis has a true zero.
        return cls(length_m * np.cos(quadrant).round(15), length_m * np.sin(quadrant).round(15))

    @property
    def bearing_deg(self) -> Floats:
        return bearing_deg(self.north_m, self.east_m)

    @property
    def acute_deg(self) -> Floats:
        """From the x axis."""
        return floats(np.degrees(np.arctan2(np.abs(self.east_m), np.abs(self.north_m))))

    @property
    def length_km(self) -> Floats:
        return floats(np.hypot(self.north_m, self.east_m) / 1000)

    @property
    def tenfolds(self) -> Floats:
        """The power of ten that brings S on to a net. The sizes read there are multiplied by it too."""
        return floats(10 ** -np.floor(np.log10(self.length_km)))

    def signed(self, a: Floats, b: Floats) -> tuple[Floats, Floats]:
        return -np.sign(self.east_m) * np.abs(a) + 0.0, np.sign(self.north_m) * np.abs(b) + 0.0


EXAMPLE = Sides(floats([-2498.37]), floats([-1023.85]))


class Angles:
    """Degrees and seconds, or gon and centesimal seconds."""

    def __init__(self, name: str) -> None:
        self.in_gon = name == "gon"
        self.right = 100 if self.in_gon else 90
        self.bearing = Quantity("φ", "gon") if self.in_gon else Quantity("φ", steps=SEXAGESIMAL)
        self.largest = rho(self.in_gon) / 1e4  # of ξ and η
        self.unit = "cc/dm" if self.in_gon else "″/dm"

    @property
    def four_quadrants(self) -> tuple[Numbering, ...]:
        half = 2 * self.right
        return Numbering(), Numbering(-1, half, slanted=True), Numbering(1, half), Numbering(-1, 2 * half, slanted=True)

    def radians(self, angles: Floats) -> Floats:
        return angles / self.right * np.pi / 2

    def of_degrees(self, angles_deg: Floats) -> Floats:
        return angles_deg / 90 * self.right

    def round_text(self, angle: Fraction) -> str:
        """Of an angle that is in the sheet's own unit."""
        return f"{self.bearing.steps.write(angle)} {self.bearing.unit}".strip()

    def text(self, angle_deg: float) -> str:
        return f"{number(angle_deg / 0.9, '.2f')} gon" if self.in_gon else angle_text(round(angle_deg * 60) / 60)


class Aid(Protocol):
    def plate(self) -> Plate: ...

    def claim(self) -> Claim: ...


def chart_of(
    aid: Callable[[Angles, float, Any], Aid], look_type: type, name: str, summary: str, instruments: str
) -> Chart:
    return Chart(
        name,
        summary,
        "A4",
        (ANGLES,),
        build=lambda settings, scale: aid(Angles(settings["angles"]), scale, None).plate(),
        claim=lambda settings, scale, look: aid(Angles(settings["angles"]), scale, look).claim(),
        look_type=look_type,
        instruments=f"nomograms.charts.jordan.{instruments}",
    )


def sides_on_net(reach_mm: float, gap_mm: float) -> tuple[Fraction, ...]:
    """The values of S that get a line, where the line for S lies at `reach_mm` / S."""
    return tuple(net_values(lambda km: reach_mm / km, LONGEST_KM, Fraction(1), gap_mm, low=SHORTEST_KM))


def prove(
    angles: Angles, read: Callable[[Sides], tuple[Floats, Floats]], mm_per_unit: Callable[[Floats], Floats | float]
) -> list[Readings]:
    """Sides of all bearings and lengths. `mm_per_unit` is asked for the exact coefficients."""
    bearing_deg, log_km = spread(_CASES, (0.01, 359.99), (0, 0.999))
    sides, inputs = Sides.polar(bearing_deg, 1000 * 10**log_km), {"bearing": bearing_deg, "S": 10**log_km}
    exact = coefficients(sides.north_m, sides.east_m, angles.in_gon)
    return [
        Readings(name, angles.unit, inputs, chart, own, mm_per_unit(own))
        for name, chart, own in zip("ab", read(sides), exact, strict=True)
    ]


def formula(angles: Angles) -> str:
    size = f"{angles.largest:.4f}"
    return localized(f"a = −{size} sin φ / S; b = {size} cos φ / S")


def purpose(angles: Angles) -> str:
    return say(
        "The bearing φ of a side of S km changes by a·dx + b·dy {seconds} when its far end moves by dx and dy "
        "decimetres (x north, y east).",
        seconds=say("centesimal seconds") if angles.in_gon else say("seconds"),
    )
