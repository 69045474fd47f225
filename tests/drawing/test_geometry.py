import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomograms.claims.measured import MeasuredScale, interpolated
from nomograms.drawing.geometry.boxes import Box, Obstacles
from nomograms.drawing.geometry.plane import distance_to_segment, points
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.page.space import Space

STATIONS = np.geomspace(1, 100, 120)
CURVES = {
    "straight": points(0.6 * STATIONS, 0.8 * STATIONS),
    "rounded as in a file": points(0.6 * STATIONS, 0.8 * STATIONS).round(5),
    "one segment": points([0, 30], [0, 40]),
    "arc": points(80 * np.cos(STATIONS / 100), 80 * np.sin(STATIONS / 100)),
}


@pytest.mark.parametrize("corners", CURVES.values(), ids=CURVES)
def test_the_nearest_point_of_a_curve_is_that_of_its_nearest_segment(corners):
    curve = Polyline(corners)
    random = np.random.default_rng(0)
    places = curve.point_at(random.uniform(0, curve.length_mm, 300)) + random.uniform(-5, 5, (300, 2))
    distances_mm, stations_mm, _ = curve.nearest(places)
    assert distances_mm == pytest.approx(distance_to_segment(curve.segments, places[:, None]).min(axis=1), abs=1e-6)
    assert np.linalg.norm(curve.point_at(stations_mm) - places, axis=1) == pytest.approx(distances_mm)


def test_interpolation_is_exact_for_a_cubic():
    wanted = np.linspace(0, 101, 12).reshape(3, 4)
    found = interpolated(STATIONS, points(STATIONS**3 - STATIONS, STATIONS**2), wanted)
    assert found == pytest.approx(points(wanted**3 - wanted, wanted**2), abs=1e-6)


def test_a_logarithmic_scale_is_read_between_its_ticks():
    ticks = np.linspace(1, 10, 181)
    values = np.linspace(1.013, 9.99, 50)
    scale = MeasuredScale(ticks, points(250 * np.log10(ticks), 7))
    assert scale.value_at(points(250 * np.log10(values), 9)) == pytest.approx(values, rel=1e-5)


def test_a_block_finds_a_gap_of_its_own_size_and_no_smaller():
    space = Space(100, 60, spacing_mm=0)
    for low, high in [((0, 0), (20, 60)), ((57, 0), (100, 60)), ((0, 0), (100, 10)), ((0, 33), (100, 60))]:
        space.take(np.array(low), np.array(high))
    assert space.find(np.array([37, 23]), on_right=False)[1].tolist() == [20, 10]
    assert space.find(np.array([38, 23]), on_right=False) is None
    assert space.find(np.array([37, 24]), on_right=False) is None


@given(angle=st.floats(0, 2 * np.pi), clearance_mm=st.floats(0, 3), corner=st.sampled_from([(1, 1), (1, -1), (-1, 1)]))
def test_a_speck_is_an_obstacle_up_to_the_corner_of_a_turned_box_s_clearance(angle, clearance_mm, corner):
    box = Box(40, 70, np.cos(angle), np.sin(angle), half_width=5, half_height=1)
    axes = np.array([[box.cosine, box.sine], [-box.sine, box.cosine]])

    def speck(beyond_mm):
        offset = np.array(corner) * (np.array([5, 1]) + clearance_mm + beyond_mm)
        place = np.array([40, 70]) + offset @ axes
        return Obstacles(np.array([[place, place + 0.001]]))

    assert speck(-0.01).cross(box, clearance_mm)
    assert not speck(0.01).cross(box, clearance_mm)
