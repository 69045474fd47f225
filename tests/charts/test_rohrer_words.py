"""Rohrer's sheet can be used by its words alone, for any region and grid."""

import re

import numpy as np
import pyproj
import pytest
from measuring import inspected, messages
from sheet_words import exchanging, labels_of, notes_of, plate

import nomograms

RADIUS_M = 10**6.8047804
SMALL = {"scale": 0.43}
SIGN_RULES = {
    "en": (r"(positive|negative) if the mark for (H|y) is the (higher|lower)", r"mark for H is the (\w+): S − s = (.)"),
    "de": (r"(positiv|negativ), wenn die Marke für (H|y) (höher|tiefer)", r"Marke für H liegt (\w+): S − s = (.)"),
}
UPWARDS = {"higher": 1, "höher": 1, "lower": -1, "tiefer": -1}


def h_over_y_mm(measured, height_m, y_km):
    """On BC, how far the mark for H lies above that for y."""
    on_h = measured.lines["rays for H"].line_at(np.array([height_m]))[0, 1]
    on_y = measured.scales["y on BC"].point_at(np.array([y_km]))[0]
    return on_h[1] - on_y[1]


@pytest.mark.parametrize("lang", SIGN_RULES)
def test_the_sign_rule_in_words_agrees_with_the_marks_on_the_page(drawn, lang):
    sign, symbol, way = re.search(SIGN_RULES[lang][0], notes_of(plate("rohrer", lang=lang, **SMALL))).groups()
    if_h_is_higher = UPWARDS[way] * (1 if sign.startswith("pos") else -1) * (1 if symbol == "H" else -1)
    measured = inspected(drawn("rohrer")).measured
    for height_m, y_km in ((3000.0, 40.0), (200.0, 140.0)):
        exact = height_m / RADIUS_M - (1000 * y_km / RADIUS_M) ** 2 / 2
        assert if_h_is_higher * np.sign(h_over_y_mm(measured, height_m, y_km)) == np.sign(exact)


@pytest.mark.parametrize("lang", SIGN_RULES)
@pytest.mark.parametrize(("central_scale", "sign"), [(1, "+"), (1.001, "−")])
def test_the_example_says_which_mark_is_the_higher(lang, central_scale, sign):
    words = notes_of(plate("rohrer", lang=lang, central_scale=central_scale, **SMALL))
    way, printed = re.search(SIGN_RULES[lang][1], words).groups()
    assert (printed, UPWARDS[way]) == (sign, 1 if sign == "+" else -1)


def test_the_sheet_defines_s_lays_a_straightedge_and_labels_the_term_that_it_asks_for():
    sheet = plate("rohrer")
    words = notes_of(sheet)
    assert "S its true length" in words
    assert "lay a straightedge from A to y" in words
    assert "read q s² / sin² z" in words
    assert labels_of(sheet).count("q s²/sin² z in m") == 2
    assert "S − s = +1.00 m; S = 6730.23 m" in words
    assert "ΔH = 1249.27 + 3.17 + 0.32 − 3.55 = 1249.21 m" in words


@pytest.mark.parametrize(("scale", "last_tick"), [(1, "85° · 95°"), (0.43, "80° · 100°")])
def test_the_halves_of_scale_one_and_the_last_tick_of_scale_two_are_labelled(scale, last_tick):
    assert {"Scale I, first half", "Scale I, second half", last_tick} <= set(labels_of(plate("rohrer", scale=scale)))


def test_the_scale_for_dividers_is_as_long_as_the_longest_result(drawn):
    lines = inspected(drawn("rohrer")).measured.lines
    assert lines["scale for dividers, foot"].values[-1] >= 10_000 * 4000 / RADIUS_M


def test_on_a4_y_has_ticks_around_the_example(drawn):
    values = inspected(drawn("rohrer", paper="A4", scale="fit")).measured.scales["y on BC"].values
    assert {0, 20, 40, 50, 60, 70, 80, 90, 100} <= set(values)


def test_heights_are_drawn_no_further_than_the_ray_that_reaches_the_greatest(drawn):
    found = inspected(drawn("rohrer", height_max=500, ordinate_max=330))
    assert found.verification.ok
    assert found.measured.lines["rays for H"].values.tolist() == [0, 200, 400, 600]


@pytest.mark.parametrize(
    "settings",
    [
        {"k": 0.13, "zenith_min": 70, "s_max": 3, "height_max": 300, "paper": "A4", "scale": "fit"},
        {"s_max": 50, "height_max": 200, "ordinate_max": 20, "zenith_min": 70, "scale": 0.2},
        {"height_max": 9000, "ordinate_max": 20, "gon": True, "scale": 0.25},
        {"height_max": 886, "k_change": -0.0026, "central_scale": 0.999999, "scale": 0.3, "lang": "de"},
    ],
)
def test_the_ends_of_the_settings_draw_and_verify(drawn, settings):
    verification = inspected(drawn("rohrer", **settings)).verification
    assert verification.ok, messages(verification)


def test_a_utm_sheet_says_how_the_grid_enters_and_meets_pyproj(drawn):
    words = notes_of(plate("rohrer", grid="utm", **SMALL))
    assert "y is the difference between the mean easting and 500 km" in words
    assert "m₀ = 0.9996 needs no step of its own" in words
    measured = inspected(drawn("rohrer", grid="utm", **SMALL)).measured
    mm_per_m = float(re.search(r"1 m = ([\d.]+) mm", words)[1])
    utm = pyproj.Proj(proj="utm", zone=32, ellps="WGS84")
    for longitude in (9.6, 6.9, 13.4):
        y_km = abs(utm(longitude, 47.75)[0] / 1000 - 500)
        correction_m = 10_000 / utm.get_factors(longitude, 47.75).meridional_scale - 10_000
        assert h_over_y_mm(measured, 0.0, y_km) / mm_per_m == pytest.approx(correction_m, abs=0.003)


def test_the_sheets_rule_for_heights_below_sea_level_gives_the_formulas_terms():
    assert "Take twice the first reading less the second" in notes_of(plate("rohrer", **SMALL))
    solution = nomograms.solve_task("height", {"s": 8000, "zenith": 90, "height": -400, "ordinate": 0})
    assert "Take twice the first reading less the second" in " ".join(solution.steps)
    assert solution.results["side_correction"].chart == pytest.approx(-8000 * 400 / RADIUS_M, abs=0.001)
    assert solution.results["curvature_term"].chart == pytest.approx(0.8498 * 8000**2 / (2 * RADIUS_M), abs=0.001)


def test_in_gon_scale_two_runs_from_60_to_100(drawn):
    scale = inspected(drawn("rohrer", gon=True, **SMALL)).measured.scales["scale II, z"]
    assert scale.range == (60, 100)
    assert scale.feet[0, 0] == pytest.approx(0.43 * 500 * np.log10(np.sin(0.3 * np.pi)), abs=0.001)
    sheet = plate("rohrer", gon=True, **SMALL)
    assert {"z in gon", "140"} <= set(labels_of(sheet))
    assert "z = 88.3160 gon" in notes_of(sheet)


@pytest.mark.parametrize(("first", "second"), [("s in m", "log s"), ("H in km", "z in degrees")])
def test_exchanged_labels_fail_the_draw(findings_of, first, second):
    assert f"'{first}'" in findings_of("rohrer", exchanging(first, second), scale=0.45)
