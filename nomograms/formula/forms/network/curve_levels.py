"""Choosing the values that get a curve or a rung, without a long search where they span decades."""

import math

import numpy as np

from nomograms.drawing.geometry.plane import Floats, median
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.levels import Density, Levels
from nomograms.structs import replace

_MANY_DECADES = 1.2
_NARROWEST = 0.7  # of the median spacing; where a family is narrower than that, its curves stop anyway
# Shares of a decade, each with a little to spare:
_NINE_TO_TEN = 0.044
_EIGHT_TO_TEN = 0.093
_ONE_TO_TWO = 0.28
_CLOSEST_MM = 1.1
_END_FIGURES = 3


def curve_levels(variable: Variable, mm_per_share: Floats, density: Density) -> Levels:
    """Like Levels.chosen, but so dense that each decade can be divided at 2, 3, … or at least at 2, 4, … ."""
    mm_per_share = np.maximum(mm_per_share, _NARROWEST * median(mm_per_share))
    decades = abs(math.log10(variable.high / variable.low)) if variable.is_relative else 0
    if decades < _MANY_DECADES:
        return Levels.chosen(variable, mm_per_share, density)
    # A derived range may just miss a round value, as 1.00002 does, and would then lose the curves beside it.
    low, high = (float(f"{end:.{_END_FIGURES}g}") for end in (variable.low, variable.high))
    variable = replace(variable, low=low, high=high)
    decade_mm = float(mm_per_share.min()) / decades
    share = _NINE_TO_TEN if _NINE_TO_TEN * decade_mm >= _CLOSEST_MM else _EIGHT_TO_TEN
    dense = Density(min(density.gap_mm, share * decade_mm), min(density.pitch_mm, _ONE_TO_TWO * decade_mm))
    return Levels.chosen(variable, mm_per_share, dense if dense.gap_mm >= _CLOSEST_MM / 2 else density)
