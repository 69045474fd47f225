"""From a numbered row of ticks to a scale: its law, each tick's value, and each tick's error."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nomograms.audit.lattice import meant_values, smaller_gaps
from nomograms.audit.laws import PLAIN_LAWS, Fit, Law, likely_laws
from nomograms.audit.pairing import NumberedRow
from nomograms.audit.rows import Row
from nomograms.audit.smooth import FEWEST_TICKS, Smooth, counted_values
from nomograms.drawing.geometry.plane import Floats, cross, floats
from nomograms.verify.marks.evidence import CAPTURE_MM

SMOOTH = "smooth"
_ROUNDING_MM = 0.0007  # laws that fit better than this fit equally well


@dataclass(frozen=True)
class FoundScale:
    """A tick with no place in the row has NaN for its value. One that could not be judged has NaN for its error."""

    numbered: NumberedRow
    law: str
    values: Floats
    errors_mm: Floats  # along the line
    off_mm: Callable[[Floats, Floats], Floats]  # of any values at any stations
    name: str = ""

    @property
    def row(self) -> Row:
        return self.numbered.row

    @property
    def distances_mm(self) -> Floats:
        """Each tick's error, with its foot's distance from a straight row."""
        ticks = self.row.ticks
        aside_mm = cross(ticks.tangents, ticks.feet - ticks.feet[0]) * self.row.is_straight
        return floats(np.hypot(self.errors_mm, aside_mm - np.median(aside_mm)))


def stated_values(numbered: NumberedRow) -> Floats:
    stated = np.full(len(numbered.row.ticks), np.nan)
    for tick, numerals in numbered.numerals.items():
        stated[tick] = float(numerals[0].value or 0)
    return stated


def one_way_parts(numbered: NumberedRow) -> Iterator[NumberedRow]:
    """The row itself if its numerals rise or fall, but for a few; else each stretch in which they do."""
    stated = stated_values(numbered)
    ticks = np.flatnonzero(np.isfinite(stated))
    if len(ticks) < 6 or len(_longest_run(stated[ticks])) >= 0.65 * len(ticks):
        yield numbered
        return
    ways = np.sign(np.diff(stated[ticks]))
    for steps in np.split(np.arange(len(ways)), np.flatnonzero(np.diff(ways)) + 1):
        if len(steps) >= 2 and ways[steps[0]]:
            yield numbered.with_ticks(np.arange(ticks[steps[0]], ticks[steps[-1] + 1] + 1))


def _longest_run(values: Floats) -> list[int]:
    """The indices of the most values that only rise, or only fall."""
    runs = []
    for signed in (values.tolist(), (-values).tolist()):
        ends: list[int] = []
        before = {}
        for index, value in enumerate(signed):
            place = bisect_left(ends, value, key=signed.__getitem__)
            before[index], ends[place : place + 1] = ends[place - 1] if place else -1, [index]
        run = ends[-1:]
        while run and before[run[-1]] >= 0:
            run.append(before[run[-1]])
        runs.append(run[::-1])
    return max(runs, key=len)


def found_scale(numbered: NumberedRow, tolerance_mm: float, given: Law | None = None) -> FoundScale | None:
    """None if the row is no scale, or none that can be judged.

    A stroke that has no place in the row, and a length that hardly any other has, is a pointer and no tick.
    """
    if not (scale := _best_scale(numbered, tolerance_mm, given)):
        return None
    _, kinds, counts = np.unique(numbered.row.ticks.lengths_mm.round(1), return_inverse=True, return_counts=True)
    is_pointer = ~(np.abs(scale.errors_mm) <= tolerance_mm) & (counts[kinds] <= min(2, len(kinds) // 15))
    is_pointer &= np.isnan(stated_values(numbered))
    return (
        _best_scale(numbered.with_ticks(np.flatnonzero(~is_pointer)), tolerance_mm, given)
        if is_pointer.any()
        else scale
    )


def _best_scale(numbered: NumberedRow, tolerance_mm: float, given: Law | None) -> FoundScale | None:
    stated, stations_mm = stated_values(numbered), numbered.row.ticks.stations_mm
    ticks = np.flatnonzero(np.isfinite(stated))
    if len(set(stated[ticks].tolist())) < 2:
        return None
    in_degrees = any(set("°′") & set(numerals[0].string) for numerals in numbered.numerals.values())
    best: tuple[float, FoundScale] | None = None
    for rank, law in enumerate([given] if given else likely_laws(stated[ticks], stations_mm[ticks])):
        if scale := _under_law(numbered, law, stated, tolerance_mm, in_degrees, is_given=bool(given)):
            misfit_mm = max(_ROUNDING_MM, float(np.nan_to_num(np.abs(scale.errors_mm), nan=1).clip(max=0.03).mean()))
            cost = misfit_mm * (1 + 0.01 * rank) * (1.5 if law.free_numbers > 2 else 1)
            best = (cost, scale) if not best or cost < best[0] else best
            if misfit_mm == _ROUNDING_MM and not (np.abs(scale.errors_mm) > tolerance_mm).any():
                break
    if best or given:
        return best[1] if best else None
    if len(ticks) == 3 and len(stated) >= FEWEST_TICKS:  # of three numerals any two agree, so the ticks must decide
        for doubted, law in product(ticks, PLAIN_LAWS):
            others = np.where(np.arange(len(stated)) == doubted, np.nan, stated)
            scale = _under_law(numbered, law, others, tolerance_mm, in_degrees, is_given=False)
            if scale and (np.abs(scale.errors_mm) <= tolerance_mm).all():
                return scale
    return _as_smooth(numbered, stated, tolerance_mm, in_degrees)


def _under_law(
    numbered: NumberedRow, law: Law, stated: Floats, tolerance_mm: float, in_degrees: bool, is_given: bool
) -> FoundScale | None:
    stations_mm, ticks = numbered.row.ticks.stations_mm, np.flatnonzero(np.isfinite(stated))
    if not (fit := Fit.of(law, stated[ticks], stations_mm[ticks])):
        return None
    if len(ticks) <= 3 < len(stated):  # one of so few numbered ticks may be out of place: let the others set the law
        rough = meant_values(fit, stations_mm, stated, 0.15, in_degrees)
        fit = Fit.of(law, rough[np.isfinite(rough)], stations_mm[np.isfinite(rough)]) or fit
    off_mm = fit.off_mm(stated, stations_mm)
    agrees = np.abs(off_mm) < np.minimum(CAPTURE_MM, 0.4 * smaller_gaps(stations_mm))
    if agrees.sum() < max(law.free_numbers, 0.65 * len(ticks)):
        return FoundScale(numbered, law.name, stated, off_mm, fit.off_mm) if is_given else None
    snap_mm = max(min(tolerance_mm, 0.02), 5 * float(np.median(np.abs(off_mm[agrees]))))
    values = meant_values(fit, stations_mm, np.where(np.abs(off_mm) <= snap_mm, stated, np.nan), snap_mm, in_degrees)
    is_sound = np.abs(fit.off_mm(values, stations_mm)) <= snap_mm
    # A numbered tick that lies on no round value is out of place itself; its numeral stands.
    values = np.where(np.isfinite(stated) & ~is_sound & (np.abs(off_mm) < smaller_gaps(stations_mm)), stated, values)
    if is_sound.sum() > len(fit.known):
        fit = Fit.of(law, values[is_sound], stations_mm[is_sound]) or fit
    errors_mm = fit.off_mm(values, stations_mm)
    is_proved = is_sound.sum() >= max(0.7 * len(values), law.free_numbers + 1 + (agrees.sum() < len(ticks)))
    if snap_mm > 0.05:  # among loose ticks, a few could follow a law by chance
        is_proved &= is_sound.sum() >= law.free_numbers + 4 and agrees.sum() >= 0.85 * len(ticks) and snap_mm < 0.5
    if is_given or (is_proved and not _drifts(errors_mm, tolerance_mm)):
        return FoundScale(numbered, law.name, values, errors_mm, fit.off_mm)
    return None


def _drifts(errors_mm: Floats, tolerance_mm: float) -> bool:
    """Whether the errors rise and fall together, as under a law that is only close. Faults and scatter do not."""
    errors_mm = errors_mm[np.isfinite(errors_mm)]
    usual_mm = np.median(np.abs(errors_mm))
    is_wavy = np.median(np.abs(np.diff(errors_mm))) < (0.5 if len(errors_mm) > 15 else 1.0) * usual_mm
    return bool(is_wavy and usual_mm > 0.0003 and np.abs(errors_mm).max() > min(tolerance_mm, 0.01))


def _as_smooth(numbered: NumberedRow, stated: Floats, tolerance_mm: float, in_degrees: bool) -> FoundScale | None:
    stations_mm, ticks = numbered.row.ticks.stations_mm, np.flatnonzero(np.isfinite(stated))
    in_order = np.full(len(stated), np.nan)
    run = ticks[_longest_run(stated[ticks])]
    in_order[run] = stated[run]
    if len(run) < max(3, 0.65 * len(ticks)) or len(stated) < FEWEST_TICKS:
        return None
    values, errors_mm = counted_values(stations_mm, in_order, in_degrees), np.full(len(stated), np.nan)
    kept = np.flatnonzero(np.isfinite(values))
    for _ in range(4):  # a faulty tick spoils the errors of its neighbours until it is left out
        if len(kept) < FEWEST_TICKS:
            return None
        smooth = Smooth(values[kept], stations_mm[kept])
        own_mm, doubts_mm = smooth.own_errors_mm()
        surety = np.abs(own_mm) / (tolerance_mm + doubts_mm)
        is_off = (surety > 1) & (surety == sliding_window_view(np.pad(surety, 8), 17).max(axis=1))
        errors_mm[kept] = np.where(is_off | ((np.abs(own_mm) <= tolerance_mm) & (doubts_mm < 0.1)), own_mm, np.nan)
        if not is_off.any():
            break
        kept = kept[~is_off]
    return (
        FoundScale(numbered, SMOOTH, values, errors_mm, smooth.off_mm) if np.isfinite(errors_mm).mean() > 0.4 else None
    )
