"""Whether each numeral states the value of its tick, in any of the ways in which scales are numbered.

A slide rule drops powers of ten and leading digits, and a protractor counts in both directions. One numeral alone is
never taken for such a convention, or no numeral could be wrong.
"""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.audit.rows.carriers import Circle
from nomograms.audit.rows.row import TOUCHING_MM
from nomograms.audit.scales.lattice import usual_gaps
from nomograms.audit.text.pairing import NumberedRow, Numeral
from nomograms.drawing.geometry.plane import Flags, Floats, floats

_MOST_NUMBERINGS = 40  # a ruler may number the eighths of each inch anew


class WrongNumeral(NamedTuple):
    numeral: Numeral
    meant: float


class NumeralVerdict(NamedTuple):
    is_right: Flags  # for each numeral
    wrong: list[WrongNumeral]
    unchecked: list[Numeral]  # they stand at its ticks, but may as well belong to something else


class _Numbering(NamedTuple):
    """Numerals that state factor · value^power + offset."""

    factor: float = 1.0
    offset: float = 0.0
    power: int = 1

    def of(self, values: Floats) -> Floats:
        return self.factor * values**self.power + self.offset


class NumeralCheck(Struct, frozen=True, dict=True):
    numbered: NumberedRow
    tick_values: Floats
    stations_of: Callable[[Floats], Floats]  # by the scale's law

    def verdict(self) -> NumeralVerdict:
        numberings = [_Numbering(), *self._powers_of_ten()]
        is_short = self._is_abbreviated() | self._is_at_its_place()
        numberings += self._further_numberings(~is_short & ~np.any([self._fits(each) for each in numberings], axis=0))
        fits = np.array([self._fits(each) for each in numberings])

        # Of two numberings side by side, a numeral must follow the one that those like it follow.
        is_only_fit = fits & (fits.sum(axis=0) == 1)
        is_followed = is_only_fit.astype(float) @ self._is_alike > 0
        is_right = (fits & (is_followed | ~is_followed.any(axis=0))).any(axis=0) | is_short
        is_right |= fits[0] & ~self._shares_its_tick

        wrong, unchecked = [], []
        for index in np.flatnonzero(~is_right).tolist():
            numeral = self.numbered.numerals[index]
            model = self._model_for(index, is_right, fits)
            if model is None:
                unchecked.append(numeral)
            else:
                wrong.append(WrongNumeral(numeral, float(numberings[model].of(self._values[index]))))
        return NumeralVerdict(is_right, wrong, unchecked)

    @cached_property
    def _values(self) -> Floats:
        return self.tick_values[self.numbered.ticks]

    @cached_property
    def _stated(self) -> Floats:
        return self.numbered.values

    @cached_property
    def _shares_its_tick(self) -> Flags:
        return np.asarray(np.bincount(self.numbered.ticks)[self.numbered.ticks] > 1)

    @cached_property
    def _is_alike(self) -> Flags:
        """For each two different numerals, whether they have one size and colour and stand equally far out."""
        numerals = self.numbered.numerals
        heights_mm = floats([each.label.height_mm for each in numerals])
        depths_mm = floats([each.depth_mm for each in numerals])
        shades = floats([each.label.colour for each in numerals]) @ (1e4, 1e2, 1)
        is_alike = (np.abs(heights_mm[:, None] / heights_mm - 1) < 0.05) & (shades[:, None] == shades)
        is_alike &= (np.abs(depths_mm[:, None] - depths_mm) < 0.7 * heights_mm) & (depths_mm[:, None] * depths_mm > 0)
        return np.asarray(is_alike & ~np.eye(len(numerals), dtype=bool))

    @cached_property
    def _last_places(self) -> Floats:
        """What rounding to each numeral's figures may hide, where it has decimals and at least three figures."""
        decimals = [re.search(r"[.,](\d+)$", numeral.label.string) for numeral in self.numbered.numerals]
        places = floats([10.0 ** -len(found[1]) if found else 0 for found in decimals])
        is_finer = np.abs(self._values / places - np.round(self._values / places)) > 1e-6
        steps = np.nan_to_num(usual_gaps(self.tick_values)[self.numbered.ticks])
        return np.where(((np.abs(self._stated) >= 100 * places) | (steps > 5 * places)) & is_finer, places / 2, 0)

    def _fits(self, numbering: _Numbering) -> Flags:
        meant = numbering.of(self._values)
        slack = 1.0001 * self._last_places + 1e-7 * np.abs(meant) + 1e-9 * abs(numbering.offset)
        fits = np.abs(meant - self._stated) <= slack + 1e-9 * np.nanmin(np.abs(np.diff(self.tick_values)), initial=1)
        carrier = self.numbered.row.carrier
        if isinstance(carrier, Circle) and numbering.power == 1:  # 0 and 360 are one place
            places_mm = self.stations_of((self._stated - numbering.offset) / numbering.factor)
            turns_mm = np.abs(places_mm - self.numbered.row.stations_mm[self.numbered.ticks])
            fits |= np.abs(turns_mm - carrier.round_mm) < TOUCHING_MM
        return np.asarray(fits)

    def _powers_of_ten(self) -> Iterator[_Numbering]:
        exponents = np.log10(self._stated / self._values)
        whole = np.round(exponents[np.abs(exponents - np.round(exponents)) < 1e-6])
        for exponent, count in zip(*np.unique(whole, return_counts=True), strict=True):
            if exponent and count >= 2:
                yield _Numbering(10.0**exponent)

    def _is_abbreviated(self) -> Flags:
        """Numerals that give the last digits only (5 or .5 for 1.5, 30′, ¼), and a 1 for a power of ten at an end."""
        strings = [numeral.label.string for numeral in self.numbered.numerals]
        sizes = np.abs(self._values)
        is_part = np.array([bool(re.fullmatch(r"[.,]\d+|\d+[′']|\d+[/⁄]\d+|[½¼¾⅛⅜⅝⅞]", string)) for string in strings])
        is_part &= np.abs(sizes % 1 - self._stated) < 1e-7

        moduli = floats(
            [10.0 ** len(string) if re.fullmatch(r"\.?[0-9]{1,3}", string) else np.nan for string in strings]
        )
        digits = np.where([string.startswith(".") for string in strings], self._stated * moduli, self._stated)
        scaled = (sizes * 10.0 ** np.arange(-6, 5)[:, None]).round(7)
        is_tail = ((scaled > moduli) & (np.abs(scaled % moduli - digits) < 1e-6) & (digits > 0)).any(axis=0)
        is_tail &= ~self._fits(_Numbering())

        is_index = (np.array(strings) == "1") & (np.abs(np.log10(sizes) - np.round(np.log10(sizes))) < 1e-9)
        is_index &= np.isin(self.numbered.ticks, self.numbered.ticks[[0, -1]]) & (np.nanmin(self.tick_values) > 0)
        return np.asarray(is_part | (is_tail & (is_tail.sum() >= 2)) | is_index)

    def _is_at_its_place(self) -> Flags:
        """Numerals that stand where their value lies, though they were paired with a tick beside that place."""
        row, numerals = self.numbered.row, self.numbered.numerals
        stations_mm = row.stations_of(floats([numeral.label.centre for numeral in numerals]))
        tangents = row.carrier.tangent_at(stations_mm)
        places_mm = self.stations_of(self._stated)
        is_there = np.zeros(len(numerals), dtype=bool)
        is_literal = self._fits(_Numbering())
        lengths_mm = row.ticks.lengths_mm
        for index in np.flatnonzero(~is_literal & ~np.isin(self._stated, self._stated[is_literal])).tolist():
            numeral = numerals[index]
            off_mm = abs(places_mm[index] - stations_mm[index])
            there = np.abs(row.stations_mm - places_mm[index]) < TOUCHING_MM
            has_longer_tick = (lengths_mm[there] > 1.05 * lengths_mm[numeral.tick]).any()
            is_within = off_mm < numeral.label.reach_mm(tangents[index]) + numeral.label.height_mm
            has_shorter_tick = (lengths_mm[there] < 0.95 * lengths_mm[numeral.tick]).any()
            is_askew = numeral.aside_mm > 0.35 * numeral.label.height_mm
            is_likelier = has_longer_tick or (is_askew and off_mm < 1.5 * numeral.aside_mm and not has_shorter_tick)
            is_there[index] = is_within and is_likelier and not there[numeral.tick]
        return is_there

    def _further_numberings(self, is_left: Flags) -> Iterator[_Numbering]:
        """Each numbering that three of the numerals left over follow. A count that turns back needs fewer."""
        is_left = is_left & np.isfinite(self._values)
        is_first = ~is_left & np.isfinite(self._values)
        if (self._stated >= 0).all() and (self._fits(unsigned := _Numbering(-1)) & is_left).any():
            yield unsigned
            is_left &= ~self._fits(unsigned)
        for _ in range(_MOST_NUMBERINGS):
            counts = {each: int((self._fits(each) & is_left).sum()) for each in self._trials(is_left, is_first)}
            best = max(counts, key=counts.__getitem__, default=None)
            if best is None or counts[best] < (2 if best.factor == -1 and self._fits(best).sum() >= 3 else 3):
                return
            yield best
            is_left &= ~self._fits(best)

    def _trials(self, is_left: Flags, is_first: Flags) -> Iterator[_Numbering]:
        """From pairs of like numerals. Among the first numbering's own, the count can only turn back or start anew."""
        left = np.flatnonzero(is_left)[:30]
        pairs = [(own, others[0]) for own in left if len(others := left[self._is_alike[own, left] & (left > own)])]
        for first, second in {*pairs, *pairwise(left)}:
            values, stated = self._values[[first, second]], self._stated[[first, second]]
            factor = float(f"{np.diff(stated)[0] / np.diff(values)[0]:.9g}")
            offset = float(round(stated[0] - factor * values[0], 9))
            is_apart = (self._is_alike[first] & is_first & ~self._shares_its_tick).sum() <= 0.35 * self._is_alike[
                first
            ].sum()
            if factor and np.isfinite(factor) and (is_apart or factor == -1 or (factor == 1 and offset % 90 == 0)):
                yield _Numbering(factor, offset)
            if is_apart and stated[0] * values[0]:
                yield _Numbering(float(stated[0] * values[0]), power=-1)

    def _model_for(self, index: int, is_right: Flags, fits: Flags) -> int | None:
        """The numbering that a faulty numeral should follow. None unless it is plainly one of this scale's numerals."""
        numerals = self.numbered.numerals
        numeral, is_alike = numerals[index], self._is_alike[index]
        if not np.isfinite(self._values[index]) or (is_alike.any() and is_right[is_alike].mean() < 0.5):
            return None
        if not is_alike.any() and self._shares_its_tick[index]:
            return None
        lengths_mm = self.numbered.row.ticks.lengths_mm
        right = [numerals[other] for other in np.flatnonzero(is_right).tolist()]
        kin = [each for each in right if _could_be_kin(numeral, each)]
        slack_mm = 0.5 * numeral.label.height_mm
        if (
            not kin
            or not min(each.gap_mm for each in kin) - slack_mm < numeral.gap_mm < max(e.gap_mm for e in kin) + slack_mm
            or numeral.aside_mm > max(each.aside_mm for each in kin) + 2 * slack_mm
            or lengths_mm[numeral.tick] < 0.6 * min(lengths_mm[each.tick] for each in kin)
            or lengths_mm[numeral.tick] > 2.5 * max(lengths_mm[each.tick] for each in kin)
            or self._is_run_together(index)
        ):
            return None
        distances = np.abs(self.numbered.ticks - numeral.tick) + 1e6 * ~is_alike + 1e7 * (fits.sum(axis=0) != 1)
        return int(fits[:, distances.argmin()].argmax())

    def _is_run_together(self, index: int) -> bool:
        """Whether it is two right numerals that touch, such as 240 and 250."""
        numeral = self.numbered.numerals[index]
        stations_mm = self.numbered.row.stations_mm
        is_under = np.abs(stations_mm - stations_mm[numeral.tick]) < 2 * numeral.label.half_width_mm
        under = {f"{value:.9g}" for value in self.tick_values[is_under]}
        string = numeral.label.string.replace(" ", "")
        return any(string[:cut] in under and string[cut:] in under for cut in range(1, len(string)))


def _could_be_kin(numeral: Numeral, other: Numeral) -> bool:
    own, theirs = numeral.label, other.label
    is_on_its_side = numeral.depth_mm * other.depth_mm > 0
    has_its_unit = own.unit == theirs.unit or (numeral.value != own.value and other.value != theirs.value)
    has_its_looks = own.colour == theirs.colour and 0.45 < own.height_mm / theirs.height_mm < 2.2
    return is_on_its_side and has_its_unit and has_its_looks
