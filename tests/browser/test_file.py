"""A page as a file. These tests need no browser."""

import io
import re
from pathlib import Path

import pytest
from measuring import messages

import nomograms
from nomograms.claims.instruments import kinds
from nomograms.reading.html import EMPTY_SEAL, sealed
from nomograms.render.html import program

SCRIPTS = Path(program.__file__).parent / "script"
CHANGED = "the page is not as nomograms wrote it"


@pytest.fixture
def text(saved):
    return saved("w = u + v", "u=0..10 v=0..10")[1].read_text(encoding="utf-8")


@pytest.fixture
def verified(tmp_path):
    def verify(text):
        (tmp_path / "page.html").write_bytes(text.encode())
        return nomograms.verify_file(tmp_path / "page.html")

    return verify


def test_the_svg_within_a_page_is_measured_and_the_rest_is_said_to_be_unchecked(text, verified):
    verification = verified(text.replace("\n", "\r\n"))
    assert verification.ok
    assert verification.marks > 300
    assert [remark[:36] for remark in verification.unread] == ["what a browser shows and the instrum"]


def test_a_moved_tick_is_found(text, verified):
    ticks = [
        each for each in re.finditer(r'd="M(\S+) (\S+)L(\S+) \2"', text) if abs(float(each[1]) - float(each[3])) < 2
    ]
    tick = ticks[len(ticks) // 2]
    moved = text.replace(tick[0], tick[0].replace(tick[2], f"{float(tick[2]) + 0.1:.5f}"))
    first, *_, last = verified(moved).findings
    assert (first.level, first.message[:8]) == ("marks", "the tick")
    assert last.message.startswith(CHANGED)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("</style>", "svg path { display: none }</style>"),
        ("a + b", "a - b"),
        ('"low":0.0', '"low":1.0'),
        ('<span class="symbol">u', '<span class="symbol">v'),
        ('<div class="page"', '<div hidden class="page"'),
        ('name="nomograms-sha256"', 'name="other"'),
    ],
    ids=["style", "script", "data", "label", "markup", "checksum"],
)
def test_a_page_that_was_changed_around_its_svg_fails(text, verified, old, new):
    assert old in text
    assert CHANGED in messages(verified(text.replace(old, new, 1)))


def test_another_program_under_a_fresh_checksum_is_named_as_unchecked(text, verified):
    unsealed = re.sub('<meta name="nomograms-sha256"[^>]*>', EMPTY_SEAL, text.replace("a + b", "a - b"))
    assert "not those of this release" in verified(sealed(unsealed.encode()).decode()).unread[-1]


def test_a_page_without_a_whole_svg_is_refused(text, verified):
    with pytest.raises(nomograms.FileError, match="cut short"):
        verified(text[: text.index("</svg>") - 100])
    with pytest.raises(nomograms.FileError, match="no SVG"):
        verified("<!doctype html><p>Hello")


def test_a_page_refers_to_nothing_outside_itself(text):
    assert {target[:1] for target in re.findall(r'(?:href|src)="(?!data:,")([^"]*)"', text)} == {"#"}
    assert "default-src 'none'" in text


def test_the_script_names_no_chart_and_cannot_end_its_element():
    assert not re.search(r"(?i)engel|rohrer|smetana|franke|seyfert|voigt|haidl|</script|<!--|<svg", program.script())
    assert not re.search("(?m)^(import|export) ", program.script())


def test_no_two_files_define_the_same_operation():
    sources = "".join(path.read_text(encoding="utf-8") for path in SCRIPTS.glob("operations/*.js"))
    names = re.findall(r"(?m)^export \w+ (\w+)", sources)
    assert len(names) == len(set(names))


def test_every_kind_of_instrument_has_a_script():
    assert {each.kind for each in kinds.Instrument.__subclasses__()} <= {
        p.stem for p in SCRIPTS.glob("instruments/*.js")
    }


def test_the_chart_of_a_function_is_saved_to_an_open_file(verified):
    file = io.BytesIO()
    nomograms.Nomogram(lambda a, b: a * b, {"a": (1, 9), "b": (1, 9)}).save(file, format="html")
    assert re.findall('<input [^>]*name="([ab])"', file.getvalue().decode()) == ["a", "b"]
    assert verified(file.getvalue().decode()).ok


def test_a_workings_result_is_not_called_after_another_operation(tmp_path):
    nomograms.solve_task("slide-rule", {"operation": "sqrt", "x": 6}, tmp_path / "worked.html")
    results = (tmp_path / "worked.html").read_text(encoding="utf-8").partition('id="results"')[2]
    assert re.search('class="symbol">([^<]*)', results)[1] == "result"
