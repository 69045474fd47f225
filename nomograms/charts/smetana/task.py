"""An intersection from two stations, worked on Smetana's rule."""

import numpy as np

from nomograms.charts.smetana.build import FORMULA, captions
from nomograms.charts.smetana.instructions import Teller
from nomograms.charts.smetana.refinement import refined
from nomograms.charts.smetana.tracks import Tracks
from nomograms.charts.smetana.working import Operator
from nomograms.charts.worked_rule import rule_picture
from nomograms.claims.solve_context import Desk
from nomograms.claims.task import METRES, Output, Task, Values, angle_input, length_input
from nomograms.drawing.geometry.plane import Floats, points
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.geodesy.intersection import Arrangement, ray_lengths_m
from nomograms.inputs.settings import Setting, choose, parse_flag
from nomograms.language import number, say

_CHART = "smetana"
WORST_ERROR = 0.05  # relative; past this the rule gives no figure worth having


def _tracks(desk: Desk) -> Tracks:
    sheet = desk.chart(_CHART)
    return Tracks(sheet.settings["angles"] == "gon", sheet.scale)


def _arranged(desk: Desk) -> Arrangement:
    station, form = desk.settings["station"], desk.settings["form"]
    numbers = [n for n in range(4) if station in ("best", "ab"[n % 2]) and form in ("best", ("tan", "cot")[n // 2])]
    return Arrangement.best(desk["xb"] - desk["xa"], desk["yb"] - desk["ya"], desk["ra"], desk["rb"], numbers)


def _results(desk: Desk, case: Arrangement, north_m: Floats, east_m: Floats) -> Values:
    """From the differences between station 1 and the new point."""
    first_error, second_error = case.relative_errors()
    first_m, second_m = np.where(case.cotangent, [north_m, east_m], [east_m, north_m])
    return {
        "x": np.where(case.from_b, desk["xb"], desk["xa"]) + north_m,
        "y": np.where(case.from_b, desk["yb"], desk["ya"]) + east_m,
        "expected_error": np.hypot(first_error * first_m, second_error * second_m),
        "relative_error": 100 * first_error,
    }


def _exact(desk: Desk) -> Values:
    north_m, east_m, ra, rb = desk["xb"] - desk["xa"], desk["yb"] - desk["ya"], desk["ra"], desk["rb"]
    base_m, (from_a_m, from_b_m) = np.hypot(north_m, east_m), ray_lengths_m(north_m, east_m, ra, rb)
    desk.refuse(base_m == 0, "A and B are the same point. Check their coordinates.")
    desk.refuse(
        np.abs(np.sin(np.radians(rb - ra))) < 1e-9, "The two rays are parallel and never meet. Check ra and rb."
    )
    for name, length_m in (("A", from_a_m), ("B", from_b_m)):
        message = f"The rays meet at or behind station {name}. Check that r{name.lower()} points towards the new point."
        desk.refuse(length_m <= 1e-9 * base_m, message)
    case = _arranged(desk)
    chosen = (desk.settings["station"], desk.settings["form"]) != ("best", "best")
    cure = "Leave station and form to the program." if chosen else "The rays meet too flatly: use another station."
    desk.refuse(case.relative_errors()[0] > WORST_ERROR, f"The rule would err by more than {WORST_ERROR:.0%}. {cure}")
    return _results(desk, case, *case.to_new_point_m(north_m, east_m, ra, rb))


def _work(desk: Desk) -> Values:
    tracks, case = _tracks(desk), _arranged(desk)
    operator, teller = Operator(tracks, desk.chart(_CHART).measured, desk.hand), Teller(desk, tracks, case)
    if desk.settings["refine"]:
        differences_m, (one, two) = refined(operator, case)
        teller.refined_pass(
            one, teller.arrangement(case) + " " + say("First put R₁ₛ and R₂ₛ on the ticks next to them.")
        )
        teller.refined_pass(two, say("Now put both on the ticks on their other side."))
        desk.tell(say("The two points are corners of a small parallelogram. Interpolate in it for the true bearings."))
    else:
        working = operator.work(case)
        differences_m = points(working.product.reading, working.quotient.reading)
        teller.eleven_settings(case, working, teller.arrangement(case))
    results = _results(desk, case, *np.where(case.cotangent, differences_m.T, differences_m.T[::-1]))
    x, y = (number(results[name][0], "z.3f") for name in "xy")
    desk.tell(say("Add both differences to station 1: x = {x} m, y = {y} m.", x=x, y=y))
    return results


def _picture(desk: Desk, steps: Note) -> Plate:
    tracks = _tracks(desk)
    return rule_picture(say("Smetana's slide rule"), FORMULA, tracks.rule, captions(tracks), desk.steps, steps)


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
            "a or b as station 1, or best",
            lambda typed: choose("station", typed, ("a", "b", "best")),
            "best",
        ),
        Setting("form", "tan, cot or best", lambda typed: choose("form", typed, ("tan", "cot", "best")), "best"),
    ),
    setting_error_mm=0.055,
    picture=_picture,
)
