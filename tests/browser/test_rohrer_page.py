"""Rohrer's chart in a browser. Tolerances are 0.1 mm on the author's scales."""

import numpy as np
import pytest
from surveying_pages import (
    CASES,
    assert_near,
    mm_per_share,
    seeded,
    shift,
    solved,
    span_mm,
    start,
)


def test_rohrers_handles_set_his_four_variables(drawn, open_page):
    page = open_page(drawn("rohrer", ".html"))
    page.type(zenith="79°29'03.9\"", s="6.72923km")
    assert page.read("height_difference") == pytest.approx(1249.21, abs=0.005)  # his example
    shift(page, "height", (0, 62.7))  # 1 km of H is 10 km / r × 40 mm on BC
    assert page.entered("height") == pytest.approx(2280, abs=15)
    shift(page, "ordinate", (0, -40))
    assert page.entered("ordinate") == 0
    shift(page, "s", (-500 * np.log10(6729.23 / 5000), 0))  # on scale I
    assert page.entered("s") == pytest.approx(5000, abs=20)
    shift(page, "zenith", (-60, 0))
    assert page.entered("zenith") == 55
    assert span_mm(page, "second pair") == pytest.approx(span_mm(page, "on scale II"))


@pytest.mark.parametrize(
    ("settings", "ordinates_km", "mm_per_m"),
    [({}, (-150, 150), 40), ({"grid": "utm", "k": 0.13, "scale": 0.5}, (160, 840), 10)],
)
def test_rohrers_height_with_short_and_long_sides_and_below_sea_level(
    drawn, open_page, settings, ordinates_km, mm_per_m
):
    cases = seeded(s=(300, 15000), zenith=(55, 125), height=(-400, 4000), ordinate=ordinates_km, target=(0, 4))
    cases["s"][:3], cases["zenith"][:3], cases["height"][:3] = [1000, 10000, 3000], [55, 125, 90], [4000, 4000, 0]
    cases["instrument"] = np.full(CASES, 1.5)
    shown = start(open_page, drawn("rohrer", ".html", **settings)).work(cases)
    wanted = solved("height", cases, **settings)
    assert_near(shown["side_correction"], wanted["side_correction"], mm_per_m)
    # A term of a few centimetres is shown to a tenth of a millimetre, which is coarser than its scale.
    mm_per_term = mm_per_share(250) / wanted["curvature_term"].clip(0.1)
    assert_near(shown["curvature_term"], wanted["curvature_term"], mm_per_term)
    for name in ("slope_term", "height_difference", "simple"):
        assert_near(shown[name], wanted[name], mm_per_m)
