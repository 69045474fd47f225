"""Scales of many laws are drawn, written to a PDF and measured against the drawing rules."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from measuring import inspect_figure, messages

from nomograms.claims.claim import Part
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, heading, points
from nomograms.drawing.pens import MEDIUM
from nomograms.drawing.scales.division import ticks_of
from nomograms.drawing.scales.graduation import graduate
from nomograms.drawing.scales.marks import Curves, Lines, Quantity, Scale
from nomograms.drawing.scales.steps import SEXAGESIMAL
from nomograms.drawing.scales.ticks import draw_scale
from nomograms.errors import NoRoomError

X, ANGLE = Quantity("x"), Quantity("α", steps=SEXAGESIMAL)


def scale_of(function, low, high, length_mm, angle_deg=0.0, bend_deg=0.0, quantity=X, side=1):
    """function(x) spread over a straight line, or over an arc that turns through `bend_deg`."""
    start, end = function(floats([low, high]))

    def law(values):
        share = (function(values) - start) / (end - start)
        if not bend_deg:
            return length_mm * share[:, None] * heading(angle_deg)
        return length_mm / np.radians(bend_deg) * heading(angle_deg + share * bend_deg)

    return Scale("the scale", quantity, law, low, high, side)


def written(scale, damage=lambda figure: None):
    figure, datum = Drawing(), Lines.named("datum", {"datum": points([-400, -390], 0)})
    figure.lines(datum.segments, MEDIUM)
    figure.path(scale.carrier.corners, MEDIUM)
    draw_scale(figure, scale)
    damage(figure)
    carrier = Curves("carrier", scale.quantity, floats([0]), [scale.carrier])
    return inspect_figure(figure, [Part("the part", [datum], [scale], [carrier])])


def numerals(scale, pitch_mm=8):
    division = graduate(scale, 0.7, pitch_mm, lambda low, high: True)
    return [float(value) for value in (division[0].low, *(stretch.high for stretch in division))]


def assert_follows_the_rules(scale):
    inspection = written(scale)
    assert inspection.verification.ok, messages(inspection.verification)
    measured = inspection.measured.scales["the scale"]
    assert np.linalg.norm(np.diff(measured.feet, axis=0), axis=1).min() > 0.699
    ends = scale.law(floats([scale.low, scale.high]))
    assert np.linalg.norm(measured.feet[[0, -1]] - ends, axis=1).max() < 5


LAWS = st.one_of(
    st.builds(lambda low, width: (lambda x: x, low, low + width), st.floats(-1e3, 1e3), st.floats(1, 1e4)),
    st.builds(lambda low, decades: (np.log, 10**low, 10 ** (low + decades)), st.floats(-7, 6), st.floats(0.1, 6)),
    st.builds(lambda power, high: (lambda x: x**power, 0, high), st.floats(0.5, 3), st.floats(0.01, 1e5)),
    st.builds(lambda low, ratio: (lambda x: 1 / x, low, low * ratio), st.floats(0.01, 100), st.floats(1.2, 30)),
)


@given(LAWS, st.floats(130, 300), st.floats(0, 360), st.sampled_from([0, 0, 60, 150]), st.sampled_from([1, -1]))
def test_any_straight_or_curved_scale_follows_the_drawing_rules(law, length_mm, angle_deg, bend_deg, side):
    assert_follows_the_rules(scale_of(*law, length_mm, angle_deg, bend_deg, side=side))


@pytest.mark.parametrize(("function", "high"), [(np.sin, 90), (np.tan, 45), (np.tan, 89)])
def test_a_sexagesimal_scale_steps_in_round_minutes(function, high):
    scale = scale_of(lambda x: np.log(function(np.radians(x))), Fraction(34, 60), high, 380, quantity=ANGLE)
    assert_follows_the_rules(scale)
    for stretch in graduate(scale, 0.7, 8, lambda low, high: True):
        assert stretch.step * 3600 in (10, 20, 30) or stretch.step * 60 in (1, 2, 5, 10, 20, 30, 60, 120, 300, 600)


def test_an_even_scale_is_numbered_evenly_at_round_values():
    assert numerals(scale_of(lambda x: x, 0, 10, 100)) == list(range(11))
    assert numerals(scale_of(lambda x: x, -40, 120, 100)) == list(range(-40, 121, 20))
    assert numerals(scale_of(lambda x: x, 15, 200, 200)) == [15, *range(20, 201, 10)]


def test_a_logarithmic_scale_numbers_every_decade_alike():
    values = numerals(scale_of(np.log, 0.001, 1000, 200))
    decades = [
        [round(v / 10.0**power, 9) for v in values if 1 <= round(v / 10.0**power, 9) < 10] for power in range(-3, 3)
    ]
    assert decades == [[1, 2, 5]] * 6


@given(st.integers(-6, 4), st.sampled_from([1, 1.5, 4]), st.integers(2, 7), st.floats(28, 90))
def test_a_logarithmic_scale_numbers_each_power_of_ten(power, first, decades, decade_mm):
    scale = scale_of(np.log, first * 10.0**power, 5 * 10.0 ** (power + decades), decade_mm * decades)
    numbered = {round(np.log10(float(value)), 9) for value in numerals(scale)}
    assert numbered >= set(range(power + 1, power + decades + 1))


@given(LAWS, st.floats(130, 500))
def test_steps_are_round_and_change_only_at_numerals(law, length_mm):
    scale = scale_of(*law, length_mm)
    ticks = ticks_of(scale, graduate(scale, 0.7, 8, lambda low, high: True))
    steps = [after.value - before.value for before, after in pairwise(ticks)]
    assert all(f"{float(step):e}".startswith(("1.000000", "2.000000", "5.000000")) for step in steps)
    assert all(tick.rank == 0 for tick, pair in zip(ticks[1:], pairwise(steps), strict=False) if pair[0] != pair[1])
    assert (ticks[0].rank, ticks[-1].rank) == (0, 0)
    assert not any(before.rank == after.rank == 0 for before, after in pairwise(ticks))


def test_a_scale_too_short_to_number_says_so():
    with pytest.raises(NoRoomError, match="too short"):
        draw_scale(Drawing(), scale_of(lambda x: x, 0, 10, 2))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda lines: np.delete(lines, 100, axis=0), "of the curve of x are missing"),
        (lambda lines: lines + (np.arange(len(lines)) == 100)[:, None, None] * 0.02, "the curve of x is 0.0"),
    ],
)
def test_a_damaged_curve_is_found(damage, words):
    def apply(figure):
        figure.strokes[MEDIUM] = damage(figure.strokes[MEDIUM])

    assert words in messages(written(scale_of(np.log, 1, 100, 200, bend_deg=90), apply).verification)


def test_a_measured_scale_reads_between_its_ticks():
    scale = scale_of(np.log, 1, 100, 200, bend_deg=90)
    measured, values = written(scale).measured.scales["the scale"], np.geomspace(1, 100, 777)
    assert measured.value_at(scale.law(values)) == pytest.approx(values, rel=1e-5)
    assert measured.point_at(values) == pytest.approx(scale.law(values), abs=0.001)
