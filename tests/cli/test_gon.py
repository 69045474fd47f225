"""--gon on each command, and the older angles=gon beside it."""

import csv
import json

import pytest

import nomograms
from nomograms.api.request import resolve
from nomograms.cli import main

CROSSING = ["intersect", "xa=0", "ya=0", "xb=0", "yb=100", "ra=50", "rb=350"]


def exact(result):
    return {name: each["exact"] for name, each in json.loads(result.stdout)["results"].items()}


@pytest.mark.parametrize("command", main.commands)
def test_every_command_takes_gon(command):
    assert any("--gon" in parameter.opts for parameter in main.commands[command].params)


def test_with_gon_bare_angles_are_gon(run):
    result = run("solve", *CROSSING, "--gon", "--json")
    assert (exact(result)["x"], exact(result)["y"], result.stderr) == (pytest.approx(50), pytest.approx(50), "")


def test_angles_gon_still_reads_degrees_and_warns(run):
    result = run("solve", *CROSSING, "angles=gon")
    assert "ra = 50°; rb = 350°" in result.stdout
    assert "73.0951 m" in result.stdout  # 100 m / (tan 50° + tan 10°)
    assert "ra and rb are read as degrees" in result.stderr


def test_results_are_printed_in_gon_and_json_keeps_its_units():
    inputs = {"x": "20km", "y": "45km", "s": "40km", "bearing": 25 / 0.9, "gon": True}
    solution = nomograms.solve_task("soldner-direct", inputs)
    rows = {row[0]: row[2] for row in solution.to_rows()}
    assert (rows["convergence"], rows["back_bearing"]) == ("30.333 cc", "227.774744 gon")  # Engel's 9.8279″
    assert "bearing = 27.77777778 gon; latitude = 45°" in solution.inputs_text
    assert solution.results["convergence"].exact == pytest.approx(9.8279, abs=1e-3)
    assert solution.results["back_bearing"].exact == pytest.approx(205 - 9.8279 / 3600, abs=1e-6)


def test_jordans_coefficients_keep_their_arc_seconds_in_json_only():
    solution = nomograms.solve_task("coefficients", {"dx": -2498.37, "dy": -1023.85, "method": "jordan", "gon": True})
    assert solution.results["a"].exact == pytest.approx(2.897, abs=1e-3)
    assert solution.to_rows()[1][2] == "8.941 cc/dm"


def test_a_file_of_cases_is_read_and_answered_in_gon(run, tmp_path):
    (tmp_path / "cases.csv").write_text("s,zenith\n10000,94.48735\n")  # Haidl's 85°02′19″
    (row,) = csv.DictReader(run("solve", "height-haidl", "--csv", "cases.csv", "--gon").stdout.splitlines())
    assert (row["zenith"], float(row["strict_exact"])) == ("94.48735", pytest.approx(874.947, abs=0.002))
    assert float(row["delta_exact"]) == pytest.approx(139.0 / 0.324, abs=0.1)


@pytest.mark.parametrize(("own", "zenith_deg"), [("gon = true", 54), ("", 60)])
def test_a_layouts_angles_mean_what_the_layout_says(tmp_path, own, zenith_deg):
    (tmp_path / "mine.toml").write_text(f'chart = "rohrer"\nzenith_min = 60\n{own}')
    assert resolve(tmp_path / "mine.toml", {"gon": True}).settings["zenith_min"] == pytest.approx(zenith_deg)


def test_gon_reaches_a_chart_as_its_setting_angles():
    assert resolve("smetana", {"gon": True}).settings["angles"] == "gon"


def test_a_bare_latitude_stays_in_degrees_and_says_so():
    with pytest.warns(nomograms.InputWarning, match="latitude is read as degrees"):
        assert resolve("engel-1", {"gon": True, "latitude": 52}).settings["latitude"] == 52


def test_tables_are_in_gon():
    assert nomograms.make_table("jordan", settings={"gon": True, "step": "10gon"}).rows[10][:2] == pytest.approx(
        (100, -63.662)
    )
    assert nomograms.make_table("haidl-2", settings={"gon": True}).rows[14][1] == pytest.approx(13.90 / 0.324, abs=0.01)


def test_an_equation_may_still_have_a_variable_named_gon():
    assert nomograms.solve_task("deg = 0.9 * gon", {"gon": "100"}).results["deg"].exact == pytest.approx(90)


def test_a_bare_angle_over_360_hints_at_gon():
    with pytest.warns(nomograms.InputWarning, match="bearing has a bare number over 360"):
        nomograms.solve_task("coefficients", {"bearing": 380, "s": 1000, "method": "jordan"})
