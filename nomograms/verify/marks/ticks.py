"""The strokes that stand on a line like ticks."""

from dataclasses import dataclass

import numpy as np

from nomograms.drawing.geometry.plane import Flags, Floats, Indices, norm, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.verify.marks.evidence import CAPTURE_MM


@dataclass(frozen=True)
class Ticks:
    """In order along their line."""

    strokes: Indices
    feet: Floats
    tips: Floats
    stations_mm: Floats
    tangents: Floats  # of the line

    @classmethod
    def standing_on(cls, carrier: Polyline, indices: Indices, strokes: Floats) -> "Ticks":
        """Those with either end on the line, whichever way they point."""
        indices, strokes = np.tile(indices, 2), np.concatenate([strokes, strokes[:, ::-1]])
        distances_mm, stations_mm, tangents = carrier.nearest(strokes[:, 0])
        on_line = np.flatnonzero(distances_mm < CAPTURE_MM)
        every = cls(indices, strokes[:, 0], strokes[:, 1], stations_mm, tangents)
        return every[on_line[np.argsort(stations_mm[on_line], kind="stable")]]

    def __getitem__(self, which: Indices | Flags | slice) -> "Ticks":
        return Ticks(
            self.strokes[which], self.feet[which], self.tips[which], self.stations_mm[which], self.tangents[which]
        )

    def __len__(self) -> int:
        return len(self.strokes)

    @property
    def directions(self) -> Floats:
        return unit(self.tips - self.feet)

    @property
    def lengths_mm(self) -> Floats:
        return norm(self.tips - self.feet)
