import csv
import json
import math
import re
from pathlib import Path

import matplotlib
import pypdf
import pytest
from equations import CASES

import nomograms

PRODUCT = ("P = U*I", "U=1..250", "I=0.1..16")


def text_of(path):
    return " ".join(pypdf.PdfReader(path).pages[0].extract_text().split())


@pytest.mark.parametrize(
    ("form", "title"),
    [
        ("parallel", "parallel scales"),
        ("n", "N-chart"),
        ("concurrent", "concurrent scales"),
        ("network", "network chart"),
    ],
)
def test_a_form_can_be_asked_for(run, form, title):
    assert title in run("draw", "w = u v", "u=1..5", "v=1..4", f"form={form}", "-o", "chart.svg").stdout


@pytest.mark.parametrize(
    "options",
    ["--paper Letter --lang de", "--scale 1.6 --tile", "--paper A3", "--scale 0.7", "--calibrate 150.6,249.1"],
)
def test_the_print_options_work_on_an_equation(run, options):
    assert run("draw", *PRODUCT, *options.split(), "-o", "chart.pdf").exit_code == 0
    assert run("verify", "chart.pdf").exit_code == 0


def test_a_title_and_labels_print_as_typed(run):
    title = "Größe <α> & 5 % bei 20 °C"
    run("draw", "P=U*I", *PRODUCT[1:], f"title={title}", "U.label=Spannung", "U.marks.mains=230", "-o", "chart.pdf")
    assert all(text in text_of("chart.pdf") for text in (title, "Spannung", "mains"))


def test_a_letter_that_the_font_lacks_is_named_and_another_font_cures_it(run):
    refused = run("draw", *PRODUCT, "title=Power Ⓐ", "-o", "chart.pdf")
    assert refused.exit_code == 2
    assert "U+24B6" in refused.stderr
    assert "font=" in refused.stderr
    font = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "STIXGeneral.ttf"
    for name in ("chart.svg", "chart.pdf"):
        assert run("draw", *PRODUCT, "title=Power Ⓐ", f"font={font}", "-o", name).exit_code == 0
    assert "Ⓐ" in text_of("chart.pdf")


def test_a_python_function_stands_in_for_the_equation(tmp_path):
    def period(length, gravity):
        return 2 * math.pi * math.sqrt(length / gravity)

    ranges = {"length": (0.1, 10), "gravity": (1, 25)}
    chart = nomograms.draw_chart(period, tmp_path, settings=ranges)
    assert (chart.path.name, chart.form) == ("period.pdf", "parallel scales")
    assert nomograms.verify_file(chart.path).ok
    assert nomograms.verify_file(chart.path, chart=period, settings=ranges).ok


def test_a_chart_fails_against_an_equation_that_is_not_its_own(run):
    run("draw", *PRODUCT, "-o", "chart.pdf")
    result = run("verify", "chart.pdf", "--chart", "P = 1.01*U*I", *PRODUCT[1:])
    assert result.exit_code == 1
    assert "the chart reads" in result.stdout


def test_solve_finds_whichever_variable_is_missing_with_no_ranges_at_all(run):
    result = json.loads(run("solve", "bmi = m / h^2", "bmi=25", "h=1,8", "--json").stdout)["results"]
    assert result.keys() == {"m"}
    assert result["m"]["chart"] == pytest.approx(81, abs=0.01)


def test_a_file_of_cases_is_solved_on_a_layout(run):
    Path("power.toml").write_text('formula = "P = U*I"\n[variables]\nU = [1, 250]\nI = [0.1, 16]\n')
    Path("cases.csv").write_text("U;I\n230;2,5\n999;1\n")
    good, bad = csv.DictReader(run("solve", "power.toml", "--csv", "cases.csv").stdout.splitlines())
    assert float(good["P_chart"]) == pytest.approx(575, abs=0.02)
    assert "U = 999 is off the chart" in bad["error"]


@pytest.mark.parametrize(
    ("equation", "ranges"),
    [
        ("p = a + b v^2 + c h", "a=1..5 b=0.1..1 v=0..5 c=1..2 h=0..4"),
        ("y = a b c d f g h", "a=1..3 b=1..3 c=1..3 d=1..3 f=1..3 g=1..3 h=1..3"),
    ],
)
def test_a_long_chain_finds_room_on_a4(run, equation, ranges):
    assert "A4, chain of scales" in run("draw", equation, *ranges.split(), "-o", "chart.pdf").stdout


def test_the_working_of_a_chain_has_a_step_for_each_straightedge(run):
    case = CASES["long sum"]
    steps = json.loads(run("solve", case.equation, *case.ranges.split(), *case.given.split(), "--json").stdout)["steps"]
    assert sum("straightedge" in step for step in steps) == 4


def test_entangled_variables_are_named_and_the_cure_works(run):
    equation, ranges = "y = a^b + b^c + c^a", dict.fromkeys("abc", "1..2")
    refused = run("draw", equation, *(f"{name}={ends}" for name, ends in ranges.items()))
    assert refused.exit_code == 2
    assert "entangled" in refused.stderr
    name, value = re.search(r"put (\w)=(\S+) in place", refused.stderr).groups()
    assert nomograms.draw_chart(equation, "chart.pdf", settings=ranges | {name: value}).verification.ok


@pytest.mark.parametrize(
    ("equation", "ranges", "words"),
    [
        ("y = a / (b - 2)", "a=1..2 b=1..3", "pole"),
        ("y = a b", "a=1..1 b=1..3", "is empty"),
        ("y = a b", "a=2..1 b=1..3", "Write 1..2"),
        ("z^2 + p z + q = 0", "p=-10..-7 q=1..9", "more than one root"),
        ("y = a b", "a=1..2", "have no range"),
        ("y = a b", "a=1..2 b=1..2 c=1..2", "'c' is not in the equation"),
        ("y = a + 0 b", "a=1..2 b=1..2", "does not depend on b"),
        ("y = a * * b", "a=1..2 b=1..2", "y = a * * b\n            ^"),
        ("y = a sin(b)", "a=1..2 b=0..90", "write sind(b)"),
        ("y = a b", "a=1-10 b=1..2", "1..10"),
        ("y = a b", "a=1,000..50,000 b=1..2", "could be 1 or 1000"),
        ("y = a b", "a=100..10,000 b=1..2", "could be 10 or 10000"),
        ("y = 1,000 a b", "a=1..2 b=1..2", "could be a decimal or 1000"),
        ("y = log(a) b", "a=1..2 b=1..2", "ln, log10 or log2"),
        ("y = sqrt(a) b", "a=-1..2 b=1..2", "no value for a"),
        ("y = a^9^9^9 b", "a=1..2 b=1..2", "too large"),
        ("y = " + "(" * 99 + "a" + ")" * 99, "a=1..2", "limit of 30"),
        ("y = a" + " + a" * 999, "a=1..2", "limit of 1000"),
        ("y = __import__('os').getcwd()", "a=1..2", "^"),
        ("y = " + "+".join(f"x{n}" for n in range(21)), " ".join(f"x{n}=1..2" for n in range(21)), "limit is 20"),
    ],
    ids=lambda value: value[:24],
)
def test_a_faulty_equation_gets_one_clear_answer(run, equation, ranges, words):
    result = run("draw", equation, *ranges.split(), "-o", "chart.pdf")
    assert result.exit_code == 2
    assert words in result.stderr
    assert not list(Path().iterdir())


def test_a_mark_with_no_room_for_its_name_gets_its_own_cure(tmp_path):
    marks = {f"a crowded mark, no. {index}": 5 + index / 100 for index in range(20)}
    with pytest.raises(nomograms.InputError, match=r"no\. \d+'\. Shorten its name, or leave out marks near it\.$"):
        nomograms.draw_chart("f = 2 c", tmp_path, settings={"c": (0, 1000), "c.marks": marks})
