"""What is our choice on Engel's sheets: which lines are drawn, and the sizes that he does not give."""

import math
from fractions import Fraction

from msgspec import Struct

from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG, Diagram, DiagramOne, DiagramTwo
from nomograms.drawing.scales.leaders import Leaders
from nomograms.drawing.scales.nets import fine_step, net_values, round_step
from nomograms.drawing.scales.steps import multiples, rounded_up
from nomograms.drawing.scales.transversal import TransversalLook

LEADER_MM = 13.0  # reaches past the numerals of a
SMALL_SCALE = 0.7  # below it, a sheet has no room for all its lines and captions
_PARALLEL_GAP_MM = 3.0
_RAY_GAP_MM = 3.5  # on BC
_RESULT_GAP_MM = 9.0
_SHORTEST_RESULT_LINE_MM = 8.0
_LOW_LATITUDE_DEG = 22  # nearer to DE than this, fine marks would run into the ticks of b, and so point up
_EXCESS_DROP_MM = 14.0  # clears the numerals of b and F
_LONGEST_SPAN_MM = 205.0  # at the standard size; about what dividers open to


class ExcessLook(Struct, frozen=True):
    """The plain scale for ε under diagram I."""

    high: Fraction
    drop_mm: float  # below DE


class Look(Struct, frozen=True):
    a_high_km: int
    b_high_km: int
    parallels_km: tuple[Fraction, ...]
    ray_step_km: Fraction
    fine_step_km: Fraction  # of the marks between the rays' ends
    fine_mark_mm: float  # their depth
    results: tuple[Fraction, ...]  # the values of p that have a line
    latitudes_deg: tuple[int, ...]
    leader_mm: float  # by which JK and the mark of H stand out
    latitude_leaders: Leaders
    special_ray_gap_mm: float  # between AB and AM, where AL and AM start
    side_gap_mm: float  # below DE, where the sides give way to the numerals of b
    dividers: TransversalLook
    change_dividers: TransversalLook | None = None  # on diagram II
    additament_high: int | None = None  # where LM runs on past AC to a round value
    has_additament_heading: bool = False
    excess: ExcessLook | None = None


def choose_look(diagram: Diagram) -> Look:
    de_mm = diagram.latitude_depth_mm(0)
    fg_mm = diagram.latitude_depth_mm(90)
    # As in Engel's tables, a ends at the last whole kilometre above the band, and b at the last on DE.
    a_high_km = math.floor(diagram.a_km(fg_mm - 2))
    b_high_km = math.floor(de_mm / diagram.across_mm(1.0, 0))
    ray_step_km = min(round_step(_RAY_GAP_MM / diagram.across_mm(1.0, MIDDLE_LATITUDE_DEG)), Fraction(5))
    result_step = round_step(_RESULT_GAP_MM / diagram.mm_per_result)
    highest_result = (fg_mm - _SHORTEST_RESULT_LINE_MM) / diagram.mm_per_result
    fine_mark_mm = min(1.1, 1.6 * diagram.scale)
    run_mm = max(3.0, LEADER_MM - 1 - (de_mm - fg_mm) / 2)
    return Look(
        a_high_km=a_high_km,
        b_high_km=b_high_km,
        parallels_km=tuple(net_values(diagram.depth_mm, a_high_km, Fraction(10), _PARALLEL_GAP_MM)[1:]),
        ray_step_km=ray_step_km,
        fine_step_km=fine_step(ray_step_km),
        fine_mark_mm=-fine_mark_mm if diagram.latitude_deg < _LOW_LATITUDE_DEG else fine_mark_mm,
        results=tuple(multiples(result_step, result_step, highest_result)),
        latitudes_deg=(0, 15, 30, 45, 60, 75, 90) if diagram.scale >= SMALL_SCALE else (0, 30, 45, 60, 90),
        leader_mm=LEADER_MM,
        latitude_leaders=Leaders(run_mm, fan_mm=4.0, tip_mm=1.5, pitch_mm=3.0),
        special_ray_gap_mm=1.23,
        side_gap_mm=10.0,
        dividers=TransversalLook.fitting(diagram.mm_per_result, _LONGEST_SPAN_MM * diagram.scale, diagram.scale),
        change_dividers=_change_dividers(diagram),
        additament_high=int(rounded_up(diagram.log_units_at_m, 2)) if isinstance(diagram, DiagramTwo) else None,
        has_additament_heading=isinstance(diagram, DiagramTwo),
        excess=_excess(diagram, b_high_km),
    )


def _excess(diagram: Diagram, b_high_km: int) -> ExcessLook | None:
    if not isinstance(diagram, DiagramOne):
        return None
    longest_mm = (
        diagram.across_mm(float(b_high_km), 0) * diagram.depth_mm(diagram.EXCESS_A_KM) / diagram.latitude_depth_mm(0)
    )
    return ExcessLook(rounded_up(longest_mm / diagram.mm_per_excess, 2), _EXCESS_DROP_MM)


def _change_dividers(diagram: Diagram) -> TransversalLook | None:
    if not isinstance(diagram, DiagramTwo):
        return None
    return TransversalLook.fitting(diagram.mm_per_change_m, _LONGEST_SPAN_MM / 2 * diagram.scale, diagram.scale)
