"""Settings and notes that several charts share."""

from collections.abc import Sequence

from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.facts import rounded
from nomograms.drawing.geometry.plane import Floats
from nomograms.geodesy.ellipsoid import ELLIPSOIDS
from nomograms.inputs.quantities import parse_latitude_deg
from nomograms.inputs.settings import CENTESIMAL, DEGREES, SECONDS, Setting, one_of
from nomograms.language import number, say

ELLIPSOID = Setting("ellipsoid", "the figure of the earth", one_of("ellipsoid", ELLIPSOIDS), "bessel")
ANGLES = Setting(
    "angles",
    "the unit of the sheet alone; gon=true reads bare angles as gon too",
    one_of("angle unit", ("degrees", "gon")),
    "degrees",
)


def latitude_setting(description: str, default_deg: float) -> Setting:
    return Setting(
        "latitude",
        description,
        parse_latitude_deg,
        default_deg,
        DEGREES,
        limits="-90 to 90",
        aliases=("φ", "phi", "lat"),
        stays_in_degrees=True,
    )


def angle_text(angle_deg: float, second_decimals: int = 0) -> str:
    """An angle that is in degrees on every sheet, such as a latitude. `AngleUnit.text` writes the others."""
    return AngleUnit().text(angle_deg, second_decimals)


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


def input_text(setting: Setting, value: float, angles: AngleUnit) -> str:
    """An input with its unit, and with all the figures that were given. A level goes by its name."""
    if name := setting.name_of(value):
        return name
    if setting.unit != DEGREES:
        return f"{number(value, 'z.12g')} {setting.unit}".strip()
    if angles.in_gon and setting.follows_gon:
        return f"{number(angles.of_degrees(value), 'z.10g')} gon"
    return angle_text(value, 2)


def value_text(value: float, unit: str, decimals: int | None, angles: AngleUnit, figures: int = 6) -> str:
    """A result with its unit: to so many decimals, or if those are None, to so many significant figures."""
    if unit == DEGREES:
        return angles.text(value, 2)
    if angles.in_gon and unit in CENTESIMAL:
        value /= CENTESIMAL[unit].size
        unit = CENTESIMAL[unit].name
    digits = rounded(value, figures) if decimals is None else number(value, f"z.{decimals}f")
    return digits + "″" if unit == SECONDS else f"{digits} {unit}".strip()
