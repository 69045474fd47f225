"""Jordan's table of ξ and η, and Seiffert's of log A and log B."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.charts.common import ANGLES
from nomograms.charts.jordan.common import SOURCE, Angles, purpose
from nomograms.charts.table import Column, Contents, TableKind
from nomograms.drawing.geometry.plane import Floats
from nomograms.geodesy.directions import numerators, rho, seiffert_z
from nomograms.inputs.quantities import is_bare_number, parse_angle_deg
from nomograms.inputs.settings import Setting, within
from nomograms.language import localized, say

NUMERATOR_DECIMALS, LOG_DECIMALS = 3, 4
_STEP_SIZE = within(parse_angle_deg, 0.01, 50)


class _StepWithUnit(Struct, frozen=True):
    size_deg: float


def _parse_step(typed: object) -> float | _StepWithUnit:
    """A bare number is in the table's own unit."""
    return _STEP_SIZE(typed) if is_bare_number(typed) else _StepWithUnit(_STEP_SIZE(typed))


_SETTINGS = (ANGLES, Setting("step", "from row to row, in degrees or gon", _parse_step, 1.0, limits=_STEP_SIZE.text()))


def _bearings(angles: Angles, given: float | _StepWithUnit) -> tuple[Floats, Column]:
    step = given.size_deg * angles.right / 90 if isinstance(given, _StepWithUnit) else given
    bearings = step * np.arange(math.floor(4 * angles.right / step + 1e-9) + 1)
    decimals = next((count for count in range(4) if abs(round(step, count) - step) < 1e-12), 4)
    key, heading = ("bearing_gon", "φ in gon") if angles.in_gon else ("bearing_deg", "φ in °")
    return bearings * 90 / angles.right, Column(key, heading, bearings.tolist(), decimals)


def _jordan(settings: Mapping[str, Any]) -> Contents:
    angles = Angles(settings["angles"])
    bearings_deg, first = _bearings(angles, settings["step"])
    xi, eta = numerators(bearings_deg, angles.in_gon)
    columns = [
        first,
        Column("xi", "ξ", xi.tolist(), NUMERATOR_DECIMALS),
        Column("eta", "η", eta.tolist(), NUMERATOR_DECIMALS),
    ]
    formula = localized(f"ξ = −{angles.largest:.4f} sin φ; η = {angles.largest:.4f} cos φ")
    return Contents(
        say("Jordan's table"), formula, f"a = ξ / S; b = η / S; S in km. {purpose(angles)} {SOURCE}", columns
    )


def _seiffert(settings: Mapping[str, Any]) -> Contents:
    angles = Angles(settings["angles"])
    bearings_deg, first = _bearings(angles, settings["step"])
    values = seiffert_z(bearings_deg, angles.in_gon).round(8).tolist()
    columns = [
        Column(f"log_{name}", f"log {name}", [math.log10(abs(a) * factor) if a else None for a in values], LOG_DECIMALS)
        for name, factor in (("A", 1), ("B", rho(angles.in_gon) / 10))
    ]
    signs = Column("sign", "±", [math.copysign(1, a) if a else 0.0 for a in values])
    units = say("Lengths in m. The last column has the sign of A and B.")
    remark = f"a = −A / Δx; b = A / Δy; ab = −B / s². {units} {SOURCE}"
    return Contents(
        say("Seiffert's table"), "A = ρ/10 · sin φ cos φ; B = ρ²/100 · sin φ cos φ", remark, [first, *columns, signs]
    )


JORDAN = TableKind("jordan", "ξ and η, the direction coefficients for 1 km, by bearing", _SETTINGS, _jordan)
SEIFFERT = TableKind("seiffert", "log A and log B for direction coefficients, by bearing", _SETTINGS, _seiffert)
