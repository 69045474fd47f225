"""Bringing a value on to a scale that does not reach it, by a round factor."""

import numpy as np

from nomograms.claims.solve_context import SolveContext
from nomograms.drawing.geometry.plane import Floats


def factor_for(context: SolveContext, name: str, values: Floats, high: float, unit: str, tenfolds: int = 1) -> Floats:
    """The factor that brings each size well on to a scale: a tenfold if small; a half or a tenth if large."""
    size = np.abs(values)
    message = f"{name} = {{:.6g}} {unit} is beyond the chart, even at a tenth. Keep it within {10 * high:g} {unit}."
    context.refuse(size > 10 * high, message, values)
    tens = np.floor(np.log10(high / np.where(size > 0, size, high)) - 1e-12).clip(0, tenfolds)
    return np.where(size > 2 * high, 0.1, np.where(size > high, 0.5, 10.0**tens))
