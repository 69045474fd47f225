"""Haidl's chart as a page offers it: a straightedge across its three scales, and the height that follows."""

import math
from functools import partial

from nomograms.charts.haidl.build import EXAMPLE_KM, EXAMPLE_ZENITH_DEG
from nomograms.charts.haidl.laws import LARGEST_K, LONGEST_KM, USUAL_K, Laws
from nomograms.charts.haidl.task import STEEPEST_DEG
from nomograms.charts.page_fields import MOST_FACTOR, angle_field, length_field
from nomograms.claims.instruments.arithmetic import ceiling, cosine, larger, log10, sine, tangent
from nomograms.claims.instruments.kinds import Instrument, Marker, Straightedge
from nomograms.claims.instruments.procedure import Field, Instruments, Move, Procedure, Result
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.terms import POINTER, PRESSED, before, field, line, meet, nearest, place, read, where
from nomograms.claims.instruments.wording import Wording
from nomograms.claims.step import Step
from nomograms.language import say

_SHORTEST_M = 0.001


def instruments(sheet: MeasuredSheet) -> Instruments:
    laws = Laws(sheet.settings, sheet.scale_factor)
    angles, words = laws.angles, Wording(laws.angles)
    side_m, zenith_deg, k = field("s"), field("zenith"), field("k")
    side_km = side_m / 1000
    factor = where(side_km > LONGEST_KM, 0.1, 10 ** larger(0, ceiling(-log10(side_km))))
    sides, refractions = sheet.scale(laws.a.name), sheet.scale(laws.k.name)
    on_a, on_k = place(sides, side_km * factor), place(refractions, k)
    crossing = meet(line(on_a, on_k), sheet.line(laws.carriers.name, laws.delta.name))
    value = read(sheet.scale(laws.delta.name), crossing)
    delta = value / factor
    corrected_deg = zenith_deg - delta / angles.of_arcsec(3600.0)
    height_m = side_m * tangent(90 - corrected_deg)

    lay = say(
        "Lay the straightedge through a = {side} and k = {k}. Read δ = {delta}.",
        side=words.entered(side_km, factor, "km"),
        k=words.given(k),
        delta=words.small_angle(value, 1),
    )
    travel = POINTER - PRESSED
    shifted = {"s": 1000 * nearest(sides, before(on_a) + travel), "k": nearest(refractions, before(on_k) + travel)}
    laid = [
        Straightedge([on_a, on_k], name="straightedge", sets=shifted),
        Marker(crossing, "δ", name="δ"),
        Marker(on_a, "a", name="a", sets={"s": 1000 * nearest(sides, POINTER)}),
        Marker(on_k, "k", name="k", sets={"k": nearest(refractions, POINTER)}),
    ]
    subtraction = f"z − δ = {words.angle(zenith_deg)} − {words.small_angle(delta, 0)} = {words.angle(corrected_deg)}."
    moves = [
        Move(words.sentence(lay), laid),
        words.standing_for(value, delta, words.small_angle(delta, 2)),
        Move(words.sentence(subtraction)),
        Move(words.sentence(f"h = a cot (z − δ) = {words.number(height_m, 3)} m.")),
    ]
    fields = [
        length_field(
            "s", say("level distance"), "m", 1000 * EXAMPLE_KM, _SHORTEST_M, MOST_FACTOR * 1000 * LONGEST_KM, "a"
        ),
        angle_field(
            "zenith", say("zenith distance"), angles, EXAMPLE_ZENITH_DEG, STEEPEST_DEG, 180 - STEEPEST_DEG, "z"
        ),
        Field("k", say("coefficient of refraction"), "", USUAL_K, 0, LARGEST_K),
    ]
    half_arc_deg = side_m * math.degrees(1 / (2 * laws.radius_m))
    strict_m = side_m * cosine(zenith_deg - (1 - k) * half_arc_deg) / sine(zenith_deg - (2 - k) * half_arc_deg)
    simple_m = side_m * tangent(90 - zenith_deg) + (1 - k) * side_m**2 / (2 * laws.radius_m)
    results = [
        Result("delta", say("correction"), angles.small_symbol, delta, 2, "δ"),
        Result("height_difference", say("height difference"), "m", height_m, 3, "h"),
        Result("strict", say("by the law of sines"), "m", strict_m, 3, "h"),
        Result("simple", say("for comparison"), "m", simple_m, 3, "a cot z + (1 − k) a²/2r"),
    ]
    return Instruments(
        [Procedure(say("Trigonometric height difference"), fields, moves, results)], for_step=partial(_for_step, sheet)
    )


def _for_step(sheet: MeasuredSheet, step: Step) -> list[Instrument]:
    if not step.trace:
        return []
    rings = sheet.at(step.part, step.trace.rings)
    return [Straightedge(list(rings)), *map(Marker, rings)]
