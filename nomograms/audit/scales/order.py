"""The order of a row's numerals: where they rise or fall, where a ring begins, and where one scale ends."""

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from nomograms.audit.text.pairing import NumberedRow
from nomograms.drawing.geometry.plane import Flags, Floats, norm


def longest_run(values: Floats) -> list[int]:
    """The indices of the most values that only rise, or only fall."""
    runs = []
    for signed in (values.tolist(), (-values).tolist()):
        ends: list[int] = []  # of the best run of each length
        before = {}
        for index, value in enumerate(signed):
            place = bisect_left(ends, value, key=signed.__getitem__)
            before[index] = ends[place - 1] if place else -1
            ends[place : place + 1] = [index]
        run = ends[-1:]
        while run and before[run[-1]] >= 0:
            run.append(before[run[-1]])
        runs.append(run[::-1])
    return max(runs, key=len)


def ring_starts(numbered: NumberedRow) -> list[int]:
    """The ticks before which a ring may begin, likeliest first. They lie where its numerals jump back."""
    stated, count = numbered.stated, len(numbered.row)
    ticks = np.flatnonzero(np.isfinite(stated))
    values = stated[ticks]
    rises = values - np.roll(values, 1)
    jumps = np.argsort(np.sign(np.median(rises)) * rises, kind="stable")[:4]
    first = max(jumps.tolist(), key=lambda start: len(longest_run(np.roll(values, -start))))
    seam = (ticks[first - 1] + 1 + np.arange((ticks[first] - ticks[first - 1] - 1) % count + 1)) % count
    starts = [seam[-1], seam[0]]
    if roundness(values[first - 1]) > roundness(values[first]):
        starts.reverse()
    gaps_mm = numbered.row.ticks.feet[seam] - numbered.row.ticks.feet[seam - 1]
    starts.append(seam[norm(gaps_mm).argmax()])
    return list(dict.fromkeys(int(start) for start in starts))


def roundness(value: float) -> int:
    """2 for nought or a power of ten, 1 for a full turn, else 0: scales begin and end at such values."""
    if value == 0 or f"{abs(value):.6e}".startswith("1.000000"):
        return 2
    return int(round(value, 6) in (360, 400))


def _is_lone_break(values: Floats) -> Flags:
    """Which values break an order that the two before them and the two after them keep. Near an end, fewer count."""
    is_break = np.zeros(len(values), dtype=bool)
    for index in range(1, len(values) - 1):
        others = np.append(values[max(0, index - 2) : index], values[index + 1 : index + 3])
        is_between = (values[index] - values[index - 1]) * (values[index + 1] - values[index]) > 0
        is_break[index] = not is_between and len(longest_run(others)) == len(others)
    return is_break


def one_way_parts(numbered: NumberedRow) -> list[NumberedRow]:
    """The stretches in which the numerals only rise or only fall. Together they hold every tick."""
    stated = numbered.stated
    ticks = np.flatnonzero(np.isfinite(stated))
    ticks = ticks[~_is_lone_break(stated[ticks])]
    ways = np.sign(np.diff(stated[ticks]))
    runs = [steps for steps in np.split(np.arange(len(ways)), np.flatnonzero(np.diff(ways)) + 1) if len(steps) >= 2]
    gaps_mm = np.diff(numbered.row.stations_mm)
    firsts, lasts = [0], []
    for before, after in pairwise(runs):
        end, start = ticks[before[-1] + 1], ticks[after[0]]
        if end < start:
            lasts.append(end + int(gaps_mm[end:start].argmax()))
            firsts.append(lasts[-1] + 1)
        elif max(gaps_mm[end - 1 : end + 1]) > 3 * min(gaps_mm[end - 1 : end + 1]):
            lasts.append(end - int(gaps_mm[end - 1] > gaps_mm[end]))
            firsts.append(lasts[-1] + 1)
        else:  # the count turns at a tick that both share
            lasts.append(end)
            firsts.append(end)
    lasts.append(len(stated) - 1)
    return [numbered.with_ticks(np.arange(first, last + 1)) for first, last in zip(firsts, lasts, strict=True)]
