"""Points charts: their points and predictions, their rows, and what they refuse."""

import csv
import json
import math
import re
from functools import cache

import numpy as np
import pytest
from measuring import ROOT, messages
from points_models import AWKWARD, AWKWARD_SETTINGS, BY_RMS, awkward_cases
from sheet_words import labels_of

import nomograms
from nomograms.api import drawing
from nomograms.drawing.page.notes import Column
from nomograms.formula.forms.points import words
from nomograms.structs import replace

GALLERY = ROOT / "layouts" / "birth-weight.toml"
CASE = ("age=25", "lwt=120", "smoke=yes", "ht=no", "ui=yes")


@cache
def chart_by_rms(name):
    return nomograms.Nomogram(BY_RMS[name].equation, BY_RMS[name].settings, form="points")


@pytest.fixture(scope="module")
def awkward():
    return nomograms.Nomogram(AWKWARD, AWKWARD_SETTINGS)


def assert_as_rms(chart, model):
    """Each tabulated value is tried in the model's own case."""
    cases = [{**model.case, name: value} for name, table in model.points.items() for value in table] + [model.case]
    read = chart.solve(**{name: [case[name] for case in cases] for name in model.case})
    tabulated = [(name, points) for name, table in model.points.items() for points in table.values()]
    for index, (name, points) in enumerate(tabulated):
        assert read[f"{name}.points"].chart[index] == pytest.approx(points, abs=0.01)
    for name, prediction in model.predictions.items():
        assert read[name].chart[-1] == pytest.approx(prediction, rel=0.001)


@pytest.mark.parametrize("name", BY_RMS)
def test_the_measured_marks_give_the_points_and_predictions_of_rms(name):
    assert_as_rms(chart_by_rms(name), BY_RMS[name])


@pytest.mark.parametrize(("name", "suffix"), [("spline", ".pdf"), ("Cox", ".svg"), ("awkward", ".pdf")])
def test_every_mark_is_within_a_micrometre_of_its_law_and_no_numerals_collide(name, suffix, awkward, tmp_path):
    chart = awkward if name == "awkward" else chart_by_rms(name)
    path = chart.save(tmp_path / f"chart{suffix}", verify=False).path
    verification = nomograms.verify_file(path, tolerance_mm=0.001)
    assert verification.ok, messages(verification)


def test_a_function_of_survival_gets_the_points_of_rms_and_its_file_verifies_without_it(tmp_path):
    def survival(**patient):
        score = 0.01237873664 * patient["age"] - 0.01332828802 * patient["karno"] + 0.5162182283
        hazard = np.exp(score - 0.4972927914 * (patient["sex"] == "female"))
        return {"S1": 0.4125358863**hazard, "S2": 0.1192403428**hazard}

    chart = nomograms.Nomogram(survival, BY_RMS["Cox"].settings)
    assert_as_rms(chart, BY_RMS["Cox"])
    verification = nomograms.verify_file(chart.save(tmp_path / "cox.pdf", verify=False).path)
    assert verification.ok, messages(verification)
    assert [procedure.name for procedure in verification.procedures] == ["S1", "S2"]


def test_folds_jumps_and_interactions_are_read_as_the_equation_has_them(awkward):
    cases, results = awkward_cases(200)
    read = awkward.solve(**cases)
    assert read["y"].chart == pytest.approx(results["y"], abs=2e-4)
    assert read["p"].chart == pytest.approx(np.where(results["p"] < 0.999, results["p"], np.nan), rel=2e-4, nan_ok=True)


def test_each_level_of_an_interaction_has_a_row_and_each_break_a_label(awkward):
    labels = labels_of(awkward._request.planned.plate)
    assert {"if sex = male", "if sex = female", "<140", "3–10", "moderately differentiated"} <= {*labels}
    assert "sex" not in labels


def test_a_folded_term_gives_both_its_values_for_a_result(awkward):
    read = awkward.solve(sex="male", bp=100, k=0, tiny=0, grade="well differentiated", y=2.6)
    assert [read["age"].chart, read["age_2"].chart] == pytest.approx([27, 67], abs=0.001)
    with pytest.raises(nomograms.InputError, match="cannot find sex, which has levels"):
        awkward.solve(age=30, bp=100, k=0, tiny=0, grade="unknown", y=2.6)


def test_the_stated_accuracy_is_that_of_a_simulated_hand():
    chart = chart_by_rms("Cox")
    by_hand = chart.solve(**BY_RMS["Cox"].case)["lp"].hand_error
    assert chart.accuracy.typical == pytest.approx(by_hand, rel=0.15)


def test_twenty_variables_get_a_points_chart_on_one_sheet_in_german(tmp_path):
    names = [f"x{number}" for number in range(1, 21)]
    score = " + ".join(f"{0.05 + number / 100:.2f} {name}" for number, name in enumerate(names))
    settings = {name: {"levels": ["nein", "ja"]} if name > "x2" else (0, 10) for name in names}
    drawn = nomograms.draw_chart(f"p = 1/(1 + exp(10 - ({score})))", tmp_path, settings={**settings, "lang": "de"})
    assert (drawn.form, drawn.paper, drawn.verification.ok) == ("points chart", "A4", True)


def test_a_sum_for_which_no_chain_finds_room_gets_a_points_chart(monkeypatch):
    from nomograms.formula.forms.alignment import compound

    monkeypatch.setattr(compound, "candidates", lambda brief: iter(()))
    assert nomograms.Nomogram("y = a + b + c", dict.fromkeys("abc", (0, 1))).form == "points chart"


def test_solve_lists_each_variables_points_and_the_total_and_draws_its_working(run):
    solution = json.loads(run("solve", GALLERY, *CASE, "--json", "-o", "worked.pdf").stdout)
    assert solution["steps"][:3] == [
        "age = 25 years: 24.5 points.",
        "lwt = 120 lb: 77.8 points.",
        "smoke = yes: 23.3 points.",
    ]
    assert "157.4 on Total points" in solution["steps"][5]
    assert solution["results"]["points.total"]["chart"] == pytest.approx(24.509 + 77.778 + 23.289 + 31.815, abs=0.05)
    # The layout's coefficients are those of rms to four figures.
    assert solution["results"]["odds"]["chart"] == pytest.approx(0.556374 / (1 - 0.556374), rel=0.001)


def test_a_file_of_cases_may_seek_another_variable_in_each_row(tmp_path):
    (tmp_path / "cases.csv").write_text("hp,wt,mpg\n150,3,\n150,,19.108817\n", encoding="utf-8")
    model = BY_RMS["spline"]
    solved = nomograms.solve_csv(model.equation, tmp_path / "cases.csv", inputs={**model.settings, "form": "points"})
    first, second = csv.DictReader(solved.csv.splitlines())
    assert [float(first["mpg_chart"]), float(second["wt_chart"])] == pytest.approx([19.108817, 3], rel=0.001)


def test_a_large_chart_is_tiled(tmp_path):
    settings = {**BY_RMS["spline"].settings, "form": "points", "scale": 1.5, "tile": True}
    drawn = nomograms.draw_chart(BY_RMS["spline"].equation, tmp_path, settings=settings)
    assert drawn.pages > 1
    assert drawn.verification.ok


@pytest.mark.parametrize(
    ("first", "second", "finding"),
    [
        ("if sex = male", "if sex = female", "'sex = male' stands away from age (sex = male)"),
        ("<140", "3–10", "a numeral is missing at bp = <140"),
    ],
)
def test_exchanged_conditions_and_labels_fail(first, second, finding, awkward, monkeypatch, tmp_path):
    def exchanged(request):
        figure = request.planned.plate.figure
        other = {first: second, second: first}
        texts = [replace(text, string=other.get(text.string, text.string)) for text in figure.texts]
        return replace(request.planned.plate, figure=replace(figure, texts=texts))

    monkeypatch.setattr(drawing, "plate_of", exchanged)
    with pytest.raises(nomograms.VerificationError) as refusal:
        awkward.save(tmp_path / "chart.pdf")
    assert finding in messages(refusal.value.verification)


def test_wrong_points_in_the_example_and_wrong_numbers_of_levels_fail(monkeypatch, tmp_path):
    monkeypatch.setattr(words, "written", lambda points: f"{points + 0.2:.1f}")
    monkeypatch.setattr(words, "codes", lambda variables: "b: no = 1; yes = 0.")
    with pytest.raises(nomograms.VerificationError) as refusal:
        nomograms.draw_chart("y = a + b", tmp_path, settings={"a": (0, 1), "b.levels": "no,yes", "form": "points"})
    assert "the example states a.points" in messages(refusal.value.verification)
    assert "the levels of b are missing or wrong" in messages(refusal.value.verification)


def two_sums(a, b, c):
    return {"first": a + b + c, "second": a + b + 2 * c}


def misspelt(**inputs):
    return inputs["age"]


@pytest.mark.parametrize(
    ("equation", "settings", "message"),
    [
        ("y = a + b c", {}, "b and c interact. Fix c at one value, or give it levels"),
        (lambda a, b, c: 1 / (1 + math.exp(a * c - b)), {}, "but a and c interact."),
        ("y = a + b + ln(c - 1)", {}, "At c = 1 the points would be infinite"),
        ("y = a + b + 1/(c - 1.2345)", {}, "At c = 1.234 the points would be infinite"),
        ("y = (a + b + c - 5)^2", {}, "y turns back or levels off near"),
        ("y = (a + b + c - 5)^3", {}, "y turns back or levels off near"),
        ("y = a + b + 0 c", {}, "does not depend on c"),
        ("y = a + b + c", {"y": (50, 60)}, "y runs from 3 to 6, which hardly meets its range"),
        ("y = a + b + c", {"a.axis": "log"}, "Leave a.axis out"),
        ("y = a + b + c; z = y a", {}, "z does not follow from the total of points that gives y"),
        ("y = a + b; z = y + c", {}, "only one of them depends on c"),
        ("y = a + b + c; y = 2 a", {}, "each must have a new result alone on its left"),
        ("y = a + b + c; z = 2 y", {"form": "chain"}, "Only a points chart takes several results"),
        (two_sums, {}, "second does not follow from the total"),
        (lambda a, b, c: {365: a + b + c}, {}, "Return a dict whose keys are names"),
        (misspelt, {}, "The function fails for a, b, c with KeyError"),
    ],
)
def test_what_has_no_points_chart_gets_its_cause_and_a_cure(equation, settings, message, tmp_path):
    with pytest.raises(nomograms.InputError, match=re.escape(message)):
        nomograms.draw_chart(
            equation, tmp_path, settings={**dict.fromkeys("abc", (1, 2)), "form": "points", **settings}
        )


def test_a_wrong_count_of_numbers_to_add_fails(monkeypatch, tmp_path):
    typeset = Column.paragraphs

    def miscounting(column, paragraphs):
        wrong = {("2.", "Add these 2 numbers."): ("2.", "Add these 3 numbers.")}
        typeset(column, [wrong.get(each, each) for each in paragraphs])

    monkeypatch.setattr(Column, "paragraphs", miscounting)
    with pytest.raises(nomograms.VerificationError) as refusal:
        nomograms.draw_chart("y = a + b", tmp_path, settings={"a": (0, 1), "b": (0, 2), "form": "points"})
    assert "Add these 2 numbers.' is missing or changed" in messages(refusal.value.verification)
