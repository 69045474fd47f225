"""A kink or a step does not cost an equation its exact form, typed or as a Python function."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nomograms
from nomograms.formula.problem.problem import read_problem
from nomograms.formula.problem.ranges import derive_ranges
from nomograms.formula.problem.raw_options import RawOptions
from nomograms.formula.problem.variables import Variable
from nomograms.formula.search.exact import as_parallel_scales
from nomograms.formula.search.pieces import Break, written_down
from nomograms.formula.search.projection_cost import Placing
from nomograms.formula.search.splitting import split
from nomograms.formula.search.three_scales import block_of, projected

RANGES = {"x": "0.5..9", "z": "1..8"}
WITH_BREAKS = {
    "max(x, x^2/2)^1.5 * min(z, sqrt(2z))^0.7": lambda x, z: max(x, x * x / 2) ** 1.5 * min(z, math.sqrt(2 * z)) ** 0.7,
    "if(x < 2, x z, x^2 z / 2)": lambda x, z: x * z if x < 2 else x * x * z / 2,
    "if(x < 2, x, x + 1) + z": lambda x, z: (x if x < 2 else x + 1) + z,
    "min(x, 1) z": lambda x, z: min(x, 1) * z,
    "22 - 2 floor((x + 1)/2) - z": lambda x, z: 22 - 2 * math.floor((x + 1) / 2) - z,
    "max(0.2 (x + z), 0.4 (x + z) - 2)": lambda x, z: max(0.2 * (x + z), 0.4 * (x + z) - 2),
    "atan((max(x, 2x - 3) + z)/20)": lambda x, z: math.atan((max(x, 2 * x - 3) + z) / 20),
    "(x + max(x - 1, 0)^1.5) z": lambda x, z: (x + max(x - 1, 0) ** 1.5) * z,
    "z max(x, 2x - 1) + x^2": lambda x, z: z * max(x, 2 * x - 1) + x * x,
}


def relation_of(equation, ranges):
    raw_options = RawOptions()
    raw_options.add(ranges, [])
    return derive_ranges(read_problem(equation, raw_options, []).relation)


@pytest.mark.parametrize("is_typed", [True, False])
@pytest.mark.parametrize("text", WITH_BREAKS)
def test_the_three_points_of_any_case_lie_on_one_line(text, is_typed):
    function = WITH_BREAKS[text]
    with np.errstate(all="ignore"):
        relation = relation_of(f"result = {text}" if is_typed else function, RANGES)
        block = block_of(relation)
        form = as_parallel_scales(block.functions) if block.functions else next(iter(block.two_straight))
        laws = projected(form, block, Placing(np.array([160.0, 200.0])))
        x, z = (each.ravel() for each in np.meshgrid(np.arange(0.5, 9.01, 0.125), [1, 2, 3.3, 8]))  # on the breaks too
        first, second, third = laws["x",](x), laws["z",](z), laws["result",](np.vectorize(function)(x, z))
    along = second - first
    across = third - first
    off_line_mm = (along[:, 0] * across[:, 1] - along[:, 1] * across[:, 0]) / np.hypot(*along.T)
    assert np.abs(off_line_mm).max() < 1e-3


@pytest.mark.parametrize("equation", ["y = max(x z, 2 x z - 5) + w", lambda x, z, w: math.floor(x + 1) * z + w])
def test_four_variables_with_a_break_split_into_exact_blocks(equation):
    with np.errstate(all="ignore"):
        relation = relation_of(equation, RANGES | {"w": "0..9"})
        block = split(relation, set(relation.variables))
    assert [(len(each.variables), each.has_scales) for each in (block, *block.children)] == [(3, True), (3, True)]


def test_a_product_of_two_kinked_powers_is_drawn_on_parallel_scales_and_verifies_from_its_file(tmp_path):
    chart = nomograms.draw_chart(next(iter(WITH_BREAKS.values())), tmp_path / "chart.pdf", settings=RANGES)
    assert chart.form == "parallel scales"
    assert nomograms.verify_file(chart.path).ok


@settings(max_examples=15)
@given(st.integers(11, 89), st.floats(0.2, 3), st.sampled_from([0, 0.5]))
def test_a_break_is_found_at_its_round_value_and_the_pieces_are_true_to_rounding(tenths, exponent, jump):
    at = tenths / 10

    def function(x):
        return np.where(x < at, np.sin(x), np.sin(at) + jump + 9 * ((x / at) ** exponent - 1))

    with np.errstate(all="ignore"):
        pieces = written_down(function, Variable("x", 0, 10))
        values = np.append(np.linspace(0, 10, 333), at)
        assert pieces.term({"x": values}) == pytest.approx(function(values), rel=1e-10, abs=1e-10)
    assert pieces.breaks == [Break(at, belongs_below=not jump)]


def test_a_noisy_function_is_not_written_down():
    with np.errstate(all="ignore"):
        assert written_down(lambda x: x + 1e-6 * np.sin(1e15 * x), Variable("x", 1, 2)) is None
