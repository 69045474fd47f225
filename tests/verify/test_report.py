import re
import shutil

import numpy as np
import pypdf
import pytest
from editing import open_for_editing
from measuring import inspected

import nomograms


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def test_engels_report_has_his_claim_his_short_cuts_and_his_misprint(run, drawn):
    assert run("verify", drawn("engel-1"), "--report", "report.pdf").exit_code == 0
    text = text_of("report.pdf")
    assert all(words in text for words in ("passed", "0.01 m (Engel)", "at 18 km: printed 27.1, measured 27.40"))
    assert float(re.search(r"by at most (\S+) mm", text)[1]) == pytest.approx(0.072, abs=0.0015)
    assert float(re.search(r"up to (\S+) mm wrong", text)[1]) == pytest.approx(0.56, abs=0.015)


def test_rohrers_tables_are_compared_only_on_his_own_chart(drawn):
    (study,) = inspected(drawn("rohrer")).verification._dossier().studies
    assert "runs high by up to 1.1" in study.remark
    assert not inspected(drawn("rohrer", k=0.13)).verification._dossier().studies


@pytest.mark.parametrize("command", ["verify", "audit"])
def test_a_failed_file_gets_its_report_and_the_status_1(run, drawn, tmp_path, command):
    file = open_for_editing(drawn("haidl"))
    tick = np.flatnonzero(np.abs(np.linalg.norm(np.diff(file.strokes, axis=1)[:, 0], axis=1) - 1.4) < 0.01)[40]
    file.replace_stroke(tick, file.sideways(tick, 0.1))
    assert run(command, file.save(tmp_path), "--report", "report.pdf").exit_code == 1
    assert re.search(r"FAILED with \d finding.* 1\. \S+: the tick .* is 0\.100 mm off", text_of("report.pdf"))


def test_a_report_never_takes_the_place_of_its_file(run, drawn):
    shutil.copy(drawn("haidl"), "chart.pdf")
    assert run("verify", "chart.pdf", "--report", "./chart.pdf").exit_code == 2
    assert nomograms.verify_file("chart.pdf").ok
