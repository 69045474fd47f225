"""The three kinds of mark, each given by its law. Builders draw them; the verifier measures files against them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats, Law, chain, floats, norm, span, turned_left, unit
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import Ink
from nomograms.drawing.scales.steps import DECIMAL, SI, Steps, exact, reciprocal
from nomograms.drawing.text.lettering import Lettering
from nomograms.structs import replace

BARE_END_MM = 8.0  # of a scale, that may lie beyond its last tick
LONGEST_TICK_MM = 6.0  # the verifier takes no longer stroke for a tick
LEFT_SIDE, RIGHT_SIDE = 1, -1  # looking along a scale towards its higher values
CLOCKWISE, ANTICLOCKWISE = 1, -1
_STATED = 6e-5  # a value that is stated to five figures lies so near to the listed one that is meant
_INSIDE = 1e-9  # of a value: beyond the rounding of a break, and far too little to see


class Listed(NamedTuple):
    """What is known of a listed value."""

    rank: int = 0  # where numerals crowd, lower ranks get theirs first
    name: str = ""  # of a level


class Quantity(Struct, frozen=True):
    symbol: str
    unit: str = ""
    steps: Steps = DECIMAL
    listed: Mapping[Fraction, Listed] = field(default_factory=dict)  # rising; if any, only they are marked
    takes_prefix: bool = True  # false for a unit such as m² or kHz, before which a prefix would mislead

    def __hash__(self) -> int:
        return hash((self.symbol, self.unit, self.steps))  # the listed values have no hash

    @property
    def has_names(self) -> bool:
        return any(listed.name for listed in self.listed.values())

    def label(self, value: Fraction) -> str:
        """What stands at the mark for a value: its numeral, or as in "female (0.85)" with its name."""
        name = self._level_name(value)
        return f"{name} ({self.steps.write(value)})" if name else self.steps.write(value)

    def _level_name(self, value: Fraction) -> str:
        """Nothing for a level that is named by its own number."""
        name = self.listed.get(value, Listed()).name
        return "" if name == f"{float(value):g}" else name

    def name(self, value: Fraction | float) -> str:
        """Such as "a = 50 km", "C = 500 pF" or "sex = 0.85 (female)"."""
        value = self._meant(exact(value))
        steps = DECIMAL if self.steps.notation == SI and not self.takes_prefix else self.steps
        numeral = steps.write(value)
        space = "" if steps.notation == SI and numeral[-1].isalpha() else " "
        text = f"{self.symbol} = {numeral}{space}{self.unit}".strip()
        level = self._level_name(value)
        return f"{text} ({level})" if level else text

    def level_at(self, value: float) -> str:
        """The name of the level that has this value, if there is one and it is not named by its number."""
        return self._level_name(self._meant(exact(value)))

    def _meant(self, value: Fraction) -> Fraction:
        """The listed value that a value was rounded from, or else itself."""
        if value in self.listed:
            return value
        return next((each for each in self.listed if abs(each - value) <= _STATED * abs(value)), value)


class Numbering(Struct, frozen=True):
    """One row of numerals, which state offset + factor × value."""

    factor: int | Fraction = 1
    offset: int | Fraction = 0
    ink: Ink = Ink.BLACK
    slanted: bool = False
    bold: bool = False

    @property
    def _is_plain(self) -> bool:
        """Most rows are, and sums with fractions are slow."""
        return self.factor == 1 and self.offset == 0

    def styled(self, lettering: Lettering) -> Lettering:
        return replace(lettering, ink=self.ink, slanted=self.slanted, bold=self.bold or lettering.bold)

    def stated(self, value: Fraction) -> Fraction:
        return value if self._is_plain else self.offset + self.factor * value

    def meant(self, stated: Fraction) -> Fraction:
        return stated if self._is_plain else (stated - self.offset) / self.factor

    def write(self, value: Fraction, steps: Steps) -> str:
        return steps.write(self.stated(value))


class Reciprocals(Numbering, frozen=True):
    """A row of numerals that state 1 / value."""

    def stated(self, value: Fraction) -> Fraction:
        return exact(float(1 / value))

    def meant(self, stated: Fraction) -> Fraction:
        return reciprocal(stated) if stated else stated

    def write(self, value: Fraction, steps: Steps) -> str:
        return f"1/{steps.write(value)}" if value != 1 else "1"


class Run(Struct, frozen=True):
    """Values over which a scale moves without a jump, or stands still. At a jump, only one run has the end."""

    low: Fraction
    high: Fraction
    has_low: bool = True
    has_high: bool = True
    is_still: bool = False

    def inside(self, values: Floats) -> Floats:
        """The values, moved off an end that the run does not have."""
        low, high = float(self.low), float(self.high)
        if not self.has_low:
            values = np.maximum(values, low + _INSIDE * (abs(low) or high or 1))
        if not self.has_high:
            values = np.minimum(values, high - _INSIDE * (abs(high) or -low or 1))
        return values

    def within(self, low: Fraction, high: Fraction) -> "Run | None":
        """What is left of it between two values."""
        run = replace(self, low=low, has_low=True) if self.low < low else self
        run = replace(run, high=high, has_high=True) if run.high > high else run
        if run.low == run.high and run.has_low and run.has_high:
            return replace(run, is_still=True)
        return run if run.low < run.high else None


class Scale(Struct, frozen=True, eq=False, dict=True, weakref=True):
    """Ticks along a straight or curved line. Which ticks there are is the graduation's choice, not the law's."""

    name: str
    quantity: Quantity
    law: Law
    low: float | Fraction
    high: float | Fraction
    side: int = LEFT_SIDE
    slope: Law | None = None  # the direction of the ticks, where they are not square to the line
    numberings: tuple[Numbering, ...] = (Numbering(),)
    runs: tuple[Run, ...] = ()  # only if the law jumps or stands still somewhere
    turning: int = 0  # on a ring around the origin: CLOCKWISE or ANTICLOCKWISE, as its values rise
    is_closed: bool = False  # its ends meet in one tick, which bears the numeral of `low`

    def tick_directions(self, values: Floats) -> Floats:
        if self.slope:
            return unit(np.broadcast_to(self.slope(values), (len(values), 2)))
        return self.normals(values)

    def tick_directions_along(self, stations_mm: Floats) -> Floats:
        """At lengths along the scale. On a ring that holds even beside a jump, where no value has the place."""
        if self.turning:
            return self.side * self.turning * unit(self.carrier.point_at(stations_mm))
        return self.tick_directions(floats(np.interp(stations_mm, *self.table[::-1])))

    def normals(self, values: Floats) -> Floats:
        if self.turning:
            return self.side * self.turning * unit(self.law(values))
        if len(self.carrier.corners) == 2:
            return self._straight_normal.repeat(len(values), axis=0)
        table_values, stations = self.table
        at = np.interp(values, table_values, stations)
        before, after = (np.interp(at + reach_mm, stations, table_values) for reach_mm in (-0.05, 0.05))
        return self.side * turned_left(unit(self.law(after) - self.law(before)))

    @cached_property
    def _straight_normal(self) -> Floats:
        return self.side * turned_left(unit(span(self.carrier.segments)))

    @cached_property
    def carrier(self) -> Polyline:
        if not self.turning:
            return Polyline.trace(self.law, float(self.low), float(self.high))
        ends = self.law(floats([self.low, self.high]))
        start_deg, end_deg = np.degrees(np.arctan2(ends[:, 1], ends[:, 0])).tolist()
        sweep_deg = 360.0 if self.is_closed else self.turning * (start_deg - end_deg) % 360
        return Polyline.arc(float(norm(ends[0])), start_deg, start_deg - self.turning * sweep_deg)

    @cached_property
    def table(self) -> tuple[Floats, Floats]:
        """Values about half a millimetre apart, and the length along the scale to each."""
        values = np.linspace(float(self.low), float(self.high), 257)
        for _ in range(120):  # enough halvings for thirty decades
            gaps_mm = norm(span(chain(self.law(values))))
            if gaps_mm.max() <= 0.5 or len(values) > 20_000:
                break
            values = np.sort(np.concatenate([values, ((values[:-1] + values[1:]) / 2)[gaps_mm > 0.5]]))
        return values, Polyline(self.law(values)).stations_mm


class Lines(Struct, frozen=True, eq=False):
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


class Curves(Struct, frozen=True, eq=False):
    """Curved lines: the carrier of a curved scale, or contours. Several curves may share a value."""

    name: str
    quantity: Quantity
    values: Floats
    curves: Sequence[Polyline]
    numbering: Numbering | None = None  # numerals, if there are any, stand in a gap of their curve

    def name_of(self, index: int) -> str:
        return self.quantity.name(self.values[index]) if len(self.values) > 1 else f"of {self.quantity.symbol}"
