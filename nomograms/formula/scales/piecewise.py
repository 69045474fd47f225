"""A function of one variable as polynomial segments, so that a recipe can store it and it can be turned round."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.roots import narrowed

_DEGREE = 9
_MOST_SEGMENTS = 60
_NODES = np.cos(np.pi * (np.arange(_DEGREE + 3) + 0.5) / (_DEGREE + 3))


@dataclass(frozen=True)
class PiecewisePolynomial:
    """It only rises or only falls."""

    knots: Floats
    coefficients: Floats
    values: Floats  # at the knots

    @classmethod
    def of(
        cls, function: Callable[[Floats], Floats], low: float, high: float, tolerance: float
    ) -> "PiecewisePolynomial":
        """`tolerance` is in the argument. A segment is halved until it keeps that, or is itself no longer."""
        knots, pending = [low], [high]
        rows: list[np.ndarray] = []
        while pending:
            start, end = knots[-1], pending[-1]
            values = function(start + (end - start) * (_NODES + 1) / 2)
            row = chebyshev.chebfit(_NODES, np.nan_to_num(values), _DEGREE)
            least_slope = np.abs(np.diff(values) / np.diff(_NODES)).min() * 2 / (end - start)
            if (
                np.abs(row[-2:]).sum() < tolerance * least_slope
                or end - start < tolerance
                or len(rows) + len(pending) > _MOST_SEGMENTS
            ):
                knots.append(pending.pop())
                rows.append(row)
            else:
                pending.append((start + end) / 2)
        return cls(floats(knots), floats(rows), function(floats(knots)))

    def __call__(self, arguments: Floats) -> Floats:
        segment = np.searchsorted(self.knots, arguments).clip(1, len(self.knots) - 1) - 1
        shares = 2 * (arguments - self.knots[segment]) / np.diff(self.knots)[segment] - 1
        return floats(
            (np.cos(np.arccos(shares.clip(-1, 1))[:, None] * np.arange(_DEGREE + 1)) * self.coefficients[segment]).sum(
                axis=1
            )
        )

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """Values in rising order, and their arguments."""
        arguments = np.interp(np.arange(0, len(self.knots) - 0.999, 1 / 128), np.arange(len(self.knots)), self.knots)
        values, way = self(arguments), 1 if self.values[-1] > self.values[0] else -1
        values[[0, -1]] = self.values[[0, -1]]
        return np.maximum.accumulate(values[::way]), arguments[::way]

    def inverse(self, values: Floats) -> Floats:
        """From the table, and then by the secant's slope there, which is all but the true one."""
        known, arguments = self._table
        found = np.interp(values, known, arguments)
        after = np.searchsorted(known, values).clip(1, len(known) - 1)
        low, high = np.sort([arguments[after - 1], arguments[after]], axis=0)
        per_unit = np.nan_to_num(
            (arguments[after] - arguments[after - 1]) / (known[after] - known[after - 1]), posinf=0, neginf=0
        )
        is_inner = (values > known[0]) & (values < known[-1])
        for _ in range(2):
            step = is_inner * per_unit * (values - self(found))
            found = (found + step).clip(low, high)
            if not len(slow := np.flatnonzero(np.abs(step) > 3e-7 * (self.knots[-1] - self.knots[0]))):
                return floats(found)
        ends = low[slow], high[slow]  # near a turning point
        fine = narrowed(
            lambda x, case: self(x) - values[case],
            slow,
            *ends,
            self(ends[0]) - values[slow],
            self(ends[1]) - values[slow],
        )
        found[slow] = np.where(np.isnan(fine), found[slow], fine)
        return floats(found)

    def to_json(self) -> list[Any]:
        return [self.knots.tolist(), self.coefficients.tolist(), self.values.tolist()]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "PiecewisePolynomial":
        knots, coefficients, values = map(floats, stored)
        return cls(knots, coefficients.reshape(len(knots) - 1, _DEGREE + 1), values.reshape(len(knots)))
