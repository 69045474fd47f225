"""Measuring a row under a law that has a name."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from nomograms.audit.nearby import cheapest
from nomograms.audit.rows.row import LONG_LINE_MM, TOUCHING_MM
from nomograms.audit.scales.fit import Fit, consensus_fits
from nomograms.audit.scales.lattice import meant_values, usual_gaps, with_strays
from nomograms.audit.scales.laws import LINEAR, LOGARITHMIC, PLAIN_LAWS, Law, likely_laws
from nomograms.audit.scales.numbering import NumeralCheck
from nomograms.audit.scales.order import longest_run
from nomograms.audit.scales.rounding import Allowance, Limit
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.audit.text.pairing import NumberedRow
from nomograms.drawing.geometry.plane import Floats, floats, true_runs

_EQUALLY_GOOD_MM = 0.0012  # laws that fit better than this fit equally well
_ROUGH_MM = 0.15  # half a pixel, and a little
_TIGHTEST_SNAP_MM = 0.02
_MOST_TRIALS = 4  # of sets of numerals, under one law
_SPARSE = 15  # among fewer ticks, a law may bend unseen before the last one


def under_best_law(numbered: NumberedRow, allowance: Allowance) -> MeasuredScale | None:
    """Under the simplest of the laws that explain most. None if the ticks prove no law."""
    stated = numbered.stated
    ticks = np.flatnonzero(np.isfinite(stated))
    ticks = ticks[longest_run(stated[ticks])]
    best, least_cost = None, np.inf
    for rank, law in enumerate(likely_laws(stated[ticks], numbered.row.stations_mm[ticks])):
        for scale in filter(_is_proved, _trials(numbered, law, allowance)):
            floor_mm = max(_EQUALLY_GOOD_MM, min(allowance.written_mm, allowance.tolerance_mm) / 2)
            misfit_mm = max(floor_mm, float(np.nanmedian(np.abs(scale.errors_mm))))
            # Each tick or numeral explained counts 1. A fit must be twice as close to outweigh a further parameter.
            cost = (
                -scale.merit
                + 0.6 * (np.log2(misfit_mm) + law.free_numbers)
                + 0.3 * (law not in PLAIN_LAWS)
                + 0.001 * rank
            )
            if cost < least_cost:
                best, least_cost = scale, cost
            is_closest = misfit_mm <= max(floor_mm, scale.limit.rounding_mm / 3)
            is_explained = scale.is_flawless or (len(scale.row) > 50 and scale.is_sound.mean() > 0.95)
            if is_closest and is_explained and scale.numerals.is_right.mean() > 0.8:
                return best
    return best


def under_given_law(numbered: NumberedRow, law: Law, allowance: Allowance) -> MeasuredScale | None:
    """However badly the law fits. None if it has no value, or only one, on this row."""
    best = max(_trials(numbered, law, allowance), key=lambda scale: scale.merit, default=None)
    if best and best.numerals.is_right.mean() > 0.5 and np.isfinite(best.errors_mm).mean() > 0.7:
        return best
    stated, stations_mm = numbered.stated, numbered.row.stations_mm
    fit = Fit.of(law, stated, stations_mm)
    if not fit or np.isfinite(law.function(stated)).sum() < np.isfinite(stated).sum() - 1:
        return None
    verdict = NumeralCheck(numbered, stated, fit.stations_mm).verdict()
    errors_mm = np.nan_to_num(fit.off_mm(stated, stations_mm), nan=np.nan, posinf=np.nan, neginf=np.nan)
    return MeasuredScale(numbered, law.name, stated, errors_mm, Limit(allowance.tolerance_mm), verdict, fit.off_mm, fit)


def _trials(numbered: NumberedRow, law: Law, allowance: Allowance) -> Iterator[MeasuredScale]:
    """Only linear and logarithmic scales abbreviate most of their numerals."""
    count = len(np.unique(numbered.ticks))
    fewest = 2 if law in (LINEAR, LOGARITHMIC) else max(min(count, law.free_numbers + 1), 0.45 * count)
    # The main numbering is likeliest the largest, the nearest, and on the side of the ticks.
    weights = floats([each.label.height_mm * 0.9 ** (each.tier + (each.depth_mm < 0)) for each in numbered.numerals])
    weights /= weights.max()
    fits = consensus_fits(law, numbered.values, numbered.row.stations_mm[numbered.ticks], weights, fewest)
    for fit in islice(fits, _MOST_TRIALS):
        if scale := _measured(numbered, fit, allowance):
            yield scale
        if len(fit.known) > 0.7 * len(weights):
            return


def _measured(numbered: NumberedRow, fit: Fit, allowance: Allowance) -> MeasuredScale | None:
    """The numerals give a rough law, that gives most ticks their values, and all those give the exact law."""
    row, in_degrees = numbered.row, numbered.is_in_degrees
    stations_mm = row.stations_mm
    room_mm = usual_gaps(stations_mm)
    rough = meant_values(fit, stations_mm, _stated_within(numbered, fit, _ROUGH_MM), _ROUGH_MM, in_degrees)
    if np.isfinite(rough).mean() < 0.4:
        return None
    fit = fit.refitted(rough, stations_mm)
    rough_errors_mm = fit.off_mm(rough, stations_mm)
    limit = allowance.limit_for(row, rough_errors_mm)
    scatter_mm = float(np.nanmedian(np.abs(rough_errors_mm)))
    snap_mm = max(min(allowance.tolerance_mm, _TIGHTEST_SNAP_MM), 5 * scatter_mm)
    if limit.rounding_mm:
        snap_mm = min(limit.limit_mm, _TIGHTEST_SNAP_MM + limit.rounding_mm)
    elif not scatter_mm < 0.05 * np.median(room_mm):
        return None

    values = meant_values(fit, stations_mm, _stated_within(numbered, fit, snap_mm), snap_mm, in_degrees)
    if np.isfinite(values).sum() < max(2, 0.5 * len(row)):
        return None
    fit = fit.refitted(values, stations_mm)
    # A numbered tick that lies on no round value is out of place itself, and its numeral stands.
    values = np.where(np.isnan(values), _stated_within(numbered, fit, 0.9 * room_mm), values)
    values = with_strays(values, fit, stations_mm, snap_mm)
    errors_mm = fit.off_mm(values, stations_mm)
    limit = allowance.limit_for(row, errors_mm)
    values = _without_doubles(values, errors_mm, limit)
    errors_mm = np.where(np.isfinite(values) & np.isfinite(errors_mm), errors_mm, np.nan)
    errors_mm[_is_guessed(numbered, errors_mm, max(limit.limit_mm, snap_mm))] = np.nan
    verdict = NumeralCheck(numbered, values, fit.stations_mm).verdict()
    return MeasuredScale(numbered, fit.law.name, values, errors_mm, limit, verdict, fit.off_mm, fit)


def _stated_within(numbered: NumberedRow, fit: Fit, reach_mm: Floats | float) -> Floats:
    """For each tick, the value of a numeral of its own that the law places within reach of it; else NaN."""
    ticks, stated = numbered.ticks, np.full(len(numbered.row), np.nan)
    off_mm = np.nan_to_num(np.abs(fit.off_mm(numbered.values, numbered.row.stations_mm[ticks])), nan=np.inf)
    off_mm[~fit.holds(numbered.values)] = np.inf
    best = cheapest(ticks, off_mm)
    best = best[off_mm[best] <= np.broadcast_to(reach_mm, len(stated))[ticks[best]]]
    stated[ticks[best]] = numbered.values[best]
    return stated


def _without_doubles(values: Floats, errors_mm: Floats, limit: Limit) -> Floats:
    """Of two neighbours with one value, the one that is off has no place in the row."""
    is_double = np.abs(np.diff(values)) <= 1e-9 * np.abs(values[1:])
    is_worse = np.abs(errors_mm[1:]) > np.abs(errors_mm[:-1])
    is_extra = np.append(False, is_double & is_worse) | np.append(is_double & ~is_worse, False)
    return np.where(is_extra & (np.abs(errors_mm) > limit.limit_mm), np.nan, values)


def _is_guessed(numbered: NumberedRow, errors_mm: Floats, limit_mm: float) -> np.ndarray:
    """Ticks that are far off where the guess at their value or at the law may be at fault, and not the drawing.

    Those are unnumbered ticks in a run or at an end, and an end of a sparse row.
    """
    is_far = np.abs(errors_mm) > np.maximum(
        limit_mm, np.minimum(TOUCHING_MM, 0.3 * usual_gaps(numbered.row.stations_mm))
    )
    stated = numbered.stated
    is_doubtful = np.zeros(len(errors_mm), dtype=bool)
    for first, after in true_runs(~(np.abs(errors_mm) <= limit_mm)):
        is_at_end = first == 0 or after == len(errors_mm)
        if is_at_end or after - first > 1:
            is_doubtful[first:after] = np.isnan(stated[first:after]) | (is_at_end and len(errors_mm) < _SPARSE)
        if is_at_end and after - first > 1 and not np.ptp(errors_mm[first:after]) <= limit_mm:
            is_far[first:after] = True
    return np.asarray(is_far & is_doubtful)


def _is_proved(scale: MeasuredScale) -> bool:
    """Whether so much agrees with the law that what does not is a fault of the drawing."""
    assert scale.fit
    law, errors_mm = scale.fit.law, scale.errors_mm
    if np.isfinite(errors_mm).sum() < 3 or _drifts(errors_mm, scale.limit.limit_mm):
        return False
    scatter_mm = float(np.nanmedian(np.abs(errors_mm)))
    close = int((np.abs(errors_mm) <= max(scale.limit.limit_mm, 5 * scatter_mm)).sum())
    right, wrong = int(scale.numerals.is_right.sum()), len(scale.numerals.wrong)
    spare = 1
    if not scale.is_flawless:
        spare = 2 if law in PLAIN_LAWS else 3
    if scatter_mm > _TIGHTEST_SNAP_MM / 2:  # among loose ticks, a few could follow a law by chance
        spare += 0 if scale.limit.rounding_mm and law == LINEAR else 3
    if wrong and right == 2:
        spare += 3
    if law not in PLAIN_LAWS and len(errors_mm) < _SPARSE and (~scale.is_sound).sum() + wrong > 1:
        return False  # among so many laws, one would suit most ticks of a short row by chance
    if scale.is_off.mean() > 0.25:  # so loose a scale needs much proof that the law is not at fault instead
        is_plain = law in PLAIN_LAWS and np.median(scale.row.ticks.lengths_mm) < LONG_LINE_MM
        spare += 6 if is_plain and right >= 3 and not wrong else 40
    has_numerals = right >= max(2, 0.55 * _main_count(scale)) and wrong <= max(1, 0.25 * right)
    return has_numerals and close >= max(0.7 * len(errors_mm), law.free_numbers + spare)


def _main_count(scale: MeasuredScale) -> int:
    """The number of numbered ticks, but for those whose numerals are smaller than all that are right."""
    heights_mm = floats([numeral.label.height_mm for numeral in scale.numbered.numerals])
    is_main = heights_mm > 0.9 * heights_mm[scale.numerals.is_right].min(initial=np.inf)
    return len(np.unique(scale.numbered.ticks[is_main]))


def _drifts(errors_mm: Floats, limit_mm: float) -> bool:
    """Whether the errors rise and fall together, as under a law that is only close. Faults and scatter do not."""
    errors_mm = errors_mm[np.isfinite(errors_mm)]
    usual_mm = np.median(np.abs(errors_mm))
    is_wavy = np.median(np.abs(np.diff(errors_mm))) < (0.5 if len(errors_mm) > _SPARSE else 1.0) * usual_mm
    return bool(is_wavy and usual_mm > 0.1 * min(limit_mm, 0.01) and np.sort(np.abs(errors_mm))[-2] > limit_mm)
