"""The sheet of Haidl's correction."""

import numpy as np

from nomograms.charts.common import ANGLES
from nomograms.charts.haidl import words
from nomograms.charts.haidl.laws import RADIUS, SOURCE, USUAL_K, Laws, Look
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim
from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, heading
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.pens import EXAMPLE_DASHED, MEDIUM, NOTE_FINE, NOTE_HEAVY, SIDE, Ink
from nomograms.drawing.scales.ticks import STANDARD, draw_scale
from nomograms.drawing.text.checked import checked
from nomograms.drawing.text.lettering import BASELINE, CAPTIONS, LEFT, LETTERS, NUMERALS, RIGHT, TOP, Lettering, Text
from nomograms.drawing.working import traced
from nomograms.geodesy.ellipsoid import ARCSEC_PER_RAD
from nomograms.geodesy.heights import slope_term_m
from nomograms.language import number, say
from nomograms.structs import replace

FORMULA = "h = a cot (z − δ); δ = ρ (1 − k) a / 2r"
EXAMPLE_KM = 10.0
EXAMPLE_ZENITH_DEG = 85 + 2 / 60 + 19 / 3600


def _figure(laws: Laws) -> Drawing:
    figure = Drawing()
    figure.lines(laws.carriers.segments, SIDE)
    figure.lines(laws.times.segments, MEDIUM)
    for scale in laws.scales:
        draw_scale(figure, scale, replace(STANDARD, pitch_mm=4.5 if scale is laws.k else 5.5))
    delta_unit = "cc" if laws.angles.in_gon else say("seconds")
    top_mm = laws.carriers.segments[..., 1].max() + 4
    for scale, unit, side in zip(laws.scales, ("km", delta_unit, say("refraction")), (RIGHT, LEFT, RIGHT), strict=True):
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
        say("Find a on the left scale, and k on the right. If you lack k, take the time of day beside it."),
        say("Lay a straightedge through both. Read δ on the middle scale."),
        say("Subtract δ from z, and compute h = a cot (z − δ) with a in metres."),
    )
    beyond = say(
        "If a is under 1 km, use 10 × a and divide δ by 10. If it is over 20 km, use a/10 and multiply δ by 10."
    )
    purpose = say(
        "The height h of a target over the instrument, from the level distance a and the measured zenith distance z. "
        "The small angle δ allows for the earth's curvature and for refraction, whose coefficient is k."
    )
    notes = [Note(say("How to use it"), [*steps, beyond]), Note(say("Example"), _example(laws), key=_key), _facts(laws)]
    return Plate(say("Haidl's zenith correction"), FORMULA, purpose, _figure(laws), notes, headed=True)


def _facts(laws: Laws) -> Note:
    radius = checked("constants.r", number(laws.radius_m / 1000))
    radian = checked("constants.ρ", rounded(laws.angles.of_arcsec(ARCSEC_PER_RAD), 6))
    constants = f"r = {radius} km; ρ = {radian}" + (" cc" if laws.angles.in_gon else "″")
    by_hand = checked("accuracy.percent", f"{rounded(100 * 1.4 * SETTING_ERROR_MM / laws.delta_mm)} %")
    origin = say("A reconstruction: Haidl gives tables, and this chart of them is ours.")
    return facts_note(constants, by_hand, f"{origin} {SOURCE}", laws.scale)


def _example(laws: Laws) -> list[Paragraph]:
    """Each step goes on from the one before as that is printed."""
    angles = laws.angles
    zenith_deg = (
        round(angles.of_degrees(EXAMPLE_ZENITH_DEG), 4) / angles.of_degrees(1.0)
        if angles.in_gon
        else EXAMPLE_ZENITH_DEG
    )
    delta = round(float(laws.exact(floats(EXAMPLE_KM), floats(USUAL_K))))
    corrected_deg = words.corrected_zenith_deg(laws, zenith_deg, delta)
    side = checked("example.a", number(EXAMPLE_KM))
    k = checked("example.k", number(USUAL_K))
    read = checked("example.δ", angles.small_text(delta / angles.of_arcsec(1.0), ".0f"))
    corrected = checked("example.corrected", angles.text(corrected_deg))
    height = checked("example.h", number(slope_term_m(1000 * EXAMPLE_KM, corrected_deg), ".1f"))
    return [
        ("1", f"a = {side} km; k = {k}; z = {checked('example.z', angles.text(zenith_deg))}."),
        ("2", say("The dashed line gives δ = {delta}.", delta=read)),
        ("3", f"z − δ = {corrected}; h = {height} m."),
    ]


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
    (RADIUS, ANGLES),
    build=lambda settings, scale: _build(Laws(settings, scale)),
    claim=lambda settings, scale, look: _claim(Laws(settings, scale, look)),
    look_type=Look,
    instruments="nomograms.charts.haidl.instruments:instruments",
)
