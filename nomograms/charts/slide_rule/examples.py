"""The examples that a sheet shows."""

from collections.abc import Sequence

import numpy as np

from nomograms.charts.slide_rule.operations import Operation
from nomograms.charts.slide_rule.routes import Route
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.working import Operator
from nomograms.claims.hand import Hand
from nomograms.claims.rule import ExactRule
from nomograms.drawing.geometry.plane import floats

PRODUCT = 23.4, 5.6
QUOTIENT = 87.0, 3.6
_BASES = (4.5, 1.3, 1.025, 1.0025, 0.25, 0.8, 0.975, 0.9975)  # one on each log-log scale
_EXPONENT = 2.4


def example_of(operation: Operation, routes: Sequence[Route]) -> tuple[Route, float] | None:
    """The first of an operation's examples that the rule can work, with its route."""
    served = ((route, given) for given in operation.examples for route in routes if route.serves(floats([given]))[0])
    return next(served, None)


def power_example(shape: Shape) -> tuple[float, float] | None:
    """A base and an exponent, if the rule has log-log scales."""
    with np.errstate(all="ignore"):
        results = Operator(shape, ExactRule(), Hand()).power(floats(_BASES), np.full(len(_BASES), _EXPONENT)).result
    return next(((base, _EXPONENT) for base, result in zip(_BASES, results, strict=True) if np.isfinite(result)), None)
