"""Values, ranges and options as people type them."""

import json
import warnings
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomograms.errors import InputError, InputWarning
from nomograms.formula.problem.problem import read_problem
from nomograms.formula.problem.raw_options import RawOptions
from nomograms.formula.problem.typed_range import parse_range
from nomograms.formula.problem.values import parse_value

SHEET_KEYS = ["title", "paper", "scale"]
PRODUCT = {"u": "1..5", "v": "1..4"}


def problem_of(equation, **settings):
    raw_options = RawOptions()
    raw_options.add(settings, SHEET_KEYS)
    return read_problem(equation, raw_options, SHEET_KEYS)


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("1/125", "", 0.008),
        ("1/125 s", "s", 0.008),
        ("-3/4", "", -0.75),
        ("0.1%", "", 0.001),
        ("0,1 %", "", 0.001),
        ("0.1%", "%", 0.1),
        ("4.7k", "", 4700),
        ("4,7 kΩ", "Ω", 4700),
        ("100m", "", 0.1),
        ("100m", "m", 100),
        ("100mm", "m", 0.1),
        ("10u", "", 1e-5),
        ("10\u00b5", "", 1e-5),
        ("10\u03bcF", "F", 1e-5),
        ("2.2M", "", 2.2e6),
        ("3.3n", "", 3.3e-9),
        ("50k", "€", 50_000),
        ("30°30'", "°", 30.5),
    ],
)
def test_a_value_is_read_as_its_field_writes_it(typed, unit, value):
    assert parse_value(typed, unit) == value


@given(st.integers(1, 9999), st.sampled_from(list(zip("pnumkMG", (-12, -9, -6, -3, 3, 6, 9), strict=True))))
def test_a_prefix_gives_the_same_float_as_its_power_of_ten(hundredths, prefix):
    digits = Decimal(hundredths) / 100
    assert parse_value(f"{digits}{prefix[0]}") == float(f"{digits}e{prefix[1]}")


@pytest.mark.parametrize(
    ("typed", "unit", "words"),
    [
        ("1/0", "", "divides by zero"),
        ("1 1/2", "", "3/2"),
        ("4.7k", "kΩ", "so has the unit"),
        ("100m", "ft", "milli or a unit"),
        ("4.7x", "", "not a number"),
        ("k", "", "not a number"),
        ("1e308k", "", "not a number"),
    ],
)
def test_a_doubtful_value_is_refused_with_its_cause(typed, unit, words):
    with pytest.raises(InputError, match=words):
        parse_value(typed, unit)


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("1u..100m", "", (1e-6, 0.1, "", "si")),
        ("1u..100m H", "", (1e-6, 0.1, "H", "si")),
        ("1uH..100mH", "", (1e-6, 0.1, "H", "si")),
        ("20Hz..20kHz", "", (20, 20_000, "Hz", "si")),
        ("100..10k", "", (100, 10_000, "", "si")),
        ("1..10k", "Ω", (1, 10_000, "Ω", "si")),
        ("0..100m", "s", (0, 0.1, "s", "si")),
        ("1k to 1M", "", (1e3, 1e6, "", "si")),
        ("1mm..2m", "m", (0.001, 2, "m", "si")),
        ("1m..100m", "m", (1, 100, "m", "")),
        ("1kg..5kg", "", (1, 5, "kg", "")),
        ("0.1%..99%", "", (0.001, 0.99, "", "percent")),
        ("0.1%..99%", "%", (0.1, 99, "%", "")),
        ("1/10000..10", "", (1e-4, 10, "", "fraction")),
        ("1/1000..1/30 s", "", (0.001, 1 / 30, "s", "fraction")),
        (["10p", "10u"], "", (1e-11, 1e-5, "", "si")),
        (np.array([1, 5]), "", (1, 5, "", "")),
    ],
)
def test_a_range_is_read_with_its_unit_and_the_numbering_that_it_suggests(typed, unit, expected):
    assert parse_range(typed, unit) == expected


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("1..100m", "", (1, 100, "m")),
        ("1..100m", "m", (1, 100, "m")),
        ("1..100m", "metres", (1, 100, "metres")),
        ("0..100%", "", (0, 100, "%")),
        ("0..2T", "", (0, 2, "T")),
        ("1..10 kHz", "", (1, 10, "kHz")),
        ("1..10/s", "", (1, 10, "/s")),
        ("1 to 5 kg", "", (1, 5, "kg")),
        ("0°..30°30'", "", (0, 30.5, "")),
    ],
)
def test_a_range_of_the_first_release_keeps_its_meaning(typed, unit, expected):
    with warnings.catch_warnings(action="error"):
        assert parse_range(typed, unit) == (*expected, "")


def test_a_letter_that_could_be_a_prefix_or_a_unit_gets_a_notice():
    with pytest.warns(InputWarning, match=r"write 20\.\.200e3"):
        assert parse_range("20..200k") == (20, 200, "k", "")
    with pytest.warns(InputWarning, match="read as milli"):
        assert parse_range("1m..2m") == (0.001, 0.002, "", "si")


def test_a_reversed_range_of_kilograms_is_not_read_as_grams():
    with pytest.raises(InputError, match="reversed"):
        parse_range("200..30kg")


def test_a_range_in_per_cent_is_numbered_so_unless_a_format_is_given():
    variables = problem_of("w = u v", u="1%..50%", v={"range": "1%..50%", "format": "plain"}).relation.variables
    assert (variables["u"].format, variables["v"].format) == ("percent", "plain")


def test_solve_reads_fractions_and_prefixes(run):
    result = run("solve", "q = t R", "t=1/125", "R=4.7k", "--json")
    assert json.loads(result.stdout)["results"]["q"]["exact"] == pytest.approx(37.6)


def test_the_options_of_a_chart_reach_the_problem():
    options = {"curves": "v", "order": "v, w,u", "orientation": "Landscape", "note": "For u in 1..5.", "bare": "true"}
    problem = problem_of("w = u v", **PRODUCT, **options, source=1990, **{"u.axis": "log"})
    assert (problem.curves, problem.order, problem.orientation) == ("v", ("v", "w", "u"), "landscape")
    assert (problem.note, problem.source, problem.bare) == ("For u in 1..5.", "1990", True)
    assert problem.relation.variables["u"].axis == "log"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"curves": "x"}, "Choose from u, v, w"),
        ({"order": "u,u"}, "each of them once"),
        ({"orientation": "landscpe"}, "landscape"),
        ({"u": "0..5", "u.axis": "log"}, "cannot reach zero"),
        ({"note": "x" * 601}, "at most 600"),
        ({"oder": "3"}, "Did you mean 'order'"),
    ],
)
def test_a_wrong_option_is_refused_with_its_cure(options, words):
    with pytest.raises(InputError, match=words):
        problem_of("w = u v", **PRODUCT | options)


@pytest.mark.parametrize("name", ["curves", "order", "orientation", "note", "source", "bare"])
def test_a_variable_may_bear_the_name_of_an_option(name):
    assert problem_of(f"w = u {name}", u="1..5", **{name: "1..4"}).relation.variables[name].high == 4
    assert problem_of(f"w = u {name}", u="1..5", **{name: "1"}).constants == {name: 1}


def test_variables_that_are_given_apart_may_bear_the_name_of_a_setting_of_the_sheet():
    raw_options = RawOptions()
    raw_options.add({"variables": {"scale": 2, "u": (1, 5), "u.unit": "m"}, "scale": 0.8}, SHEET_KEYS)
    assert read_problem("w = u scale", raw_options, SHEET_KEYS).constants == {"scale": 2}
    assert raw_options.others == {"scale": 0.8}
