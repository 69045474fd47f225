"""The sheet of Smetana's rule: the kit, and the words that go with it."""

import math

from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE, NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.slide_rule.kit import lay_out_kit
from nomograms.drawing.text.lettering import BASELINE, LEFT, RIGHT, Lettering, Text
from nomograms.language import localized, say

FORMULA = "Δy₁ₛ = Δy₁₂ (1 − q₁) / (1 − q₂)"
SOURCE = (
    "W. Smetana, “Sonderrechenstab für Vermessungszwecke”, Österreichische Zeitschrift für Vermessungswesen 39 (1951)."
)


def captions(tracks: Tracks) -> dict[str, list[str]]:
    unit = " (gon)" if tracks.in_gon else ""
    on_slide = ["N′: n", say("signs alike: 1 − n"), say("signs differ: 1 + n")]
    return {
        tracks.tan.name: ["tan" + unit, "cot" + unit],
        tracks.cot.name: ["tan" + unit, "cot" + unit],
        tracks.sin.name: ["sin" + unit, "cos" + unit],
        tracks.body_upper.name: ["N"],
        tracks.body_lower.name: ["N"],
        tracks.slide_upper.name: on_slide,
        tracks.slide_lower.name: on_slide,
    }


def build(tracks: Tracks) -> Plate:
    title = say("Smetana's slide rule")
    kit = lay_out_kit(tracks.rule, title, captions(tracks))
    purpose = say(
        "It finds the point S from two stations 1 and 2 and the bearings R to it (x north, y east, clockwise). "
        "q₁ = tan R₂ₛ / tan R₁₂; q₂ = tan R₂ₛ / tan R₁ₛ; Δx₁ₛ = Δy₁ₛ / tan R₁ₛ."
    )
    percent = rounded(100 * 2.3 * math.log(10) * SETTING_ERROR_MM / tracks.decade_mm)
    facts = facts_note("", f"{percent} %", SOURCE, tracks.scale)
    notes = [_example(tracks), _how_to(), kit.assembly, facts]
    return Plate(title, FORMULA, purpose, kit.figure, notes, stands=((0.5, 0.0), (1.0, 0.0)), strips=kit.strips)


def _how_to() -> Note:
    before = say(
        "Reduce each bearing to its acute angle from the x axis; its tangent is negative in the 2nd and 4th "
        "quadrants. Use the index (an end of N′) that keeps the cursor on the slide."
    )
    steps = [
        ("1–3", say("Index to R₁₂ and cursor 1 to R₂ₛ on tan. Under it read 1 − q₁ on the slide.")),
        ("4", say("Cursor 2 to that value on N.")),
        ("5–7", say("Index to R₁ₛ. Read 1 − q₂ under cursor 1, and bring that value of n under cursor 2.")),
        ("8–9", say("A cursor to Δy₁₂ on N′. Read Δy₁ₛ on N, and leave the cursor there.")),
        ("10–11", say("Index to R₁ₛ. Read Δx₁ₛ on N′. Place the decimal points by a rough estimate.")),
    ]
    rows = say(
        "Read 1 − q on the slide's upper half if R₂ₛ is the smaller angle, else on its lower half: slanted red if the "
        "two tangents' signs are alike, bold green if they differ. Keep both q far from 1: exchange the stations, or "
        "x with y and tan with cot."
    )
    return Note(say("The eleven settings"), [before, *steps, rows])


def _example(tracks: Tracks) -> Note:
    bearings = ("133.33 gon", "122.22 gon", "22.22 gon") if tracks.in_gon else ("120°", "110°", "20°")
    given = "Δy₁₂ = 86.60 m; R₁₂ = {}; R₁ₛ = {}; R₂ₛ = {}.".format(*bearings)
    result = say("The signs differ, so 1 − q₁ = 1.210 and 1 − q₂ = 1.132. Δy₁ₛ = 92.54 m and Δx₁ₛ = −33.68 m.")
    return Note(say("Example"), [localized(given), result], key=_key)


def _key(height_mm: float) -> Drawing:
    key, letters, size = Drawing(), Lettering(height_mm, Ink.NOTE), 0.17 * height_mm - 0.08
    first, second, new = floats([(0, 0), (86.6, -50), (92.5, -33.7)]) * size
    key.line(first, second, NOTE_HEAVY)
    key.lines([(first, new), (second, new)], EXAMPLE)
    north = floats([0, 14 * size])
    key.line(first, north, NOTE_FINE)
    key.arrowhead(north + (0, 1.5), (0, 1), Ink.NOTE)
    key.write(
        Text.at(first - (1.5, 0), "1", letters, RIGHT),
        Text.at(second + (2, -0.5), "2", letters, LEFT),
        Text.at(new + (1.5, 0.5), "S", letters, LEFT),
        Text.at(north + (1.5, 0), "x", letters, LEFT),
        Text.at(new / 2 + (0, 1.6), "R₁ₛ", letters, LEFT, BASELINE),
        Text.at(second / 2 - (2, 2), "R₁₂", letters, RIGHT),
        Text.at((second + new) / 2 + (5, 0), "R₂ₛ", letters, LEFT),
    )
    return key
