"""Measuring a row whose law has no formula: a kinked scale, a spline, or any smooth one."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from nomograms.audit.scales.counting import by_changing_steps, by_one_step
from nomograms.audit.scales.numbering import NumeralCheck
from nomograms.audit.scales.order import longest_run
from nomograms.audit.scales.pieces import count_kinks, errors_on_a_spline, errors_on_straight_pieces
from nomograms.audit.scales.rounding import Allowance, Limit
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.audit.scales.smooth import FEWEST_TICKS, Smooth, errors_among_neighbours
from nomograms.audit.text.pairing import NumberedRow
from nomograms.drawing.geometry.plane import Floats, floats

KINKED, SPLINE, SMOOTH, PARTLY_STRAIGHT = "kinked", "spline", "smooth", "partly straight"
_LEAST_SHARE = 0.4  # of the ticks, that must be judged for the row to count as checked


def without_a_law(numbered: NumberedRow, allowance: Allowance) -> MeasuredScale | None:
    """None if too few of its ticks can be judged."""
    if np.ptp(np.diff(numbered.row.stations_mm)) < allowance.tolerance_mm:
        return None  # evenly spaced and yet not linear: its numerals name classes, as under the bars of a plot
    scales = (_measured(numbered, values, allowance) for values in _counts(numbered))
    best = max(filter(None, scales), key=lambda scale: scale.merit, default=None)
    return best and _with_ends_counted(best, allowance)


def _with_ends_counted(scale: MeasuredScale, allowance: Allowance) -> MeasuredScale:
    """An end that does not suit its numeral may lie just where the count goes on. Then the numeral is wrong."""
    for end, inner, further in ((0, 1, 2), (-1, -2, -3)):
        values = scale.values.copy()
        values[end] = 2 * values[inner] - values[further]
        if not scale.is_sound[end] and np.isfinite(values[end]) and not np.isclose(values[end], scale.values[end]):
            counted = _measured(scale.numbered, values, allowance)
            if counted and counted.is_sound[end] and counted.merit >= scale.merit:
                scale = counted
    return scale


def _counts(numbered: NumberedRow) -> Iterator[Floats]:
    stated = numbered.stated
    values = stated[np.isfinite(stated)]
    if len(np.unique(values)) < 3:
        return
    plain = by_one_step(stated)
    yield plain
    if len(stated) >= FEWEST_TICKS and len(longest_run(values)) >= max(3, 0.65 * len(values)):
        counted = by_changing_steps(numbered.row.stations_mm, stated, numbered.is_in_degrees)
        if not np.allclose(counted, plain, rtol=1e-9, atol=0, equal_nan=True):
            yield counted


def _measured(numbered: NumberedRow, values: Floats, allowance: Allowance) -> MeasuredScale | None:
    known = np.flatnonzero(np.isfinite(values))
    known = known[np.sort(np.unique(values[known], return_index=True)[1])]
    if len(known) < 3:
        return None
    own_values, stations_mm = values[known], numbered.row.stations_mm[known]
    limit = Limit(allowance.tolerance_mm)
    errors_mm = np.full(len(values), np.nan)
    law, errors_mm[known] = _judged(own_values, stations_mm, limit.limit_mm)
    if np.isnan(errors_mm[known]).mean() > 0.2 and len(known) >= FEWEST_TICKS:
        limit = allowance.limit_for(numbered.row, Smooth(own_values, stations_mm).own_errors_mm()[0])
        if limit.rounding_mm:  # the neighbours that give a tick its place are rounded too
            limit = Limit(limit.limit_mm + limit.rounding_mm / 2, limit.rounding_mm)
            law, errors_mm[known] = _judged(own_values, stations_mm, limit.limit_mm)
    is_sound = np.abs(errors_mm) <= limit.limit_mm
    if is_sound.sum() < max(4, _LEAST_SHARE * len(values)):
        return None

    order = np.argsort(own_values)
    stations_of = partial(_between, own_values[order], stations_mm[order])
    # Only a tick that is known to be in its place can prove its numeral wrong.
    proved = np.where(is_sound | (values == numbered.stated), values, np.nan)
    verdict = NumeralCheck(numbered, proved, stations_of).verdict()
    if len(verdict.wrong) > max(1, 0.25 * verdict.is_right.sum()):
        return None
    if law == SMOOTH:
        off_mm = Smooth(own_values, stations_mm).off_mm
        return MeasuredScale(numbered, law, values, errors_mm, limit, verdict, off_mm)
    return MeasuredScale(numbered, law, values, errors_mm, limit, verdict, lambda at, own_mm: own_mm - stations_of(at))


def _judged(values: Floats, stations_mm: Floats, limit_mm: float) -> tuple[str, Floats]:
    """The kind of scale that lets most ticks be judged, and their errors."""
    on_pieces_mm = errors_on_straight_pieces(values, stations_mm, limit_mm)
    is_sound = np.abs(on_pieces_mm) <= limit_mm
    if is_sound.mean() > 0.75 and count_kinks(values[is_sound], stations_mm[is_sound], limit_mm):
        return KINKED, on_pieces_mm
    options = {}
    if len(longest_run(values)) == len(values):
        options[SMOOTH] = errors_among_neighbours(values, stations_mm, limit_mm)
        if np.isfinite(options[SMOOTH]).mean() > 0.9:
            return SMOOTH, options[SMOOTH]
    # On a bent scale only the straight stretches say anything, and no tick beside them is called faulty.
    options[PARTLY_STRAIGHT] = np.where(is_sound, on_pieces_mm, np.nan)
    if (on_spline_mm := errors_on_a_spline(values, stations_mm, limit_mm)) is not None:
        return SPLINE, np.where(np.isnan(on_spline_mm), options[PARTLY_STRAIGHT], on_spline_mm)
    law = max(options, key=lambda law: int(np.isfinite(options[law]).sum()))
    return law, options[law]


def _between(values: Floats, stations_mm: Floats, at: Floats) -> Floats:
    return floats(np.interp(at, values, stations_mm, left=np.nan, right=np.nan))
