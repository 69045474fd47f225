"""The functions of an equation that numpy lacks, on arrays. Each gives NaN where it has no value."""

import math
from collections.abc import Callable

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats

_NEARLY_WHOLE = 1e-14  # of a number's size: what a few roundings leave, as 0.29 * 100 is just under 29


def _elementwise(function: Callable[[float], float]) -> Callable[[Floats], Floats]:
    """SciPy has these for arrays, but takes longer to import than a chart takes to draw."""

    def on_array(values: Floats) -> Floats:
        return floats(list(map(function, np.ravel(values).tolist()))).reshape(np.shape(values))

    return on_array


def _gamma(value: float) -> float:
    try:
        return math.gamma(value)
    except ValueError:  # a pole
        return math.nan
    except OverflowError:
        return math.inf


erf = _elementwise(math.erf)
erfc = _elementwise(math.erfc)
gamma = _elementwise(_gamma)


def normcdf(z: Floats) -> Floats:
    """The standard normal distribution. By way of erfc, it keeps its figures far out in the lower tail."""
    return erfc(-z / math.sqrt(2)) / 2


def norminv(probability: Floats) -> Floats:
    """The inverse of `normcdf`."""
    from statistics import NormalDist

    is_inside = (probability > 0) & (probability < 1)
    inside = _elementwise(NormalDist().inv_cdf)(np.where(is_inside, probability, 0.5))
    return np.select([is_inside, probability == 0, probability == 1], [inside, -np.inf, np.inf], np.nan)


def logit(probability: Floats) -> Floats:
    return floats(np.log(probability / (1 - probability)))


def floor(values: Floats) -> Floats:
    """The whole number at or below. What falls short of one only by rounding counts as that number."""
    nearest = np.round(values)
    return np.where(np.abs(values - nearest) <= _NEARLY_WHOLE * np.abs(values), nearest, np.floor(values))


def ceil(values: Floats) -> Floats:
    return -floor(-values)


def rounded(values: Floats, decimals: Floats | float = 0.0) -> Floats:
    """Halves go away from zero, as in a spreadsheet."""
    factor = 10.0**decimals
    return floats(np.sign(values) * floor(np.abs(values) * factor + 0.5) / factor)


def mod(dividend: Floats, divisor: Floats) -> Floats:
    """The remainder, with the sign of the divisor."""
    remainder = dividend - divisor * floor(dividend / divisor)
    return np.where(remainder * divisor < 0, 0.0, remainder)


def chosen(condition: Floats, if_true: Floats, if_false: Floats) -> Floats:
    """A condition is 1, 0, or NaN where what it compares has no value."""
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, if_true, if_false))


def chebyshev_series(argument: Floats, *coefficients: Floats) -> Floats:
    return floats(np.polynomial.chebyshev.chebval(argument, floats(coefficients)))
