import pytest
from hypothesis import given
from hypothesis import strategies as st

from nomograms import InputError
from nomograms.inputs.quantities import parse_angle_deg, parse_latitude_deg, parse_length, parse_number


@pytest.mark.parametrize(
    "typed",
    [
        *("79°29'03.9\"", "79°29′03.9″", "79° 29’ 03,9”", "79º29'03.9''", "79:29:03.9", "79 29 03.9", "79d29m3.9s"),
        *("79.48442", "79,48442°", "79°29.065'", "88.31602gon", "88,31602 GON", 79.48442),
        *("79-29-03.9", "88g31c60.2cc", "883160.2cc", "88316.02 mgon"),
    ],
)
def test_every_spelling_of_an_angle(typed):
    assert parse_angle_deg(typed) == pytest.approx(79 + 29 / 60 + 3.9 / 3600, abs=5e-6)


@pytest.mark.parametrize(("typed", "degrees"), [("−0°30′", -0.5), ("-0:30", -0.5), ("34′", 34 / 60), ("1e1", 10)])
def test_signs_and_small_angles(typed, degrees):
    assert parse_angle_deg(typed) == pytest.approx(degrees)


@pytest.mark.parametrize(("typed", "degrees"), [("47.5N", 47.5), ("33°30′ S", -33.5), ("47d0m36s", 47.01)])
def test_hemispheres(typed, degrees):
    assert parse_latitude_deg(typed) == pytest.approx(degrees)


@pytest.mark.parametrize("typed", ["", "°", "north", "10°61′", "10:05:60", "47°45", "nan", "1e999", "5km", True, [1]])
def test_what_is_no_angle_is_refused(typed):
    with pytest.raises(InputError):
        parse_angle_deg(typed)


@pytest.mark.parametrize("typed", ["1280m", "1,28 km", "1.28", "1 280 m", "1.280,0m", "1,280.0 M", "128000cm"])
def test_every_spelling_of_a_length(typed):
    assert parse_length(typed, "km") == pytest.approx(1.28)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_reads_back_with_a_point_or_a_comma(value):
    assert parse_number(value) == parse_number(repr(value).replace(".", ",")) == value


@given(st.text("0123456789.,:°'\"- degkmons", max_size=12))
def test_no_text_gets_past_as_anything_but_a_number_or_a_message(typed):
    try:
        assert isinstance(parse_latitude_deg(typed), float)
    except InputError as error:
        assert "\n" not in str(error)
