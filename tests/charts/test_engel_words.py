"""Engel's sheets can be used by their words alone. Expected values follow from his formulas on Bessel's ellipsoid."""

import re

import numpy as np
import pytest
from measuring import inspected
from sheet_words import exchanging, labels_of, notes_of, plate

import nomograms

CC_PER_ARCSEC = 1 / 0.324
SMALL = {"scale": 0.45}


@pytest.mark.parametrize(
    ("lang", "names"),
    [
        ("en", ["joining line", "latitude band", "ray", "level line", "dashed line", "scale for dividers"]),
        ("de", ["verbindungslinie", "breitenband", "strahl", "waagrechte", "strichlinie", "transversalmaßstab"]),
    ],
)
@pytest.mark.parametrize("chart", ["engel-1", "engel-2"])
@pytest.mark.parametrize("scale", [0.45, 1])
def test_the_steps_name_labelled_lines_in_the_order_of_the_hand(chart, scale, lang, names):
    sheet = plate(chart, lang=lang, scale=scale)
    steps = " ".join(step[1] for step in sheet.notes[0].paragraphs[1:]).lower()
    places = [steps.index(name) for name in names]
    assert places == sorted(places)
    labels = " ".join(labels_of(sheet)).lower()
    assert [name for name in names if name not in labels] == []


def test_the_step_from_the_joining_line_to_the_ray_names_the_sheets_latitude():
    assert "At φ = 52°30′, change there to the ray" in notes_of(plate("engel-1", latitude=52.5, **SMALL))


def test_the_rule_for_lengths_off_the_scales_covers_both():
    assert "by 4 for each halving of a, and by 2 for each of b" in notes_of(plate("engel-1", **SMALL))
    assert "Halve a or b until both fit their scales; double p′ for each" in notes_of(plate("engel-2", **SMALL))


def test_the_examples_give_their_readings_on_the_way():
    one, two = (notes_of(plate(chart)) for chart in ("engel-1", "engel-2"))
    assert (
        "between the dashed lines 1.2 and 1.3. From AB, the dividers (thick line) read 1.2 + 0.029. p = 1.229 m" in one
    )
    assert "If p′ is over 8″, set them from a heavy dashed line" in two
    assert "p′ = 8 + 1.1 + 0.03 = 9.13″" in two
    assert "0.5 m give 54.3 units" in two


def test_the_longest_result_is_stepped_off_from_a_dashed_line():
    solution = nomograms.solve_task("engel-1", {"a": 67, "b": 68})
    assert re.search(r"From the dashed line 2 to there the dividers give 1\.753, .* 3\.753 m", solution.steps[0])


@pytest.mark.parametrize(("gon", "unit", "excess"), [(False, "seconds", 1.521473), (True, "cc", 4.695904)])
def test_the_excess_is_taken_from_ab_and_read_on_a_scale_of_its_own(drawn, gon, unit, excess):
    sheet = plate("engel-1", gon=gon, **SMALL)
    assert "along JK from AB to that ray, and read it on the scale for ε" in notes_of(sheet)
    assert f"Scale for ε in {unit}" in labels_of(sheet)
    scale = inspected(drawn("engel-1", gon=gon, **SMALL)).measured.scales["scale for ε"]
    length_mm = 0.45 * 152.1473  # for 300 km², at Engel's 100 mm to the second
    assert scale.value_at(scale.feet[:1] + (length_mm, 0)) == pytest.approx(excess, abs=1e-4)
    assert np.ptp(scale.feet[:, 0]) > length_mm * 680 / 300


def test_diagram_two_in_gon_is_graduated_and_worded_in_cc(drawn):
    sheet = plate("engel-2", gon=True)
    assert "″" not in notes_of(sheet) + " ".join(labels_of(sheet))
    assert f"= {9.128840 * CC_PER_ARCSEC:.2f} cc." in notes_of(sheet)
    assert "1 cc = 8.1 mm" in notes_of(sheet)
    assert inspected(drawn("engel-2", gon=True, **SMALL)).verification.ok


@pytest.mark.parametrize(
    ("task", "inputs", "name", "arcsec"),
    [("engel-2", {"a": 60, "b": 30}, "p", 9.128840), ("excess", {"area": 300}, "excess", 1.521473)],
)
def test_steps_in_gon_are_in_cc_and_results_stay_in_seconds(task, inputs, name, arcsec):
    solution = nomograms.solve_task(task, {**inputs, "gon": True})
    assert f"{arcsec * CC_PER_ARCSEC:.3f} cc" in solution.steps[0]
    assert solution.results[name].chart == pytest.approx(arcsec, abs=2e-4)


@pytest.mark.parametrize("latitude", [0, 47, 90])
def test_a_small_sheet_shows_its_examples_way_through_the_band(drawn, latitude):
    assert inspected(drawn("engel-2", latitude=latitude, **SMALL)).verification.ok


@pytest.mark.parametrize(("first", "second"), [("b in km", "Area in km²"), ("AL", "AM"), ("J", "K")])
def test_exchanged_labels_fail_the_draw(findings_of, first, second):
    assert f"'{first}'" in findings_of("engel-1", exchanging(first, second), scale=0.45)
