"""What the words on the kit must say."""

import math
from functools import partial

from nomograms.charts.smetana.example import Example
from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.facts import error_by_hand
from nomograms.claims.rule import row_captions
from nomograms.claims.words import Caption, Said, Statement, Truth

_FORMAT_1_SLACK_M = 0.02  # it rounded the bearings in gon, but gave the results of the unrounded ones


def captions(tracks: Tracks) -> list[Caption]:
    unit = " (gon)" if tracks.in_gon else ""
    tangents = ["tan" + unit, "cot" + unit]
    on_slide = ["n", "1 − n", "1 + n"]
    names = {
        tracks.tan.name: tangents,
        tracks.cot.name: tangents,
        tracks.sin.name: ["sin" + unit, "cos" + unit],
        tracks.body_upper.name: ["N"],
        tracks.body_lower.name: ["N"],
        tracks.slide_upper.name: on_slide,
        tracks.slide_lower.name: on_slide,
    }
    return row_captions(tracks.rule, names)


def statements(tracks: Tracks) -> list[Statement]:
    return [
        Statement("example", partial(_example, tracks)),
        Statement("accuracy", lambda said: Truth(errors={"percent": error_by_hand(said, "first difference")})),
    ]


def _example(tracks: Tracks, said: Said) -> Truth:
    given = said.numbers
    per_degree = tracks.angles.of_degrees(1.0)
    bearings_deg = given["R₁ₛ"] / per_degree, given["R₂ₛ"] / per_degree
    if "x₁" in given:
        return Truth(Example(given["x₁"], given["y₁"], given["x₂"], given["y₂"], *bearings_deg).values(tracks.angles))
    # Format 1 gave the base by its bearing, and no coordinates.
    north_m = given["Δy₁₂"] / math.tan(math.radians(given["R₁₂"] / per_degree))
    values = Example(0, 0, north_m, given["Δy₁₂"], *bearings_deg).values(tracks.angles)
    return Truth(values, slack=dict.fromkeys(("Δy₁ₛ", "Δx₁ₛ"), _FORMAT_1_SLACK_M))
