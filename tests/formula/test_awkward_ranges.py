"""Ranges that reach or cross zero, or span many decades, where scales meet or close up."""

import numpy as np
import pytest
from measuring import inspected

import nomograms


def settings_of(ranges):
    return dict(pair.split("=") for pair in ranges.split())


@pytest.mark.parametrize(
    ("equation", "ranges"),
    [
        ("z = x y", "x=-5..5 y=-5..5"),
        ("z = x / y", "x=-10..10 y=1..10"),
        ("z = x / y", "x=0..10 y=0..1 z=0..100"),
        ("y = m x + c", "m=-5..5 x=-10..10 c=-20..20"),
        ("z = (x - m) / s", "x=0..200 m=50..150 s=5..30"),
        ("N = N0 exp(-t ln(2) / h)", "N0=1..1000 t=0..50 h=2..30"),
        ("Q = m c (T2 - T1)", "m=0..10 c=0.5..4.2 T1=0..30 T2=30..100"),
        ("V = V0 (1 - exp(-t / (R C)))", "V0=1..24 t=0..10 R=1..10 C=0.5..5"),
        ("F = 6.674e-11 m1 m2 / r^2", "m1=1e3..1e9 m2=1..1000 r=1..1e4"),
        ("y = a sin(b)", "a=1..1e6 b=0.1..3"),
        ("y = a^2 b", "a=-20..40 b=2..3"),
    ],
)
def test_the_ticks_of_each_given_scale_cover_its_range(equation, ranges, tmp_path):
    settings = settings_of(ranges)
    inspection = inspected(nomograms.draw_chart(equation, tmp_path, settings=settings, verify=False).path)
    assert inspection.verification.ok
    measured = inspection.measured
    for name, typed in settings.items():
        parts = [scale.values for key, scale in measured.scales.items() if key.partition(", part")[0] == name]
        parts = parts or [measured.curves[f"curves of {name}"].values]
        low, high = map(float, typed.split(".."))
        assert sum(np.ptp(values.clip(low, high)) for values in parts) >= 0.84 * (high - low), name


def test_a_product_from_zero_meets_its_sum_on_one_pivot_line(tmp_path):
    ranges = settings_of("u=0..30 a=0..10 t=0..10")
    measured = inspected(nomograms.draw_chart("v = u + a t", tmp_path, settings=ranges).path).measured
    assert sorted(measured.scales) == ["a", "t", "u", "v"]


@pytest.mark.parametrize(
    ("equation", "ranges", "words"),
    [
        ("y = a / b", "a=1..10 b=0..1", r"pole.* b = 0\b"),
        ("y = a b", "a=1..1e20 b=1..1e20", "limit of 30 decades"),
    ],
)
def test_what_cannot_be_drawn_is_named_with_its_place(equation, ranges, words, tmp_path):
    with pytest.raises(nomograms.InputError, match=words):
        nomograms.draw_chart(equation, tmp_path, settings=settings_of(ranges))
