"""Which numeral belongs to which tick."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nomograms.audit.nearby import cheapest, groups_of, pairs_within
from nomograms.audit.rows import Row
from nomograms.drawing.geometry.plane import Floats, Indices, cross, dot, floats, norm
from nomograms.reading.words import Word

_REACH_MM = 14.0  # from a tick's end to its numeral's centre
_ACROSS_THE_LINE_MM = 1.5  # what it counts against a numeral that its tick points away from it
_NEXT_NUMERAL_MM = 2.2


@dataclass(frozen=True)
class NumberedRow:
    """`numerals` has, for each numbered tick, the numerals that stand one beyond the other on its axis."""

    row: Row
    numerals: dict[int, list[Word]]

    @property
    def distinct_numerals(self) -> int:
        return len({chain[0].value for chain in self.numerals.values()})

    def with_ticks(self, kept: Indices) -> "NumberedRow":
        numerals = {new: self.numerals[old] for new, old in enumerate(kept.tolist()) if old in self.numerals}
        return NumberedRow(Row(self.row.carrier, self.row.ticks[kept]), numerals)


class _Places:
    def __init__(self, words: Sequence[Word]) -> None:
        self.centres, table = floats([word.centre for word in words]), floats([word.box for word in words])
        self.axes, self.halves_mm = table[:, 2:4], table[:, 4:]
        self.heights_mm = floats([word.height_mm for word in words])

    def beyond(self, word: Indices, starts: Floats, ways: Floats) -> tuple[Floats, Floats, Floats]:
        """The gap to each word along a ray, how far its centre lies aside, and how far it may."""
        lengthwise, crosswise = np.abs(dot(self.axes[word], ways)), np.abs(cross(self.axes[word], ways))
        (half_width, half_height), offsets = self.halves_mm[word].T, self.centres[word] - starts
        to_edge_mm = np.minimum(half_width / lengthwise.clip(1e-9), half_height / crosswise.clip(1e-9))
        leeway_mm = half_width * crosswise + half_height * lengthwise + 0.5
        return dot(offsets, ways) - to_edge_mm, np.abs(cross(ways, offsets)), leeway_mm


def paired(rows: Sequence[Row], numerals: Sequence[Word]) -> list[NumberedRow]:
    """Each numeral goes to the tick that points at it best, and each tick keeps the nearest."""
    if not rows or not numerals:
        return [NumberedRow(row, {}) for row in rows]
    feet, tips, ways = (
        np.concatenate([getattr(row.ticks, name) for row in rows]) for name in ("feet", "tips", "directions")
    )
    sizes, places = np.array([len(row.ticks) for row in rows]), _Places(numerals)
    owners = np.repeat(np.arange(len(rows)), sizes)
    starts, ways = np.concatenate([tips, feet]), np.concatenate([ways, -ways])
    word, end = pairs_within(places.centres, starts, _REACH_MM)
    gap_mm, aside_mm, leeway_mm = places.beyond(word, starts[end], ways[end])
    fits = (gap_mm > -0.6) & (gap_mm < 1.5 + 1.5 * places.heights_mm[word]) & (aside_mm < leeway_mm)
    tick = end % len(feet)
    # A stroke may stand on two lines. Its numeral goes with the fuller row.
    costs = gap_mm.clip(0) + 2 * aside_mm + _ACROSS_THE_LINE_MM * (end >= len(feet)) + 0.01 / sizes[owners[tick]]
    chosen = np.flatnonzero(fits)
    chosen = chosen[cheapest(word[chosen], costs[chosen])]
    chosen = chosen[cheapest(tick[chosen], costs[chosen])]
    chains = _chains(places, word[chosen], ways[end[chosen]])
    found: list[dict[int, list[Word]]] = [{} for _ in rows]
    for group in groups_of(owners[tick[chosen]]):
        row, is_across = int(owners[tick[chosen[group[0]]]]), end[chosen[group]] >= len(feet)
        first = int(np.searchsorted(owners, row))
        own = group[is_across == (is_across.mean() > 0.5)].tolist()
        inks = Counter(numerals[chains[index][0]].colour for index in own)
        for index in own:
            if len(own) < 6 or inks[numerals[chains[index][0]].colour] > 1:  # a lone colour is a note's
                found[row][int(tick[chosen[index]]) - first] = [numerals[each] for each in chains[index]]
    return [NumberedRow(row, own) for row, own in zip(rows, found, strict=True)]


def _chains(places: _Places, firsts: Indices, ways: Floats) -> list[list[int]]:
    """Each first numeral with those that follow it outwards."""
    chains, free = [[first] for first in firsts.tolist()], np.setdiff1d(np.arange(len(places.centres)), firsts)
    growing, lasts = np.arange(len(firsts)), firsts
    while len(growing) and len(free):
        chain, other = pairs_within(places.centres[lasts], places.centres[free], _REACH_MM)
        own_way, before, after = ways[growing[chain]], lasts[chain], free[other]
        onwards_mm, aside_mm, _ = places.beyond(after, places.centres[before], own_way)
        back_mm = places.beyond(before, places.centres[after], -own_way)[0]
        gap_mm = onwards_mm + back_mm - norm(places.centres[after] - places.centres[before])
        fitting = np.flatnonzero((aside_mm < 0.4) & (onwards_mm > 0) & (gap_mm < _NEXT_NUMERAL_MM))
        fitting = fitting[cheapest(chain[fitting], gap_mm[fitting])]
        growing, lasts = growing[chain[fitting]], after[fitting]
        for index, numeral in zip(growing.tolist(), lasts.tolist(), strict=True):
            chains[index].append(numeral)
        free = np.setdiff1d(free, lasts)
    return chains
