"""Whether a variable's range is spread evenly or by ratio, as a stored chart fixes it."""

import math

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.variables import Variable


class Spacing(Struct, frozen=True):
    """Marks are placed by this and not by the variable's own rule, which a later release may change."""

    variable: Variable
    in_log: bool

    @classmethod
    def of(cls, variable: Variable) -> "Spacing":
        """The spacing that a new chart gives a variable."""
        return cls(variable, variable.axis == "log" if variable.axis else variable.is_relative)

    def at(self, shares: Floats) -> Floats:
        """The values at shares of the range, from 0 to 1."""
        low, high = self.variable.low, self.variable.high
        values = low * (high / low) ** shares if self.in_log else low + (high - low) * shares
        return floats(np.where(shares == 1, high, values))

    def share(self, values: Floats) -> Floats:
        low, high = self.variable.low, self.variable.high
        if self.in_log:
            return floats(np.log(values / low) / math.log(high / low))
        return (values - low) / (high - low)
