"""Numerals with prefixes and fractions, and scales whose ticks are listed, whole, or shared by many values."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomograms.drawing.geometry.plane import points
from nomograms.drawing.scales.division import NUMBERED, ticks_of
from nomograms.drawing.scales.graduation import graduate
from nomograms.drawing.scales.marks import Listed, Quantity, Run, Scale
from nomograms.drawing.scales.pieces import fixed_ticks
from nomograms.drawing.scales.steps import HALVES, RECIPROCAL, SI, Steps, exact, read_numeral
from nomograms.drawing.text.numbers import PrintedNumber
from nomograms.language import speaking


def upright(height_mm, low, high, quantity, runs=()):
    return Scale("x", quantity, lambda values: points(0, height_mm(values)), low, high, runs=runs)


def ticks_on(scale):
    return ticks_of(scale, graduate(scale, 0.8, 6, lambda low, high: True, open_ends=True))


@pytest.mark.parametrize(
    ("notation", "value", "numeral"),
    [
        (SI, 5e-10, "500\u202fp"),
        (SI, 4700, "4.7\u202fk"),
        (SI, -1e-5, "−10\u202fµ"),
        (SI, 999, "999"),
        (SI, 0, "0"),
        (SI, 1e18, "10¹⁸"),
        (RECIPROCAL, 1 / 60, "1/60"),
        (RECIPROCAL, 0.4, "1/2.5"),
        (RECIPROCAL, 1.5, "1.5"),
        (HALVES, 0.375, "3/8"),
        (HALVES, -1.5, "−1 1/2"),
        (HALVES, 1 / 3, "1/3"),
        (HALVES, 0.37, "0.37"),
    ],
)
def test_a_numeral_is_written_as_its_field_writes_it_and_is_read_back(notation, value, numeral):
    assert Steps(notation=notation).write(exact(value)) == numeral
    assert read_numeral(numeral) == exact(value)
    assert PrintedNumber.read(numeral).value == pytest.approx(value)


@given(st.sampled_from([SI, RECIPROCAL, HALVES]), st.integers(-9999, 9999), st.integers(-18, 15), st.booleans())
def test_any_numeral_states_its_value_in_both_languages(notation, digits, power, is_german):
    value = digits * Fraction(10) ** power
    with speaking("de" if is_german else "en"):
        assert read_numeral(Steps(notation=notation).write(value)) == value


def test_a_prefix_joins_only_a_unit_that_takes_one():
    assert Quantity("C", "F", Steps(notation=SI)).name(5e-10) == "C = 500\u202fpF"
    assert Quantity("A", "m²", Steps(notation=SI), takes_prefix=False).name(5000) == "A = 5000 m²"


@given(st.integers(1, 50), st.integers(1, 3000), st.booleans())
def test_a_scale_of_whole_numbers_has_no_other_ticks(low, count, in_log):
    spaced = np.log if in_log else np.asarray
    length = spaced(low + count) - spaced(low)
    scale = upright(lambda x: 200 * spaced(x) / length, low, low + count, Quantity("n", steps=Steps(is_whole=True)))
    values = [tick.value for tick in ticks_on(scale)]
    assert all(value.denominator == 1 for value in values)
    if count < 20:
        assert values == list(range(low, low + count + 1))


def test_short_decades_are_ticked_at_one_two_and_five():
    ticks = ticks_on(upright(lambda x: 8 * np.log10(x), 1e-4, 1e4, Quantity("x")))
    assert [tick.value for tick in ticks[:4]] == [Fraction(text) for text in ("0.0001", "0.0002", "0.0005", "0.001")]
    assert [tick.value for tick in ticks if tick.rank == NUMBERED] == [Fraction(10) ** power for power in range(-4, 5)]


def test_listed_values_that_share_a_place_share_a_tick():
    quantity = Quantity("x", listed={Fraction(value): Listed() for value in (1, 2, 5, 10)})
    scale = upright(lambda x: 20 * np.minimum(x, 2), 1, 10, quantity)
    assert [tick.label(quantity) for tick in fixed_ticks(scale)] == ["1", "2–10"]


def test_the_value_at_a_jump_is_written_on_the_side_that_has_it():
    runs = Run(Fraction(0), Fraction(2)), Run(Fraction(2), Fraction(5), has_low=False)
    scale = upright(lambda x: 20 * (x + (x > 2)), 0, 5, Quantity("x"), runs)
    assert [tick.label(scale.quantity) for tick in fixed_ticks(scale)] == ["2", ">2"]
