"""Non-linear least squares by the method of Levenberg and Marquardt.

SciPy has it too, but takes longer to import than most charts take to draw.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from nomograms.drawing.geometry.plane import Floats

_MOST_RETRIES = 10  # of one step; by then the damping has grown ten million times
_DAMPING_UP = 5
_DAMPING_DOWN = 6  # not the same factor, so that the damping cannot swing between two values
_LEAST_DAMPING = 1e-13  # keeps the normal equations solvable
_STALLED = 0.9995  # a step that leaves this share of the cost is the last


class Evaluation(Protocol):
    """Residuals at some parameters. Their Jacobian is asked for only where a step starts."""

    values: Floats

    def jacobian(self) -> Floats: ...


class Solution(NamedTuple):
    parameters: Floats
    cost: float  # the sum of the squared residuals; infinite in place of NaN


def minimise(evaluate: Callable[[Floats], Evaluation], parameters: Floats, damping: float, most_steps: int) -> Solution:
    """Move from `parameters` towards the least sum of squared residuals."""
    residuals = evaluate(parameters)
    for _ in range(most_steps):
        cost = _cost(residuals)
        jacobian = residuals.jacobian()
        normal_matrix = jacobian.T @ jacobian
        gradient = jacobian.T @ residuals.values
        if not np.isfinite(normal_matrix).all():
            break
        for _ in range(_MOST_RETRIES):
            step = np.linalg.solve(normal_matrix + damping * np.eye(len(normal_matrix)), gradient)
            trial = parameters - step.reshape(parameters.shape)
            trial_residuals = evaluate(trial)
            if _cost(trial_residuals) < cost:
                break
            damping *= _DAMPING_UP
        else:
            break  # no step helps
        parameters = trial
        residuals = trial_residuals
        damping = max(damping / _DAMPING_DOWN, _LEAST_DAMPING)
        if _cost(residuals) > _STALLED * cost:
            break
    return Solution(parameters, float(np.nan_to_num(_cost(residuals), nan=np.inf)))


def _cost(residuals: Evaluation) -> float:
    return float(residuals.values @ residuals.values)
