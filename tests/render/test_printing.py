"""Other papers, tiles, smaller and larger scales, and the correction for a printer."""

import json
import re
from itertools import pairwise

import numpy as np
import pypdf
import pytest
from editing import open_for_editing
from measuring import inspected, messages

import nomograms
from nomograms.charts.catalogue import CHARTS
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats
from nomograms.drawing.page.plate import Strip
from nomograms.drawing.pens import FINE
from nomograms.render.calibration import parse_calibration
from nomograms.render.cutting import cut_up, seam_marks

PAPERS = {"A4": (210, 297), "Letter": (215.9, 279.4), "A3": (297, 420)}
# Each chart meets two papers, both ways to fit it and both languages. Neighbours in the catalogue take turns.
WAYS = (
    ({"scale": "fit", "lang": "de"}, {"tile": True, "lang": "en"}),
    ({"tile": True, "lang": "de"}, {"scale": "fit", "lang": "en"}),
)
PRINTS = [
    pytest.param(chart, {"paper": paper, **way}, id="-".join(map(str, [chart, paper, *way.values()])))
    for turn, chart in enumerate(CHARTS)
    for paper, way in zip(("A4", ("Letter", "A3")[turn % 2]), WAYS[turn // 2 % 2], strict=True)
]


def text_of(path, page=0):
    return " ".join(pypdf.PdfReader(path).pages[page].extract_text().split())


@pytest.mark.parametrize(("chart", "settings"), PRINTS)
def test_every_chart_verifies_on_office_paper(tmp_path, chart, settings):
    drawn = nomograms.draw_chart(chart, tmp_path, settings=settings)
    assert drawn.verification.max_error_mm < 0.001
    assert sorted(drawn.verification.page_mm) == pytest.approx(PAPERS[settings["paper"]], abs=0.001)
    assert drawn.pages == len(pypdf.PdfReader(drawn.path).pages)
    assert drawn.pages - drawn.picture_pages <= (9 if "tile" in settings else 1)


@pytest.mark.parametrize("chart", ["engel-1", "smetana"])
def test_tiles_hold_every_mark_of_the_whole_sheet(drawn, chart):
    whole, tiled = (inspected(path).verification for path in (drawn(chart), drawn(chart, tile=True)))
    assert [(s.name, s.marks) for s in tiled.scales] == [(s.name, s.marks) for s in whole.scales]


def test_a_trim_line_can_be_followed_through_a_net():
    net = Drawing()
    net.lines([[(0, y), (400, y + 30)] for y in range(0, 150, 3)], FINE)
    cuts = cut_up(Strip(floats([0, 0]), floats([400, 180]), None), floats([250, 200]))
    marks = seam_marks(net, cuts).all_lines
    on_seam = marks[(np.abs(marks[..., 0] - 200) < 0.01).all(axis=1)]
    assert np.diff([0, *np.unique(on_seam[..., 1]), 180]).max() < 2.5


def test_small_paper_names_ways_out_that_work(run):
    result = run("draw", "rohrer", "--paper", "A4")
    assert (result.exit_code, "--paper A2" in result.stderr, "--tile" in result.stderr) == (2, True, True)
    scale = re.search(r"--scale (0\.\d+)", result.stderr)[1]
    assert run("draw", "rohrer", "--paper", "A4", "--scale", scale, "-o", "small.pdf").exit_code == 0
    assert f"Drawn at {scale} times the standard size" in text_of("small.pdf")


def test_engel_2_at_double_size_is_graduated_afresh_and_twice_as_good(drawn):
    single, double = (inspected(path) for path in (drawn("engel-2"), drawn("engel-2", scale=2)))
    assert double.verification.ok
    assert double.measured.scales["a on AB"].feet[-1] == pytest.approx(
        2 * single.measured.scales["a on AB"].feet[-1], abs=0.001
    )
    assert len(double.measured.scales["a on AB"].values) > 1.9 * len(single.measured.scales["a on AB"].values)
    assert "about 0.005″" in text_of(drawn("engel-2", scale=2))


def test_the_joints_of_a_kit_are_staggered():
    for length_mm in np.linspace(280, 1500, 60):
        layers = [
            cut_up(Strip(floats([0, 0]), floats([length_mm, 30]), layer), floats([268, 180])) for layer in range(3)
        ]
        joints = sorted(cut.trim_lines[-1, 0, 0] for cuts in layers for cut in cuts[:-1])
        assert min(after - before for before, after in pairwise([0, *joints, length_mm])) > 15
        assert max((cut.high - cut.low)[0] for cuts in layers for cut in cuts) < 268.3


def damaged_tiles(drawn, tmp_path, damage):
    file = open_for_editing(drawn("engel-1", tile=True), page=3)
    damage(file)
    return messages(nomograms.verify_file(file.save(tmp_path)))


def test_a_line_moved_in_the_overlap_is_found_at_its_seam(drawn, tmp_path):
    def move(file):
        lengths_mm = np.linalg.norm(np.diff(file.strokes, axis=1), axis=2)[:, 0]
        index = int((file.strokes[:, :, 0].max(axis=1) * (lengths_mm > 120)).argmax())
        file.replace_stroke(index, file.sideways(index, 0.05))

    assert re.search(
        r"seam of pieces \d and \d: .* 0\.05\d mm off its twin .*\(page 4, ", damaged_tiles(drawn, tmp_path, move)
    )


def test_one_scaled_page_is_named(drawn, tmp_path):
    found = damaged_tiles(drawn, tmp_path, lambda file: file.transform(x_factor=1.001))
    assert re.fullmatch(r"page: the page is scaled by \+0\.100% along x.*\(page 4, .*", found)


def test_a_missing_page_is_named(drawn, tmp_path):
    file = pypdf.PdfWriter(clone_from=drawn("engel-1", tile=True))
    del file.pages[3]
    file.write(tmp_path / "short.pdf")
    assert "piece 3 is missing" in messages(nomograms.verify_file(tmp_path / "short.pdf"))


def test_tiles_are_joined_without_their_recipe(drawn, tmp_path):
    file = open_for_editing(drawn("engel-1", tile=True))
    file.edit_recipe(lambda _: "")
    assert nomograms.verify_file(file.save(tmp_path), chart="engel-1").ok


@pytest.mark.parametrize(
    "typed", ["150.6,249", "150,6,249", "150,6;249,0", "100.4 199.2", "15.06cm x 24.9cm", [150.6, 249]]
)
def test_every_spelling_of_a_calibration(typed):
    assert parse_calibration(typed) == pytest.approx((1 / 1.004, 1 / 0.996), abs=1e-5)


@pytest.mark.parametrize("suffix", [".pdf", ".svg"])
@pytest.mark.parametrize(("chart", "printer"), [("calibration", (1.004, 0.996)), ("smetana-errors", (0.996, 1.004))])
def test_a_corrected_sheet_prints_true_on_its_printer_whichever_way_it_lies(run, chart, printer, suffix):
    assert run("draw", chart, "--calibrate", "150.6,249", "-o", f"a{suffix}").exit_code == 0
    report = json.loads(run("verify", f"a{suffix}", "--json").stdout)
    assert report["ok"]
    assert floats(report["page"]["scale"]) * printer == pytest.approx(1, abs=1e-5)
    assert report["page"]["calibration"] == report["page"]["scale"]
    assert "corrected for one printer" in run("verify", f"a{suffix}").stdout


def test_corrected_tiles_verify_though_their_heavy_dots_widen_one_way(run):
    chart = ["bmi = m / h^2", "m=30..200", "h=1.4..2.2", "--scale", "1.5"]
    result = run("draw", *chart, "--tile", "--calibrate", "100.4,99.7", "-o", "tiles.pdf")
    assert result.exit_code == 0, result.output


def test_a_corrected_sheet_says_so_and_fails_if_the_correction_is_undone(drawn, tmp_path):
    path = drawn("calibration", calibrate="150.6,249")
    assert "Corrected for one printer by −0.398 %" in text_of(path)
    file = open_for_editing(path)
    file.transform(x_factor=1.004)
    assert "scaled by +0.400% along x" in messages(nomograms.verify_file(file.save(tmp_path)))
