"""The sheet of Smetana's rule: the kit with its words, and a leaflet that pictures the example."""

import math
from functools import partial

from nomograms.charts.smetana.example import example_in
from nomograms.charts.smetana.instructions import Teller
from nomograms.charts.smetana.notes import in_short, instructions
from nomograms.charts.smetana.tracks import Tracks
from nomograms.charts.smetana.working import Operator
from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.claims.rule import ExactRule
from nomograms.claims.worked_rule import rule_leaflet
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.slide_rule.faces import RowName, RowNames, draw_faces
from nomograms.drawing.slide_rule.kit import lay_out_kit
from nomograms.drawing.slide_rule.view import RuleViews
from nomograms.drawing.text.checked import checked
from nomograms.language import number, say

FORMULA = "Δy₁ₛ = Δy₁₂ (1 − q₁) / (1 − q₂)"
SOURCE = (
    "W. Smetana, “Sonderrechenstab für Vermessungszwecke”, Österreichische Zeitschrift für Vermessungswesen 39 (1951)."
)
_SETTING_ERRORS = 2.3  # in a result: his √(3A² + 3B² − 2AB + 4) for a fair triangle


def purpose() -> str:
    return say(
        "It finds the point S from two stations 1 and 2 and the bearings R to it (x north, y east, clockwise). "
        "q₁ = tan R₂ₛ / tan R₁₂; q₂ = tan R₂ₛ / tan R₁ₛ; Δx₁ₛ = Δy₁ₛ / tan R₁ₛ."
    )


def views_of(tracks: Tracks) -> RuleViews:
    names = row_names(tracks)
    return RuleViews(tracks.rule, draw_faces(tracks.rule, say("Smetana's slide rule"), names), names)


def row_names(tracks: Tracks) -> RowNames:
    unit = "gon" if tracks.in_gon else ""
    tangents = [RowName("tan", unit=unit), RowName("cot", unit=unit)]
    on_slide = [RowName("n"), RowName("1 − n", say("signs alike")), RowName("1 + n", say("signs differ"))]
    return {
        tracks.tan.name: tangents,
        tracks.cot.name: tangents,
        tracks.sin.name: [RowName("sin", unit=unit), RowName("cos", unit=unit)],
        tracks.body_upper.name: [RowName("N")],
        tracks.body_lower.name: [RowName("N")],
        tracks.slide_upper.name: on_slide,
        tracks.slide_lower.name: on_slide,
    }


def build(tracks: Tracks) -> Plate:
    views = views_of(tracks)
    kit = lay_out_kit(tracks.rule, views.faces)
    percent = rounded(100 * _SETTING_ERRORS * math.log(10) * SETTING_ERROR_MM / tracks.decade_mm)
    facts = facts_note("", checked("accuracy.percent", f"{percent} %"), SOURCE, tracks.scale)
    return Plate(
        say("Smetana's slide rule"),
        FORMULA,
        purpose(),
        kit.figure,
        [*instructions(tracks), kit.assembly, facts],
        stands=((0.5, 0.0), (1.0, 0.0)),
        strips=kit.strips,
        leaflet=partial(_leaflet, tracks, views),
        short_notes=[*in_short(tracks), kit.assembly, facts],
    )


def _leaflet(tracks: Tracks, views: RuleViews) -> Leaflet:
    example = example_in(tracks.angles)
    case = example.case
    operator = Operator(tracks, ExactRule(), Hand())
    working = operator.work(case)
    teller = Teller(operator, case)
    given = "; ".join(f"{name} = {number(value, '.2f')} m" for name, value in example.coordinates.items()) + "."
    teller.prepare(given, example.x2 - example.x1, example.y2 - example.y1, example.first_deg, example.second_deg)
    teller.eleven_settings(working)
    teller.add_up(example.x1, example.y1, working.quotient.reading[0], working.product.reading[0])
    return rule_leaflet(say("Smetana's slide rule: instructions"), FORMULA, purpose(), views, teller.steps)
