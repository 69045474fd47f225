"""How format 1 drew each built-in chart."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from nomograms.charts.catalogue import find_chart
from nomograms.charts.engel.laws import Diagram, DiagramOne, DiagramTwo
from nomograms.charts.rohrer.laws import Laws
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.scales.nets import net_values, round_step
from nomograms.drawing.scales.steps import DECIMAL, exact, multiples, rounded_down, rounded_up
from nomograms.inputs.settings import read_settings
from nomograms.recipe.recipe import Recipe
from nomograms.recipe.records import to_record
from nomograms.structs import replace

Settings = Mapping[str, Any]
Look = dict[str, Any]

_PLAIN: dict[str, object] = {}
_SLANTED = {"slanted": True}
_RED_SLANTED = {"ink": "red", "slanted": True}
_QUADRANTS = [_PLAIN, _SLANTED, _PLAIN, _SLANTED]
_ENGEL_NUMERALS = {"parallels for p": [{"ink": "blue", "slanted": True}], "latitude numerals": [{"ink": "red"}]}
_NUMERALS: dict[str, dict[str, Any]] = {
    "engel-1": {**_ENGEL_NUMERALS, "b on DE": [_PLAIN, {"ink": "green", "slanted": True}]},
    "engel-2": _ENGEL_NUMERALS,
    "rohrer": {
        "scale I, row 1, log s": [_SLANTED],
        "scale I, row 2, log s": [_SLANTED],
        "scale II, z": [_PLAIN, _SLANTED],
    },
    "smetana": {
        **{track: [_PLAIN, _RED_SLANTED] for track in ("tan", "sin", "cot")},
        **{track: [_PLAIN, _RED_SLANTED, {"ink": "green"}] for track in ("N′, upper", "N′, lower")},
    },
    "smetana-errors": {"angles of intersection": [_RED_SLANTED]},
    "franke": {"φ": _QUADRANTS},
    "seyfert": {"φ for a": _QUADRANTS, "φ for b": _QUADRANTS},
    "voigt": {track: [_PLAIN, _RED_SLANTED] for track in ("Z, large", "Z, small")},
}


def described(recipe: Recipe) -> Recipe:
    """The recipe with its look and the style of its numerals. A chart that format 1 lacked keeps today's."""
    chart = find_chart(recipe.chart)
    if chart.name not in _LOOKS:
        return recipe
    look = _LOOKS[chart.name](read_settings(chart.settings, recipe.settings), recipe.scale)
    return replace(recipe, look=to_record(look), numerals=_NUMERALS.get(chart.name, {}))


def _dividers(mm_per_unit: float, room_mm: float) -> Look:
    step = numbered_step = round_step(2.4 / mm_per_unit)
    while numbered_step * mm_per_unit < 9.5:
        numbered_step = DECIMAL.grouping(numbered_step)
    high = multiples(numbered_step, 0, room_mm / mm_per_unit)[-1]
    return {"step": step, "numbered_step": numbered_step, "high": high, "row_mm": 2.6, "stub_mm": 1.6}


def _engel(kind: type[Diagram], settings: Settings, scale: float) -> Look:
    diagram = kind.of(settings, scale)
    de_mm = diagram.latitude_depth_mm(0)
    fg_mm = diagram.latitude_depth_mm(90)
    a_high = math.floor(diagram.a_km(fg_mm - 2))
    b_high = math.floor(de_mm / diagram.across_mm(1.0, 0))
    ray_step = min(round_step(3.5 / diagram.across_mm(1.0, 45)), Fraction(5))
    result_step = round_step(9 / diagram.mm_per_result)
    look = {
        "a_high_km": a_high,
        "b_high_km": b_high,
        "parallels_km": net_values(diagram.depth_mm, a_high, Fraction(10), gap_mm=3.0)[1:],
        "ray_step_km": ray_step,
        "fine_step_km": ray_step / (4 if ray_step == 2 else 5),
        "fine_mark_mm": min(1.1, 1.6 * scale) * (-1 if diagram.latitude_deg < 22 else 1),
        "results": multiples(result_step, result_step, (fg_mm - 8) / diagram.mm_per_result),
        "latitudes_deg": [0, 15, 30, 45, 60, 75, 90] if scale >= 0.7 else [0, 30, 45, 60, 90],
        "leader_mm": 13,
        "latitude_leaders": {"run_mm": max(3.0, 12 - (de_mm - fg_mm) / 2), "fan_mm": 4, "tip_mm": 1.5, "pitch_mm": 3},
        "special_ray_gap_mm": 1.23,
        "side_gap_mm": 10,
        "dividers": _dividers(diagram.mm_per_result, 200 * scale),
    }
    if isinstance(diagram, DiagramTwo):
        look["change_dividers"] = _dividers(diagram.mm_per_change_m, 100 * scale)
        look["has_additament_heading"] = scale >= 0.7
    return look


def _rohrer(settings: Settings, scale: float) -> Look:
    laws = Laws.of(settings, scale)
    net_height_m = max(laws.wanted_height_m, (1000 * laws.ordinate_max_km) ** 2 / (2 * laws.radius_m))
    largest_m = 1000 * laws.s_max_km * net_height_m / laws.radius_m
    moduli = (factor * 10.0**power for power in range(3, -3, -1) for factor in (5, 4, 2.5, 2, 1))
    mm_per_m = scale * next(each for each in moduli if each * largest_m <= 260)
    ray_step_m = round_step(4 / (mm_per_m * 1000 * laws.s_max_km / laws.radius_m))
    top_m = ray_step_m * math.ceil(exact(net_height_m) / ray_step_m)
    height_max_m = float(min(top_m, rounded_up(laws.wanted_height_m, 2)))
    lift_mm = 10.0 if scale >= 0.7 else 7.8
    return {
        "mm_per_m": mm_per_m,
        "ordinate_high_km": laws.ordinate_max_km,
        "zenith_low": laws.zenith_min_deg,
        "ray_step_m": ray_step_m,
        "top_m": top_m,
        "height_max_m": height_max_m,
        "fine_step_m": ray_step_m / (4 if str(ray_step_m)[0] == "2" else 5),
        "fine_mark_mm": 1.1,
        "parallel_step_km": round_step(7 / laws.side_mm(1.0)),
        "log_lift_mm": lift_mm,
        "row_pitch_mm": 3.1 * lift_mm,
        **_rohrer_rows(laws, height_max_m),
        "heights_km": _rohrer_heights_km(laws, height_max_m),
        "height_leaders": {"run_mm": 2.2, "fan_mm": 4.3, "tip_mm": 1.2, "pitch_mm": 3.6},
        "dividers": _dividers(mm_per_m, 200 * scale),
    }


def _rohrer_rows(laws: Laws, height_max_m: float) -> Look:
    for_height_mm = float(laws.refraction_mm(height_max_m))
    back = 10 ** (min(0.0, for_height_mm) / laws.decade_mm)
    on = 10 ** ((max(0.0, for_height_mm) - float(laws.zenith_mm(laws.zenith_min_deg))) / laws.decade_mm)
    change_m = float(rounded_up(100 * math.sqrt(10) * laws.s_max_km, 2))
    ends_m = ((100 * laws.s_max_km * back, change_m * on), (change_m * back, 1000 * laws.s_max_km * on))
    rows = [_rohrer_row(laws, rounded_down(low, 2), rounded_up(high, 2)) for low, high in ends_m]
    return {"change_of_row_m": change_m, "rows": rows}


def _rohrer_row(laws: Laws, low_m: Fraction, high_m: Fraction) -> Look:
    least_m, most_m = (laws.q0_per_m * float(side_m) ** 2 for side_m in (low_m, high_m))
    fiftieths = math.floor(50 * math.log10(low_m) + 1e-9), math.ceil(50 * math.log10(high_m) - 1e-9)
    return {
        "sides_m": [low_m, high_m],
        "terms_m": [rounded_down(least_m, 2), rounded_up(most_m, 2)],
        "logarithms": [Fraction(each, 50) for each in fiftieths],
    }


def _rohrer_heights_km(laws: Laws, height_max_m: float) -> list[float]:
    high_km = height_max_m / 1000
    whole_mm = abs(float(laws.refraction_mm(height_max_m)))
    if whole_mm < 0.7:
        return [high_km if whole_mm else 0.0]
    step = max(round_step(0.75 / whole_mm * high_km), round_step(high_km / 6))
    return [0.0, *map(float, multiples(step, step, high_km * (1 - 0.72 / whole_mm))), high_km]


def _rule(has_plain_pieces: bool) -> Look:
    margins = {"left_mm": 34, "right_mm": 9, "rim_mm": 4, "lip_mm": 4, "play_mm": 0.1, "slide_gap_mm": 1}
    tracks = {"tick_mm": 3.2, "row_mm": 2.75, "track_gap_mm": 1.4}
    cursor = {"card_mm": 0.3, "flap_mm": 14, "half_width_mm": 9, "widening_mm": 2, "border_mm": 2.5, "clear_mm": 0.5}
    return {**margins, **tracks, "cursor": cursor, "has_plain_pieces": has_plain_pieces}


def _smetana_errors(settings: Settings, scale: float) -> Look:
    errors_cm = list(range(1, 20) if scale >= 0.6 else range(2, 20, 2))
    return {"errors_cm": errors_cm, "grid_step_m": 10, "shortest_curve_mm": 1}


def _right_angle(settings: Settings) -> int:
    return 100 if settings["angles"] == "gon" else 90


def _sides_km(reach_mm: float, gap_mm: float) -> list[Fraction]:
    return net_values(lambda km: reach_mm / km, 10, Fraction(1), gap_mm, low=1)


def _franke(settings: Settings, scale: float) -> Look:
    radius_mm = 145 * scale
    largest = 200 / math.pi if settings["angles"] == "gon" else 64.8 / math.pi
    return {
        "radius_mm": radius_mm,
        "grid_step": round_step(3 * largest / radius_mm),
        "ray_step": round_step(3.5 * _right_angle(settings) / (radius_mm * math.pi / 2)),
        "sides_km": _sides_km(radius_mm, 1.9),
    }


def _seyfert(settings: Settings, scale: float) -> Look:
    right = _right_angle(settings)

    def bearings(ratio: Callable[[Floats], Floats]) -> list[Fraction]:
        return net_values(lambda each: 80 * scale * ratio(each / right * np.pi / 2), right, Fraction(10), 1.5)[1:-1]

    return {
        "base_mm": 80 * scale,
        "height_mm": 186 * scale,
        "gutter_mm": 4.5,
        "ruler_drop_mm": 24,
        "ruler_high": 65 if right == 100 else 22,
        "bearings": {"a": bearings(np.sin), "b": bearings(np.cos)},
        "sides_km": _sides_km(186 * scale, 1.6),
    }


_LOOKS: dict[str, Callable[[Settings, float], Look]] = {
    "engel-1": partial(_engel, DiagramOne),
    "engel-2": partial(_engel, DiagramTwo),
    "rohrer": _rohrer,
    "smetana": lambda _, scale: _rule(scale >= 0.7),
    "smetana-errors": _smetana_errors,
    "franke": _franke,
    "seyfert": _seyfert,
    "voigt": lambda _, scale: {"decade_mm": 125 * scale, "rule": _rule(scale >= 0.9)},
    "haidl": lambda _, scale: {"height_mm": 178 * scale, "width_mm": 130 * scale, "time_mark_mm": 3},
    "calibration": lambda *_: {"x_start_mm": 16, "second_line_drop_mm": 0.8},
}
