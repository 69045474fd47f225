"""Every function of the equation syntax against an outside value, and the commas between arguments."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from nomograms.drawing.maths.linear import parsed
from nomograms.drawing.maths.tree import Symbol
from nomograms.errors import InputError, InputWarning
from nomograms.formula.syntax.expression import named, names_of
from nomograms.formula.syntax.functions import FUNCTIONS
from nomograms.formula.syntax.parser import parse_equation, parse_expression
from nomograms.formula.syntax.printing import printed_equation
from nomograms.formula.syntax.reading import read_sides
from nomograms.formula.syntax.symbols import PrintedName

ROOT_3 = math.sqrt(3)
IN_MATH = ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "asinh", "atanh")
# Arguments and their value. None is 45°, where a function and its cofunction agree.
KNOWN = {
    **{name: ("0.3", getattr(math, name)(0.3)) for name in IN_MATH},
    "sqrt": ("6.25", 2.5),
    "cbrt": ("-27", -3),
    "abs": ("-2.5", 2.5),
    "ln": ("e^3", 3),
    "log10": ("1000", 3),
    "log2": ("32", 5),
    "log": ("81, 3", 4),
    "acosh": ("1.25", math.log(2)),
    "cot": ("pi/6", ROOT_3),
    "sind": ("30", 0.5),
    "cosd": ("30", ROOT_3 / 2),
    "tand": ("30", 1 / ROOT_3),
    "cotd": ("30", ROOT_3),
    "asind": ("0.5", 30),
    "acosd": ("0.5", 60),
    "atand": ("sqrt(3)", 60),
    "min": ("3, -2, 7", -2),
    "max": ("3, -2, 7", 7),
    "floor": ("-2.5", -3),
    "ceil": ("-2.5", -2),
    "round": ("2.5", 3),
    "sign": ("-0.1", -1),
    "mod": ("-3, 7", 4),
    "hypot": ("3, 4, 12", 13),
    "atan2": ("1, -sqrt(3)", 5 * math.pi / 6),
    "atan2d": ("-1, -sqrt(3)", -150),
    "if": ("2 < 1, 5, 7", 7),
    "gamma": ("2.5", 0.75 * math.sqrt(math.pi)),
    "logit": ("0.75", math.log(3)),
    "erf": ("0.5", special.erf(0.5)),
    "erfc": ("5", special.erfc(5)),
    "normcdf": ("-8", special.ndtr(-8)),
    "norminv": ("0.975", special.ndtri(0.975)),
}


def value_of(text, **values):
    with np.errstate(all="ignore"):
        return parse_expression(text, values)({name: np.array(value, float) for name, value in values.items()})


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() | KNOWN.keys()))
def test_each_function_gives_its_known_value(name):
    arguments, value = KNOWN[name]
    assert value_of(f"{name}({arguments})") == pytest.approx(value, rel=1e-13, abs=0)


@pytest.mark.parametrize("name", sorted(FUNCTIONS))
def test_each_function_is_printed_so_that_it_reads_back_with_its_known_value(name):
    arguments, value = KNOWN[name]
    row = parsed(printed_equation(parse_equation(f"y = {name}({arguments})", [])))
    assert Symbol(name) not in row  # which would be set in italics
    _, right = read_sides(row, {PrintedName("y"): named("y")}.get)
    assert right({}) == pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("spelling", "name"),
    [("lg", "log10"), ("arcsin", "asin"), ("artanh", "atanh"), ("LN", "ln"), ("sgn", "sign"), ("arctan2", "atan2")],
)
def test_another_spelling_gives_the_same_known_value(spelling, name):
    arguments, value = KNOWN[name]
    assert value_of(f"{spelling}({arguments})") == pytest.approx(value, rel=1e-13)


@given(st.lists(st.floats(0.001, 0.999), min_size=2, max_size=2))
def test_the_special_functions_agree_with_scipy_on_arrays(values):
    table = np.array([values, values[::-1]])
    oracles = {"erf": special.erf, "gamma": special.gamma, "normcdf": special.ndtr, "norminv": special.ndtri}
    for name, oracle in oracles.items():
        assert value_of(f"{name}(x)", x=table) == pytest.approx(oracle(table), rel=1e-12)


@pytest.mark.parametrize("text", ["gamma(-2)", "norminv(1.5)", "if(sqrt(-1) < 1, 2, 3)", "min(ln(-1), 2)", "mod(1, 0)"])
def test_a_function_has_no_value_outside_its_domain(text):
    assert np.isnan(value_of(text))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("floor(0.29 * 100)", 29),
        ("ceil(0.07 * 100)", 7),
        ("mod(0.3, 0.1)", 0),
        ("round(-2.5)", -3),
        ("round(1.005, 2)", 1.01),
        ("if(x = 2, 1, 0) + if(x == 2, 1, 0) + if(x != 2, 1, 0)", 2),
        ("if(1 < x ≤ 2, 1, 0) + if(2 < x <= 3, 1, 0)", 1),
        ("if(x > 5 and x > 0 or x >= 2, 1, 0)", 1),
        ("if(x > 5 and (x > 0 or x >= 2), 1, 0)", 0),
        ("if(x>1 and x<3,4,5)", 4),
        ("if((x + 1) * 2 > 5, 1, sqrt(-1))", 1),
    ],
)
def test_steps_and_conditions_fall_where_decimal_arithmetic_puts_them(text, value):
    assert value_of(text, x=2) == value
    tree = parse_expression(text, ["x"])
    assert parse_expression(tree.source(), ["x"], is_stored=True) == tree


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5 x", 3),
        ("sqrt(6,25)", 2.5),
        ("x(1,5 + 1)", 5),
        ("min(x,1)", 1),
        ("max(0,1-x)", 0),
        ("max(0,0.25*x)", 0.5),
        ("min(x; 1,5)", 1.5),
        ("mod(x, 1,5)", 0.5),
        ("if(x<1,2,3)", 3),
        ("log(x+98,10)", 2),
        ("min(sqrt(2,25), x)", 1.5),
        ("0.5 * min(3,4,x)", 1),
    ],
)
def test_a_comma_is_read_in_the_one_way_that_it_can_be_meant(text, value):
    assert value_of(text, x=2) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("min(x,1,5)", "comma in 1,5 is ambiguous"),
        ("if(x<1,5,2,3)", "ambiguous"),
        ("log(2,5*x)", "ambiguous"),
        ("0.5 * min(x, 1,000.5)", "ambiguous"),
        ("x * 1,000.5", "without the comma"),
        ("x * 1,234,567", "second comma"),
        ("log(x)", "either base"),
        ("min(x)", "cannot take one argument"),
        ("sqrt(x, 2)", "cannot take 2 arguments"),
        ("if(x, 1, 2)", "comparison is missing"),
        ("2 * (x < 1)", "only at the start of an if"),
        ("x, 2", "no meaning here"),
        ("flor(x)", "Did you mean floor"),
        ("chebyshev(x, 1, 2)", "no function"),
    ],
)
def test_a_doubtful_or_wrong_call_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        value_of(text, x=2)


@pytest.mark.parametrize(
    ("equation", "given_names", "names"),
    [
        ("c = sqrt(gamma R T)", "gamma R T", "c gamma R T"),
        ("gamma = 1/sqrt(1 - b^2)", "b", "gamma b"),
        ("p = gamma(h + 1)", "gamma h", "p gamma h"),
        ("p = gamma (h + 1)", "p h", "p gamma h"),
        ("2 gamma = a + b", "a b", "gamma a b"),
        ("r = max - min", "min max", "r max min"),
        ("W = max(1 + b)", "m a x b", "W m a x b"),
        ("y = if(a + 1)", "i f a", "y i f a"),
        ("y = if(a + 1)", "y a", "y if a"),
        ("y = and * or", "and or", "y and or"),
    ],
)
@pytest.mark.filterwarnings("ignore::nomograms.errors.InputWarning")
def test_an_equation_of_the_first_release_keeps_a_variable_named_like_a_new_function(equation, given_names, names):
    sides = parse_equation(equation, given_names.split())
    assert names_of(sides) == names.split()
    assert all(parse_expression(side.source(), names.split(), is_stored=True) == side for side in sides)


@pytest.mark.parametrize(
    ("equation", "given_names", "words"),
    [("F = max(0,1 - x)", "m a x", "read as the product"), ("y = floor (x)", "y x", "read as a variable")],
)
def test_a_call_that_keeps_its_older_meaning_gets_a_notice(equation, given_names, words):
    with pytest.warns(InputWarning, match=words):
        parse_equation(equation, given_names.split())


def test_a_function_and_a_variable_of_one_name_can_stand_side_by_side():
    assert value_of("min(x, min) + min", x=2, min=5) == 7
