import json
import os
import re
import subprocess
import sys

import pytest

import nomograms
from nomograms.charts.catalogue import CHARTS


def test_list_names_every_chart_and_shows_settings_with_units(run):
    assert all(name in run("list").stdout for name in CHARTS)
    assert re.search(r"latitude +degrees +45 ", run("list", "engel-1").stdout)


def test_list_shows_each_settings_limits(run):
    assert re.search(r"height_max +m +4000 +200 to 9000 ", run("list", "rohrer").stdout)
    assert re.search(r"zenith_min +gon +61.1111 +44.4444 to 77.7778 ", run("list", "rohrer", "--gon").stdout)
    unlimited = {each.name for entry in nomograms.list_entries() for each in entry.parameters if not each.limits}
    assert unlimited == set()


def test_draw_writes_to_output_and_prints_one_line(run, tmp_path):
    result = run("draw", "Engel-1")
    assert result.exit_code == 0
    assert re.fullmatch(r"output.engel-1\.pdf: A2, \d{4} marks measured, worst error 0\.0000\d mm\n", result.stdout)
    assert [path.name for path in (tmp_path / "output").iterdir()] == ["engel-1.pdf"]


def test_a_folder_of_layouts_is_drawn_with_the_command_lines_settings_on_top(run, tmp_path):
    (tmp_path / "mine").mkdir()
    for name in "ab":
        (tmp_path / "mine" / f"{name}.toml").write_text('chart = "engel-2"\nlatitude = 10\npaper = "A2"')
    result = run("draw", "mine", "LATITUDE=20", "--paper", "a1", "-o", "new/folder", "--no-verify")
    assert [line.split(": ")[1] for line in result.stdout.splitlines()] == ["A1, not verified"] * 2
    assert run("verify", "new/folder/b.pdf", "--chart", "engel-2", "latitude=20").exit_code == 0


def test_verify_json_has_the_fixed_keys(drawn, run):
    report = json.loads(run("verify", drawn("engel-1"), "--json").stdout)
    assert report.keys() >= {"file", "ok", "scales", "readings", "findings"}
    assert report["scales"][0].keys() >= {"name", "marks", "max_error_mm"}
    assert report["readings"]["count"] > 10_000
    assert 0 < report["readings"]["max_error_mm"] < 0.1


def test_the_tolerance_decides(drawn, run):
    assert run("verify", drawn("engel-1"), "--tolerance", "0,001").exit_code == 0
    assert run("verify", drawn("engel-1"), "--tolerance", "0.000001").exit_code == 1


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("draw", "No chart is named"),
        ("draw engle-1", "Did you mean 'engel-1'?"),
        ("list engle-1", "Did you mean 'engel-1'?"),
        ("draw engel-1 elipsoid=grs80", "Did you mean 'ellipsoid'?"),
        ("draw engel-1 ellipsoid=besel", "Did you mean 'bessel'?"),
        ("draw engel-1 latitude=91", "-90° to 90°"),
        ("draw engel-1 latitude=1 latitude=2", "twice"),
        ("draw engel-1 title=図", "U+56F3"),
        ("draw engel-1 --paper A9", "Unknown paper"),
        ("draw engel-1 --paper A6 --tile", "too small for tiles"),
        ("draw engel-1 --scale 9", "out of range"),
        ("draw engel-1 --lang fr", "Choose from: en, de"),
        ("draw engel-1 --calibrate 150", "like 150.4,249.1"),
        ("draw engel-1 --calibrate 120,250", "within 2%"),
        ("draw engel-1 --calibrate 250.6,149.4", "first: 149.4,250.6"),
        ("draw engel-1 --calibrate 149.4 250.6", "Write --calibrate 149.4,250.6"),
        ("draw Engel-I", "Did you mean 'engel-1'?"),
        ("draw Engel-II", "Did you mean 'engel-2'?"),
        ("draw engel-1 --latitude 52", "without dashes: latitude=52"),
        ("draw rohrer --height-max=500", "without dashes: height_max=500"),
        ("draw y=sind(a) a=0..90 --gon", "fixes the unit of its own angles"),
        ("solve engel-1 a=1 b=1 --encoding cp1250", "Name one with --csv"),
        ("draw engel-1 --tile -o a.svg", "Write a .pdf file"),
        ("solve hight s=1", "Did you mean 'height'?"),
        ("solve engel-1 a=50", "also needs b=…"),
        ("solve engel-1 a=50 b", "KEY=VALUE"),
        ("solve engel-1 a=50 b=4 lattitude=3", "Did you mean 'latitude'?"),
        ("solve engel-1 a=fifty b=4", "a: 'fifty' is not a length"),
        ("solve engel-1 a=700 b=4 -o kept.pdf", "Keep it within 670 km"),
        ("solve log-additament a=40", "either b or units"),
        ("solve soldner-inverse x=1 y=2 x2=1 y2=2", "the same"),
        ("solve height s=5km zenith=40 height=0 ordinate=0", "set zenith_min"),
        ("solve height s=5km zenith=80 height=4500 ordinate=0", "set height_max"),
        ("solve intersect xa=0 ya=0 xb=0 yb=100 ra=30 rb=210", "parallel"),
        ("solve intersect xa=0 ya=0 xb=0 yb=100 ra=30 rb=150", "behind station B"),
        ("solve intersect xa=0 ya=0 xb=0 yb=0 ra=30 rb=50", "same point"),
        ("solve engel-1 --csv kept.pdf", "no row of headings"),
        ("table rohrer-4", "Unknown table"),
        ("table rohrer-1 -o kept.svg", ".csv or .pdf"),
        ("draw missing.toml", "Cannot read missing.toml"),
        ("draw engel-1 engel-2", "Give a folder"),
        ("draw engel-1 -o kept.docx", ".pdf, .svg, .png or .html"),
        ("draw engel-1 -o nowhere/a.pdf", "there is no folder nowhere"),
        ("draw engel-1 -o kept.pdf/a.pdf", "Cannot write"),
        ("draw engel-1 -o kept.pdf/", "Cannot make the folder"),
        ("draw engel-1 -o a.png --dpi 1200", "--dpi"),
        (f"draw engel-1 -o {'a' * 300}.pdf", "Cannot write"),
        ("verify kept.pdf --tolerance 0", "out of range"),
        ("verify .", "is a folder"),
    ],
    ids=lambda value: value[:40],
)
def test_bad_input_gets_one_message_and_loses_no_file(run, tmp_path, command, words):
    (tmp_path / "kept.pdf").write_bytes(b"kept")
    arguments = command.split()
    result = run(*arguments, *(["-o", "kept.pdf"] if arguments[0] == "draw" and "-o" not in arguments else []))
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert words in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"kept"]


def test_a_full_disk_leaves_the_old_file(run, tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "kept.pdf").write_bytes(b"kept")
    monkeypatch.setattr(os, "fsync", fail)
    result = run("draw", "engel-1", "-o", "kept.pdf")
    assert (result.exit_code, "No space left" in result.stderr) == (2, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"kept"]


NOT_FOR_A_PLAIN_DRAW = {
    *("matplotlib", "scipy", "pypdfium2", "fontTools", "PIL._imaging", "numpy.polynomial"),
    *("nomograms.audit", "nomograms.claims.instruments", "nomograms.drawing.slide_rule", "nomograms.render.html"),
}


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "reportlab"}),
        (["draw", "engel-1"], {*NOT_FOR_A_PLAIN_DRAW, "nomograms.formula"}),
        (["draw", "w = u + v", "u=0..10", "v=0..10"], NOT_FOR_A_PLAIN_DRAW),
    ],
    ids=["help", "a built-in chart", "an equation"],
)
def test_start_up_imports_nothing_heavy(tmp_path, arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "nomograms", *arguments]
    log = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported
    assert not imported & unwanted


def test_a_pipe_in_a_windows_code_page_loses_no_character(tmp_path):
    (tmp_path / "points.csv").write_text("point,x,y,outer\nDěčín,0,0,180\nGyőr,-125.95,100,270", encoding="utf-8")
    command = [sys.executable, "-m", "nomograms", "plan", "points.csv"]
    result = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert all(text in result.stdout.decode() for text in ("Děčín", "Győr", "−125.950"))


def test_every_exported_name_exists():
    assert all(getattr(nomograms, name).__doc__ for name in nomograms.__all__)
