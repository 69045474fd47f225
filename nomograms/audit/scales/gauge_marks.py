"""Strokes among a scale's ticks that are no ticks: gauge marks such as π, pointers, and lines that only cross it."""

import numpy as np

from nomograms.audit.rows.row import TOUCHING_MM
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.drawing.geometry.plane import Flags

# What slide rules mark, each brought between 1 and 10.
_OF_PI = [np.pi, 2 * np.pi, np.pi / 2, 2.5 * np.pi, 10 / np.pi, 5 / np.pi, np.pi**2, np.pi**0.5]
_FOR_AREAS_AND_DIAGONALS = [(4 / np.pi) ** 0.5, (40 / np.pi) ** 0.5, 2**0.5, 3**0.5]
_FOR_RADIANS = [np.pi / 1.8, 18 / np.pi, 10.8 / np.pi, 6.48 / np.pi, 20 / np.pi]  # degrees, minutes, seconds and gon
_FOR_UNITS = [7.355, 7.36, 7.457, 7.46, 9.81, 2.54]  # horsepowers, gravity and the inch
_CONSTANTS = np.array([*_OF_PI, *_FOR_AREAS_AND_DIAGONALS, *_FOR_RADIANS, *_FOR_UNITS, np.e, np.log(10)])
_TICKS_PER_RARE_ONE = 15  # in a shorter row no length is rare


def is_gauge_mark(scale: MeasuredScale, lettered: Flags) -> Flags:
    """Strokes that have no place in the row, and are lettered, of a rare length, or at a well-known constant.

    `lettered` says for each stroke of the page whether a word stands at its tip.
    """
    ticks, stated = scale.row.ticks, scale.numbered.stated
    is_stray = ~(np.abs(scale.errors_mm) <= max(TOUCHING_MM, scale.limit.limit_mm))
    if not scale.fit:  # there a tick may go unjudged though it has its place
        is_stray &= np.isnan(scale.values) | ticks.is_stand_in
    _, kinds, counts = np.unique(ticks.lengths_mm.round(1), return_inverse=True, return_counts=True)
    is_rare = (counts[kinds] <= min(2, len(ticks) // _TICKS_PER_RARE_ONE)) & np.isnan(stated)
    is_end = np.isin(np.arange(len(ticks)), (0, len(ticks) - 1))

    is_mark = is_stray & (is_rare | ticks.is_stand_in | lettered[ticks.strokes] | _is_at_a_constant(scale))
    is_mark |= is_rare & is_end & scale.is_off
    is_mark |= ticks.is_stand_in & ~scale.is_sound & (scale.values != stated)
    return np.asarray(is_mark)


def _is_at_a_constant(scale: MeasuredScale) -> Flags:
    stations_mm = scale.row.stations_mm
    if not scale.fit or scale.is_sound.all():
        return np.zeros(len(stations_mm), dtype=bool)
    decades = 10 ** np.floor(np.log10(np.abs(scale.fit.values_at(stations_mm))))
    off_mm = np.abs(scale.fit.off_mm(decades[:, None] * _CONSTANTS, stations_mm[:, None]))
    return np.asarray((off_mm <= scale.limit.limit_mm).any(axis=1))
