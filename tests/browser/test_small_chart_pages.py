"""Jordan's aids, Haidl's chart and the printer's test sheet in a browser. Tolerances are 0.1 mm on their scales."""

import numpy as np
import pytest
from pages import PHONE
from surveying_pages import (
    PIXEL_MM,
    assert_near,
    mm_per_share,
    seeded,
    solved,
)


def assert_stays_under_the_mouse(page, sets):
    target = page.grip(sets, "marker") + (0, -20)
    page.drag(sets, target, "marker")
    assert page.grip(sets, "marker") == pytest.approx(target, abs=PIXEL_MM)


@pytest.mark.parametrize("chart", ["franke", "seyfert", "voigt"])
def test_the_direction_coefficients_from_either_pair_of_inputs(drawn, open_page, chart):
    polar = seeded(bearing=(0, 360), s=(200, 20000))
    polar["bearing"][:5], polar["s"][:5] = [0, 90, 180.1, 269.9, 45], [1000, 9999, 2500, 400, 10000]
    page = open_page(drawn(chart, ".html"))
    if chart != "voigt":
        assert_stays_under_the_mouse(page, "bearing s")
    for procedure, cases in enumerate((polar, seeded(dx=(-5000, 5000), dy=(-5000, 5000)))):
        page.choose(procedure)
        shown, wanted = page.work(cases), solved(chart, cases)
        entered = 10 ** np.floor(np.log10(wanted["s"] / 1000))
        for name in "ab":
            on_rule = mm_per_share(125) / np.abs(wanted[name]).clip(1e-6)
            on_net = entered * {"franke": 145, "seyfert": 80}.get(chart, 0) / 20.6265
            assert_near(shown[name], wanted[name], on_rule if chart == "voigt" else on_net)
        assert shown["xi"] == pytest.approx(wanted["xi"], abs=0.001)
        assert shown["eta"] == pytest.approx(wanted["eta"], abs=0.001)


def test_a_finger_moves_voigts_cursor_on_a_german_page_in_gon(drawn, open_page):
    page = open_page(drawn("voigt", ".html", lang="de", angles="gon"), PHONE)
    page.type(bearing="20", s="2km")
    assert (page.read("a"), page.read("b")) == pytest.approx(31.831 * np.array([-0.309017, 0.951057]), abs=0.002)
    assert page.sentences[1] == "Den Läufer auf 20,000 gon auf Z stellen."
    tab = page.grip("bearing", "cursor")
    page.touch((page.on_screen(tab), page.on_screen(tab - (125 * np.log10(2), 0))))
    assert np.sin(page.entered("bearing") * np.pi / 100) == pytest.approx(np.sin(np.pi / 5) / 2, rel=0.02)
    assert page.entered("s") == 2000


def test_haidls_correction_and_heights(drawn, open_page):
    cases = seeded(s=(300, 40000), zenith=(60, 120), k=(0, 0.3))
    page = open_page(drawn("haidl", ".html"))
    assert_stays_under_the_mouse(page, "k")
    shown, wanted = page.work(cases), solved("height-haidl", cases)
    assert_near(shown["delta"], wanted["delta"], mm_per_share(115) / wanted["delta"])
    for name in ("height_difference", "strict", "simple"):
        assert shown[name] == pytest.approx(wanted[name], abs=0.002)


def test_a_printers_scale_from_the_measured_lengths(drawn, open_page):
    page = open_page(drawn("calibration", ".html"))
    page.type(X=151.5, Y="24.5cm")
    assert (page.read("scale_x"), page.read("scale_y")) == (101, 98)
