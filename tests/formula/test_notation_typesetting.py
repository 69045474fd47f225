"""Formulas are typeset as a book has them, and are read back from the page's geometry alone."""

import random
from pathlib import Path

import numpy as np
import pypdf
import pytest
from editing import open_for_editing
from hypothesis import given, settings
from hypothesis import strategies as st
from measuring import messages

import nomograms
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.maths.linear import parsed, structure_of
from nomograms.drawing.maths.lines import set_formula
from nomograms.drawing.maths.tree import Fraction, Number, Scripted, Sign, Symbol
from nomograms.drawing.page import notes
from nomograms.drawing.page.sheet import Sheet
from nomograms.drawing.text.lettering import LETTERS, Text
from nomograms.formula.problem import problem
from nomograms.formula.syntax.expression import named, names_of
from nomograms.formula.syntax.parser import parse_equation
from nomograms.formula.syntax.printing import printed_equation
from nomograms.formula.syntax.reading import read_sides
from nomograms.formula.syntax.symbols import printed_names
from nomograms.language import speaking
from nomograms.reading.files import read_data, read_file
from nomograms.reading.words import words_of
from nomograms.render.document import Document
from nomograms.render.pdf import render_pdf
from nomograms.render.svg import render_svg
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.page.legibility import check_legibility
from nomograms.verify.sight.looking import look_at
from nomograms.verify.words.formulas import formulas_on

NAMES = ["a", "f", "j", "ab", "zeta", "z1", "T_max", "Δv", "max", "gamma", "Größe", "p′"]
NUMBERS = ["2", "1", "0.5", "10", "12000", "2.5e-7", "1e6", "pi", "e"]
PATTERNS = [
    *["({} + {})", "({} - {})", "({} * {})", "({} / {})"] * 4,
    *["({})^({})", "({})^2", "(-{})", "sqrt({})"] * 2,
    *(f"{name}({{}})" for name in ("cbrt", "abs", "floor", "ceil", "exp", "ln", "log10", "sin", "sind", "atand")),
    *(f"{name}({{}})" for name in ("erf", "normcdf", "norminv", "sign", "round", "asinh")),
    *(f"{name}({{}}; {{}})" for name in ("min", "max", "hypot", "log", "mod", "atan2")),
    "cos({})^2",
    "if({} < {}; {}; {})",
    "if(0 < {} <= 1 and (a > 2 or f != 1); {}; if(a = 1; 2; {}))",
]
QUOTIENT = ("y = a / (b c)", {"a": "1..5", "b": "1..4", "c": 3})


def random_expression(chance, depth):
    if depth == 0 or chance.random() < 0.12:
        return chance.choice(NAMES if chance.random() < 0.7 else NUMBERS)
    pattern = chance.choice(PATTERNS)
    return pattern.format(*(random_expression(chance, depth - 1) for _ in range(pattern.count("{}"))))


def page_with(formula, width_mm, render=render_pdf, height_mm=3.1):
    box = set_formula(formula, height_mm, width_mm)
    drawing = Drawing()
    drawing.add(box.drawing, (10, box.descent_mm + 10))
    data = render(Document("", [Sheet(box.width_mm + 20, box.descent_mm + 20, drawing)]))
    return read_data(data, Path("formula.pdf" if render is render_pdf else "formula.svg")).pages[0]


def assert_reads_back(equation, width_mm, language="en", render=render_pdf, height_mm=3.1):
    sides = parse_equation(equation, NAMES)
    with speaking(language):
        formula = printed_equation(sides)
    page = page_with(formula, width_mm, render, height_mm)
    findings = Findings(on_page(1, 0))
    check_legibility(page, words_of(page.glyphs), findings)
    if page.cameras:
        look_at(page, findings)
    assert not findings.summary()
    (found,) = formulas_on(page)
    assert structure_of(parsed(found.text)) == structure_of(parsed(formula))

    variables = {printed: named(name) for name, printed in printed_names(names_of(sides)).items()}
    read = read_sides(parsed(found.text), variables.get)
    values = dict(zip(NAMES, np.random.default_rng(1).uniform(0.1, 0.9, (len(NAMES), 8)), strict=True))
    with np.errstate(all="ignore"):
        expected = np.broadcast_to(sides[1](values), 8)
        is_tame = np.abs(expected) < 1e9
        assert np.broadcast_to(read[1](values), 8)[is_tame] == pytest.approx(expected[is_tame], rel=1e-6, abs=1e-9)


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from([45, 180]), st.sampled_from(["en", "de"]))
def test_any_formula_is_legible_and_reads_back_with_the_same_values(seed, width_mm, language):
    assert_reads_back(f"y = {random_expression(random.Random(seed), 3)}", width_mm, language)


@pytest.mark.parametrize("width_mm", [40, 180])
def test_a_formula_reads_back_from_svg(width_mm):
    assert_reads_back("y = cbrt(zeta/2) * if(a < 1; floor(z1/3); abs(T_max))^2 / (f + 1)", width_mm, render=render_svg)


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y = a / (b c)", "y = a / b c"),
        ("y = a / b * c", "y = {a / b} c"),
        ("y = a / b / c", "y = a / b c"),
        ("y = -a / b", "y = −a / b"),
        ("y = a - (b - c) * (-d)", "y = a − (b − c) (−d)"),
        ("y = sqrt(1 - zeta^2)", "y = √(1 − ζ²)"),
        ("y = z1 + T_max", "y = z₁ + T_{max}"),
        ("y = sind(a)^2", 'y = sin² a; "angles in degrees"'),
        ("y = sind(a) + sin(b)", "y = sin(π a / 180) + sin b"),
        ("y = log10(x) + asin(x)", "y = log₁₀ x + arcsin x"),
        ("y = (1e6)^2 x", "y = (10⁶)² x"),
        ("y = floor(x) + abs(x)", "y = ⌊x⌋ + |x|"),
        ("y = z1 + z_1", "y = z1 + z_1"),
        ("y = l I", "y = ℓ I"),
        ("y = l J", "y = l J"),
        ("psi = 14.5 b", "psi = 14.5 b"),
    ],
)
def test_an_equation_is_printed_as_a_book_would_write_it(equation, expected):
    assert structure_of(parsed(printed_equation(parse_equation(equation, [])))) == structure_of(parsed(expected))


@pytest.mark.parametrize(
    ("chart", "settings", "headings"),
    [
        ("y = l I", {"I": "1..9"}, {"ℓ", "I"}),
        (lambda l, I: l * I, {"I": "1..9"}, {"ℓ", "I"}),  # noqa: E741, N803
        ("y = l x + ℓ", {"x": "1..9", "ℓ": 5}, {"l", "x"}),
    ],
    ids=["an equation", "a function", "a constant has the symbol"],
)
def test_a_scale_of_l_is_told_from_one_of_capital_i(chart, settings, headings, tmp_path):
    path = nomograms.draw_chart(chart, tmp_path, settings={"l": "1..9", **settings}).path
    assert headings <= {word.string for word in words_of(read_file(path).pages[0].glyphs)}


def test_a_bold_caption_with_an_equals_sign_is_not_taken_for_a_formula():
    drawing = Drawing()
    drawing.add(set_formula("y = x", 3, 100).drawing, (10, 50))
    drawing.write(Text("Y = 250 mm", 10, 10, LETTERS))
    page = read_data(render_pdf(Document("", [Sheet(60, 60, drawing)])), Path("sheet.pdf")).pages[0]
    assert [formula.text for formula in formulas_on(page)] == ["y = x"]


def test_a_slash_takes_the_factors_on_each_side():
    square = (Number("2"),)
    above = (Scripted(Symbol("a"), raised=square), Symbol("b"))
    below = (Number("2"), Scripted(Symbol("r"), raised=square))
    assert parsed("p = a² b / 2r²") == (Symbol("p"), Sign("="), Fraction(above, below))


def test_variables_are_italic_and_functions_and_numbers_upright():
    texts = set_formula("y = 2 sin x", 3, 100).drawing.texts
    assert {text.string for text in texts if "Italic" in text.lettering.font.name} == {"x", "y"}


def test_a_bracket_grows_to_hold_a_fraction():
    drawing = set_formula("y = (a / b)²", 3, 100).drawing
    heights_mm = drawing.all_lines[..., 1]
    baselines_mm = {text.string: text.y for text in drawing.texts}
    assert heights_mm.min() < baselines_mm["b"]
    assert heights_mm.max() > baselines_mm["a"] + 3


def test_a_long_formula_keeps_to_its_column_and_goes_on_with_an_operator():
    box = set_formula("y = " + " + ".join(f"0.00026 x^{{{power}}}" for power in range(2, 14)), 3, 70)
    assert box.width_mm <= 70
    numbers = [text for text in box.drawing.texts if text.string == "0.00026"]
    assert len(numbers) == 12
    _, *later = sorted({text.y for text in numbers}, reverse=True)
    assert later
    for baseline_mm in later:
        assert min((text for text in box.drawing.texts if text.y == baseline_mm), key=lambda text: text.x).string == "+"


def refusal(chart, folder):
    with pytest.raises(nomograms.VerificationError) as error:
        nomograms.draw_chart(chart[0], folder, settings=chart[1])
    return messages(error.value.verification)


def test_a_factor_that_is_printed_outside_its_denominator_fails(monkeypatch, tmp_path):
    monkeypatch.setattr(problem, "printed_equation", lambda sides: "y = {a / b} c")
    assert "is not the one that the chart solves" in refusal(QUOTIENT, tmp_path)


def test_a_factor_that_is_set_outside_its_denominator_fails(monkeypatch, tmp_path):
    monkeypatch.setattr(notes, "set_formula", lambda _, *room: set_formula("y = {a / b} c", *room))
    found = refusal(QUOTIENT, tmp_path)
    assert "is not the one that the chart solves" in found
    assert "is missing or changed" in found


def test_a_historical_formula_that_is_set_upside_down_fails(monkeypatch, tmp_path):
    monkeypatch.setattr(notes, "set_formula", lambda text, *room: set_formula(text.replace("a / 2r", "2r / a"), *room))
    assert "is missing or changed" in refusal(("haidl", {}), tmp_path)


def test_degrees_that_are_not_stated_fail(monkeypatch, tmp_path):
    monkeypatch.setattr(problem, "printed_equation", lambda sides: "y = x sin a")
    assert "is not the one" in refusal(("y = x sind(a)", {"x": "1..5", "a": "10..80"}), tmp_path)


@pytest.mark.parametrize("suffix", [".pdf", ".svg"])
def test_a_file_whose_fraction_bar_is_cut_short_fails(drawn, tmp_path, suffix):
    path = drawn(QUOTIENT[0], suffix, **QUOTIENT[1])
    assert nomograms.verify_file(path).ok
    file = open_for_editing(path)
    lengths_mm = np.ptp(file.strokes[..., 0], axis=1)
    is_bar = (np.ptp(file.strokes[..., 1], axis=1) == 0) & (lengths_mm > 4) & (lengths_mm < 9)
    index = int(np.where(is_bar, file.strokes[:, 0, 1], 0).argmax())
    start, end = file.strokes[index]
    file.replace_stroke(index, np.array([start, (start + end) / 2]))
    assert "formula" in messages(nomograms.verify_file(file.save(tmp_path)))


def test_a_formula_that_lies_across_tiles_verifies(tmp_path):
    equation = "y = sqrt((a^2 + 1.2345 a + 0.98765)/(a + 2.3456)) * (b + 1.2345/b + 0.12345 b^2)^(1/3) * 1.2345"
    tiled = {"a": "1..5", "b": "2..4", "scale": 1.2, "tile": True, "paper": "A5"}
    chart = nomograms.draw_chart(equation, tmp_path / "chart.pdf", settings=tiled)
    assert nomograms.verify_file(chart.path).ok


def test_no_program_code_stands_on_a_sheet_with_intermediate_values(tmp_path):
    ranges = {"u": "1.5..10", "v": "0.1..1", "w": "10..80"}
    path = nomograms.draw_chart("q = u^v + 9 sind(w)", tmp_path / "chart.pdf", settings=ranges).path
    found = [structure_of(parsed(each.text)) for each in formulas_on(read_data(path.read_bytes(), path).pages[0])]
    assert structure_of(parsed("t₁ = u^{v}")) in found
    text = pypdf.PdfReader(path).pages[0].extract_text()
    assert not any(code in text for code in ("^", "sind", "*", "{"))


@pytest.mark.parametrize(
    ("equation", "options"),
    [
        ("sigma = z1 zeta", {"form": "parallel"}),
        ("sigma = z1 zeta", {"form": "network"}),
        ("sigma = z1^2 zeta", {"zeta": 2}),
    ],
)
def test_the_scales_bear_the_symbols_of_the_formula(tmp_path, equation, options):
    ranges = {"z1": "1..5", "zeta": "1..4", **options}
    path = nomograms.draw_chart(equation, tmp_path / "chart.svg", settings=ranges).path
    verification = nomograms.verify_file(path)
    assert verification.ok
    words = {word.string for word in words_of(read_data(path.read_bytes(), path).pages[0].glyphs)}
    assert {"Chart for σ", "z₁"} <= words
    assert not any(name in word for word in words for name in ("sigma", "zeta", "z1"))
    assert any(scale.name.startswith("z1") for scale in verification.scales)
