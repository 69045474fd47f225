"""Smetana's rule and his curves in a browser. Tolerances are 0.1 mm on the author's scales."""

import re

import numpy as np
import pytest
from surveying_pages import (
    CASES,
    assert_near,
    mm_per_share,
    seeded,
    shift,
    solved,
    start,
    turn,
)

import nomograms

EXAMPLE = {"xa": 1000, "ya": 2000, "xb": 950, "yb": 2086.6, "ra": 110, "rb": 20}


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """His example. Its page has the rule's own procedures too, and so serves all tests of the rule."""
    return nomograms.solve_task("intersect", EXAMPLE, tmp_path_factory.mktemp("smetana") / "worked.html")


def hairline_mm(page, number):
    hairline = page.tab.locator(f'.instrument[data-name="cursor {number}"] .hairline')
    return float(hairline.get_attribute("x1"))


def slide_mm(page):
    transform = page.tab.locator('.instrument[data-name="slide"] > g').get_attribute("transform")
    return float(re.match(r"translate\((.*?),", transform)[1])


def test_smetanas_working_makes_the_eleven_settings_forwards_and_back(worked, open_page):
    page = open_page(worked.drawn.path)
    assert page.sentences == list(worked.steps)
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
        re.sub(r"\.0+\b|(?<=\.\d)0\b", "", each) for each in worked.steps[2:]
    ]


def test_smetanas_slide_and_cursors_change_what_they_are_set_to(worked, open_page):
    page = start(open_page, worked.drawn.path, "Intersection", station="best", form="best", **EXAMPLE)
    turn(page, "fit")
    tenth_mm = 250 * np.log10(1.1)
    shift(page, "station form xb yb", (-tenth_mm, 0), "cursor")  # cursor 2, on 1 − q₁ = 1.21
    assert "1 − q₁ = 1.1" in page.sentences[4]
    page.type(**EXAMPLE)
    on_slide = page.grip("ra", "cutout") - (100, 10)
    page.drag_between(on_slide, on_slide + (tenth_mm, 0))
    assert np.tan(np.radians(page.entered("ra"))) == pytest.approx(1.1 * np.tan(np.radians(110)), rel=0.007)
    assert page.entered("rb") == 20

    page.choose("Use the rule freely")
    page.type(slide=250 * np.log10(2), cursor1=250 * np.log10(6))
    # From the top: cos, sin, N, cot, tan; n, 1 − n, 1 + n and those backwards; tan, cot, N.
    rows = [page.read(f"row{number}") for number in (3, 6, 7, 8, 11, 12, 14)]
    assert rows == pytest.approx([0.06, 0.03, 0.97, 1.03, 3, np.degrees(np.arctan(6)), 6], rel=1e-4)


def test_smetanas_intersection_in_all_quadrants_and_on_the_axes(worked, open_page):
    given = seeded(base=(0, 360), length=(50, 3000), at_a=(15, 80), at_b=(15, 80), xa=(-5e3, 5e3), ya=(-5e3, 5e3))
    # Rays and bases along an axis, or too near one for the scale of tangents, and two rays that never meet.
    given["base"][:8] = [0, 90, 45, 135, 30, 60, 0.2, 10]
    given["at_a"][:8] = [45, 45, 45, 45, 59.8, 30.3, 50, 100]
    given["at_b"][:8] = [45, 60, 45, 45, 29.9, 70, 60, 100]
    side = np.where(np.arange(CASES) % 16 < 8, 1, -1)
    cases = {
        "xa": given["xa"],
        "ya": given["ya"],
        "xb": given["xa"] + (given["length"] * np.cos(np.radians(given["base"]))).round(3),
        "yb": given["ya"] + (given["length"] * np.sin(np.radians(given["base"]))).round(3),
        "ra": (given["base"] + side * given["at_a"]) % 360,
        "rb": (given["base"] + 180 - side * given["at_b"]) % 360,
    }
    page = start(open_page, worked.drawn.path, "Intersection")
    for choices in ({"station": "best", "form": "best"}, {"station": "b", "form": "cot"}):
        page.type(**choices)
        shown, wanted = page.work(cases), solved("intersect", cases, **choices)
        for axis in "xy":
            nearer_m = np.minimum(*(np.abs(wanted[axis] - cases[axis + station]) for station in "ab"))
            assert_near(shown[axis], wanted[axis], mm_per_share(250) / nearer_m.clip(1))
        for name in ("expected_error", "relative_error"):
            assert shown[name] == pytest.approx(wanted[name], abs=0.001, nan_ok=True)


def test_smetanas_point_error_between_the_curves(drawn, open_page):
    cases = seeded(x=(20, 140), y=(-28, 128)) | {"base": np.full(CASES, 100)}
    shown = open_page(drawn("smetana-errors", ".html")).work(cases)
    north_m, east_m = cases["x"], cases["y"]
    angle_deg = np.degrees(np.arctan2(east_m, north_m) + np.arctan2(100 - east_m, north_m))
    is_inside = (angle_deg > 40) & (angle_deg < 130)
    # His formula VII, from the better station.
    squares = [
        y**2 * ((y / 100 - 1) ** 2 + 1) + north_m**2 * ((y / 100 - 1) ** 2 + 1.3) for y in (east_m, 100 - east_m)
    ]
    error_cm = 0.051 * np.sqrt(3 * np.minimum(*squares))
    assert (np.isfinite(shown["M"]) == is_inside).all()
    # `solve` has no such task. At the outer arc the next curve is missing, and a reader too must guess its course.
    off_cm = np.abs(shown["M"] - error_cm)
    assert off_cm[is_inside & (angle_deg > 45)].max() < 0.02  # the accuracy that the sheet states
    assert off_cm[is_inside].max() < 0.11
    assert shown["gamma"][is_inside] == pytest.approx(angle_deg[is_inside], abs=0.06)
