"""A converted file is verified, or else one true sentence says what was done to it."""

import gzip
import re

import pypdf
import pytest
from editing import converted, open_for_editing
from measuring import ROOT, inspected, messages

import nomograms

GHOSTSCRIPT = "gs -q -sDEVICE=pdfwrite {} -o {{target}} {{source}}"
GREY = GHOSTSCRIPT.format("-sColorConversionStrategy=Gray")
CMYK = GHOSTSCRIPT.format("-sColorConversionStrategy=CMYK")
RSVG = "rsvg-convert -f pdf -o {target} {source}"
SAMPLES = ROOT.parent / "shared" / "samples"


def only_finding(verification):
    (finding,) = verification.findings
    return finding.message


@pytest.mark.parametrize("command", [GREY, CMYK], ids=["grey", "CMYK"])
@pytest.mark.parametrize("chart", ["haidl", "engel-1"])
def test_a_copy_in_other_inks_passes_and_says_so(drawn, tmp_path, chart, command):
    verification = nomograms.verify_file(converted(command, drawn(chart), tmp_path / "copy.pdf"))
    assert not messages(verification)
    assert verification.marks == inspected(drawn(chart)).verification.marks
    assert verification.unread == ("the colours, which a tool has changed",)


@pytest.mark.parametrize(
    ("suffix", "command", "name"),
    [(".svg", RSVG, "copy.pdf"), (".pdf", "pdftocairo -svg -noshrink -nocenter {source} {target}", "copy.svg")],
    ids=["rsvg", "pdftocairo"],
)
def test_a_copy_with_outlined_letters_passes(drawn, tmp_path, suffix, command, name):
    copy = converted(command, drawn("haidl", suffix), tmp_path / name)
    assert not messages(nomograms.verify_file(copy, chart="haidl"))


@pytest.mark.parametrize(
    ("equation", "settings"),
    [
        ("y = arctan(a) / b^3", {"a": "1..3", "b": "10..1000"}),
        ("y = 22 - floor((n + 1) / 2) - x", {"n": "1..9", "n.ticks": "integer", "x": "0..10"}),
        ("f = 1 / ((n - 1) (1 / a + 1 / b))", {"n": "1.4..1.9", "a": "20..500", "b": "20..500"}),
    ],
    ids=["small powers and STIX letters", "dashes between digits", "signs between fractions"],
)
def test_outlined_signs_that_could_be_taken_for_others_are_read(drawn, tmp_path, equation, settings):
    copy = converted(RSVG, drawn(equation, ".svg", **settings), tmp_path / "copy.pdf")
    assert not messages(nomograms.verify_file(copy, chart=equation, settings=settings))


def test_letters_that_ghostscript_has_bent_pass_or_get_one_sentence(drawn, tmp_path):
    copy = converted(GHOSTSCRIPT.format("-dNoOutputFonts"), drawn("haidl"), tmp_path / "copy.pdf")
    verification = nomograms.verify_file(copy)
    assert verification.ok or "turned into outlines" in only_finding(verification)


@pytest.mark.parametrize(("suffix", "command"), [(".pdf", GREY), (".svg", RSVG)], ids=["grey", "outlined"])
def test_a_wrong_numeral_is_still_found_in_a_copy(drawn, tmp_path, suffix, command):
    file = open_for_editing(drawn("haidl", suffix))
    strings = [string for string, _ in file.texts]
    file.copy_text(strings.index("60"), strings.index("80"))
    copy = converted(command, file.save(tmp_path), tmp_path / "copy.pdf")
    assert "reads '60' and should read '80'" in only_finding(nomograms.verify_file(copy, chart="haidl"))


def test_a_copy_all_in_black_gets_one_sentence(drawn, tmp_path):
    file = open_for_editing(drawn("haidl"))
    file.content = re.sub(r"[\d.]+ [\d.]+ [\d.]+ (RG|rg)", r"0 0 0 \1", file.content)
    assert "colours have been changed" in only_finding(nomograms.verify_file(file.save(tmp_path)))


def test_outlines_of_an_unknown_font_get_one_sentence(drawn, tmp_path):
    svg = drawn("haidl", ".svg").read_text(encoding="utf-8")
    svg = re.sub(r'(<path id="g\d+" d=")[^"]*', r"\1M 0 0 H 400 V 300 Q 300 900 90 700 L 200 300 L 0 200 Z", svg)
    (tmp_path / "copy.svg").write_text(svg, encoding="utf-8")
    assert "match no known font" in only_finding(nomograms.verify_file(tmp_path / "copy.svg"))


def test_a_page_turned_into_a_picture_is_no_pass(drawn, tmp_path):
    svg = drawn("haidl", ".svg").read_text(encoding="utf-8")
    svg = svg[: svg.index("<defs")] + '<image width="210" height="297" href="data:,"/></svg>'
    (tmp_path / "copy.svg").write_text(svg, encoding="utf-8")
    assert "turned into a picture" in only_finding(nomograms.verify_file(tmp_path / "copy.svg"))


def test_an_svg_of_format_1_passes_without_its_search_text(tmp_path):
    svg = gzip.decompress((ROOT / "tests" / "stored" / "format-1" / "haidl.svg.gz").read_bytes())
    (tmp_path / "copy.svg").write_bytes(re.sub(rb"<text .*?</text>", b"", svg))
    assert not messages(nomograms.verify_file(tmp_path / "copy.svg"))


def test_a_letter_of_a_font_that_the_file_does_not_record_passes_only_in_a_note(drawn, tmp_path):
    svg = drawn("haidl", ".svg").read_text(encoding="utf-8")
    letter = (
        '<defs><path id="own" d="M0 0H900V800Q400 900 0 800Z"/></defs><g transform="matrix(.004 0 0 -.004 180 18)" '
        'fill="{}"><use href="#own"/><text fill-opacity="0">体</text></g></svg>'
    )
    for colour, passes in (("#1a1a24", True), ("#000000", False)):
        (tmp_path / "copy.svg").write_text(svg.replace("</svg>", letter.format(colour)), encoding="utf-8")
        assert nomograms.verify_file(tmp_path / "copy.svg").ok == passes


def test_an_equation_of_format_1_without_its_recipe_is_verified_or_gets_one_sentence(tmp_path):
    stored = ROOT / "tests" / "stored" / "format-1"
    file = open_for_editing(stored / "body-surface.pdf")
    file.edit_recipe(lambda _: "")
    stripped = file.save(tmp_path)
    assert not messages(nomograms.verify_file(stripped, chart=stored / "body-surface.toml"))
    other = nomograms.verify_file(stripped, chart="a = b + c", settings={"b": (1, 2), "c": (1, 2)})
    assert "it has lost its recipe" in only_finding(other)


@pytest.fixture
def tiled(drawn):
    return drawn("haidl", scale=1.5, paper="A4", tile=True)


def reversed_copy(source, folder):
    original = pypdf.PdfReader(source)
    copy = pypdf.PdfWriter()
    for page in reversed(original.pages):
        copy.add_page(page)
    copy.add_metadata(original.metadata)
    copy.write(folder / "reversed.pdf")
    return folder / "reversed.pdf"


def test_tiles_in_another_order_pass(tiled, tmp_path):
    assert not messages(nomograms.verify_file(reversed_copy(tiled, tmp_path)))


def test_a_page_of_pictures_may_come_first(drawn, tmp_path):
    assert not messages(nomograms.verify_file(reversed_copy(drawn("smetana"), tmp_path)))


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [("Piece 1/", "Piece 2/", "pieces 1 and 2 do not lie"), ("Page 2 of", "Page 3 of", "its page is numbered 3")],
)
def test_two_tiles_with_exchanged_numbers_fail(tiled, tmp_path, first, second, words):
    for page, old, new in ((1, first, second), (2, second, first)):
        file = open_for_editing(tiled, page)
        assert old in file.content
        file.content = file.content.replace(old, new)
        tiled = file.save(tmp_path)
    assert words in messages(nomograms.verify_file(tiled))


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("damaged/*")), ids=lambda path: path.name)
def test_a_damaged_sample_fails_with_a_place(path):
    assert nomograms.verify_file(path).findings[0].x_mm is not None


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("converted/*")), ids=lambda path: path.name)
def test_a_converted_sample_passes(path):
    has_no_recipe = path.name.startswith(("outlined", "sized"))
    chart = ROOT / "tests" / "stored" / "format-1" / "body-surface.toml" if has_no_recipe else None
    assert not messages(nomograms.verify_file(path, chart=chart))
