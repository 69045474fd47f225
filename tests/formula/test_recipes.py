"""The file of an equation's chart carries its look. It cannot choose its own pass limit, nor vouch for a wrong law."""

import json
import re

import numpy as np
import pytest
from editing import open_for_editing
from equations import CASES
from measuring import ROOT, messages
from msgspec.structs import fields

import nomograms
from nomograms.api.recipes import claim_of
from nomograms.errors import FileError
from nomograms.formula.forms.catalogue import FORMS, wanted_form
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales import look
from nomograms.recipe.recipe import recipes_in

FORMAT_1 = ROOT / "tests" / "stored" / "format-1"
# Between them: stubs, named marks, second graduations, grids, both networks, and adjacent scales.
STORED = ["quadratic", "body-surface", "declination", "loan", "converging-network", "temperature"]
OTHER_LOOK = {
    "_STUB_MM": 3.0,
    "_STUB_CLEARANCE_MM": 3.0,
    "_POINTER_MM": 4.0,
    "_POINTER_SLANT": 0.7,
    "_PAST_TICKS_MM": 5.0,
    "_PAST_NUMERALS_MM": 17.0,
    "_ZONE_WIDTH_MM": 2.0,
    "_HATCHING_MM": 0.9,
    "_SECOND_END_MM": 6.0,
    "CLOSEST_MM": 1.4,
    "_ROOM_SAMPLES": 101,
    "_SHORTEST_CURVE_MM": 6.0,
    "_LEVEL_LINE_GAP_MM": 8.0,
    "_GUIDE_CLEARANCE_MM": 2.0,
    "_TRACING_NODES": 61,
    "_NEWTON_ROUNDS": 5,
    "_ON_CURVE_MM": 2e-4,
    "_FURTHEST_PULL_MM": 2.0,
    "_CORNER_GAP_MM": 0.1,
    "_SADDLE_COSINE": 0.9,
    "_FRAME_GAP_MM": 1.0,
    "_SHORTEST_TRACED_MM": 8.0,
    "_TRACED_SAG_MM": 0.0002,
}


def layout(name):
    return ROOT / "layouts" / f"{name}.toml"


def change_the_look(monkeypatch):
    for name, value in OTHER_LOOK.items():
        monkeypatch.setattr(look, name, value)


def with_recipe(path, folder, change):
    """A copy of a file, whose recipe `change` has edited in place."""

    def edited(text):
        prefix, _, stored = text.partition(":")
        recipe = json.loads(stored)
        change(recipe)
        return f"{prefix}:{json.dumps(recipe)}"

    file = open_for_editing(path)
    file.edit_recipe(edited)
    return file.save(folder)


def recipe_of(path):
    return recipes_in(open_for_editing(path).file.metadata["/Keywords"])[0]


def assert_verifies(path):
    verification = nomograms.verify_file(path)
    assert verification.ok, messages(verification)


@pytest.fixture
def sum_chart(drawn):
    return drawn(CASES["sum"].equation, **CASES["sum"].settings)


def test_the_other_look_changes_every_number_of_the_look():
    assert len(OTHER_LOOK) == sum(each.type in (int, float) for each in (*fields(look.Look), *fields(look.Tracing)))
    assert all(getattr(look, name) != value for name, value in OTHER_LOOK.items())


@pytest.mark.parametrize("name", STORED)
def test_a_file_of_format_1_verifies_after_the_look_has_changed(name, monkeypatch):
    change_the_look(monkeypatch)
    assert_verifies(FORMAT_1 / f"{name}.pdf")


@pytest.mark.parametrize(
    ("chart", "settings"),
    [
        (layout("quadratic"), {}),
        (layout("temperature"), {}),
        (layout("loan"), {}),
        ("w = u v", {"u": "0..10", "v": "0..10", "form": "network"}),
    ],
    ids=["stubs", "pointers", "feeding network", "traced network"],
)
def test_a_file_of_format_2_verifies_by_its_own_look_and_by_no_other(chart, settings, drawn, monkeypatch, tmp_path):
    path = drawn(chart, **settings)
    change_the_look(monkeypatch)
    assert_verifies(path)
    by_todays_look = with_recipe(path, tmp_path, lambda recipe: recipe.update(look={}))
    assert not nomograms.verify_file(by_todays_look).ok


def test_a_chart_in_another_look_passes_its_own_check(monkeypatch, tmp_path):
    change_the_look(monkeypatch)
    chart = nomograms.draw_chart(layout("quadratic"), tmp_path)
    assert chart.verification.ok
    assert recipe_of(chart.path).look["stub_mm"] == 3


@pytest.mark.parametrize("name", ["converging-network", "loan", "temperature"])
def test_stored_marks_do_not_follow_todays_rule_for_logarithmic_axes(name, monkeypatch):
    def places():
        (part,) = claim_of(recipe_of(FORMAT_1 / f"{name}.pdf")).parts
        corners = [curve.corners for family in part.curves for curve in family.curves]
        return np.concatenate([*corners, *(scale.law(scale.table[0]) for scale in part.scales)])

    before = places()
    monkeypatch.setattr(Variable, "is_relative", property(lambda variable: False))
    assert np.array_equal(places(), before)


def test_a_look_that_would_excuse_missing_curves_is_refused(sum_chart, tmp_path):
    with pytest.raises(FileError, match="damaged"):
        nomograms.verify_file(with_recipe(sum_chart, tmp_path, lambda recipe: recipe["look"].update(closest_mm=500)))


def test_a_wrong_law_fails(sum_chart, tmp_path):
    def stretch(recipe):
        law = recipe["settings"]["laws"]["axes"]["w"]["law"]
        law["y"] = [1.001 * coefficient for coefficient in law["y"]]

    assert "off its law" in messages(nomograms.verify_file(with_recipe(sum_chart, tmp_path, stretch)))


@pytest.mark.parametrize(("name", "limit_mm"), [("body-surface", 0.015), ("savings", 0.51)], ids=["exact", "fitted"])
@pytest.mark.parametrize("is_stored", [True, False], ids=["format 1", "format 2"])
def test_a_file_cannot_raise_its_own_pass_limit(name, limit_mm, is_stored, drawn, tmp_path):
    def falsify(recipe):
        settings = recipe["settings"]
        settings["sides"][1] = f"1.015 * ({settings['sides'][1]})"
        settings["bound_mm"] = 2

    path = (
        FORMAT_1 / f"{name}.pdf" if is_stored else drawn(layout(name), form="fitted" if name == "savings" else "exact")
    )
    found = messages(nomograms.verify_file(with_recipe(path, tmp_path, falsify)))
    error_mm, held_to_mm = map(float, re.search(r"([\d.]+) mm off; the limit is ([\d.]+) mm", found).groups())
    assert held_to_mm == limit_mm
    assert error_mm < 2  # so the file's own bound would have let it pass


def test_a_recipe_stores_the_labels(drawn):
    path = drawn("w = u + v", u="0..10", v="0..10", **{"u.label": "Upper part"})
    assert recipe_of(path).settings["variables"]["u"]["label"] == "Upper part"


@pytest.mark.parametrize("entry", FORMS, ids=lambda entry: entry.name)
def test_every_form_in_the_catalogue_has_its_module_and_answers_to_its_spellings(entry):
    module = entry.load()
    assert callable(module.candidates)
    assert callable(module.from_json)
    assert {wanted_form(typed.upper()) for typed in (entry.name, *entry.spellings)} == {entry.name}
