"""A scale of a slide rule, before it has its place on a piece of card."""

from collections.abc import Callable
from fractions import Fraction

from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats, points
from nomograms.drawing.scales.marks import Numbering, Quantity, Run, Scale
from nomograms.drawing.scales.ticks import ScaleStyle


class Track(Struct, frozen=True):
    """`position_mm` may rise or fall. Its name is unique on the rule."""

    name: str
    quantity: Quantity
    position_mm: Callable[[Floats], Floats]
    low: float | Fraction
    high: float | Fraction
    numberings: tuple[Numbering, ...] = (Numbering(),)
    restyled: Callable[[ScaleStyle], ScaleStyle] = lambda style: style  # from the style of its kit to its own
    runs: tuple[Run, ...] = ()  # only if it jumps or stands still somewhere
    extra_mm: float = 0.0  # left blank beyond its numerals

    def placed(self, y_mm: float, upwards: int) -> Scale:
        """On a level line, with its ticks pointing up (1) or down (−1)."""
        return Scale(
            self.name,
            self.quantity,
            lambda values: points(self.position_mm(values), y_mm),
            self.low,
            self.high,
            slope=lambda _: floats([0, upwards]),
            numberings=self.numberings,
            runs=self.runs,
        )
