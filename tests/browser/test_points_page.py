"""A points chart is worked on its page by markers."""

import numpy as np
import pytest
from points_models import AWKWARD, AWKWARD_SETTINGS, awkward_cases

import nomograms


@pytest.fixture(scope="module")
def chart():
    return nomograms.Nomogram(AWKWARD, AWKWARD_SETTINGS)


@pytest.fixture(scope="module")
def path(chart, tmp_path_factory):
    return chart.save(tmp_path_factory.mktemp("points") / "chart.html").path


def test_a_hundred_cases_are_within_a_tenth_of_a_millimetre_of_solve(chart, path, open_page):
    cases, _ = awkward_cases(100)
    shown = open_page(path).work(cases)
    solved = chart.solve(**cases)
    # No scale of A4 has 300 mm, and each of these spans more than its factor.
    assert shown["points.total"] == pytest.approx(solved["points.total"].chart, abs=0.1 * 100 / 300)
    assert shown["y"] == pytest.approx(solved["y"].chart, abs=0.1 * 10 / 300)
    assert shown["p"] == pytest.approx(solved["p"].chart, rel=0.1 * 10 / 300, nan_ok=True)


def test_dragging_a_marker_along_its_row_changes_its_field_and_the_result(path, open_page):
    page = open_page(path)
    page.type(age=80, sex="male", bp=200, k=0, tiny=0, grade="well differentiated")
    target = page.grip("age")
    page.type(age=70)
    page.drag("age", target)
    assert page.entered("age") == pytest.approx(80, abs=0.2)
    assert page.read("y") == pytest.approx(0.004 * (page.entered("age") - 47) ** 2 + 4, abs=0.004)


def test_the_marker_goes_to_the_row_of_the_level_that_is_typed(path, open_page):
    page = open_page(path)
    page.type(sex="male")
    height_mm = page.grip("age")[1]
    page.type(sex="female")
    assert abs(page.grip("age")[1] - height_mm) > 5


def test_both_values_of_a_folded_term_are_found_from_the_result(path, open_page):
    page = open_page(path)
    page.choose("Find age")
    page.type(sex="male", bp=100, k=0, tiny=0, grade="well differentiated", y=2.6)
    assert np.array([page.read("age"), page.read("age_2")]) == pytest.approx([27, 67], abs=0.05)
