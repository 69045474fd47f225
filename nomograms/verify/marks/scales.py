"""Measuring a scale as a reader would: numerals give some ticks their values, and counting gives the rest."""

import math
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from itertools import islice, pairwise, takewhile

import numpy as np

from nomograms.claims.measured import MeasuredScale
from nomograms.drawing.geometry.plane import Floats, cross, dot, floats, median, norm, turned_left
from nomograms.drawing.scales.decades import decade_marks
from nomograms.drawing.scales.marks import BARE_END_MM, Scale
from nomograms.drawing.scales.pieces import pieces_of
from nomograms.drawing.scales.steps import Steps, exact
from nomograms.verify.marks.evidence import CAPTURE_MM, Evidence
from nomograms.verify.marks.labels import match_fixed_ticks
from nomograms.verify.marks.ticks import NUMERAL_GAP_MM, Ticks, ticks_on, value_near


def measure_scale(scale: Scale, evidence: Evidence) -> tuple[MeasuredScale, Floats]:
    """The scale as measured, and the error of each tick."""
    pieces = pieces_of(scale)
    fixed = match_fixed_ticks(scale, pieces, evidence)
    values = [floats([tick.value for tick in fixed])]
    feet = [floats([stroke.foot for stroke in fixed.values()]).reshape(-1, 2)]
    tips = [floats([stroke.tip for stroke in fixed.values()]).reshape(-1, 2)]
    strokes = [stroke.number for stroke in fixed.values()]
    for piece in pieces:
        ends = {fixed[tick].number: end for end, tick in piece.ends.items() if tick in fixed}
        counted, ticks = _read_piece(piece.scale, ends, evidence)
        values.append(piece.own_values(counted))
        feet.append(ticks.feet)
        tips.append(ticks.tips)
        strokes += ticks.strokes.tolist()
    evidence.free_strokes[strokes] = False
    order = np.argsort(np.concatenate(values))
    known = np.concatenate(values)[order]
    measured = MeasuredScale(known, np.concatenate(feet)[order])
    for index, value, foot in zip(order.tolist(), known, measured.feet, strict=True):
        if strokes[index] in evidence.page.dashes:
            evidence.fault(scale.name, "dashed ticks", f"the tick {scale.quantity.name(value)} is dashed", foot)
    return measured, _checked_errors_mm(scale, measured, np.concatenate(tips)[order], evidence)


def _read_piece(scale: Scale, ends: Mapping[int, Fraction], evidence: Evidence) -> tuple[Floats, Ticks]:
    """The values of its own ticks, and those ticks. `ends` has the values of the fixed ticks, by their strokes."""
    ticks = ticks_on(scale, evidence)
    if scale.is_closed:
        ticks = ticks.with_joint_at_both_ends(scale.carrier)
    fixed = {tick: ends[stroke] for tick, stroke in enumerate(ticks.strokes.tolist()) if stroke in ends}
    if len(ticks) > 1 and ticks.strokes[0] == ticks.strokes[-1]:  # its numeral is that of the start
        fixed[len(ticks) - 1] = exact(scale.high)
    numbered = _numbered_values(scale, ticks, _pair_numerals(scale, ticks, fixed, evidence), evidence)
    numbered = dict(sorted((numbered | fixed).items()))
    values = {tick: float(value) for tick, value in numbered.items()}
    for first, last in pairwise(numbered):
        is_at_end = first == min(numbered) or last == max(numbered)
        low, high = numbered[first], numbered[last]
        if last - first == 1 and is_at_end and _may_be_bare(scale, low, high, first in fixed or last in fixed):
            continue
        values |= _count_between(scale, ticks, (first, last), (low, high), evidence)
    _check_ends(scale, ticks.stations_mm[sorted(values)], evidence)
    own = np.array(sorted(values.keys() - fixed.keys()), dtype=np.intp)
    return floats([values[tick] for tick in own.tolist()]), ticks[own]


def _checked_errors_mm(scale: Scale, measured: MeasuredScale, tips: Floats, evidence: Evidence) -> Floats:
    known, feet = measured.values, measured.feet
    exact_feet = scale.law(known)
    aslant_mm = np.abs(cross(scale.tick_directions(known), tips - exact_feet))
    errors_mm = np.maximum(norm(feet - exact_feet), aslant_mm)
    for index in np.flatnonzero(errors_mm > evidence.tolerance_mm):
        evidence.check_error(scale.name, f"the tick {scale.quantity.name(known[index])}", errors_mm[index], feet[index])
    return errors_mm


def _pair_numerals(scale: Scale, ticks: Ticks, fixed: Collection[int], evidence: Evidence) -> dict[int, list[int]]:
    """For each numbered tick but the fixed ones, the numerals that stand one beyond the other on its axis."""
    indices, centres = evidence.numerals_left()
    near = scale.carrier.nearest(centres)[0] < 10 + 20 * len(scale.numberings)
    indices, centres = indices[near], centres[near]
    lengths_mm, directions = ticks.lengths_mm, ticks.directions
    along_mm = directions @ centres.T - dot(directions, ticks.feet)[:, None]
    aside_mm = np.abs(turned_left(directions) @ centres.T - cross(directions, ticks.feet)[:, None])

    def row_on(tick: int, leeway_mm: float) -> list[int]:
        row: list[int] = []
        reached_mm, candidates = lengths_mm[tick], np.flatnonzero((aside_mm[tick] < leeway_mm) & (along_mm[tick] > 0))
        for candidate in candidates[np.argsort(along_mm[tick, candidates])]:
            half_mm = evidence.numerals[indices[candidate]].box.reach(*directions[tick].tolist())
            if len(row) < len(scale.numberings) and along_mm[tick, candidate] - half_mm < reached_mm + NUMERAL_GAP_MM:
                row.append(int(indices[candidate]))
                reached_mm = along_mm[tick, candidate] + half_mm
        return row

    centred = [tick for tick in np.flatnonzero((aside_mm < 0.1).any(axis=1)).tolist() if row_on(tick, 0.1)]
    long_mm = median(lengths_mm[centred]) if centred else lengths_mm.max(initial=0)
    rows = {
        tick: row_on(tick, 1.0) for tick in np.flatnonzero(lengths_mm > long_mm - 0.1).tolist() if tick not in fixed
    }
    for tick, row in rows.items():
        if len(row) < len(scale.numberings):
            value = _round_value(scale, ticks, tick, CAPTURE_MM)
            where = "a long tick" if value is None else scale.quantity.name(value)
            evidence.fault(scale.name, "missing numerals", f"a numeral is missing at {where}", ticks.tips[tick])
    return {tick: row for tick, row in rows.items() if row}


def _numbered_values(scale: Scale, ticks: Ticks, rows: dict[int, list[int]], evidence: Evidence) -> dict[int, Fraction]:
    """What the numerals say, unless the other numerals and the tick's own place show one to be wrong."""
    slack = 1e-9 * float(scale.high - scale.low)
    low, high = scale.low - slack, scale.high + slack
    readings: dict[int, tuple[float, Fraction]] = {}
    for tick, row in rows.items():
        stated = [evidence.numerals[numeral].value or Fraction(0) for numeral in row]
        meant = [numbering.meant(value) for numbering, value in zip(scale.numberings, stated, strict=False)]
        if meant := [value for value in meant if low <= float(value) <= high]:
            readings[tick] = min(zip(norm(scale.law(floats(meant)) - ticks.feet[tick]).tolist(), meant, strict=True))
    law_holds = 2 * sum(off_mm < CAPTURE_MM for off_mm, _ in readings.values()) >= len(rows)

    numbered: dict[int, Fraction] = {}
    latest: Fraction | None = None
    for tick, row in rows.items():
        off_mm, value = readings.get(tick, (math.inf, None))
        if law_holds and off_mm >= CAPTURE_MM:
            by_place = _round_value(scale, ticks, tick, max(evidence.tolerance_mm, 0.01))
            value = value if by_place is None else by_place
        if value is not None and (latest is None or value > latest):
            numbered[tick] = latest = value
            for numeral, numbering in zip(row, scale.numberings, strict=False):
                evidence.check_numeral(scale.name, numeral, value, scale.quantity, numbering)
    return numbered


def _round_value(scale: Scale, ticks: Ticks, tick: int, within_mm: float) -> Fraction | None:
    """The roundest value that the law puts at this tick."""
    nearby = value_near(scale, ticks.stations_mm[tick] + floats([-0.2, 0, 0.2]))
    steps = scale.quantity.steps.downwards(float(scale.high - scale.low))
    for step in islice(takewhile(lambda step: step >= nearby[2] - nearby[0], steps), 60):
        value = round(float(nearby[1]) / step) * step
        in_range = float(scale.low) <= float(value) <= float(scale.high)
        if in_range and norm(scale.law(floats([value]))[0] - ticks.feet[tick]) <= within_mm:
            return value
    return None


def _may_be_bare(scale: Scale, low: Fraction, high: Fraction, is_beside_fixed: bool) -> bool:
    """Whether the interval at an end needs no ticks: it closes up, or leads to a fixed tick that is off its steps."""
    length_mm = norm(np.diff(scale.law(floats([low, high])), axis=0))[0]
    half = (high - low) / 2
    has_round_middle = half > 0 and next(scale.quantity.steps.downwards(half), None) == half and low % half == 0
    if is_beside_fixed and length_mm < BARE_END_MM and not (has_round_middle and length_mm > BARE_END_MM / 2):
        return True
    return _closes_up(scale, low, high)


def _closes_up(scale: Scale, low: Fraction, high: Fraction) -> bool:
    """Whether an interval is so uneven that it may be left without ticks."""
    halves_mm = norm(np.diff(scale.law(floats([low, (low + high) / 2, high])), axis=0))
    return bool(halves_mm.max() > 2.9 * halves_mm.min())


def _count_between(
    scale: Scale, ticks: Ticks, ends: tuple[int, int], values: tuple[Fraction, Fraction], evidence: Evidence
) -> dict[int, float]:
    """The values of the ticks between two numbered ones. If the count gives no round step, name what is missing."""
    (first, last), (low, high) = ends, values
    counted, steps = (high - low) / (last - first), scale.quantity.steps
    if counted <= 0:  # a numeral contradicts a fixed tick
        evidence.fault(scale.name, "wrong numerals", f"{scale.quantity.name(low)} is out of order", ticks.feet[first])
        return {}
    if steps.is_whole and high - low == 1:
        return {}
    if last - first > 1 and next(steps.downwards(counted), None) == counted and low % counted == 0:
        start, size = int(low / counted) - first, float(counted)
        return {tick: (start + tick) * size for tick in range(first + 1, last)}

    best: tuple[dict[int, float], Floats] | None = None
    fewest_faults = math.inf
    for lattice in _lattices(low, high, steps):
        expected, shares = scale.law(lattice), np.linspace(0, 1, len(lattice))[:, None]
        expected = (
            expected + (1 - shares) * (ticks.feet[first] - expected[0]) + shares * (ticks.feet[last] - expected[-1])
        )
        apart_mm = norm(expected[1:-1, None] - ticks.feet[first : last + 1])
        nearest, hit = first + apart_mm.argmin(axis=1), apart_mm.min(axis=1) < 0.2
        matched = {
            t: v for t, v in zip(nearest[hit].tolist(), lattice[1:-1][hit].tolist(), strict=True) if first < t < last
        }
        faults = int((~hit).sum()) + last - first - 1 - len(matched)
        if faults <= fewest_faults:  # a tick on a finer round step is hardly there by chance
            best, fewest_faults = (matched, lattice[1:-1][~hit]), faults
    if best is None:
        message = f"no round step leads from {scale.quantity.name(low)} to {scale.quantity.name(high)}"
        evidence.fault(scale.name, "uncountable stretches", message, ticks.feet[first])
        return {}
    for value, place in zip(best[1], scale.law(best[1]), strict=True):
        evidence.fault(scale.name, "missing ticks", f"the tick {scale.quantity.name(value)} is missing", place)
    return best[0]


def _lattices(low: Fraction, high: Fraction, steps: Steps) -> Iterator[Floats]:
    """Each row of ticks that may lead from one numeral to the next, the coarsest first."""
    for marks in reversed(decade_marks(low, high)):
        if len(marks) > 2 and (marks[0], marks[-1]) == (low, high):
            yield floats(marks)
    for step in takewhile(lambda step: (high - low) / step <= 100, steps.downwards((high - low) / 2)):
        if not (low % step or high % step):
            yield np.arange(int(low / step), int(high / step) + 1, dtype=np.float64) * float(step)


def _check_ends(scale: Scale, stations_mm: Floats, evidence: Evidence) -> None:
    carrier = scale.carrier
    if len(stations_mm) < (2 if scale.quantity.steps.is_whole else 3):
        evidence.fault(scale.name, "missing scales", "the scale is missing", carrier.point_at(carrier.length_mm / 2))
        return
    first_mm, last_mm = 0.0, carrier.length_mm
    if scale.quantity.steps.is_whole:  # nothing is to be read beyond the outermost whole numbers
        first_mm, last_mm = np.interp([math.ceil(scale.low), math.floor(scale.high)], *scale.table).tolist()
    for end, inner, end_mm in ((0, 1, first_mm), (-1, -2, last_mm)):
        bare_mm = abs(stations_mm[end] - end_mm)
        if bare_mm > max(BARE_END_MM, 2 * abs(stations_mm[end] - stations_mm[inner])):
            message = f"the last {bare_mm:.1f} mm of the scale cannot be read"
            evidence.fault(scale.name, "bare ends", message, carrier.corners[end])
