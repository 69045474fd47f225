"""The note in which a sheet states its constants, its accuracy and its source."""

from collections.abc import Sequence

import numpy as np

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.claims.words import Said
from nomograms.drawing.page.notes import Note, Paragraph
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.language import number, say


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
    rows += [(say("Accuracy"), accuracy), *more, (say("Scale"), size), *[(say("Source"), source)] * bool(source)]
    return Note(say("About this sheet"), rows, on_right=True)


def error_by_hand(said: Said, procedure: str, in_percent: bool = False) -> float:
    """The root mean square error of a procedure in the verifier's simulation, for a statement of accuracy."""
    errors = said.errors_by_hand[procedure]
    if in_percent:
        errors = 100 * errors / said.exact[procedure]
    return float(np.sqrt(np.mean(errors[np.isfinite(errors)] ** 2)))
