"""The marks of Smetana's figure 6: curves of equal point error beside a base of 100 m.

On the sheet y runs right and x up.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, partial

import numpy as np
from msgspec import Struct

from nomograms.claims.angle_unit import AngleUnit
from nomograms.drawing.geometry.plane import Floats, floats, heading, points, segments
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.marks import RIGHT_SIDE, Curves, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.steps import SEXAGESIMAL, multiples
from nomograms.geodesy.intersection import SETTING_ERROR

BASE_M = 100.0
PART = "the figure"
# Angles of intersection that have an arc. The first and the last bound the figure.
_ARCS_DEG = (40, 60, 90, 130)
_ARCS_GON = (45, 70, 100, 145)
WEST_M, EAST_M, NORTH_M = -30, 130, 140


def contour_north_m(error_m: float, east_m: Floats) -> Floats:
    """His equation IX, for station 1 at the origin."""
    b_squared, triple = ((east_m - BASE_M) / BASE_M) ** 2, 3 * SETTING_ERROR**2
    return floats(
        np.sqrt(np.maximum(0, (error_m**2 - triple * east_m**2 * (b_squared + 1)) / (triple * (b_squared + 1.3))))
    )


def _is_shown(error_m: float, arcs_deg: Floats, east_m: Floats) -> Floats:
    """Whether station 1 is the better one on this contour, at an angle of intersection within the figure."""
    north_m = contour_north_m(error_m, east_m)
    angle_deg = np.degrees(np.arctan2(BASE_M * north_m, north_m**2 + east_m * (east_m - BASE_M)))
    better = north_m >= contour_north_m(error_m, BASE_M - east_m)
    return floats(better & (north_m > 0) & (angle_deg >= arcs_deg[0]) & (angle_deg <= arcs_deg[-1]))


def _stretches(holds: Callable[[Floats], Floats]) -> Iterator[tuple[float, float]]:
    """The stretches of y over which a condition holds."""
    east_m = np.linspace(WEST_M, EAST_M, 1601) + 0.013
    changes = np.flatnonzero(np.diff(holds(east_m)))
    before, after = east_m[changes], east_m[changes + 1]
    for _ in range(24):
        middle = (before + after) / 2
        same = holds(middle) == holds(before)
        before, after = np.where(same, middle, before), np.where(same, after, middle)
    yield from zip(after[::2].tolist(), before[1::2].tolist(), strict=True)


class Look(Struct, frozen=True):
    errors_cm: tuple[int, ...]  # that have a curve
    grid_step_m: Fraction
    shortest_curve_mm: float


def _choose_look(scale: float) -> Look:
    errors_cm = range(1, 20) if scale >= 0.6 else range(2, 20, 2)
    return Look(tuple(errors_cm), grid_step_m=Fraction(10), shortest_curve_mm=1.0)


class Marks:
    def __init__(self, angles: AngleUnit, scale: float, look: Look | None = None) -> None:
        self.angles = angles
        self._arc_values = floats(_ARCS_GON if angles.in_gon else _ARCS_DEG)
        self.arcs_deg = self._arc_values / angles.of_degrees(1.0)
        self.look = look or _choose_look(scale)
        self.mm_per_m = scale
        self.y_axis = Scale("y", Quantity("y", "m"), lambda y: scale * points(y, 0), WEST_M, EAST_M, RIGHT_SIDE)
        self.x_axis = Scale("x", Quantity("x", "m"), lambda x: scale * points(WEST_M, x), 0, NORTH_M)
        self.axes = Lines.named("axes", {axis.name: axis.carrier.corners for axis in (self.y_axis, self.x_axis)})
        step_m = self.look.grid_step_m
        east_m = floats(multiples(step_m, WEST_M + step_m, EAST_M))
        north_m = floats(multiples(step_m, step_m, NORTH_M))
        self.grid = (
            Lines(
                "grid of y", self.y_axis.quantity, east_m, scale * segments(points(east_m, 0), points(east_m, NORTH_M))
            ),
            Lines(
                "grid of x",
                self.x_axis.quantity,
                north_m,
                scale * segments(points(WEST_M, north_m), points(EAST_M, north_m)),
            ),
        )

    @cached_property
    def contours(self) -> Curves:
        """Each is drawn for station 1, and mirrored for station 2."""
        values, curves = [], []
        for error_cm in self.look.errors_cm:
            law = partial(self._on_contour, error_cm / 100)
            for west_m, east_m in _stretches(partial(_is_shown, error_cm / 100, self.arcs_deg)):
                curve = Polyline.trace(law, west_m, east_m)
                if curve.length_mm > self.look.shortest_curve_mm:
                    curves += [curve, Polyline(curve.corners * (-1, 1) + (BASE_M * self.mm_per_m, 0))]
                    values += [error_cm] * 2
        return Curves("curves of equal error", Quantity("M", "cm"), floats(values), curves, Numbering())

    def _on_contour(self, error_m: float, east_m: Floats) -> Floats:
        return self.mm_per_m * points(east_m, contour_north_m(error_m, east_m))

    @cached_property
    def arcs(self) -> Curves:
        """The base subtends the same angle from every point of an arc through its ends."""
        arcs = [Polyline.trace(partial(self._on_arc, angle), angle - 90, 270 - angle) for angle in self.arcs_deg]
        angles = Quantity("γ", "gon") if self.angles.in_gon else Quantity("γ", steps=SEXAGESIMAL)
        return Curves("angles of intersection", angles, self._arc_values, arcs, Numbering(ink=Ink.RED, slanted=True))

    def _on_arc(self, angle_deg: float, around_deg: Floats) -> Floats:
        cosine, sine = heading(angle_deg)
        return floats(self.mm_per_m * BASE_M / 2 * (floats([1, cosine / sine]) + heading(around_deg) / sine))
