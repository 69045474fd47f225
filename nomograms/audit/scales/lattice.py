"""The round values that ticks without numerals are meant to have. Other programs change their step anywhere."""

import math
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nomograms.audit.scales.fit import Fit
from nomograms.drawing.geometry.plane import Floats, floats

_MINUTES = floats([1, 2, 5, 10, 15, 20, 30])
_SEXAGESIMAL = np.concatenate([_MINUTES / 3600, _MINUTES / 60, [15, 30, 45]])
_ODD_STEPS = np.concatenate([_SEXAGESIMAL, 0.5 ** np.arange(3, 8), [1 / 24, 1 / 48, 3, 4, 6, 12, 22.5, 11.25, 60]])
_ROOMY_MM = 1.5  # a tick with this much room on both sides is not on a finer step by chance


def round_steps(least: float, most: float, in_degrees: bool) -> Floats:
    powers = 10.0 ** np.arange(math.floor(math.log10(least)), math.ceil(math.log10(most)) + 1)
    steps = np.outer(powers, (1, 2, 2.5, 5)).ravel()
    return np.unique(np.append(steps, _SEXAGESIMAL)) if in_degrees else steps


def usual_gaps(numbers: Floats) -> Floats:
    """From each tick to its nearer neighbour. One narrow gap among wider ones, as beside a stray tick, is ignored."""
    gaps = np.abs(np.diff(numbers))
    around = sliding_window_view(np.pad(gaps, 2, constant_values=np.nan), 4)
    nearer = np.fmin(around[:, 1], around[:, 2])
    second_least = np.sort(around, axis=1)[:, 1]
    return floats(np.where(nearer < 0.35 * second_least, second_least, nearer))


def meant_values(fit: Fit, stations_mm: Floats, stated: Floats, snap_mm: float, in_degrees: bool) -> Floats:
    """The round value at each tick that lies on one, and NaN at the others. `stated` has those that are known.

    A value is round if it lies on a step that is no finer than the ticks' spacing there.
    """
    read = np.where(np.isnan(stated), fit.values_at(stations_mm), stated)
    gaps = usual_gaps(read)
    if not (gaps > 0).any():
        return stated
    steps = round_steps(gaps[gaps > 0].min(), np.nanmax(np.abs(read)), in_degrees)
    steps = np.append(steps, _odd_steps_in(np.abs(np.diff(read))))
    leeway = 0.9 - (2 * snap_mm / usual_gaps(stations_mm)).clip(max=0.3)  # rounding widens some gaps
    options = np.where(steps >= (leeway * gaps)[:, None], np.round(read[:, None] / steps) * steps, np.nan)
    power = 10 ** np.floor(np.log10(np.abs(read)))
    one_figure = np.where(power >= 0.3 * gaps, np.round(read / power) * power, np.nan)
    options = np.column_stack([options, one_figure, _evenly_counted(stated)])
    return np.where(np.isnan(stated), _nearest(options, fit, stations_mm, snap_mm), stated)


def with_strays(meant: Floats, fit: Fit, stations_mm: Floats, snap_mm: float) -> Floats:
    """With the likeliest value for each tick that lies on none. It stays NaN where the row has no room for the tick."""
    sound = np.flatnonzero(np.isfinite(meant))
    read = fit.values_at(stations_mm)
    result = meant.copy()
    for tick in np.flatnonzero(np.isnan(meant) & np.isfinite(read)).tolist():
        place = int(np.searchsorted(sound, tick))
        around = meant[sound[max(0, place - 3) : place + 3]]
        gaps = np.abs(np.diff(around))
        gaps = gaps[gaps > 0]
        if not len(gaps):
            continue
        # The step that puts it midway between its neighbours, if the row has that step.
        halved = abs(meant[tick + 1] - meant[tick - 1]) / 2 if 0 < tick < len(read) - 1 else np.nan
        regular = gaps[np.abs(gaps / halved - 1) < 0.02][:1]
        room_mm = np.abs(np.diff(stations_mm[max(0, tick - 1) : tick + 2])).min()
        if not len(regular) and room_mm > _ROOMY_MM:
            finer = round_steps(gaps.min() / 10, gaps.min(), in_degrees=False)
            finer = finer[finer * abs(_mm_per_unit(fit, read[tick], gaps.min())) > _ROOMY_MM / 2]
            options = np.append(np.round(read[tick] / finer) * finer, np.nan)
            result[tick] = _nearest(options[None], fit, stations_mm[tick : tick + 1], snap_mm)[0]
        beside = around[np.abs(around - read[tick]).argmin()]
        for step in [*regular, gaps.min()] if np.isnan(result[tick]) else []:
            value = beside + np.round((read[tick] - beside) / step) * step
            if abs(value - read[tick]) < 0.4 * step and np.abs(around - value).min() > 0.5 * step:
                result[tick] = value
                break
    return result


def _mm_per_unit(fit: Fit, value: float, step: float) -> float:
    return float(np.diff(fit.stations_mm(floats([value, value + 1e-3 * step])))[0] / (1e-3 * step))


def _nearest(options: Floats, fit: Fit, stations_mm: Floats, snap_mm: float) -> Floats:
    off_mm = np.nan_to_num(np.abs(fit.off_mm(options, stations_mm[:, None])), nan=np.inf)
    return np.where(off_mm.min(axis=1) <= snap_mm, options[np.arange(len(options)), off_mm.argmin(axis=1)], np.nan)


def _odd_steps_in(gaps: Floats) -> Floats:
    """Sixteenths, twelfths, minutes and the like, where the row goes by them for four steps on end."""
    if len(gaps) < 4:
        return np.empty(0)
    fours = sliding_window_view(gaps, 4)
    means = fours.mean(axis=1)[np.ptp(fours, axis=1) < 0.3 * fours.mean(axis=1)]
    counts = (np.abs(means[:, None] / _ODD_STEPS - 1) < 0.015).sum(axis=0)
    return floats(_ODD_STEPS[counts > 0.1 * len(means)])


def _evenly_counted(stated: Floats) -> Floats:
    counted = np.full(len(stated), np.nan)
    for first, last in pairwise(np.flatnonzero(np.isfinite(stated)).tolist()):
        counted[first : last + 1] = np.linspace(stated[first], stated[last], last - first + 1)
    return counted
