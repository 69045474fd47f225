from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomograms.drawing.scales.steps import DECIMAL, SEXAGESIMAL, multiples_between, read_numeral


@pytest.mark.parametrize(
    ("value", "text"),
    [("0", "0"), ("-2.50", "−2.5"), ("1000", "1000"), ("12500", "12\u202f500"), ("1e-5", "10⁻⁵"), ("-2e7", "−2·10⁷")],
)
def test_decimal_numerals(value, text):
    assert DECIMAL.write(Fraction(value)) == text


@pytest.mark.parametrize(
    ("minutes", "text"), [(0, "0°"), (34, "34′"), (5366, "89°26′"), (65, "1°05′"), (-90, "−1°30′")]
)
def test_sexagesimal_numerals(minutes, text):
    assert SEXAGESIMAL.write(Fraction(minutes, 60)) == text


@given(st.integers(-(10**6), 10**6), st.integers(-12, 12))
def test_every_numeral_reads_back_exactly(index, power):
    value = index * Fraction(10) ** power
    assert read_numeral(DECIMAL.write(value)) == value
    assert read_numeral(SEXAGESIMAL.write(Fraction(index, 3600))) == Fraction(index, 3600)


@pytest.mark.parametrize("text", ["", "km", "1.", "100 mm", "°", "−", "1.2.3"])
def test_other_text_is_no_numeral(text):
    assert read_numeral(text) is None


@given(st.sampled_from(["1/60", "0.2", "0.5", "1", "5"]), st.integers(-60, 60), st.integers(1, 60))
def test_the_multiples_between_two_values_leave_out_both(step, low_tenths, length_tenths):
    step, low, high = Fraction(step), Fraction(low_tenths, 10), Fraction(low_tenths + length_tenths, 10)
    counted = [index * step for index in range(-720, 721) if low < index * step < high]
    assert multiples_between(step, low, high) == counted
