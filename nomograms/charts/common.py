"""Settings and notes that several charts share."""

import math
from collections.abc import Sequence

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.notes import Note, Paragraph
from nomograms.drawing.scales.steps import DECIMAL, SEXAGESIMAL, exact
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


def rounded(value: float, figures: int = 1) -> str:
    """A number to so many significant figures, written in full."""
    return DECIMAL.write(exact(float(f"{value:.{figures}g}")))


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


def facts_note(constants: str, by_hand: str, source: str, scale: float, more: Sequence[Paragraph] = ()) -> Note:
    """The note that closes every sheet. `by_hand` is the error of a result, in words."""
    accuracy = say(
        "Settings good to {setting} mm give a result good to about {error}.",
        setting=number(SETTING_ERROR_MM),
        error=by_hand,
    )
    size = say("Print at 100 %, never “fit to page”, and measure both check bars.")
    if scale != 1:
        size = say("Drawn at {scale} times the standard size.", scale=number(scale)) + " " + size
    rows: list[Paragraph] = [(say("Constants"), constants)] if constants else []
    rows += [(say("Accuracy"), accuracy), *more, (say("Scale"), size), *[(say("Source"), source)] * bool(source)]
    return Note(say("About this sheet"), rows, on_right=True)
