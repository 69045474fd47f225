"""The page of the general slide rule reads what `solve` reads, within 0.1 mm on the scale that is read."""

import math

import numpy as np
import pytest

from nomograms.api.job import Job

CASES = 100
FURTHER_CASES = 20  # of each operation besides the product
TOLERANCE_MM = 0.1
LOG_LOG = {"scales": "LL03 LL02 [C] D LL2 LL3", "length": 125}
SHAPES = [pytest.param({}, 250, id="straight"), pytest.param({"shape": "disc"}, 510, id="disc")]


def seeded(low, high, count=FURTHER_CASES, seed=19):
    """Spread evenly over the logarithms."""
    return np.exp(np.random.default_rng(seed).uniform(math.log(low), math.log(high), count)).round(6)


def solved(operation, cases, settings):
    count = len(cases["x"])
    outcome = Job("slide-rule", {"operation": operation, **settings}).work({"y": np.full(count, np.nan)} | cases)
    return np.where(np.isin(np.arange(count), list(outcome.refusals)), np.nan, outcome.chart["result"])


def assert_near(shown, wanted, decade_mm):
    assert np.isfinite(wanted).sum() > len(wanted) / 2
    assert (np.isnan(shown) == np.isnan(wanted)).all()
    assert np.nanmax(np.abs(np.log10(shown / wanted))) * decade_mm < TOLERANCE_MM


@pytest.mark.parametrize(("settings", "length_mm"), SHAPES)
def test_products_quotients_roots_and_angles(drawn, open_page, settings, length_mm):
    page = open_page(drawn("slide-rule", ".html", **settings))
    two_numbers = {"x": seeded(0.01, 1000, CASES) * np.resize([1, -1], CASES), "y": seeded(0.01, 1000, CASES, seed=20)}
    two_numbers["x"][:3], two_numbers["y"][:3] = [1, 100, 2], [1, 0.1, 5]
    for title, operation, cases in [
        ("x × y", "multiply", two_numbers),
        ("x ÷ y", "divide", {name: values[:FURTHER_CASES] for name, values in two_numbers.items()}),
        ("√x", "sqrt", {"x": seeded(0.01, 1e5)}),
        ("sin x", "sin", {"x": np.append(seeded(0.4, 90)[1:], 90)}),
        ("tan x", "tan", {"x": seeded(0.4, 89)}),
    ]:
        page.choose(title)
        assert_near(page.work(cases)["result"], solved(operation, cases, settings), length_mm)


def test_powers_on_the_log_log_scales(drawn, open_page):
    page = open_page(drawn("slide-rule", ".html", **LOG_LOG))
    page.choose("xʸ")
    cases = {"x": seeded(0.05, 30), "y": seeded(0.3, 3, seed=20) * np.resize([1, -1], FURTHER_CASES)}
    assert_near(np.log(page.work(cases)["result"]), np.log(solved("power", cases, LOG_LOG)), 125)


def test_dragging_the_cursor_by_lg_2_doubles_the_product(drawn, open_page):
    page = open_page(drawn("slide-rule", ".html", **LOG_LOG))
    page.type(x=12, y=2)
    page.drag("y", page.grip("y") + (125 * math.log10(2), 0))
    assert (page.entered("y"), page.read("result")) == pytest.approx((4, 48), rel=0.005)
