"""Settings and notes that several charts share."""

import math
from collections.abc import Sequence

from nomograms.claims.facts import rounded
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.scales.steps import SEXAGESIMAL, exact
from nomograms.geodesy.ellipsoid import ELLIPSOIDS
from nomograms.inputs.quantities import parse_latitude_deg
from nomograms.inputs.settings import Setting, choose
from nomograms.language import number, say

ELLIPSOID = Setting(
    "ellipsoid", "one of " + ", ".join(ELLIPSOIDS), lambda typed: choose("ellipsoid", typed, ELLIPSOIDS), "bessel"
)
ANGLES = Setting("angles", "degrees or gon", lambda typed: choose("angle unit", typed, ("degrees", "gon")), "degrees")


def latitude_setting(description: str, default_deg: float) -> Setting:
    return Setting("latitude", description, parse_latitude_deg, default_deg, "degrees")


def angle_text(angle_deg: float, second_decimals: int = 0) -> str:
    return (
        SEXAGESIMAL.write(exact(round(angle_deg * 3600, second_decimals)) / 3600) if math.isfinite(angle_deg) else "?"
    )


def entered_text(value: float, factor: float, unit: str) -> str:
    """The size with which a chart is entered, and how it comes from the true one."""
    text = f"{number(abs(value) * factor, '.6g')} {unit}"
    how = {1.0: "", 0.5: say("a half"), 0.1: say("a tenth")}.get(factor, f"× {number(factor)}")
    return f"{text} ({how})" if how else text


def sum_text(terms: Sequence[Floats], decimals: int = 3) -> str:
    """The first case's sum, written out with its total."""
    first, *others = (float(term[0]) for term in terms)
    signed = (f" {'−' if term < 0 else '+'} {number(abs(term), f'.{decimals}f')}" for term in others)
    return f"{number(first, f'z.{decimals}f')}{''.join(signed)} = {number(first + sum(others), f'z.{decimals}f')}"


def value_text(value: float, unit: str, decimals: int | None = None, figures: int = 6) -> str:
    if unit == "degrees":
        return angle_text(value, 2) if figures > 2 else rounded(3600 * value, figures) + "″"
    digits = rounded(value, figures) if decimals is None else number(value, f"z.{decimals}f")
    return digits + "″" if unit == "arcsec" else f"{digits} {unit}".strip()
