"""A function of one variable as polynomial segments, so that a recipe can store it and it can be inverted."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct
from numpy.polynomial import chebyshev

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.roots import narrowed
from nomograms.formula.scales.rounding import rounded_series

_DEGREE = 9
_MOST_STORED_DEGREE = 40
_MOST_SEGMENTS = 60
_NODES = np.cos(np.pi * (np.arange(_DEGREE + 3) + 0.5) / (_DEGREE + 3))  # Chebyshev's, two more than are needed
_TABLE_ROWS = 128  # for each segment: so many that a secant's slope is all but the true one
_SETTLED = 3e-7  # a step of the inverse, as a share of the arguments' range, after which the next is negligible


class _Table(NamedTuple):
    values: Floats  # in rising order
    arguments: Floats


class PiecewisePolynomial(Struct, frozen=True, dict=True):
    """A function that only rises or only falls, as a Chebyshev series between each two knots."""

    knots: Floats
    coefficients: Floats  # a row for each segment
    values: Floats  # at the knots

    @classmethod
    def of(
        cls, function: Callable[[Floats], Floats], low: float, high: float, tolerance: float
    ) -> "PiecewisePolynomial":
        """Halve each segment until it keeps the tolerance, which is in the argument, or is itself no longer."""
        knots = [low]
        pending = [high]
        rows: list[np.ndarray] = []
        while pending:
            start, end = knots[-1], pending[-1]
            values = function(start + (end - start) * (_NODES + 1) / 2)
            row = chebyshev.chebfit(_NODES, np.nan_to_num(values), _DEGREE)
            least_slope = np.abs(np.diff(values) / np.diff(_NODES)).min() * 2 / (end - start)
            is_close = np.abs(row[-2:]).sum() < tolerance * least_slope  # the last two terms stand for the error
            if is_close or end - start < tolerance or len(rows) + len(pending) > _MOST_SEGMENTS:
                knots.append(pending.pop())
                rows.append(row)
            else:
                pending.append((start + end) / 2)
        return cls(floats(knots), floats(rows), function(floats(knots)))

    def __call__(self, arguments: Floats) -> Floats:
        segment = np.searchsorted(self.knots, arguments).clip(1, len(self.knots) - 1) - 1
        within = 2 * (arguments - self.knots[segment]) / np.diff(self.knots)[segment] - 1
        polynomials = np.cos(np.arccos(within.clip(-1, 1))[:, None] * np.arange(self.coefficients.shape[1]))
        return floats((polynomials * self.coefficients[segment]).sum(axis=1))

    @cached_property
    def _table(self) -> _Table:
        positions = np.arange((len(self.knots) - 1) * _TABLE_ROWS + 1) / _TABLE_ROWS
        arguments = np.interp(positions, np.arange(len(self.knots)), self.knots)
        values = self(arguments)
        values[[0, -1]] = self.values[[0, -1]]
        way = 1 if self.values[-1] > self.values[0] else -1
        return _Table(np.maximum.accumulate(values[::way]), arguments[::way])

    def inverse(self, values: Floats) -> Floats:
        """The arguments for these values: from a table, and then by two steps along its secant."""
        known, arguments = self._table
        found = np.interp(values, known, arguments)
        after = np.searchsorted(known, values).clip(1, len(known) - 1)
        low, high = np.sort([arguments[after - 1], arguments[after]], axis=0)
        secants = (arguments[after] - arguments[after - 1]) / (known[after] - known[after - 1])
        per_unit = np.nan_to_num(secants, posinf=0, neginf=0)
        is_inner = (values > known[0]) & (values < known[-1])
        for _ in range(2):
            step = is_inner * per_unit * (values - self(found))
            found = (found + step).clip(low, high)
            slow = np.flatnonzero(np.abs(step) > _SETTLED * (self.knots[-1] - self.knots[0]))
            if not len(slow):
                return floats(found)
        # Near a turning point the secant is too poor, and the root is bracketed.
        low, high = low[slow], high[slow]
        misses = self(low) - values[slow], self(high) - values[slow]
        fine = narrowed(lambda x, case: self(x) - values[case], slow, low, high, *misses)
        found[slow] = np.where(np.isnan(fine), found[slow], fine)
        return floats(found)

    def to_json(self) -> dict[str, Any]:
        return {
            "knots": self.knots.tolist(),
            "coefficients": rounded_series(self.coefficients).tolist(),
            "values": self.values.tolist(),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "PiecewisePolynomial":
        knots = floats(stored["knots"])
        coefficients = floats(stored["coefficients"]).reshape(len(knots) - 1, -1)
        if coefficients.shape[1] > _MOST_STORED_DEGREE + 1:
            raise ValueError("too many terms")
        return cls(knots, coefficients, floats(stored["values"]).reshape(len(knots)))
