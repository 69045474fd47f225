"""From the numbered rows of a page to its scales: which ticks belong together, and under what law."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from nomograms.audit.rows.companions import companions
from nomograms.audit.rows.row import TOUCHING_MM, Row
from nomograms.audit.scales.gauge_marks import is_gauge_mark
from nomograms.audit.scales.lattice import meant_values
from nomograms.audit.scales.laws import Law
from nomograms.audit.scales.named import under_best_law, under_given_law
from nomograms.audit.scales.order import one_way_parts, ring_starts, roundness
from nomograms.audit.scales.rounding import Allowance
from nomograms.audit.scales.scale import MeasuredScale
from nomograms.audit.scales.stand_ins import with_stand_ins
from nomograms.audit.scales.unnamed import without_a_law
from nomograms.audit.text.pairing import NumberedRow
from nomograms.drawing.geometry.plane import Flags, Floats, true_runs
from nomograms.structs import replace

_MOST_FOLDED_TICKS = 3  # on the far side of a line, where a spline turns back
_WELL_PROVED = 15  # so many ticks settle a law that those across the line must follow too
_FEWEST_NUMERALS_TO_PART = 6  # three for each of two scales
_MOST_PARTS = 12


class Graduation(Struct, frozen=True):
    """A row of ticks that a reader would call one scale. `scale` is None if it could not be measured."""

    numbered: NumberedRow
    scale: MeasuredScale | None = None
    gauge_marks: int = 0  # strokes among its ticks that are none
    folded_ticks: int = 0  # on the other side of its line, where the scale turns back

    @property
    def row(self) -> Row:
        return self.scale.row if self.scale else self.numbered.row


class Measurer(Struct, frozen=True):
    allowance: Allowance
    lettered: Flags  # for each stroke of the page, whether a letter such as π stands at its tip

    def graduations(self, rows: Sequence[NumberedRow]) -> list[Graduation]:
        found = [part for numbered in rows for part in self._parts(numbered)]
        joined: dict[int, Graduation | None] = dict(enumerate(found))
        for first, second in companions([each.numbered.row for each in found]):
            one, other = joined[first], joined[second]
            if one and other and (both := self._as_one(one, other)):
                joined[first], joined[second] = both, None
        return [each for each in joined.values() if each]

    def graduation(self, numbered: NumberedRow, law: Law | None = None) -> Graduation:
        """The row as one scale, under the given law or the one that suits it best."""
        is_numbered = np.isfinite(numbered.stated)
        own = numbered.with_ticks(np.flatnonzero(~numbered.row.ticks.is_stand_in | is_numbered))
        if len(own.row) < 3 or len(np.unique(own.values)) < 2:
            return Graduation(numbered)
        scale = self._ring(own, law) if own.row.is_ring else self._scale(own, law)
        if not scale:
            return Graduation(numbered)
        is_mark = is_gauge_mark(scale, self.lettered)
        if is_mark.any() and (~is_mark).sum() >= 3:
            scale = self._scale(scale.numbered.with_ticks(np.flatnonzero(~is_mark)), law) or scale
        scale = with_stand_ins(scale, numbered.row)
        marks = np.setdiff1d(numbered.row.ticks.strokes, scale.row.ticks.strokes)
        is_told = self.lettered[marks] | np.isin(marks, own.row.ticks.strokes[~own.row.ticks.is_stand_in])
        return Graduation(numbered, scale, int(is_told.sum()))

    def _parts(self, numbered: NumberedRow) -> list[Graduation]:
        """The row as one scale, or as several that stand end to end if that explains much more."""
        whole = self.graduation(numbered)
        if (whole.scale and whole.scale.is_sound.mean() > 0.95) or len(numbered.numerals) < _FEWEST_NUMERALS_TO_PART:
            return [whole]
        parts = one_way_parts(numbered)
        found = [self.graduation(part) for part in parts] if 1 < len(parts) <= _MOST_PARTS else []
        is_clean = sum(map(_flaws, found)) <= 2 + 0.02 * len(numbered.row)
        return found if is_clean and _merit(*found) > 1.05 * _merit(whole) + 1 else [whole]

    def _as_one(self, first: Graduation, second: Graduation) -> Graduation | None:
        """Two rows along one line as one scale, if it changes sides. Two full scales back to back stay two."""
        fuller, other = sorted((first, second), key=lambda each: (_merit(each), len(each.row)), reverse=True)
        is_on_its_line = fuller.row.line is not None and fuller.row.line == other.row.line
        if not fuller.scale and not is_on_its_line:
            return None
        own_mm = fuller.row.stations_mm
        others_mm = fuller.row.stations_of(other.numbered.row.ticks.feet)
        is_opposite_a_tick = np.abs(others_mm[:, None] - own_mm).min(axis=1) < TOUCHING_MM
        if other.scale and is_opposite_a_tick.mean() > 0.3:
            return None
        if fuller.scale and len(fuller.row) > _WELL_PROVED and not _may_join(fuller.scale, other.numbered, others_mm):
            return None
        joined = fuller.numbered.joined(other.numbered)
        is_stray = len(other.row) < 3 and not other.numbered.numerals  # such as the end of an example's line
        both = Graduation(joined) if is_stray else self.graduation(joined)
        if _is_better_joined(both, fuller, other):
            return both
        if not is_on_its_line or len(other.row) > _MOST_FOLDED_TICKS:
            return None
        if not fuller.scale:
            return Graduation(both.numbered)
        return None if fuller.scale.fit or is_stray else replace(fuller, folded_ticks=len(other.row))

    def _scale(self, numbered: NumberedRow, law: Law | None) -> MeasuredScale | None:
        if law:
            return under_given_law(numbered, law, self.allowance)
        named = under_best_law(numbered, self.allowance)
        if named and not _may_follow_another_law(named):
            return named
        unnamed = without_a_law(numbered, self.allowance)
        if named and unnamed:
            is_as_good = unnamed.merit >= named.merit and unnamed.is_off.sum() <= named.is_off.sum()
            return unnamed if is_as_good and (unnamed.merit > named.merit or named.is_off.any()) else named
        return named or unnamed

    def _ring(self, numbered: NumberedRow, law: Law | None) -> MeasuredScale | None:
        """Cut open where that explains most, and of such places at the roundest value."""
        trials = (self._scale(numbered.starting_at(start), law) for start in ring_starts(numbered))
        scales = [scale for scale in trials if scale]
        if not scales:
            return None
        best = max(scales, key=lambda scale: scale.merit)
        for start in _better_starts(best):
            recut = self._scale(best.numbered.starting_at(start), law)
            if recut and recut.merit >= best.merit:
                return recut
        return best


def _better_starts(ring: MeasuredScale) -> list[int]:
    """Where else to cut a ring between its last numeral and its first: where its ticks stop following the law, or
    else at a round value."""
    numbered = ring.numbered.ticks
    seam = [*range(numbered[-1] + 1, len(ring.row)), *range(numbered[0])]
    strays = [tick for tick in seam if not ring.is_sound[tick]]
    if len(strays) > 1:
        return [strays[0], (strays[-1] + 1) % len(ring.row)]
    if roundness(ring.values[0]) or roundness(ring.values[-1]):
        return []
    return [tick for tick in seam if roundness(ring.values[tick])][:1]


def _merit(*graduations: Graduation) -> int:
    return sum(each.scale.merit for each in graduations if each.scale)


def _is_better_joined(both: Graduation, fuller: Graduation, other: Graduation) -> bool:
    """Whether two rows as one explain as much as they do apart, with hardly a flaw more than the fuller one has."""
    if not both.scale or both.scale.is_sound.mean() <= 0.7:
        return False
    if _merit(both) < _merit(fuller, other) - 1 or _merit(both) <= _merit(fuller):
        return False
    new_flaws = _flaws(both) - _flaws(fuller) + both.gauge_marks - fuller.gauge_marks
    return new_flaws <= max(1, 0.1 * len(other.row)) or (not fuller.scale and not both.scale.is_off.any())


def _may_join(scale: MeasuredScale, other: NumberedRow, stations_mm: Floats) -> bool:
    """A quick test of whether another row's numerals, or else its ticks, follow a scale's law."""
    if not scale.fit:
        return True
    if len(other.numerals) >= 3:
        return bool((np.abs(scale.off_mm(other.values, stations_mm[other.ticks])) < TOUCHING_MM).mean() > 0.5)
    every_mm = np.sort(np.append(scale.row.stations_mm, stations_mm))
    unknown = np.full(len(every_mm), np.nan)
    values = meant_values(scale.fit, every_mm, unknown, scale.limit.limit_mm, scale.numbered.is_in_degrees)
    return bool(np.isfinite(values[np.searchsorted(every_mm, stations_mm)]).mean() > 0.5)


def _flaws(graduation: Graduation) -> int:
    scale = graduation.scale
    return int((~scale.is_sound).sum() + (~scale.numerals.is_right).sum()) if scale else 0


def _may_follow_another_law(scale: MeasuredScale) -> bool:
    """Whether ticks stray in a run, as beyond a kink. A run that is shifted as a whole is a fault of the drawing."""
    runs = [scale.errors_mm[first:after] for first, after in true_runs(~scale.is_sound) if after - first > 1]
    return any(not np.ptp(errors_mm) <= scale.limit.limit_mm for errors_mm in runs)
