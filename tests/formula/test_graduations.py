"""Ticks, numerals, levels and zones on the charts of equations: what is drawn, what is refused, and what is found."""

import math
import re

import numpy as np
import pytest
from editing import open_for_editing
from measuring import ROOT, inspected, messages

import nomograms
from nomograms.api.recipes import claim_of
from nomograms.formula.problem.options import read_options
from nomograms.formula.problem.series import listed_values
from nomograms.reading.files import read_file
from nomograms.reading.words import words_of
from nomograms.recipe.recipe import recipes_in

pytestmark = pytest.mark.filterwarnings("ignore::nomograms.errors.InputWarning")

SIZES = {"k.levels.small": 1, "k.levels.usual": 2, "k.levels.very large": 3.5}
LEVELS_AND_ZONES = "y = k x", {**SIZES, "x": "1..4", "x.ticks": "E12", "y.zones.low": "..3", "y.zones.high": "3..8"}
TO_HIT = (
    "target = 22 - 2*floor((level+1)/2) - AC",
    {"level": "1..17", "AC": "-10..10", "level.ticks": "integer", "AC.ticks": "integer"},
)
KINK = "y = min(x,1)*z", {"x": "0.4..10", "z": "1..2"}
LEVELS_AS_CURVES = (
    "y = k x",
    {**SIZES, "x": "0..10", "x.ticks": "integer", "x.zones.high": "7..", "form": "network", "curves": "k"},
)


@pytest.fixture
def chart(drawn):
    """The path of a chart that has passed its check."""

    def draw(source, settings=None, suffix=".pdf"):
        path = drawn(source, suffix, **(settings or {}))
        assert inspected(path).verification.ok, messages(inspected(path).verification)
        return path

    return draw


def layout(name):
    return ROOT / "layouts" / f"{name}.toml"


def ticks_of(path, name):
    return inspected(path).measured.scales[name].values


def words_on(path):
    return words_of(read_file(path).pages[0].glyphs)


def texts_on(path):
    return {word.string.replace("\u202f", " ") for word in words_on(path)}


def part_of(path):
    return claim_of(recipes_in(read_file(path).metadata)[0]).parts[0]


def place_of(path, name, value):
    """The foot of a tick on the sheet, and a point that it points to."""
    part = part_of(path)
    (scale,) = (scale for scale in part.scales if scale.name == name)
    foot = scale.law(np.array([float(value)]))[0] + inspected(path).origins[part.name]
    return foot, foot + scale.tick_directions(np.array([float(value)]))[0]


def exchange(file, one, other):
    first, second = (
        next(index for index, (text, _) in enumerate(file.texts) if text.startswith(each)) for each in (one, other)
    )
    file.copy_text(first, second)
    file.copy_text(second, first)


def found_in(file, folder):
    return messages(nomograms.verify_file(file.save(folder)))


@pytest.mark.parametrize(
    ("series", "start"),
    [  # IEC 60063
        ("E6", [1, 1.5, 2.2, 3.3, 4.7, 6.8, 10]),
        ("E12", [1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2, 10]),
        ("E24", [1, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2, 2.2, 2.4, 2.7, 3, 3.3, 3.6, 3.9, 4.3]),
        ("E48", [1, 1.05, 1.1, 1.15, 1.21, 1.27, 1.33, 1.4, 1.47, 1.54]),
        ("E96", [1, 1.02, 1.05, 1.07, 1.1, 1.13, 1.15, 1.18, 1.21, 1.24]),
    ],
)
def test_the_preferred_numbers_are_the_standards(series, start):
    values = [float(value) for value in listed_values(series, {}, 1, 10)]
    assert len(values) == int(series[1:]) + 1
    assert values[: len(start)] == start


@pytest.mark.parametrize(
    "typed", ["1,2.5,10", "1; 2,5; 10", "1, 2.5, 10", "[10 1 2.5]", [1, "2.5", 10], np.array([1, 2.5, 10])]
)
def test_a_list_of_ticks_is_read_as_people_type_it_and_gives_the_range(typed):
    assert read_options("x", {"ticks": typed}) == {"range": [1, 10], "ticks": [1, 2.5, 10]}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"range": "1..9", "ticks": "E13"}, "Did you mean 'E12'"),
        ({"range": "0..9", "ticks": "E12"}, "needs a range above zero"),
        ({"range": "0.2..1.5", "ticks": "integer"}, "less than two ticks"),
        ({"range": "1..9", "ticks": "1,5,12"}, "tick 12 is outside the range"),
        ({"ticks": list(range(500))}, "from 2 to 200 values"),
        ({"levels": {"one": 1}}, "two or more levels"),
        ({"levels": {"a": 1, "b": 2}, "ticks": "integer"}, "either ticks or levels"),
        ({"levels": {"male": 1, "female": 2}, "value": "femal"}, "Did you mean 'female'"),
        ({"zones": {"a": "1..5", "b": "4.."}}, "'a' and 'b' overlap"),
        ({"zones": {"a": "5..1"}}, "reversed"),
        ({"zones": {"a": ".."}}, "not a range"),
    ],
)
def test_a_bad_option_is_refused_with_its_cause(options, message):
    with pytest.raises(nomograms.InputError, match=f"^x: .*{message}"):
        read_options("x", options)


@pytest.mark.parametrize(
    ("equation", "settings", "message"),
    [
        ("y = 2 x", {"x": "1..9", "x.zones.far": "20..30"}, "the zone 'far' is too short to see, or off the scale"),
        ("y = 2 x", {"x": "1..9", "x.ticks": "1,1.001,9"}, "at 1 and 1.001 would be only"),
        ("y = 2 x", {"x": "1..9", "x.ticks": "E6", "example.x": 2}, "x = 2 has no tick.*like 2.2"),
        ("y = 2 k", {**SIZES, "y": "2..5"}, "the level 'very large' has no answer"),
        ("y = if(x < 2, x, x + 1)", {"x": "0..5"}, "jumps near x = 2"),
    ],
)
def test_what_cannot_be_drawn_is_refused_and_not_left_out(equation, settings, message, tmp_path):
    with pytest.raises(nomograms.InputError, match=message):
        nomograms.draw_chart(equation, tmp_path, settings=settings)


def test_an_exposure_chart_is_numbered_as_a_camera_is(chart):
    path = chart(layout("exposure"))
    assert ticks_of(path, "N").tolist() == [1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 16, 22, 32]
    assert 1 / ticks_of(path, "t")[:9] == pytest.approx([8000, 4000, 2000, 1000, 500, 250, 125, 60, 30])
    assert {"1/8000", "1/125", "1/60", "5.6"} <= texts_on(path)


def test_a_resonance_chart_has_prefixes_also_on_its_result_and_ends_on_round_values(chart):
    path = chart(layout("resonance"))
    assert {"500 p", "10 µ", "100 k", "1 M"} <= texts_on(path)
    assert all(float(f"{end:.1g}") == end for end in ticks_of(path, "f")[[0, -1]])


def test_a_share_that_follows_from_one_in_per_cent_is_in_per_cent_too(chart):
    path = chart("post = pre*LR/(1 - pre + pre*LR)", {"pre": "0.1%..99%", "LR": "0.001..1000"})
    assert {"0.01 %", "99.9 %"} <= texts_on(path)


def test_a_range_of_fractions_is_graduated_by_its_divisors(chart):
    path = chart("y = t k", {"t": "1/1000..10", "k": "1/8..2"})
    assert {"1/1000", "1/100", "1/20", "3/4", "1 1/2"} <= texts_on(path)
    assert np.isclose(ticks_of(path, "t"), 1 / 300).any()


def test_levels_that_share_a_place_share_a_tick(chart):
    path = chart(*TO_HIT)
    assert ticks_of(path, "level").tolist() == list(range(1, 18, 2))
    assert ticks_of(path, "AC").tolist() == list(range(-10, 11))
    assert {"1–2", "15–16", "17"} <= texts_on(path)


@pytest.mark.parametrize(
    ("equation", "settings", "labels"),
    [
        (*KINK, {"1–10"}),
        ("y = floor(x/2) + sign(z)", {"x": "0..4", "z": "-1..1"}, {"0…<2", "2…<4", "−1…<0", ">0…1"}),
        ("y = if(x < 2, x, x + 1) + min(z, pi)", {"x": "0..5", "z": "0..5"}, {"<2", "3.142–5"}),
        ("y = min(max(x, 0.5), 1)", {"x": "0..3"}, {"0–0.5", "1–3"}),
    ],
)
def test_a_stretch_where_a_scale_stands_still_is_one_mark(equation, settings, labels, chart):
    assert labels <= texts_on(chart(equation, settings))


def test_solve_names_the_values_of_a_shared_mark():
    equation, settings = TO_HIT
    with pytest.raises(nomograms.InputError, match="all of 5–6 share a mark"):
        nomograms.solve_task(equation, {**settings, "AC.value": 3, "target": 13})


def test_solve_takes_a_levels_name_and_no_value_between_levels():
    settings = {**SIZES, "x.range": "1..4", "x": 2}
    assert nomograms.solve_task("y = k x", {**settings, "k": "Very Large"}).results["y"].chart == pytest.approx(7, 1e-4)
    with pytest.raises(nomograms.InputError, match="Choose from: small, usual, very large"):
        nomograms.solve_task("y = k x", {**settings, "k": 1.5})


def test_the_example_starts_from_values_that_are_drawn(chart):
    text = " ".join(word.string for word in words_on(chart(*LEVELS_AND_ZONES)))
    assert re.search(r"k = (small|usual|very large)", text)
    assert re.search(r"x = (1|1\.2|1\.5|1\.8|2\.2|2\.7|3\.3|3\.9)[; ]", text)


def test_levels_and_zones_verify_in_german_and_as_svg(chart):
    equation, settings = LEVELS_AND_ZONES
    assert "very large (3,5)" in texts_on(chart(equation, {**settings, "lang": "de"}, ".svg"))


@pytest.mark.parametrize(
    ("source", "name", "moved", "missing", "extra"),
    [(LEVELS_AND_ZONES, "x", 1.5, 2.2, 3), (TO_HIT, "AC", 2, 5, 7.5), (LEVELS_AS_CURVES, "x", 2, 5, 7.5)],
    ids=["series", "whole numbers", "edge of a network"],
)
def test_a_moved_a_missing_and_an_extra_tick_are_each_named(source, name, moved, missing, extra, chart, tmp_path):
    path = chart(*source)
    file = open_for_editing(path)
    stroke = file.stroke_at(*place_of(path, name, moved))
    foot, towards = place_of(path, name, extra)
    file.replace_stroke(stroke, file.sideways(stroke, 0.03), np.array([foot, foot + 1.5 * (towards - foot)]))
    file.replace_stroke(file.stroke_at(*place_of(path, name, missing)))
    found = found_in(file, tmp_path)
    assert f"the tick {name} = {moved} is 0.030 mm off" in found
    assert f"the tick {name} = {missing} is missing" in found
    assert "extra mark, 1.5 mm long" in found


def test_wrong_labels_of_listed_ticks_and_exchanged_zones_are_named(chart, tmp_path):
    path = chart(*LEVELS_AND_ZONES)
    file = open_for_editing(path)
    exchange(file, "small", "usual")
    exchange(file, "low", "high")
    file.copy_text(*(file.text_at(place_of(path, "x", value)[1], str(value)) for value in (2.7, 3.3)))
    file.copy_text(None, file.text_at(place_of(path, "x", 1.8)[1], "1.8"))
    found = found_in(file, tmp_path)
    assert "reads 'usual (2)' and should read 'small (1)'" in found
    assert "reads '2.7' and should read '3.3'" in found
    assert "a numeral is missing at x = 1.8" in found
    assert "'low' stands away from zones of y" in found


def test_a_zone_that_ends_elsewhere_is_found(chart, tmp_path):
    path = chart(*LEVELS_AND_ZONES)
    file = open_for_editing(path)
    foot, towards = place_of(path, "y", 8)
    limit = int(np.linalg.norm(file.strokes - [foot, foot - 3.5 * (towards - foot)], axis=2).sum(axis=1).argmin())
    file.replace_stroke(limit, file.sideways(limit, 0.1))
    is_hatching = np.abs(np.diff(file.strokes, axis=1)[:, 0]).min(axis=1) > 1
    file.replace_stroke(int(np.where(is_hatching, np.linalg.norm(file.strokes[:, 0] - foot, axis=1), np.inf).argmin()))
    found = found_in(file, tmp_path)
    assert "the line at y = 8 on y is 0.100 mm off" in found
    assert "the line in the zone 'high' is missing" in found


def test_a_shared_tick_without_its_label_is_found(chart, tmp_path):
    path = chart(*KINK)
    file = open_for_editing(path)
    _, towards = place_of(path, "x", 1)
    file.copy_text(
        None, int(np.argmin([math.dist(towards, at) if text.endswith("10") else np.inf for text, at in file.texts]))
    )
    assert "a numeral is missing at x = 1–10" in found_in(file, tmp_path)


def test_curves_that_bear_each_others_names_are_found(chart, tmp_path):
    file = open_for_editing(chart(*LEVELS_AS_CURVES))
    exchange(file, "small", "usual")
    assert "curves of k: " in found_in(file, tmp_path)


def test_each_line_of_a_network_starts_from_a_tick(chart):
    path = chart(layout("loan"))
    (foot,) = {"p", "n"} & inspected(path).measured.scales.keys()
    lines = inspected(path).measured.lines[f"lines of {foot}"].values
    assert np.isclose(lines[:, None], ticks_of(path, foot)).any(axis=1).all()


def test_the_loan_chart_draws_numbers_and_names_the_terms_that_people_use(chart):
    assert {"15", "25", "30"} <= texts_on(chart(layout("loan")))
    path = chart(layout("loan"), {"curves": "n"})
    part = part_of(path)
    (family,) = part.curves
    assert {15, 20, 25, 30} <= set(family.values)
    (curve, *_) = (curve for value, curve in zip(family.values, family.curves, strict=True) if value == 25)
    centres = np.array([word.centre for word in words_on(path) if "25" in word.string])
    assert curve.nearest(centres - inspected(path).origins[part.name])[0].min() < 0.05
    assert any(re.fullmatch(r"n = \d+ years", text) for text in texts_on(path))


def test_a_grid_whose_curve_lies_on_a_scale_has_two_named_families(chart):
    path = chart("sind(d) = sind(b)*sind(h) + cosd(b)*cosd(h)*cosd(a)", dict.fromkeys("adbh", "0..90"))
    names = {
        word.string[0]: word.slanted
        for word in words_on(path)
        if re.fullmatch(r"[bh] = \d+°", word.string) and word.box.sine
    }
    assert names == {"b": False, "h": True}


def test_a_curve_may_be_numbered_in_minutes_that_are_no_decimal(chart):
    settings = {"x": "1..2", "k.ticks": "27:00,27:20,27:40", "k.angle": True, "form": "network", "curves": "k"}
    assert "27°40′" in texts_on(chart("y = k + x", settings))


def test_the_curves_along_the_edges_of_a_grid_are_numbered(chart):
    path = chart("x = (a u + b v) / (u + v)", {"a": "0..100", "b": "0..100", "u": "1..10", "v": "1..10"})
    part = part_of(path)
    (family,) = (family for family in part.curves if family.name == "curves of x")
    for value, curve in ((0, family.curves[0]), (100, family.curves[-1])):
        centres = np.array([word.centre for word in words_on(path) if word.string == str(value)])
        assert curve.nearest(centres - inspected(path).origins[part.name])[0].min() < 0.05


def test_neighbouring_headings_do_not_read_as_one(chart):
    ranges = {"a": "0.5..50", "b": "0.001..0.005", "c": "20..2000", "d": "0.2..200"}
    texts = texts_on(chart("y = a (sqrt(b) + sqrt(c)) / (1 + d)", ranges))
    assert {"I", "II", "a"} <= texts
