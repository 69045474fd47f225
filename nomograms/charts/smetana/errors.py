"""Smetana's figure 6: curves of equal point error beside a base of 100 m."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import partial

import numpy as np

from nomograms.charts.common import ANGLES
from nomograms.charts.smetana.build import SOURCE
from nomograms.charts.smetana.error_marks import BASE_M, EAST_M, NORTH_M, PART, WEST_M, Look, Marks
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim, Part, Readings
from nomograms.claims.facts import error_by_hand, facts_note, rounded
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption, Said, Statement, Truth
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, heading, norm, points, segments
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE_DASHED, HEAVY, MEDIUM, NOTE_FINE, NOTE_HEAVY, SIDE, Ink, Pen
from nomograms.drawing.scales.curve_numerals import number_curves
from nomograms.drawing.scales.family_names import name_on_line
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.checked import checked
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, LEFT, LETTERS, NUMERALS, RIGHT, TOP, Lettering, Text
from nomograms.drawing.working import Trace, traced
from nomograms.geodesy.intersection import SETTING_ERROR, point_error_m
from nomograms.language import localized, number, say
from nomograms.structs import replace

GRID = Pen(0.1, Ink.BLUE)
ARCS = (Pen(0.3, Ink.RED, (3.0, 1.0)), Pen(0.15, Ink.RED, (1.5, 1.0)))
EXAMPLE_M = {"base": 250.0, "true x": 190.0, "true y": 55.0}
_ERROR_BY_HAND_CM = 0.02  # at the standard size, where the curves are some 7 mm apart
_NAMES = replace(CAPTIONS, height_mm=2.0, width=0.92)
_STATION_REACH_MM = 12.0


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

    part = Part(PART, (marks.axes, *marks.grid), (marks.y_axis, marks.x_axis), (marks.contours, marks.arcs))
    captions = [Caption.heading(PART, axis) for axis in part.scales]
    for name, east_m in (("1", 0), ("2", BASE_M)):
        place = floats([(marks.mm_per_m * east_m, 0)])
        captions.append(Caption("y", PART, f"station {name}", rf"\D+ {name}", place, _STATION_REACH_MM))
    statements = [
        Statement("example", partial(_true_example, marks)),
        Statement("accuracy", lambda said: Truth(errors={"error": error_by_hand(said, "point error")})),
        Statement("constants", lambda _: Truth({"m": 100 * SETTING_ERROR, "base": BASE_M})),
    ]
    return Claim([part], procedures, look=marks.look, captions=captions, statements=statements)


def _true_example(marks: Marks, said: Said) -> Truth:
    given = said.numbers
    if "base" in given:
        values = _example_values(marks.angles, given)
        return Truth(values, traces={PART: [_trace(marks, values)]})
    # Format 1 had an example for the base of the figure, marked by a ring alone.
    values = _example_values(marks.angles, {"base": BASE_M, "true x": given["x"], "true y": given["y"]})
    return Truth(values, traces={PART: [Trace(_trace(marks, values).rings)]})


def _example_values(angles: AngleUnit, given: Mapping[str, float]) -> dict[str, float]:
    ratio = given["base"] / BASE_M
    north_m = given["true x"] / ratio
    east_m = given["true y"] / ratio
    error_cm = 100 * float(point_error_m(floats(north_m), floats(east_m), BASE_M))
    angle_deg = math.degrees(math.atan2(east_m, north_m) + math.atan2(BASE_M - east_m, north_m))
    angle = angles.of_degrees(angle_deg)
    return {"ratio": ratio, "x": north_m, "y": east_m, "M": error_cm, "true M": ratio * error_cm, "γ": angle}


def _trace(marks: Marks, values: Mapping[str, float]) -> Trace:
    point = marks.mm_per_m * floats([values["y"], values["x"]])
    feet = floats([marks.y_axis.law(floats(values["y"])), marks.x_axis.law(floats(values["x"]))])
    return Trace(point[None], rulings=segments(feet, point))


def _figure(marks: Marks) -> Drawing:
    figure = Drawing()
    size = marks.mm_per_m
    for lines in marks.grid:
        figure.lines(lines.segments, GRID)
    for index, arc in enumerate(marks.arcs.curves):
        figure.path(arc.corners, ARCS[index not in (0, len(marks.arcs.curves) - 1)])
    for error_cm, curve in zip(marks.contours.values, marks.contours.curves, strict=True):
        figure.path(curve.corners, replace(HEAVY, width_mm=0.4) if error_cm % 5 == 0 else MEDIUM)
    figure.lines(marks.axes.segments, SIDE)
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
    named = marks.contours.curves[int(np.argmax(marks.contours.values == 8))].corners
    name_on_line(figure, named[len(named) // 4 :], say("{name} in {unit}", name="M", unit="cm"), _NAMES)
    named = marks.arcs.curves[0].corners
    angle = say("{name} in {unit}", name="γ", unit="gon") if marks.angles.in_gon else say("angle γ")
    name_on_line(figure, named[len(named) * 53 // 100 :], angle, _NAMES)
    return figure


def _build(marks: Marks) -> Plate:
    steps = numbered(
        say(
            "The base runs from station 1 along y to station 2. Take the new point's x and y from station 1, x without "
            "its sign. Divide both by f = base / 100 m."
        ),
        say("Go up from y and across from x. Where the two meet, read M in cm between the solid curves."),
        say("Multiply M by f."),
        say("Between the dashed arcs (slanted numerals) read the angle γ at which the two rays meet."),
    )
    values = _example_values(marks.angles, EXAMPLE_M)
    constants = say(
        "One setting on the rule errs by m = {error} %. The figure's base is Δy₁₂ = {base} m.",
        error=checked("constants.m", number(100 * SETTING_ERROR)),
        base=checked("constants.base", number(BASE_M)),
    )
    by_hand = checked("accuracy.error", rounded(_ERROR_BY_HAND_CM / marks.mm_per_m) + " cm")
    purpose = say(
        "The mean error M of a point S intersected with the rule. Δx and Δy lead to S from whichever station gives "
        "the smaller M, Δy₁₂ leads from there to the other, and B = (Δy − Δy₁₂) / Δy₁₂."
    )
    notes = [
        Note(say("How to use it"), steps, key=_key),
        _example(marks.angles, values),
        facts_note(constants, by_hand, SOURCE, marks.mm_per_m),
    ]
    return Plate(
        say("Smetana's point errors"),
        localized("M² = 3m² (Δy² (B² + 1) + Δx² (B² + 1.3))"),
        purpose,
        traced(_figure(marks), [_trace(marks, values)]),
        notes,
        stands=((1.0, 0.5), (0.5, 0.62), (1.0, 0.0)),
    )


def _example(angles: AngleUnit, values: Mapping[str, float]) -> Note:
    def stated(name: str, pattern: str = "g", unit: str = "") -> str:
        return checked(f"example.{name}", number({**EXAMPLE_M, **values}[name], pattern) + unit)

    given = say(
        "A base of {base} m; x = {x} m; y = {y} m.", base=stated("base"), x=stated("true x"), y=stated("true y")
    )
    steps = numbered(
        say("Divided by f = {ratio}: x = {x} m; y = {y} m.", ratio=stated("ratio"), x=stated("x"), y=stated("y")),
        say("At the ring, M = {error} cm.", error=stated("M", ".1f")),
        f"{stated('M', '.1f')} cm × {stated('ratio')} = {stated('true M', '.0f')} cm.",
        f"γ = {stated('γ', '.0f', ' gon' if angles.in_gon else '°')}.",
    )
    return Note(say("Example"), [given, *steps])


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
    (ANGLES,),
    build=lambda settings, scale: _build(Marks(AngleUnit.of(settings), scale)),
    claim=lambda settings, scale, look: _claim(Marks(AngleUnit.of(settings), scale, look)),
    look_type=Look,
    instruments="nomograms.charts.smetana.page_errors:instruments",
)
