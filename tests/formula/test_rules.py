"""Slide rules and discs for equations. A reader here knows only the printed steps and the measured ticks."""

import json
import re
from functools import cache
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pypdf
import pytest
from editing import open_for_editing
from hypothesis import given
from hypothesis import strategies as st
from measuring import ROOT, inspected, messages
from scanner import Printer, Scanner, save, scan

import nomograms
from nomograms.formula.forms.rule.bands import Band
from nomograms.formula.forms.rule.settings import INDEX, Action, Roles
from nomograms.structs import replace

BICYCLE = ROOT / "layouts" / "bicycle-speed.toml"
PART = "the chart"
# Darcy and Weisbach. The pressure is cut to a small part of what the other ranges give.
PIPE = "p = f L rho v^2 / (2 d)"
PIPE_RANGES = {"f": (0.01, 0.08), "L": (1, 1000), "rho": (500, 2000), "v": (0.2, 10), "d": (0.01, 1), "p": (1e3, 1e6)}


def pressure(f, L, rho, v, d):  # noqa: N803
    return f * L * rho * v**2 / (2 * d)


class Reader:
    """Works a kit whose scales are logarithmic. Positions are degrees on a disc, and millimetres on a rule."""

    def __init__(self, path, is_round):
        self.is_round = is_round
        self.measured = inspected(path).measured
        self.text = " ".join(pypdf.PdfReader(path).pages[0].extract_text().replace("ρ", "rho").split())

    def along(self, places):
        return np.unwrap(np.degrees(np.arctan2(*places.T)), period=360) if self.is_round else places[:, 0]

    def position(self, name, values):
        if name == "index":
            return self.along(self.measured.lines["index arrow"].segments[:1, 0])
        ticks = self.measured.scales[name]
        return np.interp(np.log(values), np.log(ticks.values), self.along(ticks.feet))

    def value(self, name, positions):
        """NaN where the hairline misses the scale."""
        ticks = self.measured.scales[name]
        along = self.along(ticks.feet)
        if self.is_round:
            positions = along.min() + (positions - along.min()) % 360
        order = np.argsort(along)
        return np.exp(np.interp(positions, along[order], np.log(ticks.values)[order], np.nan, np.nan))

    def steps(self, unknown):
        """The names in their order. The first and every second one after it are for the hairline."""
        short = re.search(rf"To find {unknown}: (hairline .*?); read {unknown}\.", self.text)
        if short:
            return re.findall(r"(?:hairline to )?(\w+)(?: under it)?(?:;|$)", short[1])
        return re.findall(r"\d\. [^.]*?(?:hairline to|until) (?:the )?(\w+)", self.text)

    def work(self, unknown, cases, on_body):
        """The answers, and every place of the hairline."""
        slide = 0.0
        places = []
        for number, name in enumerate(self.steps(unknown)):
            position = self.position(name, cases.get(name))
            if number % 2:
                slide = places[-1] - position
            else:
                places.append(position + (0 if name in on_body else slide))
        return self.value(unknown, places[-1] - (0 if unknown in on_body else slide)), np.array(places[:-1])


@pytest.fixture(scope="module")
def pipe_reader(drawn):
    return cache(lambda form: Reader(drawn(PIPE, form=form, **PIPE_RANGES), form == "disc"))


def pipe_cases():
    """All corners of the inputs' ranges, and random cases within them."""
    inputs = {name: ends for name, ends in PIPE_RANGES.items() if name != "p"}
    shares = np.vstack([list(product((0, 1), repeat=5)), np.random.default_rng(1).random((3000, 5))]).T
    cases = {
        name: low * (high / low) ** share for (name, (low, high)), share in zip(inputs.items(), shares, strict=True)
    }
    return cases | {"p": pressure(**cases)}


@pytest.mark.parametrize("form", ["rule", "disc"])
def test_the_printed_steps_give_each_of_six_variables(form, pipe_reader):
    reader = pipe_reader(form)
    cases = {name: values[32:] for name, values in pipe_cases().items()}
    cases = {name: values[(cases["p"] > 1e3) & (cases["p"] < 1e6)] for name, values in cases.items()}
    on_body = ("p", reader.steps("p")[0])
    for unknown in PIPE_RANGES:
        found, hairline = reader.work(unknown, cases, on_body)
        assert found == pytest.approx(cases[unknown], rel=1e-4)
        if form == "rule":  # the cursor is a sleeve 16 mm wide, and must stay on the body
            left, right = reader.measured.lines["upper body, cuts"]["lower edge"][:, 0]
            assert left + 8 <= hairline.min() < hairline.max() <= right - 8


def test_an_answer_beyond_the_range_never_comes_round_to_the_scale(pipe_reader):
    reader = pipe_reader("disc")
    cases = pipe_cases()
    is_beyond = (cases["p"] < 0.7e3) | (cases["p"] > 1.4e6)  # a scale may run on to a round value
    found, _ = reader.work("p", cases, ("p", reader.steps("p")[0]))
    assert is_beyond.sum() > 500
    assert np.isnan(found[is_beyond]).all()


def test_the_gallerys_disc_has_over_500_mm_of_scale_on_a4_and_reads_by_its_index(drawn):
    path = drawn(BICYCLE)
    verification = inspected(path).verification
    assert verification.ok, messages(verification)
    assert verification.page_mm == (210, 297)
    assert max(scale.max_error_mm for scale in verification.scales) < 0.001
    reader = Reader(path, is_round=True)
    feet = reader.measured.scales["v"].feet
    assert np.linalg.norm(np.diff(feet, axis=0), axis=1).sum() > 500
    assert np.linalg.norm(feet[0] - feet[-1]) > 14
    # With 34 teeth to 17, a wheel of 2.2 m goes 4.4 m for each turn of the pedals.
    found, _ = reader.work("v", {"F": [34], "R": [17], "n": [100], "d": [220 / np.pi]}, ("F", "v"))
    assert found == pytest.approx([4.4 * 100 * 60 / 1000], rel=1e-4)


@given(st.lists(st.floats(-100, 100), min_size=2, max_size=5), st.data())
def test_the_settings_for_any_unknown_bring_the_hairline_to_it(positions, data):
    at = {f"x{index}": position for index, position in enumerate(positions)}
    roles = Roles.chosen(at, "y", wished=[])
    at[INDEX] = 7.0
    at["y"] = at[roles.first] - sum(map(at.get, roles.subtracted)) + sum(map(at.get, roles.added))
    unknown = data.draw(st.sampled_from([*roles.inputs, "y"]))
    *settings, reading = roles.settings(unknown)
    assert sorted(name for _, name in (*settings, reading)) == sorted([roles.first, *roles.on_slide, "y"])
    for action, name in settings:
        assert (name in roles.on_slide) == (action is not Action.SET)
        if action is Action.SET:
            hairline = at[name]
        elif action is Action.BRING:
            slide = hairline - at[name]
        else:
            hairline = slide + at[name]
    assert hairline - (slide if unknown in roles.on_slide else 0) == pytest.approx(at[unknown], abs=1e-9)


def clearance(age, mass, sex, creatinine):
    """Cockcroft and Gault's."""
    return (140 - age) * mass * sex / (72 * creatinine)


@pytest.mark.parametrize("form", ["rule", "disc"])
def test_a_function_with_levels_zones_and_a_second_unit_is_a_german_svg_with_a_cut_layer(form, tmp_path):
    settings = {
        "age": {"range": (18, 100), "ticks": "integer", "zones": {"erwerbsfähiges Alter": "..65", "Ruhestand": "65.."}},
        "mass": {"range": (40, 150), "unit": "kg", "also": {"unit": "lb", "value": "mass / 0.45359237"}},
        "sex": {"levels": {"weiblich": 0.85, "männlich": 1}},
        "creatinine": {
            "range": (0.5, 8),
            "label": "Serumkonzentration",
            "marks": {"obere Normgrenze": 1.2, "erhöht": 1.3},
        },
    }
    chart = nomograms.Nomogram(clearance, settings, form=form, lang="de")
    drawn = chart.save(tmp_path / "kit.svg")
    assert max(scale.max_error_mm for scale in drawn.verification.scales) < 0.001
    assert {"mass in lb", "zones of age"} <= {scale.name for scale in drawn.verification.scales}
    root = ElementTree.parse(drawn.path).getroot()
    assert {"cut", "fold"} & {layer.get("id") for layer in root} == ({"cut", "fold"} if form == "rule" else {"cut"})
    assert "Läuferstrich" in drawn.path.read_text(encoding="utf-8")


def test_levels_that_a_function_takes_out_of_order_are_refused_with_an_order_that_draws(tmp_path):
    def price(area, town):
        return {"Bern": 1.3, "Zug": 2.1, "Chur": 0.9}[town] * area

    def save(*towns):
        variables = {"area": (20, 300), "town": {"levels": towns}}
        return nomograms.Nomogram(price, variables, form="rule").save(tmp_path / "price.pdf")

    with pytest.raises(nomograms.InputError, match="Put them in the order Chur, Bern, Zug,"):
        save("Bern", "Zug", "Chur")
    assert save("Chur", "Bern", "Zug").verification.ok


def test_solving_a_drawn_kit_is_refused_with_what_to_give_instead(drawn, run):
    result = run("solve", str(drawn(BICYCLE)), "F=34")
    assert result.exit_code == 2
    assert "is a drawn file. Give the equation, layout file or chart" in result.output


def test_a_disc_whose_scale_jumps_is_solved_in_pictures(run, tmp_path):
    result = run(
        "solve", "y = floor(a) + 2 b", "a=0..4", "b=0..3", "form=disc", "a=2.5", "y=5", "--json", "-o", "w.pdf"
    )
    solution = json.loads(result.stdout)
    assert solution["results"]["b"]["chart"] == pytest.approx(1.5, abs=1e-4)
    assert solution["steps"][-1].startswith("Read b = 1.5")
    assert "turned to the top" in pypdf.PdfReader(tmp_path / "w.pdf").pages[0].extract_text()


def test_tiles_on_which_most_numerals_lie_sideways_are_still_joined(tmp_path):
    settings = {"a": "1..10", "b": "1..10", "form": "disc", "scale": 1.6, "tile": True}
    verification = nomograms.draw_chart("y = a b", tmp_path, settings=settings).verification
    assert verification.ok
    assert verification.pages > 4


@pytest.mark.parametrize("form", ["rule", "disc"])
def test_a_moved_index_is_found(form, drawn, tmp_path):
    path = drawn(BICYCLE, **({"form": form} if form == "rule" else {}))
    inspection = inspected(path)
    file = open_for_editing(path)
    shaft = file.stroke_at(*inspection.measured.lines["index arrow"].segments[0] + inspection.origins[PART])
    file.replace_stroke(shaft, file.sideways(shaft, 0.2))
    found = messages(nomograms.verify_file(file.save(tmp_path)))
    assert "shaft of the index is 0.200 mm off" in found
    assert "the chart reads" in found


def test_exchanged_headings_are_found(monkeypatch, tmp_path):
    heading = Band.heading

    def exchanged(band, lane):
        return [
            replace(text, string={"a": "b", "b": "a"}.get(text.string, text.string)) for text in heading(band, lane)
        ]

    monkeypatch.setattr(Band, "heading", exchanged)
    with pytest.raises(nomograms.VerificationError, match="'a' stands away from a"):
        nomograms.draw_chart("y = a / b", tmp_path, settings={"a": "1..9", "b": "1..4", "form": "rule"})


def text_index(file, words):
    return next(index for index, (text, _) in enumerate(file.texts) if words in text)


@pytest.mark.parametrize(
    ("form", "first", "second", "words"),
    [
        ("disc", "until R is", "until d is", "2. Hold the cursor, and turn the disc until R is"),
        ("disc", "chainring F", "sprocket R", None),
        ("rule", "hairline to F on", "hairline to n on", "1. Move the cursor's hairline to F on the body."),
        ("rule", "To find R:", "To find v:", None),
    ],
)
def test_a_step_or_a_line_of_the_legend_in_place_of_another_is_found(form, first, second, words, drawn, tmp_path):
    """Two steps change places. Any other line is overwritten, as its place does not matter."""
    file = open_for_editing(drawn(BICYCLE, **({"form": form} if form == "rule" else {})))
    first_index, second_index = text_index(file, first), text_index(file, second)
    file.copy_text(first_index, second_index)
    if words:
        file.copy_text(second_index, first_index)
    found = messages(nomograms.verify_file(file.save(tmp_path)))
    assert re.search(f"{words or second}.*' is missing or changed", found), found


@pytest.mark.parametrize("bare", [False, True])
def test_a_legend_whose_unit_has_gained_a_letter_is_found(bare, drawn, tmp_path):
    settings = {"a": "1..9", "b": "1..4", "a.label": "Length", "a.unit": "m", "form": "disc", "bare": bare}
    file = open_for_editing(drawn("y = a b", **settings))
    file.content = file.content.replace("(Length a in m)", "(Length a in mm)")
    assert "'Length a in m' is missing or changed" in messages(nomograms.verify_file(file.save(tmp_path)))


def test_the_heading_of_a_discs_result_stands_among_its_own_numerals(drawn):
    inspection = inspected(drawn(BICYCLE))
    pin = inspection.origins[PART]
    texts = open_for_editing(drawn(BICYCLE)).texts
    heights_mm = {text: place[1] - pin[1] for text, place in texts if abs(place[0] - pin[0]) < 15}
    assert heights_mm["km/h"] == pytest.approx(heights_mm["1.2"], abs=1)


def test_a_rule_bears_its_steps_and_its_sheet_shows_the_layers(drawn):
    reader = Reader(drawn("y = a b", a="1..9", b="1..4", form="rule"), is_round=False)
    on_body = "Slide rule for y: lower body To find y: hairline to a; b under it; hairline to index; read y."
    assert on_body in reader.text
    assert "The layers, seen from one end" in reader.text


def test_a_stretch_that_an_alignment_chart_bears_spoils_a_disc(drawn, tmp_path):
    path = drawn("y = a b", a="1..10", b="1..10", form="disc", paper="A5")
    picture = scan(path, Printer(scale=(1.006, 0.995)), Scanner(dpi=(200, 200)))
    assert "the print costs" in messages(nomograms.verify_file(save(picture, tmp_path / "scan.tif"), chart=path))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["y = 2 x", "x=1..3"], "takes 3 to 6 variables, and this equation has 2"),
        (["y = a b c d f g", *(f"{name}=1..3" for name in "abcdfg")], "has 7. Fix some"),
        (["y = a b + c", "a=1..3", "b=1..10", "c=1..20"], "this equation is neither"),
        (["y = (a^2 + b^2) / (a + b)", "a=0.2..2", "b=0.2..2"], "this equation is neither"),
        (["y = a b", "a=1..3", "b=0..10"], "one does in the range of b."),
        (["y = a cosd(b)", "a=1..3", "b=0..90"], "one does in the range of b."),
        (["y = a^2 + b", "a=-3..3", "b=1..10"], "both rises and falls with a."),
        (["y = a b c", "a=1..1000", "b=1..1000", "c=1..1.1"], "c=1.05"),
    ],
)
def test_another_equation_is_refused_with_the_reason(arguments, words, run):
    result = run("draw", *arguments, "form=disc")
    assert result.exit_code == 2
    assert words in result.output
