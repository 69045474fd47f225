"""A trigonometric height with Haidl's correction."""

import numpy as np

from nomograms.charts.common import entered_text
from nomograms.charts.haidl.laws import LONGEST_KM, PART, REFRACTION, Laws
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import METRES, SECONDS, Output, Task, Values, angle_input, length_input
from nomograms.drawing.geometry.plane import Floats
from nomograms.geodesy.heights import slope_term_m, strict_height_m, zenith_correction_arcsec
from nomograms.language import number, say

_CHART = "haidl"
STEEPEST_DEG = 10.0  # of a sight, from the zenith or the nadir


def _results(context: SolveContext, delta_arcsec: Floats) -> Values:
    side_m, zenith_deg, k, radius_m = context["s"], context["zenith"], context["k"], 1000 * context.settings["radius"]
    return {
        "delta": delta_arcsec,
        "height_difference": slope_term_m(side_m, zenith_deg - delta_arcsec / 3600),
        "strict": strict_height_m(side_m, zenith_deg, k, radius_m),
        "simple": slope_term_m(side_m, zenith_deg) + (1 - k) * side_m**2 / (2 * radius_m),
    }


def _exact(context: SolveContext) -> Values:
    side_m, zenith_deg = context["s"], context["zenith"]
    context.refuse(
        (side_m <= 0) | (side_m > 1e4 * LONGEST_KM), "s = {:g} m is out of range. Give over 0 and up to 200 km.", side_m
    )
    angles = AngleUnit(context.settings["gon"])
    least, level, most = map(angles.round_text, (STEEPEST_DEG, 90.0, 180 - STEEPEST_DEG))
    context.refuse(
        (zenith_deg < STEEPEST_DEG) | (zenith_deg > 180 - STEEPEST_DEG),
        f"zenith = {{:g}}{' gon' if angles.in_gon else '°'} is too steep. It counts from the zenith, "
        f"so give {least} to {most}, with {level} for a level sight.",
        angles.of_degrees(zenith_deg),
    )
    return _results(context, zenith_correction_arcsec(side_m, context["k"], 1000 * context.settings["radius"]))


def _work(context: SolveContext) -> Values:
    sheet, side_km = context.chart(_CHART), context["s"] / 1000
    factor = np.where(side_km > LONGEST_KM, 0.1, 10 ** np.ceil(-np.log10(side_km)).clip(0))
    laws = Laws(sheet.settings, sheet.scale)
    read, trace = laws.read(sheet.measured, context.hand, side_km * factor, context["k"])
    read_arcsec = read / laws.angles.of_arcsec(1.0)
    results = _results(context, read_arcsec / factor)
    first = say(
        "Lay the straightedge through a = {side} and k = {k}. Read δ = {delta}.",
        side=entered_text(side_km[0], factor[0], "km"),
        k=number(context["k"][0]),
        delta=laws.angles.small_text(read_arcsec[0]),
    )
    if factor[0] != 1:
        first += " " + say("That stands for {value}.", value=laws.angles.small_text(results["delta"][0], "z.2f"))
    context.tell(first, _CHART, PART, trace)
    zenith_deg, delta = context["zenith"][0], results["delta"][0]
    measured, corrected = (context.angles.text(each, 1) for each in (zenith_deg, zenith_deg - delta / 3600))
    context.tell(f"z − δ = {measured} − {context.angles.small_text(delta)} = {corrected}.")
    context.tell(f"h = a cot (z − δ) = {number(results['height_difference'][0], 'z.3f')} m.")
    return results


HEIGHT = Task(
    "height-haidl",
    "A trigonometric height with curvature and refraction taken as an angle, on Haidl's chart",
    (_CHART,),
    (
        length_input("s", "the level distance, Haidl's a", limits="over 0 to 200000", aliases=("a",)),
        angle_input(
            "zenith",
            "the measured zenith distance",
            limits="10° to 170°",
            aliases=("z", "zenith distance", "zenith angle"),
        ),
        REFRACTION,
    ),
    (
        Output("delta", SECONDS, "the correction δ", 2),
        Output("height_difference", METRES, "a cot(z − δ)"),
        Output("strict", METRES, "by the law of sines", is_read=False),
        Output("simple", METRES, "a cot z + (1 − k) a²/2r", is_read=False),
    ),
    _exact,
    _work,
)
