"""An intersection from two stations, worked on Smetana's rule."""

import numpy as np

from nomograms.charts.smetana.build import FORMULA, purpose, views_of
from nomograms.charts.smetana.instructions import Teller
from nomograms.charts.smetana.refinement import refined
from nomograms.charts.smetana.tracks import Tracks
from nomograms.charts.smetana.working import Operator
from nomograms.claims.rule import MeasuredRule
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import METRES, Output, Task, Values, angle_input, length_input
from nomograms.claims.worked_rule import rule_leaflet
from nomograms.drawing.geometry.plane import Floats, points
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Note
from nomograms.geodesy.intersection import Arrangement, ray_lengths_m
from nomograms.inputs.settings import Setting, one_of, parse_flag
from nomograms.language import say

_CHART = "smetana"
WORST_ERROR = 0.05  # relative; past this the rule gives no figure worth having


def _tracks(context: SolveContext) -> Tracks:
    sheet = context.chart(_CHART)
    return Tracks(sheet.settings["angles"] == "gon", sheet.scale)


def _arranged(context: SolveContext) -> Arrangement:
    station, form = context.settings["station"], context.settings["form"]
    numbers = [n for n in range(4) if station in ("best", "ab"[n % 2]) and form in ("best", ("tan", "cot")[n // 2])]
    return Arrangement.best(
        context["xb"] - context["xa"], context["yb"] - context["ya"], context["ra"], context["rb"], numbers
    )


def _results(context: SolveContext, case: Arrangement, north_m: Floats, east_m: Floats) -> Values:
    """From the differences between station 1 and the new point."""
    first_error, second_error = case.relative_errors()
    first_m, second_m = np.where(case.cotangent, [north_m, east_m], [east_m, north_m])
    return {
        "x": np.where(case.from_b, context["xb"], context["xa"]) + north_m,
        "y": np.where(case.from_b, context["yb"], context["ya"]) + east_m,
        "expected_error": np.hypot(first_error * first_m, second_error * second_m),
        "relative_error": 100 * first_error,
    }


def _exact(context: SolveContext) -> Values:
    north_m, east_m, ra, rb = context["xb"] - context["xa"], context["yb"] - context["ya"], context["ra"], context["rb"]
    base_m, (from_a_m, from_b_m) = np.hypot(north_m, east_m), ray_lengths_m(north_m, east_m, ra, rb)
    context.refuse(base_m == 0, "A and B are the same point. Check their coordinates.")
    context.refuse(
        np.abs(np.sin(np.radians(rb - ra))) < 1e-9, "The two rays are parallel and never meet. Check ra and rb."
    )
    for name, length_m in (("A", from_a_m), ("B", from_b_m)):
        message = f"The rays meet at or behind station {name}. Check that r{name.lower()} points towards the new point."
        context.refuse(length_m <= 1e-9 * base_m, message)
    case = _arranged(context)
    chosen = (context.settings["station"], context.settings["form"]) != ("best", "best")
    cure = "Leave station and form to the program." if chosen else "The rays meet too flatly: use another station."
    context.refuse(
        case.relative_errors()[0] > WORST_ERROR, f"The rule would err by more than {WORST_ERROR:.0%}. {cure}"
    )
    return _results(context, case, *case.to_new_point_m(north_m, east_m, ra, rb))


def _work(context: SolveContext) -> Values:
    tracks = _tracks(context)
    case = _arranged(context)
    rule = MeasuredRule(tracks.rule, context.chart(_CHART).measured)
    operator = Operator(tracks, rule, context.hand)
    teller = Teller(operator, case)
    one, two = "ba" if case.from_b[0] else "ab"
    x_m, y_m = context[f"x{one}"][0], context[f"y{one}"][0]
    preface = say("Station 1 is {station}.", station=one.upper())
    if case.cotangent[0]:
        preface += " " + say("In the formulas, cot takes the place of tan, and x and y are exchanged.")
    teller.prepare(
        preface,
        context[f"x{two}"][0] - x_m,
        context[f"y{two}"][0] - y_m,
        context[f"r{one}"][0],
        context[f"r{two}"][0],
    )
    if context.settings["refine"]:
        differences_m, passes = refined(operator, rule, case)
        teller.refined_pass(passes[0], say("First put R₁ₛ and R₂ₛ on the ticks next to them."))
        teller.refined_pass(passes[1], say("Now put both on the ticks on their other side."))
        teller.tell(
            say("The two points are corners of a small parallelogram. Interpolate in it for the true bearings.")
        )
    else:
        working = operator.work(case)
        differences_m = points(working.product.reading, working.quotient.reading)
        teller.eleven_settings(working)
    north_m, east_m = np.where(case.cotangent, differences_m.T, differences_m.T[::-1])
    teller.add_up(x_m, y_m, north_m[0], east_m[0])
    context.steps.extend(teller.steps)
    return _results(context, case, north_m, east_m)


def _picture(context: SolveContext, _: Note) -> Leaflet:
    return rule_leaflet(say("Smetana's slide rule"), FORMULA, purpose(), views_of(_tracks(context)), context.steps)


INTERSECT = Task(
    "intersect",
    "A new point from two stations and their bearings to it, on Smetana's rule",
    (_CHART,),
    (
        *(
            length_input(f"{axis}{name}", f"{way} of station {name.upper()}")
            for name in "ab"
            for axis, way in (("x", "north"), ("y", "east"))
        ),
        *(angle_input(f"r{name}", f"the bearing from {name.upper()} to the new point") for name in "ab"),
    ),
    (
        Output("x", METRES, "of the new point", 4),
        Output("y", METRES, "of the new point", 4),
        Output(
            "expected_error",
            METRES,
            "the point's mean error by Smetana's formula, without the refinement",
            is_read=False,
        ),
        Output("relative_error", "%", "his M of the first difference", is_read=False),
    ),
    _exact,
    _work,
    options=(
        Setting("refine", "works his refinement", parse_flag, False),
        Setting(
            "station",
            "the one that is station 1",
            one_of("station", ("a", "b", "best")),
            "best",
        ),
        Setting("form", "of the formula", one_of("form", ("tan", "cot", "best")), "best"),
    ),
    setting_error_mm=0.055,
    picture=_picture,
)
