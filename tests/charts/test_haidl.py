import pytest
from measuring import inspected
from sheet_words import notes_of, plate

import nomograms


def test_haidls_example(tmp_path):
    solution = nomograms.solve_task("height-haidl", {"s": "10km", "zenith": "85°02′19″", "k": 0.14}, tmp_path)
    printed = {"delta": 139.0, "height_difference": 874.887, "strict": 874.947, "simple": 874.835}
    for name, value in printed.items():
        assert solution.results[name].chart == pytest.approx(value, abs=0.005 if name == "delta" else 0.001)
    assert solution.drawn.verification.ok


@pytest.mark.parametrize("side_m", [15, 400, 1000, 20_000, 45_000])
def test_any_distance_gets_13_90_seconds_for_each_kilometre(side_m):
    delta = nomograms.solve_task("haidl", {"s": side_m, "zenith": 91}).results["delta"]
    assert delta.chart == pytest.approx(13.90 * side_m / 1000, rel=1e-4)


def test_the_tables_have_haidls_values():
    assert nomograms.make_table("haidl-1").rows[0][:2] == pytest.approx((1, 71.94), abs=0.005)
    by_k = nomograms.make_table("haidl-2").rows
    assert by_k[0][:4] == pytest.approx((0, 16.16, 61.87, 0.860), abs=0.005)
    assert by_k[14][4] == "7:40 · 16:20"
    ten_km = next(row for row in nomograms.make_table("haidl-3").rows if row[0] == 10)
    assert ten_km == pytest.approx((10, 7.48, 0.36, 0.045, 0.10), abs=0.004)


@pytest.mark.parametrize(
    ("gon", "steps", "ends"),
    [
        (False, "δ = 139″. z − δ = 85°; h = 874.9 m", (10, 350)),
        (True, "δ = 429 cc. z − δ = 94.4444 gon; h = 874.9 m", (30, 1000)),
    ],
)
def test_the_sheet_works_haidls_example_step_by_step_in_either_unit(drawn, gon, steps, ends):
    assert steps in notes_of(plate("haidl", gon=gon))
    found = inspected(drawn("haidl", gon=gon))
    assert found.verification.ok
    assert found.measured.scales["δ"].range == ends


def test_the_steps_in_gon_are_in_cc_and_the_result_stays_in_seconds():
    solution = nomograms.solve_task("height-haidl", {"s": "10km", "zenith": 94.4873, "gon": True})
    assert "Read δ = 429.0 cc" in solution.steps[0]
    assert solution.results["delta"].chart == pytest.approx(139.0, abs=0.005)
