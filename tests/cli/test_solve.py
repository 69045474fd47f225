"""Reference values are those of Engel (1906), Rohrer (1929) and Smetana (1951), recomputed where misprinted."""

import json
import re

import pytest
from measuring import messages

import nomograms
from nomograms.reading.files import read_file
from nomograms.reading.words import words_of
from nomograms.verify.findings import Findings, on_page
from nomograms.verify.page.legibility import check_legibility

LIEZEN = "height s=6729.23 zenith=79°29′03.9″ height=1280m ordinate=65km instrument=0,32 target=3.55"
TRIANGLE = "intersect xa=1000 ya=2000 xb=950 yb=2086.60254 ra=110 rb=20"
SOLDNER = "soldner-direct x=20km y=45km s=40km bearing=25"


@pytest.mark.parametrize(
    ("command", "expected", "within"),
    [
        ("engel-1 a=50km b=40km", {"p": 1.229385}, 1e-5),
        ("engel-1 a=100 b=-4", {"p": -0.491754}, 1e-5),
        ("engel-2 a=60 b=30000m", {"p": 9.128840}, 1e-4),
        (SOLDNER, {"x2": 56253.9770, "y2": 61903.9123, "convergence": 9.8279}, 1e-3),
        ("excess area=300", {"excess": 1.521473}, 1e-5),
        ("additament s=60km", {"additament": 0.885157}, 1e-5),
        ("gauss-ordinate y=-60km", {"correction": -0.885157}, 1e-5),
        ("distortion y=60km", {"stretch": 0.044258}, 1e-6),
        ("log-additament a=40km b=0.5m", {"units": 54.29}, 0.005),
        ("log-additament a=4km units=542.8", {"b": 0.5}, 1e-4),
        (LIEZEN, {"side_correction": 1.0008, "curvature_term": 3.1693}, 2e-4),
        (LIEZEN, {"slope_term": 1249.268, "height_difference": 1249.207, "simple": 1248.915}, 1e-3),
        (TRIANGLE, {"x": 966.3176, "y": 2092.5417, "relative_error": 0.103}, 5e-4),
        (f"{TRIANGLE} station=b form=tan angles=gon", {"x": 966.3176, "relative_error": 0.247}, 5e-4),
        (f"{TRIANGLE} station=a form=cot", {"x": 966.3176, "relative_error": 0.134}, 5e-4),
        (f"{TRIANGLE} station=b form=cot refine=true", {"x": 966.3176, "relative_error": 0.185}, 5e-4),
    ],
)
def test_the_reference_values_are_met_exactly_and_on_the_chart(run, command, expected, within):
    solution = json.loads(run("solve", *command.split(), "--json").stdout)
    assert solution["steps"]
    for name, value in expected.items():
        result = solution["results"][name]
        assert result.keys() >= {"exact", "chart", "unit"}
        assert (result["exact"], result["chart"]) == pytest.approx((value, value), abs=within)


def test_the_terminal_shows_steps_reading_exact_value_and_the_error_by_hand(run):
    assert re.fullmatch(
        r" 1\. p: on diagram I, .* a = 50 km .*\n\n"
        r" +chart +exact +by hand\np +1\.2294 m +1\.2294 m +± 0\.00[12]\d? m\n",
        run("solve", "engel-1", "a=50", "b=40").stdout,
        re.DOTALL,
    )


def test_a_layout_gives_its_settings_to_its_task(run, tmp_path):
    (tmp_path / "mine.toml").write_text('chart = "rohrer"\nellipsoid = "grs80"\nlatitude = 0\nk = 0\nlang = "de"')
    solution = json.loads(run("solve", "mine.toml", "s=20km", "zenith=90", "height=0", "ordinate=0", "--json").stdout)
    assert solution["results"]["height_difference"]["chart"] == pytest.approx(20e3**2 / 2 / 6_356_752.314, abs=0.001)
    assert "10 km (die Hälfte)" in solution["steps"][0]


def test_the_refinement_gains_but_not_tenfold(run):
    plain, refined = (json.loads(run("solve", *TRIANGLE.split(), f"refine={flag}", "--json").stdout) for flag in (0, 1))
    assert 3 < plain["results"]["y"]["hand_error"] / refined["results"]["y"]["hand_error"] < 10


@pytest.mark.parametrize(("command", "pages", "numbers"), [(SOLDNER, 2, "23568"), (LIEZEN, 1, "123")])
def test_a_working_is_drawn_in_a_second_colour_and_its_sheet_still_verifies(run, tmp_path, command, pages, numbers):
    assert run("solve", *command.split(), "-o", "worked.pdf").exit_code == 0
    verification = nomograms.verify_file(tmp_path / "worked.pdf")
    assert (verification.ok, verification.pages) == (True, pages), messages(verification)
    glyphs = [glyph for page in read_file(tmp_path / "worked.pdf").pages for glyph in page.glyphs]
    assert "".join(glyph.character for glyph in glyphs if glyph.colour[0] > 0.85) == numbers


def test_the_rule_is_pictured_at_each_setting_with_no_collision(run, tmp_path):
    assert run("solve", *TRIANGLE.split(), "-o", "worked.pdf").exit_code == 0
    (page,) = read_file(tmp_path / "worked.pdf").pages
    words, findings = words_of(page.glyphs), Findings(on_page(1, 0))
    check_legibility(page, words, findings)
    assert findings.summary() == ()
    steps = [int(word.string[:-1]) for word in words if re.fullmatch(r"\d+\.", word.string)]
    assert sorted(steps) == list(range(1, 15))
    cursors = [word.value for word in words if word.colour[0] > 0.85]
    assert (cursors.count(1), cursors.count(2)) == (12, 8)  # the second comes in with the fifth picture
    assert "a picture of a working" in run("verify", "worked.pdf").stderr
