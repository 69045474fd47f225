"""An equation's slide rule and disc, worked in a browser."""

import numpy as np
import pytest
from measuring import ROOT

import nomograms

BICYCLE = ROOT / "layouts" / "bicycle-speed.toml"
FORMS = ["rule", "disc"]
MM_PER_DECADE = {"rule": 124, "disc": 255}  # of the speed's scale, which runs from 1.2 to 120 km/h


def speed(F, R, n, d):  # noqa: N803
    return np.pi * d / 100 * n * F / R * 60 / 1000


def apart_mm(form, found, wanted):
    return np.abs(np.log10(found / wanted)).max() * MM_PER_DECADE[form]


@pytest.mark.parametrize("form", FORMS)
def test_a_hundred_cases_are_read_within_a_tenth_of_a_millimetre(form, drawn, open_page):
    random = np.random.default_rng(18)
    cases = {
        "F": random.integers(22, 57, 100),
        "R": random.integers(10, 51, 100),
        "n": random.uniform(40, 130, 100).round(2),
        "d": random.uniform(40, 80, 100).round(2),
    }
    page = open_page(drawn(BICYCLE, ".html", form=form))
    found = page.work(cases)["v"]
    assert apart_mm(form, found, speed(**cases)) < 0.1
    solved = nomograms.Nomogram(BICYCLE, form=form).solve(**cases)
    assert apart_mm(form, found, solved["v"].chart) < 0.1

    page.choose("Find n: Cadence")
    backwards = {name: cases[name][:20] for name in ("F", "R", "d")} | {"v": speed(**cases)[:20]}
    assert apart_mm(form, page.work(backwards)["n"], cases["n"][:20]) < 0.1


def test_dragging_the_cursor_and_the_slide_changes_the_fields(drawn, open_page):
    page = open_page(drawn(BICYCLE, ".html", form="rule"))
    tenth_of_a_decade = (MM_PER_DECADE["rule"] / 10, 0)
    page.drag("n", page.grip("n") + tenth_of_a_decade)
    assert page.entered("n") == pytest.approx(90 * 10**0.1, rel=0.01)
    start = page.grip("d") - (60, 5)  # clear of the cursor
    page.drag_between(start, start - tenth_of_a_decade)
    assert page.entered("d") == pytest.approx(68 / 10**0.1, rel=0.01)
    assert page.read("v") == pytest.approx(speed(50, 19, page.entered("n"), page.entered("d")), rel=0.001)


def test_turning_the_arm_and_the_disc_changes_the_fields(drawn, open_page):
    page = open_page(drawn(BICYCLE, ".html", form="disc"))
    pin = page.instruments("arm").locator("circle")
    centre = complex(float(pin.get_attribute("cx")), float(pin.get_attribute("cy")))
    tenth_of_a_decade = np.exp(-1j * np.radians(17.45))  # clockwise; two decades take 349°

    def turn(start, by):
        end = centre + (start - centre) * by
        page.drag_between((start.real, start.imag), (end.real, end.imag))

    turn(complex(*page.grip("n")), tenth_of_a_decade)
    assert page.entered("n") == pytest.approx(90 * 10**0.1, rel=0.01)
    turn(centre + 50, 1 / tenth_of_a_decade)
    assert page.entered("d") == pytest.approx(68 / 10**0.1, rel=0.01)
    assert page.read("v") == pytest.approx(speed(50, 19, page.entered("n"), page.entered("d")), rel=0.001)
