"""Families of curves, one for each round value of a variable: which values, drawing them, and reading them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, norm, points
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.graduation import NUMBERED, Division, graduate, ticks_of
from nomograms.drawing.scales.marks import Curves, Scale
from nomograms.drawing.scales.nets import number_curves
from nomograms.drawing.text.lettering import NUMERALS
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable

MOST_LEVELS = 400
CLOSEST_MM = 0.9  # a curve stops where it comes this near to the next of its rank
_LONELY_MM = 3.5
GRID_PENS = (Pen(0.2, Ink.PALE), Pen(0.1, Ink.PALE))


@dataclass(frozen=True)
class Levels:
    values: Floats
    numbered: Floats

    @classmethod
    def chosen(cls, variable: Variable, mm_per_share: Floats, gap_mm: float, pitch_mm: float) -> "Levels":
        """As on a scale along which the curves lie so far apart; that is given for even shares of the range."""
        values = variable.at(np.linspace(0, 1, len(mm_per_share) + 1))
        stations_mm = np.concatenate([[0], np.cumsum(mm_per_share)]) / len(mm_per_share)
        shares = variable.share(values)

        def law(wanted: Floats) -> Floats:
            return points(np.interp(variable.share(wanted.clip(values[0], values[-1])), shares, stations_mm), 0)

        scale = Scale(variable.name, variable.quantity, law, variable.low, variable.high)
        # Curves that lie close are still better than none.
        shrink = min(1.0, stations_mm[-1] / (5 * pitch_mm))
        ticks = ticks_of(scale, _divided(scale, gap_mm * shrink, pitch_mm * shrink))
        return cls(
            floats([tick.value for tick in ticks]), floats([tick.value for tick in ticks if tick.rank == NUMBERED])
        )

    def peer_of(self, value: float) -> float | None:
        """The nearest other value of at least the same rank."""
        peers = self.numbered if value in self.numbered else self.values
        return float(peers[np.argsort(np.abs(peers - value))[1]]) if len(peers) > 1 else None

    def is_numbered(self, values: Floats) -> np.ndarray:
        return np.isin(values, self.numbered)

    def to_json(self) -> list[list[float]]:
        return [self.values.tolist(), self.numbered.tolist()]

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> "Levels":
        if not 0 < len(stored[0]) <= MOST_LEVELS:
            raise ValueError("too many curves")
        return cls(floats(stored[0]).reshape(-1), floats(stored[1]).reshape(-1))


def _divided(scale: Scale, gap_mm: float, pitch_mm: float) -> Division:
    """Many decades need closer lines. Lines that close up towards an end, as for exp(−x), leave that end open."""
    for factor, open_ends in ((1.0, False), (0.65, False), (1.0, True), (0.45, False)):
        with suppress(NoRoomError):
            return graduate(scale, factor * gap_mm, factor * pitch_mm, lambda low, high: True, open_ends)
    return graduate(scale, 0.3 * gap_mm, 0.3 * pitch_mm, lambda low, high: True, open_ends=True)


def draw_curves(figure: Drawing, family: Curves, levels: Levels) -> None:
    assert family.numbering
    for curve, is_numbered in zip(family.curves, levels.is_numbered(family.values), strict=True):
        figure.path(curve.corners, Pen(0.28 if is_numbered else 0.12, family.numbering.ink))


def number_family(
    figure: Drawing,
    family: Curves,
    levels: Levels,
    shares: Sequence[float] = (0.5,),
    within: tuple[Floats, Floats] | None = None,
) -> None:
    """With several shares, a numeral is repeated only where it hides no other numbered curve."""
    lettering, is_numbered = replace(NUMERALS, height_mm=2.0), levels.is_numbered(family.values)
    for share in shares:
        number_curves(figure, family, lettering, is_numbered, share, within, share != shares[0])
    # Where curves lie far apart their step is hard to guess, and there is room to state it.
    places = floats([curve.point_at(shares[0] * curve.length_mm) for curve in family.curves])
    apart_mm = floats([curve.nearest(places)[0] for curve in family.curves])
    is_lonely = np.where(np.eye(len(places)), np.inf, apart_mm).min(axis=0) > _LONELY_MM
    number_curves(figure, family, lettering, is_lonely & ~is_numbered, shares[0], within, is_repeat=True)


def curve_offsets(family: Curves, values: Floats, places: Floats, measured: Measured | None) -> Floats:
    """Near each place, how far the measured curve of the nearest drawn value lies from its law."""
    offsets = np.zeros((len(values), 2))
    if measured is None:
        return offsets
    found = measured.curves[family.name]
    nearest = found.values[np.abs(values[:, None] - found.values).argmin(axis=1)]
    for level in np.unique(nearest):
        corners = np.concatenate(
            [
                curve.corners[:: 1 + len(curve.corners) // 40]
                for value, curve in zip(found.values, found.curves, strict=True)
                if value == level
            ]
        )
        laws = [curve for value, curve in zip(family.values, family.curves, strict=True) if value == level]
        apart = floats([corners - law.point_at(law.nearest(corners)[1]) for law in laws])
        apart = apart[norm(apart).argmin(axis=0), np.arange(len(corners))]
        offsets[nearest == level] = apart[np.nan_to_num(norm(places[nearest == level, None] - corners)).argmin(axis=1)]
    return offsets
