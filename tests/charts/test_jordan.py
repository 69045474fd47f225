import json
import math
import re

import numpy as np
import pypdf
import pytest
from measuring import inspected

import nomograms

EXAMPLE = {"dx": -2498.37, "dy": -1023.85}
METHODS = ["franke", "seyfert", "voigt", "jordan", "seiffert", "differences"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("angles", "a", "b", "within"), [("degrees", 2.897, -7.069, 0.002), ("gon", 8.94, -21.82, 0.007)]
)
def test_jordans_example_is_read_off_each_aid_and_drawn(method, angles, a, b, within, tmp_path):
    solution = nomograms.solve_task("coefficients", {**EXAMPLE, "method": method, "angles": angles}, tmp_path)
    for name, printed in (("a", a), ("b", b)):
        assert solution.results[name].exact == pytest.approx(printed, abs=within)
        # The difference in log tan φ has three figures.
        rounding = abs(printed) / 400 * (method == "differences")
        assert solution.results[name].chart == pytest.approx(printed, abs=within + rounding)
    assert solution.drawn.paper == "A4"


def test_the_bearing_side_and_numerators_of_jordans_example(run):
    results = json.loads(run("solve", "voigt", "dx=-2498.37", "dy=-1023.85", "--json").stdout)["results"]
    assert [results[name]["exact"] for name in ("xi", "eta", "s")] == pytest.approx([7.82, -19.09, 2700.02], abs=0.005)
    assert results["bearing"]["exact"] == pytest.approx(202 + 17 / 60 + 3.0 / 3600, abs=0.05 / 3600)


@pytest.mark.parametrize("method", METHODS[:4])
def test_sides_in_all_quadrants_and_along_the_axes_agree_with_a_moved_end_point(method, tmp_path):
    random = np.random.default_rng(1895)
    bearings = np.concatenate([random.uniform(0, 360, 300), [0, 90, 180, 270, 0.1, 89.9, 180.2, 269.99]])
    sides_m = 10 ** random.uniform(1.5, 4.7, len(bearings))
    cases = tmp_path / "sides.csv"
    cases.write_text("bearing,s\n" + "\n".join(f"{b:.10f},{s:.6f}" for b, s in zip(bearings, sides_m, strict=True)))
    solved = nomograms.solve_csv("coefficients", cases, inputs={"method": method})
    assert not solved.faults
    table = np.genfromtxt(solved.csv.splitlines(), delimiter=",", names=True)
    ends = sides_m * np.exp(1j * np.radians(bearings))
    for name, move in (("a", 1), ("b", 1j)):
        seconds = 3600 * np.angle((ends + move * 1e-3) / (ends - move * 1e-3), deg=True) * 50
        assert (np.abs(table[f"{name}_chart"] - seconds) * sides_m / 20626.5).max() < 1e-3


def test_the_tables_have_jordans_values():
    assert nomograms.make_table("seiffert").rows[202] == pytest.approx((202, 3.8552, 8.1696, 1), abs=5e-5)
    assert nomograms.make_table("jordan").rows[30] == pytest.approx(
        (30, -20.6265 / 2, 20.6265 * math.sqrt(0.75)), abs=1e-4
    )
    assert nomograms.make_table("jordan", settings={"angles": "gon"}).rows[200][2] == pytest.approx(-63.6620, abs=1e-4)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [("dx=1", "either dx and dy"), ("dx=0 dy=0", "no length"), ("dx=5 dy=0 method=seiffert", "method=jordan")],
)
def test_a_side_that_cannot_be_worked_is_refused(run, inputs, words):
    result = run("solve", "coefficients", *inputs.split())
    assert (result.exit_code, words in result.stderr) == (2, True)


@pytest.mark.parametrize("aid", ["franke", "seyfert", "voigt"])
def test_each_sheet_works_jordans_example_in_steps_on_a4(drawn, aid):
    (page,) = pypdf.PdfReader(drawn(aid)).pages
    example = " ".join(page.extract_text().split()).partition("Example")[2]
    assert sorted(map(round, (page.mediabox.width, page.mediabox.height))) == [595, 842]
    assert re.search(r"1\. .*2\. .* 2\.90.* 7\.07.*\d\. a = \+2\.90 ″/dm; b = −7\.07 ″/dm", example)


def test_frankes_scales_end_on_a_round_value_and_have_a_tick_on_each_line_of_the_grid(drawn):
    measured = inspected(drawn("franke")).measured
    for name in "ab":
        ticks = measured.scales[name].values.round(6)
        assert ticks[-1] == 21
        assert set(measured.lines[f"grid of {name}"].values.round(6)) <= set(ticks)
