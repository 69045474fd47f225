"""Many seeded cases of each task, against GeographicLib and PROJ on a sphere."""

from functools import cache

import numpy as np
import pyproj
import pytest
from geographiclib.geodesic import Geodesic

from nomograms.api.job import Job

COUNT = 120
BESSEL = pyproj.Geod(ellps="bessel")
job = cache(lambda task, **settings: Job(task, settings))


def turn_arcsec(first_deg, second_deg):
    return 3600 * ((second_deg - first_deg + 180) % 360 - 180)


@cache
def sides(projection):
    """Sides in all quadrants, with grid coordinates by PROJ, and lengths and azimuths by GeographicLib."""
    random, rows = np.random.default_rng(1906), []
    for _ in range(COUNT):
        latitude, x, y, s, azimuth = random.uniform((-90, -80e3, -60e3, 2e3, 0), (90, 80e3, 60e3, 60e3, 360))
        radius_m = BESSEL.b / (1 - BESSEL.es * np.sin(np.radians(latitude)) ** 2)
        grid = pyproj.Proj(proj=projection, R=radius_m, lat_0=30)

        def grid_north_deg(lon, lat, grid=grid, radius_m=radius_m):
            east, north = grid(lon, lat)
            return Geodesic(radius_m, 0).Inverse(lat, lon, *grid(east, north + 1, inverse=True)[::-1])["azi1"]

        lon, lat = grid(y, x, inverse=True)
        line = Geodesic(radius_m, 0).Direct(lat, lon, azimuth, s)
        y2, x2 = grid(line["lon2"], line["lat2"])
        bearings = azimuth - grid_north_deg(lon, lat), line["azi2"] + 180 - grid_north_deg(line["lon2"], line["lat2"])
        rows.append((latitude, x, y, x2, y2, s, *bearings))
    return dict(zip(("latitude", "x", "y", "x2", "y2", "s", "bearing", "back_bearing"), np.array(rows).T, strict=True))


@pytest.mark.parametrize(
    ("task", "projection"), [("soldner-direct", "cass"), ("soldner-inverse", "cass"), ("gauss-inverse", "tmerc")]
)
def test_coordinates_agree_within_5_mm_and_a_hundredth_of_a_second(task, projection):
    known = sides(projection)
    outcome = job(task).work({name: known[name] for name in job(task).defaults})
    assert not outcome.refusals
    for results in (outcome.exact, outcome.chart):
        for name in results.keys() & known.keys():
            if "bearing" in name:
                assert np.abs(turn_arcsec(known[name], results[name])).max() < 0.01
            else:
                assert results[name] == pytest.approx(known[name], abs=0.005)


@pytest.mark.parametrize("refine", [False, True])
def test_intersections_on_and_near_the_axes_are_worked_too(refine):
    turns = np.array([0, 1e-4, -0.01, 0.3, -0.56, 0.58, 44.99, 45])
    ra, apart, base = (
        each.ravel() for each in np.meshgrid(np.add.outer([0, 90, 180, 270], turns), [90, -60, 45], [45, 90, 20])
    )
    new = 700 * np.exp(1j * np.radians(ra))
    b = new - 700 * np.sin(np.radians(base)) * np.exp(1j * np.radians(ra + apart))
    cases = {"xa": 0 * ra, "ya": 0 * ra, "xb": b.real, "yb": b.imag, "ra": ra, "rb": ra + apart}
    outcome = job("intersect", refine=refine).work(cases)
    assert not outcome.refusals
    assert np.abs(outcome.chart["x"] + 1j * outcome.chart["y"] - new).max() < 0.07


def test_short_and_long_sides_use_rohrers_rules():
    s_m = np.geomspace(20, 100_000, 200)
    level = {
        "zenith": 90 + 0 * s_m,
        "height": 0 * s_m + 2000,
        "ordinate": 0 * s_m,
        "instrument": 0 * s_m,
        "target": 0 * s_m,
    }
    chart, radius_m = job("height").work({"s": s_m, **level}).chart, 10**6.8047804
    assert chart["side_correction"] == pytest.approx(s_m * 2000 / radius_m, rel=1e-4)
    assert chart["curvature_term"] == pytest.approx(0.869 * s_m**2 / 2 / radius_m, rel=1e-4)
