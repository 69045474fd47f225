"""Dragging the instruments of the historical charts, and playing the steps of their tasks."""

import re

import numpy as np
import pytest
from pages import PHONE

import nomograms

PIXEL_MM = 0.7  # of an A2 sheet that fits the window; the mouse is placed no more finely
SMETANAS_EXAMPLE = {"xa": 1000, "ya": 2000, "xb": 950, "yb": 2086.6, "ra": 110, "rb": 20}


def shift(page, sets, by_mm, kind="marker"):
    page.drag(sets, page.grip(sets, kind) + by_mm, kind)


def needles(page, name):
    """Where the two points of a pair of dividers stand."""
    span = page.tab.locator(f'.instrument[data-kind="dividers"][data-name="{name}"] line')
    return np.array([[float(span.get_attribute(axis + end)) for axis in "xy"] for end in "12"])


def span_mm(page, name):
    return float(np.linalg.norm(np.diff(needles(page, name), axis=0)))


def hairline_mm(page, number):
    hairline = page.tab.locator(f'.instrument[data-name="cursor {number}"] .hairline')
    return float(hairline.get_attribute("x1"))


def slide_mm(page):
    transform = page.tab.locator('.instrument[data-name="slide"] > g').get_attribute("transform")
    return float(re.match(r"translate\((.*?),", transform)[1])


def turn(page, button, times=1):
    page.tab.evaluate(f"for (let i = 0; i < {times}; i++) document.getElementById('{button}').click()")


def test_engels_ray_level_line_band_and_dividers_follow_the_mouse(drawn, open_page):
    page = open_page(drawn("engel-1", ".html"))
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
    page = open_page(drawn("engel-1", ".html"))
    page.type(a="60km", b="60000m", latitude="47°45′")
    assert span_mm(page, "dividers") == pytest.approx(100 * (page.read("p") - 2), abs=0.02)
    assert "from the dashed line 2 " in page.sentences[3]
    page.type(a=700)
    assert page.text("p") == ""
    assert "670 km" in page.message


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


def test_smetanas_slide_and_cursors_change_what_they_are_set_to(drawn, open_page):
    page = open_page(drawn("smetana", ".html"))
    tenth_mm = 250 * np.log10(1.1)
    shift(page, "station form xb yb", (-tenth_mm, 0), "cursor")  # cursor 2, on 1 − q₁ = 1.21
    assert "1 − q₁ = 1.1" in page.sentences[4]
    page.type(**SMETANAS_EXAMPLE)
    on_slide = page.grip("ra", "cutout") - (100, 10)
    page.drag_between(on_slide, on_slide + (tenth_mm, 0))
    assert np.tan(np.radians(page.entered("ra"))) == pytest.approx(1.1 * np.tan(np.radians(110)), rel=0.007)
    assert page.entered("rb") == 20

    page.choose("Use the rule freely")
    page.type(slide=250 * np.log10(2), cursor1=250 * np.log10(6))
    # From the top: cos, sin, N, cot, tan; n, 1 − n, 1 + n and those backwards; tan, cot, N.
    rows = [page.read(f"row{number}") for number in (3, 6, 7, 8, 11, 12, 14)]
    assert rows == pytest.approx([0.06, 0.03, 0.97, 1.03, 3, np.degrees(np.arctan(6)), 6], rel=1e-4)


def test_a_finger_moves_voigts_cursor_on_a_german_page_in_gon(drawn, open_page):
    page = open_page(drawn("voigt", ".html", lang="de", angles="gon"), PHONE)
    page.type(bearing="20", s="2km")
    assert (page.read("a"), page.read("b")) == pytest.approx(31.831 * np.array([-0.309017, 0.951057]), abs=0.002)
    assert page.sentences[1] == "Den Läufer auf 20,000 gon auf Z stellen."
    tab = page.grip("bearing", "cursor")
    page.touch((page.on_screen(tab), page.on_screen(tab - (125 * np.log10(2), 0))))
    assert np.sin(page.entered("bearing") * np.pi / 100) == pytest.approx(np.sin(np.pi / 5) / 2, rel=0.02)
    assert page.entered("s") == 2000


@pytest.mark.parametrize(("chart", "sets"), [("franke", "bearing s"), ("seyfert", "bearing s"), ("haidl", "k")])
def test_a_marker_stays_under_the_mouse(drawn, open_page, chart, sets):
    page = open_page(drawn(chart, ".html"))
    target = page.grip(sets, "marker") + (0, -20)
    page.drag(sets, target, "marker")
    assert page.grip(sets, "marker") == pytest.approx(target, abs=PIXEL_MM)


def test_smetanas_working_makes_the_eleven_settings_forwards_and_back(tmp_path, open_page):
    solution = nomograms.solve_task("intersect", SMETANAS_EXAMPLE, tmp_path / "worked.html")
    page = open_page(solution.drawn.path)
    assert page.sentences == list(solution.steps)
    closed_mm = slide_mm(page)
    turn(page, "forward", 5)
    assert page.step == "Set cursor 2 to 1.210 on N."
    tangents = np.tan(np.radians([60, 20]))
    assert slide_mm(page) - closed_mm == pytest.approx(250 * np.log10(tangents[0]), abs=0.01)
    apart_mm = 250 * np.log10(100 * tangents[1] / 1.2101)
    assert hairline_mm(page, 1) - hairline_mm(page, 2) == pytest.approx(apart_mm, abs=0.02)
    turn(page, "back")
    assert page.instruments("rowPointer").text_content() == "1 + n"
    assert page.instruments("cursor").count() == 1

    page.choose("Intersection")
    assert [re.sub(r"\.0+\b|(?<=\.\d)0\b", "", each) for each in page.sentences[2:]] == [
        re.sub(r"\.0+\b|(?<=\.\d)0\b", "", each) for each in solution.steps[2:]
    ]


def test_a_working_carries_the_dividers_over_both_of_engels_sheets(tmp_path, open_page):
    inputs = {"x": "20km", "y": "45km", "s": "40km", "bearing": 25}
    solution = nomograms.solve_task("soldner-direct", inputs, tmp_path / "worked.html")
    page = open_page(solution.drawn.path)
    assert page.read("x2") == pytest.approx(solution.results["x2"].chart, abs=1e-4)
    units_seen = set()
    for sentence in solution.steps:
        assert page.step == sentence
        if read := re.search(r"dividers give ([\d.]+).*?( m|″)\.", sentence):
            units_seen.add(read[2])
            wanted_mm = float(read[1]) * {" m": 100, "″": 25}[read[2]]
            assert [span_mm(page, name) for name in ("taken", "carried")] == pytest.approx([wanted_mm] * 2, abs=0.1)
        turn(page, "forward")
    assert units_seen == {" m", "″"}
