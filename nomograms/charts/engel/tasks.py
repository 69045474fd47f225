"""The tasks of Engel (1906), part B, that take one reading."""

from collections.abc import Callable, Sequence

import numpy as np

from nomograms.charts.common import latitude_setting
from nomograms.charts.engel import reading
from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG, DiagramOne
from nomograms.charts.engel.reading import ONE, TWO
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import METRES, SECONDS, Output, Task, Values, length_input
from nomograms.drawing.geometry.plane import Floats
from nomograms.geodesy import spherical
from nomograms.geodesy.ellipsoid import ELLIPSOIDS, LOG10_E
from nomograms.inputs.quantities import parse_area_km2, parse_number
from nomograms.inputs.settings import Setting, within
from nomograms.language import number, say

LATITUDE = latitude_setting("the mean latitude", MIDDLE_LATITUDE_DEG)
_A_AND_B = (length_input("a", "the first factor", "km"), length_input("b", "the second factor", "km"))
_ORDINATE = length_input("y", "the distance from the central meridian")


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
) -> Task:
    def named(function: Callable[[SolveContext], Floats]) -> Callable[[SolveContext], Values]:
        return lambda context: {output.name: function(context)}

    return Task(name, summary, (chart,), (*inputs, LATITUDE), (output,), named(exact), named(work))


def _cube_term(name: str, summary: str, side: Setting, result: str) -> Task:
    """A term over 6r² is a third of a reading."""

    def work(context: SolveContext) -> Floats:
        third_m = reading.linear_term_m(context, f"{side.name}³/2r²", context[side.name], context[side.name]) / 3
        context.tell(say("A third of that is {value} m.", value=number(third_m[0], "z.4f")))
        return third_m

    def exact(context: SolveContext) -> Floats:
        return spherical.linear_term_m(context[side.name], context[side.name], radius_m(context)) / 3

    return _single(name, summary, ONE, [side], Output(result, METRES, f"{side.name}³/6r²", 4), exact, work)


def _stretch_m(context: SolveContext) -> Floats:
    on_am_m = np.full(len(context["y"]), 1000 * DiagramOne.STRETCH_B_KM)
    stretch_m = reading.linear_term_m(context, "y²/2r² × 10 km", context["y"], on_am_m, "AM") / DiagramOne.STRETCH_B_KM
    context.tell(say("A tenth of that is {value} m.", value=number(stretch_m[0], "z.5f")))
    return stretch_m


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
    [Setting("area", "the triangle's area", within(parse_area_km2, 0, 1e9, "km²"), unit="km²")],
    Output("excess", SECONDS, "Fρ / r²", 4),
    lambda context: spherical.excess_arcsec(1e6 * context["area"], radius_m(context)),
    lambda context: reading.excess_arcsec(context, context["area"]),
)
ADDITAMENT = _cube_term("additament", "The linear additament of a side", length_input("s", "the side"), "additament")
GAUSS_ORDINATE = _cube_term("gauss-ordinate", "From Soldner's ordinate to Gauss's", _ORDINATE, "correction")
DISTORTION = _single(
    "distortion",
    "What the projection adds to 1 km",
    ONE,
    [_ORDINATE],
    Output("stretch", METRES, "y²/2r² × 1 km", 5),
    lambda context: spherical.stretch_per_km_m(context["y"], radius_m(context)),
    _stretch_m,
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
