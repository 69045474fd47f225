"""What the three aids share: bearings, the rule of signs, Jordan's example, and the readings that prove them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol

import numpy as np

from nomograms.charts.common import ANGLES, angle_text
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim, Readings
from nomograms.claims.facts import facts_note
from nomograms.claims.hand import spread
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import NOTE_FINE, Ink
from nomograms.drawing.scales.marks import Numbering, Quantity
from nomograms.drawing.scales.nets import net_values
from nomograms.drawing.scales.steps import SEXAGESIMAL
from nomograms.drawing.text.lettering import BASELINE, LEFT, Lettering, Text
from nomograms.geodesy.directions import coefficients, rho
from nomograms.geodesy.intersection import bearing_deg
from nomograms.language import localized, number, say

SOURCE = "W. Jordan, Handbuch der Vermessungskunde (1895), § 90."
SIDE = Quantity("S", "km")
SHORTEST_KM, LONGEST_KM = 1, 10
_CASES = 4000


@dataclass(frozen=True)
class Sides:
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

    def text(self, angle_deg: float) -> str:
        return f"{number(angle_deg / 0.9, '.2f')} gon" if self.in_gon else angle_text(round(angle_deg * 60) / 60)


class Aid(Protocol):
    def plate(self) -> Plate: ...

    def claim(self) -> Claim: ...


def chart_of(aid: Callable[[Angles, float, Any], Aid], look_type: type, name: str, summary: str) -> Chart:
    return Chart(
        name,
        summary,
        "A4",
        (ANGLES,),
        build=lambda settings, scale: aid(Angles(settings["angles"]), scale, None).plate(),
        claim=lambda settings, scale, look: aid(Angles(settings["angles"]), scale, look).claim(),
        look_type=look_type,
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
        "A bearing φ changes by a dx + b dy {seconds} when its far end moves by dx and dy decimetres "
        "(x north, y east).",
        seconds=say("centesimal seconds") if angles.in_gon else say("seconds"),
    )


def tenfold_rule() -> str:
    return say("For a shorter side enter 10 S and multiply a and b by 10; for a longer one, the reverse.")


def closing_notes(angles: Angles, given: Sequence[str], by_hand: str, scale: float) -> list[Note]:
    """The example, with the signs, and the facts. `given` are the example's values besides its bearing."""
    a, b = (number(each[0], "+.2f") for each in coefficients(EXAMPLE.north_m, EXAMPLE.east_m, angles.in_gon))
    values = "; ".join([f"φ = {angles.text(EXAMPLE.bearing_deg[0])}", *map(localized, given)])
    example = Note(say("Example and signs"), [f"{values} → a = {a}; b = {b}."], key=lambda mm: _signs(angles, mm))
    origin = say("A reconstruction: Jordan describes this aid in a few words, and all its dimensions are ours.")
    return [example, facts_note("", by_hand, f"{origin} {SOURCE}", scale)]


def _signs(angles: Angles, height_mm: float) -> Drawing:
    key, letters, (across, up) = Drawing(), Lettering(height_mm, Ink.NOTE, width=0.85), height_mm * floats([9.5, 3.8])
    key.lines([((-across, 0), (across, 0)), ((0, -up), (0, up + 1))], NOTE_FINE)
    key.arrowhead((0, up + 2), (0, 1), Ink.NOTE)
    key.arrowhead((across + 1, 0), (1, 0), Ink.NOTE)
    key.write(Text.at((1.2, up + 0.6), "x", letters, LEFT, BASELINE), Text.at((across + 1.8, 0), "y", letters, LEFT))
    for quadrant, (east, north) in enumerate(((1, 1), (1, -1), (-1, -1), (-1, 1))):
        ends = "…".join(angles.bearing.steps.write(Fraction(angles.right * k)) for k in (quadrant, quadrant + 1))
        signs = f"a {'−' if east > 0 else '+'}   b {'+' if north > 0 else '−'}"
        centre = floats([east * across, north * up]) / 2
        key.write(
            Text.at(centre + (0, 0.8 * height_mm), ends, letters),
            Text.at(centre - (0, 0.8 * height_mm), signs, Lettering(height_mm, Ink.NOTE, bold=True)),
        )
    return key
