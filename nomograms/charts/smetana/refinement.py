"""Smetana's refinement: two intersections with both bearings on ticks, each with a round part split off by hand."""

import numpy as np
from msgspec import Struct

from nomograms.charts.smetana.tracks import Tracks
from nomograms.charts.smetana.working import Operator, Working
from nomograms.claims.rule import MeasuredRule
from nomograms.drawing.geometry.plane import Floats, cross, floats, points
from nomograms.geodesy.intersection import Arrangement
from nomograms.structs import replace


class Pass(Struct, frozen=True):
    """One of the two intersections. The rule carries only the remainders."""

    case: Arrangement
    working: Working
    k: Floats
    remainder_m: Floats
    tangent: Floats  # of R₁ₛ, as read on N
    k_dash: Floats
    second_remainder_m: Floats
    differences_m: Floats  # the first and the second, as points


def refined(operator: Operator, rule: MeasuredRule, case: Arrangement) -> tuple[Floats, list[Pass]]:
    """The two differences as points, and the passes that gave them."""
    (*firsts, first_share), (*seconds, second_share) = (
        _neighbours(operator.tracks, rule, t) for t in (case.first, case.second)
    )
    passes = [
        _pass(operator, replace(case, first=first, second=second))
        for first, second in zip(firsts, seconds, strict=True)
    ]
    # Turning one ray moves the point along the other, so the two points are corners of a small parallelogram.
    along_first, along_second = (points(np.sin(np.arctan(t)), np.cos(np.arctan(t))) for t in (case.first, case.second))
    diagonal, sine = passes[1].differences_m - passes[0].differences_m, cross(along_first, along_second)
    by_second_ray = (second_share * cross(diagonal, along_second) / sine)[:, None] * along_first
    by_first_ray = (first_share * cross(along_first, diagonal) / sine)[:, None] * along_second
    return passes[0].differences_m + by_first_ray + by_second_ray, passes


def _neighbours(tracks: Tracks, rule: MeasuredRule, tangents: Floats) -> tuple[Floats, Floats, Floats]:
    """The tangents of the ticks on either side, and the share of the way from one to the other."""
    size = np.abs(tangents)
    on_scale, steep = (size >= 0.01) & (size <= 100), size > 1
    angles = np.arctan(np.where(on_scale, np.where(steep, 1 / size, size), 0.5)) * 2 / np.pi * tracks.right_angle
    pairs = []
    for track in (tracks.tan, tracks.cot):
        ticks = rule.ticks(track)
        after = np.searchsorted(ticks, angles).clip(1, len(ticks) - 1)
        pairs.append([ticks[after - 1], ticks[after]])
    low, high = np.where(steep, pairs[1], pairs[0])
    below, above = (np.tan(each / tracks.right_angle * np.pi / 2) ** np.where(steep, -1, 1) for each in (low, high))
    first, second = (np.where(on_scale, np.sign(tangents) * each, tangents) for each in (below, above))
    return first, second, (angles - low) / (high - low)


def _round(values: Floats) -> Floats:
    """To two significant figures."""
    step = 10 ** (np.floor(np.log10(np.abs(np.where(values != 0, values, 1)))) - 1)
    return floats(np.round(values / step) * step)


def _pass(operator: Operator, case: Arrangement) -> Pass:
    cursor_mm = operator.angle_mm(case.second)
    first_ratio = operator.one_minus_ratio(case.second, case.base, cursor_mm)
    second_ratio = operator.one_minus_ratio(case.second, case.first, cursor_mm, on_tick=True)
    k = _round(case.base_m / second_ratio.reading)
    remainder_m = case.base_m - k * second_ratio.reading
    second_cursor_mm, product = operator.proportion(first_ratio.reading, second_ratio.reading, remainder_m)
    first_m = k * first_ratio.reading + product.reading

    is_finite = np.isfinite(case.first)
    tangent = operator.read(operator.body, operator.angle_mm(case.first), np.where(is_finite, case.first, 1))
    k_dash = _round(first_m / tangent) * is_finite
    left_m = (first_m - k_dash * tangent) * is_finite
    quotient = operator.divided(
        left_m, operator.hand.place(operator.number_mm(operator.body, left_m)), case.first, True
    )
    working = Working(first_ratio, second_ratio, second_cursor_mm, product, quotient)
    return Pass(case, working, k, remainder_m, tangent, k_dash, left_m, points(first_m, k_dash + quotient.reading))
