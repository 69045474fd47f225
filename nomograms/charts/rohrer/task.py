"""A trigonometric height difference, with its two small terms read from Rohrer's chart."""

import numpy as np

from nomograms.charts.common import angle_text, entered_text, sum_text
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.marks import Marks
from nomograms.charts.rohrer.procedures import Reader
from nomograms.charts.tenfolds import factor_for
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import METRES, Output, Task, Values, angle_input, length_input
from nomograms.drawing.geometry.plane import Floats, floats, segments
from nomograms.drawing.working import Trace
from nomograms.geodesy import heights
from nomograms.language import number, say

_CHART = "rohrer"


def _results(context: SolveContext, correction_m: Floats, curvature_m: Floats, level_curvature_m: Floats) -> Values:
    slope_m, stands_m = (
        heights.slope_term_m(context["s"] + correction_m, context["zenith"]),
        context["instrument"] - context["target"],
    )
    return {
        "side_correction": correction_m,
        "slope_term": slope_m,
        "curvature_term": curvature_m,
        "height_difference": slope_m + curvature_m + stands_m,
        "simple": heights.slope_term_m(context["s"], context["zenith"]) + level_curvature_m + stands_m,
    }


def _exact(context: SolveContext) -> Values:
    laws, side_m, zenith_deg, height_m = (
        Laws.of(context.settings, 1.0),
        context["s"],
        context["zenith"],
        context["height"],
    )
    context.refuse(side_m < 1, "The side s must be at least 1 m.")
    least_deg, most_m, most_km = laws.zenith_min_deg, Marks(laws).height_max_m, laws.ordinate_max_km
    for faulty, name, unit, limits, cure in (
        (
            np.abs(zenith_deg - 90) > 90 - least_deg,
            "zenith",
            "°",
            f"{least_deg:g}° to {180 - least_deg:g}°",
            "zenith_min",
        ),
        ((height_m < 0) | (height_m > most_m), "height", " m", f"0 to {most_m:g} m", "height_max"),
        (np.abs(context["ordinate"]) > most_km, "ordinate", " km", f"{most_km:g} km either way", "ordinate_max"),
    ):
        context.refuse(
            faulty,
            f"{name} = {{:.6g}}{unit} is off the chart, which covers {limits}. Check it, or set {cure}.",
            context[name],
        )
    return _results(
        context,
        heights.side_correction_m(side_m, height_m, 1000 * context["ordinate"], laws.radius_m),
        heights.curvature_term_m(side_m, zenith_deg, height_m, laws.refraction, laws.radius_m),
        heights.curvature_factor(height_m, laws.refraction, laws.radius_m) * side_m**2,
    )


def _work(context: SolveContext) -> Values:
    sheet = context.chart(_CHART)
    reader = Reader(Marks(Laws.of(sheet.settings, sheet.scale)), sheet.measured, context.hand)
    factor = factor_for(context, "s", context["s"], 1000 * reader.marks.laws.s_max_km, "m", tenfolds=6)
    correction_m, curvature_m = _side_correction_m(context, reader, factor), _curvature_term_m(context, reader, factor)
    level_m = reader.curvature_term_m(context["s"] * factor, np.full(len(factor), 90.0), context["height"]) / factor**2
    results = _results(context, correction_m, curvature_m, level_m)
    side, slope = (number(each[0], "z.3f") for each in (context["s"] + correction_m, results["slope_term"]))
    context.tell(say("With S = {side} m, compute S cot z = {slope} m.", side=side, slope=slope))
    terms = (results["slope_term"], curvature_m, context["instrument"], -context["target"])
    context.tell(f"ΔH = S cot z + q s² / sin² z + J − V = {sum_text(terms)} m.")
    return results


def _side_correction_m(context: SolveContext, reader: Reader, factor: Floats) -> Floats:
    entered = context["s"] * factor / 1000, context["height"], np.abs(context["ordinate"])
    read_m = reader.side_correction_m(*entered)
    on_ab, on_y, on_h = (place[0] for place in reader.diagram_points(*entered))
    text = say(
        "In the diagram, go up from s = {s} and set the dividers from the ray for y = {y} km to that for H = {h} m. "
        "The scale for dividers gives {read} m.",
        s=entered_text(context["s"][0] / 1000, factor[0], "km"),
        y=number(entered[2][0]),
        h=number(entered[1][0]),
        read=number(read_m[0], "+z.3f"),
    )
    if factor[0] != 1:
        text += " " + say("That stands for {value}.", value=number(read_m[0] / factor[0], "+z.4f") + " m")
    on_bc = floats([on_y, on_h]) * reader.marks.laws.ab_mm / on_ab[0]
    rulings = segments([on_ab, on_y, on_h], [on_y, *on_bc])
    context.tell(text, _CHART, "the diagram", Trace(floats([on_y, on_h]), segments(on_y, on_h), rulings))
    return read_m / factor


def _curvature_term_m(context: SolveContext, reader: Reader, factor: Floats) -> Floats:
    side_m, zenith_deg, height_m = context["s"] * factor, context["zenith"], context["height"]
    on_z, on_h = reader.scale_two_points(zenith_deg, height_m)
    text = say(
        "On scale II, set the dividers from z = {z} to H = {h} km.",
        z=angle_text(zenith_deg[0]),
        h=number(height_m[0] / 1000),
    )
    context.tell(text, _CHART, "scale II", Trace(floats([on_h[0], on_z[0]]), segments(on_z[0], on_h[0])))

    read_m = reader.curvature_term_m(side_m, zenith_deg, height_m)
    start, end = (place[0] for place in reader.scale_one_points(side_m, (on_h - on_z)[:, 0]))
    text = say(
        "On scale I, put the point that was on z at s = {s}. Under the other read {read} m.",
        s=entered_text(context["s"][0], factor[0], "m"),
        read=number(read_m[0], ".3f"),
    )
    if factor[0] != 1:
        text += " " + say("That stands for {value}.", value=number(read_m[0] / factor[0] ** 2, ".4f") + " m")
    context.tell(text, _CHART, "scale I", Trace(floats([start, end]), segments(start, end)))
    return read_m / factor**2


HEIGHT = Task(
    "height",
    "A trigonometric height difference, on Rohrer's chart",
    (_CHART,),
    (
        length_input("s", "the side's grid length"),
        angle_input("zenith", "the zenith distance z"),
        length_input("height", "the side's mean height H"),
        length_input("ordinate", "its mean distance y from the central meridian", "km"),
        length_input("instrument", "the instrument's height J", default=0.0),
        length_input("target", "the target's height V", default=0.0),
    ),
    (
        Output("side_correction", METRES, "S − s", 4),
        Output("slope_term", METRES, "S cot z"),
        Output("curvature_term", METRES, "q s² / sin² z", 4),
        Output("height_difference", METRES, "ΔH"),
        Output("simple", METRES, "s cot z + q s² + J − V, for comparison"),
    ),
    _exact,
    _work,
)
