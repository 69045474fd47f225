"""A variable of a user's equation: its range, and how its scale is to look."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Quantity
from nomograms.drawing.scales.steps import Steps

_RELATIVE_RATIO = 3  # of a range's ends; beyond it, people count errors in per cent
_SLACK = 1e-9  # what rounding may carry a value past the end of its range


@dataclass(frozen=True)
class Variable:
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
    is_intermediate: bool = False
    note: str = ""  # what an intermediate value stands for

    @property
    def has_range(self) -> bool:
        return not math.isnan(self.low)

    @property
    def is_relative(self) -> bool:
        """Whether it spans so much that an error counts in per cent, not in its own unit."""
        if self.angle or not self.low * self.high > 0:
            return False
        return not 1 / _RELATIVE_RATIO <= self.high / self.low <= _RELATIVE_RATIO

    @property
    def quantity(self) -> Quantity:
        return Quantity(self.name, "" if self.angle else self.unit, Steps(self.angle, self.format))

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
