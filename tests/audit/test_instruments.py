"""Each kind of rule, ruler, dial and chart, on a file that the test draws itself."""

import json
import math
import re
import shlex
import zlib
from pathlib import Path

import instruments
import pypdf
import pytest
from instruments import KINDS, Sheet, among, every, graduate, level, log_of, parallel_nomogram, steps
from matplotlib.figure import Figure
from measuring import messages

import nomograms


def drawn_by(draw, folder=Path(), **faults):
    sheet = Sheet(**faults)
    draw(sheet)
    return sheet, sheet.save(folder / "sheet")


@pytest.mark.parametrize("kind", KINDS)
def test_every_scale_is_measured_and_titled_with_no_alarm(tmp_path, kind):
    sheet = Sheet()
    expected = KINDS[kind](sheet)
    audit = nomograms.audit_file(sheet.save(tmp_path / "sheet"))
    assert audit.ok, messages(audit)
    assert sorted((scale.title or "", scale.law) for scale in audit.scales) == sorted(expected)
    assert (audit.unchecked, audit.marks >= sheet.ticks) == ((), True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_tick_moved_by_a_tenth_and_a_wrong_numeral_are_found_where_they_are(tmp_path, kind):
    sound = Sheet()
    KINDS[kind](sound)
    chance = zlib.crc32(kind.encode())
    faults = {"moved": 1 + chance % (sound.ticks // 2), "misnumbered": sound.numerals - 2 - chance % 3}
    sheet, file = drawn_by(KINDS[kind], tmp_path, **faults)
    audit = nomograms.audit_file(file)
    assert [finding.level for finding in audit.findings] == ["marks", "numerals"], messages(audit)
    for finding in audit.findings:
        assert math.dist((finding.x_mm, instruments.HEIGHT_MM - finding.y_mm), sheet.faults[finding.level]) < 1.5


def partly_readable(sheet):
    graduate(sheet, level(150), steps(0, 1, 100), float, every(10))
    graduate(sheet, level(120), steps(0, 1, 100), float, among(), line=False)
    graduate(sheet, level(90), steps(1, 1, 6), lambda value: 9 * value**1.5 + 4 * math.sin(2 * value), every(1))
    sheet.text("Wavy", (20, 92))


def test_rows_that_cannot_be_checked_are_counted_and_named(run):
    _, file = drawn_by(partly_readable)
    printed = run("audit", file).stdout
    assert printed.startswith("sheet.pdf: ok, 1 of 3 scales checked")
    assert "scale 2: 101 ticks with no numerals" in printed
    assert "scale 3 (Wavy): no law was found for 6 ticks" in printed
    result = json.loads(run("audit", file, "--json").stdout)
    assert (result["scales_checked"], result["scales_found"]) == (1, 3)
    assert [scale["number"] for scale in result["scales"] + result["unchecked"]] == [1, 2, 3]


@pytest.mark.parametrize("name", ["3", "Wavy", "scale 3"])
def test_a_law_given_by_number_or_title_lets_an_unknown_scale_be_checked(run, name):
    _, file = drawn_by(partly_readable)
    assert "ok, 2 of 3 scales" in run("audit", file, "--law", f"{name}=9 x^1.5 + 4 sin(2x)").stdout
    assert run("audit", file, "--law", f"{name}=x^1.5").exit_code == 1


def test_the_report_gives_the_share_and_numbers_the_scales(run):
    run("audit", drawn_by(partly_readable)[1], "--report", "report.pdf")
    text = " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader("report.pdf").pages).split())
    assert "passed, 1 of 3 scales checked" in text
    assert re.search(r"3 ?Wavy ?not checked", text)


def test_pixels_and_rounded_coordinates_are_stated(tmp_path):
    audit = nomograms.audit_file(drawn_by(instruments.rule_rounded_to_quarter_pixels, tmp_path)[1])
    assert audit.precision_mm == pytest.approx(25.4 / 96 / 4, rel=0.01)
    assert re.search("96 to the inch.*rounded to 0.066 mm", " ".join(audit.notes))


def test_a_ruler_that_lies_exactly_on_whole_pixels_gets_no_allowance_for_them(tmp_path):
    ticks = "".join(
        f'<path d="M{20 + 9 * index + 0.4 * (index == 22):g} 0v{10 if index % 8 else 20}"/>' for index in range(65)
    )
    numerals = "".join(f'<text x="{20 + 72 * value}" y="34">{value}</text>' for value in range(9))
    drawing = f'<g stroke="black">{ticks}</g><g font-size="12" text-anchor="middle">{numerals}</g>'
    (tmp_path / "ruler.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="640" height="60">{drawing}</svg>'
    )
    assert "the tick 2.75 is 0.106 mm off" in messages(nomograms.audit_file(tmp_path / "ruler.svg"))


def test_a_count_that_skips_a_number_is_no_convention(tmp_path):
    def skipping(sheet):
        graduate(sheet, level(100), steps(0, 0.1, 20), lambda v: 10 * v, every(1, lambda v: f"{v + (v > 17):g}"))

    assert "reads '19' and should read '18'" in messages(nomograms.audit_file(drawn_by(skipping, tmp_path)[1]))


def test_outlined_letters_of_a_font_that_we_have_are_read(tmp_path):
    figure = Figure()
    figure.subplots().set(xscale="log", xlim=(0.01, 100), xlabel="$R_s$", ylim=(-3, 3), ylabel="gain (dB)")
    figure.savefig(tmp_path / "plot.svg")
    audit = nomograms.audit_file(tmp_path / "plot.svg")
    assert [(scale.title, scale.low) for scale in audit.scales] == [("gain (dB)", -3), ("R_s", 0.01)]


def sum_of_squares(sheet):
    parallel_nomogram(
        sheet,
        ("a", 50, steps(2, 0.5, 10), lambda v: 1.6 * v**2, every(1)),
        ("c", 120, steps(3, 0.5, 14), lambda v: 0.8 * v**2, every(1)),
        ("b", 190, steps(2, 0.5, 10), lambda v: 1.6 * v**2, every(1)),
    )


def body_surface(sheet):
    """After Du Bois: s = 0.007184 m^0.425 h^0.725."""
    parallel_nomogram(
        sheet,
        ("m", 50, steps(20, 2, 150), lambda v: log_of(400 * 0.425)(v / 20), every(10)),
        ("s", 120, steps(0.8, 0.05, 2.5), lambda v: log_of(200)(v / 0.007184 / 20**0.425 / 100**0.725), every(0.2)),
        ("h", 190, steps(100, 2, 220), lambda v: log_of(400 * 0.725)(v / 100), every(10)),
    )


def n_chart(sheet):
    """The diagonal is divided in the ratio of the two outer scales."""

    def diagonal(share):
        along = instruments.heading(math.degrees(math.atan2(160, 140)))
        return (50 + 140 * share, 20 + 160 * share) + 0 * along, along[::-1] * (-1, 1), along

    parallel_nomogram(sheet, ("u", 50, steps(0, 1, 40), lambda v: 4 * v, every(5)))
    graduate(sheet, instruments.upright(190), steps(0, 0.2, 10), lambda v: 160 - 16 * v, every(1))
    graduate(sheet, diagonal, steps(1, 0.25, 12), lambda v: v / (v + 4), every(1))


@pytest.mark.parametrize(
    ("draw", "equation"),
    [
        (instruments.nomogram_with_subscripts, "U_o = 2 * R_s * I_e"),
        (sum_of_squares, "c^2 = a^2 + b^2"),
        (body_surface, "s = 0.007184 * m^0.425 * h^0.725"),
        (n_chart, "x2 = u / x3"),
    ],
)
def test_the_equation_of_three_straight_scales_is_stated_so_that_it_can_be_typed_back(run, draw, equation):
    _, file = drawn_by(draw)
    assert f"solves {equation} within" in run("audit", file).stdout
    assert run("audit", file, "--formula", equation).exit_code == 0


@pytest.mark.parametrize(
    ("formula", "is_true"),
    [
        ("c^2 - a^2 - b^2 = 0", True),
        ("a^2 = (c - b)(c + b)", True),
        ("a = (c^2 - b^2) / a", True),
        ("(a^2 + b^2 - c^2)^2 = 0", True),
        ("a^2 + 1.01 b^2 = c^2", False),
    ],
)
def test_an_implicit_equation_is_taken_in_any_arrangement(tmp_path, formula, is_true):
    audit = nomograms.audit_file(drawn_by(sum_of_squares, tmp_path)[1], formula=formula)
    assert (audit.ok, audit.procedures[0].count > 500) == (is_true, True)


def test_what_a_message_says_to_type_works(run):
    _, file = drawn_by(instruments.nomogram_with_subscripts)
    refusal = run("audit", file, "--formula", "r = u / (2 i)")
    options = shlex.split(re.search(r"like (--scale .*?)\. ", refusal.stderr)[1])
    assert (refusal.exit_code, run("audit", file, "--formula", "r = u / (2 i)", *options).exit_code) == (2, 0)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--scale", "U"], "like --scale U=1"),
        (["--scale", "U=9"], "There is no scale 9"),
        (["--law", "0=x"], "There is no scale 0"),
        (["--formula", "a = b c", "--scale", "d=1"], "not in the formula"),
        (["--formula", "a = b c", "--scale", "a=1", "--scale", "b=1"], "its own"),
    ],
)
def test_a_scale_that_is_named_wrongly_gets_one_message(run, options, words):
    result = run("audit", drawn_by(sum_of_squares)[1], *options)
    assert (result.exit_code, words in result.stderr) == (2, True)


@pytest.mark.parametrize("value", [0, 30, 100])
def test_one_of_two_strokes_of_a_tick_that_is_drawn_twice_is_found_out_of_place(tmp_path, value):
    def doubled(sheet):
        graduate(sheet, level(100), steps(0, 2, 100), float, every(10))
        shifted_mm = 30 + value + (0.1 if value else -0.1)
        sheet.line((shifted_mm, 100), (shifted_mm, 102))

    (finding,) = nomograms.audit_file(drawn_by(doubled, tmp_path)[1]).findings
    assert f"a tick near {value} is extra" in finding.message


def test_a_numeral_whose_wrong_value_lies_close_to_its_tick_is_found(tmp_path):
    def altitudes(sheet):
        graduate(sheet, level(100), steps(0, 20, 2000), lambda v: v / 20, among())
        for value in range(0, 2001, 200):
            sheet.numeral(str(value + 3 * (value == 600)), (30.3 + value / 20, 105))

    assert "reads '603' and should read '600'" in messages(nomograms.audit_file(drawn_by(altitudes, tmp_path)[1]))
