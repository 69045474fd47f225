"""Files that other tools have rewritten still pass, and files that are no charts are refused."""

import json
from itertools import cycle

import pypdf
import pytest
from editing import converted, open_for_editing
from measuring import inspected, messages

import nomograms

REWRITES = {
    "qpdf linearized": "qpdf --linearize --object-streams=generate {source} {target}",
    "qpdf expanded": "qpdf --qdf {source} {target}",
    "qpdf turned": "qpdf --rotate=90 --flatten-rotation {source} {target}",
    "ghostscript": "gs -q -sDEVICE=pdfwrite -o {target} {source}",
}


@pytest.mark.parametrize(
    ("command", "chart"), list(zip(REWRITES.values(), cycle(["engel-2", "engel-1"]))), ids=REWRITES
)
def test_a_rewritten_pdf_passes(drawn, tmp_path, chart, command):
    verification = nomograms.verify_file(converted(command, drawn(chart), tmp_path / "rewritten.pdf"))
    assert verification.ok, messages(verification)
    assert verification.marks == inspected(drawn(chart)).verification.marks


@pytest.mark.parametrize(("suffix", "wrong_chart"), [(".pdf", "engel-1"), (".svg", "engel-2")])
def test_a_stripped_recipe_needs_the_chart_named(drawn, run, tmp_path, suffix, wrong_chart):
    file = open_for_editing(drawn("engel-1", suffix, latitude=60))
    file.edit_recipe(lambda _: "")
    stripped = file.save(tmp_path)
    result = run("verify", stripped)
    assert (result.exit_code, "--chart" in result.stderr) == (2, True)
    assert run("verify", stripped, "--chart", "engel-1", "latitude=60").exit_code == 0
    assert run("verify", stripped, "--chart", wrong_chart).exit_code == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format":2', '"format":99', "Upgrade"),
        ('"format":2', '"format":"one"', "damaged"),
        ('"engel-1"', '"engel-9"', "Unknown chart"),
        ('"latitude":45.0', '"latitude":NaN', "not an angle"),
        ('"scale":1.0', '"scale":1e9', "out of range"),
        ('"needs":[]}', "", "damaged"),
        ('"needs":[]', '"needs":["spirals"]', "Upgrade"),
        ('"leader_mm":', '"unheard_of_mm":', "damaged"),
        ('"ray_step_km":1,', '"ray_step_km":1e-7,', "damaged"),
        ('"ray_step_km":1,', '"ray_step_km":0,', "damaged"),
        ('"note":[0.1,0.1,0.14]', '"note":[0,0,0]', "damaged"),
    ],
)
def test_a_bad_recipe_is_explained(drawn, tmp_path, old, new, words):
    file = open_for_editing(drawn("engel-1"))
    file.edit_recipe(lambda recipe: recipe.replace(old, new))
    with pytest.raises(nomograms.FileError, match=words) as refusal:
        nomograms.verify_file(file.save(tmp_path))
    if "--chart" in str(refusal.value):
        assert nomograms.verify_file(file.save(tmp_path), chart="engel-1").ok


def encrypted(source, password):
    file = pypdf.PdfWriter(clone_from=source)
    file.encrypt(password, "owner", algorithm="RC4-128")
    file.write("secret.pdf")
    return "secret.pdf"


def blank_pdf():
    file = pypdf.PdfWriter()
    file.add_blank_page(595, 842)
    file.write("blank.pdf")
    return "blank.pdf"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"a shopping list", "neither a PDF nor an SVG"),
        (b"<html><body/></html>", "web page with no SVG"),
        (b"\x89PNG\r\n\x1a\n", "pixels"),
        (b"%PDF-1.4\nnothing\n%%EOF", "damaged"),
        (b"<svg/>", "no size"),
        (b'<svg width="9mm" height="9mm"><path stroke="red" d="M1 Q"/></svg>', "cannot be read"),
        (b'<svg width="9mm" height="9mm"><path stroke="red" d="M1 1L1e99 1"/></svg>', "coordinates"),
        (b'<!DOCTYPE svg [<!ENTITY a "b">]><svg>&a;</svg>', "entities"),
        (b'<svg width="9mm" height="9mm"><g id="a"><use href="#a"/></g></svg>', "nest"),
        (b"<svg>" + b"<g>" * 5000, "nest"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_chart_is_refused(run, tmp_path, content, words):
    (tmp_path / "file.pdf").write_bytes(content)
    result = run("verify", "file.pdf")
    assert result.exit_code == 2
    assert words in result.stderr
    assert "file.pdf" in result.stderr
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize("suffix", [".pdf", ".svg"])
@pytest.mark.parametrize("share", [0.1, 0.6, 0.999])
def test_a_truncated_file_is_refused(drawn, run, tmp_path, suffix, share):
    data = drawn("engel-1", suffix).read_bytes()
    (tmp_path / "cut").write_bytes(data[: int(share * len(data))])
    result = run("verify", "cut")
    assert (result.exit_code, "cut short" in result.stderr) == (2, True)


@pytest.mark.parametrize("password", ["", "secret"])
def test_an_encrypted_file_is_refused(drawn, run, password):
    result = run("verify", encrypted(drawn("engel-1"), password))
    assert (result.exit_code, "encrypted" in result.stderr) == (2, True)


def test_a_blank_page_never_passes(run):
    assert run("verify", blank_pdf()).exit_code == 2
    result = run("verify", blank_pdf(), "--chart", "engel-1")
    assert (result.exit_code, "the triangle is not on the sheet" in result.stdout) == (1, True)


def test_one_unreadable_file_does_not_stop_the_others(drawn, run):
    result = run("verify", "missing.pdf", drawn("haidl"), drawn("haidl", ".svg"), "--json")
    assert result.exit_code == 2
    assert [json.loads(line)["ok"] for line in result.stdout.splitlines()] == [True, True]


@pytest.mark.parametrize(
    ("addition", "words"),
    [
        ('<rect x="280" y="200" width="9" height="9" fill="white"/>', "lies on the chart"),
        ('<path d="M10 18L150 18" stroke="#1a1a24" stroke-width="0.2"/>', "is struck through"),
        ('<text x="14" y="18" font-size="6">draft</text>', "touches"),
        ('<text x="585" y="300" font-size="6">overhang</text>', "leaves the sheet"),
        ('<text x="60" y="300" font-size="3">17</text>', "belongs to no mark"),
    ],
)
def test_what_is_laid_over_a_sheet_is_found(drawn, tmp_path, addition, words):
    svg = drawn("engel-1", ".svg").read_text(encoding="utf-8").replace("</svg>", addition + "</svg>")
    (tmp_path / "edited.svg").write_text(svg, encoding="utf-8")
    assert words in messages(nomograms.verify_file(tmp_path / "edited.svg"))
