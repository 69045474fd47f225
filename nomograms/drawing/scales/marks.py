"""The three kinds of mark, each given by its law. Builders draw them; the verifier measures files against them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Law, chain, floats, norm, span, turned_left, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.steps import DECIMAL, Steps, exact
from nomograms.drawing.text.lettering import Lettering

BARE_END_MM = 8.0  # of a scale, that may lie beyond its last tick
LONGEST_TICK_MM = 6.0  # the verifier takes no longer stroke for a tick
LEFT_SIDE, RIGHT_SIDE = 1, -1  # looking along a scale towards its higher values


@dataclass(frozen=True)
class Quantity:
    symbol: str
    unit: str = ""
    steps: Steps = DECIMAL

    def name(self, value: Fraction | float) -> str:
        """Such as "a = 50 km"."""
        return f"{self.symbol} = {self.steps.write(exact(value))} {self.unit}".strip()


@dataclass(frozen=True)
class Numbering:
    """One row of numerals, which state offset + factor × value."""

    factor: int | Fraction = 1
    offset: int | Fraction = 0
    ink: Ink = Ink.BLACK
    slanted: bool = False
    bold: bool = False

    def styled(self, lettering: Lettering) -> Lettering:
        return replace(lettering, ink=self.ink, slanted=self.slanted, bold=self.bold or lettering.bold)

    def stated(self, value: Fraction) -> Fraction:
        return self.offset + self.factor * value

    def meant(self, stated: Fraction) -> Fraction:
        return (stated - self.offset) / self.factor


@dataclass(frozen=True, eq=False)
class Scale:
    """Ticks along a straight or curved line. Which ticks there are is the graduation's choice, not the law's."""

    name: str
    quantity: Quantity
    law: Law
    low: float | Fraction
    high: float | Fraction
    side: int = LEFT_SIDE
    slope: Law | None = None  # the direction of the ticks, where they are not square to the line
    numberings: tuple[Numbering, ...] = (Numbering(),)

    def tick_directions(self, values: Floats) -> Floats:
        if self.slope:
            return unit(np.broadcast_to(self.slope(values), (len(values), 2)))
        return self.normals(values)

    def normals(self, values: Floats) -> Floats:
        if len(self.carrier.corners) == 2:
            return np.broadcast_to(self.side * turned_left(unit(span(self.carrier.segments))), (len(values), 2))
        table_values, stations = self.table
        at = np.interp(values, table_values, stations)
        before, after = (np.interp(at + reach_mm, stations, table_values) for reach_mm in (-0.05, 0.05))
        return self.side * turned_left(unit(self.law(after) - self.law(before)))

    @cached_property
    def carrier(self) -> Polyline:
        return Polyline.trace(self.law, float(self.low), float(self.high))

    @cached_property
    def table(self) -> tuple[Floats, Floats]:
        """Values about half a millimetre apart, and the length along the scale to each."""
        values = np.linspace(float(self.low), float(self.high), 257)
        for _ in range(60):
            gaps_mm = norm(span(chain(self.law(values))))
            if gaps_mm.max() <= 0.5 or len(values) > 20_000:
                break
            values = np.sort(np.concatenate([values, ((values[:-1] + values[1:]) / 2)[gaps_mm > 0.5]]))
        return values, Polyline(self.law(values)).stations_mm


@dataclass(frozen=True, eq=False)
class Lines:
    """Straight lines at stated places: a net, a frame, an outline."""

    name: str
    quantity: Quantity
    values: Floats
    segments: Floats
    numbering: Numbering | None = None  # numerals, if there are any, stand on a line's axis
    all_numbered: bool = False
    converging: bool = False  # they start at one apex, and stop short of it where they crowd
    names: Sequence[str] = ()  # for lines that have no value

    @classmethod
    def named(cls, name: str, lines: Mapping[str, Floats]) -> "Lines":
        segments = floats(list(lines.values())).reshape(-1, 2, 2)
        return cls(name, Quantity(""), floats(range(len(lines))), segments, names=list(lines))

    def __getitem__(self, name: str) -> Floats:
        return floats(self.segments[self.names.index(name)])

    def without(self, value: float) -> "Lines":
        kept = self.values != value
        return replace(self, values=self.values[kept], segments=self.segments[kept])

    def name_of(self, index: int) -> str:
        return self.names[index] if self.names else self.quantity.name(self.values[index])


@dataclass(frozen=True, eq=False)
class Curves:
    """Curved lines: the carrier of a curved scale, or contours. Several curves may share a value."""

    name: str
    quantity: Quantity
    values: Floats
    curves: Sequence[Polyline]
    numbering: Numbering | None = None  # numerals, if there are any, stand in a gap of their curve

    def name_of(self, index: int) -> str:
        return self.quantity.name(self.values[index]) if len(self.values) > 1 else f"of {self.quantity.symbol}"
