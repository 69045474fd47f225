import re

import numpy as np
import pypdf
import pytest
from equations import CASES, EXACT
from hypothesis import given, settings
from hypothesis import strategies as st
from measuring import inspected

import nomograms
from nomograms.claims.hand import Hand
from nomograms.formula.scales.look import Look
from nomograms.formula.stored.recipe import design_from_json
from nomograms.recipe.recipe import recipes_in


@pytest.mark.parametrize("name", CASES)
def test_an_equation_gets_its_form_on_a4_and_gives_the_known_answer(name, tmp_path):
    case = CASES[name]
    ranges = {f"{key}.range": value for key, value in case.settings.items()}
    values = dict(pair.split("=") for pair in case.given.split())
    solution = nomograms.solve_task(case.equation, ranges | values | {"form": case.form}, tmp_path / "worked.pdf")
    assert (solution.drawn.paper, solution.drawn.pages) == ("A4", 1)
    assert solution.drawn.form in case.forms
    (readings,) = solution.drawn.verification.procedures
    assert readings.count > 500
    assert readings.max_error_mm < case.within_mm
    assert solution.results.keys() == case.answers.keys()
    for key, answer in case.answers.items():
        assert solution.results[key].exact == pytest.approx(answer, abs=1e-6)
        assert solution.results[key].chart == pytest.approx(answer, rel=5e-4)


@pytest.mark.parametrize(
    ("name", "result", "formula"),
    [
        ("savings", "s", lambda i, n: ((1 + i) ** n - 1) / i),
        ("ellipse", "p", lambda a, b: np.pi * (3 * (a + b) - np.sqrt((3 * a + b) * (a + 3 * b)))),
    ],
)
def test_the_error_that_a_fitted_sheet_states_holds_on_a_dense_grid(drawn, name, result, formula):
    path = drawn(CASES[name].equation, form="fitted", **CASES[name].settings)
    file = pypdf.PdfReader(path)
    stated_mm = float(re.search(r"within\s+([\d.]+)\s+mm", file.pages[0].extract_text())[1])
    ends = [list(map(float, text.split(".."))) for text in CASES[name].settings.values()]
    axes = [np.union1d(np.linspace(*each, 130), np.geomspace(*each, 130)) for each in ends]
    cases = dict(zip(CASES[name].settings, (grid.ravel() for grid in np.meshgrid(*axes)), strict=True))
    exact = formula(**cases)
    with np.errstate(all="ignore"):
        form = design_from_json(recipes_in(file.metadata["/Keywords"])[0].settings, Look.today()).form
        reading = form.read({**cases, result: exact}, result, inspected(path).measured, Hand())
    assert (np.abs(reading.values - exact) * reading.mm_per_unit).max() <= stated_mm <= 0.03


LAWS = st.sampled_from(["{}", "{}^2", "sqrt({})", "1/{}", "exp({}/3)", "ln(1 + {})", "({} + 2)^1.5"])
ARRANGEMENTS = st.sampled_from(
    [
        "w = {f} + {g}",
        "w - {g} = {f}",
        "exp(w) = exp({f}) * exp({g})",
        "0 = 2 w^2 - 3 * {f} - {g}",
        "w / {f} = {g}",
        "ln(w) - ln({f}) + ln({g}) = 0",
        "w * ({f} + {g}) = {f} * {g}",
        "w^3 + w * {f} = {g}",
        "(w + 1) * {f} = {f} + {g}",
    ]
)


@settings(max_examples=14)
@given(LAWS, LAWS, ARRANGEMENTS, st.sampled_from(["1..5", "0.5..3", "2..9"]))
def test_a_relation_with_an_exact_form_gets_one_however_it_is_arranged(tmp_path_factory, f, g, arrangement, ends):
    equation = arrangement.format(f=f"({f.format('u')})", g=f"({g.format('v')})")
    chart = nomograms.draw_chart(equation, tmp_path_factory.mktemp("exact"), settings={"u": ends, "v": "1..4"})
    assert chart.form in EXACT
    assert chart.verification.procedures[0].max_error_mm < 0.005
