"""The direction coefficients of a side, by any of the aids that Jordan lists."""

import numpy as np

from nomograms.charts.common import entered_text
from nomograms.charts.jordan import by_table, franke, seyfert, voigt
from nomograms.charts.jordan.common import Angles, Sides, formula, purpose
from nomograms.claims.facts import rounded
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import DEGREES, METRES, Output, Task, Values, angle_input, length_input
from nomograms.claims.worked_rule import rule_leaflet
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Note
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.tabular import table_block
from nomograms.drawing.slide_rule.view import Pose
from nomograms.geodesy.directions import coefficients, numerators, rho
from nomograms.inputs.quantities import ARCSEC_PER_CC
from nomograms.inputs.settings import SECONDS_PER_DM, Setting, one_of
from nomograms.language import number, say
from nomograms.structs import replace

SHORTEST_M = 0.01


def _sides(context: SolveContext) -> Sides:
    polar, is_polar = Sides.polar(context["bearing"], context["s"]), np.isnan(context["dx"])
    return Sides(np.where(is_polar, polar.north_m, context["dx"]), np.where(is_polar, polar.east_m, context["dy"]))


def _results(context: SolveContext, sides: Sides, a: Floats, b: Floats) -> Values:
    """With gon=true the results keep their arc seconds, as in every task. With angles=gon alone they are in cc."""
    xi, eta = numerators(sides.bearing_deg, context.angles.in_gon)
    factor = ARCSEC_PER_CC if context.settings["gon"] else 1.0
    per_dm = {"a": factor * a, "b": factor * b, "xi": factor * xi, "eta": factor * eta}
    return {**per_dm, "bearing": sides.bearing_deg, "s": 1000 * sides.length_km}


def _exact(context: SolveContext) -> Values:
    dx, dy, bearing, s = (np.isfinite(context[name]) for name in ("dx", "dy", "bearing", "s"))
    context.refuse((dx != dy) | (bearing != s) | (dx == s), "Give either dx and dy, or bearing and s.")
    sides, angles = _sides(context), Angles(context.settings["angles"])
    too_short = (context["s"] < SHORTEST_M) | (1000 * sides.length_km < SHORTEST_M)
    context.refuse(too_short, "The side has no length, and so no bearing. Give one of at least 0.01 m.")
    if context.settings["method"] in ("seiffert", "differences"):
        message = "Along an axis this method divides by zero. Use method=jordan."
        context.refuse(np.minimum(np.abs(sides.north_m), np.abs(sides.east_m)) < 1e-6 * sides.length_km, message)
    return _results(context, sides, *coefficients(sides.north_m, sides.east_m, angles.in_gon))


def _entered(angles: Angles, sides: Sides) -> dict[str, str]:
    return {
        "bearing": angles.text(sides.bearing_deg[0]),
        "side": entered_text(sides.length_km[0], sides.tenfolds[0], "km"),
    }


def _size(sides: Sides, coefficient: Floats) -> str:
    return number(abs(coefficient[0]) / sides.tenfolds[0], ".2f")


def _on_franke(context: SolveContext, angles: Angles, sides: Sides) -> tuple[Floats, Floats]:
    sheet = context.chart("franke")
    (a, b), traces = franke.Franke(angles, sheet.scale).read(sheet.measured, context.hand, sides)
    steps = (
        say("Follow the ray for {bearing} in to the circle for {side}.", **_entered(angles, sides)),
        say("Follow the grid down to {a} and left to {b}.", a=_size(sides, a), b=_size(sides, b)),
    )
    for text, trace in zip(steps, traces, strict=True):
        context.tell(text, "franke", franke.PART, trace)
    return a, b


def _on_seyfert(context: SolveContext, angles: Angles, sides: Sides) -> tuple[Floats, Floats]:
    sheet = context.chart("seyfert")
    (a, b), traces = seyfert.Seyfert(angles, sheet.scale).read(sheet.measured, context.hand, sides)
    for name, value, trace in zip("ab", (a, b), traces, strict=True):
        text = say(
            "In the pencil of {name}, take the cross line for {side} up to the ray for {bearing}. It measures {size}.",
            name=name,
            size=_size(sides, value),
            **_entered(angles, sides),
        )
        context.tell(text, "seyfert", seyfert.PART, trace)
    return a, b


def _on_voigt(context: SolveContext, angles: Angles, sides: Sides) -> tuple[Floats, Floats]:
    sheet = context.chart("voigt")
    rule = voigt.Voigt(angles, sheet.scale)
    operator = voigt.Operator(rule, sheet.measured, context.hand)
    north_m, east_m = abs(sides.north_m[0]), abs(sides.east_m[0])
    if operator.is_near_axis(sides)[0]:
        context.tell(say("So near an axis, the larger coefficient is ρ/10 over the longer difference."))
        divisions = operator.near_axis(sides)[: 3 if north_m * east_m else 1]
        short_m, long_m = sorted((north_m, east_m))
        dividends = [rho(angles.in_gon) / 10, long_m, divisions[0].quotient[0]]
        divisors = [long_m, short_m, long_m / (short_m or 1)]
        for division, dividend, divisor in zip(divisions, dividends, divisors, strict=False):
            text = say("Set the cursor to {value} on N.", value=rounded(dividend, 4))
            context.tell(text, pose=Pose(0.0, (division.cursor_mm[0],), division.cursor_mm[0], rule.body.name))
            _tell_division(context, rule, division, divisor)
    else:
        divisions = operator.by_z(sides)
        rest_deg = sides.bearing_deg[0] % 90
        track = rule.small if operator.from_axis(sides)[0] < float(rule.large.low) else rule.large
        cursor_mm = divisions[0].cursor_mm[0]
        text = say("Set the cursor to {value} on Z.", value=angles.text(rest_deg))
        context.tell(text, pose=Pose(0.0, (cursor_mm,), cursor_mm, track.name, row=int(rest_deg > 45)))
        for division, divisor in zip(divisions, (north_m, east_m), strict=True):
            _tell_division(context, rule, division, divisor)
    return operator.read(sides)


def _tell_division(context: SolveContext, rule: voigt.Voigt, division: voigt.Division, divisor: float) -> None:
    cursor_mm = division.cursor_mm[0]
    pose = Pose(division.slide_mm[0], (cursor_mm,), cursor_mm, rule.slide.name)
    context.tell(say("Bring the digits of {divisor} on the slide under it.", divisor=rounded(divisor, 4)), pose=pose)
    text = say("At the index read the digits of {quotient} on N.", quotient=rounded(division.quotient[0], 4))
    context.tell(text, pose=replace(pose, pointer_mm=division.index_mm[0], track=rule.body.name))


_METHODS = {
    "franke": _on_franke,
    "seyfert": _on_seyfert,
    "voigt": _on_voigt,
    "jordan": by_table.by_jordan,
    "seiffert": by_table.by_seiffert,
    "differences": by_table.by_differences,
}


def _work(context: SolveContext) -> Values:
    sides, angles = _sides(context), Angles(context.settings["angles"])
    bearing, side = angles.text(sides.bearing_deg[0]), number(sides.length_km[0], ".4g")
    context.tell(say("The side has φ = {bearing} and S = {side} km.", bearing=bearing, side=side))
    a, b = _METHODS[context.settings["method"]](context, angles, sides)
    context.tell(
        say(
            "With their signs and decimal points: a = {a}, b = {b} {unit}.",
            a=number(a[0], "+z.4g"),
            b=number(b[0], "+z.4g"),
            unit=angles.unit,
        )
    )
    return _results(context, sides, a, b)


def _picture(context: SolveContext, steps: Note) -> Plate | Leaflet | None:
    angles, method = Angles(context.settings["angles"]), context.settings["method"]
    if method in ("franke", "seyfert"):
        return None
    if method == "voigt":
        own = voigt.Voigt(angles, context.chart("voigt").scale)
        return rule_leaflet(say("Voigt's slide rule"), voigt.FORMULA, purpose(angles), own.views(), context.steps)
    sides = _sides(context)
    read = _METHODS[method](replace(context, steps=[]), angles, sides)
    exact = coefficients(sides.north_m, sides.east_m, angles.in_gon)
    rows = [(name, *(number(each[0], "+z.3f") for each in pair)) for name, *pair in zip("ab", read, exact, strict=True)]
    figure = table_block([(angles.unit, say("by table"), say("exact")), *rows], 3.0)
    return Plate(say("Direction coefficients"), formula(angles), purpose(angles), figure, [steps], stands=((0.0, 0.6),))


def _task(default_method: str) -> Task:
    return Task(
        "coefficients",
        "The direction coefficients a and b of a side, by any of Jordan's aids",
        ("franke", "seyfert", "voigt"),
        (
            length_input("dx", "the side's difference in x, north", aliases=("Δx",)),
            length_input("dy", "its difference in y, east", aliases=("Δy",)),
            angle_input("bearing", "with s, in place of dx and dy", aliases=("φ", "phi")),
            length_input("s", "the side's length", limits="0.01 or more"),
        ),
        (
            Output("a", SECONDS_PER_DM, "the bearing's change with x; with angles=gon, in centesimal seconds"),
            Output("b", SECONDS_PER_DM, "its change with y"),
            Output("xi", SECONDS_PER_DM, "a for a side of 1 km", is_read=False),
            Output("eta", SECONDS_PER_DM, "b for a side of 1 km", is_read=False),
            Output("bearing", DEGREES, "of the side", is_read=False, finds="bearing"),
            Output("s", METRES, "its length", 2, is_read=False, finds="s"),
        ),
        _exact,
        _work,
        optional=("dx", "dy", "bearing", "s"),
        options=(Setting("method", "the aid or table to work with", one_of("method", _METHODS), default_method),),
        picture=_picture,
    )


COEFFICIENTS, ON_SEYFERT, ON_VOIGT = map(_task, ("franke", "seyfert", "voigt"))
