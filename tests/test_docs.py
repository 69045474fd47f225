"""The manual's examples are run, page by page and in order, and so are those in each command's help.

A `sh` block must succeed. A `console` block must print what it shows, where … stands for any text. A `python` block is
executed. A block marked `file=NAME` is written to that file.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from measuring import ROOT, messages

import nomograms
from nomograms.cli import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks_of(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def sections_of(page):
    """The names by which links lead to the page's headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.fixture
def shell(run, tmp_path):
    """Runs a line in a folder that has the checkout's data."""
    for folder in ("docs", "layouts", "output"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return lambda line: run(*shlex.split(line, comments=True)[1:])


def assert_commands_succeed(text, shell):
    for line in re.findall(r"^ *(nomograms .*)", text, re.MULTILINE):
        result = shell(line)
        assert result.exit_code == 0, f"{line}\n{result.output}"


@pytest.mark.parametrize("page", [page for page in PAGES if blocks_of(page)], ids=lambda page: page.name)
def test_a_pages_examples_work(page, shell):
    for language, file, text in blocks_of(page):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(compile(text, page.name, "exec"), {})
        elif language == "console":
            for line, shown in re.findall(r"^\$ (.*)\n((?:[^$\n].*\n|\n)*)", text, re.MULTILINE):
                printed = shell(line).output
                assert re.match(".*".join(map(re.escape, shown.split("…"))), printed, re.DOTALL), printed
        else:
            assert language == "sh"
            assert_commands_succeed(text, shell)


@pytest.mark.parametrize("command", main.commands)
def test_a_commands_help_has_examples_that_work(command, shell):
    text = shell(f"nomograms {command} --help").stdout
    assert f"\n  nomograms {command} " in text
    assert_commands_succeed(text, shell)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_to_files(page):
    targets = re.findall(r'(?:\]\(|src="|href=")([^)"#]+)', page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_to_sections_lead_to_headings(page):
    for file, section in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
        assert section in sections_of(page.parent / file if file else page), f"{file}#{section}"


@pytest.mark.parametrize("layout", sorted((ROOT / "layouts").glob("*.toml")), ids=lambda path: path.stem)
def test_each_layout_is_in_the_gallery_with_the_accuracy_that_the_readme_states(layout):
    verification = nomograms.verify_file(ROOT / "output" / f"{layout.stem}.pdf", tolerance_mm=0.0001)
    assert verification.ok, messages(verification)
    assert f"output/{layout.stem}.pdf" in (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
