"""Expected values are those of Smetana (1951), or come from points whose place is known beforehand."""

from xml.etree import ElementTree

import numpy as np
import pytest
from editing import SVG, open_for_editing
from measuring import inspected, messages

import nomograms
from nomograms.charts.smetana.tracks import Tracks
from nomograms.charts.smetana.working import Operator
from nomograms.claims.hand import Hand
from nomograms.claims.rule import MeasuredRule
from nomograms.geodesy.intersection import Arrangement

EXAMPLE = [np.array([value]) for value in (-50, 86.60254, 110.0, 20.0)]
TRACKS = Tracks(False, 1.0)


def operator(drawn, angles="degrees", error_mm=0.0):
    path = drawn("smetana") if angles == "degrees" else drawn("smetana", angles=angles)
    tracks = Tracks(angles == "gon", 1.0)
    return Operator(tracks, MeasuredRule(tracks.rule, inspected(path).measured), Hand(error_mm, seed=1951))


def triangles(count):
    """A at the origin, and B and S as north + i east."""
    random = np.random.default_rng(1)
    b = random.uniform(20, 3000, count) * np.exp(2j * np.pi * random.random(count))
    s = b * (random.uniform(0.1, 0.9, count) + 1j * random.choice([-1, 1], count) * random.uniform(0.3, 1.2, count))
    return b, s, np.angle(s, deg=True) % 360, np.angle(s - b, deg=True) % 360


@pytest.mark.parametrize("angles", ["degrees", "gon"])
@pytest.mark.parametrize("number", range(4))
def test_the_eleven_settings_solve_every_quadrant_and_lie_on_the_rule(drawn, angles, number):
    b, s, ra, rb = triangles(2000)
    case = Arrangement.numbered(number, b.real, b.imag, ra, rb)
    usable = case.relative_errors()[0] < 0.01
    assert len({(first // 90, second // 90) for first, second in zip(ra[usable], rb[usable], strict=True)}) >= 12

    working, from_first = operator(drawn, angles).work(case), s - b * (number % 2)
    expected = (from_first.imag, from_first.real) if number < 2 else (from_first.real, from_first.imag)
    for setting, exact in zip((working.product, working.quotient), expected, strict=True):
        assert setting.reading[usable] == pytest.approx(exact[usable], rel=1e-4)
    for setting in (working.first_ratio, working.second_ratio, working.product, working.quotient):
        for on_scale_mm in (setting.cursor_mm, setting.cursor_mm - setting.slide_mm):
            assert (np.abs(on_scale_mm[usable] - 250) < 250.001).all()


@pytest.mark.parametrize(("number", "percent"), list(enumerate([0.103, 0.247, 0.134, 0.185])))
def test_the_simulated_scatter_agrees_with_his_error_formula(drawn, number, percent):
    case = Arrangement.numbered(number, *(np.repeat(each, 4000) for each in EXAMPLE))
    first, second = (100 * errors[0] for errors in case.relative_errors())
    assert first == pytest.approx(percent, abs=0.0005)
    working = operator(drawn, error_mm=0.055).work(case)
    for reading, formula in ((working.product.reading, first), (working.quotient.reading, second)):
        assert 100 * reading.std() / abs(reading.mean()) == pytest.approx(formula, rel=0.1)


def test_the_tick_for_34_minutes_stands_left_of_the_index(drawn):
    rule = MeasuredRule(TRACKS.rule, inspected(drawn("smetana")).measured)
    assert rule.position_mm(TRACKS.tan, np.array([34 / 60, 45])) == pytest.approx([-1.2, 500], abs=0.02)


def test_the_indices_coincide_when_the_rule_is_closed(drawn):
    rule = MeasuredRule(TRACKS.rule, inspected(drawn("smetana")).measured)
    for track in (TRACKS.body_upper, TRACKS.slide_upper, TRACKS.slide_lower, TRACKS.body_lower):
        assert rule.position_mm(track, np.array([track.low, track.high], float)) == pytest.approx([0, 500], abs=0.001)


def test_the_measured_pieces_fit_together(drawn):
    lines = inspected(drawn("smetana")).measured.lines

    def width(piece):
        return lines[f"{piece}, cuts"]["upper edge"][0, 1] - lines[f"{piece}, cuts"]["lower edge"][0, 1]

    between_bodies = width("backing") - width("upper body") - width("lower body")
    between_spacers = width("backing") - width("upper spacer") - width("lower spacer")
    assert 0.1 < between_bodies - width("slide") < 0.3
    assert between_bodies - width("slide") < between_spacers - width("tongue") < 1
    assert width("tongue") > between_bodies + 4  # or the slide would fall out
    fronts = [np.diff(lines[f"cursor {n}, folds"].segments[1:3, 0, 0])[0] for n in (1, 2)]
    assert width("backing") < fronts[0] < fronts[1] - 0.6 < width("backing") + 2


def test_cut_and_fold_lines_have_layers_of_their_own(drawn):
    layers = {group.get("id"): group for group in ElementTree.parse(drawn("smetana", ".svg")).getroot()}
    assert len(list(layers["cut"].iter(f"{SVG}path"))) == 7 + 2 * 2  # the strips, and each cursor with its window
    assert len(list(layers["fold"].iter(f"{SVG}path"))) == 2 * 4


def test_the_numerals_of_each_colour_are_checked(drawn, tmp_path):
    exchanges = [("0.986", "1.014"), ("1.014", "0.986"), ("0.986", "0.014")]
    file = open_for_editing(drawn("smetana", ".svg"))
    for wrong, right in exchanges:
        file.copy_text(file.text_at((0, 0), wrong), file.text_at((0, 0), right))
    found = messages(nomograms.verify_file(file.save(tmp_path)))
    for wrong, right in exchanges:
        assert f"reads '{wrong}' and should read '{right}'" in found


def test_the_error_curves_follow_his_equation_for_the_point_error(drawn):
    contours = inspected(drawn("smetana-errors")).measured.curves["curves of equal error"]
    assert len(set(contours.values)) >= 8
    for error_cm, curve in zip(contours.values, contours.curves, strict=True):
        y, x = curve.corners.T
        squares = [dy**2 * (b**2 + 1) + x**2 * (b**2 + 1.3) for dy, b in ((y, y / 100 - 1), (y - 100, y / 100))]
        assert 100 * 0.00051 * np.sqrt(3 * np.minimum(*squares)) == pytest.approx(error_cm, abs=0.001)
