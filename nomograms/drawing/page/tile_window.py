"""How a piece of a tiled sheet is marked on its page, so that a person or the verifier can put it back."""

import re
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats, rectangle, segments
from nomograms.language import number

OVERLAP_MM = 8.0  # on each side of a trim line
BRACKET_GAP_MM = 1.5  # from a piece to the brackets at its corners
_LABEL = re.compile(r"(\d{1,4})/(\d{1,4}) · ([\d.,]{1,7})…([\d.,]{1,7}) × ([\d.,]{1,7})…([\d.,]{1,7}) mm$")


class Window(NamedTuple):
    """The part of the sheet that a piece shows, overlap included. Its corners lie on tenths of a millimetre."""

    number: int
    total: int
    low: Floats
    high: Floats

    @property
    def label(self) -> str:
        x, y = (f"{number(self.low[axis])}…{number(self.high[axis])}" for axis in (0, 1))
        return f"{self.number}/{self.total} · {x} × {y} mm"

    @classmethod
    def from_label(cls, label: str) -> "Window | None":
        if not (parts := _LABEL.search(label)):
            return None
        try:
            left, right, bottom, top = (float(part.replace(",", ".")) for part in parts.groups()[2:])
        except ValueError:
            return None
        return cls(int(parts[1]), int(parts[2]), floats([left, bottom]), floats([right, top]))

    def bracket_corners(self, gap_mm: float) -> Floats:
        """Anticlockwise from the lower left."""
        (left, bottom), (right, top) = self.low - gap_mm, self.high + gap_mm
        return rectangle(left, bottom, right, top)

    @property
    def brackets(self) -> Floats:
        corners = self.bracket_corners(BRACKET_GAP_MM)
        inwards = 2.5 * np.sign(corners.mean(axis=0) - corners)
        return np.concatenate([segments(corners, corners + inwards * axis) for axis in np.eye(2)])
