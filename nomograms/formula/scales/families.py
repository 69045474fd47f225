"""Families of curves, one for each level of a variable: drawing them, numbering them, and reading them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import Pen
from nomograms.drawing.scales.marks import Curves, Numbering
from nomograms.drawing.scales.nets import number_curves
from nomograms.drawing.text.lettering import NUMERALS
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.levels import Levels, nearest_of

_HEAVY_MM = 0.28
_LIGHT_MM = 0.12
_NUMERALS = replace(NUMERALS, height_mm=2.0)
_LONELY_MM = 3.5  # a curve so far from all others has room for a numeral, and its step is hard to guess
_COMPARED_CORNERS = 40  # of each measured curve; its offset changes slowly


class LevelCurve(NamedTuple):
    """The curve for one value, or a part of it."""

    value: float
    line: Polyline


@dataclass(frozen=True, eq=False)
class Family:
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

    def number(self, figure: Drawing, shares: Sequence[float], within: tuple[Floats, Floats]) -> None:
        """Number the curves near the first share of their length, and again near the others where there is room."""
        curves = self.marks.curves
        first, *repeats = shares
        is_numbered = self.levels.is_numbered(self.marks.values)
        number_curves(figure, self.marks, _NUMERALS, is_numbered, first, within)
        for share in repeats:
            number_curves(figure, self.marks, _NUMERALS, is_numbered, share, within, is_repeat=True)
        places = floats([curve.point_at(first * curve.length_mm) for curve in curves])
        apart_mm = floats([curve.nearest(places)[0] for curve in curves])
        np.fill_diagonal(apart_mm, np.inf)
        is_lonely = apart_mm.min(axis=0) > _LONELY_MM
        number_curves(figure, self.marks, _NUMERALS, is_lonely & ~is_numbered, first, within, is_repeat=True)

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
