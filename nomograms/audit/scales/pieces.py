"""Scales that are made of pieces, as regression models give them: straight between kinks, or a cubic spline."""

from itertools import combinations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nomograms.audit.rows.row import TOUCHING_MM
from nomograms.drawing.geometry.plane import Floats, floats

_KNOT_COUNTS = (3, 4, 5)  # those that statistics packages offer by default
_MOST_SPLINE_TICKS = 40  # more ticks are close enough to be judged by their neighbours
_CLOSELY = 0.4  # of the limit. A spline with free knots bends so easily that it must fit better than a law.
_MOST_LEVERAGE = 0.85  # beyond this the spline follows a tick so closely that a tenth of a millimetre would not show


def errors_on_straight_pieces(values: Floats, stations_mm: Floats, limit_mm: float) -> Floats:
    """Each tick's error on a straight stretch of at least three ticks. NaN for a tick that lies on none."""
    errors_mm = _in_threes(values, stations_mm, limit_mm)
    for tick in np.flatnonzero(np.isnan(errors_mm)).tolist():
        others = np.delete(np.arange(len(values)), tick)
        if len(others) < 3:
            break
        threes = others[sliding_window_view(np.arange(len(others)), 3)[max(0, tick - 3) : tick + 1]]
        threes = threes[np.abs(_bends_mm(values[threes], stations_mm[threes])) <= limit_mm / 2]
        off_mm = floats(
            [stations_mm[tick] - np.polyval(_line(values[own] - values[tick], stations_mm[own]), 0) for own in threes]
        )
        spans = (threes[:, 0] < tick) & (threes[:, -1] > tick)
        if spans.any():  # then the stretches to one side of it may lie beyond a kink
            off_mm = off_mm[spans]
        is_at_kink = len(threes) >= 2 and threes[0, -1] < tick < threes[-1, 0]
        if (spans.any() or is_at_kink) and np.ptp(off_mm) <= 3 * limit_mm and np.abs(off_mm).min() > 3 * limit_mm:
            errors_mm[tick] = off_mm.mean()
            errors_mm[others] = np.fmin(errors_mm[others], _in_threes(values[others], stations_mm[others], limit_mm))
    # An end has no tick beyond it to show that the scale does not bend there. A slight offset is no kink, though.
    if (
        len(values) >= 7
        and np.isfinite(errors_mm[1:-1]).all()
        and count_kinks(values[1:-1], stations_mm[1:-1], limit_mm)
    ):
        for end, inner in ((0, slice(1, 4)), (-1, slice(-4, -1))):
            off_end_mm = stations_mm[end] - np.polyval(_line(values[inner] - values[end], stations_mm[inner]), 0)
            is_straight = abs(_bends_mm(values[None, inner], stations_mm[None, inner])[0]) <= limit_mm / 2
            if np.isnan(errors_mm[end]) and is_straight and 3 * limit_mm < abs(off_end_mm) < TOUCHING_MM:
                errors_mm[end] = off_end_mm
    return errors_mm


def count_kinks(values: Floats, stations_mm: Floats, limit_mm: float) -> int:
    """The number of sharp bends, if the scale is straight between a few of them; else 0."""
    bends_mm = np.abs(_bends_mm(sliding_window_view(values, 3), sliding_window_view(stations_mm, 3)))
    is_kink = bends_mm > limit_mm
    return int(is_kink.sum()) if is_kink.mean() < 0.45 and (bends_mm[is_kink] > 10 * limit_mm).all() else 0


def _line(values: Floats, stations_mm: Floats) -> Floats:
    return floats(np.polyfit(values, stations_mm, 1))


def _bends_mm(values: Floats, stations_mm: Floats) -> Floats:
    """For rows of three ticks, how far the middle one is off the line through the other two."""
    shares = (values[:, 1] - values[:, 0]) / (values[:, 2] - values[:, 0])
    return floats(stations_mm[:, 1] - stations_mm[:, 0] - shares * (stations_mm[:, 2] - stations_mm[:, 0]))


def _in_threes(values: Floats, stations_mm: Floats, limit_mm: float) -> Floats:
    errors_mm = np.full(len(values), np.nan)
    if len(values) >= 3:
        bends_mm = _bends_mm(sliding_window_view(values, 3), sliding_window_view(stations_mm, 3))
        straight = np.flatnonzero(np.abs(bends_mm) <= limit_mm / 2)
        errors_mm[straight] = errors_mm[straight + 2] = -bends_mm[straight] / 3
        errors_mm[straight + 1] = 2 * bends_mm[straight] / 3
    return errors_mm


def errors_on_a_spline(values: Floats, stations_mm: Floats, limit_mm: float) -> Floats | None:
    """Each tick's error on a restricted cubic spline (Harrell, Regression Modeling Strategies) with free knots.

    None unless such a spline passes through all ticks, or all but one, with two ticks to spare.
    """
    if len(values) > _MOST_SPLINE_TICKS:
        return None
    shares = (values - values.min()) / np.ptp(values)
    for count in _KNOT_COUNTS:
        if len(values) < 2 * count + 2:
            break
        # Row 0 fits all ticks. Each further row leaves one out, where there is another to spare.
        weights = np.vstack([np.ones(len(values)), 1 - np.eye(len(values))])
        weights = weights[: None if len(values) > 2 * count + 2 else 1]
        misfits_mm, leverages = _spline_fits(shares, stations_mm, weights, count)
        worst_mm = np.abs(misfits_mm * weights).max(axis=1)
        if worst_mm[0] <= _CLOSELY * limit_mm:
            return np.where(leverages[0] < _MOST_LEVERAGE, misfits_mm[0], np.nan)
        fitting = np.flatnonzero(worst_mm <= _CLOSELY * limit_mm)
        if len(fitting) == 1:  # were there two, either tick could be the one that is out of place
            row = fitting[0]
            doubts_mm = limit_mm * (1 + np.sqrt(leverages[row]))
            is_sure = np.where(weights[row] > 0, leverages[row] < _MOST_LEVERAGE, np.abs(misfits_mm[row]) > doubts_mm)
            return np.where(is_sure & (np.abs(misfits_mm[row]) < 1), misfits_mm[row], np.nan)
    return None


def _spline_fits(shares: Floats, stations_mm: Floats, weights: Floats, count: int) -> tuple[Floats, Floats]:
    """For each row of weights, the misfits and leverages of the best spline, by Gauss and Newton's method."""
    trials = floats(list(combinations(np.linspace(0.02, 0.98, 11), count)))
    costs = (_spline_misfits(trials, shares, stations_mm, np.ones((len(trials), len(shares)))) ** 2).sum(axis=1)
    starts = trials[np.argsort(costs)[:4]]
    knots = np.tile(starts, (len(weights), 1))
    weights = np.repeat(weights, len(starts), axis=0)
    for _ in range(14):
        misfits_mm = _spline_misfits(knots, shares, stations_mm, weights)
        nudged = [_spline_misfits(knots + 1e-6 * nudge, shares, stations_mm, weights) for nudge in np.eye(count)]
        slopes = (np.stack(nudged, axis=-1) - misfits_mm[..., None]) / 1e-6
        steps = (np.linalg.pinv(slopes * weights[..., None], 1e-6) @ (misfits_mm * weights)[..., None])[..., 0]
        knots = np.sort(knots - steps / np.maximum(1, np.abs(steps).max(axis=1, keepdims=True) / 0.05), axis=1)
    table = np.concatenate([_spline_terms(knots, shares), slopes], axis=-1)
    leverages = ((table @ np.linalg.pinv(table * weights[..., None], 1e-9)) ** 2).sum(axis=-1)
    best = np.abs(misfits_mm * weights).max(axis=1).reshape(-1, len(starts)).argmin(axis=1)
    rows = np.arange(len(best)) * len(starts) + best
    return misfits_mm[rows], leverages[rows]


def _spline_misfits(knots: Floats, shares: Floats, stations_mm: Floats, weights: Floats) -> Floats:
    terms = _spline_terms(knots, shares)
    weighted = (terms * weights[..., None]).transpose(0, 2, 1)
    factors = np.linalg.solve(weighted @ terms + 1e-14 * np.eye(terms.shape[2]), (weighted @ stations_mm)[..., None])
    return floats(stations_mm - (terms @ factors)[..., 0])


def _spline_terms(knots: Floats, shares: Floats) -> Floats:
    """A table for each set of knots: 1, x, and the cubics that are straight beyond the outer knots."""
    cubes = (shares[:, None] - knots[:, None]).clip(0) ** 3
    slopes = (cubes[..., :-1] - cubes[..., -1:]) / (knots[:, None, -1:] - knots[:, None, :-1]).clip(1e-6)
    plain = np.broadcast_to(np.column_stack([np.ones(len(shares)), shares]), (len(knots), len(shares), 2))
    return np.concatenate([plain, slopes[..., :-1] - slopes[..., -1:]], axis=-1)
