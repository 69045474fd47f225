"""From fixed points and a new point's rough place to its plan."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nomograms.charts.ecker.adjusting import adjust_point
from nomograms.charts.ecker.plan import Plan, PointWeights
from nomograms.charts.ecker.points import SAME_PLACE_M, Points, parse_mean_error
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.task import length_input
from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.errors import InputError, shortened
from nomograms.geodesy.adjustment import first_guess
from nomograms.geodesy.best_weights import best_circle, roundest, whole_pointings
from nomograms.geodesy.rays import Ellipse, Rays
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.settings import SECONDS, Setting, one_of, within
from nomograms.language import say
from nomograms.structs import replace

_KINDS = {"intersection": (False,), "resection": (True,), "combined": (False, True)}  # whether directions are inner
SETTINGS = (
    length_input("x", "the new point's rough place, north"),
    length_input("y", "and east"),
    Setting("method", "which directions may be observed", one_of("method", _KINDS)),
    Setting("effort", "the number of pointings to distribute", within(parse_number, 1, 1e6)),
    Setting("m", "the mean error of one pointing", parse_mean_error, 10.0, SECONDS),
)


def make_plan(points: Points, settings: Mapping[str, Any]) -> Plan:
    method = settings["method"] or _observed_method(points)
    kinds, error_arcsec = _KINDS[method], settings["m"]
    count = len(points.fixed)
    if count < (needed := 3 if method == "resection" else 2):
        raise InputError(
            f"The method {method} needs at least {needed} fixed points, and the file has {count}. Add more."
        )
    new = _new_point(points, settings)
    rays = _rays(points, new, kinds, error_arcsec)
    _check_rays(rays, method)

    own = points.weights
    effort = settings["effort"] or float(count if own is None else own.sum())
    given = np.full(len(rays.is_inner), effort / len(rays.is_inner)) if own is None else np.tile(own, len(kinds))
    if not rays.fix_a_point(given):
        raise InputError(
            "The column of weights leaves too few rays to fix the point. Weight more, or remove the column."
        )
    circle = best_circle(rays)
    eckers = effort * (roundest(rays) if circle is None else circle)
    whole = whole_pointings(rays, eckers, max(1, round(effort)))
    plans = {"before": given, "after": eckers} | ({"whole": whole} if rays.fix_a_point(whole) else {})
    ellipses = {key: Ellipse.of(rays.normal_matrix(weights), error_arcsec) for key, weights in plans.items()}
    recommended = _recommended(plans, ellipses, whole.sum())

    remarks = (
        [say("These rays allow no circle. Ecker's weights then give the roundest ellipse.")] if circle is None else []
    )
    if "whole" not in plans:
        remarks.append(say("So few whole pointings cannot fix the point. Raise the effort."))
    angles = AngleUnit(settings["gon"])
    findings = adjust_point(points, new, error_arcsec, angles)
    return Plan(
        method=method,
        x=float(new[0]),
        y=float(new[1]),
        effort=effort,
        error_arcsec=error_arcsec,
        weights=_by_point(points, kinds, eckers, whole, plans[recommended] if recommended else 0 * whole),
        is_circle=circle is not None,
        before=ellipses["before"],
        after=ellipses["after"],
        whole=ellipses.get("whole"),
        adjusted=findings.adjusted,
        blunder=findings.blunder,
        remarks=(*remarks, *findings.remarks),
        recommended=recommended,
        misreading=findings.misreading,
        _own_effort=None if own is None else float(given.sum()),
        _angles=angles,
    )


def _observed_method(points: Points) -> str:
    observed = tuple(sorted({direction.is_inner for direction in points.directions}))
    return next((method for method, kinds in _KINDS.items() if kinds == observed), "intersection")


def _rays(points: Points, new: Floats, kinds: Sequence[bool], error_arcsec: float) -> Rays:
    """One for each fixed point and each kind of direction."""
    rays = Rays.towards(new, np.tile(points.places, (len(kinds), 1)), np.repeat(kinds, len(points.fixed)))
    precision = [point.precision(is_inner, error_arcsec) for is_inner in kinds for point in points.fixed]
    return replace(rays, precision=floats(precision))


def _recommended(plans: Mapping[str, Floats], ellipses: Mapping[str, Ellipse], pointings: float) -> str | None:
    """Of the plans that can be observed with so many whole pointings, the one with the smallest point error."""
    feasible = [
        key
        for key in ("whole", "before")
        if key in plans and np.allclose(plans[key], plans[key].round()) and round(plans[key].sum()) <= pointings
    ]
    return min(feasible, key=lambda key: round(ellipses[key].point_error_m, 9), default=None)


def _by_point(
    points: Points, kinds: Sequence[bool], eckers: Floats, whole: Floats, recommended: Floats
) -> tuple[PointWeights, ...]:
    def outer_and_inner(weights: Floats) -> Floats:
        table = np.zeros((len(points.fixed), 2))
        table[:, np.array(kinds, dtype=int)] = weights.reshape(len(kinds), -1).T
        return table

    shares = outer_and_inner(eckers).tolist()
    counts = np.hstack([outer_and_inner(whole), outer_and_inner(recommended)]).round().astype(int).tolist()
    return tuple(PointWeights(point.name, *shares[index], *counts[index]) for index, point in enumerate(points.fixed))


def _new_point(points: Points, settings: Mapping[str, Any]) -> Floats:
    new: Floats | None = None
    if given := [settings[name] for name in "xy" if settings[name] is not None]:
        new = floats(given)
    elif points.directions:
        new = first_guess(points.observations(settings["m"]))
    if new is None or len(new) != 2 or not np.isfinite(new).all():
        raise InputError("The new point's rough place is needed. Give it like x=14380 y=1177.")
    distances_m = norm(points.places - new)
    if distances_m.min() < SAME_PLACE_M:
        name = shortened(points.fixed[int(distances_m.argmin())].name)
        raise InputError(
            f"The new point coincides with the fixed point {name}. Check x and y, or leave that point out."
        )
    return new


def _check_rays(rays: Rays, method: str) -> None:
    even = np.ones(len(rays.is_inner))
    if not Rays(rays.coefficients, rays.is_inner & False).fix_a_point(even):
        raise InputError("All points lie on one line through the new point, so no rays cross. Add a point to the side.")
    if not rays.fix_a_point(even):
        raise InputError(
            f"The new point lies on or near the danger circle through the fixed points, where a {method} fixes "
            "nothing. Add a point off that circle, or use method=combined."
        )
