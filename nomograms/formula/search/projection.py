"""Searching for the projective transformation under which an alignment chart reads best.

Every transformation of a true chart is true, but most have crowded scales or isopleths that cut them at a glancing
angle. projection_cost.py says how bad one is; this module looks for the least bad.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import affine
from nomograms.formula.search.exact import Alignment
from nomograms.formula.search.projection_cost import Placing, ReadingCost
from nomograms.formula.search.projective import (
    OUTLINE_POINTS,
    into_box,
    is_straight,
    onto_unit_square,
    places_of,
    reshaping,
)
from nomograms.formula.syntax.expression import Values

SLANT_COST = 0.22  # upright scales are kept unless slanting ones read better by about this share
UPRIGHT_ONLY = np.inf
_UNEVEN_COST = 0.03  # likewise for side scales of unequal length, and again for unequal heights
_RESULT_VOTE = 1.5  # on which way is up: more than one input's vote, and less than two

_COST_DECIMALS = 7  # so that mirror images tie, and the first of them wins on every processor
_ROUNDS = 12  # enough to halve a step until the eye sees no change
_FIRST_KEPT = 10  # candidates after the first round
_DROPPED_PER_ROUND = 3
_LAST_KEPT = 3
_FIRST_RATIO_STEP = 0.5  # the first steps are large enough to make another chart of it
_FIRST_RISE_STEP = 0.25
_FIRST_LEAN_STEP = 0.5
_STEP_AFTER_MOVE = 1.1  # a step that helped grows a little
_STEP_AFTER_STAY = 0.5
# Stay, or take one of the three numbers of a shape a step up or down.
_MOVES = np.concatenate([np.zeros((1, 3)), np.eye(3), -np.eye(3)])
_STAY = 0


class _Stance(NamedTuple):
    """How two scales are first stood at the sides of the chart."""

    inset: int  # the outline's points this far from each end go to the corners
    leans: tuple[float, ...]  # each makes a start; zero for upright scales, which then stay upright


# Where two scales meet at an end, points a quarter of the way in have to stand for their ends.
_QUARTER = (OUTLINE_POINTS - 1) // 4
_STANCES = (_Stance(0, (0.0, 0.6, -0.6)), _Stance(_QUARTER, (0.3, -0.3)))
_UPRIGHT = _Stance(0, (0.0,))


class _Start(NamedTuple):
    frame: Floats  # the transformation that puts two scales on the sides of the unit square
    lean: float


class _Candidates(NamedTuple):
    """Transformations that are being improved side by side, one in each row. Each is a frame and then a reshaping."""

    frames: Floats
    shapes: Floats  # (log_ratio, rise, lean), the arguments of `reshaping`
    steps: Floats  # by how much each of those three is varied next
    slant_costs: Floats
    costs: Floats  # NaN until they have been judged


def best_projection(
    laws: Alignment,
    variables: Mapping[str, Variable],
    cases: Values,
    result: str,
    placing: Placing,
    slant_cost: float = SLANT_COST,
) -> Alignment | None:
    """The chart under the projective transformation that reads best, filling a box.

    None if a law has no point somewhere, or if every transformation that is tried takes a scale through infinity.

    Each start stands two of the scales at the sides. A compass search then varies their lengths, their vertical
    offset and how they lean, and drops the poorer starts as it goes. The winner is mirrored to suit a reader.

    Readings are judged on `cases`. `slant_cost` is what leaning side scales must gain over upright ones.
    """
    reading_cost = ReadingCost(laws, variables, cases, result, placing)
    if not reading_cost.has_all_points:
        return None
    outlines = reading_cost.outlines
    stances = _STANCES if slant_cost < UPRIGHT_ONLY else (_UPRIGHT,)
    starts = _starts([outlines[index] for index in reading_cost.scale_indices], stances)
    if not starts:
        return None

    candidates = _first_candidates(starts, slant_cost)
    for round_number in range(_ROUNDS):
        kept = max(_LAST_KEPT, _FIRST_KEPT - _DROPPED_PER_ROUND * round_number)
        candidates = _after_one_round(candidates, reading_cost, kept)
    if not np.isfinite(candidates.costs[0]):
        return None

    transformation = _transformations(candidates.frames[0], candidates.shapes[0])
    ends = [places_of(outline[[0, -1]] @ transformation) for outline in outlines]
    transformation = transformation @ _mirroring(laws, ends, list(variables), result, placing.order)
    transformation = transformation @ into_box(np.concatenate(outlines) @ transformation, placing.box_mm)
    return {key: law.transformed(transformation) for key, law in laws.items()}


def _starts(scale_outlines: list[Floats], stances: Sequence[_Stance]) -> list[_Start]:
    """Each pair of scales at the sides, running the same way or opposite ways, in each stance."""
    straight = [outline for outline in scale_outlines if is_straight(outline)]
    side_scales = straight if len(straight) > 1 else scale_outlines
    starts = []
    for (left, right), direction, stance in product(combinations(side_scales, 2), (1, -1), stances):
        corners = [stance.inset, -1 - stance.inset]
        frame = onto_unit_square(left[corners], right[corners][::direction])
        if frame is not None:
            starts += [_Start(frame, lean) for lean in stance.leans]
    return starts


def _first_candidates(starts: list[_Start], slant_cost: float) -> _Candidates:
    steps = [(_FIRST_RATIO_STEP, _FIRST_RISE_STEP, _FIRST_LEAN_STEP if start.lean else 0) for start in starts]
    return _Candidates(
        frames=floats([start.frame for start in starts]),
        shapes=floats([(0, 0, start.lean) for start in starts]),
        steps=floats(steps),
        slant_costs=floats([slant_cost if start.lean else 0 for start in starts]),
        costs=np.full(len(starts), np.nan),
    )


def _after_one_round(candidates: _Candidates, reading_cost: ReadingCost, kept: int) -> _Candidates:
    """Each candidate makes its best move, or stays and shortens its steps. The `kept` best go on, the best first."""
    tried = candidates.shapes[:, None] + _MOVES * candidates.steps[:, None]  # [candidate, move, number of the shape]
    unevenness = (tried[..., :2] != 0).sum(axis=2)  # any ratio pays a flat fee, and so does any rise
    is_new = candidates.steps @ np.abs(_MOVES).T > 0
    is_new[:, _STAY] = np.isnan(candidates.costs)
    new_costs = reading_cost(_transformations(candidates.frames[:, None], tried)[is_new])
    fees = candidates.slant_costs[:, None] + _UNEVEN_COST * unevenness
    costs = np.full(is_new.shape, np.inf)
    costs[:, _STAY] = candidates.costs
    costs[is_new] = (new_costs + fees[is_new]).round(_COST_DECIMALS)

    moves = costs.argmin(axis=1)
    shapes = tried[np.arange(len(moves)), moves]
    steps = candidates.steps * np.where(moves == _STAY, _STEP_AFTER_STAY, _STEP_AFTER_MOVE)[:, None]
    best = np.argsort(costs.min(axis=1), kind="stable")[:kept]
    return _Candidates(
        frames=candidates.frames[best],
        shapes=shapes[best],
        steps=steps[best],
        slant_costs=candidates.slant_costs[best],
        costs=costs.min(axis=1)[best],
    )


def _transformations(frames: Floats, shapes: Floats) -> Floats:
    return frames @ reshaping(log_ratio=shapes[..., 0], rise=shapes[..., 1], lean=shapes[..., 2])


def _mirroring(laws: Alignment, ends: list[Floats], names: list[str], result: str, order: Sequence[str]) -> Floats:
    """The reflection that lets most values rise upwards, and keeps the `order`, or else that of the inputs.

    `ends` has, for each law, the places of its lowest and its highest value.
    """
    ends_of = dict(zip(laws, ends, strict=True))
    # The inputs in their order, and the result last.
    first, second, _ = sorted(laws, key=lambda key: (result in key, names.index(key[0])))
    if len(asked := [(name,) for name in order if (name,) in laws]) > 1:
        first, second = asked[:2]
    is_in_order = ends_of[first][:, 0].mean() < ends_of[second][:, 0].mean()
    votes_for_up = 0.0
    for key, (low, high) in ends_of.items():
        votes_for_up += np.sign(high[1] - low[1]) * (_RESULT_VOTE if result in key else 1)
    return affine(1 if is_in_order else -1, 1 if votes_for_up > 0 else -1, 0, 0)
