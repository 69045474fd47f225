"""The term of one variable as polynomial segments, fitted to the values that a model gives."""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from msgspec import Struct
from numpy.polynomial import chebyshev

from nomograms.drawing.geometry.plane import Floats, distinct, floats
from nomograms.drawing.scales.steps import DECIMAL
from nomograms.errors import InputError
from nomograms.formula.forms.points.links import Function
from nomograms.formula.problem.series import INTEGER
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.piecewise import PiecewisePolynomial

MOST_SEGMENTS = 250
_DEGREE = 9
_NODE_COUNT = _DEGREE + 5
_NODES = np.cos(np.pi * (np.arange(_NODE_COUNT) + 0.5) / _NODE_COUNT)  # Chebyshev's
_PROJECTION = np.linalg.pinv(chebyshev.chebvander(_NODES, _DEGREE))
_NEAR_ENDS = floats([-1, 1]) * (1 - 1e-9)  # a segment is open, so that it can end at a jump
_TABLE_ROWS = 501  # over the whole range; they show what lies between the nodes
_MIDDLE = floats([0.2, 0.8])  # the shares of a segment between which it is cut
_NARROWEST = 1e-11  # of a value: a segment so narrow holds a jump
_DECIMALS = 7  # of a point; further ones differ between processors


class Curve(Struct, frozen=True, dict=True):
    """A function that may turn and jump. At a knot it has its own value, whichever side that belongs to."""

    segments: PiecewisePolynomial

    @property
    def knots(self) -> Floats:
        return self.segments.knots

    @cached_property
    def _is_polygon(self) -> bool:
        """Whether it goes straight from knot to knot, as most terms do. That is much quicker to work out."""
        values = self.segments.values
        chords = np.column_stack([values[1:] + values[:-1], np.diff(values)]) / 2
        coefficients = self.segments.coefficients
        return coefficients.shape == chords.shape and bool(np.abs(coefficients - chords).max() <= 2 * 10**-_DECIMALS)

    def __call__(self, arguments: Floats) -> Floats:
        if self._is_polygon:
            return np.interp(arguments, self.knots, self.segments.values)
        nearest = np.searchsorted(self.knots, arguments).clip(0, len(self.knots) - 1)
        return np.where(self.knots[nearest] == arguments, self.segments.values[nearest], self.segments(arguments))

    def rescaled(self, zero: float, factor: float) -> "Curve":
        """The curve of factor × (value − zero), rounded as it is stored."""
        coefficients = self.segments.coefficients.copy()
        coefficients[:, 0] -= zero
        coefficients = (factor * coefficients).round(_DECIMALS) + 0.0
        used = 1 + max(np.flatnonzero(coefficients.any(axis=0)), default=0)
        values = (factor * (self.segments.values - zero)).round(_DECIMALS) + 0.0
        return Curve(PiecewisePolynomial(self.knots, coefficients[:, :used], values))

    def to_json(self) -> dict[str, Any]:
        return {name: getattr(self.segments, name).tolist() for name in ("knots", "coefficients", "values")}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Curve":
        if len(stored["knots"]) > MOST_SEGMENTS + 1:
            raise ValueError("too many segments")
        return cls(PiecewisePolynomial.from_json(stored))


def curve_of(function: Function, variable: Variable, tolerance: float) -> Curve:
    """A variable's term. That of a categorical one goes straight from level to level."""

    def finite(arguments: Floats) -> Floats:
        values = function(arguments)
        if not np.isfinite(values).all():
            raise InputError(
                f"At {variable.name} = {arguments[~np.isfinite(values)][0]:z.4g} the points would be infinite, or the "
                f"equation has no value. Keep the range of {variable.name} clear of that."
            )
        return values

    if variable.levels:
        knots = distinct(floats(list(variable.levels.values())))
        values = finite(knots)
        lines = np.column_stack([values[1:] + values[:-1], np.diff(values)]) / 2
        return Curve(PiecewisePolynomial(knots, lines, values))
    segments = _segments(finite, variable, tolerance)
    knots = floats([*sorted(segments), variable.high])
    knots[0] = variable.low
    return Curve(PiecewisePolynomial(knots, floats([segments[low] for low in sorted(segments)]), finite(knots)))


def _segments(function: Function, variable: Variable, tolerance: float) -> dict[float, Floats]:
    """The series of each segment, by its start. A segment that does not fit is cut at its roundest value.

    Kinks and jumps nearly always lie at round values, so they soon become knots. The function is called once a round.
    """
    table = variable.at(np.linspace(0, 1, _TABLE_ROWS))
    if variable.ticks == INTEGER:
        table = distinct(np.concatenate([table, variable.nearest_drawn(table)]))
    tabled = function(table)
    fitted: dict[float, Floats] = {}
    pending = [(variable.low, variable.high)]
    probes = np.concatenate([_NODES, _NEAR_ENDS])
    while pending:
        lows, highs = floats(pending).T[..., None]
        all_values = function((lows + (highs - lows) * (probes + 1) / 2).ravel()).reshape(len(pending), -1)
        misfits = []
        for (low, high), values in zip(pending, all_values, strict=True):
            series = _PROJECTION @ values[:_NODE_COUNT]
            is_inside = (table > low) & (table < high)
            places = np.concatenate([probes, 2 * (table[is_inside] - low) / (high - low) - 1])
            errors = chebyshev.chebval(places, series) - np.concatenate([values, tabled[is_inside]])
            if np.abs(errors).max() <= tolerance:
                fitted[low] = series
            elif high - low > _NARROWEST * max(-low, high):
                misfits.append((low, high))
        pending = [half for low, high in misfits for half in pairwise((low, _cut(low, high), high))]
        if len(fitted) + len(pending) > MOST_SEGMENTS:
            raise InputError(
                f"The term of {variable.name} has a pole, or is too rough to draw, near {variable.name} = "
                f"{misfits[0][0]:z.4g}. Narrow its range, or give it levels."
            )
    return fitted


def _cut(low: float, high: float) -> float:
    return float(DECIMAL.roundest(*(low + (high - low) * _MIDDLE).tolist()))
