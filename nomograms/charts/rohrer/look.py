"""What is our choice on Rohrer's sheet: which lines are drawn, and the sizes that he does not give."""

import math
from dataclasses import dataclass
from fractions import Fraction

from nomograms.charts.rohrer.laws import Laws
from nomograms.drawing.scales.leaders import Leaders
from nomograms.drawing.scales.nets import fine_step, round_step
from nomograms.drawing.scales.steps import exact, multiples, rounded_down, rounded_up
from nomograms.drawing.scales.transversal import TransversalLook

_RAY_GAP_MM = 4.0  # on BC
_PARALLEL_GAP_MM = 7.0
_MOST_HEIGHT_STEPS = 6  # on scale II
_HEIGHT_GAP_MM = 0.75
_LAST_HEIGHT_GAP_MM = 0.72
_SHORTEST_HEIGHT_SCALE_MM = 0.7

Span = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Look:
    ray_step_m: Fraction
    top_m: Fraction  # the height of the ray AC
    height_max_m: float  # the greatest height that the chart serves
    fine_step_m: Fraction  # of the marks between the rays' ends
    fine_mark_mm: float
    parallel_step_km: Fraction
    log_lift_mm: float  # of the scale of log s above that of s
    row_pitch_mm: float  # from the first row of scale I down to the second
    change_of_row_m: float  # longer sides start in the second row
    rows_m: tuple[Span, Span]  # the sides at the ends of each row
    heights_km: tuple[float, ...]  # marked on scale II
    height_leaders: Leaders
    dividers: TransversalLook


def choose_look(laws: Laws) -> Look:
    ray_step_m = round_step(_RAY_GAP_MM / laws.height_mm(1.0))
    top_m = ray_step_m * math.ceil(exact(laws.net_height_m) / ray_step_m)
    height_max_m = float(min(top_m, rounded_up(laws.wanted_height_m, 2)))
    log_lift_mm = 10.0 if laws.scale >= 0.7 else 7.8
    change_of_row_m = float(rounded_up(100 * math.sqrt(10) * laws.s_max_km, 2))
    return Look(
        ray_step_m=ray_step_m,
        top_m=top_m,
        height_max_m=height_max_m,
        fine_step_m=fine_step(ray_step_m),
        fine_mark_mm=1.1,
        parallel_step_km=round_step(_PARALLEL_GAP_MM / laws.side_mm(1.0)),
        log_lift_mm=log_lift_mm,
        row_pitch_mm=3.1 * log_lift_mm,
        change_of_row_m=change_of_row_m,
        rows_m=(
            _row_m(laws, height_max_m, 100 * laws.s_max_km, change_of_row_m),
            _row_m(laws, height_max_m, change_of_row_m, 1000 * laws.s_max_km),
        ),
        heights_km=_heights_km(laws, height_max_m),
        height_leaders=Leaders(run_mm=2.2, fan_mm=4.3, tip_mm=1.2, pitch_mm=3.6),
        dividers=TransversalLook.fitting(laws.mm_per_m, 200 * laws.scale),
    )


def _row_m(laws: Laws, height_max_m: float, shortest_m: float, longest_m: float) -> Span:
    """The ends of a row that has room, from each of these sides, for every step that scale II can give."""
    for_height_mm = float(laws.refraction_mm(height_max_m))
    back_mm = min(0.0, for_height_mm)
    on_mm = max(0.0, for_height_mm) - float(laws.zenith_mm(laws.zenith_min_deg))
    low_m = shortest_m * 10 ** (back_mm / laws.decade_mm)
    high_m = longest_m * 10 ** (on_mm / laws.decade_mm)
    return rounded_down(low_m, 2), rounded_up(high_m, 2)


def _heights_km(laws: Laws, height_max_m: float) -> tuple[float, ...]:
    high_km = height_max_m / 1000
    whole_mm = abs(float(laws.refraction_mm(height_max_m)))
    if whole_mm < _SHORTEST_HEIGHT_SCALE_MM:
        return (high_km if whole_mm else 0.0,)
    step_km = max(round_step(_HEIGHT_GAP_MM / whole_mm * high_km), round_step(high_km / _MOST_HEIGHT_STEPS))
    inner_km = multiples(step_km, step_km, high_km * (1 - _LAST_HEIGHT_GAP_MM / whole_mm))
    return (0.0, *map(float, inner_km), high_km)
