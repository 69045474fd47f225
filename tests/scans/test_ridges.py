import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import erf

from nomograms.reading.scans.ridges import ACROSS_MM, Profiles

BLUR_MM = 0.05


def line(middle_mm, width_mm):
    """The closed form of a bar under Gaussian blur."""
    left, right = ((ACROSS_MM - middle_mm + side * width_mm / 2) / BLUR_MM / 2**0.5 for side in (1, -1))
    return (erf(left) - erf(right)) / 2


def found_mm(darkness, width_mm, reach_mm):
    profiles = Profiles.smoothed(darkness[None], np.array([width_mm]), pixel_mm=25.4 / 300)
    return profiles.ridges(np.array([reach_mm]), np.array([0.05])).offsets_mm[0]


@given(st.floats(-0.3, 0.3), st.floats(0.1, 0.35), st.floats(0, 0.08), st.floats(0.45, 2.2))
def test_toner_spread_and_gamma_do_not_move_a_line(middle_mm, width_mm, spread_mm, gamma):
    darkness = 1 - (1 - 0.9 * line(middle_mm, width_mm + spread_mm)) ** gamma
    assert abs(found_mm(darkness, width_mm, 0.5) - middle_mm) < 0.003


def test_a_slide_rules_next_tick_neither_pulls_at_a_tick_nor_stands_in_for_it():
    neighbour = line(0.5, 0.16)
    assert abs(found_mm(line(0, 0.1) + neighbour, 0.1, 0.35)) < 0.002
    assert np.isnan(found_mm(neighbour, 0.1, 0.35))
