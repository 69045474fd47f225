"""The values of ticks on a scale whose law is not known. They come from counting between the numerals."""

from collections import Counter
from itertools import pairwise

import numpy as np

from nomograms.audit.scales.lattice import round_steps
from nomograms.audit.scales.order import longest_run
from nomograms.claims.measured import interpolated
from nomograms.drawing.geometry.plane import Floats


def by_one_step(stated: Floats) -> Floats:
    """Values for the ticks between numerals that go by the row's commonest step. The others keep their numerals.

    A numeral that breaks the count between two that keep it is overruled.
    """
    ticks = np.flatnonzero(np.isfinite(stated))
    values = stated.copy()
    steps = Counter(f"{step:.9g}" for step in np.diff(stated[ticks]) / np.diff(ticks))
    step = float(steps.most_common(1)[0][0])
    if steps.most_common(1)[0][1] < 2 or not step:
        return values
    for skipped in (0, 1):
        for first, last in zip(ticks, ticks[1 + skipped :], strict=False):
            if np.isclose(stated[last] - stated[first], step * (last - first), rtol=1e-7, atol=0):
                values[first : last + 1] = np.linspace(stated[first], stated[last], last - first + 1)
    return values


def by_changing_steps(stations_mm: Floats, stated: Floats, in_degrees: bool) -> Floats:
    """Between numerals whose count gives a round step, by that step; elsewhere tick by tick from there."""
    numbered = np.flatnonzero(np.isfinite(stated))
    numbered = numbered[longest_run(stated[numbered])]
    in_order = np.full(len(stated), np.nan)
    in_order[numbered] = stated[numbered]
    steps = round_steps(np.abs(np.diff(stated[numbered])).min() / 200, np.nanmax(np.abs(stated)), in_degrees)
    values = np.full(len(stated), np.nan)
    for first, last in _countable_stretches(stations_mm, in_order, steps):
        values[first : last + 1] = np.linspace(stated[first], stated[last], last - first + 1)
    if np.isfinite(values).sum() < 4:
        values = in_order.copy()
    for way in (1, -1):
        _go_on(way * stations_mm[::way], values[::way], in_order[::way], steps)
    return values


def _countable_stretches(stations_mm: Floats, stated: Floats, steps: Floats) -> set[tuple[int, int]]:
    """The pairs of neighbouring numerals between which the ticks go evenly by one of the steps."""
    slopes = {}  # per millimetre, at both ends of each stretch
    for first, last in pairwise(np.flatnonzero(np.isfinite(stated)).tolist()):
        step = (stated[last] - stated[first]) / (last - first)
        gaps_mm = np.diff(stations_mm[first : last + 1])
        is_even = (np.abs(np.log(gaps_mm[1:] / gaps_mm[:-1])) < 0.5).all()
        is_round = np.isclose(steps, abs(step), rtol=1e-6, atol=0).any()
        if is_even and is_round and abs(stated[first] / step - round(stated[first] / step)) < 1e-6:
            slopes[first, last] = step / gaps_mm[0], step / gaps_mm[-1]
    # A wrong numeral may give a round step by chance, but then the spacing jumps at both its ends.
    smooth_joins: set[tuple[int, int]] = set()
    jumps: set[tuple[int, int]] = set()
    for before, after in pairwise(slopes):
        if before[1] == after[0]:
            joins = smooth_joins if 0.58 < slopes[after][0] / slopes[before][1] < 1.7 else jumps
            joins.update((before, after))
    return slopes.keys() - (jumps - smooth_joins)


def _go_on(stations_mm: Floats, values: Floats, stated: Floats, steps: Floats) -> None:
    """Fill in each tick that follows one with a value, if a round value is plainly meant."""
    known = np.flatnonzero(np.isfinite(values)).tolist()
    behind: list[int] = []
    for tick in range(known[0], len(values)):
        if np.isnan(values[tick]) and tick - behind[-1] <= 2:
            place = int(np.searchsorted(known, tick))
            ahead = known[place : place + 4]
            around = np.array([*behind[-4:], *ahead])
            near = np.sort(around[np.argsort(np.abs(stations_mm[around] - stations_mm[tick]), kind="stable")[:4]])
            read = float(interpolated(stations_mm[near], values[near], stations_mm[tick : tick + 1])[0])
            rise = (read - values[behind[-1]]) / (tick - behind[-1])
            step = steps[np.abs(np.log(steps / abs(rise))).argmin()]
            # A scale may close up towards its last numeral, so only ticks on both sides can prove one wrong.
            may_be_counted = ahead or np.isnan(stated[tick])
            for value in (stated[tick], np.round(read / step) * step) if may_be_counted else (stated[tick],):
                if abs(value - read) < 0.22 * abs(rise):
                    values[tick] = value
                    break
        if np.isfinite(values[tick]):
            behind.append(tick)
