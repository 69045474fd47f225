"""Laying a straightedge across three measured scales, and comparing with an equation."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product

import numpy as np
from msgspec import Struct

from nomograms.audit.listing import Entry, listed, named, numbered
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.claims.claim import Readings
from nomograms.claims.hand import SETTING_ERROR_MM, Hand, spread
from nomograms.drawing.geometry.plane import Floats, cross, floats, norm, segments, span, unit
from nomograms.errors import InputError

LEAST_LIMIT_MM = 0.05  # the errors of three marks add up, and grow where the straightedge slants
FLATTEST_SINE = 0.25
SHORTEST_EDGE_MM = 20.0
_CASES = 3000
_FEWEST_CASES = 10


class Equation(Struct, frozen=True):
    """`roots(name, known, low, high)` has a row for each case: the values of `name` within a range, and then NaN."""

    names: Sequence[str]
    result: str | None  # the name that stands alone on one side
    roots: Callable[[str, Mapping[str, Floats], float, float], Floats]


EquationParser = Callable[[str, Sequence[str]], Equation]  # from its text and the names that are known to be variables


def readings_for(
    equation: Equation, entries: Sequence[Entry], numbers: Mapping[str, int], tolerance_mm: float
) -> tuple[Readings, Readings] | None:
    """By a perfect hand and by an ordinary one. Where a title heads two graduations, the one that suits is taken."""
    trials = []
    for choice in product(*_candidates(equation.names, entries, numbers)):
        if len({entry.number for entry in choice}) == 3 and len({entry.page for entry in choice}) == 1:
            scales = {name: entry.scale for name, entry in zip(equation.names, choice, strict=True)}
            for unknown in _unknowns(equation, scales):
                steady = _readings(equation, scales, unknown, tolerance_mm, Hand())
                if len(steady.chart) >= _FEWEST_CASES:
                    trials.append((steady, scales))
                    break
    if not trials:
        return None
    steady, scales = min(trials, key=lambda trial: float(np.median(errors_mm(trial[0]))))
    return steady, _readings(equation, scales, steady.name, tolerance_mm, Hand(SETTING_ERROR_MM))


def errors_mm(readings: Readings) -> Floats:
    return floats(np.abs(readings.chart - readings.exact) * readings.mm_per_unit)


def middle_first(scales: Mapping[str, MeasuredScale]) -> list[str]:
    """Their names, beginning with the scale that lies between the other two."""
    middles = floats([scale.row.ticks.feet.mean(axis=0) for scale in scales.values()])
    ways = floats([unit(span(scale.row.ticks.feet[[0, -1]])) for scale in scales.values()])
    apart_mm = np.abs(cross(ways[:, None], middles - middles[:, None])).max(axis=1)
    return [list(scales)[index] for index in np.argsort(apart_mm, kind="stable")]


def _unknowns(equation: Equation, scales: Mapping[str, MeasuredScale]) -> list[str]:
    """The order in which to try solving for each variable. It does not depend on how the terms are arranged."""
    return sorted(middle_first(scales), key=lambda name: name != equation.result)


def _candidates(names: Sequence[str], entries: Sequence[Entry], numbers: Mapping[str, int]) -> list[list[Entry]]:
    """For each variable, the scales that it may mean. The last of three scales needs no title."""
    measured = [entry for entry in entries if entry.is_measured]
    if len(measured) < 3:
        raise InputError(f"A formula needs three scales, and {len(measured)} could be measured. Leave out --formula.")
    for name, number in numbers.items():
        if name not in names:
            raise InputError(f"--scale names {name}, which is not in the formula. Name one of: {', '.join(names)}.")
        if not numbered(number, entries).is_measured or list(numbers.values()).count(number) > 1:
            raise InputError(f"Scale {number} cannot stand for {name}. Give each its own one of: {listed(measured)}.")
    free = [entry for entry in measured if entry.number not in numbers.values()]
    options = [[numbered(numbers[name], entries)] if name in numbers else named(name, free)[:4] for name in names]
    taken = {entry.number for own in options for entry in own}
    others = [entry for entry in free if entry.number not in taken]
    unmatched = [name for name, own in zip(names, options, strict=True) if not own]
    if len(unmatched) == len(others) == 1:
        return [own or others for own in options]
    if unmatched or len(taken) < 3:
        lacking = f"no scale is titled {' or '.join(unmatched)}" if unmatched else "two of its names mean one scale"
        spare = others if len(others) >= len(unmatched) > 0 else measured
        wanted = unmatched if spare is others else names
        example = " ".join(f"--scale {name}={entry.number}" for name, entry in zip(wanted, spare, strict=False))
        raise InputError(
            f"The formula does not suit the file: {lacking}. Say which scale is which, like {example}. "
            f"The scales are {listed(measured)}."
        )
    return options


def _readings(
    equation: Equation, scales: Mapping[str, MeasuredScale], unknown: str, tolerance_mm: float, hand: Hand
) -> Readings:
    """From tick to tick of two scales, so that only the third is read between its ticks."""
    known, ends = {}, []
    for name, shares in zip((each for each in scales if each != unknown), spread(_CASES, (0, 1), (0, 1)), strict=True):
        scale = scales[name]
        sound = np.flatnonzero(scale.is_sound if scale.is_sound.sum() > 1 else np.isfinite(scale.values))
        ticks = sound[np.round(shares * (len(sound) - 1)).astype(np.intp)]
        known[name] = scale.values[ticks]
        ends.append(scale.row.ticks.feet[ticks])

    third = scales[unknown]
    valued = np.flatnonzero(np.isfinite(third.values))
    valued = valued[np.unique(third.values[valued], return_index=True)[1]]
    values, table_mm = third.values[valued], third.row.stations_mm[valued]
    roots = equation.roots(unknown, known, values[0], values[-1])
    case = np.nonzero(np.isfinite(roots))[0]
    exact = roots[np.isfinite(roots)]
    edges = segments(*ends)[case]
    near_mm = np.interp(exact, values, table_mm)

    # Judged where the answer should lie, so that a wrong equation cannot escape by crossing flatly elsewhere.
    sines = np.abs(cross(unit(span(edges)), third.row.carrier.tangent_at(near_mm)))
    usable = (sines > FLATTEST_SINE) & (norm(span(edges)) > SHORTEST_EDGE_MM)
    case, exact, edges, near_mm = case[usable], exact[usable], edges[usable], near_mm[usable]
    stations_mm = hand.place(_crossings_mm(third, hand.place(edges), near_mm))

    nudge = 1e-4 * np.interp(exact, values[1:], np.diff(values))
    at_exact_mm = third.off_mm(exact, near_mm)
    mm_per_unit = (at_exact_mm - third.off_mm(exact + nudge, near_mm)) / nudge
    read = exact + (at_exact_mm + stations_mm - near_mm) / mm_per_unit
    closer_mm = third.off_mm(read, stations_mm)
    read += np.where((np.abs(stations_mm - near_mm) < 5) & np.isfinite(closer_mm), closer_mm, 0) / mm_per_unit

    rounding_mm = sum(scale.limit.rounding_mm for scale in scales.values())
    limit_mm = max(tolerance_mm, LEAST_LIMIT_MM) + round(rounding_mm, 3)
    inputs = {name: own[case] for name, own in known.items()}
    return Readings(unknown, "", inputs, read, exact, floats(np.abs(mm_per_unit)), limit_mm)


def _crossings_mm(scale: MeasuredScale, edges: Floats, stations_mm: Floats) -> Floats:
    """Where straightedges cross a scale, by Newton's method from the given stations."""
    carrier = scale.row.carrier
    for _ in range(6):
        stations_mm = stations_mm.clip(scale.row.stations_mm[0], scale.row.stations_mm[-1])
        aside = cross(span(edges), carrier.point_at(stations_mm) - edges[:, 0])
        stations_mm = stations_mm - aside / cross(span(edges), carrier.tangent_at(stations_mm))
    return floats(np.nan_to_num(stations_mm, posinf=1e4, neginf=-1e4))
