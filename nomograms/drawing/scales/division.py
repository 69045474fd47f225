"""A scale's graduation, as the stretches between its numerals, and the ticks that these hold."""

from fractions import Fraction
from typing import NamedTuple

from msgspec import Struct

from nomograms.drawing.scales.decades import is_power_of_ten
from nomograms.drawing.scales.marks import Scale

MOST_INTERVALS = 50  # between two numerals
NUMBERED, MAJOR, MIDDLE, MINOR = range(4)


class Stretch(Struct, frozen=True):
    """The ticks between two neighbouring numerals."""

    low: Fraction
    high: Fraction
    step: Fraction
    uneven: tuple[Fraction, ...] = ()  # the ticks themselves, where decades are too short for any even step

    @property
    def is_bare(self) -> bool:
        """Whether it has no tick between its numerals."""
        return self.step == self.high - self.low


class Tick(NamedTuple):
    value: Fraction
    rank: int


Division = tuple[Stretch, ...]


def ticks_of(scale: Scale, division: Division) -> list[Tick]:
    ticks = [Tick(division[0].low, NUMBERED)]
    for stretch in division:
        if stretch.uneven or stretch.is_bare:
            ticks += [Tick(value, MAJOR if is_power_of_ten(value) else MINOR) for value in stretch.uneven]
            ticks.append(Tick(stretch.high, NUMBERED))
            continue
        middle = scale.quantity.steps.grouping(stretch.step)
        major = scale.quantity.steps.grouping(middle)
        per_middle = middle // stretch.step
        per_major = major // stretch.step
        for index in range(stretch.low // stretch.step + 1, stretch.high // stretch.step):
            rank = MAJOR if index % per_major == 0 else MIDDLE if index % per_middle == 0 else MINOR
            ticks.append(Tick(stretch.step * index, rank))
        ticks.append(Tick(stretch.high, NUMBERED))
    return ticks
