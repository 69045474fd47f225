"""Every function of the equation syntax, against Python's math or a closed form."""

import math

import numpy as np
import pytest

from nomograms.formula.syntax.functions import FUNCTIONS
from nomograms.formula.syntax.parser import parse_expression

ROOT_3 = math.sqrt(3)
IN_MATH = ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "asinh", "atanh")
# An argument and its value. None is 45°, where a function and its cofunction agree.
KNOWN = {
    **{name: (0.3, getattr(math, name)(0.3)) for name in IN_MATH},
    "sqrt": (6.25, 2.5),
    "cbrt": (-27, -3),
    "abs": (-2.5, 2.5),
    "ln": (math.e**3, 3),
    "log10": (1000, 3),
    "log2": (32, 5),
    "acosh": (1.25, math.log(2)),
    "cot": (math.pi / 6, ROOT_3),
    "sind": (30, 0.5),
    "cosd": (30, ROOT_3 / 2),
    "tand": (30, 1 / ROOT_3),
    "cotd": (30, ROOT_3),
    "asind": (0.5, 30),
    "acosd": (0.5, 60),
    "atand": (ROOT_3, 60),
}


def value_of(function, argument):
    return float(parse_expression(f"{function}(x)", ["x"])({"x": np.array(argument)}))


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() | KNOWN.keys()))
def test_each_function_gives_its_known_value(name):
    argument, value = KNOWN[name]
    assert value_of(name, argument) == pytest.approx(value, rel=1e-13)


@pytest.mark.parametrize(
    ("spelling", "name"), [("lg", "log10"), ("arcsin", "asin"), ("artanh", "atanh"), ("arccosd", "acosd"), ("LN", "ln")]
)
def test_another_spelling_gives_the_same_known_value(spelling, name):
    argument, value = KNOWN[name]
    assert value_of(spelling, argument) == pytest.approx(value, rel=1e-13)
