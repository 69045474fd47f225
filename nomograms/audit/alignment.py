"""Laying a straightedge across three found scales, and comparing with an equation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from nomograms.audit.scales import FoundScale
from nomograms.audit.titles import names_in
from nomograms.claims.claim import Readings
from nomograms.claims.hand import SETTING_ERROR_MM, Hand, spread
from nomograms.drawing.geometry.plane import Floats, cross, floats, segments, span, unit
from nomograms.errors import InputError

_CASES = 3000
_LEAST_LIMIT_MM = 0.05  # the errors of three marks add up, and grow where the straightedge slants
_FLATTEST_SINE = 0.25


@dataclass(frozen=True)
class Equation:
    """`roots(name, known, low, high)` has a row for each case: the values of `name` within a range, and then NaN."""

    names: Sequence[str]  # the result last
    roots: Callable[[str, Mapping[str, Floats], float, float], Floats]


def readings_for(
    equation: Equation, scales: Sequence[FoundScale], titles: Sequence[Sequence[str]], tolerance_mm: float
) -> tuple[Readings, Readings] | None:
    """By a perfect hand and by an ordinary one. Where a title heads two graduations, the one that suits is taken."""
    trials = []
    for choice in product(*_candidates(equation.names, titles, scales)):
        if len(set(choice)) == 3:
            chosen = [scales[index] for index in choice]
            steady = _readings(equation, chosen, tolerance_mm, Hand())
            if len(steady.chart) >= 10:
                trials.append(
                    (float(np.median(np.abs(steady.chart - steady.exact) * steady.mm_per_unit)), steady, chosen)
                )
    if not trials:
        return None
    _, steady, chosen = min(trials, key=lambda trial: trial[0])
    return steady, _readings(equation, chosen, tolerance_mm, Hand(SETTING_ERROR_MM))


def titled(name: str, titles: Sequence[Sequence[str]]) -> list[int]:
    """The scales that a name stands over, likeliest first; in any letter case if none has it as it is."""
    for fold in (str, str.casefold):
        ranks = {
            index: own.index(fold(name))
            for index, each in enumerate(titles)
            if fold(name) in (own := [*map(fold, names_in(each))])
        }
        if ranks:
            return sorted(ranks, key=ranks.__getitem__)
    return []


def _candidates(names: Sequence[str], titles: Sequence[Sequence[str]], scales: Sequence[FoundScale]) -> list[list[int]]:
    options = [titled(name, titles)[:4] for name in names]
    others = [index for index in range(len(titles)) if not any(index in own for own in options)]
    unmatched = [name for name, own in zip(names, options, strict=True) if not own]
    if len(scales) < 3 or (unmatched and (len(unmatched) > 1 or len(others) != 1)):
        found = ", ".join(scale.name for scale in scales[:12])
        lacking = f"no scale is titled {' or '.join(unmatched)}" if unmatched else "it has fewer than three scales"
        raise InputError(
            f"The formula does not suit the file: {lacking}. Write it in the titles of three of these: {found}."
        )
    return [own or others for own in options]


def _readings(equation: Equation, scales: Sequence[FoundScale], tolerance_mm: float, hand: Hand) -> Readings:
    """From tick to tick of the first two scales, so that only the third is read between its ticks."""
    *given, third = scales
    known, ends = {}, []
    for name, scale, shares in zip(equation.names, given, spread(_CASES, (0, 1), (0, 1)), strict=False):
        sound = np.flatnonzero(scale.distances_mm <= tolerance_mm)
        sound = sound if len(sound) > 1 else np.flatnonzero(np.isfinite(scale.values))
        ticks = sound[np.round(shares * (len(sound) - 1)).astype(np.intp)]
        known[name] = scale.values[ticks]
        ends.append(scale.row.ticks.feet[ticks])
    valued = np.flatnonzero(np.isfinite(third.values))
    valued = valued[np.unique(third.values[valued], return_index=True)[1]]
    values, table_mm, carrier = third.values[valued], third.row.ticks.stations_mm[valued], third.row.carrier
    roots = equation.roots(equation.names[2], known, values[0], values[-1])
    case, exact = np.nonzero(np.isfinite(roots))[0], roots[np.isfinite(roots)]
    true_edges = segments(*ends)[case]
    edges, stations_mm = hand.place(true_edges), np.interp(exact, values, table_mm)
    for _ in range(6):
        on_line = stations_mm.clip(0.01, carrier.length_mm - 0.01)
        tangents = unit(carrier.point_at(on_line + 0.01) - carrier.point_at(on_line - 0.01))
        stations_mm = on_line - cross(span(edges), carrier.point_at(on_line) - edges[:, 0]) / cross(
            span(edges), tangents
        )
    # Judged where the answer should lie, so that a wrong equation cannot escape by crossing flatly elsewhere.
    tangents = carrier.nearest(carrier.point_at(np.interp(exact, values, table_mm)))[2]
    steep = (np.abs(cross(unit(span(true_edges)), tangents)) > _FLATTEST_SINE) & (np.hypot(*span(true_edges).T) > 20)
    exact, stations_mm = exact[steep], np.nan_to_num(hand.place(stations_mm)[steep], posinf=1e4, neginf=-1e4)
    nudge = 1e-4 * np.interp(exact, values[1:], np.diff(values))
    near_mm = np.interp(exact, values, table_mm)
    at_exact_mm = third.off_mm(exact, near_mm)
    mm_per_unit = (at_exact_mm - third.off_mm(exact + nudge, near_mm)) / nudge
    read = exact + (at_exact_mm + stations_mm - near_mm) / mm_per_unit
    closer = third.off_mm(read, stations_mm)
    read += np.where((np.abs(stations_mm - near_mm) < 5) & np.isfinite(closer), closer, 0) / mm_per_unit
    inputs = {name: own[case][steep] for name, own in known.items()}
    limit_mm = max(tolerance_mm, _LEAST_LIMIT_MM)
    return Readings(equation.names[2], "", inputs, read, exact, floats(np.abs(mm_per_unit)), limit_mm)
