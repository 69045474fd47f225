"""The words and pictures on Smetana's kit. The example's figures are those of Smetana (1951)."""

import math
import re
from functools import cache

import numpy as np
import pypdf
import pytest
from measuring import inspected
from sheet_words import exchanging

import nomograms
from nomograms.api.job import Job
from nomograms.charts.smetana.build import views_of
from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.rule import MeasuredRule
from nomograms.drawing.pens import Ink

TRACKS = Tracks(False, 1.0)
LENGTH_MM = 500
A4_PT = (595, 842)
EXAMPLE = {"xa": 1000, "ya": 2000, "xb": 950, "yb": 2086.60254, "ra": 110, "rb": 20}


@cache
def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def sizes_of(path):
    return [(round(page.mediabox.width), round(page.mediabox.height)) for page in pypdf.PdfReader(path).pages]


class Reader:
    """Follows the sheet's fourteen steps to the letter on the measured rule, and shares no code with `solve`."""

    def __init__(self, path):
        self.rule = MeasuredRule(TRACKS.rule, inspected(path).measured)

    def place(self, track, value):
        return self.rule.position_mm(track, np.array([value]))[0]

    def read(self, track, place_mm):
        assert -1e-6 <= place_mm <= LENGTH_MM + 1e-6
        return self.rule.reading(track, np.array([place_mm]))[0]

    def on_tan(self, acute):
        return self.place(TRACKS.tan, acute) if acute <= 45 else self.place(TRACKS.cot, 90 - acute)

    def number(self, value):
        return self.place(TRACKS.body_upper if value <= 1 else TRACKS.body_lower, value)

    def digits(self, value):
        """Both places."""
        mantissa = 10 ** (math.log10(abs(value)) % 1)
        return self.number(mantissa + 1e-12), self.number(10 * mantissa)

    def base_bearing(self, north, east):
        power = 10 ** (math.ceil(math.log10(max(abs(north), abs(east)))) - 2)
        index_mm = (self.number(abs(east) / power) - self.number(abs(north) / power)) % LENGTH_MM
        return self.read(TRACKS.tan, index_mm) if abs(east) < abs(north) else 90 - self.read(TRACKS.cot, index_mm)

    def one_minus_q(self, second, other, are_alike):
        is_left = self.on_tan(second) > self.on_tan(other)
        on_slide_mm = self.on_tan(second) - self.on_tan(other) + (0 if is_left else LENGTH_MM)
        q = self.read(TRACKS.slide_upper if second < other else TRACKS.slide_lower, on_slide_mm)
        if second < 45 < other and not is_left:
            q /= 100
        if other < 45 < second and is_left:
            q *= 100
        return 1 - q if are_alike else 1 + q

    def solve(self, north, east, first_deg, second_deg):
        first, second = (min(bearing % 180, -bearing % 180) for bearing in (first_deg, second_deg))
        is_positive = [north * east > 0, first_deg % 180 < 90, second_deg % 180 < 90]
        upper = self.one_minus_q(second, self.base_bearing(north, east), is_positive[2] == is_positive[0])
        lower = self.one_minus_q(second, first, is_positive[2] == is_positive[1])
        slide_mm = min((self.digits(upper)[0] - place for place in self.digits(lower)), key=abs)
        cursor_mm = next(slide_mm + place for place in self.digits(east) if 0 <= slide_mm + place <= LENGTH_MM)
        east_m = with_point(self.read(TRACKS.body_lower, cursor_mm), east * upper / lower)
        digits = self.read(TRACKS.slide_lower, (cursor_mm - self.on_tan(first)) % LENGTH_MM)
        north_m = with_point(digits, east_m / math.tan(math.radians(first)))
        return complex(-north_m if 90 < first_deg < 270 else north_m, -east_m if first_deg > 180 else east_m)


def with_point(digits, estimate):
    return digits * 10 ** round(math.log10(abs(estimate) / digits))


def test_the_printed_steps_solve_triangles_in_every_quadrant(drawn):
    reader = Reader(drawn("smetana"))
    random = np.random.default_rng(3)
    quadrants = set()
    for _ in range(120):
        base = random.uniform(20, 3000) * np.exp(2j * np.pi * random.random())
        new = base * complex(random.uniform(0.1, 0.9), random.choice([-1, 1]) * random.uniform(0.3, 1.2))
        bearings = np.angle([new, new - base, base], deg=True) % 360
        if np.abs((bearings + 45) % 90 - 45).min() > 0.6:  # nearer to an axis the special cases apply
            assert reader.solve(base.real, base.imag, *bearings[:2]) == pytest.approx(new, rel=2e-3)
            quadrants.add(tuple(bearings[:2] // 90))
    assert len(quadrants) >= 12


@pytest.mark.parametrize(
    "words",
    [
        "read R₁₂ on tan",
        "the signs that the table has for R₁ₛ",
        "xₛ = x₁ + Δx₁ₛ",
        "in the black row n, and bring them under cursor 2",
        "sin and cos give",
        "R₁₂ = 60°",
        "1 − q₁ = 1.210",
        "1 − q₂ = 1.132",
        "xₛ = 966.32 m; yₛ = 2092.54 m",
    ],
)
def test_the_kit_itself_tells_each_step_and_works_the_example(drawn, words):
    assert words in pages_of(drawn("smetana"))[0]


def test_the_slide_and_its_indices_are_named():
    names = [text.string for text in views_of(TRACKS).faces["slide"].texts]
    assert names.count("slide") == 1
    assert names.count("index") == 4  # at both ends of both edges


def test_an_a4_page_pictures_the_example_with_the_numbers_of_the_steps(drawn):
    assert sizes_of(drawn("smetana"))[1:] == [A4_PT]
    pictures = pages_of(drawn("smetana"))[1]
    assert re.findall(r"(?<![\d.])(\d+)\. [A-Zx]", pictures) == [str(number) for number in range(1, 15)]
    assert "= 966.32 m" in pictures
    assert "= 2092.54 m" in pictures


def test_the_kit_verifies_without_its_pictures_and_without_its_recipe(drawn, tmp_path):
    writer = pypdf.PdfWriter(clone_from=drawn("smetana"))
    keywords = writer.metadata["/Keywords"]
    writer.add_metadata({"/Keywords": ""})
    writer.write(tmp_path / "bare.pdf")
    assert nomograms.verify_file(tmp_path / "bare.pdf", chart="smetana").ok
    writer.add_metadata({"/Keywords": keywords})
    writer.remove_page(1)
    writer.write(tmp_path / "kit.pdf")
    assert nomograms.verify_file(tmp_path / "kit.pdf").ok


def test_a_kit_on_a4_has_the_steps_in_short_and_then_in_full(drawn):
    path = drawn("smetana", paper="A4", scale=0.45, lang="de", gon=True)
    kit, *further = pages_of(path)
    assert "Beide zu Standpunkt 1 addieren" in kit
    assert "Sonderfälle" in " ".join(further)
    assert set(sizes_of(path)[1:]) == {A4_PT}


def test_exchanged_names_of_two_rows_fail_the_draw(findings_of):
    assert "'sin' stands away from" in findings_of("smetana", exchanging("sin", "cos"))


def test_a_working_fits_a4_and_a_longer_one_names_its_next_page(tmp_path):
    path = nomograms.solve_task("intersect", {**EXAMPLE, "refine": True, "paper": "A4"}, tmp_path).drawn.path
    assert set(sizes_of(path)) == {A4_PT}
    assert "Go on with page 2." in pages_of(path)[0]


def test_each_picture_of_a_working_shows_and_frames_the_row_that_its_step_names():
    job = Job("intersect", {"xa": 0, "ya": 0, "xb": 3500, "yb": -1200, "ra": 290, "rb": 200.3, "form": "cot"})
    steps = job.work({name: np.array([value]) for name, value in job.defaults.items()}).context.steps
    views = views_of(TRACKS)
    framed = []
    for step in steps[1:-1]:
        picture = views.picture(step.pose)
        corners = np.concatenate([lines for pen, lines in picture.strokes.items() if pen.ink is Ink.EXAMPLE])
        frame = corners[(corners[..., 0] < 10).all(axis=1)].reshape(-1, 2)
        inside = [text for text in picture.texts if np.hypot(*(frame.mean(axis=0) - text.box[:2])) < 0.7]
        framed += [text.string for text in inside]
    assert framed == ["N", "cot", "cot", "1 − n", "N", "cot", "1 + n", "n", "n", "N", "cot", "n"]


def test_the_chart_of_errors_has_its_arcs_at_round_angles_in_gon(drawn):
    arcs = inspected(drawn("smetana-errors", gon=True)).measured.curves["angles of intersection"]
    assert list(arcs.values) == [45, 70, 100, 145]
    for gon, arc in zip(arcs.values, arcs.curves, strict=True):
        point = complex(*arc.corners[len(arc.corners) // 2])
        assert abs(np.angle((100 - point) / -point)) * 200 / np.pi == pytest.approx(gon, abs=0.01)
