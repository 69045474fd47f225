"""Prints and scans are simulated, so what should be found is what the simulator was told to do."""

import json
import math
import shutil

import numpy as np
import pypdf
import pytest
from editing import EditablePdf
from measuring import ROOT, messages
from PIL import Image, ImageDraw
from scanner import Printer, Scanner, from_top_left, middle_tick, moved_tick, save, scan

from nomograms import FileError, verify_file
from nomograms.structs import replace

FORMAT_1 = ROOT / "tests" / "stored" / "format-1"
PRODUCT = "z = x * y"
SMALL = {"x": "1..10", "y": "1..10", "paper": "A5"}  # which halves the cost of a test
STRETCHING = Printer(scale=(1.004, 0.997), skew_deg=0.05)
COARSE = Scanner(dpi=(200, 200))
SCALE_WITHIN = 1e-4


@pytest.fixture(scope="module")
def chart(drawn):
    return drawn(PRODUCT, **SMALL)


@pytest.fixture(scope="module")
def stretched(chart, tmp_path_factory):
    """On a black lid, turned by a quarter and askew."""
    picture = scan(chart, STRETCHING, Scanner(turn_deg=92.5, lid=0.05, gamma=2.2, specks=300))
    return save(picture, tmp_path_factory.mktemp("scans") / "scan.jpg")


@pytest.fixture
def verified(tmp_path):
    def verify(pdf, printer, scanner, page=0, chart=None):
        return verify_file(save(scan(pdf, printer, scanner, page), tmp_path / "scan.tif"), chart=chart or pdf)

    return verify


def marks_within_mm(result):
    """For 99 % of them."""
    return np.percentile(np.abs(np.concatenate([each.errors_mm for each in result._dossier().residuals])), 99)


def test_an_even_stretch_is_measured_and_leaves_an_alignment_chart_true(run, stretched, chart):
    result = run("verify", stretched, "--chart", chart, "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["ok"], report["findings"]) == (0, True, [])
    assert report["page"]["scale"] == pytest.approx(STRETCHING.scale, abs=SCALE_WITHIN)
    assert report["page"]["skew_deg"] == pytest.approx(STRETCHING.skew_deg, abs=0.005)
    assert report["scan"]["turn_deg"] == pytest.approx(92.5, abs=0.01)
    assert max(scale["max_error_mm"] for scale in report["scales"]) < 0.02
    left_out = sum(report["scan"]["left_out"].values())
    assert sum(scale["marks"] for scale in report["scales"]) + left_out == verify_file(chart).marks


def test_the_command_answers_first_how_accurate_the_print_is_and_maps_the_distortion(run, stretched):
    settings = [f"{key}={value}" for key, value in SMALL.items()]
    result = run("verify", stretched, "--chart", PRODUCT, *settings, "--report", "report.pdf")
    assert result.exit_code == 0
    assert "this print errs by about" in result.stdout.splitlines()[1]
    assert "printer and scanner together" in result.stdout
    assert "Displacement along y" in "".join(page.extract_text() for page in pypdf.PdfReader("report.pdf").pages)


def test_a_moved_tick_a_missing_one_and_a_wrong_numeral_are_each_found_at_their_place(verified, chart, tmp_path):
    edited = EditablePdf(chart)
    moved, missing = middle_tick(edited, 0.3), middle_tick(edited, 0.7)
    edited.replace_stroke(moved, edited.sideways(moved, 0.2))
    edited.replace_stroke(missing)
    edited.copy_text(*(edited.text_at(np.zeros(2), numeral) for numeral in ("4", "5")))
    result = verified(edited.save(tmp_path), STRETCHING, COARSE, chart=chart)

    found = [each for each in result.findings if each.level != "readings"]
    assert len(found) == 3, messages(result)
    for words, stroke in (("mm out of place", moved), ("is missing, or far", missing)):
        (finding,) = (each for each in found if words in each.message)
        assert math.dist((finding.x_mm, finding.y_mm), from_top_left(edited, stroke)) < 2
    assert "the numeral '5' is missing, or reads otherwise" in messages(result)
    assert result.max_error_mm == pytest.approx(0.2, abs=0.02)


def test_a_feed_wave_is_found_and_does_not_pass_for_a_stretch(verified, chart):
    result = verified(chart, replace(STRETCHING, wave_mm=0.2, wave_period_mm=70), COARSE)
    (wave,) = result.waves
    assert (wave.amplitude_mm, wave.period_mm) == pytest.approx((0.2, 70), rel=0.05)
    assert result.page_scale == pytest.approx(STRETCHING.scale, abs=SCALE_WITHIN)
    assert {finding.level for finding in result.findings} == {"page", "marks", "readings"}


@pytest.mark.parametrize(
    "scanner",
    [
        Scanner(dpi=(200, 200), threshold=0.6, turn_deg=180.05, lid=1),
        Scanner(dpi=(300, 200), turn_deg=-85, border_mm=-2, noise=0.04, blur_mm=0.08, specks=1500, uneven_light=0.4),
    ],
    ids=["black and white", "soiled, with its margins cut off"],
)
def test_a_poor_scan_of_a_sound_print_raises_no_alarm(verified, chart, scanner):
    result = verified(chart, Printer(toner_spread=1, halftones=True), scanner)
    assert result.ok, messages(result)
    assert result.page_scale == pytest.approx((1, 1), abs=25.4 / 200 / 2 / 148)  # half a pixel on the page's width


def test_a_net_that_was_shrunk_to_fit_stays_true_but_is_beyond_calibration(verified):
    result = verified(FORMAT_1 / "loan.pdf", Printer(scale=(0.93, 0.93)), COARSE)
    assert result.ok, messages(result)
    assert result.page_scale == pytest.approx((0.93, 0.93), abs=SCALE_WITHIN)
    assert result.calibrate is None


def test_a_stretch_spoils_engels_dividers_and_the_stated_calibration_cures_it(verified, drawn):
    printer = replace(STRETCHING, skew_deg=0)
    spoilt = verified(drawn("engel-1", paper="A4", scale="fit"), printer, COARSE)
    assert {finding.level for finding in spoilt.findings} == {"readings"}
    assert "in the dividers" in messages(spoilt)
    assert marks_within_mm(spoilt) < 0.02
    assert spoilt.disturbed_marks > 0

    cured = verified(drawn("engel-1", paper="A4", scale="fit", calibrate=spoilt.calibrate), printer, COARSE)
    assert cured.ok, messages(cured)
    assert cured.page_scale == pytest.approx(printer.scale, abs=SCALE_WITHIN)


def test_the_test_sheet_gives_the_lengths_that_a_ruler_would(verified):
    result = verified(FORMAT_1 / "calibration.pdf", STRETCHING, COARSE)
    assert result.calibrate == pytest.approx((150 * 1.004, 250 * 0.997), abs=0.015)


def test_a_page_of_a_slide_rule_in_format_1_is_measured_as_that_page(verified, tmp_path):
    pdf = shutil.copy(FORMAT_1 / "smetana-gon-tiled.pdf", tmp_path / "rule.pdf")
    damaged, place = moved_tick(pdf, 3, 0.2)
    result = verified(damaged, STRETCHING, Scanner(turn_deg=269), page=3, chart=pdf)
    (finding,) = (each for each in result.findings if each.level == "marks")
    assert (result.page_number, finding.page) == (4, 4)
    assert math.dist((finding.x_mm, finding.y_mm), place) < 2
    assert result.page_scale == pytest.approx(STRETCHING.scale, abs=SCALE_WITHIN)
    assert marks_within_mm(result) < 0.02
    assert any("other tiles" in remark for remark in result.unread)


def test_a_second_scan_turned_by_a_quarter_takes_out_the_scanners_aspect_and_skew(chart, tmp_path):
    scanner = replace(COARSE, scale=(0.999, 1.002), skew_deg=0.1)
    first, second = (
        save(scan(chart, STRETCHING, replace(scanner, turn_deg=turn_deg)), tmp_path / f"{turn_deg}.tif")
        for turn_deg in (1, 90)
    )
    result = verify_file(first, chart=chart, turned=second)
    mean_scale = math.sqrt(0.999 * 1.002)  # which no turn can reveal
    assert result.page_scale == pytest.approx(np.multiply(STRETCHING.scale, mean_scale), abs=SCALE_WITHIN)
    assert result.scanner.aspect == pytest.approx(1.002 / 0.999, abs=SCALE_WITHIN)
    assert (result.skew_deg, result.scanner.skew_deg) == pytest.approx((STRETCHING.skew_deg, 0.1), abs=0.005)
    with pytest.raises(FileError, match="quarter turn"):
        verify_file(first, chart=chart, turned=first)


def cut_off(picture):
    return picture.crop((0, 0, picture.width * 2 // 3, picture.height))


def covered(picture):
    ImageDraw.Draw(picture).rectangle((picture.width // 2, 0, picture.width * 2 // 3, picture.height), fill=235)
    return picture


def photographed(picture):
    keystone = (1, 0, 0, 0, 1, 0, 1e-5, 1e-5)
    return picture.transform(picture.size, Image.Transform.PERSPECTIVE, keystone, Image.Resampling.BILINEAR)


def sliver(picture):
    return picture.crop((0, 900, picture.width, 902))


def blank(picture):
    return Image.fromarray(np.random.default_rng(0).normal(235, 3, (1200, 900)).astype(np.uint8))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (cut_off, "cut off"),
        (covered, "or covered"),
        (photographed, "as in a photograph"),
        (sliver, "measures only"),
        (blank, "is blank"),
    ],
)
def test_what_cannot_be_measured_gets_its_own_message(stretched, chart, tmp_path, spoil, words):
    spoil(Image.open(stretched)).save(tmp_path / "spoilt.tif", dpi=(300, 300))
    with pytest.raises(FileError, match=words):
        verify_file(tmp_path / "spoilt.tif", chart=chart)


def test_another_chart_is_refused_even_if_only_its_numerals_differ(stretched, drawn):
    for other in (drawn(PRODUCT, **SMALL | {"x": "10..100"}), FORMAT_1 / "haidl.pdf"):
        with pytest.raises(FileError, match="shows another chart"):
            verify_file(stretched, chart=other)


def test_a_print_cannot_pass_if_its_file_does_not(stretched, chart, tmp_path):
    damaged, _ = moved_tick(shutil.copy(chart, tmp_path / "chart.pdf"), 0, 0.05)
    assert f"in {damaged}, the tick" in messages(verify_file(stretched, chart=damaged))


def test_options_that_do_not_fit_the_file_are_explained(run, stretched, chart):
    for arguments, words in (
        ([stretched], "give the file that was printed with --chart"),
        ([stretched, "--chart", chart, "paper=A4"], "has its own settings"),
        ([stretched, "--chart", chart, "--dpi", "0"], "is no resolution"),
        ([stretched, "--chart", chart, "--tolerance", "2"], "out of range for a print"),
        ([stretched, "--chart", chart, "--turned", "nowhere.png"], "Cannot read nowhere.png"),
        (["nowhere.png", "--chart", chart], "Cannot read nowhere.png"),
        ([chart, "--dpi", "300"], "is not a scan"),
    ):
        result = run("verify", *arguments)
        assert (result.exit_code, words in result.stderr) == (2, True), result.output
