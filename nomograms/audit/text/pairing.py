"""Which numeral belongs to which tick.

Most scales centre a numeral beyond its tick. Rulers put it beside the tip of a long tick, above shorter ones.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np
from msgspec import Struct

from nomograms.audit.nearby import cheapest, groups_of, nearest_pairs
from nomograms.audit.rows.row import LONG_LINE_MM, Row, Ticks
from nomograms.audit.text.labels import Label
from nomograms.audit.text.numerals import MULTIPLIERS
from nomograms.drawing.geometry.plane import Flags, Floats, Indices, cross, dot, floats
from nomograms.structs import replace

_REACH_MM = 45.0
_MOST_ENDS = 160  # that are tried for each numeral
# What counts against a pairing, as millimetres of gap:
_BEHIND_MM = 1.5  # the tick points away from the numeral
_BESIDE_MM = 1.5  # the numeral is not on the tick's axis
_LONELY_MM = 3.0  # hardly any other numeral stands on that side of the row


class Numeral(Struct, frozen=True):
    label: Label
    value: float  # with a multiplier such as k applied
    tick: int
    gap_mm: float  # from the tick's end
    aside_mm: float  # from the tick's axis to its centre
    depth_mm: float  # from the carrier to its near edge; negative behind the carrier
    tier: int = 0  # how many numerals stand between it and its tick


class NumberedRow(Struct, frozen=True):
    """The numerals are in the order of their ticks."""

    row: Row
    numerals: Sequence[Numeral]

    def with_ticks(self, kept: Indices) -> "NumberedRow":
        return self._renumbered(self.row[kept], kept)

    def starting_at(self, tick: int) -> "NumberedRow":
        return self._renumbered(self.row.starting_at(tick), np.roll(np.arange(len(self.row)), -tick))

    def joined(self, other: "NumberedRow") -> "NumberedRow":
        """With the ticks and numerals on the other side of its line."""
        ticks = Ticks.joined(self.row.ticks, other.row.ticks)
        stations_mm = np.append(self.row.stations_mm, self.row.stations_of(other.row.ticks.feet))
        numerals = [*self.numerals, *(replace(each, tick=each.tick + len(self.row)) for each in other.numerals)]
        both = NumberedRow(replace(self.row, ticks=ticks, stations_mm=stations_mm), numerals)
        return both.with_ticks(np.argsort(stations_mm, kind="stable"))

    @property
    def ticks(self) -> Indices:
        """The tick of each numeral."""
        return np.array([numeral.tick for numeral in self.numerals], dtype=np.intp)

    @property
    def values(self) -> Floats:
        return floats([numeral.value for numeral in self.numerals])

    @property
    def stated(self) -> Floats:
        """For each tick, the value of its nearest numeral, or NaN."""
        stated = np.full(len(self.row), np.nan)
        for numeral in sorted(self.numerals, key=lambda numeral: (numeral.depth_mm > 0, -numeral.tier)):
            stated[numeral.tick] = numeral.value
        return stated

    @property
    def is_in_degrees(self) -> bool:
        return any(set("°′'") & set(each.label.string) and not each.label.unit for each in self.numerals)

    def _renumbered(self, row: Row, old_ticks: Indices) -> "NumberedRow":
        new_ticks = {old: new for new, old in enumerate(old_ticks.tolist())}
        numerals = [replace(each, tick=new_ticks[each.tick]) for each in self.numerals if each.tick in new_ticks]
        return NumberedRow(row, sorted(numerals, key=lambda numeral: numeral.tick))


class Sightings:
    """Each label as seen from the ends of the ticks near it. All arrays have one entry for each such pair."""

    def __init__(self, ticks: Ticks, labels: Sequence[Label]) -> None:
        centres = floats([label.centre for label in labels]).reshape(-1, 2)
        ends = np.concatenate([ticks.tips, ticks.heels])
        self.label, end = nearest_pairs(centres, ends, _REACH_MM, _MOST_ENDS)
        self.tick = end % max(1, len(ticks))
        self.is_behind = end >= len(ticks)
        self.lengths_mm = ticks.lengths_mm[self.tick]
        self.heights_mm = floats([label.height_mm for label in labels])[self.label]

        ways = np.concatenate([ticks.directions, -ticks.directions])[end]
        readings = floats([label.way for label in labels]).reshape(-1, 2)[self.label]
        half_widths_mm = floats([label.half_width_mm for label in labels])[self.label]
        lengthwise, crosswise = np.abs(dot(readings, ways)), np.abs(cross(readings, ways))
        to_edge_mm = np.minimum(half_widths_mm / lengthwise.clip(1e-9), self.heights_mm / 2 / crosswise.clip(1e-9))
        offsets = centres[self.label] - ends[end]
        self.ahead_mm = dot(offsets, ways)
        self.gaps_mm = self.ahead_mm - to_edge_mm
        self.aside_mm = np.abs(cross(ways, offsets))
        self.clear_mm = self.aside_mm - (half_widths_mm * crosswise + self.heights_mm / 2 * lengthwise)

    @property
    def is_near(self) -> Flags:
        return np.asarray(self.gaps_mm < 2 + 2.5 * self.heights_mm)

    @property
    def is_centred(self) -> Flags:
        """Beyond the tick's end and on its axis. A second tier of numerals stands further off, but squarely so."""
        is_further = (self.gaps_mm < 4 + 6 * self.heights_mm) & (self.aside_mm < 0.25 * self.heights_mm)
        is_beyond = (self.ahead_mm > 0) & (self.gaps_mm > -0.3 - 0.5 * self.heights_mm)
        return np.asarray(is_beyond & ((self.is_near & (self.clear_mm < 0.5)) | is_further))

    @property
    def is_alongside(self) -> Flags:
        is_outside = self.ahead_mm > np.where(self.is_behind, 0, -self.lengths_mm)
        return np.asarray(self.is_near & is_outside & (self.clear_mm < 0.5 + self.heights_mm))


def paired(rows: Sequence[Row], labels: Sequence[Label]) -> list[NumberedRow]:
    """Each numeral goes to the side of a row that suits it best, and there to a tick in that row's manner."""
    numerals = [label for label in labels if label.value is not None]
    if not rows or not numerals:
        return [NumberedRow(row, []) for row in rows]
    ticks = Ticks.joined(*(row.ticks for row in rows))
    sizes = np.array([len(row) for row in rows])
    seen = Sightings(ticks, numerals)
    owners = np.repeat(np.arange(len(rows)), sizes)[seen.tick]
    bands = 2 * owners + seen.is_behind

    # Behind the carrier all ticks end alike, so there a short tick is told from a long one by its length.
    longest_mm = floats([row.ticks.lengths_mm.max() for row in rows])[owners]
    behind_mm = _BEHIND_MM + np.minimum(0.5 * (longest_mm - seen.lengths_mm), _BEHIND_MM)
    handicaps = np.where(seen.is_behind & ~ticks.is_crossing[seen.tick], behind_mm, 0) + 0.1 / sizes[owners]
    centred_costs = np.where(seen.is_centred, seen.gaps_mm.clip(0) + 2 * seen.aside_mm + handicaps, np.inf)
    to_tip_mm = np.maximum(seen.gaps_mm, -seen.ahead_mm - seen.heights_mm).clip(0) + 2 * seen.clear_mm.clip(0)
    beside_costs = np.where(seen.is_alongside, to_tip_mm + seen.heights_mm + _BESIDE_MM + handicaps, np.inf)

    found: list[list[Numeral]] = [[] for _ in rows]
    firsts = np.cumsum(sizes) - sizes
    possible = _in_best_band(seen.label, bands, np.minimum(centred_costs, beside_costs))
    for group in groups_of(bands[possible]):
        owner = owners[possible[group[0]]]
        for pair in _in_one_manner(seen, possible[group], centred_costs).tolist():
            gap_mm = float(seen.gaps_mm[pair])
            depth_mm = -max(gap_mm, 0.01) if seen.is_behind[pair] else max(gap_mm + float(seen.lengths_mm[pair]), 0.01)
            label, tick = numerals[seen.label[pair]], int(seen.tick[pair] - firsts[owner])
            found[owner].append(Numeral(label, label.value or 0.0, tick, gap_mm, float(seen.aside_mm[pair]), depth_mm))
    return [NumberedRow(row, _multiplied(_in_tiers(_lined_up(row, own)))) for row, own in zip(rows, found, strict=True)]


def _in_best_band(labels: Indices, bands: Indices, costs: Floats) -> Indices:
    """The possible pairs that lie in their numeral's band. A band is one side of one row."""
    possible = np.flatnonzero(np.isfinite(costs))
    labels, bands, costs = labels[possible], bands[possible], costs[possible]
    if not len(possible):
        return possible
    wins = np.bincount(bands[cheapest(labels, costs)], minlength=bands.max() + 1)
    best = cheapest(labels, costs + _LONELY_MM / np.maximum(wins[bands], 0.7))
    band_of = np.zeros(labels.max() + 1, dtype=np.intp)
    band_of[labels[best]] = bands[best]
    return np.asarray(possible[bands == band_of[labels]])


def _in_one_manner(seen: Sightings, pairs: Indices, centred_costs: Floats) -> Indices:
    """One pair for each numeral of a band: centred, unless that leaves many long ticks beside them unnumbered."""
    longest_first = -seen.lengths_mm[pairs].round(1) * 100 + seen.aside_mm[pairs]
    beside = pairs[cheapest(seen.label[pairs], np.where(seen.is_alongside[pairs], longest_first, seen.aside_mm[pairs]))]
    centred = pairs[cheapest(seen.label[pairs], centred_costs[pairs])]
    centred = np.where(np.isfinite(centred_costs[centred]), centred, beside)
    is_exact = seen.aside_mm[centred] < 0.02 * seen.heights_mm[centred]
    is_exact &= seen.lengths_mm[centred] > 1.05 * seen.lengths_mm[pairs].min()
    if is_exact.mean() > 0.7:
        return centred
    long_ticks = np.unique(seen.tick[beside])
    has_a_long_tick_each = len(long_ticks) >= 0.9 * len(np.unique(seen.tick[centred]))
    left_out = 1 - np.isin(long_ticks, seen.tick[centred]).mean()
    return beside if left_out > (0.2 if has_a_long_tick_each else 0.5) else centred


def _lined_up(row: Row, numerals: list[Numeral]) -> list[Numeral]:
    """Long lines of a grid run past many numerals. Their own stand in a line."""
    if len(numerals) < 2 or np.median(row.ticks.lengths_mm) < LONG_LINE_MM:
        return numerals
    depths_mm = floats([each.depth_mm for each in numerals])
    is_level = np.abs(depths_mm[:, None] - depths_mm) < floats([each.label.height_mm for each in numerals])
    counts = is_level.sum(axis=1)
    if counts.max() < max(3, 0.45 * len(numerals)):
        return []
    is_kept = counts >= 3
    if counts.max() > 0.8 * len(numerals):  # among tidy numerals, the only one of a shorter line may step out
        ticks = [each.tick for each in numerals]
        is_kept |= np.bincount(ticks)[ticks] == 1
    return list(compress(numerals, is_kept))


def _in_tiers(numerals: list[Numeral]) -> list[Numeral]:
    """Text that is printed twice in one place counts once."""
    counts = Counter[tuple[int, bool]]()
    distinct = {(each.tick, each.label.string, round(each.depth_mm)): each for each in numerals}
    tiered = []
    for numeral in sorted(distinct.values(), key=lambda each: (each.tick, abs(each.depth_mm))):
        place = numeral.tick, numeral.depth_mm > 0
        tiered.append(replace(numeral, tier=counts[place]))
        counts[place] += 1
    return tiered


def _multiplied(numerals: list[Numeral]) -> list[Numeral]:
    """In 500, 1k, 2k the letter multiplies. In 280K, 290K or 1m, 2m it is a unit."""
    units = {numeral.label.unit for numeral in numerals if numeral.value}
    if len(units) < 2 and units != {"k"}:
        return numerals
    return [replace(each, value=each.value * MULTIPLIERS.get(each.label.unit, 1)) for each in numerals]
