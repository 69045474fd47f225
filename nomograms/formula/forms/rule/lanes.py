"""A lane is the strip of card that a scale stands on, straight or round. Places on it are a position and a height."""

import math
from collections.abc import Sequence
from typing import Protocol

from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats, points
from nomograms.drawing.scales.rings import TURN_DEG, text_on_ring, towards
from nomograms.drawing.text.lettering import Lettering, Text


class Lane(Protocol):
    def place(self, positions_mm: Floats | float, height_mm: Floats | float) -> Floats: ...

    def stretch(self, height_mm: float) -> float:
        """The length on the card, at a height, of one millimetre of position."""

    def bow_mm(self, length_mm: float) -> float:
        """How far a straight text of this length strays from the lane's line."""

    def line(self, words: Sequence[str], lettering: Lettering, start_mm: float, height_mm: float) -> list[Text]:
        """A line of text that starts at a position, with its middle at a height."""


class StraightLane(Struct, frozen=True):
    y_mm: float
    upwards: int

    def place(self, positions_mm: Floats | float, height_mm: Floats | float) -> Floats:
        return points(positions_mm, self.y_mm + self.upwards * height_mm)

    def stretch(self, height_mm: float) -> float:
        return 1.0

    def bow_mm(self, length_mm: float) -> float:
        return 0.0

    def line(self, words: Sequence[str], lettering: Lettering, start_mm: float, height_mm: float) -> list[Text]:
        string = " ".join(words)
        return [Text.at(self.place(start_mm + lettering.length_mm(string) / 2, height_mm), string, lettering)]


class RoundLane(Struct, frozen=True):
    radius_mm: float
    pointing: int  # OUTWARDS or INWARDS
    turn_mm: float  # of positions

    def _radius_mm(self, height_mm: Floats | float) -> Floats:
        return floats(self.radius_mm + self.pointing * height_mm)

    def place(self, positions_mm: Floats | float, height_mm: Floats | float) -> Floats:
        return self._radius_mm(height_mm)[..., None] * towards(TURN_DEG * positions_mm / self.turn_mm)

    def stretch(self, height_mm: float) -> float:
        return math.tau * float(self._radius_mm(height_mm)) / self.turn_mm

    def bow_mm(self, length_mm: float) -> float:
        return length_mm**2 / self.radius_mm / 8

    def line(self, words: Sequence[str], lettering: Lettering, start_mm: float, height_mm: float) -> list[Text]:
        """Each word is straight. It stands a little inwards, by half of what its ends stray from the circle."""
        radius_mm = float(self._radius_mm(height_mm))
        texts = []
        along_mm = 0.0
        for word in words:
            half_mm = lettering.length_mm(word) / 2
            bearing_deg = TURN_DEG * (start_mm + (along_mm + half_mm) / self.stretch(height_mm)) / self.turn_mm
            texts.append(text_on_ring(word, lettering, radius_mm - half_mm**2 / radius_mm / 4, bearing_deg))
            along_mm += lettering.length_mm(f"{word} ")
        return texts
