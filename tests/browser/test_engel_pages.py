"""Engel's diagrams in a browser. Tolerances are 0.1 mm on the author's scales."""

import math
import re

import pytest
from surveying_pages import (
    PIXEL_MM,
    assert_near,
    needles,
    seeded,
    shift,
    solved,
    span_mm,
    start,
    turn,
)

import nomograms


def test_engels_ray_level_line_band_and_dividers_follow_the_mouse(drawn, open_page):
    page = start(open_page, drawn("engel-1", ".html"), 0, a=50, b=40, latitude=45)
    assert span_mm(page, "taken") == pytest.approx(122.9, abs=0.1)  # his 100 mm to the metre
    shift(page, "b", (58.16, 0))  # BC is 400 mm for 68.78 km
    assert page.entered("b") == pytest.approx(50, abs=0.15)
    before_mm = span_mm(page, "dividers")
    shift(page, "b", (-20, 0), "dividers")
    assert span_mm(page, "dividers") == pytest.approx(before_mm - 20, abs=PIXEL_MM)
    crossing = page.grip("a b", "marker") + (-30, 40)
    page.drag("a b", crossing, "marker")
    assert needles(page, "taken")[1] == pytest.approx(crossing, abs=PIXEL_MM)
    assert page.read("p") == pytest.approx(span_mm(page, "taken") / 100, abs=0.0001)

    at_45_m = page.read("p")
    shift(page, "latitude", (0, -30))
    assert page.entered("latitude") == 0
    assert page.read("p") / at_45_m == pytest.approx(1.0067, abs=0.0002)  # r²(45°) / r²(0°) on Bessel's ellipsoid


def test_a_long_span_is_taken_from_a_dashed_line(drawn, open_page):
    page = start(open_page, drawn("engel-1", ".html"), 0, a="60km", b="60000m", latitude="47°45′")
    assert span_mm(page, "dividers") == pytest.approx(100 * (page.read("p") - 2), abs=0.02)
    assert "from the dashed line 2 " in page.sentences[3]
    page.type(a=700)
    assert page.text("p") == ""
    assert "670 km" in page.message


def test_the_special_lines_of_diagram_one(drawn, open_page):
    page = start(open_page, drawn("engel-1", ".html"), "Spherical excess, on JK")
    cases = seeded(area=(0, 1300), latitude=(0, 90))
    assert_near(page.work(cases)["excess"], solved("excess", cases)["excess"], 100)
    page.choose("Stretch of 1 km, on AM")
    cases = seeded(y=(-130e3, 130e3), latitude=(0, 90))
    assert_near(page.work(cases)["stretch"], solved("distortion", cases)["stretch"], 1000)
    page.choose("log s − log S, on AL")
    page.type(y1="40km", y2="60km", latitude=45)
    # M (y₁² + y₁y₂ + y₂²) / 6r², with Engel's log 2r² = 13.9103121
    assert page.read("log_stretch") == pytest.approx(1e7 * math.log10(math.e) * 7.6e9 / 3 / 10**13.9103121, abs=0.02)


@pytest.mark.parametrize(("chart", "a_km", "b_km", "mm_per_unit"), [("engel-1", 67, 68, 100), ("engel-2", 77, 39, 25)])
def test_engels_term_at_any_latitude_and_with_any_signs(drawn, open_page, chart, a_km, b_km, mm_per_unit):
    cases = seeded(a=(-2 * a_km, 2 * a_km), b=(-2 * b_km, 2 * b_km), latitude=(-90, 90))
    cases["a"][:4], cases["b"][:4] = [0, a_km, a_km, 0.5], [b_km, 0, b_km, 0.5]
    cases["latitude"][:4] = [0, 45, 90, 0]
    shown = start(open_page, drawn(chart, ".html"), 0).work(cases)
    assert_near(shown["p"], solved(chart, cases)["p"], mm_per_unit)


def test_the_line_lm_both_ways(drawn, open_page):
    page = start(open_page, drawn("engel-2", ".html"), "Logarithmic additament, on LM")
    cases = seeded(a=(10, 100), b=(-1.5, 1.5))
    assert_near(page.work(cases)["units"], solved("log-additament", cases)["units"], 2)
    page.choose("From an additament to the change, on LM")
    cases = seeded(a=(10, 100), units=(-400, 400))
    assert_near(page.work(cases)["b"], solved("log-additament", cases)["b"], 100)


def test_a_working_carries_the_dividers_over_both_of_engels_sheets(tmp_path, open_page):
    inputs = {"x": "20km", "y": "45km", "s": "40km", "bearing": 25, "scale": 0.5}
    solution = nomograms.solve_task("soldner-direct", inputs, tmp_path / "worked.html")
    page = open_page(solution.drawn.path)
    assert page.read("x2") == pytest.approx(solution.results["x2"].chart, abs=1e-4)
    units_seen = set()
    for sentence in solution.steps:
        assert page.step == sentence
        if read := re.search(r"dividers give ([\d.]+).*?( m|″)\.", sentence):
            units_seen.add(read[2])
            wanted_mm = float(read[1]) * {" m": 50, "″": 12.5}[read[2]]
            assert [span_mm(page, name) for name in ("taken", "carried")] == pytest.approx([wanted_mm] * 2, abs=0.1)
        turn(page, "forward")
    assert units_seen == {" m", "″"}
