"""The sheet of Haidl's correction."""

from dataclasses import replace

import numpy as np

from nomograms.charts.common import angle_text
from nomograms.charts.haidl import words
from nomograms.charts.haidl.laws import RADIUS, SOURCE, USUAL_K, Laws, Look
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim
from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, heading
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE_DASHED, MEDIUM, NOTE_FINE, NOTE_HEAVY, SIDE, Ink
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.checked import checked
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, LEFT, LETTERS, NUMERALS, RIGHT, TOP, Lettering, Text
from nomograms.drawing.working import traced
from nomograms.language import number, say

FORMULA = "h = a cot (z − δ); δ = ρ (1 − k) a / 2r"
EXAMPLE_KM = 10.0
EXAMPLE_ZENITH_DEG = 85 + 2 / 60 + 19 / 3600


def _figure(laws: Laws) -> Drawing:
    figure = Drawing()
    figure.lines(laws.carriers.segments, SIDE)
    figure.lines(laws.times.segments, MEDIUM)
    for scale in laws.scales:
        draw_scale(figure, scale, replace(STANDARD, pitch_mm=4.8 if scale is laws.k else 6))
    top_mm = laws.carriers.segments[..., 1].max() + 4
    for scale, unit, side in zip(
        laws.scales, ("km", say("seconds"), say("refraction")), (RIGHT, LEFT, RIGHT), strict=True
    ):
        x_mm = scale.carrier.corners[0, 0]
        figure.write(
            Text.at((x_mm, top_mm + 4.5), scale.name, replace(LETTERS, height_mm=3.2), side, BASELINE),
            Text.at((x_mm, top_mm), unit, replace(CAPTIONS, height_mm=2.2), side, BASELINE),
        )
    tips = laws.times.segments[:, 1] + (1, 0)
    every = words.named_every(laws)
    for tip, times in zip(tips[::every], laws.times.names[::every], strict=True):
        figure.write(Text.at(tip, times, NUMERALS, LEFT))
    figure.write(Text.at(tips[0] + (0, 3.5), say("time of day"), replace(CAPTIONS, height_mm=2.2), LEFT, BASELINE))
    return traced(figure, [laws.trace(laws.a.law(floats(EXAMPLE_KM)), laws.k.law(floats(USUAL_K)))])


def _build(laws: Laws) -> Plate:
    steps = numbered(
        say("Lay a straightedge through the level distance a and through k, or the time of day beside it. Read δ."),
        say("Take δ from the measured zenith distance z. Then h = a cot (z − δ) needs no further term."),
    )
    how_to = Note(
        say("How to use it"), [*steps, say("δ is in proportion to a: under 1 km enter 10 a, and take a tenth.")]
    )
    origin = say("A reconstruction: Haidl gives tables, and this chart of them is ours.")
    by_hand = checked("accuracy.percent", f"{rounded(100 * 1.4 * SETTING_ERROR_MM / laws.delta_mm)} %")
    facts = facts_note(
        "r = " + checked("constants.r", f"{number(laws.radius_m / 1000)} km"), by_hand, f"{origin} {SOURCE}", laws.scale
    )
    purpose = say("The earth's curvature and refraction as one small angle δ, for a trigonometric height h.")
    notes = [how_to, Note(say("Example"), [_example(laws)], key=_key), facts]
    return Plate(say("Haidl's zenith correction"), FORMULA, purpose, _figure(laws), notes, headed=True)


def _example(laws: Laws) -> str:
    delta_arcsec = float(laws.exact(floats(EXAMPLE_KM), floats(USUAL_K)))
    return "a = {a} km; k = {k} → δ = {delta}″. z = {z} → h = {h} m.".format(
        a=checked("example.a", number(EXAMPLE_KM)),
        k=checked("example.k", number(USUAL_K)),
        delta=checked("example.δ", number(delta_arcsec, ".0f")),
        z=checked("example.z", angle_text(EXAMPLE_ZENITH_DEG)),
        h=checked("example.h", number(words.height_m(EXAMPLE_KM, EXAMPLE_ZENITH_DEG, delta_arcsec), ".1f")),
    )


def _claim(laws: Laws) -> Claim:
    return replace(laws.claim(), captions=words.captions(laws), statements=words.statements(laws))


def _key(height_mm: float) -> Drawing:
    key, letters = Drawing(), Lettering(height_mm, Ink.NOTE)
    station, foot, target, zenith = height_mm * floats([(0, 0), (16, 0), (16, 6), (0, 7)])
    key.path([zenith, station, foot, target], NOTE_HEAVY)
    key.line(station, target, EXAMPLE_DASHED)
    key.path(2.6 * height_mm * heading(np.linspace(20.5, 90, 12)), NOTE_FINE)
    key.write(
        Text.at(foot / 2 - (0, 1), "a", letters, up=TOP),
        Text.at((foot + target) / 2 + (1.2, 0), "h", letters, LEFT),
        Text.at(height_mm * floats([1.3, 3.5]), "z − δ", letters, LEFT),
    )
    return key


CHART = Chart(
    "haidl",
    "Haidl's correction of a zenith distance for curvature and refraction (1924), as a chart of his tables",
    "A4",
    (RADIUS,),
    build=lambda settings, scale: _build(Laws(settings, scale)),
    claim=lambda settings, scale, look: _claim(Laws(settings, scale, look)),
    look_type=Look,
)
