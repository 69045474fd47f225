import io
import math
from importlib.metadata import version

import numpy as np
import pytest

import nomograms
from nomograms import Nomogram


@pytest.fixture(scope="module")
def body_mass():
    return Nomogram("bmi = m / h^2", {"m": np.array([30, 200]), "h": {"range": (1.4, 2.2), "unit": "m"}}, title="BMI")


def test_it_tells_its_form_and_accuracy(body_mass):
    assert repr(body_mass) == "<Nomogram of bmi: parallel scales>"
    assert body_mass.form == "parallel scales"
    assert body_mass.accuracy.unit == "%"
    assert 0.05 < body_mass.accuracy.typical <= body_mass.accuracy.worst < 0.5


def test_it_solves_for_whichever_variable_is_left_out(body_mass):
    bmi = body_mass.solve(m=85, h=1.84)["bmi"]
    assert (bmi.exact, bmi.chart) == pytest.approx((25.106333, 25.106333), abs=1e-4)
    assert isinstance(bmi.exact, float)
    assert body_mass.solve(bmi=25, h="2m")["m"].exact == pytest.approx(100)


def test_arrays_are_broadcast_and_a_case_off_the_chart_gives_nan(body_mass):
    bmi = body_mass.solve(m=np.array([[60], [90], [900]]), h=[1.5, 2.0])["bmi"]
    expected = np.array([[60 / 2.25, 15], [40, 22.5], [math.nan, math.nan]])
    assert bmi.chart == pytest.approx(expected, abs=1e-3, nan_ok=True)
    assert (bmi.hand_error[:2] / expected[:2] < 0.005).all()
    assert (bmi.hand_error[:2] > 0).all()


@pytest.mark.parametrize(
    ("values", "words"),
    [({"m": 900, "h": 2}, "off the chart"), ({"mm": 1}, "Did you mean 'm'"), ({"m": [1, 2], "h": [1, 2, 3]}, "shapes")],
)
def test_a_case_that_cannot_be_solved_is_explained(body_mass, values, words):
    with pytest.raises(nomograms.InputError, match=words):
        body_mass.solve(**values)


def test_it_saves_the_same_bytes_to_a_path_and_to_a_binary_file(body_mass, tmp_path):
    file = io.BytesIO()
    assert body_mass.save(file).verification.ok
    assert file.getvalue() == body_mass.save(tmp_path / "bmi.pdf").path.read_bytes()
    with (tmp_path / "bmi.svg").open("wb") as named:
        body_mass.save(named)
    assert (tmp_path / "bmi.svg").read_text(encoding="utf-8") == body_mass._repr_svg_()
    with pytest.raises(nomograms.InputError, match="'wb'"):
        body_mass.save(io.StringIO())


def test_a_variable_may_bear_the_name_of_a_sheet_option(tmp_path):
    def distance(scale, paper):
        return scale * paper / 1000

    chart = Nomogram(distance, {"scale": [500, 25000], "paper": (1, 300)}, paper="A5")
    assert chart.solve(scale=5000, paper=40)["distance"].chart == pytest.approx(200, rel=1e-4)
    assert chart.save(tmp_path).paper == "A5"


def test_a_built_in_chart_is_solved_as_its_task():
    chart = Nomogram("haidl", {"radius": 6381})
    assert repr(chart) == "<Nomogram haidl>"
    assert chart.accuracy.unit == "″"
    results = chart.solve(s=[10_000], zenith="85°02′19″")
    assert results["height_difference"].chart == pytest.approx([874.9], abs=0.05)  # Haidl's own example


def test_the_package_knows_its_version():
    assert nomograms.__version__ == version("nomograms")
