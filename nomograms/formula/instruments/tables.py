"""Scales as tables. Between two marks a reader follows their spacing, and a table stands for that eye."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nomograms.claims.instruments.terms import Operand, Term, term
from nomograms.drawing.geometry.plane import Floats, Law, floats, norm
from nomograms.drawing.scales.marks import Run
from nomograms.formula.scales.spacing import Spacing

Piece = tuple[Floats, Floats]  # rising values, and their points

SPAN_MM = 200.0  # a variable's range is spread over so many stations, which then count much as millimetres do
_SAG_MM = 0.001  # of a scale, between two points of its table
_FIRST_NODES = 17
_MOST_SCALE_NODES = 4000
_SAME_ROOT = 1e-6  # of a range


def station_of(spacing: Spacing, value: Operand) -> Term:
    low, high = spacing.variable.low, spacing.variable.high
    if spacing.in_log:
        return term("log", value / low) * (SPAN_MM / math.log(high / low))
    return term("multiply", value - low, SPAN_MM / (high - low))


def value_at(spacing: Spacing, station: Term) -> Term:
    low, high = spacing.variable.low, spacing.variable.high
    return low * (high / low) ** (station / SPAN_MM) if spacing.in_log else low + (high - low) / SPAN_MM * station


def distinct_roots(spacing: Spacing, lists: Operand) -> Term:
    """The known values among some lists, rising, and each once."""
    low, high = spacing.variable.low, spacing.variable.high
    return term("distinct", lists, _SAME_ROOT * (min(abs(low), abs(high)) if spacing.in_log else high - low))


def traced(pieces: Sequence[Piece]) -> Term:
    """The scale that has these pieces."""
    return term("traced", pieces)


def pieces_of(law: Law, low: float, high: float, runs: Sequence[Run] = (), folds: Sequence[float] = ()) -> list[Piece]:
    """A scale between two values. It is parted where it jumps, stands still or turns back."""
    return [_piece(law, *ends) for ends in _parted(low, high, runs, folds)]


def _parted(low: float, high: float, runs: Sequence[Run], folds: Sequence[float]) -> Iterator[tuple[float, float]]:
    spans = [run.inside(floats([run.low, run.high])).tolist() for run in runs] or [(low, high)]
    for start, end in ((max(start, low), min(end, high)) for start, end in spans):
        if start <= end:
            yield from pairwise([start, *(fold for fold in folds if start < fold < end), end])


def _piece(law: Law, low: float, high: float) -> Piece:
    if low == high:
        return floats([low]), law(floats([low]))
    values = np.linspace(low, high, _FIRST_NODES)
    while len(values) < _MOST_SCALE_NODES:
        places = law(values)
        middles = (values[:-1] + values[1:]) / 2
        sags_mm = norm(law(middles) - (places[:-1] + places[1:]) / 2)
        is_coarse = (sags_mm > _SAG_MM) & (np.diff(values) > 1e-9 * np.abs(middles))
        if not is_coarse.any():
            break
        values = np.union1d(values, middles[is_coarse])
    places = law(values)
    is_known = np.isfinite(places).all(axis=1)
    return values[is_known], places[is_known]
