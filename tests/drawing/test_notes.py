"""Typesetting notes: formulas stay whole, and a long note is read in order."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import rectangle
from nomograms.drawing.page.arranging import arrange
from nomograms.drawing.page.notes import Note, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.page.wrapping import wrapped
from nomograms.drawing.pens import MEDIUM
from nomograms.drawing.text.lettering import Lettering

LETTERS = Lettering(2.0)
FORMULAS = ["h = a cot (z − δ)", "Δy₁₂ (1 − q₁) / (1 − q₂)", "α′ ± 180°", "12.5 km", "bmi = m / h²", "ρ (1 − k) a / 2r"]


@pytest.mark.parametrize("formula", FORMULAS)
@given(width_mm=st.floats(42, 120), words=st.integers(0, 12))
def test_a_formula_stays_on_one_line(formula, width_mm, words):
    text = "word " * words + formula + " holds everywhere"
    lines = wrapped(text, LETTERS, width_mm)
    assert any(formula in line for line in lines)
    assert " ".join(lines) == text
    assert max(map(LETTERS.length_mm, lines)) <= width_mm


def test_a_formula_that_is_longer_than_a_line_breaks_before_a_relation():
    assert wrapped("x = (100 + 200) / 3 = 100.000 m", LETTERS, 42) == ["x = (100 + 200) / 3", "= 100.000 m"]


@pytest.mark.parametrize(("orientation", "width_mm"), [("portrait", 210), ("landscape", 297)])
def test_a_chosen_orientation_is_kept(orientation, width_mm):
    figure = Drawing()
    figure.path(rectangle(0, 0, 100, 60), MEDIUM, closed=True)
    assert arrange(Plate("Title", "a = b", "", figure, [], orientation=orientation), (210, 297)).width_mm == width_mm


def test_a_long_note_runs_on_below_or_to_the_right():
    figure = Drawing()
    figure.path(rectangle(0, 0, 250, 110), MEDIUM, closed=True)
    steps = numbered(*("Follow the ray up to the line, and read it. " * (1 + index % 3) for index in range(16)))
    sheet = arrange(Plate("Title", "a = b", "", figure, [Note("Steps", steps, runs_on=True)]), (210, 297))
    leads = [text for text in sheet.drawing.texts if re.fullmatch(r"\d+\.", text.string)]
    in_reading_order = sorted(leads, key=lambda text: (round(text.x / 30), -text.y))
    assert [text.string for text in in_reading_order] == [f"{number}." for number in range(1, 17)]
    assert any(text.string == "Steps, continued" for text in sheet.drawing.texts)


def test_a_word_that_is_longer_than_a_line_gains_no_spaces():
    word = "Flüssigkeitsmittelpunktsgeschwindigkeit"
    lettering = Lettering(3.0)
    lines = wrapped(word, lettering, 40)
    assert "".join(lines) == word
    assert max(map(lettering.length_mm, lines)) <= 40
