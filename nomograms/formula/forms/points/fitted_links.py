"""Links with two free numbers, for a function whose result is none of the usual models': 3 + 2 s^1.5, or 40 tanh(s)."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.points.links import OF_PROBABILITIES, Link

_MOST_TRIALS = 200
_MOST_STEPS = 60
_STARTS = ((-4.0, 0.5), (0.0, 0.5), (-4.0, -4.0))
_FITS = 1e-7  # of a usual change of the score
_FAR_OFF = 1e3  # stands for an excess that cannot be computed

Family = Callable[[Floats], Link]  # from the two numbers


def fitted_links(corners: Floats, least: float, most: float) -> Iterator[Link]:
    """Those under which the trials show no interaction. All results lie from `least` to `most`.

    `corners` has four rows: the results with neither, the first, the second and both of two variables changed.
    """
    from scipy.optimize import least_squares

    corners = corners[:, np.isfinite(corners).all(axis=0)]
    corners = corners[:, :: 1 + corners.shape[1] // _MOST_TRIALS]
    families: list[Family] = [partial(_power, least, most - least), partial(_power, most, least - most)]
    families += [partial(_stretched, link, least, most) for link in OF_PROBABILITIES]
    for family in families if corners.size else ():
        for start in _STARTS:
            excesses = partial(_excesses, family, corners)
            fit = least_squares(excesses, start, max_nfev=_MOST_STEPS, xtol=1e-14, ftol=1e-6, gtol=None)
            if np.abs(fit.fun).max() < _FITS:
                yield family(fit.x)
                break


def _excesses(family: Family, corners: Floats, numbers: Floats) -> Floats:
    neither, first, second, both = family(numbers).score(corners)
    excesses = (both - first - second + neither) / np.abs(first - neither).mean()
    return floats(np.where(np.isfinite(excesses), excesses, _FAR_OFF))


def _power(end: float, span: float, numbers: Floats) -> Link:
    """Box and Cox's transformation of the distance from a point beyond one end of the results."""
    origin = end - span * np.exp(numbers[0])
    power = numbers[1] or np.finfo(float).tiny
    return Link(
        lambda result: np.expm1(power * np.log((result - origin) / span)) / power,
        lambda score: origin + span * np.exp(np.log1p(power * score) / power),
    )


def _stretched(link: Link, least: float, most: float, numbers: Floats) -> Link:
    """The link of a probability, for a result that levels off at two other values than 0 and 1."""
    floor = least - (most - least) * np.exp(numbers[0])
    height = most + (most - least) * np.exp(numbers[1]) - floor
    return Link(lambda result: link.score((result - floor) / height), lambda score: floor + height * link.result(score))
