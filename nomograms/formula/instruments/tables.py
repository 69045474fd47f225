"""Scales and nets as tables. Between two marks a reader follows their spacing, and these tables stand for that eye."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from nomograms.claims.instruments.terms import Operand, Term, term
from nomograms.claims.measured import interpolated
from nomograms.drawing.geometry.plane import Flags, Floats, Law, floats, norm
from nomograms.drawing.scales.marks import Run
from nomograms.formula.scales.spacing import Spacing

Surface = Callable[[Floats, Floats], Floats]  # for each pair of arguments, a point or a list of one number
Piece = tuple[Floats, Floats]  # rising values, and their points

SPAN_MM = 200.0  # a variable's range is spread over so many stations, which then count much as millimetres do
_SAG_MM = 0.001  # of a scale, between two points of its table
_SURFACE_MM = 0.002
_FIRST_NODES = 17
_MOST_HALVINGS = 16
_MOST_SCALE_NODES = 4000
_MOST_SURFACE_NODES = 140  # along one argument
_SURFACE_DECIMALS = 4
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


def surface(law: Surface, ends: Sequence[Sequence[float]], wanted: tuple[float, float] = (-math.inf, math.inf)) -> Term:
    """A table of two arguments, each between its `ends`. Its entries are exact where they are `wanted`."""
    nodes = [np.linspace(min(own), max(own), _FIRST_NODES) for own in ends]
    for _ in range(_MOST_HALVINGS):
        table = _continued(_tabulated(law, *nodes), nodes)
        added = [_missing_nodes(law, nodes, table, axis, wanted) for axis in (0, 1)]
        if not any(map(len, added)):
            break
        nodes = [np.union1d(own, more) for own, more in zip(nodes, added, strict=True)]
    table = _continued(_tabulated(law, *nodes), nodes).round(_SURFACE_DECIMALS)
    return term("surface", *nodes, table[..., 0] if table.shape[-1] == 1 else table)


def _tabulated(law: Surface, firsts: Floats, seconds: Floats) -> Floats:
    pairs = np.meshgrid(firsts, seconds, indexing="ij")
    return law(pairs[0].ravel(), pairs[1].ravel()).reshape(len(firsts), len(seconds), -1)


def _continued(table: Floats, nodes: Sequence[Floats]) -> Floats:
    """The table with straight lines carried two entries into its gaps, so that a cubic can be laid up to their edge."""
    table = table.copy()
    for axis in (0, 1, 0, 1):
        for way in (1, -1):
            rows = np.swapaxes(table, 0, axis)[::way]
            steps = np.diff(nodes[axis][::way])[:, None, None]
            onwards = rows[1:-1] + (rows[1:-1] - rows[:-2]) * steps[1:] / steps[:-1]
            np.copyto(rows[2:], onwards, where=np.isnan(rows[2:]))
    return table


def _missing_nodes(
    law: Surface, nodes: Sequence[Floats], table: Floats, axis: int, wanted: tuple[float, float]
) -> Floats:
    """The middles of the gaps of one argument in which the cubic strays. If there are too many, the worst."""
    own = nodes[axis]
    middles = (own[:-1] + own[1:]) / 2
    true = np.swapaxes(_tabulated(law, *(middles if each == axis else nodes[each] for each in (0, 1))), 0, axis)
    rows = np.swapaxes(table, 0, axis)
    errors_mm = np.nan_to_num(np.abs(interpolated(own, rows, middles) - true), nan=SPAN_MM)
    errors_mm = np.where(np.isfinite(true) & _reach(wanted, rows[:-1], true, rows[1:]), errors_mm, 0).max(axis=(1, 2))
    worst = np.argsort(-errors_mm)[: _MOST_SURFACE_NODES - len(own)]
    return floats(middles[worst[errors_mm[worst] > _SURFACE_MM]])


def _reach(wanted: tuple[float, float], *entries: Floats) -> Flags:
    """Whether anything between these entries is wanted."""
    return np.asarray((np.fmin.reduce(entries) <= wanted[1]) & (np.fmax.reduce(entries) >= wanted[0]))
