import csv
import json
from pathlib import Path

import pytest
from measuring import ROOT
from pypdf import PdfReader

BODY_SURFACE = ROOT / "layouts" / "body-surface.toml"


def solved(run, *arguments):
    return json.loads(run("solve", *arguments, "--json").stdout)


@pytest.mark.parametrize(
    ("layout", "given", "name", "expected"),
    [
        ("body-surface", ["m=85kg", "h=183 cm"], "bsa", 2.073225),
        ("body-surface", [f"m={85 / 0.45359237}lb", "h=183,0"], "bsa", 2.073225),
        ("savings", ["i=5%", "n=20"], "s", 33.065954),
        ("open-channel", ["R=0,500", "S=0.002", "n=concrete"], "v", 2.167130),
    ],
)
def test_a_value_is_taken_as_the_sheet_prints_it(run, layout, given, name, expected):
    results = solved(run, ROOT / "layouts" / f"{layout}.toml", *given)["results"]
    assert results[name]["exact"] == pytest.approx(expected, abs=1e-6)


def test_another_unit_is_refused_with_those_of_the_chart(run):
    assert "takes cm or in" in run("solve", BODY_SURFACE, "m=80", "h=1.8m").stderr


def test_a_heading_may_have_the_variables_own_unit(run):
    Path("cases.csv").write_text("m (kg);h [cm]\n85;183\n")
    (row,) = csv.DictReader(run("solve", BODY_SURFACE, "--csv", "cases.csv").stdout.splitlines())
    assert float(row["bsa_exact"]) == pytest.approx(2.073225, abs=1e-6)


def test_the_order_of_a_cases_values_does_not_change_the_chart(run):
    chart = ["R = v^2 sind(2 a) / 9.81", "v=5..50", "a=5..85", "form=network"]
    assert solved(run, *chart, "v=20", "R=30")["steps"] == solved(run, *chart, "R=30", "v=20")["steps"]


def test_a_range_for_the_root_is_enough(run):
    results = solved(run, "z^2 + p z + q = 0", "p=-3", "q=2", "z=0..5")["results"]
    assert [results[name]["exact"] for name in ("z", "z_2")] == pytest.approx([1, 2])


def test_a_side_that_runs_two_variables_together_is_their_product(run):
    assert solved(run, "V = IR", "I=2", "R=3")["results"]["V"]["exact"] == pytest.approx(6)


@pytest.mark.parametrize("form", ["parallel", "points", "rule"])
def test_a_worked_sheet_keeps_the_users_note(form, run, tmp_path):
    path = tmp_path / "worked.pdf"
    run("solve", "y = a b", "a=1..10", "b=1..10", "a=2", "b=3", f"form={form}", "note=Not medical advice.", "-o", path)
    text = "".join(page.extract_text() for page in PdfReader(path).pages)
    assert "Notmedicaladvice." in "".join(text.split())
