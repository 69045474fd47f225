"""What the historical charts share on a page: a task's inputs and results as fields, and round factors for entering."""

import math

from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.instruments.arithmetic import sign
from nomograms.claims.instruments.procedure import Field
from nomograms.claims.instruments.terms import Operand, Term, before, field, where
from nomograms.inputs.quantities import METRES_PER

MOST_FACTOR = 10  # a value up to ten times a scale's end is entered as a tenth


def length_field(
    name: str, label: str, unit: str, start: float, low: float = -math.inf, high: float = math.inf, symbol: str = ""
) -> Field:
    units = {other: metres / METRES_PER[unit] for other, metres in METRES_PER.items()}
    return Field(name, label, unit, start, low, high, symbol, units=units)


def angle_field(
    name: str, label: str, angles: AngleUnit, start_deg: float, low_deg: float, high_deg: float, symbol: str = ""
) -> Field:
    return Field(name, label, angles.symbol, start_deg, low_deg, high_deg, symbol, is_angle=True, in_gon=angles.in_gon)


def fitting_factor(value: Term, high: float) -> Term:
    """1 for a size that is on its scale; else a half or a tenth, as `tenfolds.factor_for` has it."""
    return where(abs(value) > 2 * high, 0.1, where(abs(value) > high, 0.5, 1))


def keeping_sign(name: str, size: Term) -> dict[str, Operand]:
    """What a handle sets on a scale that has no signs."""
    return {name: before(sign(field(name))) * size}
