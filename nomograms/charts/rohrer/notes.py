"""The words on Rohrer's sheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from nomograms.charts.common import angle_text
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.marks import Marks
from nomograms.charts.rohrer.procedures import neglected_m
from nomograms.claims.facts import facts_note, rounded
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import HIGHLIGHT, NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.lettering import LEFT, RIGHT, TOP, Lettering, Text
from nomograms.geodesy import heights
from nomograms.language import number, say

SOURCE = (
    "H. Rohrer, “Die rechnerische Auswertung trigonometrischer Höhenmessungen”, "
    "Österreichische Zeitschrift für Vermessungswesen 27 (1929)."
)


@dataclass(frozen=True)
class Example:
    side_m: float
    height_m: float
    ordinate_km: float
    zenith_deg: float = 79 + 29 / 60 + 3.9 / 3600
    instrument_m: float = 0.32
    target_m: float = 3.55


def example_for(marks: Marks) -> Example:
    """Rohrer's own, Liezen to Raidling, as far as the chart's ranges hold it."""
    laws = marks.laws
    return Example(
        6729.23 if 7 <= laws.s_max_km <= 15 else round(670 * laws.s_max_km, -1),
        1280 if marks.height_max_m >= 1500 else round(0.8 * marks.height_max_m, -1),
        65 if laws.ordinate_max_km >= 70 else laws.ordinate_max_km / 2,
    )


def plate(marks: Marks, example: Example, figure: Drawing, insets: Sequence[Drawing]) -> Plate:
    purpose = say(
        "The height difference ΔH from a zenith distance z over a side of grid length s, at mean height H and mean "
        "distance y from the central meridian. J and V are the heights of instrument and target."
    )
    correction = numbered(
        say("Find s on AB and go straight up."),
        say("Set the dividers there from the ray for y (numerals outside BC) to the ray for H (numerals inside)."),
        say(
            "Slide one point up the zero line of the scale for dividers until the other meets a slanting line, and add "
            "the values at its foot and at the side. S − s is positive if the ray for H is the higher."
        ),
    )
    beyond = say("For a short side enter with 10 s and take a tenth; for a long one enter with s/2 and double.")
    curvature = numbered(
        say("On scale II, set the dividers from z to H."),
        say("On scale I, put the point that was on z at s, with the other to the same side as before."),
        say("Read the term under that other point, below the line. Entering with n s gives n² times the term."),
    )
    notes = [
        Note(say("The diagram: S − s = s (H/r − y²/2r²)"), [*correction, beyond], key=_key),
        Note(say("Scales I and II: q s² / sin² z"), curvature),
        _example(marks, example),
        _facts(marks),
    ]
    formula = "ΔH = S cot z + q s² / sin² z + J − V"
    stands = ((0.0, 0.04), (0.0, 0.0))
    return Plate(say("Rohrer's computing chart"), formula, purpose, figure, notes, insets, stands)


def _example(marks: Marks, example: Example) -> Note:
    laws, side_m, zenith_deg = marks.laws, example.side_m, example.zenith_deg
    correction_m = heights.side_correction_m(side_m, example.height_m, 1000 * example.ordinate_km, laws.radius_m)
    slope_m = heights.slope_term_m(side_m + correction_m, zenith_deg)
    curvature_m = heights.curvature_term_m(side_m, zenith_deg, example.height_m, laws.refraction, laws.radius_m)
    given = (
        f"s = {number(side_m)} m; z = {angle_text(zenith_deg, 1)}; H = {number(example.height_m)} m; "
        f"y = {number(example.ordinate_km)} km; J = {number(example.instrument_m)} m; V = {number(example.target_m)} m."
    )
    result = say(
        "The diagram gives {correction} m (the thick line), so S cot z = {slope} m. The scales give {curvature} m. "
        "ΔH = {total} m.",
        correction=number(correction_m, "+.2f"),
        slope=number(slope_m, ".2f"),
        curvature=number(curvature_m, ".2f"),
        total=number(slope_m + curvature_m + example.instrument_m - example.target_m, ".2f"),
    )
    return Note(say("Example"), [given, result], on_right=True)


def constants(laws: Laws) -> str:
    change = laws.refraction.change_per_100_m
    k = number(laws.refraction.at_sea_level, ".4f")
    if change:
        k += f" {'−' if change < 0 else '+'} {number(abs(change), '.6f').rstrip('0')} H / 100 m"
    return say(
        "{ellipsoid}, φ = {latitude}, log r = {log}. q = (1 − k) / 2r with k = {k}; q₀ is q at sea level.",
        ellipsoid=laws.ellipsoid.title,
        latitude=angle_text(laws.latitude_deg),
        log=number(math.log10(laws.radius_m), ".7f"),
        k=k,
    )


def _facts(marks: Marks) -> Note:
    laws = marks.laws
    by_hand = say(
        "{correction} m on the diagram and {term} % on the scales",
        correction=rounded(0.22 / laws.mm_per_m + neglected_m(marks)),
        term=rounded(100 * math.log(10) * 0.22 / (laws.decade_mm / 2)),
    )
    size = (say("Result"), f"1 m = {number(laws.mm_per_m)} mm.")
    return facts_note(constants(laws), by_hand, SOURCE, laws.scale, [size])


def _key(height_mm: float) -> Drawing:
    key, letters, width = Drawing(), Lettering(height_mm, Ink.NOTE), 24 * height_mm - 8
    b, y_mark, h_mark, c = (floats([width, share * width]) for share in (0, 0.08, 0.3, 0.42))
    key.path([0 * b, b, c], NOTE_HEAVY, closed=True)
    key.lines([[0 * b, y_mark], [0 * b, h_mark], [0.7 * b, 0.7 * c]], NOTE_FINE)
    key.line(0.7 * y_mark, 0.7 * h_mark, HIGHLIGHT)
    key.write(
        Text.at((-1.5, 0), "A", letters, RIGHT),
        Text.at(0.7 * b - (0, 1.4), "s", letters, up=TOP),
        Text.at(y_mark + (1.5, 0), "y", letters, LEFT),
        Text.at(h_mark + (1.5, 0), "H", letters, LEFT),
        Text.at(0.35 * (y_mark + h_mark) + (1.6, 0.8), "S − s", letters, LEFT),
    )
    return key
