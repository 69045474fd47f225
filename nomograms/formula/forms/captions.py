"""What must be written at the scales and curves of an equation's chart.

A heading may be wrapped, so each of its parts is claimed by itself. Stored files are held to these
patterns, so a new wording is added to them and replaces nothing.
"""

import re
from collections.abc import Iterator

import numpy as np

from nomograms.claims.words import Caption
from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.forms.form import PART
from nomograms.formula.problem.variables import Variable

REACH_MM = 45.0  # from a scale's end to the last row of a long heading
_CORNERS = 25  # of a curved scale, that are enough to tell what stands near it
_LONGEST_UNCUT = 3  # letters of a word that fit the narrowest heading
_ANY_START = "(.* )?"

# How the heading of a family of curves begins, in each language.
ANY_CURVES = "(Curves:|Kurven:|and also|und auch) "
UPRIGHT_CURVES = "(Upright numerals|Stehende Ziffern): "
SLANTED_CURVES = "(Slanted numerals|Schräge Ziffern): "


def heading_captions(owner: str, variable: Variable, near: Floats, reach_mm: float = REACH_MM) -> Iterator[Caption]:
    """The variable's name, unit and label, near a line."""
    yield Caption(owner, PART, variable.shown, f"{_ANY_START}{_first_row(variable.shown)}( in( .*)?)?", near, reach_mm)
    if unit := variable.quantity.unit:
        yield unit_caption(owner, unit, near, reach_mm)
    if variable.label:
        yield Caption(owner, PART, variable.label, f"{_first_row(variable.label)}( ?,.*)?", near, reach_mm)


def unit_caption(owner: str, unit: str, near: Floats, reach_mm: float = REACH_MM) -> Caption:
    return Caption(owner, PART, unit, _ANY_START + _first_row(unit), near, reach_mm)


def _first_row(text: str) -> str:
    """A pattern for a text, or for as much of it as stands before a line break. A long word may be cut too."""
    words = []
    for word in text.split():
        letters = [re.escape(letter) for letter in word]
        if len(word) <= _LONGEST_UNCUT:
            words.append("".join(letters))
        else:
            words.append(letters[0] + letters[1] + "".join(f"(?: ?{letter}|$)" for letter in letters[2:]))
    return words[0] + "".join(f"(?: {word}|$)" for word in words[1:])


def second_unit(variable: Variable) -> str:
    """What names a second graduation: its unit, or else its label."""
    assert variable.also
    return variable.also.get("unit") or variable.also["label"]


def curves_caption(variable: Variable, start: str, near: Floats, reach_mm: float = REACH_MM) -> Caption:
    """The one line that heads a family of curves. `start` is the pattern of its first words."""
    unit = variable.quantity.unit
    heading = f"{variable.shown} in {unit}" if unit else variable.shown
    label = re.escape(f"{variable.label}, ") if variable.label else "(.*, )?"  # format 1 stored no labels
    return Caption(f"curves of {variable.name}", PART, heading, start + label + re.escape(heading), near, reach_mm)


def carried_up(corners: Floats, top_mm: float) -> Floats:
    """A line, and then the way straight up from its highest point, on which a crowded scale's heading stands."""
    corners = np.concatenate([corners[: -1 : 1 + len(corners) // _CORNERS], corners[-1:]])
    summit = int(corners[:, 1].argmax())
    back_to_summit = corners[summit:-1][::-1]
    return np.vstack([corners, back_to_summit, (corners[summit, 0], top_mm)])
