"""A trigonometric height difference, with its two small terms read from Rohrer's chart."""

from collections.abc import Callable
from functools import partial

import numpy as np

from nomograms.charts.common import entered_text, sum_text
from nomograms.charts.grid_settings import check_eastings, grid_of
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.marks import DIAGRAM, SCALE_ONE, SCALE_TWO, Marks
from nomograms.charts.rohrer.procedures import Reader
from nomograms.charts.tenfolds import factor_for
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import METRES, Output, Task, Values, angle_input, length_input
from nomograms.drawing.geometry.plane import Flags, Floats, floats, segments
from nomograms.drawing.working import Trace
from nomograms.geodesy import heights
from nomograms.geodesy.grids import GAUSS
from nomograms.language import number, say
from nomograms.structs import replace

_CHART = "rohrer"
NEGLIGIBLE_M = 0.002  # of a side, under what the dividers resolve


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


def _y_km(context: SolveContext) -> Floats:
    """The distance from the central meridian, with which the diagram is entered."""
    return np.abs(context["ordinate"] - grid_of(context.settings).false_easting_m / 1000)


def _refuse_what_is_off_the_chart(context: SolveContext, laws: Laws) -> None:
    def refuse(faulty: Flags, name: str, values: Floats, unit: str, covered: str, cure: str) -> None:
        message = f"{name} = {{:.6g}}{unit} is off the chart, which covers {covered}. Check it, or set {cure}."
        context.refuse(faulty, message, values)

    context.refuse(context["s"] < 1, "The side s must be at least 1 m.")
    angles, least_deg = AngleUnit(context.settings["gon"]), laws.zenith_min_deg
    refuse(
        np.abs(context["zenith"] - 90) > 90 - least_deg + 1e-9,
        "zenith",
        angles.of_degrees(context["zenith"]),
        " gon" if angles.in_gon else "°",
        f"{angles.round_text(least_deg)} to {angles.round_text(180 - least_deg)}",
        "zenith_min",
    )
    most_m = Marks(laws).height_max_m
    refuse(
        np.abs(context["height"]) > most_m, "height", context["height"], " m", f"{most_m:g} m either way", "height_max"
    )
    check_eastings(context, "ordinate", 1000 * context["ordinate"])
    most_km, meridian_km = laws.ordinate_max_km, grid_of(context.settings).false_easting_m / 1000
    refuse(
        _y_km(context) > most_km,
        "ordinate",
        context["ordinate"],
        " km",
        f"{most_km:g} km either way" + (f" from the false easting of {meridian_km:g} km" if meridian_km else ""),
        "ordinate_max",
    )


def _exact(context: SolveContext) -> Values:
    laws = Laws.of(context.settings, 1.0)
    side_m, height_m = context["s"], context["height"]
    _refuse_what_is_off_the_chart(context, laws)
    correction_m = laws.exact_correction_m(side_m, height_m, _y_km(context))
    return _results(
        context,
        correction_m,
        heights.curvature_term_m(side_m, context["zenith"], height_m, laws.refraction, laws.radius_m),
        heights.curvature_factor(height_m, laws.refraction, laws.radius_m) * side_m**2,
    )


def _at_any_height(context: SolveContext, read: Callable[[SolveContext], Floats]) -> Floats:
    """The chart has no H below sea level. Both its terms are linear in H, so two readings stand in for one."""
    is_below = context["height"] < 0
    if not is_below.any():
        return read(context)
    if is_below[0]:
        context.tell(say("H is below sea level. So read twice: for H = 0, then for H without its sign."))
    at_sea_level_m = read(context.with_cases(height=np.where(is_below, 0.0, context["height"])))
    above_m = read(context.with_cases(height=np.abs(context["height"])))
    if is_below[0]:
        terms = (2 * at_sea_level_m, -above_m)
        context.tell(say("Take twice the first reading less the second: {sum} m.", sum=sum_text(terms, 4)))
    return np.where(is_below, 2 * at_sea_level_m - above_m, above_m)


def _with_second_order(context: SolveContext, correction_m: Floats, radius_m: float) -> Floats:
    """The diagram takes a difference for a quotient, which costs millimetres high up at the edge of a UTM zone."""
    if grid_of(context.settings) == GAUSS:
        return correction_m
    term_m = -context["s"] * context["height"] * (1000 * _y_km(context)) ** 2 / (2 * radius_m**3)
    term_m = np.where(np.abs(term_m) < NEGLIGIBLE_M, 0.0, term_m)
    if term_m[0]:
        written = sum_text((correction_m, term_m))
        context.tell(say("So far from the meridian, take off s H y²/2r³ too: S − s = {sum} m.", sum=written))
    return correction_m + term_m


def _tell_y(context: SolveContext) -> None:
    if meridian_km := grid_of(context.settings).false_easting_m / 1000:
        text = say(
            "The easting {easting} km lies y = {y} km from the central meridian at {meridian} km.",
            easting=number(context["ordinate"][0], ".12g"),
            y=number(_y_km(context)[0]),
            meridian=number(meridian_km, ".12g"),
        )
        context.tell(text)


def _work(context: SolveContext) -> Values:
    sheet = context.chart(_CHART)
    reader = Reader(Marks(Laws.of(sheet.settings, sheet.scale)), sheet.measured, context.hand)
    factor = factor_for(context, "s", context["s"], 1000 * reader.marks.laws.s_max_km, "m", tenfolds=6)
    _tell_y(context)
    correction_m = _at_any_height(context, partial(_side_correction_m, reader=reader, factor=factor))
    correction_m = _with_second_order(context, correction_m, reader.marks.laws.radius_m)
    read_curvature_m = partial(_curvature_term_m, reader=reader, factor=factor)
    curvature_m = _at_any_height(context, read_curvature_m)
    untold = replace(context, steps=[])
    level_m = _at_any_height(untold.with_cases(zenith=np.full(len(factor), 90.0)), read_curvature_m)
    results = _results(context, correction_m, curvature_m, level_m)
    side, slope = (number(each[0], "z.3f") for each in (context["s"] + correction_m, results["slope_term"]))
    context.tell(say("With S = {side} m, compute S cot z = {slope} m.", side=side, slope=slope))
    terms = (results["slope_term"], curvature_m, context["instrument"], -context["target"])
    context.tell(f"ΔH = S cot z + q s² / sin² z + J − V: {sum_text(terms)} m.")
    return results


def _side_correction_m(context: SolveContext, reader: Reader, factor: Floats) -> Floats:
    entered = context["s"] * factor / 1000, context["height"], _y_km(context)
    read_m = reader.side_correction_m(*entered)
    on_ab, on_y, on_h = (place[0] for place in reader.diagram_points(*entered))
    text = say(
        "In the diagram, mark the upright for s = {s} at the ray for H = {h} m, and at a straightedge from A to "
        "y = {y} km. From mark to mark, the scale for dividers gives S − s = {read} m.",
        s=entered_text(context["s"][0] / 1000, factor[0], "km"),
        y=number(entered[2][0]),
        h=number(entered[1][0]),
        read=number(read_m[0], "+z.3f"),
    )
    if factor[0] != 1:
        text += " " + say("That stands for {value}.", value=number(read_m[0] / factor[0], "+z.4f") + " m")
    on_bc = floats([on_y, on_h]) * reader.marks.laws.ab_mm / on_ab[0]
    rulings = segments([on_ab, (0, 0), (0, 0)], [on_y, *on_bc])
    context.tell(
        text,
        _CHART,
        DIAGRAM,
        Trace(floats([on_y, on_h]), segments(on_y, on_h), rulings),
        read_on=reader.marks.dividers.name,
    )
    return read_m / factor


def _curvature_term_m(context: SolveContext, reader: Reader, factor: Floats) -> Floats:
    side_m, zenith_deg, height_m = context["s"] * factor, context["zenith"], context["height"]
    on_z, on_h = reader.scale_two_points(zenith_deg, height_m)
    text = say(
        "On scale II, set the dividers from z = {z} to H = {h} km.",
        z=context.angles.text(zenith_deg[0]),
        h=number(height_m[0] / 1000),
    )
    context.tell(text, _CHART, SCALE_TWO, Trace(floats([on_h[0], on_z[0]]), segments(on_z[0], on_h[0])))

    read_m = reader.curvature_term_m(side_m, zenith_deg, height_m)
    start, end = (place[0] for place in reader.scale_one_points(side_m, (on_h - on_z)[:, 0]))
    text = say(
        "On scale I, put the point that stood on z on s = {s}. At the other point read q s² / sin² z = {read} m.",
        s=entered_text(context["s"][0], factor[0], "m"),
        read=number(read_m[0], ".3f"),
    )
    if factor[0] != 1:
        text += " " + say("That stands for {value}.", value=number(read_m[0] / factor[0] ** 2, ".4f") + " m")
    context.tell(text, _CHART, SCALE_ONE, Trace(floats([start, end]), segments(start, end)))
    return read_m / factor**2


HEIGHT = Task(
    "height",
    "A trigonometric height difference, on Rohrer's chart",
    (_CHART,),
    (
        length_input("s", "the side's grid length", limits="1 to ten times s_max"),
        angle_input(
            "zenith",
            "the zenith distance z",
            limits="zenith_min from up or down",
            aliases=("z", "zenith distance", "zenith angle"),
        ),
        length_input("height", "the side's mean height H", limits="±height_max", aliases=("H", "mean height")),
        length_input(
            "ordinate",
            "its mean distance y from the central meridian, plus any false easting",
            "km",
            limits="±ordinate_max",
            aliases=("y", "mean ordinate"),
        ),
        length_input(
            "instrument",
            "the instrument's height J",
            default=0.0,
            aliases=("J", "instrument height", "height of instrument", "Instrumentenhöhe"),
        ),
        length_input(
            "target",
            "the target's height V",
            default=0.0,
            aliases=("V", "target height", "height of target", "signal height", "Zielhöhe"),
        ),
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
