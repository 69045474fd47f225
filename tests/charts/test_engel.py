"""Expected values are those printed by Engel (1906), or follow from his formulas."""

import math
import re

import numpy as np
import pytest
from editing import open_for_editing
from hypothesis import given, settings
from hypothesis import strategies as st
from measuring import inspected, messages, printed_table

import nomograms
from nomograms.charts.engel import build, laws
from nomograms.charts.engel.marks import MarksOne, MarksTwo
from nomograms.charts.engel.procedures import Reader
from nomograms.claims.hand import Hand
from nomograms.geodesy.ellipsoid import ELLIPSOIDS

FORMATS = pytest.mark.parametrize("suffix", [".pdf", ".svg"])
SIN_60 = math.sqrt(3) / 2


def stroke_ends(path):
    """Every stroke as (depth along AB, distance from AB), read without the package's readers."""
    strokes = open_for_editing(path).strokes
    along = strokes[:, 1] - strokes[:, 0]
    ab = strokes[np.abs(along - (-205, -410 * SIN_60)).max(axis=1).argmin()]
    x, y = np.moveaxis(strokes - ab[0], -1, 0)
    return np.stack([-y / SIN_60, x - y / SIN_60 / 2], axis=-1)


def reader(path, marks):
    return Reader(marks, inspected(path).measured, Hand())


ONE, TWO = (kind(ELLIPSOIDS["bessel"], 45.0, 1.0) for kind in (laws.DiagramOne, laws.DiagramTwo))


@FORMATS
def test_engels_447_printed_values_are_met_but_for_one_misprint(drawn, suffix):
    compared, missed = 0, []
    for chart in ("engel-1", "engel-2"):
        ends = stroke_ends(drawn(chart, suffix))
        places = ends.reshape(-1, 2)
        wanted = [(row["AB_mm"], 0, row["a_km"]) for row in printed_table(f"{chart}-a")]
        for line, depth_mm in (("DE_mm", 410), ("BC_mm", 400), ("FG_mm", 390)):
            wanted += [(depth_mm, row[line], row["b_km"]) for row in printed_table(f"{chart}-b")]
        for depth_mm, across_mm, value in wanted:
            compared += 1
            if np.abs(places - (depth_mm, across_mm)).sum(axis=1).min() > 0.06:
                missed.append((chart, value, depth_mm))
    assert compared == 447
    assert missed == [("engel-1", 18, 27.1)]


@FORMATS
@pytest.mark.parametrize("chart", ["engel-1", "engel-2"])
def test_the_numbered_marks_carry_the_values_of_engels_tables(drawn, chart, suffix):
    measured = inspected(drawn(chart, suffix)).measured
    for row in printed_table(f"{chart}-a"):
        for side in ("AB", "AC"):
            depth_mm = np.linalg.norm(measured.scales[f"a on {side}"].point_at(np.array([row["a_km"]])))
            assert depth_mm == pytest.approx(27.40 if row["AB_mm"] == 27.1 else row["AB_mm"], abs=0.06)
    on_de = measured.scales["b on DE"]
    for row in printed_table(f"{chart}-b"):
        assert on_de.point_at(np.array([row["b_km"]]))[0, 0] - on_de.feet[0, 0] == pytest.approx(row["DE_mm"], abs=0.06)


@FORMATS
@pytest.mark.parametrize("chart", ["engel-1", "engel-2"])
def test_the_joining_lines_meet_84_5_mm_from_a(drawn, chart, suffix):
    lines = inspected(drawn(chart, suffix)).measured.lines
    on_de, on_fg = (
        lines["joining lines from DE to BC"].segments[:, 0],
        lines["joining lines from BC to FG"].segments[:, 1],
    )
    normals = (on_de - on_fg)[:, ::-1] * (1, -1)
    centre = np.linalg.lstsq(normals, (normals * on_de).sum(axis=1))[0]
    assert np.linalg.norm(centre) == pytest.approx(84.5, abs=0.1)
    assert centre == pytest.approx(lines["projection centre"]["H"][0], abs=0.01)


def test_the_special_lines_lie_where_engel_puts_them(drawn):
    one, two = (inspected(drawn(chart)).measured.lines for chart in ("engel-1", "engel-2"))
    depths_mm = -one["latitude lines"].segments[:, 0, 1] / SIN_60
    assert depths_mm == pytest.approx([410, 408.63, 404.93, 400, 394.93, 391.31, 390], abs=0.006)
    assert -one["line JK"]["JK"][0, 1] / SIN_60 == pytest.approx(348.82, abs=0.006)
    assert one["rays AL and AM"]["AL"][1, 0] + 200 == pytest.approx(168.38, abs=0.006)
    assert one["rays AL and AM"]["AM"][1, 0] + 200 == pytest.approx(58.157, abs=0.001)
    assert -two["line LM"]["LM"][0, 1] / SIN_60 == pytest.approx(437.39, abs=0.006)


@FORMATS
@pytest.mark.parametrize(("chart", "limit", "stated"), [("engel-1", 0.001, 0.0025), ("engel-2", 0.004, 0.01)])
def test_ten_thousand_readings_beat_engels_claim_and_the_sheet_states_the_hand_error(
    drawn, chart, limit, stated, suffix
):
    p = inspected(drawn(chart, suffix)).verification.procedures[0]
    assert (p.name, p.count >= 10_000) == ("p", True)
    assert p.max_error < limit
    assert stated / 2 < p.hand_error < stated
    assert re.search(rf"about\s+{stated}", " ".join(text for text, _ in open_for_editing(drawn(chart, ".svg")).texts))


def test_the_worked_examples_are_read_off_the_sheets(drawn):
    one, two = reader(drawn("engel-1"), MarksOne(ONE)), reader(drawn("engel-2"), MarksTwo(TWO))
    at = np.atleast_1d
    assert one.length(one.parallel(at(50.0)), one.ray(at(40.0), at(45.0))) == pytest.approx(1.229385, abs=1e-5)
    assert two.length(two.parallel(at(60.0)), two.ray(at(30.0), at(45.0))) == pytest.approx(9.128840, abs=1e-4)
    assert one.length(one.measured.lines["line JK"]["JK"], one.ray(at(30.0), at(45.0))) == pytest.approx(
        1.521473, abs=1e-5
    )
    assert two.change_on_lm(two.marks, at(40.0), at(0.5)) == pytest.approx(54.29, abs=0.005)


@pytest.mark.parametrize(("latitude", "factor"), [(0, 1.006708), (90, 0.993315), ("90°S", 0.993315)])
def test_a_latitude_setting_turns_the_rays_by_engels_factor(drawn, latitude, factor):
    net = reader(drawn("engel-1", latitude=latitude), MarksOne(ONE))
    assert net.on_the_net(np.array([50.0]), np.array([40.0])) == pytest.approx(1.229385 * factor, abs=1e-5)


@settings(max_examples=4)
@given(st.sampled_from(["engel-1", "engel-2"]), st.sampled_from(list(ELLIPSOIDS)), st.floats(-90, 90))
def test_any_ellipsoid_and_latitude_verifies(drawn, chart, ellipsoid, latitude):
    verification = nomograms.verify_file(drawn(chart, ellipsoid=ellipsoid, latitude=latitude), tolerance_mm=0.001)
    assert verification.ok, messages(verification)


@pytest.mark.parametrize(("chart", "suffix"), [("engel-1", ".pdf"), ("engel-2", ".svg")])
def test_a_sheet_drawn_for_another_ellipsoid_fails(drawn, run, tmp_path, chart, suffix):
    file = open_for_editing(drawn(chart, suffix, ellipsoid="grs80"))
    file.edit_recipe(lambda recipe: recipe.replace("grs80", "bessel"))
    result = run("verify", file.save(tmp_path))
    assert result.exit_code == 1
    assert re.search(r"a on AB: the tick a = [67]\d.* km is 0\.0[4-7]\d mm off", result.stdout)


def test_a_builder_with_a_wrong_law_fails_on_its_marks(run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(laws.DiagramOne, "a_power", 2.002)
        assert run("draw", "engel-1", "-o", "wrong.pdf", "--no-verify").exit_code == 0
    result = run("verify", "wrong.pdf")
    assert result.exit_code == 1
    assert re.search(r"a on AB: the tick a = 4\d.* km is 0\.14\d mm off", result.stdout)


def test_a_law_that_builder_and_verifier_share_fails_on_its_readings(run, monkeypatch, tmp_path):
    (tmp_path / "kept.pdf").write_bytes(b"what was here before")
    monkeypatch.setattr(laws.DiagramOne, "b_limit_km", 68.7)
    result = run("draw", "engel-1", "-o", "kept.pdf")
    assert result.exit_code == 1
    assert re.search(r"p: at a = 67, b = 68, φ = \d+ the chart reads", result.stdout)
    assert "off its law" not in result.stdout
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"what was here before"]


def test_rays_stop_before_they_crowd():
    figure = build.build_2(TWO).figure
    lines = np.concatenate([lines for pen, lines in figure.strokes.items() if pen.ink.name == "BLACK"])
    along = lines[:, 1] - lines[:, 0]
    rays = lines[(np.abs(lines[:, 0, 0] * along[:, 1] - lines[:, 0, 1] * along[:, 0]) < 1e-6) & (along[:, 1] < -1)]
    for y in np.arange(-4.0, -300, -2):
        passing = rays[(rays[:, 0, 1] >= y) & (rays[:, 1, 1] <= y)]
        assert np.diff(np.sort(passing[:, 1, 0] * y / passing[:, 1, 1])).min() > 0.95
