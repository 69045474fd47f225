"""What the sheet of an equation's chart, the terminal and the JSON tell of its accuracy and its limits."""

import json
import math
import re

import pypdf
import pytest
from measuring import messages

import nomograms
from nomograms.formula.forms.form import stated
from nomograms.formula.problem.variables import Variable

SUM = ("w = u + v", "u=0..10", "v=0..10")
CUT = ("ln(P/(1-P)) = 0.0174*V30 + 0.0407*V", "V30=1..230", "V=1..48.3", "P=0.01..0.9")


def text_of(path):
    return " ".join(pypdf.PdfReader(path).pages[0].extract_text().split())


def test_a_sum_states_the_error_that_its_geometry_gives(run):
    drawing = run("draw", *SUM, "-o", "sum.pdf")
    report = json.loads(run("verify", "sum.pdf", "--json").stdout)
    # On outer scales about 225 mm long, the middle one has 11.25 mm a unit. It takes half of two settings, and its own.
    by_hand = 0.1 * math.sqrt(0.25 + 0.25 + 1) / 11.25
    # A slanting line cuts less cleanly. The median of |u - v| is 0.29 of the range, and its 99th percentile 0.9.
    typical, worst = (by_hand * math.hypot(1, share * 225 / 160) for share in (0.29, 0.9))
    assert report["accuracy"]["unit"] == ""
    assert report["accuracy"]["typical"] == pytest.approx(typical, rel=0.1)
    assert report["accuracy"]["worst"] == pytest.approx(worst, rel=0.1)
    assert re.search(r"typically 0\.01\d*, at worst 0\.0[12]", drawing.stdout)
    assert re.search(r"typically within 0\.01\d*, at worst 0\.0[12]", text_of("sum.pdf"))
    assert "Warning" not in drawing.stderr


def test_a_built_in_chart_has_an_accuracy_in_its_json(run, drawn):
    accuracy = json.loads(run("verify", drawn("haidl"), "--json").stdout)["accuracy"]
    assert accuracy["unit"] == "″"
    assert 0 < accuracy["typical"] < accuracy["worst"] < 3


def test_a_poor_chart_gets_a_warning_with_a_range_to_narrow(run):
    result = run("draw", "w = u - v", "u=1..100", "v=1..100", "w=0.01..99", "-o", "poor.pdf")
    assert result.exit_code == 0
    assert re.search(r"Warning: By hand, this chart errs by up to [\d.]+ % of w\. Narrow w: try w=", result.stderr)


def test_a_range_that_is_cut_is_announced_with_its_cause(run):
    notice = " is cut to the range from 1 to 124. Beyond that, P would leave its range of 0.01 to 0.9."
    assert "V30" + notice in run("draw", *CUT, "-o", "cut.pdf").stderr
    assert "V₃₀" + notice in text_of("cut.pdf")
    refusal = run("solve", *CUT, "V30=200", "V=10").stderr.splitlines()[-1]
    assert "P would leave its range" in refusal
    assert "widen" not in refusal


def test_an_authors_note_and_source_stand_on_the_sheet_as_typed(run):
    assert run("draw", *SUM, "note=Use {dry} sand & <salt>.", "source=Own tests, 2024", "-o", "a.pdf").exit_code == 0
    assert "Use {dry} sand & <salt>." in text_of("a.pdf")
    assert "Source Own tests, 2024" in text_of("a.pdf")


@pytest.mark.parametrize("suffix", [".pdf", ".svg"])
def test_a_bare_figure_is_cropped_and_still_verifies(tmp_path, suffix):
    layout = tmp_path / "bare.toml"
    layout.write_text('formula = "w = u + v"\nbare = true\n[variables]\nu = [0, 10]\nv = [0, 10]\n', encoding="utf-8")
    path = nomograms.draw_chart(layout, tmp_path / f"bare{suffix}").path
    verification = nomograms.verify_file(path)
    assert verification.ok, messages(verification)
    assert verification.page_mm < (200, 270)
    words = text_of(path) if suffix == ".pdf" else path.read_text(encoding="utf-8")
    assert "How to use it" not in words
    assert "100 mm" not in words


def test_a_result_that_is_mostly_lost_near_zero_gets_a_warning(run):
    result = run("draw", "y = u v^8", "u=1..2", "v=0..1", "--no-verify", "-o", "small.pdf")
    assert re.search(r"Warning: y is often too near to 0 .* try y=[\d.e-]+\.\.2", result.stderr)


def test_an_angle_over_a_hundred_degrees_is_stated_in_whole_minutes():
    assert stated(Variable("d", 0, 180, angle=True), 103 + 25 / 60) == "d = 103°25′"
