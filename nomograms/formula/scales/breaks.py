"""Where a scale's law turns back, stands still or jumps."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from msgspec.structs import asdict

from nomograms.drawing.geometry.plane import Flags, Floats, dot, floats, norm, true_runs, unit
from nomograms.drawing.scales.marks import Run
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.carriers import STYLE
from nomograms.formula.scales.laws import ScaleLaw
from nomograms.formula.syntax.functions import WITH_BREAKS
from nomograms.structs import replace

MOST_RUNS = 1000
_FOLD_SAMPLES = 301
_BACKWARDS = -0.99  # the cosine between a scale's ways before and after a fold
_FOLD_REACH = 1e-6  # of a range: a fold is found only so well, and is often a round value
_SAMPLES = 2001  # a shorter still stretch passes for a kink
_HALVINGS = 45  # bring two samples together to the last digits
_STILL = 1e-11  # of a scale's length: above the rounding of its law
_JUMP = 1e-5  # of that length
_SHARP_REACH = 2e-10  # of a break's size, within which a jump or a plain kink is found
_SOFT_REACH = 3e-4  # and the end of a still stretch that the scale leaves slowly, as max(x, 0)³ does
_ROUND_FIGURES = 7


def folds_of(law: ScaleLaw, variable: Variable, low: float, high: float) -> list[float]:
    """The values between two at which the scale turns back on itself."""
    values = _spread(variable, low, high, _FOLD_SAMPLES)
    moves = np.diff(law(values), axis=0)
    moving = np.flatnonzero(norm(moves) > _STILL * norm(moves).sum())
    ways = unit(moves[moving])
    turns = np.flatnonzero(dot(ways[:-1], ways[1:]) < _BACKWARDS).tolist()
    folds = []
    for turn in turns:
        is_jump = turn - 1 in turns or turn + 1 in turns  # one move backwards, as of mod(x, 3)
        if not is_jump:
            fold = _furthest(law, ways[turn], values[moving[turn]], values[moving[turn + 1] + 1])
            reach = _FOLD_REACH * _size_at(fold, variable)
            folds.append(float(variable.quantity.steps.roundest(fold - reach, fold + reach)))
    return [fold for fold in folds if low < fold < high]


def _furthest(law: ScaleLaw, way: Floats, low: float, high: float) -> float:
    """The value at which the law goes furthest in one direction, closed in on a decimal at a time."""
    for _ in range(7):
        values = np.linspace(low, high, 21)
        best = int((law(values) @ way).argmax())
        low, high = values[max(best - 1, 0)], values[min(best + 1, 20)]
    return float(low + high) / 2


def runs_of(law: ScaleLaw, variable: Variable, low: float, high: float) -> tuple[Run, ...]:
    """The runs of a law in millimetres. Nothing if it has no breaks, or steps too small to get ticks of their own."""
    if not any(node.kind in WITH_BREAKS for basis in law.bases for term in basis.terms for node in term.walk()):
        return ()
    values = _spread(variable, low, high, _SAMPLES)
    moves_mm = norm(np.diff(law(values), axis=0))
    length_mm = float(moves_mm.sum())
    jumps, heights_mm = _jumps(law, values, _JUMP * length_mm)
    if len(jumps) > MOST_RUNS / 2 or heights_mm.min(initial=np.inf) < STYLE.gap_mm:
        return ()
    cuts = {_sharp(jump, variable) for jump in jumps.tolist()}
    for first, after in true_runs(moves_mm < _STILL * length_mm):
        for inner, outer in ((first, first - 1), (after, after + 1)):
            if 0 <= outer < len(values) and not _is_between(jumps, values[inner], values[outer]).any():
                cuts.add(_end_of_still(law, variable, values[inner], values[outer], _STILL * length_mm))
    if not cuts:
        return ()
    return _runs_between(law, sorted({exact(low), exact(high), *cuts}), _JUMP * length_mm)


def _runs_between(law: ScaleLaw, cuts: list[Fraction], apart_mm: float) -> tuple[Run, ...]:
    """A cut belongs to each side that it has the place of. If to neither, as 0 in sign(x), it is a run by itself."""
    runs: list[Run] = []
    for low, high in pairwise(cuts):
        ends = floats([low, high])
        inner = law(Run(low, high, has_low=False, has_high=False).inside(ends))
        has_low, has_high = (norm(law(ends) - inner) < apart_mm).tolist()
        if not has_low and not (runs and runs[-1].has_high):
            runs.append(Run(low, low, is_still=True))
        is_still = norm(np.array([inner[1], law(ends.mean(keepdims=True))[0]]) - inner[0]).max() < apart_mm
        runs.append(Run(low, high, has_low, has_high, bool(is_still)))
    if not runs[-1].has_high:
        runs.append(Run(cuts[-1], cuts[-1], is_still=True))
    return tuple(runs)


def _jumps(law: ScaleLaw, values: Floats, least_mm: float) -> tuple[Floats, Floats]:
    """Their values and their heights. Each interval keeps its longer half, for as long as that stays long."""
    lows, highs = values[:-1], values[1:]
    for _ in range(_HALVINGS):
        middles = (lows + highs) / 2
        below_mm, above_mm = norm(np.diff(law(floats([lows, middles, highs])), axis=0))
        is_below = below_mm > above_mm
        heights_mm = np.maximum(below_mm, above_mm)
        is_long = heights_mm > least_mm
        lows = np.where(is_below, lows, middles)[is_long]
        highs = np.where(is_below, middles, highs)[is_long]
        if not len(lows):
            break
    return (lows + highs) / 2, heights_mm[is_long]


def _end_of_still(law: ScaleLaw, variable: Variable, inner: float, outer: float, still_mm: float) -> Fraction:
    """Where the law starts to move, on the way from a value at which it stands still."""
    place = law(floats([inner]))
    edge = _last(lambda value: bool(norm(law(floats([value])) - place)[0] < still_mm), inner, outer)
    sharp = _sharp(edge, variable)
    if sharp == Fraction(f"{float(sharp):.{_ROUND_FIGURES}g}"):
        return sharp
    inwards = np.sign(inner - outer) * _SOFT_REACH * _size_at(edge, variable)
    return DECIMAL.roundest(*sorted((edge, edge + float(inwards))))


def _last(holds: Callable[[float], bool], start: float, end: float) -> float:
    for _ in range(_HALVINGS):
        middle = (start + end) / 2
        start, end = (middle, end) if holds(middle) else (start, middle)
    return float(start)


def _sharp(value: float, variable: Variable) -> Fraction:
    """The round value at which a break was surely written, or else the value itself."""
    reach = _SHARP_REACH * _size_at(value, variable)
    roundest = DECIMAL.roundest(value - reach, value + reach)
    return roundest if roundest == Fraction(f"{float(roundest):.{_ROUND_FIGURES}g}") else exact(value)


def _is_between(values: Floats, one: float, other: float) -> Flags:
    return np.asarray((values - one) * (values - other) <= 0)


def _size_at(value: float, variable: Variable) -> float:
    return abs(value) if variable.is_relative and value else variable.high - variable.low


def _spread(variable: Variable, low: float, high: float, count: int) -> Floats:
    ranged = replace(variable, low=low, high=high)
    return ranged.at(np.linspace(0, 1, count))


def run_to_json(run: Run) -> dict[str, Any]:
    return {**asdict(run), "low": float(run.low), "high": float(run.high)}


def run_from_json(stored: Mapping[str, Any]) -> Run:
    flags = (bool(stored[name]) for name in ("has_low", "has_high", "is_still"))
    return Run(exact(float(stored["low"])), exact(float(stored["high"])), *flags)
