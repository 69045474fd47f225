"""Finding the terms of a points chart from nothing but a model's values."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit, ndtr

from nomograms.formula.forms.points.model import model_of
from nomograms.formula.forms.points.terms import points_of, random_inputs, totals_of
from nomograms.formula.problem.problem import read_problem
from nomograms.formula.problem.raw_options import RawOptions

INVERSE_LINKS = {
    "linear": lambda score: 3 - score,
    "Poisson": np.exp,
    "gamma": lambda score: 1 / (score + 20),
    "logistic": expit,
    "logistic in per cent": lambda score: 100 * expit(score),
    "probit": lambda score: ndtr(score / 2),
    "survival": lambda score: 0.9 ** np.exp(score / 2),
    "risk": lambda score: 1 - 0.9 ** np.exp(score / 2),
}
SHAPES = (lambda x: x, np.sqrt, lambda x: (x - 0.3) ** 2, lambda x: np.minimum(x, 0.6), lambda x: 1.0 * (x > 1 / 3))


def found(equation, **variables):
    options = RawOptions()
    options.add_variables(variables)
    with np.errstate(all="ignore"):
        return model_of(read_problem(equation, options, []).relation)


def assert_predicts(model, function):
    cases = random_inputs(model.relation, 200, seed=99)
    (law,) = model.results
    truth = function(**cases)
    is_shown = law.variable.holds(truth)
    assert is_shown.mean() > 0.3
    assert totals_of(model.terms, cases)[is_shown] == pytest.approx(law.totals(truth[is_shown]), abs=0.002)


@settings(max_examples=15)
@given(
    st.sampled_from(list(INVERSE_LINKS)),
    st.lists(st.tuples(st.sampled_from(SHAPES), st.sampled_from([-2, -0.7, 0.1, 1.3])), min_size=2, max_size=5),
)
def test_any_linked_sum_is_found_with_terms_from_0_and_the_widest_up_to_100(link, terms):
    names = [f"x{index}" for index in range(len(terms))]

    def predict(**inputs):
        return INVERSE_LINKS[link](
            sum(size * shape(inputs[name]) for name, (shape, size) in zip(names, terms, strict=True))
        )

    model = found(predict, **dict.fromkeys(names, (0, 1)))
    points = points_of(model.terms, dict.fromkeys(names, np.linspace(0, 1, 101)))
    assert [each.min() for each in points.values()] == pytest.approx([0] * len(names), abs=0.001)
    assert max(each.max() for each in points.values()) == pytest.approx(100, abs=0.001)
    assert_predicts(model, predict)


@pytest.mark.parametrize(
    ("equation", "function"),
    [
        ("ln(y/(1 - y)) = a - 2 b + c", lambda a, b, c: expit(a - 2 * b + c)),
        ("y = exp(a - b c0 + c)/(1 + exp(a - b c0 + c))", lambda a, b, c: expit(a - 2 * b + c)),
        ("y = 7 + 3 (a + b^2 + c)^1.7", lambda a, b, c: 7 + 3 * (a + b**2 + c) ** 1.7),
        ("y = 5 - 2 a b^2 / c", lambda a, b, c: 5 - 2 * a * b**2 / c),
        ("y^2 = a^2 + b^2 + c^2", lambda a, b, c: np.sqrt(a**2 + b**2 + c**2)),
    ],
)
def test_an_equation_may_take_its_sum_through_any_function_that_only_rises_or_falls(equation, function):
    constants = {"c0": 2} if "c0" in equation else {}
    assert_predicts(found(equation, **dict.fromkeys("abc", (1, 3)), **constants), function)


@pytest.mark.parametrize(
    "outer",
    [
        lambda s: 3 + 2 * s**1.5,
        lambda s: 50 - 4 * np.exp(s / 5),
        lambda s: 40 * np.tanh(s / 4 - 2),
        lambda s: 7 + 1 / s,
    ],
    ids=["power", "shifted exponential", "tanh", "shifted reciprocal"],
)
def test_a_function_may_take_its_sum_through_a_shifted_power_or_a_stretched_sigmoid(outer):
    def function(a, b, c):
        return outer(a + b**2 + np.log(c))

    assert_predicts(found(function, **dict.fromkeys("abc", (1, 3))), function)


@pytest.mark.parametrize(
    ("function", "rows"),
    [
        (lambda x, s, t: x * (1 + s) + t, {"x": 2, "t": 1}),
        (lambda x, s, t: x + s * t + s, {"x": 1, "t": 2}),
        (lambda x, s, t: x * (1 + s + t) + s * t, {"x": 6}),
        (lambda x, s, t: x * (1 + s) + s * t, {"x": 2, "t": 2}),
        (lambda x, s, t: x + s + t + (t == 2) * np.maximum(x - 9.9, 0), {"x": 3, "s": 1}),
    ],
)
def test_a_term_has_a_row_for_each_level_that_it_interacts_with(function, rows):
    model = found(function, x=(0, 10), s={"levels": [0, 1]}, t={"levels": [0, 1, 2]})
    names = [term.variable.name for term in model.terms]
    assert {name: names.count(name) for name in names} == rows
    assert_predicts(model, function)


def test_a_function_for_single_numbers_gets_its_levels_as_they_were_listed():
    def price(area, district):
        return 2000 * math.sqrt(area) * {"north": 1, "south": 2, "west": 1.5}[district]

    model = found(price, area=(25, 400), district={"levels": ["north", "south", "west"]})
    points = points_of(model.terms, {"area": np.array([25.0, 100, 400]), "district": np.arange(3.0)})
    assert points["area"] == pytest.approx([0, 50, 100], abs=1e-4)
    assert points["district"] == pytest.approx([0, 50, 100 * math.log(1.5, 4)], abs=1e-4)


def test_a_function_that_refuses_values_past_its_range_gives_its_input_at_the_very_end():
    def spline(a, b):
        if np.max(a) > 2 or np.ndim(a) == 0:
            raise NotImplementedError
        return a**2 + b

    relation = found(spline, a=(1, 2), b=(0, 1)).relation
    assert relation.solve("a", {"b": np.zeros(1), "spline": np.array([3.999])})[0, 0] == pytest.approx(3.999**0.5)


@pytest.mark.parametrize(
    "outer", [lambda s: 0.9 ** np.exp(s), lambda s: 1 - 0.9 ** np.exp(1.5 * s)], ids=["0", "1 - 1"]
)
def test_a_probability_that_loses_its_figures_in_the_corners_shows_no_false_interaction(outer):
    def function(a, b, c):
        return outer(a + b + c)

    assert_predicts(found(function, a=(-6, 6), b=(-5, 5), c=(0, 3)), function)


def test_a_probability_that_saturates_is_drawn_from_a_thousandth_to_all_but_that():
    (law,) = found(lambda a, b: expit(a + b), a=(-15, 15), b=(-15, 15)).results
    assert (law.variable.low, law.variable.high) == (0.001, 0.999)
