"""The round values that ticks without numerals are meant to have. Other programs change their step anywhere."""

import math
from itertools import pairwise

import numpy as np

from nomograms.audit.laws import Fit
from nomograms.drawing.geometry.plane import Floats, floats

_MINUTES = floats([1, 2, 5, 10, 15, 20, 30])
_SEXAGESIMAL = np.concatenate([_MINUTES / 3600, _MINUTES / 60, [15, 30, 45]])


def round_steps(least: float, most: float, in_degrees: bool) -> Floats:
    powers = 10.0 ** np.arange(math.floor(math.log10(least)), math.ceil(math.log10(most)) + 1)
    steps = np.outer(powers, (1, 2, 2.5, 5)).ravel()
    return np.unique(np.append(steps, _SEXAGESIMAL)) if in_degrees else steps


def smaller_gaps(values: Floats) -> Floats:
    """From each tick to the nearer of its neighbours."""
    gaps = np.abs(np.diff(values))
    return floats(np.fmin(np.append(np.nan, gaps), np.append(gaps, np.nan)))


def meant_values(fit: Fit, stations_mm: Floats, stated: Floats, snap_mm: float, in_degrees: bool) -> Floats:
    """`stated` is NaN where a tick has no sound numeral. So is the result, for a tick that has no place in the row.

    A tick is sound if it lies on a round step no finer than its spacing. Any other takes the nearest value on the
    step of the sound ticks around it.
    """
    read = np.where(np.isnan(stated), fit.values_at(stations_mm), stated)
    gaps = smaller_gaps(read)
    if not (gaps > 0).any():
        return stated
    steps = round_steps(gaps[gaps > 0].min(), np.nanmax(np.abs(read)), in_degrees)
    options = np.where(steps >= 0.9 * gaps[:, None], np.round(read[:, None] / steps) * steps, np.nan)
    power = 10 ** np.floor(np.log10(np.abs(read)))
    one_figure = np.where(power >= 0.3 * gaps, np.round(read / power) * power, np.nan)
    options = np.column_stack([options, one_figure, _evenly_counted(stated)])
    off_mm = np.nan_to_num(np.abs(fit.off_mm(options, stations_mm[:, None])), nan=np.inf)
    meant = np.where(off_mm.min(axis=1) <= snap_mm, options[np.arange(len(read)), off_mm.argmin(axis=1)], np.nan)
    return _with_strays(np.where(np.isnan(stated), meant, stated), read)


def _evenly_counted(stated: Floats) -> Floats:
    """For thirds, eighths and the like."""
    counted = np.full(len(stated), np.nan)
    for first, last in pairwise(np.flatnonzero(np.isfinite(stated)).tolist()):
        counted[first : last + 1] = np.linspace(stated[first], stated[last], last - first + 1)
    return counted


def _with_strays(meant: Floats, read: Floats) -> Floats:
    sound, result = np.flatnonzero(np.isfinite(meant)), meant.copy()
    for tick in np.flatnonzero(np.isnan(meant) & np.isfinite(read)).tolist():
        place = int(np.searchsorted(sound, tick))
        around = meant[sound[max(0, place - 3) : place + 3]]
        beside = around[np.argsort(np.abs(around - read[tick]))]
        gaps = np.abs(np.diff(around))
        # The step that puts it midway between its neighbours, if the row has that step; else the row's finest.
        halved = abs(read[tick + 1] - read[tick - 1]) / 2 if 0 < tick < len(read) - 1 else np.nan
        used = np.concatenate([gaps, gaps / 2])
        for step in [*used[np.abs(used / halved - 1) < 0.02][:1], *np.sort(gaps)[:1]]:
            value = beside[0] + np.round((read[tick] - beside[0]) / step) * step
            if abs(value - read[tick]) < 0.4 * step and np.abs(around - value).min() > 0.5 * step:
                result[tick] = value
                break
    return result
