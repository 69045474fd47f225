"""A scale as its fixed ticks, and the pieces between them that are graduated by round steps.

A tick is fixed if the scale itself dictates it: a listed value, a stretch over which the scale stands still, or the
end of a piece at a jump. An ordinary scale is one piece, and has none. Stored files are held to these rules.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec.structs import asdict

from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.drawing.scales.marks import BARE_END_MM, Quantity, Reciprocals, Run, Scale
from nomograms.drawing.scales.steps import RECIPROCAL, exact, reciprocal
from nomograms.structs import replace

SAME_PLACE_MM = 0.001
_END_FIGURES = 5  # of a break that is no round value


class FixedTick(NamedTuple):
    """One tick for all the values of a run."""

    run: Run
    listed: tuple[Fraction, ...] = ()  # the listed values among them

    @property
    def value(self) -> float:
        """One at which the scale's law gives the tick's place."""
        return float(self.listed[0]) if self.listed else float(self.run.inside(floats([self.run.low]))[0])

    def label(self, quantity: Quantity) -> str:
        """Such as "5.6", "1–2", "1…<3", or the name of a level."""
        if quantity.has_names:
            return ", ".join(map(quantity.label, self.listed))
        run = self.run
        low, high = (quantity.label(end if self.listed else _shortened(end)) for end in (run.low, run.high))
        if run.low == run.high:
            return low if run.has_low and run.has_high else f"<{high}" if run.has_low else f">{low}"
        if run.has_low and run.has_high and run.low >= 0:
            return f"{low}–{high}"
        return f"{low if run.has_low else '>' + low}…{high if run.has_high else '<' + high}"


class Piece(NamedTuple):
    """A part of a scale that takes round steps. If it `is_inverted`, it is a scale of n for the values 1/n."""

    scale: Scale
    ends: dict[Fraction, FixedTick]  # those of its ends at which a fixed tick stands
    is_inverted: bool = False

    def own_values(self, values: Floats) -> Floats:
        """Its values as those of the whole scale."""
        return 1 / values if self.is_inverted else values


def fixed_ticks(scale: Scale) -> list[FixedTick]:
    """In the order of their values. Values that share a place share a tick."""
    ticks = list(_listed_ticks(scale) if scale.quantity.listed else _ticks_at_breaks(scale))
    if not ticks:
        return []
    places = scale.law(floats([tick.value for tick in ticks]))
    merged = ticks[:1]
    for tick, (before, place) in zip(ticks[1:], pairwise(places), strict=True):
        if norm(place - before) < SAME_PLACE_MM:
            merged[-1] = _joined(merged[-1], tick)
        else:
            merged.append(tick)
    return merged


def pieces_of(scale: Scale) -> list[Piece]:
    """Those that are long enough to need ticks of their own."""
    if scale.quantity.listed:
        return []
    if not scale.runs and not _has_reciprocals(scale):
        return [Piece(scale, {})]
    fixed = fixed_ticks(scale)
    pieces = [_piece(scale, run, fixed) for run in _runs(scale) if not run.is_still]
    return [piece for piece in pieces if not piece.ends or piece.scale.carrier.length_mm > BARE_END_MM]


def needing_labels(scale: Scale, ticks: Sequence[FixedTick], pieces: Sequence[Piece]) -> list[FixedTick]:
    """The ticks that cannot be read without their labels: all levels, the outermost ticks, and the ends of pieces."""
    if scale.quantity.has_names:
        return list(ticks)
    outermost = [*ticks[:1], *ticks[-1:]]
    return [tick for tick in ticks if tick in outermost or any(tick in piece.ends.values() for piece in pieces)]


def _piece(scale: Scale, run: Run, fixed: list[FixedTick]) -> Piece:
    own = replace(scale, law=lambda values: scale.law(run.inside(values)), low=run.low, high=run.high, runs=())
    ends = {}
    places = scale.law(floats([tick.value for tick in fixed]))
    for end in (run.low, run.high):
        for index in np.flatnonzero(norm(places - own.law(floats([end]))) < SAME_PLACE_MM).tolist():
            ends[end] = fixed[index]
    if not _has_reciprocals(scale) or run.high > 1:
        return Piece(own, ends)
    inverted = Scale(
        scale.name,
        Quantity(f"1/{scale.quantity.symbol}", steps=replace(scale.quantity.steps, notation="auto")),
        lambda divisors: own.law(1 / divisors),
        reciprocal(run.high),
        reciprocal(run.low),
        -scale.side,
        numberings=tuple(Reciprocals(**asdict(numbering)) for numbering in scale.numberings),
        turning=-scale.turning,
    )
    return Piece(inverted, {reciprocal(end): tick for end, tick in ends.items()}, is_inverted=True)


def _has_reciprocals(scale: Scale) -> bool:
    return scale.quantity.steps.notation == RECIPROCAL and 0 < scale.low < 1


def _listed_ticks(scale: Scale) -> Iterator[FixedTick]:
    for value in scale.quantity.listed:
        if exact(scale.low) <= value <= exact(scale.high):
            yield FixedTick(Run(value, value), (value,))


def _ticks_at_breaks(scale: Scale) -> Iterator[FixedTick]:
    runs = _runs(scale)
    for run in runs:
        if run.is_still:
            yield FixedTick(run)
            continue
        if run is not runs[0]:
            yield FixedTick(replace(run, high=run.low, has_high=True))
        if run is not runs[-1]:
            yield FixedTick(replace(run, low=run.high, has_low=True))


def _runs(scale: Scale) -> list[Run]:
    """The scale's runs within its ends. One of whole numbers has only those, and one of 1/n is parted at 1."""
    low, high = exact(scale.low), exact(scale.high)
    one = Fraction(1)
    runs = []
    for whole_run in scale.runs or (Run(low, high),):
        run = whole_run.within(low, high)
        if run and scale.runs and scale.quantity.steps.is_whole:
            run = whole_numbers(run)
        if run and _has_reciprocals(scale) and run.low < one < run.high and not run.is_still:
            runs += [replace(run, high=one, has_high=True), replace(run, low=one, has_low=True)]
        elif run:
            runs.append(run)
    return runs


def whole_numbers(run: Run) -> Run | None:
    """The run from its first whole number to its last; None if it has none."""
    first = math.ceil(run.low) if run.has_low else math.floor(run.low) + 1
    last = math.floor(run.high) if run.has_high else math.ceil(run.high) - 1
    return Run(Fraction(first), Fraction(last), is_still=run.is_still or first == last) if first <= last else None


def _joined(first: FixedTick, second: FixedTick) -> FixedTick:
    """One tick for two neighbours. An end that either of them has belongs to it."""
    low, high = first.run.low, second.run.high
    has_low = first.run.has_low or (second.run.low == low and second.run.has_low)
    has_high = second.run.has_high or (first.run.high == high and first.run.has_high)
    return FixedTick(Run(low, high, has_low, has_high, is_still=True), first.listed + second.listed)


def _shortened(end: Fraction) -> Fraction:
    is_long = end != Fraction(f"{float(end):.9g}")
    return Fraction(f"{float(end):.{_END_FIGURES}g}") if is_long else end
