import math

import pyproj
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st

from nomograms.geodesy import spherical
from nomograms.geodesy.ellipsoid import ELLIPSOIDS

BESSEL = ELLIPSOIDS["bessel"]
PROJ_NAMES = {"grs80": "GRS80", "wgs84": "WGS84", "clarke1866": "clrk66", "clarke1880": "clrk80"} | {
    "everest": "evrst30",
    "hayford": "intl",
    "krassovsky": "krass",
}


@pytest.mark.parametrize(("latitude", "printed"), [(0, 13.9074086), (45, 13.9103121), (90, 13.9132253)])
def test_engels_log_2r_squared(latitude, printed):
    assert math.log10(2 * BESSEL.mean_radius_m(latitude) ** 2) == pytest.approx(printed, abs=1e-7)


@given(st.sampled_from(list(ELLIPSOIDS)), st.floats(-89, 89))
def test_the_mean_radius_agrees_with_geographiclib_on_projs_ellipsoids(name, latitude):
    known = pyproj.Geod(ellps=PROJ_NAMES.get(name, name))
    earth, step_deg = Geodesic(known.a, known.f), 0.002
    meridian_m = earth.Inverse(latitude - step_deg / 2, 0, latitude + step_deg / 2, 0)["s12"] / math.radians(step_deg)
    parallel_m = earth.Inverse(latitude, 0, latitude, step_deg)["s12"] / math.radians(step_deg)
    expected_m = math.sqrt(meridian_m * parallel_m / math.cos(math.radians(latitude)))
    assert ELLIPSOIDS[name].mean_radius_m(latitude) == pytest.approx(expected_m, abs=0.2)


def test_engels_small_quantities():
    radius_m = BESSEL.mean_radius_m(45)
    assert spherical.linear_term_m(50e3, 40e3, radius_m) == pytest.approx(1.229385, abs=1e-6)
    assert spherical.angular_term_arcsec(60e3, 30e3, radius_m) == pytest.approx(9.128840, abs=1e-6)
    assert spherical.excess_arcsec(300e6, radius_m) == pytest.approx(1.521473, abs=1e-6)
    assert spherical.stretch_per_km_m(60e3, radius_m) == pytest.approx(0.044258, abs=1e-6)
    assert spherical.log_additament_units(40e3, 0.5) == pytest.approx(54.29, abs=0.005)
