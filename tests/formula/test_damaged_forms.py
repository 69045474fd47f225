"""Each form of an equation's chart is damaged in the ways that the verifier must notice, all in one file."""

import numpy as np
import pytest
from editing import open_for_editing
from measuring import ROOT, inspected, messages

import nomograms
from nomograms.api.recipes import claim_of
from nomograms.formula.forms.catalogue import FORMS
from nomograms.recipe.recipe import recipes_in

LENS = {"a": "1..10", "b": "1..10"}
CHARTS = {
    "adjacent": (ROOT / "layouts" / "temperature.toml", {}),
    "parallel": (ROOT / "layouts" / "body-surface.toml", {}),
    "n": ("u = v w", {"v": "0.5..6", "w": "0..10"}),
    "concurrent": ("1/r = 1/a + 1/b", {**LENS, "form": "concurrent"}),
    "curved": (ROOT / "layouts" / "quadratic.toml", {}),
    "fitted": (ROOT / "layouts" / "savings.toml", {}),
    "network": ("w = u v", {"u": "0..10", "v": "0..10", "form": "network"}),
    "chain": (ROOT / "layouts" / "loan.toml", {}),
    "points": (ROOT / "layouts" / "birth-weight.toml", {}),
    "grid": (ROOT / "layouts" / "declination.toml", {}),
    "rule": (ROOT / "layouts" / "bicycle-speed.toml", {"form": "rule"}),
    "disc": (ROOT / "layouts" / "bicycle-speed.toml", {}),
}


@pytest.mark.parametrize("form", [entry.name for entry in FORMS])
def test_a_moved_a_missing_and_an_extra_tick_and_a_missing_numeral_are_each_named(form, drawn, tmp_path):
    chart, settings = CHARTS[form]
    path = drawn(chart, **settings)
    file = open_for_editing(path)
    (recipe,) = recipes_in(file.file.metadata["/Keywords"])
    assert recipe.settings["laws"]["form"] == form
    inspection = inspected(path)
    assert inspection.verification.ok
    part = claim_of(recipe).parts[0]
    scale = part.scales[0]
    measured = inspection.measured.scales[scale.name]
    feet = measured.feet + inspection.origins[part.name]
    tips = feet + 3 * scale.tick_directions(measured.values)
    ticks = [file.stroke_at(foot, tip) for foot, tip in zip(feet, tips, strict=True)]
    lengths = np.linalg.norm(np.diff(file.strokes[ticks], axis=1), axis=2)[:, 0]
    plain = np.flatnonzero(lengths < lengths.min() + 0.01)
    moved, missing, doubled = plain[len(plain) * np.array([1, 2, 3]) // 5]
    numbered = np.flatnonzero(lengths > lengths.max() - 0.01)[-2]
    numeral = scale.quantity.name(measured.values[numbered]).split(" ")[2]

    file.replace_stroke(ticks[moved], file.sideways(ticks[moved], 0.02))
    file.replace_stroke(ticks[missing])
    stroke = file.strokes[ticks[doubled]]
    file.replace_stroke(ticks[doubled], stroke, stroke + (feet[doubled + 1] - feet[doubled]) / 2)
    file.copy_text(None, file.text_at(tips[numbered], numeral))

    found = messages(nomograms.verify_file(file.save(tmp_path))).splitlines()
    for index, words in ((moved, "0.020 mm off"), (missing, "missing"), (numbered, "numeral is missing")):
        assert any(scale.quantity.name(measured.values[index]) in line and words in line for line in found), found
    assert any("extra" in line for line in found), found
