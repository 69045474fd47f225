"""The pages of the historical charts read what `solve` reads. Tolerances are 0.1 mm on the authors' scales."""

import math

import numpy as np
import pytest

from nomograms.api.job import Job

CASES = 100
TOLERANCE_MM = 0.1


def seeded(**ranges):
    random = np.random.default_rng(19)
    return {name: random.uniform(low, high, CASES).round(5) for name, (low, high) in ranges.items()}


def solved(task, cases, **settings):
    """What `solve` reads on the chart. A case that it refuses is NaN."""
    job = Job(task, settings)
    count = len(next(iter(cases.values())))
    defaults = {name: np.full(count, np.nan if value is None else value) for name, value in job.defaults.items()}
    outcome = job.work(defaults | cases)
    is_refused = np.isin(np.arange(count), list(outcome.refusals))
    return {name: np.where(is_refused, np.nan, values) for name, values in outcome.chart.items()}


def assert_near(shown, wanted, mm_per_unit):
    assert np.isfinite(wanted).sum() > len(wanted) / 2
    assert (np.isnan(shown) == np.isnan(wanted)).all()
    assert np.nanmax(np.abs(shown - wanted) * mm_per_unit) < TOLERANCE_MM


def mm_per_share(decade_mm):
    """On a logarithmic scale."""
    return decade_mm / math.log(10)


@pytest.mark.parametrize(("chart", "a_km", "b_km", "mm_per_unit"), [("engel-1", 67, 68, 100), ("engel-2", 77, 39, 25)])
def test_engels_term_at_any_latitude_and_with_any_signs(drawn, open_page, chart, a_km, b_km, mm_per_unit):
    cases = seeded(a=(-2 * a_km, 2 * a_km), b=(-2 * b_km, 2 * b_km), latitude=(-90, 90))
    cases["a"][:4], cases["b"][:4] = [0, a_km, a_km, 0.5], [b_km, 0, b_km, 0.5]
    cases["latitude"][:4] = [0, 45, 90, 0]
    shown = open_page(drawn(chart, ".html")).work(cases)
    assert_near(shown["p"], solved(chart, cases)["p"], mm_per_unit)


def test_the_special_lines_of_diagram_one(drawn, open_page):
    page = open_page(drawn("engel-1", ".html"))
    page.choose("Spherical excess, on JK")
    cases = seeded(area=(0, 1300), latitude=(0, 90))
    assert_near(page.work(cases)["excess"], solved("excess", cases)["excess"], 100)
    page.choose("Stretch of 1 km, on AM")
    cases = seeded(y=(-130e3, 130e3), latitude=(0, 90))
    assert_near(page.work(cases)["stretch"], solved("distortion", cases)["stretch"], 1000)
    page.choose("log s − log S, on AL")
    page.type(y1="40km", y2="60km", latitude=45)
    # M (y₁² + y₁y₂ + y₂²) / 6r², with Engel's log 2r² = 13.9103121
    assert page.read("log_stretch") == pytest.approx(1e7 * math.log10(math.e) * 7.6e9 / 3 / 10**13.9103121, abs=0.02)


def test_the_line_lm_both_ways(drawn, open_page):
    page = open_page(drawn("engel-2", ".html"))
    page.choose("Logarithmic additament, on LM")
    cases = seeded(a=(10, 100), b=(-1.5, 1.5))
    assert_near(page.work(cases)["units"], solved("log-additament", cases)["units"], 2)
    page.choose("From an additament to the change, on LM")
    cases = seeded(a=(10, 100), units=(-400, 400))
    assert_near(page.work(cases)["b"], solved("log-additament", cases)["b"], 100)


@pytest.mark.parametrize(
    ("settings", "ordinates_km", "mm_per_m"), [({}, (-150, 150), 40), ({"grid": "utm", "k": 0.13}, (160, 840), 10)]
)
def test_rohrers_height_with_short_and_long_sides_and_below_sea_level(
    drawn, open_page, settings, ordinates_km, mm_per_m
):
    cases = seeded(s=(300, 15000), zenith=(55, 125), height=(-400, 4000), ordinate=ordinates_km, target=(0, 4))
    cases["s"][:3], cases["zenith"][:3], cases["height"][:3] = [1000, 10000, 3000], [55, 125, 90], [4000, 4000, 0]
    cases["instrument"] = np.full(CASES, 1.5)
    shown = open_page(drawn("rohrer", ".html", **settings)).work(cases)
    wanted = solved("height", cases, **settings)
    assert_near(shown["side_correction"], wanted["side_correction"], mm_per_m)
    # A term of a few centimetres is shown to a tenth of a millimetre, which is coarser than its scale.
    mm_per_term = mm_per_share(250) / wanted["curvature_term"].clip(0.1)
    assert_near(shown["curvature_term"], wanted["curvature_term"], mm_per_term)
    for name in ("slope_term", "height_difference", "simple"):
        assert_near(shown[name], wanted[name], mm_per_m)


def test_smetanas_intersection_in_all_quadrants_and_on_the_axes(drawn, open_page):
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
    page = open_page(drawn("smetana", ".html"))
    for choices in ({"station": "best", "form": "best"}, {"station": "b", "form": "cot"}):
        page.type(**choices)
        shown, wanted = page.work(cases), solved("intersect", cases, **choices)
        for axis in "xy":
            nearer_m = np.minimum(*(np.abs(wanted[axis] - cases[axis + station]) for station in "ab"))
            assert_near(shown[axis], wanted[axis], mm_per_share(250) / nearer_m.clip(1))
        for name in ("expected_error", "relative_error"):
            assert shown[name] == pytest.approx(wanted[name], abs=0.001, nan_ok=True)


@pytest.mark.parametrize("chart", ["franke", "seyfert", "voigt"])
def test_the_direction_coefficients_from_either_pair_of_inputs(drawn, open_page, chart):
    polar = seeded(bearing=(0, 360), s=(200, 20000))
    polar["bearing"][:5], polar["s"][:5] = [0, 90, 180.1, 269.9, 45], [1000, 9999, 2500, 400, 10000]
    page = open_page(drawn(chart, ".html"))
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


def test_haidls_correction_and_heights(drawn, open_page):
    cases = seeded(s=(300, 40000), zenith=(60, 120), k=(0, 0.3))
    shown, wanted = open_page(drawn("haidl", ".html")).work(cases), solved("height-haidl", cases)
    assert_near(shown["delta"], wanted["delta"], mm_per_share(115) / wanted["delta"])
    for name in ("height_difference", "strict", "simple"):
        assert shown[name] == pytest.approx(wanted[name], abs=0.002)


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


def test_a_printers_scale_from_the_measured_lengths(drawn, open_page):
    page = open_page(drawn("calibration", ".html"))
    page.type(X=151.5, Y="24.5cm")
    assert (page.read("scale_x"), page.read("scale_y")) == (101, 98)
