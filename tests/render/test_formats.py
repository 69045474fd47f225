import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pypdf
import pytest
from editing import open_for_editing
from PIL import Image

import nomograms

TITLE = "5° & <b>100 %</b> (ä) \\ φ {x}"


@pytest.mark.parametrize(("chart", "suffix"), [("engel-1", ".pdf"), ("haidl", ".svg"), ("haidl", ".png")])
def test_another_process_writes_the_same_bytes(tmp_path, chart, suffix):
    here = nomograms.draw_chart(chart, tmp_path / f"here{suffix}", verify=False, dpi=30).path
    command = [sys.executable, "-m", "nomograms", "draw", chart, "--no-verify", "--dpi=30", f"-othere{suffix}"]
    subprocess.run(command, cwd=tmp_path, check=True, env=os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"})
    assert (tmp_path / f"there{suffix}").read_bytes() == here.read_bytes()


def test_a_pdf_is_a2_with_embedded_fonts_and_asks_not_to_be_scaled(drawn):
    file = pypdf.PdfReader(drawn("engel-1"))
    page = file.pages[0]
    assert [side * 25.4 / 72 for side in page.mediabox[2:]] == pytest.approx([594, 420], abs=0.001)
    assert file.root_object["/ViewerPreferences"]["/PrintScaling"] == "/None"
    for font in (each.get_object() for each in page["/Resources"]["/Font"].values()):
        assert "/FontFile2" in font["/FontDescriptor"]
        assert max(map(int, re.findall(rb"(\d+) beginbfchar", font["/ToUnicode"].get_data()))) <= 100


def test_an_svg_is_in_real_millimetres(drawn):
    root = ElementTree.parse(drawn("engel-1", ".svg")).getroot()
    assert (root.get("width"), root.get("height"), root.get("viewBox")) == ("594mm", "420mm", "0 0 594 420")


def test_an_svg_tells_a_browser_to_print_it_on_its_own_size_without_margins(drawn):
    root = ElementTree.parse(drawn("engel-1", ".svg")).getroot()
    assert root.find("{*}style").text == "@page { size: 594mm 420mm; margin: 0 }"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["haidl", "title=שלום עולם"], "would print backwards"),
        (["haidl", "title=Chart مرحبا"], "would print backwards"),
        (["haidl", "title=abc \u202edef"], "would print backwards"),
        (["a = b + c", "b=1..2", "c=1..2", "b.label=משקל"], "would print backwards"),
        (["haidl", "title=हिन्दी"], "joins and reorders"),
    ],
)
def test_text_that_would_print_wrongly_is_refused(run, tmp_path, arguments, words):
    result = run("draw", *arguments, "-o", "sheet.pdf")
    assert (result.exit_code, words in result.stderr) == (2, True)
    assert not list(tmp_path.iterdir())


def test_a_png_states_its_resolution_and_keeps_true_scale_and_margins(tmp_path):
    picture = Image.open(nomograms.draw_chart("engel-1", tmp_path / "a.png", dpi=127, verify=False).path)
    assert picture.info["dpi"] == pytest.approx((127, 127), abs=0.01)
    assert picture.size == (594 * 5, 420 * 5)
    rows, columns = np.nonzero(np.asarray(picture.convert("L")) < 200)
    assert [columns.min(), columns.max() + 1, rows.min(), rows.max() + 1] == pytest.approx([41, 2929, 41, 2059], abs=1)


def test_a_users_title_stays_text(drawn):
    assert TITLE in " ".join(pypdf.PdfReader(drawn("engel-1", title=TITLE)).pages[0].extract_text().split())
    assert TITLE in " ".join(text for text, _ in open_for_editing(drawn("engel-1", ".svg", title=TITLE)).texts)
    assert nomograms.verify_file(drawn("engel-1", ".svg", title=TITLE)).ok
