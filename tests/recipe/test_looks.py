"""A file describes its own look, so ours may change. What makes a chart true stays in the code."""

import gzip
import json
import re
from pathlib import Path

import pytest
from editing import open_for_editing
from measuring import ROOT, messages

import nomograms
from nomograms.charts.engel import laws as engel_laws
from nomograms.charts.engel import look as engel_look
from nomograms.charts.smetana import tracks
from nomograms.drawing import pens
from nomograms.drawing.slide_rule import look as rule_look
from nomograms.drawing.text import font

FORMAT_1 = ROOT / "tests" / "stored" / "format-1"


def shade_the_inks(monkeypatch):
    for ink, colour in list(pens.PALETTE.items()):
        monkeypatch.setitem(pens.PALETTE, ink, (colour[0], colour[1] + 0.04, colour[2]))


def change_the_font(monkeypatch):
    """To one with other outlines, whose letters are wider."""
    standard = font._standard
    monkeypatch.setattr(font, "_standard", lambda name: standard("DejaVuSerif-Bold.ttf"))


CHANGES = {
    "inks": (shade_the_inks, "haidl", ".pdf", ["rohrer-tiled.pdf", "declination.pdf", "haidl.svg.gz"]),
    "leaders": (lambda patch: patch.setattr(engel_look, "LEADER_MM", 15.0), "engel-1", ".pdf", ["engel-1.pdf"]),
    "rows": (lambda patch: patch.setattr(rule_look, "ROW_MM", 3.0), "voigt", ".pdf", ["voigt.pdf", "smetana.pdf"]),
    "font": (change_the_font, "haidl", ".svg", ["haidl.svg.gz", "n-chart.svg.gz", "voigt.pdf"]),
}


def of_format_1(name, folder):
    data = (FORMAT_1 / name).read_bytes()
    path = folder / name.removesuffix(".gz")
    path.write_bytes(gzip.decompress(data) if name.endswith(".gz") else data)
    return path


def assert_verifies(path, **options):
    verification = nomograms.verify_file(path, **options)
    assert verification.ok, messages(verification)


@pytest.mark.parametrize("change", CHANGES)
def test_files_of_both_formats_verify_after_the_artwork_has_changed(change, drawn, monkeypatch, tmp_path):
    apply, chart, suffix, stored = CHANGES[change]
    of_format_2 = drawn(chart, suffix)
    apply(monkeypatch)
    redrawn = nomograms.draw_chart(chart, tmp_path / f"new{suffix}").path
    assert redrawn.read_bytes() != of_format_2.read_bytes()
    for path in [of_format_2, *(of_format_1(name, tmp_path) for name in stored)]:
        assert_verifies(path)


def test_a_file_of_format_1_that_lost_its_recipe_verifies_after_the_artwork_has_changed(monkeypatch, tmp_path):
    file = open_for_editing(of_format_1("haidl.svg.gz", tmp_path))
    file.edit_recipe(lambda _: "")
    shade_the_inks(monkeypatch)
    change_the_font(monkeypatch)
    assert_verifies(file.save(tmp_path), chart="haidl")


@pytest.fixture(params=["format 1", "format 2"])
def chart_file(request, drawn):
    return lambda name: FORMAT_1 / f"{name}.pdf" if request.param == "format 1" else drawn(name)


@pytest.mark.parametrize(
    ("chart", "module", "dimension"), [("engel-1", engel_laws, "SIDE_MM"), ("smetana", tracks, "DECADE_MM")]
)
def test_a_file_cannot_vouch_for_a_law_that_is_not_the_authors(chart_file, monkeypatch, chart, module, dimension):
    path = chart_file(chart)
    monkeypatch.setattr(module, dimension, 1.0005 * getattr(module, dimension))
    assert "off its law" in messages(nomograms.verify_file(path))


def test_a_file_that_names_another_ellipsoid_fails(chart_file, tmp_path):
    file = open_for_editing(chart_file("engel-1"))
    file.edit_recipe(lambda recipe: recipe.replace('"bessel"', '"grs80"'))
    assert "off its law" in messages(nomograms.verify_file(file.save(tmp_path)))


def test_a_look_that_is_not_the_sheets_fails(drawn, tmp_path):
    file = open_for_editing(drawn("engel-1"))
    file.edit_recipe(lambda recipe: re.sub(r'"parallels_km":\[\d+,', '"parallels_km":[', recipe))
    assert "extra mark" in messages(nomograms.verify_file(file.save(tmp_path)))


def test_a_file_cannot_call_one_digit_of_a_known_font_another(drawn, tmp_path):
    svg = drawn("haidl", ".svg").read_text(encoding="utf-8")
    seven, one = (json.dumps([digit])[:-1] for digit in "71")
    renamed = svg.replace(seven, "@@").replace(one, seven).replace("@@", one)
    assert renamed != svg
    Path(tmp_path / "renamed.svg").write_text(renamed, encoding="utf-8")
    assert_verifies(tmp_path / "renamed.svg")
