"""Smetana's figure 6: curves of equal point error beside a base of 100 m. On the sheet y runs right and x up."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from nomograms.charts.smetana.build import SOURCE
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, heading, norm, points, segments
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE, EXAMPLE_DASHED, HEAVY, MEDIUM, NOTE_FINE, NOTE_HEAVY, SIDE, Ink, Pen
from nomograms.drawing.scales.marks import RIGHT_SIDE, Curves, Lines, Numbering, Quantity, Scale
from nomograms.drawing.scales.nets import number_curves
from nomograms.drawing.scales.steps import SEXAGESIMAL, multiples
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, LEFT, LETTERS, NUMERALS, RIGHT, TOP, Lettering, Text
from nomograms.geodesy.intersection import SETTING_ERROR, point_error_m
from nomograms.language import number, say

BASE_M = 100.0
ANGLES_DEG = (40, 60, 90, 130)  # of intersection; the first and last bound the figure
WEST_M, EAST_M, NORTH_M = -30, 130, 140
EXAMPLE_M = (80.0, 20.0)  # x, y
GRID = Pen(0.1, Ink.BLUE)
ARCS = (Pen(0.3, Ink.RED, (3.0, 1.0)), Pen(0.15, Ink.RED, (1.5, 1.0)))


def contour_north_m(error_m: float, east_m: Floats) -> Floats:
    """His equation IX, for station 1 at the origin."""
    b_squared, triple = ((east_m - BASE_M) / BASE_M) ** 2, 3 * SETTING_ERROR**2
    return floats(
        np.sqrt(np.maximum(0, (error_m**2 - triple * east_m**2 * (b_squared + 1)) / (triple * (b_squared + 1.3))))
    )


def _is_shown(error_m: float, east_m: Floats) -> Floats:
    """Whether station 1 is the better one on this contour, at an angle of intersection within the figure."""
    north_m = contour_north_m(error_m, east_m)
    angle_deg = np.degrees(np.arctan2(BASE_M * north_m, north_m**2 + east_m * (east_m - BASE_M)))
    better = north_m >= contour_north_m(error_m, BASE_M - east_m)
    return floats(better & (north_m > 0) & (angle_deg >= ANGLES_DEG[0]) & (angle_deg <= ANGLES_DEG[-1]))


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


@dataclass(frozen=True)
class Look:
    errors_cm: tuple[int, ...]  # that have a curve
    grid_step_m: Fraction
    shortest_curve_mm: float


def _choose_look(scale: float) -> Look:
    errors_cm = range(1, 20) if scale >= 0.6 else range(2, 20, 2)
    return Look(tuple(errors_cm), grid_step_m=Fraction(10), shortest_curve_mm=1.0)


class Marks:
    def __init__(self, scale: float, look: Look | None = None) -> None:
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
            for west_m, east_m in _stretches(partial(_is_shown, error_cm / 100)):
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
        arcs = [Polyline.trace(partial(self._on_arc, angle), angle - 90, 270 - angle) for angle in ANGLES_DEG]
        angles = Quantity("γ", steps=SEXAGESIMAL)
        return Curves("angles of intersection", angles, floats(ANGLES_DEG), arcs, Numbering(ink=Ink.RED, slanted=True))

    def _on_arc(self, angle_deg: float, around_deg: Floats) -> Floats:
        cosine, sine = heading(angle_deg)
        return floats(self.mm_per_m * BASE_M / 2 * (floats([1, cosine / sine]) + heading(around_deg) / sine))


def _claim(marks: Marks) -> Claim:
    def procedures(measured: Measured, hand: Hand) -> list[Readings]:
        contours = measured.curves[marks.contours.name]
        samples = [curve.corners[::3] for curve in contours.curves]
        places, read_cm = (
            hand.place(np.concatenate(samples)),
            np.repeat(contours.values, [len(each) for each in samples]),
        )
        north_m, east_m = (measured.scales[axis.name].value_at(places) for axis in (marks.x_axis, marks.y_axis))
        exact_cm = 100 * point_error_m(north_m, east_m, BASE_M)
        nudged_cm = [100 * point_error_m(north_m + x, east_m + y, BASE_M) for x, y in ((0.01, 0), (0, 0.01))]
        mm_per_cm = 0.01 * marks.mm_per_m / norm(points(*nudged_cm) - exact_cm[:, None])
        return [Readings("point error", "cm", {"x": north_m, "y": east_m}, read_cm, exact_cm, mm_per_cm)]

    part = Part("the figure", (marks.axes, *marks.grid), (marks.y_axis, marks.x_axis), (marks.contours, marks.arcs))
    return Claim([part], procedures, look=marks.look)


def _build(marks: Marks) -> Plate:
    figure, size = Drawing(), marks.mm_per_m
    for lines in marks.grid:
        figure.lines(lines.segments, GRID)
    for index, arc in enumerate(marks.arcs.curves):
        figure.path(arc.corners, ARCS[index not in (0, len(ANGLES_DEG) - 1)])
    for error_cm, curve in zip(marks.contours.values, marks.contours.curves, strict=True):
        figure.path(curve.corners, replace(HEAVY, width_mm=0.4) if error_cm % 5 == 0 else MEDIUM)
    figure.lines(marks.axes.segments, SIDE)
    example = size * floats(EXAMPLE_M[::-1])
    figure.ring(example, 1.2, EXAMPLE)
    figure.dot(example, 0.35, Ink.EXAMPLE)
    for axis in (marks.y_axis, marks.x_axis):
        draw_scale(figure, axis, replace(STANDARD, pitch_mm=9, bold_step=Fraction(100)))
    for name, east_m in (("1", 0), ("2", BASE_M)):
        figure.dot((size * east_m, 0), 0.7, Ink.NOTE)
        figure.write(
            Text.at(
                (size * east_m, -8.3), say("station {number}", number=name), replace(LETTERS, height_mm=2.2), up=TOP
            )
        )
    figure.write(
        Text.at((size * EAST_M, -12.5 if size < 0.8 else -8.3), say("y in m"), CAPTIONS, RIGHT, TOP),
        Text.at((size * WEST_M, size * NORTH_M + 2.5), say("x in m"), CAPTIONS, LEFT, BASELINE),
    )
    number_curves(figure, marks.arcs, NUMERALS)
    number_curves(figure, marks.contours, replace(NUMERALS, height_mm=2.0))

    steps = numbered(
        say("Find the new point S by its coordinates, with the base from station 1 to station 2 along y."),
        say("Read its mean error M in cm between the solid curves. It grows in proportion to the base."),
        say("The dashed arcs (slanted numerals) give the angle γ at which the two rays meet."),
    )
    example_text = say(
        "Example, marked by the ring: x = {x} m and y = {y} m give M = {error} cm.",
        x=number(EXAMPLE_M[0]),
        y=number(EXAMPLE_M[1]),
        error=number(100 * float(point_error_m(floats(EXAMPLE_M[:1]), floats(EXAMPLE_M[1:]), BASE_M)[0]), ".1f"),
    )
    constants = say("One setting on the rule errs by m = 0.051 %. The base is 100 m. B = (Δy − Δy₁₂) / Δy₁₂.")
    purpose = say("The mean error of a point intersected with the rule, from whichever station gives the smaller one.")
    notes = [
        Note(say("How to use it"), [*steps, example_text], key=_key),
        facts_note(constants, rounded(0.02 / size) + " cm", SOURCE, size),
    ]
    formula = "M² = 3m² (Δy² (B² + 1) + Δx² (B² + " + number(1.3) + "))"
    return Plate(
        say("Smetana's point errors"),
        formula,
        purpose,
        figure,
        notes,
        stands=((0.5, 0.62), (0.5, 0.5), (0.5, 0.0), (1.0, 0.5)),
    )


def _key(height_mm: float) -> Drawing:
    key, letters = Drawing(), Lettering(height_mm, Ink.NOTE)
    first, second, new = height_mm * floats([(0, 0), (13, 0), (4, 7)])
    key.line(first, second, NOTE_HEAVY)
    key.path([first, new, second], EXAMPLE_DASHED)
    key.path(new + 1.3 * height_mm * heading(np.linspace(-120, -38, 9)), NOTE_FINE)
    key.write(
        Text.at(first - (1.5, 0), "1", letters, RIGHT),
        Text.at(second + (1.5, 0), "2", letters, LEFT),
        Text.at(new + (0, 1), "S", letters, up=BASELINE),
        Text.at(new + height_mm * floats([0.4, -2.2]), "γ", letters),
    )
    return key


CHART = Chart(
    "smetana-errors",
    "Smetana's curves of equal point error for intersections worked on his rule",
    "A4",
    (),
    build=lambda _, scale: _build(Marks(scale)),
    claim=lambda _, scale, look: _claim(Marks(scale, look)),
    look_type=Look,
)
