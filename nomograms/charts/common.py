"""Settings and notes that several charts share."""

from collections.abc import Sequence

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.notes import Note, Paragraph
from nomograms.drawing.steps import DECIMAL, SEXAGESIMAL, exact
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
    return SEXAGESIMAL.write(exact(round(angle_deg * 3600, second_decimals)) / 3600)


def rounded(value: float, figures: int = 1) -> str:
    """A number to so many significant figures, written in full."""
    return DECIMAL.write(exact(float(f"{value:.{figures}g}")))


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
    rows += [(say("Accuracy"), accuracy), *more, (say("Scale"), size), (say("Source"), source)]
    return Note(say("About this sheet"), rows, on_right=True)
