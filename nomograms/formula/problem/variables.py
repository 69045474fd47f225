"""A variable of a user's equation: its range, and how its scale is to look."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Quantity
from nomograms.drawing.scales.steps import HALVES, RECIPROCAL, Steps, exact
from nomograms.formula.problem.series import INTEGER, SHUTTER, listed_values
from nomograms.formula.problem.values import SI_UNITS

_RELATIVE_RATIO = 3  # of a range's ends; beyond it, people count errors in per cent
_FINEST_HALF = 64  # a rule in inches has no finer part
_MIDDLE_SHARES = floats([0.4, 0.6])
_SLACK = 1e-9  # what rounding may carry a value past the end of its range


class Variable(Struct, frozen=True, dict=True):
    name: str
    low: float = math.nan
    high: float = math.nan
    label: str = ""
    unit: str = ""
    side: str = ""
    axis: str = ""  # "linear" or "log", if the user has chosen
    format: str = "auto"
    angle: bool = False
    also: Mapping[str, str] | None = None
    marks: Mapping[str, float] = field(default_factory=dict)
    ticks: str | Sequence[float] = ""  # "integer", the name of a series, or the values themselves
    levels: Mapping[str, float] = field(default_factory=dict)  # by name; the variable takes no other value
    zones: Mapping[str, Sequence[float | None]] = field(default_factory=dict)  # two limits, or None for an open end
    symbol: str = ""  # what a sheet prints for the name, if that differs: ζ for zeta
    is_intermediate: bool = False
    note: str = ""  # what an intermediate value stands for

    @property
    def shown(self) -> str:
        """Its name on a sheet."""
        return self.symbol or self.name

    @property
    def has_range(self) -> bool:
        return not math.isnan(self.low)

    @property
    def is_relative(self) -> bool:
        """Whether it spans so much that an error counts in per cent, not in its own unit."""
        if self.angle or not self.low * self.high > 0:
            return False
        return not 1 / _RELATIVE_RATIO <= self.high / self.low <= _RELATIVE_RATIO

    @cached_property
    def quantity(self) -> Quantity:
        unit = "" if self.angle else self.unit
        steps = Steps(self.angle, self._notation, is_whole=self.ticks == INTEGER, keeps_fives=True)
        listed = listed_values(self.ticks, self.levels, self.low, self.high) if self.has_range else {}
        return Quantity(self.shown, unit, steps, listed, takes_prefix=not unit or unit in SI_UNITS)

    @property
    def _notation(self) -> str:
        """Fractions go by halves, as inches do, unless the range begins at a value such as 1/100."""
        if self.format != "fraction":
            return self.format
        is_halving = (self.low * _FINEST_HALF).is_integer() or not 0 < self.low < 1
        is_one_over = self.low < 1 / _FINEST_HALF or (not is_halving and exact(1 / self.low).denominator == 1)
        return RECIPROCAL if self.ticks == SHUTTER or (self.low > 0 and is_one_over) else HALVES

    @property
    def most_ticks(self) -> float:
        """How many values may get a tick; without end on an ordinary scale."""
        if self.ticks == INTEGER:
            return math.floor(self.high) - math.ceil(self.low) + 1
        return len(self.quantity.listed) or math.inf

    @property
    def round_middle(self) -> float:
        """A round value near the middle of the range, at which the variable could be fixed."""
        return float(self.quantity.steps.roundest(*self.at(_MIDDLE_SHARES).tolist()))

    def nearest_drawn(self, values: Floats) -> Floats:
        """Each value, or the nearest that has a tick if only some values have."""
        if self.ticks == INTEGER:
            return floats(values.round().clip(math.ceil(self.low), math.floor(self.high)))
        listed = floats(list(self.quantity.listed))
        if not len(listed):
            return values
        return floats(listed[np.abs(self.share(values)[:, None] - self.share(listed)).argmin(axis=1)])

    def at(self, shares: Floats) -> Floats:
        """The values at shares of the range, from 0 to 1."""
        if self.is_relative:
            values = self.low * (self.high / self.low) ** shares
        else:
            values = self.low + (self.high - self.low) * shares
        return floats(np.where(shares == 1, self.high, values))

    def share(self, values: Floats) -> Floats:
        """How far through the range each value lies: the inverse of `at`."""
        if self.is_relative:
            return floats(np.log(values / self.low) / math.log(self.high / self.low))
        return (values - self.low) / (self.high - self.low)

    def holds(self, values: Floats) -> np.ndarray:
        """Whether each value lies within the range."""
        slack = _SLACK * (abs(values) if self.is_relative else self.high - self.low)
        return np.asarray((values >= self.low - slack) & (values <= self.high + slack))
