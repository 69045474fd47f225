"""The notes on Engel's sheets. words.py checks the numbers that are marked here."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from nomograms.charts import dividers
from nomograms.charts.common import angle_text
from nomograms.charts.engel.example import Example
from nomograms.charts.engel.key import key
from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG, Diagram, DiagramOne
from nomograms.charts.engel.marks import Marks
from nomograms.claims.facts import facts_note, rounded
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.text.checked import checked
from nomograms.geodesy import spherical
from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD
from nomograms.language import number, say

HAND_ERROR_MM = 0.25  # of the length read, from five settings of 0.1 mm
SOURCE = (
    "E. Engel, “Zwei Diagramme zur Ermittlung kleiner sphärischer Größen und ihrer Logarithmen”, "
    "Österreichische Zeitschrift für Vermessungswesen 4 (1906)."
)

# The inputs of the special lines' examples
AREA_KM2 = 300.0
ORDINATES_KM = (40.0, 60.0)
SIDE_KM, CHANGE_M = 40.0, 0.5


def plate_1(example: Example, figure: Drawing, insets: Sequence[Drawing]) -> Plate:
    diagram = example.marks.diagram
    purpose = say("Small spherical terms p in metres, for lengths a and b in kilometres. r is the earth's mean radius.")
    beyond = say(
        "p has the sign of b. Halve a or b until both fit their scales; multiply p by 4 for each halving of a, "
        "and by 2 for each of b."
    )
    special_lines = [("JK", _excess(diagram)), ("AL", _log_stretch(diagram)), ("AM", _stretch(diagram))]
    notes = [
        _how_to(example.marks, beyond),
        _example(example),
        Note(say("The dash-dotted lines"), special_lines, on_right=True),
        _facts(diagram),
    ]
    return Plate(say("Engel's diagram I"), "p = a² b / 2r²", purpose, figure, notes, insets)


def plate_2(example: Example, figure: Drawing, insets: Sequence[Drawing]) -> Plate:
    diagram = example.marks.diagram
    purpose = say(
        "Small spherical angles p′ in {unit}, such as the convergence of ordinates, for lengths a and b in "
        "kilometres. r is the earth's mean radius.",
        unit=small_angle_name(diagram),
    )
    beyond = say("p′ has the sign of a × b. Halve a or b until both fit their scales; double p′ for each halving.")
    notes = [_how_to(example.marks, beyond), _example(example), _additament(), _facts(diagram)]
    return Plate(say("Engel's diagram II"), "p′ = a b ρ / r²", purpose, figure, notes, insets)


def small_angle_name(diagram: Diagram) -> str:
    return "cc" if diagram.angles.in_gon else say("seconds")


def _stated(name: str, value: float, pattern: str = "g") -> str:
    return checked(f"example.{name}", number(value, pattern))


def _how_to(marks: Marks[Any], beyond: str) -> Note:
    diagram = marks.diagram
    latitude = checked("constants.φ", angle_text(diagram.latitude_deg))
    usual = (
        say("{latitude} on the line BC", latitude=latitude) if diagram.latitude_deg == MIDDLE_LATITUDE_DEG else latitude
    )
    steps = numbered(
        say(
            "Find b at the foot. Follow its red joining line, or go between two, up through the latitude band to "
            "your latitude φ, normally {usual}.",
            usual=usual,
        ),
        say(
            "At φ = {latitude}, change there to the ray that runs to A. For another φ, or between two rays, lay "
            "a straightedge from that point to A as your ray.",
            latitude=latitude,
        ),
        say("Find a on the left side AB. Follow its level line, or a straightedge to a on AC, to your ray."),
        say(
            "Read {p} at this crossing, between the dashed lines (slanted numerals). AB is 0, and "
            "their step is {step}.",
            p=diagram.symbol,
            step=diagram.with_unit(checked("size.step", number(float(marks.look.results[0])))),
        ),
        say(
            "For more figures, set the dividers along the level line from AB to the crossing. If {p} is over {most}, "
            "set them from a heavy dashed line instead, and add that line's value after step 6.",
            p=diagram.symbol,
            most=diagram.with_unit(checked("size.most", number(float(marks.look.dividers.high)))),
        ),
        dividers.how_to_read(),
    )
    return Note(say("How to use it"), [beyond, *steps])


def _example(example: Example) -> Note:
    diagram = example.marks.diagram
    below, above = example.dashed_lines
    result = diagram.with_unit(_stated("p", example.result, f".{example.decimals}f"))
    way = say(
        "The joining line for b = {b} km meets φ = {latitude} at the lower ring. The ray from there crosses the "
        "level line for a = {a} km at the upper ring.",
        a=_stated("a", example.a_km),
        b=_stated("b", example.b_km),
        latitude=checked("example.φ", angle_text(diagram.latitude_deg)),
    )
    between = say(
        "That lies between the dashed lines {below} and {above}.",
        below=_stated("below", float(below)),
        above=_stated("above", float(above)),
    )
    read = example.on_dividers.sum_text(example.decimals)
    if example.start:
        start = _stated("start", float(example.start))
        span = say("From the dashed line {start}, the dividers (thick line) read {read}.", start=start, read=read)
        total = f"{start} + {read} = {result}"
    else:
        span = say("From AB, the dividers (thick line) read {read}.", read=read)
        total = result
    paragraphs = [("1–3", way), ("4", between), ("5, 6", f"{span} {diagram.symbol} = {total}.")]
    return Note(say("Example"), paragraphs, key=partial(key, diagram.symbol))


def _excess(diagram: Diagram) -> str:
    excess_arcsec = spherical.excess_arcsec(1e6 * AREA_KM2, diagram.own_radius_m)
    return say(
        "Spherical excess ε of a triangle. Find its area at the foot, and its ray as for b. Take the length along "
        "JK from AB to that ray, and read it on the scale for ε. {area} km² gives ε = {excess}.",
        area=_stated("F", AREA_KM2),
        excess=checked("example.ε", diagram.angles.small_text(excess_arcsec, ".2f")),
    )


def _log_stretch(diagram: DiagramOne) -> str:
    first_km, second_km = ORDINATES_KM
    readings_m = diagram.readings_on_al_m(first_km, second_km)
    units = spherical.log_stretch_units(1000 * first_km, 1000 * second_km, diagram.own_radius_m)
    return say(
        "Gauss coordinates: a side between the ordinates y₁ and y₂ is s in the grid and S on the sphere. With AL as "
        "the ray, read p for a = y₁/2, (y₁ + y₂)/2 and y₂/2. 100 times their sum is log s − log S in units of the "
        "7th decimal. {first} and {second} km give {readings} m, so {units} units.",
        first=_stated("y₁", first_km),
        second=_stated("y₂", second_km),
        readings=" + ".join(_stated(f"AL{index}", each, ".2f") for index, each in enumerate(readings_m)),
        units=_stated("log", units, ".0f"),
    )


def _stretch(diagram: Diagram) -> str:
    ordinate_km = ORDINATES_KM[1]
    return say(
        "With AM as the ray, read p for a = y. The grid lengthens 1 km at the ordinate y by p/10. "
        "y = {ordinate} km gives {stretch} m.",
        ordinate=_stated("y", ordinate_km),
        stretch=_stated("stretch", spherical.stretch_per_km_m(1000 * ordinate_km, diagram.own_radius_m), ".3f"),
    )


def _additament() -> Note:
    steps = numbered(
        say("Take the change in the dividers from the scale for LM; a long one in parts."),
        say("Lay it off from AB along the level line for a."),
        say("Lay a straightedge from A through that point, and read the additament on LM."),
    )
    meaning = say("When a side a changes by a few metres, log a changes by the additament, with the same sign.")
    example = say(
        "a = {side} km and a change of {change} m give {units} units of the 7th decimal.",
        side=_stated("side", SIDE_KM),
        change=_stated("change", CHANGE_M),
        units=_stated("additament", spherical.log_additament_units(1000 * SIDE_KM, CHANGE_M), ".1f"),
    )
    return Note(say("The line LM"), [meaning, *steps, example], on_right=True)


def _facts(diagram: Diagram) -> Note:
    constants = say(
        "{ellipsoid}. The rays, and all examples, hold for φ = {latitude}, where log 2r² = {log}.",
        ellipsoid=diagram.ellipsoid.title,
        latitude=checked("constants.φ", angle_text(diagram.latitude_deg)),
        log=checked("constants.log", number(math.log10(2 * diagram.own_radius_m**2), ".7f")),
    )
    if not isinstance(diagram, DiagramOne):
        radian = checked("constants.ρ", rounded(diagram.angles.of_arcsec(ARCSEC_PER_RAD), 6))
        constants += f" ρ = {diagram.with_unit(radian)}."
    constants += " " + say("The joining lines aim at H.")
    modulus = checked("size.mm", number(diagram.mm_per_result))
    size: Paragraph = (say("Result"), f"{diagram.with_unit('1')} = {modulus} mm.")
    by_hand = checked("accuracy.p", rounded(HAND_ERROR_MM / diagram.mm_per_result, 2))
    return facts_note(constants, diagram.with_unit(by_hand), SOURCE, diagram.scale, [size])
