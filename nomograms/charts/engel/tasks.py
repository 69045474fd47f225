"""The tasks of Engel (1906), part B, that take one reading."""

from collections.abc import Callable, Sequence

import numpy as np

from nomograms.charts.common import latitude_setting, sum_text
from nomograms.charts.engel import reading
from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG, DiagramOne
from nomograms.charts.engel.reading import ONE, TWO
from nomograms.charts.grid_settings import GRID_SETTINGS, check_eastings, grid_of, tell_ordinate
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import METRES, SECONDS, Output, Task, Values, length_input
from nomograms.drawing.geometry.plane import Floats
from nomograms.geodesy import coordinates, spherical
from nomograms.geodesy.ellipsoid import ELLIPSOIDS, LOG10_E
from nomograms.geodesy.grids import GAUSS
from nomograms.inputs.quantities import parse_area_km2, parse_number
from nomograms.inputs.settings import Setting, within
from nomograms.language import number, say

LATITUDE = latitude_setting("the mean latitude", MIDDLE_LATITUDE_DEG)
_A_AND_B = (length_input("a", "the first factor", "km"), length_input("b", "the second factor", "km"))
_ORDINATE = length_input("y", "the distance from the central meridian, plus any false easting")


def radius_m(context: SolveContext) -> Floats:
    return ELLIPSOIDS[context.settings["ellipsoid"]].mean_radius_m(context["latitude"])


def _single(
    name: str,
    summary: str,
    chart: str,
    inputs: Sequence[Setting],
    output: Output,
    exact: Callable[[SolveContext], Floats],
    work: Callable[[SolveContext], Floats],
    options: Sequence[Setting] = (),
) -> Task:
    def named(function: Callable[[SolveContext], Floats]) -> Callable[[SolveContext], Values]:
        return lambda context: {output.name: function(context)}

    return Task(name, summary, (chart,), (*inputs, LATITUDE), (output,), named(exact), named(work), options=options)


def _read_cube_term_m(context: SolveContext, name: str, length_m: Floats) -> Floats:
    """A term over 6r² is a third of a reading."""
    third_m = reading.linear_term_m(context, f"{name}³/2r²", length_m, length_m) / 3
    context.tell(say("A third of that is {value} m.", value=number(third_m[0], "z.4f")))
    return third_m


def _with_central_scale(context: SolveContext, length_m: Floats, gain_m: Floats) -> Floats:
    """What the grid adds to a length, from what Gauss's projection of scale 1 adds."""
    scale = grid_of(context.settings).central_scale
    if scale == 1:
        return gain_m
    by_scale_m = (scale - 1) * (length_m + gain_m)
    text = say(
        "The central scale {scale} changes {length} m by {change} m. Together: {sum} m.",
        scale=number(scale, ".12g"),
        length=number((length_m + gain_m)[0], "z.3f"),
        change=number(by_scale_m[0], "+z.4f"),
        sum=sum_text((gain_m, by_scale_m), 4),
    )
    context.tell(text)
    return gain_m + by_scale_m


def _soldner_ordinate_m(context: SolveContext) -> Floats:
    """It is a true length, so only the false easting comes off."""
    check_eastings(context, "y", context["y"])
    false_easting_m = grid_of(context.settings).false_easting_m
    if false_easting_m:
        terms = (context["y"], np.array([-false_easting_m]))
        context.tell(say("Take out the false easting: y = {sum} m.", sum=sum_text(terms)))
    return context["y"] - false_easting_m


def _exact_ordinate_correction_m(context: SolveContext) -> Floats:
    y_m, radius = _soldner_ordinate_m(context), radius_m(context)
    if grid_of(context.settings) == GAUSS:
        return spherical.linear_term_m(y_m, y_m, radius) / 3
    return _with_central_scale(context, y_m, coordinates.gauss_ordinate_m(y_m, radius) - y_m)


def _ordinate_correction_m(context: SolveContext) -> Floats:
    y_m = _soldner_ordinate_m(context)
    gain_m = _read_cube_term_m(context, "y", y_m)
    if grid_of(context.settings) != GAUSS:
        terms = (gain_m, y_m**5 / (24 * radius_m(context) ** 4))
        context.tell(say("Compute y⁵/24r⁴ and add it: {sum} m.", sum=sum_text(terms, 4)))
        gain_m = np.sum(terms, axis=0)
    return _with_central_scale(context, y_m, gain_m)


def _exact_stretch_m(context: SolveContext) -> Floats:
    check_eastings(context, "y", context["y"])
    grid = grid_of(context.settings)
    if grid == GAUSS:
        return spherical.stretch_per_km_m(context["y"], radius_m(context))
    return 1000 * (grid.scale_factor(grid.ordinate_m(context["y"]), radius_m(context)) - 1)


def _stretch_m(context: SolveContext) -> Floats:
    tell_ordinate(context, "y", context["y"])
    y_m = grid_of(context.settings).ordinate_m(context["y"])
    on_am_m = np.full(len(y_m), 1000 * DiagramOne.STRETCH_B_KM)
    stretch_m = reading.linear_term_m(context, "y²/2r² × 10 km", y_m, on_am_m, "AM") / DiagramOne.STRETCH_B_KM
    context.tell(say("A tenth of that is {value} m.", value=number(stretch_m[0], "z.5f")))
    return _with_central_scale(context, np.full(len(y_m), 1000.0), stretch_m)


def _exact_log_additament(context: SolveContext) -> Values:
    side_m, change_m, units = 1000 * context["a"], context["b"], context["units"]
    context.refuse(np.isnan(change_m) == np.isnan(units), "Give either b or units: the chart finds the other.")
    context.refuse(side_m < 1, "The side a must be at least 1 m.")
    found_m = side_m * np.expm1(units / spherical.UNITS_OF_7TH_DECIMAL / LOG10_E)
    return {
        "units": np.where(np.isnan(units), spherical.log_additament_units(side_m, change_m), units),
        "b": np.where(np.isnan(units), change_m, found_m),
    }


DIAGRAM_1 = _single(
    ONE,
    "One reading of diagram I",
    ONE,
    _A_AND_B,
    Output("p", METRES, "a²b / 2r²", 4),
    lambda context: spherical.linear_term_m(1000 * context["a"], 1000 * context["b"], radius_m(context)),
    lambda context: reading.linear_term_m(context, "p", 1000 * context["a"], 1000 * context["b"]),
)
DIAGRAM_2 = _single(
    TWO,
    "One reading of diagram II",
    TWO,
    _A_AND_B,
    Output("p", SECONDS, "abρ / r²", 4),
    lambda context: spherical.angular_term_arcsec(1000 * context["a"], 1000 * context["b"], radius_m(context)),
    lambda context: reading.angular_term_arcsec(context, "p′", 1000 * context["a"], 1000 * context["b"]),
)
EXCESS = _single(
    "excess",
    "The spherical excess of a triangle",
    ONE,
    [Setting("area", "the triangle's area", within(parse_area_km2, 0, 1e9, "km²"), unit="km²", aliases=("F",))],
    Output("excess", SECONDS, "Fρ / r²", 4),
    lambda context: spherical.excess_arcsec(1e6 * context["area"], radius_m(context)),
    lambda context: reading.excess_arcsec(context, context["area"]),
)
ADDITAMENT = _single(
    "additament",
    "The linear additament of a side",
    ONE,
    [length_input("s", "the side")],
    Output("additament", METRES, "s³/6r²", 4),
    lambda context: spherical.linear_term_m(context["s"], context["s"], radius_m(context)) / 3,
    lambda context: _read_cube_term_m(context, "s", context["s"]),
)
GAUSS_ORDINATE = _single(
    "gauss-ordinate",
    "From Soldner's ordinate to Gauss's",
    ONE,
    [_ORDINATE],
    Output("correction", METRES, "y³/6r², and what the central scale adds", 4),
    _exact_ordinate_correction_m,
    _ordinate_correction_m,
    GRID_SETTINGS,
)
DISTORTION = _single(
    "distortion",
    "What the projection adds to 1 km",
    ONE,
    [_ORDINATE],
    Output("stretch", METRES, "y²/2r² × 1 km, and what the central scale adds", 5),
    _exact_stretch_m,
    _stretch_m,
    GRID_SETTINGS,
)
LOG_ADDITAMENT = Task(
    "log-additament",
    "From a small change of a side to that of its logarithm, or back",
    (TWO,),
    (
        length_input("a", "the side", "km"),
        length_input("b", "its change; or give units"),
        Setting("units", "the change of log a in units of the 7th decimal; or give b", within(parse_number, -1e7, 1e7)),
        LATITUDE,
    ),
    (Output("units", "", "the change of log a", 2), Output("b", METRES, "the change of a", 4)),
    _exact_log_additament,
    lambda context: dict(
        zip(("b", "units"), reading.log_additament(context, context["a"], context["b"], context["units"]), strict=True)
    ),
    optional=("b", "units"),
)
