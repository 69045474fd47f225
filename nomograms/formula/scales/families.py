"""Families of curves, one for each level of a variable: drawing them, numbering them, and reading them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import NO_SEGMENTS, Flags, Floats, floats, norm
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.curve_numerals import number_curves
from nomograms.drawing.scales.marks import Curves, Numbering
from nomograms.drawing.text.lettering import NUMERALS, Text
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.levels import Levels, nearest_of
from nomograms.structs import replace

_HEAVY_MM = 0.28
_LIGHT_MM = 0.12
_NUMERALS = replace(NUMERALS, height_mm=2.0)
_LONELY_MM = 2.6  # a curve so far from all others has room for a numeral, and its step is hard to guess
_MUCH_ROOMIER = 1.3
_AMPLE_MM = 3.5  # between two curves, for a text on one of them
_NAMES_TRIED = 4
_SHORT_MM = 25.0  # a few texts could hide all of a shorter curve
_KEPT_MM = 0.6
_COMPARED_CORNERS = 40  # of each measured curve; its offset changes slowly

_Writer = Callable[..., list[Text]]  # number_curves, for one family in one figure


class LevelCurve(NamedTuple):
    """The curve for one value, or a part of it."""

    value: float
    line: Polyline


class Family(Struct, frozen=True, eq=False):
    marks: Curves
    levels: Levels

    @classmethod
    def of(cls, variable: Variable, levels: Levels, curves: Sequence[LevelCurve], numbering: Numbering) -> "Family":
        values = floats([curve.value for curve in curves])
        lines = [curve.line for curve in curves]
        return cls(Curves(f"curves of {variable.name}", variable.quantity, values, lines, numbering), levels)

    def draw(self, figure: Drawing) -> None:
        assert self.marks.numbering
        for curve, is_numbered in zip(self.marks.curves, self.levels.is_numbered(self.marks.values), strict=True):
            figure.path(curve.corners, Pen(_HEAVY_MM if is_numbered else _LIGHT_MM, self.marks.numbering.ink))

    def _starts_of_short_curves(self) -> Floats:
        """A text that keeps off these cannot hide a whole curve."""
        short = (curve for curve in self.marks.curves if curve.length_mm < _SHORT_MM)
        return floats([curve.point_at(floats([0, _KEPT_MM])) for curve in short]).reshape(-1, 2, 2)

    def number(
        self, figure: Drawing, shares: Sequence[float], within: tuple[Floats, Floats], crossed: Sequence["Family"] = ()
    ) -> None:
        """Number the curves near a share of their length: the first, unless they are much further apart at another.

        One numeral also names the variable. All keep clear of ticks, pointers and the example's rings.
        """
        rooms_mm = self._rooms_mm(floats(shares))
        typical_mm = floats([np.median(room_mm) for room_mm in rooms_mm])
        best = int(np.argmax(typical_mm * _MUCH_ROOMIER >= typical_mm.max()))
        share = shares[best]
        room_mm = rooms_mm[best]
        avoided = [lines for pen, lines in figure.strokes.items() if not _gives_way(pen)]
        avoided += [family._starts_of_short_curves() for family in (self, *crossed)]
        write = partial(
            number_curves,
            figure,
            self.marks,
            _NUMERALS,
            within=within,
            avoiding=np.concatenate([NO_SEGMENTS, *avoided]),
            spell=self.marks.quantity.label,
        )
        if self.marks.quantity.has_names:
            self._name_levels(write, share)
            return
        is_numbered = self.levels.is_numbered(self.marks.values)
        is_named = self._name_one(write, is_numbered, room_mm, share)
        write(is_numbered & ~is_named, share)
        write((room_mm > _LONELY_MM) & ~is_numbered & ~is_named, share, is_repeat=True)

    def _name_one(self, write: _Writer, is_numbered: Flags, room_mm: Floats, share: float) -> Flags:
        """Write a text such as "n = 20 years" on the roomiest heavy curve that takes it, and say which that is."""
        room_mm = room_mm.clip(max=_AMPLE_MM) * floats([curve.length_mm for curve in self.marks.curves])
        is_inner = (self.marks.values > self.levels.values[0]) & (self.marks.values < self.levels.values[-1])
        indices = np.arange(len(room_mm))
        for index in np.lexsort((-room_mm, ~is_inner, ~is_numbered))[:_NAMES_TRIED]:
            if write(indices == index, share, spell=self.marks.quantity.name):
                return np.asarray(indices == index)
        return np.zeros(len(indices), dtype=bool)

    def _name_levels(self, write: _Writer, share: float) -> None:
        for value in self.marks.quantity.listed:
            if not write(self.marks.values == float(value), share):
                cause = f"There is no room to name the curve {self.marks.quantity.name(value)}."
                raise NoRoomError(cause, "Shorten its name, leave out levels near it, or use larger paper.")

    def _rooms_mm(self, shares: Floats) -> Floats:
        """For each share of their length, the distance from each curve to the nearest other."""
        curves = self.marks.curves
        places = np.concatenate([curve.point_at(shares * curve.length_mm) for curve in curves])
        apart_mm = floats([curve.nearest(places)[0] for curve in curves]).reshape(len(curves), len(curves), -1)
        apart_mm[np.diag_indices(len(curves))] = np.inf
        return floats(apart_mm.min(axis=0).T)

    def offsets(self, values: Floats, places: Floats, measured: Measured | None) -> Floats:
        """Near each place, how far the measured curve of the nearest drawn value lies from its law."""
        offsets = np.zeros((len(values), 2))
        if measured is None:
            return offsets
        found = measured.curves[self.marks.name]
        nearest = nearest_of(found.values, values)
        for level in np.unique(nearest):
            drawn = [curve.corners for value, curve in zip(found.values, found.curves, strict=True) if value == level]
            corners = np.concatenate([each[:: 1 + len(each) // _COMPARED_CORNERS] for each in drawn])
            is_own = nearest == level
            nearest_corner = np.nan_to_num(norm(places[is_own, None] - corners)).argmin(axis=1)
            offsets[is_own] = self._from_law(level, corners)[nearest_corner]
        return offsets

    def _from_law(self, level: float, corners: Floats) -> Floats:
        """For each corner, the shortest vector to it from any true curve of this level."""
        laws = [curve for value, curve in zip(self.marks.values, self.marks.curves, strict=True) if value == level]
        apart = floats([corners - law.point_at(law.nearest(corners)[1]) for law in laws])
        return floats(apart[norm(apart).argmin(axis=0), np.arange(len(corners))])


def _gives_way(pen: Pen) -> bool:
    """Whether a numeral may break its lines: it draws guide lines or curves."""
    return pen.ink is Ink.PALE or (pen.width_mm in (_HEAVY_MM, _LIGHT_MM) and pen.ink is not Ink.NOTE)
