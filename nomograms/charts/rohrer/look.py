"""What is our choice on Rohrer's sheet: which lines are drawn, and the sizes that he does not give."""

import math
from fractions import Fraction
from itertools import count

from msgspec import Struct

from nomograms.charts.rohrer.laws import STEEPEST_DEG, ZENITH_STEP, Laws
from nomograms.drawing.scales.leaders import Leaders
from nomograms.drawing.scales.nets import fine_step, round_step
from nomograms.drawing.scales.round_ends import round_end_above, round_end_below
from nomograms.drawing.scales.steps import exact, multiples, rounded_up
from nomograms.drawing.scales.ticks import STANDARD
from nomograms.drawing.scales.transversal import TransversalLook

ZENITH_PITCH_MM = 3.0  # between the numerals of scale II
_TALLEST_BC_MM = 260.0
_MM_PER_METRE = [factor * 10.0**power for power in range(3, -3, -1) for factor in (8, 6, 5, 4, 3, 2.5, 2, 1.5, 1)]
_RAY_GAP_MM = 3.6  # on BC; room for a numeral on each ray, and for fine marks between
_PARALLEL_GAP_MM = 7.0
_MOST_HEIGHT_STEPS = 6  # on scale II
_HEIGHT_GAP_MM = 0.75
_LAST_HEIGHT_GAP_MM = 0.72
_SHORTEST_HEIGHT_SCALE_MM = 0.05  # under this, one mark serves for any H
_DIGIT_MM = 1.35  # the width of one in a numeral of H
# The scales of y and z close up towards their zero. Shorter ones would have too few ticks to read between.
_SHORTEST_ORDINATE_SCALE_MM = 20.0
_SHORTEST_ZENITH_SCALE_MM = 16.0
_LOG_NUMERAL_PITCH_MM = 8.0

Span = tuple[Fraction, Fraction]


class RowEnds(Struct, frozen=True):
    """Of the three graduations in a row of scale I."""

    sides_m: Span
    terms_m: Span
    logarithms: Span


class Look(Struct, frozen=True):
    mm_per_m: float  # of S − s; 40, or 1:25, for Rohrer's ranges
    ray_step_m: Fraction
    top_m: Fraction  # the height of the last ray
    height_max_m: float  # the greatest height that the chart serves
    ordinate_high_km: float
    fine_step_m: Fraction  # of the marks between the rays' ends
    fine_mark_mm: float
    parallel_step_km: Fraction
    log_lift_mm: float  # of the scale of log s above that of s
    row_pitch_mm: float  # from the first row of scale I down to the second
    change_of_row_m: float  # longer sides start in the second row
    rows: tuple[RowEnds, RowEnds]
    zenith_low: float  # in the sheet's unit of angles
    heights_km: tuple[float, ...]  # marked on scale II
    height_leaders: Leaders
    dividers: TransversalLook
    last_zenith: float | None = None  # the tick next to the level sight, where it is numbered by a leader


def choose_look(laws: Laws) -> Look:
    tallest_m = max(laws.for_height_m(laws.wanted_height_m), laws.for_ordinate_m(laws.ordinate_max_km))
    mm_per_m = laws.scale * next(each for each in _MM_PER_METRE if each * tallest_m <= _TALLEST_BC_MM)
    ordinate_high_km = _ordinate_high_km(laws, mm_per_m)
    ray_step_m = round_step(_RAY_GAP_MM / (mm_per_m * (laws.for_height_m(1.0) - laws.for_height_m(0.0))))
    top_m = _top_m(laws, ray_step_m, ordinate_high_km)
    height_max_m = float(min(top_m, rounded_up(laws.wanted_height_m, 2)))
    longest_m = max(
        laws.for_height_m(float(top_m)) - laws.for_ordinate_m(0.0),
        laws.for_ordinate_m(ordinate_high_km) - laws.for_height_m(0.0),
    )
    zenith_low = _zenith_low(laws)
    heights_km = _heights_km(laws, height_max_m)
    height_pitch_mm = 2.25 + _DIGIT_MM * max(len(f"{each:g}") for each in heights_km)
    log_lift_mm = 10.0 if laws.scale >= 0.7 else 7.8
    change_of_row_m = float(round_end_below(100 * math.sqrt(10) * laws.s_max_km))
    return Look(
        mm_per_m=mm_per_m,
        ray_step_m=ray_step_m,
        top_m=top_m,
        height_max_m=height_max_m,
        ordinate_high_km=ordinate_high_km,
        fine_step_m=fine_step(ray_step_m),
        fine_mark_mm=1.1,
        parallel_step_km=round_step(_PARALLEL_GAP_MM / laws.side_mm(1.0)),
        log_lift_mm=log_lift_mm,
        row_pitch_mm=3.1 * log_lift_mm,
        change_of_row_m=change_of_row_m,
        rows=(
            _row(laws, height_max_m, zenith_low, 100 * laws.s_max_km, change_of_row_m),
            _row(laws, height_max_m, zenith_low, change_of_row_m, 1000 * laws.s_max_km),
        ),
        zenith_low=zenith_low,
        last_zenith=_last_zenith(laws),
        heights_km=heights_km,
        height_leaders=Leaders(run_mm=4.2, fan_mm=4.3, tip_mm=1.2, pitch_mm=height_pitch_mm),
        dividers=TransversalLook.covering(mm_per_m, longest_m, laws.scale),
    )


def _ordinate_high_km(laws: Laws, mm_per_m: float) -> float:
    least_m = laws.for_ordinate_m(0.0) + _SHORTEST_ORDINATE_SCALE_MM / mm_per_m
    return next(y_km for y_km in count(laws.ordinate_max_km, 10) if laws.for_ordinate_m(y_km) >= least_m)


def _top_m(laws: Laws, ray_step_m: Fraction, ordinate_high_km: float) -> Fraction:
    """The first ray at or over the wanted height; or the next, where this one would run just under the side AC."""
    top_m = ray_step_m * math.ceil(exact(laws.wanted_height_m) / ray_step_m)
    own_m, next_m = (laws.for_height_m(float(each)) for each in (top_m, top_m + ray_step_m))
    return top_m + ray_step_m if own_m < laws.for_ordinate_m(ordinate_high_km) < next_m else top_m


def _zenith_low(laws: Laws) -> float:
    low = float(round(laws.angles.of_degrees(laws.zenith_min_deg)))
    while -laws.zenith_mm(laws.degrees(low)) < _SHORTEST_ZENITH_SCALE_MM and laws.degrees(low) > STEEPEST_DEG:
        low -= ZENITH_STEP
    return low


def _last_zenith(laws: Laws) -> float | None:
    """The last round value with room for a tick, unless it has room for a numeral too."""
    if laws.refraction.change_per_100_m > 0:  # the marks for H then stand where its numerals would
        return None
    level = round(laws.angles.of_degrees(90.0))
    for zenith in (level - ZENITH_STEP, level - 2 * ZENITH_STEP):
        away_mm = -laws.zenith_mm(laws.degrees(float(zenith)))
        if away_mm >= STANDARD.gap_mm:
            return zenith if away_mm < ZENITH_PITCH_MM else None
    return None


def _row(laws: Laws, height_max_m: float, zenith_low: float, shortest_m: float, longest_m: float) -> RowEnds:
    """The ends of a row that has room, from each of these sides, for every step that scale II can give."""
    for_height_mm = float(laws.refraction_mm(height_max_m))
    back_mm = min(0.0, for_height_mm)
    on_mm = max(0.0, for_height_mm) - float(laws.zenith_mm(laws.degrees(zenith_low)))
    low_m = round_end_below(shortest_m)
    leftmost_m = min(float(low_m), shortest_m * 10 ** (back_mm / laws.decade_mm))
    rightmost_m = max(float(round_end_above(longest_m)), longest_m * 10 ** (on_mm / laws.decade_mm))
    terms_m = round_end_below(laws.q0_per_m * leftmost_m**2), round_end_above(laws.q0_per_m * rightmost_m**2)
    high_m = max(round_end_above(longest_m), round_end_below(math.sqrt(terms_m[1] / laws.q0_per_m)))
    log_step = round_step(_LOG_NUMERAL_PITCH_MM / laws.decade_mm)
    first = math.floor(exact(math.log10(shortest_m)) / log_step)
    last = max(math.ceil(exact(math.log10(longest_m)) / log_step), round(exact(math.log10(high_m)) / log_step))
    return RowEnds((low_m, high_m), terms_m, (first * log_step, last * log_step))


def _heights_km(laws: Laws, height_max_m: float) -> tuple[float, ...]:
    high_km = height_max_m / 1000
    whole_mm = abs(float(laws.refraction_mm(height_max_m)))
    if whole_mm < _SHORTEST_HEIGHT_SCALE_MM:
        return (0.0,)
    step_km = max(round_step(_HEIGHT_GAP_MM / whole_mm * high_km), round_step(high_km / _MOST_HEIGHT_STEPS))
    inner_km = multiples(step_km, step_km, high_km * (1 - _LAST_HEIGHT_GAP_MM / whole_mm))
    return (0.0, *map(float, inner_km), high_km)
