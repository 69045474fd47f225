"""Expected values are those printed by Rohrer (1929), or follow from his formulas."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from measuring import inspected, messages

import nomograms
from nomograms.api.request import resolve
from nomograms.charts.rohrer.laws import Laws
from nomograms.charts.rohrer.marks import Marks
from nomograms.charts.rohrer.procedures import Reader
from nomograms.claims.hand import Hand

ZENITH_DEG = 79 + 29 / 60 + 3.9 / 3600
at = np.atleast_1d


def reader(drawn, suffix=".pdf", **settings):
    marks = Marks(Laws.of(resolve("rohrer", settings).settings, 1.0))
    return Reader(marks, inspected(drawn("rohrer", suffix, **settings)).measured, Hand())


@pytest.mark.parametrize("suffix", [".pdf", ".svg"])
def test_liezen_to_raidling_is_read_off_the_sheet(drawn, suffix):
    sheet = reader(drawn, suffix)
    correction = sheet.side_correction_m(at(6.72923), at(1280.0), at(65.0))[0]
    curvature = sheet.curvature_term_m(at(6729.23), at(ZENITH_DEG), at(1280.0))[0]
    total = (6729.23 + correction) / np.tan(np.radians(ZENITH_DEG)) + curvature + 0.32 - 3.55
    assert f"{correction:+.2f} {curvature:.2f} {total:.2f}" == "+1.00 3.17 1249.21"


def test_the_dimensions_are_rohrers(drawn):
    measured = inspected(drawn("rohrer")).measured
    assert measured.lines["sides"]["BC"] == pytest.approx(np.array([[400, 0], [400, 250.81]]), abs=0.006)
    assert measured.scales["y on BC"].feet[-1, 1] == pytest.approx(110.57, abs=0.006)
    assert measured.scales["scale II, z"].point_at(at(55.0))[0, 0] == pytest.approx(-43.32, abs=0.006)
    assert measured.lines["scale II, H"].segments[-1, 0, 0] == pytest.approx(4.00, abs=0.006)
    under_1000_m = measured.scales["scale I, row 1, s"].point_at(at(1000.0))
    assert measured.scales["scale I, row 1, q₀s²"].value_at(under_1000_m) == pytest.approx(0.066856, abs=1e-6)


def test_both_terms_are_read_within_two_millimetres_over_the_whole_domain(drawn):
    procedures = inspected(drawn("rohrer")).verification.procedures
    assert [(each.unit, each.count >= 1000, each.max_error < 0.002) for each in procedures] == [("m", True, True)] * 3


def test_the_largest_step_fits_from_every_side(drawn):
    s_m = np.geomspace(1000, 10_000, 2000)
    read = reader(drawn).curvature_term_m(s_m, np.full(2000, 55.0), np.full(2000, 4000.0))
    assert read == pytest.approx(0.885 / 2 / 10**6.8047804 * (s_m / np.sin(np.radians(55))) ** 2, abs=0.002)


def test_a_constant_k_on_another_ellipsoid(drawn):
    sheet = reader(drawn, ellipsoid="grs80", latitude=0, k=0.13)
    expected = 0.87 * 5000**2 / (2 * 6_356_752.314)  # at the equator √(MN) is the polar semi-axis
    assert sheet.curvature_term_m(at(5000.0), at(90.0), at(3000.0)) == pytest.approx(expected, abs=1e-4)


REGIONS = st.fixed_dictionaries(
    {
        "latitude": st.floats(-90, 90),
        "k": st.just("hartl") | st.floats(-0.5, 0.5),
        "k_change": st.none() | st.floats(-0.003, 0.003),
        "s_max": st.floats(1, 50),
        "height_max": st.floats(200, 9000),
        "ordinate_max": st.floats(20, 400),
        "zenith_min": st.floats(40, 70),
        "central_scale": st.none() | st.floats(0.999, 1.001),
        "angles": st.sampled_from(["degrees", "gon"]),
        "scale": st.sampled_from([0.2, 0.43, 1]),
    }
)


@settings(max_examples=6)
@given(REGIONS)
def test_any_region_gets_a_chart_that_verifies(drawn, region):
    verification = nomograms.verify_file(drawn("rohrer", **region), tolerance_mm=0.001)
    assert verification.ok, messages(verification)
