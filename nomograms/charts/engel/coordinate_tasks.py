"""Soldner's and Gauss's coordinates, with their small terms read from Engel's diagrams (1906, part B)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nomograms.charts.common import sum_text
from nomograms.charts.engel.laws import DiagramOne
from nomograms.charts.engel.reading import ONE, TWO, angular_term_arcsec, linear_term_m
from nomograms.charts.engel.tasks import LATITUDE, radius_m
from nomograms.charts.grid_settings import GRID_SETTINGS, check_eastings, grid_of, tell_ordinate
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import DEGREES, METRES, SECONDS, Output, Task, Values, angle_input, length_input
from nomograms.drawing.geometry.plane import Floats
from nomograms.errors import warn
from nomograms.geodesy import coordinates
from nomograms.geodesy.ellipsoid import ELLIPSOIDS
from nomograms.geodesy.intersection import bearing_deg
from nomograms.geodesy.spherical import UNITS_OF_7TH_DECIMAL
from nomograms.language import number, say

_FIRST = (
    length_input("x", "along the central meridian", aliases=("x1",)),
    length_input("y", "from the central meridian, plus any false easting", aliases=("y1",)),
)
_SECOND = (length_input("x2", "x of the second point"), length_input("y2", "y of the second point"))
_BOTH = (*_FIRST, *_SECOND, LATITUDE)
_NEGLIGIBLE_M = 0.001  # of a side, well under what the diagrams resolve
_SIDE, _BEARING = Output("s", METRES, "the side on the sphere"), Output("bearing", DEGREES, "at the first point")
_CONVERGENCE = Output("convergence", SECONDS, "of the ordinates, α − α′")
_BACK_BEARING = Output("back_bearing", DEGREES, "at the second point")


def _directions(bearing: Floats, onwards: Floats) -> dict[str, Floats]:
    return {"convergence": coordinates.turn_arcsec(onwards, bearing), "back_bearing": (onwards + 180) % 360}


def _read_directions(context: SolveContext, bearing: Floats, gain_m: Floats, y2: Floats) -> dict[str, Floats]:
    convergence = angular_term_arcsec(context, "α − α′", gain_m, (context["y"] + y2) / 2)
    back_bearing = (bearing - convergence / 3600 + 180) % 360
    context.tell(
        say(
            "The back bearing is α′ ± {half_turn} = {angle}.",
            half_turn=context.angles.round_text(180.0),
            angle=context.angles.text(back_bearing[0], 2),
        )
    )
    return {"convergence": convergence, "back_bearing": back_bearing}


def _exact_direct(context: SolveContext) -> Values:
    context.refuse(context["s"] < 0, "The side s must not be negative.")
    gain_m, y2, onwards = coordinates.soldner_direct(context["y"], context["s"], context["bearing"], radius_m(context))
    return {"x2": context["x"] + gain_m, "y2": y2, **_directions(context["bearing"], onwards)}


def _work_direct(context: SolveContext) -> Values:
    x, y, bearing = context["x"], context["y"], context["bearing"]
    u, v = context["s"] * np.cos(np.radians(bearing)), context["s"] * np.sin(np.radians(bearing))
    context.tell(
        say("Compute u = s cos α = {u} m and v = s sin α = {v} m.", u=number(u[0], "z.3f"), v=number(v[0], "z.3f"))
    )
    terms = (y, v, -linear_term_m(context, "u²y/2r²", u, y), -linear_term_m(context, "u²v/2r²", u, v) / 3)
    y2 = np.sum(terms, axis=0)
    context.tell(f"y₂ = y + v − u²y/2r² − u²v/6r²: {sum_text(terms)} m.")
    terms = (x, u, linear_term_m(context, "y₂²u/2r²", y2, u), -linear_term_m(context, "v²u/2r²", v, u) / 3)
    context.tell(f"x₂ = x + u + y₂²u/2r² − v²u/6r²: {sum_text(terms)} m.")
    return {"x2": np.sum(terms, axis=0), "y2": y2, **_read_directions(context, bearing, u, y2)}


def _differences(context: SolveContext) -> tuple[Floats, Floats]:
    dx, dy = context["x2"] - context["x"], context["y2"] - context["y"]
    context.refuse((dx == 0) & (dy == 0), "The two points are the same, so there is no bearing. Check x2 and y2.")
    context.tell(say("Compute Δx = {dx} m and Δy = {dy} m.", dx=number(dx[0], "z.3f"), dy=number(dy[0], "z.3f")))
    return dx, dy


def _in_the_plane(context: SolveContext, dx: Floats, dy: Floats) -> tuple[Floats, Floats]:
    side_m, bearing = np.hypot(dx, dy), bearing_deg(dx, dy)
    text = say(
        "In the plane these give s = {side} m at the bearing {angle}.",
        side=number(side_m[0], ".3f"),
        angle=context.angles.text(bearing[0], 2),
    )
    context.tell(text)
    return side_m, bearing


def _exact_inverse(context: SolveContext) -> Values:
    side_m, bearing, onwards = coordinates.soldner_inverse(
        _differences(context)[0], context["y"], context["y2"], radius_m(context)
    )
    return {"s": side_m, "bearing": bearing, **_directions(bearing, onwards)}


def _work_inverse(context: SolveContext) -> Values:
    (dx, dy), y, y2 = _differences(context), context["y"], context["y2"]
    east = (dy, linear_term_m(context, "Δx²y/2r²", dx, y), linear_term_m(context, "Δx²Δy/2r²", dx, dy) / 3)
    context.tell(f"Δy + Δx²y/2r² + Δx²Δy/6r²: {sum_text(east)} m.")
    north = (dx, -linear_term_m(context, "y₂²Δx/2r²", y2, dx), linear_term_m(context, "Δy²Δx/2r²", dy, dx) / 3)
    context.tell(f"Δx − y₂²Δx/2r² + Δy²Δx/6r²: {sum_text(north)} m.")
    side_m, bearing = _in_the_plane(context, np.sum(north, axis=0), np.sum(east, axis=0))
    return {"s": side_m, "bearing": bearing, **_read_directions(context, bearing, np.sum(north, axis=0), y2)}


def _derived_in_a_grid(settings: Mapping[str, Any]) -> tuple[str, ...]:
    return ("latitude",) if settings["grid"] == "utm" else ()


def _in_gauss_coordinates(context: SolveContext) -> SolveContext:
    """The cases in a grid of scale 1 with no false easting. A latitude that is lacking follows from x."""
    grid = grid_of(context.settings)
    for name, symbol in (("y", "y"), ("y2", "y₂")):
        check_eastings(context, name, context[name])
        tell_ordinate(context, symbol, context[name])
    if grid.central_scale != 1:
        context.tell(say("Divide x and x₂ by {scale} too.", scale=number(grid.central_scale, ".12g")))
    is_lacking = np.isnan(context["latitude"])
    from_x_deg = grid.latitude_deg((context["x"] + context["x2"]) / 2, ELLIPSOIDS[context.settings["ellipsoid"]])
    context.refuse(is_lacking & (np.abs(from_x_deg) > 90), "x lies beyond the pole. Check it, or give latitude.")
    if is_lacking.any():
        warn("The latitude is taken from x, as north of the equator. South of it, or to be sure, give latitude.")
    if is_lacking[0]:
        context.tell(say("x gives the latitude φ = {latitude}°.", latitude=number(from_x_deg[0], ".1f")))
    return context.with_cases(
        x=context["x"] / grid.central_scale,
        x2=context["x2"] / grid.central_scale,
        y=grid.ordinate_m(context["y"]),
        y2=grid.ordinate_m(context["y2"]),
        latitude=np.where(is_lacking, from_x_deg, context["latitude"]),
    )


def _with_fourth_order(context: SolveContext, side_m: Floats) -> Floats:
    """Far from the meridian, as in UTM, the side needs a term that Engel's formula leaves out."""
    term_m = side_m * ((context["y"] + context["y2"]) / 2 / radius_m(context)) ** 4 / 12
    term_m = np.where(term_m < _NEGLIGIBLE_M, 0.0, term_m)
    if term_m[0]:
        text = say(
            "So far from the meridian, compute S y⁴/12r⁴ with the mean y, and add it: {sum} m.",
            sum=sum_text((side_m, term_m)),
        )
        context.tell(text)
    return side_m + term_m


def _exact_gauss(context: SolveContext) -> Values:
    context = _in_gauss_coordinates(context)
    (dx, dy), radius = _differences(context), radius_m(context)
    y, y2 = (coordinates.soldner_ordinate_m(context[name], radius) for name in ("y", "y2"))
    side_m, bearing, onwards = coordinates.soldner_inverse(dx, y, y2, radius)
    delta1, delta2 = (coordinates.turn_arcsec(bearing_deg(dx, dy), end) for end in (bearing, onwards))
    return {"s": side_m, "delta1": delta1, "delta2": delta2, "bearing": bearing, "back_bearing": (onwards + 180) % 360}


def _work_gauss(context: SolveContext) -> Values:
    context = _in_gauss_coordinates(context)
    (dx, dy), y, y2 = _differences(context), context["y"], context["y2"]
    plane_m, plane_deg = _in_the_plane(context, dx, dy)
    on_al_m = np.full(len(dx), 1000 * DiagramOne.LOG_STRETCH_B_KM)
    halves = {"y/2": y / 2, "(y + y₂)/2": (y + y2) / 2, "y₂/2": y2 / 2}
    units = [DiagramOne.UNITS_PER_M * linear_term_m(context, name, a_m, on_al_m, "AL") for name, a_m in halves.items()]
    side_m = plane_m * 10 ** (-np.sum(units, axis=0) / UNITS_OF_7TH_DECIMAL)
    context.tell(
        say(
            "At 100 units of the 7th decimal to the metre, log s − log S = {units} units. So S = {side} m.",
            units=sum_text(units, 1),
            side=number(side_m[0], ".3f"),
        )
    )
    side_m = _with_fourth_order(context, side_m)
    delta1 = angular_term_arcsec(context, "2δ₁", dx, (2 * y + y2) / 3) / 2
    delta2 = angular_term_arcsec(context, "2δ₂", -dx, (y + 2 * y2) / 3) / 2
    bearing, back_bearing = (plane_deg + delta1 / 3600) % 360, (plane_deg + 180 + delta2 / 3600) % 360
    context.tell(
        say(
            "Add δ₁ = {first} to the bearing and δ₂ = {second} to its reverse: {bearing} and {back}.",
            first=context.angles.small_text(delta1[0], "z.3f"),
            second=context.angles.small_text(delta2[0], "z.3f"),
            bearing=context.angles.text(bearing[0], 2),
            back=context.angles.text(back_bearing[0], 2),
        )
    )
    return {"s": side_m, "delta1": delta1, "delta2": delta2, "bearing": bearing, "back_bearing": back_bearing}


SOLDNER_DIRECT = Task(
    "soldner-direct",
    "Soldner coordinates of a point, from a side and its bearing",
    (ONE, TWO),
    (
        *_FIRST,
        length_input("s", "the side", limits="0 or more"),
        angle_input("bearing", "its bearing α", aliases=("α", "alpha")),
        LATITUDE,
    ),
    (
        Output("x2", METRES, "of the new point", 4),
        Output("y2", METRES, "of the new point", 4),
        _CONVERGENCE,
        _BACK_BEARING,
    ),
    _exact_direct,
    _work_direct,
)
SOLDNER_INVERSE = Task(
    "soldner-inverse",
    "Side and bearings between two points in Soldner coordinates",
    (ONE, TWO),
    _BOTH,
    (_SIDE, _BEARING, _CONVERGENCE, _BACK_BEARING),
    _exact_inverse,
    _work_inverse,
)
GAUSS_INVERSE = Task(
    "gauss-inverse",
    "Side and bearings on the sphere between two points in Gauss coordinates",
    (ONE, TWO),
    _BOTH,
    (
        _SIDE,
        Output("delta1", SECONDS, "from the chord to the arc at the first point"),
        Output("delta2", SECONDS, "from the chord to the arc at the second point"),
        _BEARING,
        _BACK_BEARING,
    ),
    _exact_gauss,
    _work_gauss,
    options=GRID_SETTINGS,
    derives=_derived_in_a_grid,
)
