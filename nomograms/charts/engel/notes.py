"""The words on Engel's sheets."""

import math
from collections.abc import Sequence
from functools import partial

from nomograms.charts.common import angle_text
from nomograms.charts.engel.laws import Diagram, DiagramOne, DiagramTwo, place
from nomograms.claims.facts import facts_note, rounded
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE, NOTE_HEAVY, Ink, Pen
from nomograms.drawing.text.lettering import BASELINE, LEFT, RIGHT, TOP, Lettering, Text
from nomograms.geodesy.spherical import angular_term_arcsec, excess_arcsec, linear_term_m
from nomograms.language import number, say

EXAMPLE_1_KM = (50.0, 40.0)
EXAMPLE_2_KM = (60.0, 30.0)
HAND_ERROR_MM = 0.25  # of the length read, from five settings of 0.1 mm

SOURCE = (
    "E. Engel, “Zwei Diagramme zur Ermittlung kleiner sphärischer Größen und ihrer Logarithmen”, "
    "Österreichische Zeitschrift für Vermessungswesen 4 (1906)."
)


def plate_1(diagram: DiagramOne, figure: Drawing, insets: Sequence[Drawing]) -> Plate:
    radius_m = diagram.ellipsoid.mean_radius_m(diagram.latitude_deg)
    a_km, b_km = EXAMPLE_1_KM
    excess = say(
        "Spherical excess ε of a triangle: take the ray for its area F (slanted numerals). From J to that ray, "
        "1 m on the scale is 1″. 300 km² gives {excess}″.",
        excess=number(excess_arcsec(300e6, radius_m), ".2f"),
    )
    log_stretch = say(
        "log s − log S of a line in Gauss coordinates: add the readings on this ray for a = y₁/2, (y₁ + y₂)/2 and "
        "y₂/2. 0.01 m is one unit of the 7th decimal."
    )
    stretch = say("Stretch of 1 km at the ordinate y: a tenth of the reading on this ray for a = y.")
    notes = [
        _how_to(diagram, "p", EXAMPLE_1_KM, number(linear_term_m(1000 * a_km, 1000 * b_km, radius_m), ".3f") + " m"),
        _other_latitudes(),
        Note(say("The dash-dotted lines"), [("JK", excess), ("AL", log_stretch), ("AM", stretch)], on_right=True),
        _facts(diagram, " m"),
    ]
    purpose = say("Small spherical terms in metres, for a and b in kilometres. r is the earth's mean radius.")
    return Plate(say("Engel's diagram I"), "p = a² b / 2r²", purpose, figure, notes, insets)


def plate_2(diagram: DiagramTwo, figure: Drawing, insets: Sequence[Drawing]) -> Plate:
    radius_m = diagram.ellipsoid.mean_radius_m(diagram.latitude_deg)
    a_km, b_km = EXAMPLE_2_KM
    additament = say(
        "It gives the change of log a, in units of the 7th decimal, when a side a changes by a few metres. Take the "
        "change from the scale for LM and lay it off from AB on a's parallel. A straightedge from A through that "
        "point meets LM at the result. 40 km and 0.5 m give 54.3 units."
    )
    result = number(angular_term_arcsec(1000 * a_km, 1000 * b_km, radius_m), ".2f") + "″"
    notes = [
        _how_to(diagram, "p′", EXAMPLE_2_KM, result),
        _other_latitudes(),
        Note(say("The line LM"), [additament], on_right=True),
        _facts(diagram, "″"),
    ]
    purpose = say(
        "Small spherical angles in seconds, such as the convergence of ordinates, for a and b in kilometres. "
        "r is the earth's mean radius, ρ = 206 265″."
    )
    return Plate(say("Engel's diagram II"), "p′ = a b ρ / r²", purpose, figure, notes, insets)


def _how_to(diagram: Diagram, symbol: str, example_km: tuple[float, float], result: str) -> Note:
    steps = numbered(
        say("Find a on the side AB and follow its level line."),
        say("Find b at the foot, go up through the band to its ray, and follow the ray towards A."),
        say(
            "{p} is the length from AB to where the two cross. Read it between the dashed lines (slanted numerals), "
            "or take it in the dividers: slide one point up the zero line of the scale for dividers until the other "
            "meets a slanting line, and add the values at its foot and at the side.",
            p=symbol,
        ),
    )
    example = say(
        "Example, marked by the thick line and the ring: a = {a} km and b = {b} km give {p} = {result}.",
        a=number(example_km[0]),
        b=number(example_km[1]),
        p=symbol,
        result=result,
    )
    return Note(say("How to use it"), [*steps, example], key=partial(_key, symbol))


def _other_latitudes() -> Note:
    text = say(
        "In the band, follow b's joining line to your latitude φ, and use a straightedge from there to A as the ray. "
        "The joining lines point to H."
    )
    return Note(say("Other latitudes"), [text])


def _facts(diagram: Diagram, unit: str) -> Note:
    constants = say(
        "{ellipsoid}. The rays are drawn for φ = {latitude}, where log 2r² = {log}.",
        ellipsoid=diagram.ellipsoid.title,
        latitude=angle_text(diagram.latitude_deg),
        log=number(math.log10(2 * diagram.ellipsoid.mean_radius_m(diagram.latitude_deg) ** 2), ".7f"),
    )
    size: Paragraph = (say("Result"), f"1{unit} = {number(diagram.mm_per_result)} mm.")
    by_hand = rounded(HAND_ERROR_MM / diagram.mm_per_result, 2) + unit
    return facts_note(constants, by_hand, SOURCE, diagram.scale, [size])


def _key(symbol: str, height_mm: float) -> Drawing:
    side, key = 20 * height_mm - 14, Drawing()
    letters, bold = Lettering(height_mm, Ink.NOTE), Lettering(height_mm, Ink.NOTE, bold=True)
    apex, b, c = place([0, side, side], [0, 0, side])
    on_ab, crossing, on_ac, b_mark = (
        place(side * 0.68, 0),
        *place(side * 0.68, [side * 0.42, side * 0.68]),
        b + (side * 0.42 / 0.68, 0),
    )
    key.path([apex, b, c], NOTE_HEAVY, closed=True)
    key.lines([(on_ab, on_ac), (apex, b_mark)], NOTE_FINE)
    key.line(on_ab, crossing, Pen(0.8, Ink.EXAMPLE))
    key.ring(crossing, 1.0, EXAMPLE)
    key.write(
        Text.at((0, 1.2), "A", bold, up=BASELINE),
        Text.at(b - (1.5, 0), "B", bold, RIGHT),
        Text.at(c + (1.5, 0), "C", bold, LEFT),
        Text.at(on_ab - (2, 0), "a", letters, RIGHT),
        Text.at(b_mark - (0, 1.4), "b", letters, up=TOP),
        Text.at((on_ab + crossing) / 2 - (0.6, 1.2), symbol, letters, up=TOP),
    )
    return key
