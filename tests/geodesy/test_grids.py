"""The Gauss tasks and `height` in UTM and other grids, against PROJ's ellipsoidal transverse Mercator."""

from functools import cache

import numpy as np
import pyproj
import pytest

import nomograms
from nomograms.api.job import Job

SIDE_M = 20_000.0
GRIDS = {
    "utm": ({"grid": "utm"}, {"k": 0.9996, "x_0": 500e3, "ellps": "WGS84"}),
    "british": (
        {"central_scale": 0.9996012717, "false_easting": "400km", "ellipsoid": "airy", "ordinate_max": 340},
        {"k": 0.9996012717, "x_0": 400e3, "ellps": "airy"},
    ),
    "gauss-krüger": ({"false_easting": 3_500_000, "ordinate_max": 340}, {"k": 1, "x_0": 3500e3, "ellps": "bessel"}),
}


@cache
def sides(name, latitude=None):
    """Sides of 20 km on the ellipsoid, in all directions and over a zone of 6°."""
    random = np.random.default_rng(32)
    grid = pyproj.Proj(proj="tmerc", **GRIDS[name][1])
    earth = pyproj.Geod(ellps=GRIDS[name][1]["ellps"])
    lon, lat, azimuth = random.uniform((-2.85, 1, 0), (2.85, 70, 360), (80, 3)).T
    lat = lat if latitude is None else np.full(80, latitude)
    lon2, lat2, _ = earth.fwd(lon, lat, azimuth, np.full(80, SIDE_M))
    y, x = grid(lon, lat)
    y2, x2 = grid(lon2, lat2)
    factors = grid.get_factors(lon, lat)
    points = {"x": x, "y": y, "x2": x2, "y2": y2, "latitude": (lat + lat2) / 2}
    return points, (azimuth - factors.meridian_convergence) % 360, factors.meridional_scale


@pytest.mark.parametrize("name", GRIDS)
def test_a_side_of_20_km_meets_pyproj_within_a_centimetre(name):
    points, bearing, _ = sides(name)
    settings = {key: value for key, value in GRIDS[name][0].items() if key != "ordinate_max"}
    outcome = Job("gauss-inverse", settings).work(points)
    assert not outcome.refusals
    for results in (outcome.exact, outcome.chart):
        assert results["s"] == pytest.approx(SIDE_M, abs=0.01)
        assert results["bearing"] == pytest.approx(bearing, abs=0.05 / 3600)


def test_in_utm_the_latitude_follows_from_the_northing():
    points = sides("utm")[0] | {"latitude": np.full(80, np.nan)}
    job = Job("gauss-inverse", {"grid": "utm"})
    with pytest.warns(nomograms.InputWarning, match="north of the equator"):
        assert job.work(points).exact["s"] == pytest.approx(SIDE_M, abs=0.01)
    assert job.defaults["latitude"] is None


def test_the_distortion_is_pyprojs_scale_factor():
    points, _, scale = sides("utm")
    outcome = Job("distortion", {"grid": "utm"}).work(points)
    for results in (outcome.exact, outcome.chart):
        assert results["stretch"] == pytest.approx(1000 * (scale - 1), abs=0.0005)


def test_soldners_ordinate_becomes_a_utm_easting():
    soldner = pyproj.Proj(proj="cass", x_0=500e3, ellps="WGS84")(2.5, 48)[0]
    easting = pyproj.Proj(proj="tmerc", **GRIDS["utm"][1])(2.5, 48)[0]
    result = nomograms.solve_task("gauss-ordinate", {"y": soldner, "latitude": 48, "grid": "utm"}).results["correction"]
    assert (result.exact, result.chart) == pytest.approx([easting - soldner] * 2, abs=0.01)


@pytest.mark.parametrize("name", GRIDS)
def test_height_brings_a_grid_side_back_to_the_ellipsoid(name):
    points = sides(name, 20)[0]
    grid_m = np.hypot(points["x2"] - points["x"], points["y2"] - points["y"])
    zero = np.zeros(80)
    cases = {"s": grid_m, "zenith": zero + 90, "ordinate": (points["y"] + points["y2"]) / 2000}
    outcome = Job("height", GRIDS[name][0] | {"latitude": 20}).work(
        cases | {"height": zero, "instrument": zero, "target": zero}
    )
    assert grid_m + outcome.exact["side_correction"] == pytest.approx(SIDE_M, abs=0.01)
    assert grid_m + outcome.chart["side_correction"] == pytest.approx(SIDE_M, abs=0.01)


def test_a_height_below_sea_level_follows_rohrers_formulas():
    radius_m = 10**6.8047804
    results = nomograms.solve_task("height", {"s": 8000, "zenith": 90, "height": -430, "ordinate": 0}).results
    for name, expected_m in (
        ("side_correction", -8000 * 430 / radius_m),
        ("curvature_term", (1 - 0.1470 - 0.0008 * 4.3) * 8000**2 / 2 / radius_m),
    ):
        assert (results[name].exact, results[name].chart) == pytest.approx([expected_m] * 2, abs=3e-4)


@pytest.mark.parametrize(
    ("values", "status", "words"),
    [
        ("y=350km", 0, "add grid=utm"),
        ("y=60km grid=utm", 0, "outside the zone"),
        ("y=32565km grid=utm", 2, "zone number"),
    ],
)
def test_an_easting_of_another_grid_does_not_pass_without_a_word(run, values, status, words):
    result = run("solve", "distortion", *values.split())
    assert (result.exit_code, words in result.stderr) == (status, True)
