"""The link functions of the usual regression models. Each turns a result into the score that is a sum of terms."""

from collections.abc import Callable

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.syntax.special_functions import logit, normcdf, norminv
from nomograms.structs import replace

Function = Callable[[Floats], Floats]

_ROUNDING = 1e-15  # of a result, after the few operations that gave it
_SMALLEST = 1e-308  # below this, a float loses figures


class Link(Struct, frozen=True):
    score: Function  # of a result; NaN where the link does not apply
    result: Function  # its inverse
    certainty: float | None = None  # 1 or 100, if the result is a probability
    is_survival: bool = False  # a higher score is a higher hazard, and so a lower result

    def noise(self, results: Floats) -> Floats:
        """How far rounding may have moved each score.

        A probability near 1 keeps few of its figures, and so does a small one that was taken from 1.
        """
        least = _ROUNDING * self.certainty if self.certainty and not self.is_survival else _SMALLEST
        towards_middle = -np.sign(results - (self.certainty or 0) / 2)
        moved = results + towards_middle * (_ROUNDING * np.abs(results) + least)
        return floats(np.abs(self.score(moved) - self.score(results)))

    def in_percent(self) -> "Link":
        return replace(
            self,
            score=lambda percent: self.score(percent / 100),
            result=lambda score: 100 * self.result(score),
            certainty=100,
        )


_OF_AMOUNTS = (
    Link(floats, floats),
    Link(np.log, np.exp),
    Link(lambda result: np.log(-result), lambda score: -np.exp(score)),
    Link(np.reciprocal, np.reciprocal),
    Link(np.sqrt, lambda score: np.where(score < 0, np.nan, score**2)),
    Link(lambda result: np.where(result < 0, np.nan, result**2), np.sqrt),
    Link(np.log1p, np.expm1),
)
OF_PROBABILITIES = (
    Link(logit, lambda score: 1 / (1 + np.exp(-score)), certainty=1),
    Link(lambda alive: np.log(-np.log(alive)), lambda score: np.exp(-np.exp(score)), certainty=1, is_survival=True),
    Link(lambda risk: np.log(-np.log1p(-risk)), lambda score: -np.expm1(-np.exp(score)), certainty=1),
    Link(norminv, normcdf, certainty=1),
)


def links_for(results: Floats) -> list[Link]:
    """Those that apply to all these results, the likeliest first."""
    if results.min() >= 0 and results.max() <= 1:
        links = [*OF_PROBABILITIES, *_OF_AMOUNTS]
    else:
        links = [*_OF_AMOUNTS, *(link.in_percent() for link in OF_PROBABILITIES)]
    extremes = floats([results.min(), results.max()])
    return [link for link in links if not np.isnan(link.score(extremes)).any()]
