"""The options that turn or space a chart of two adjacent scales."""

import json

import numpy as np
import pytest

import nomograms
from nomograms.reading.files import read_file
from nomograms.reading.words import words_of

SQUARES = "A = D^2"


def numerals_of(path):
    """The place of each numeral of the chart, by its text."""
    page = read_file(path).pages[0]
    return {word.string: word.centre for word in words_of(page.glyphs) if not page.style.is_unmeasured(word.colour)}


def test_a_landscape_sheet_has_level_scales_that_read_like_lines_of_text(tmp_path):
    settings = {"D": "1..10", "orientation": "landscape", "D.label": "Diameter of the largest circle", "A.unit": "mm²"}
    path = nomograms.draw_chart(SQUARES, tmp_path / "chart.pdf", settings=settings).path
    verification = nomograms.verify_file(path)
    assert verification.ok
    assert read_file(path).pages[0].size_mm == pytest.approx((297, 210), abs=0.01)
    places = numerals_of(path)
    assert places["90"][1] == pytest.approx(places["100"][1], abs=0.01)
    assert places["90"][0] < places["100"][0]
    assert places["100"][1] < places["1"][1]


def test_solve_works_on_level_scales(run):
    result = run("solve", SQUARES, "D=1..10", "D=7", "orientation=landscape", "--json")
    assert json.loads(result.stdout)["results"]["A"]["chart"] == pytest.approx(49, abs=0.01)


def test_the_variable_with_a_linear_axis_is_spaced_evenly(tmp_path):
    path = nomograms.draw_chart(SQUARES, tmp_path / "chart.svg", settings={"D": "1..10", "A.axis": "linear"}).path
    places = numerals_of(path)
    steps_mm = np.diff([places[numeral][1] for numeral in ("82", "90", "98")])
    assert steps_mm[0] == pytest.approx(steps_mm[1], abs=0.01)


def test_two_axes_are_kept_if_the_equation_allows_it_and_else_refused(tmp_path):
    settings = {"D": "1..10", "D.axis": "log", "A.axis": "log"}
    assert nomograms.draw_chart(SQUARES, tmp_path / "chart.svg", settings=settings).verification.ok
    with pytest.raises(nomograms.InputError, match="cannot be linear"):
        nomograms.draw_chart(SQUARES, tmp_path / "chart.svg", settings=settings | {"A.axis": "linear"})


def test_order_puts_the_first_named_variable_on_the_left(tmp_path):
    settings = {"D": "1..9", "order": "A,D"}
    places = numerals_of(nomograms.draw_chart(SQUARES, tmp_path / "chart.svg", settings=settings).path)
    assert places["80"][0] < max(x for text, (x, _) in places.items() if text.startswith("8."))
