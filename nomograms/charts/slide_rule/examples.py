"""The examples that a sheet shows."""

from collections.abc import Sequence

import numpy as np

from nomograms.charts.slide_rule.operations import ON_EACH_LOG_LOG, Operation
from nomograms.charts.slide_rule.routes import Route
from nomograms.charts.slide_rule.shape import Shape
from nomograms.charts.slide_rule.working import Operator
from nomograms.claims.hand import Hand
from nomograms.claims.rule import ExactRule
from nomograms.drawing.geometry.plane import floats

PRODUCT = 23.4, 5.6
QUOTIENT = 87.0, 3.6
_EXPONENT = 2.4
_SPARE_CASES = (0.4, 0.04, 4.0, 0.004, -0.4, -0.04, -4.0, -0.004)


def example_of(operation: Operation, routes: Sequence[Route]) -> tuple[Route, float] | None:
    """The first of an operation's examples that the rule can work, with its route."""
    served = ((route, given) for given in operation.examples for route in routes if route.serves(floats([given]))[0])
    return next(served, None)


def first_case(operation: Operation, routes: Sequence[Route]) -> float | None:
    """A number that the rule can work, also for an operation that the sheet does not show."""
    examples = [*operation.examples, *_SPARE_CASES]
    return next((given for given in examples for route in routes if route.serves(floats([given]))[0]), None)


def power_example(shape: Shape) -> tuple[float, float] | None:
    """A base and an exponent, if the rule has log-log scales."""
    bases = floats(ON_EACH_LOG_LOG)
    with np.errstate(all="ignore"):
        results = Operator(shape, ExactRule(), Hand()).power(bases, np.full(len(bases), _EXPONENT)).result
    served = bases[np.isfinite(results)].tolist()
    return (served[0], _EXPONENT) if served else None
