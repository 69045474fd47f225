"""From fixed points and a new point's rough place to its plan and its adjustment."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nomograms.charts.ecker.plan import Adjustment, Blunder, Plan, PointWeights
from nomograms.charts.ecker.points import SAME_PLACE_M, Points
from nomograms.claims.task import length_input
from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.errors import InputError, shortened
from nomograms.geodesy.adjustment import Adjusted, adjust, blunder, first_guess
from nomograms.geodesy.best_weights import best_circle, roundest, whole_pointings
from nomograms.geodesy.rays import Ellipse, Rays
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.settings import Setting, choose, within
from nomograms.language import number, say

_KINDS = {"intersection": (False,), "resection": (True,), "combined": (False, True)}  # whether directions are inner
SETTINGS = (
    length_input("x", "the new point's rough place, north"),
    length_input("y", "and east"),
    Setting("method", "intersection, resection or combined", lambda typed: choose("method", typed, _KINDS)),
    Setting("effort", "the number of pointings to distribute", within(parse_number, 1, 1e6)),
    Setting(
        "m",
        "the mean error of one pointing",
        within(lambda typed: parse_number(str(typed).rstrip('″"')), 0.01, 3600),
        10.0,
        "arcsec",
    ),
)


def make_plan(points: Points, settings: Mapping[str, Any]) -> Plan:
    has_outer, has_inner = (bool(np.isfinite(each).any()) for each in (points.outer_deg, points.inner_deg))
    method = settings["method"] or ("intersection" if not has_inner else "combined" if has_outer else "resection")
    kinds, count = _KINDS[method], len(points.names)
    if count < (needed := 3 if method == "resection" else 2):
        raise InputError(
            f"The method {method} needs at least {needed} fixed points, and the file has {count}. Add more."
        )
    new = _new_point(points, settings)
    rays = Rays.towards(new, np.tile(points.places, (len(kinds), 1)), np.repeat(kinds, count))
    _check_rays(rays, method)
    effort = settings["effort"] or float(count if points.weights is None else points.weights.sum())
    given = (
        np.full(len(rays.is_inner), effort / len(rays.is_inner))
        if points.weights is None
        else np.tile(points.weights, len(kinds))
    )
    if not rays.fix_a_point(given):
        raise InputError(
            "The column of weights leaves too few rays to fix the point. Weight more, or remove the column."
        )
    circle = best_circle(rays)
    best = effort * (roundest(rays) if circle is None else circle)
    whole = whole_pointings(rays, best, max(1, round(effort)))
    before, after = (Ellipse.of(rays.normal_matrix(weights), settings["m"]) for weights in (given, best))
    of_whole = Ellipse.of(rays.normal_matrix(whole), settings["m"]) if rays.fix_a_point(whole) else None
    table = np.zeros((2, 2, count))
    table[:, np.array(kinds, dtype=int)] = np.reshape([best, whole], (2, len(kinds), count))
    weights = tuple(
        PointWeights(name, outer, inner, int(outer_count), int(inner_count))
        for name, (outer, inner, outer_count, inner_count) in zip(
            points.names, table.reshape(4, -1).T.tolist(), strict=True
        )
    )
    remarks = [say("These rays allow no circle. This is the roundest plan.")] if circle is None else []
    if after.f / effort < 0.999 * before.f / given.sum():
        remarks.append(say("So round an ellipse costs accuracy here: the point error is larger than before."))
    if not of_whole:
        remarks.append(say("So few whole pointings cannot fix the point. Raise the effort."))
    adjusted, suspect = _adjusted(points, new, remarks)
    x, y = new.tolist()
    return Plan(
        method,
        x,
        y,
        effort,
        settings["m"],
        weights,
        circle is not None,
        before,
        after,
        of_whole,
        adjusted,
        suspect,
        tuple(remarks),
    )


def _new_point(points: Points, settings: Mapping[str, Any]) -> Floats:
    observed, given = points.observations()[0], [settings[name] for name in "xy" if settings[name] is not None]
    new = floats(given) if given else first_guess(observed) if len(observed.weights) else None
    if new is None or len(new) != 2 or not np.isfinite(new).all():
        raise InputError("The new point's rough place is needed. Give it like x=14380 y=1177.")
    distances_m = norm(points.places - new)
    if distances_m.min() < SAME_PLACE_M:
        name = shortened(points.names[int(distances_m.argmin())])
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


def _adjusted(points: Points, new: Floats, remarks: list[str]) -> tuple[Adjustment | None, Blunder | None]:
    observed, owners = points.observations()
    if not owners:
        return None, None
    adjusted = adjust(observed, new)
    if not adjusted and (guess := first_guess(observed)) is not None:
        adjusted = adjust(observed, guess)
    if not adjusted:
        remarks.append(say("The observed directions are too few or disagree too much to adjust the point."))
    elif (moved_m := float(norm(adjusted.new - new))) > 0.05 * norm(points.places - new).min():
        remarks.append(
            say("The adjusted point is {distance} m from x and y. Check them.", distance=number(moved_m, ".0f"))
        )
    suspect = None
    if found := blunder(observed, adjusted.new if adjusted else new):
        index, rest = found
        name, line, off_arcsec = (
            points.names[owners[index]],
            points.lines[owners[index]],
            -float(rest.residuals_arcsec[index]),
        )
        suspect = Blunder(name, line, "inner" if observed.is_inner[index] else "outer", off_arcsec, _adjustment(rest))
        remarks.append(
            say(
                "Point {name} (line {line}) looks like a blunder: its direction is {off}″ off what the others give. "
                "Check it and the point's coordinates. Without it: {rest}",
                name=name,
                line=line,
                off=number(abs(off_arcsec), ".0f"),
                rest=suspect.adjusted_without.text(),
            )
        )
    return _adjustment(adjusted) if adjusted else None, suspect


def _adjustment(adjusted: Adjusted) -> Adjustment:
    (x, y), m0 = adjusted.new.tolist(), adjusted.error_arcsec
    if m0 is None:
        return Adjustment(x, y, None, None, None, None, None)
    sx, sy = (m0 * np.sqrt(np.diag(adjusted.cofactors))).tolist()
    ellipse = Ellipse.of(floats(np.linalg.inv(adjusted.cofactors)), m0)
    return Adjustment(x, y, m0, sx, sy, ellipse.major_m, ellipse.minor_m)
