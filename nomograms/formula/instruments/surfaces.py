"""Tables of two arguments, which a page reads by cubics. They stand for the eye that reads between curves."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from msgspec import Struct

from nomograms.claims.instruments.terms import Term, term
from nomograms.claims.measured import interpolated
from nomograms.drawing.geometry.plane import Flags, Floats, floats

Surface = Callable[[Floats, Floats], Floats]  # for each pair of arguments, a point or a number
Ends = Sequence[float]

FINE_MM = 0.002  # the error that a table may have
_UNKNOWN_MM = 100.0  # counts as the error where the table gives nothing
_FIRST_NODES = 17
_MOST_NODES = 140  # of one argument
_MOST_HALVINGS = 16
_DECIMALS = 4


class Table(Struct, frozen=True, eq=False):
    nodes: Sequence[Floats]  # of each argument
    entries: Floats
    error_mm: float  # the largest that was seen half way between two nodes
    has_gaps: bool

    @classmethod
    def of(cls, law: Surface, ends: Sequence[Ends], wanted: Ends = (-math.inf, math.inf)) -> "Table":
        """Each argument lies between its `ends`. Nodes are added until the entries that are `wanted` come out true."""
        nodes: list[Floats] = [np.linspace(min(own), max(own), _FIRST_NODES) for own in ends]
        for halving in range(_MOST_HALVINGS + 1):
            exact = _tabulated(law, *nodes)
            entries = _continued(exact, nodes, wanted)
            errors_mm = [_errors_mm(law, nodes, exact, entries, axis, wanted) for axis in (0, 1)]
            finer = list(map(_refined, nodes, errors_mm))
            if halving == _MOST_HALVINGS or list(map(len, finer)) == list(map(len, nodes)):
                break
            nodes = finer
        return cls(nodes, entries, float(np.concatenate(errors_mm).max()), bool(np.isnan(exact).any()))

    def as_term(self) -> Term:
        entries = self.entries.round(_DECIMALS)
        return term("surface", *self.nodes, entries[..., 0] if entries.shape[-1] == 1 else entries)


def _tabulated(law: Surface, firsts: Floats, seconds: Floats) -> Floats:
    pairs = np.meshgrid(firsts, seconds, indexing="ij")
    return law(pairs[0].ravel(), pairs[1].ravel()).reshape(len(firsts), len(seconds), -1)


def _continued(table: Floats, nodes: Sequence[Floats], wanted: Ends) -> Floats:
    """The table with straight lines carried two entries into its gaps, so that a cubic can be laid up to their edge."""
    table = table.copy()
    for axis in (0, 1, 0, 1):
        for way in (1, -1):
            rows = np.swapaxes(table, 0, axis)[::way]
            steps = np.diff(nodes[axis][::way])[:, None, None]
            onwards = rows[1:-1] + (rows[1:-1] - rows[:-2]) * steps[1:] / steps[:-1]
            is_needed = np.isnan(rows[2:]) & _reach(wanted, rows[:-2], rows[1:-1])
            np.copyto(rows[2:], onwards, where=is_needed)
    return table


def _middles(nodes: Floats) -> Floats:
    return (nodes[:-1] + nodes[1:]) / 2


def _errors_mm(law: Surface, nodes: Sequence[Floats], exact: Floats, table: Floats, axis: int, wanted: Ends) -> Floats:
    """For each gap of one argument, how far the cubic strays in its middle."""
    middles = _middles(nodes[axis])
    true = np.swapaxes(_tabulated(law, *(middles if each == axis else nodes[each] for each in (0, 1))), 0, axis)
    rows = np.swapaxes(table, 0, axis)
    errors_mm = np.nan_to_num(np.abs(interpolated(nodes[axis], rows, middles) - true), nan=_UNKNOWN_MM)
    is_known = np.isfinite(np.swapaxes(exact, 0, axis))
    is_between_known = is_known[:-1] & is_known[1:]  # as a pole is, across which the cubic would give false roots
    counts = (np.isfinite(true) | is_between_known) & _reach(wanted, rows[:-1], true, rows[1:])
    return floats(np.where(counts, errors_mm, 0).max(axis=(1, 2)))


def _reach(wanted: Ends, *entries: Floats) -> Flags:
    """Whether anything between these entries is wanted."""
    return np.asarray((np.fmin.reduce(entries) <= wanted[1]) & (np.fmax.reduce(entries) >= wanted[0]))


def _refined(nodes: Floats, errors_mm: Floats) -> Floats:
    """With the middles of the gaps that err too much. If there is no room for all, with those of the worst."""
    worst = np.argsort(-errors_mm)[: _MOST_NODES - len(nodes)]
    return np.union1d(nodes, _middles(nodes)[worst[errors_mm[worst] > FINE_MM]])
