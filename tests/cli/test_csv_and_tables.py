import csv
import io

import pypdf
import pytest
from measuring import printed_table

import nomograms


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_bad_row_is_reported_by_its_line_and_costs_no_other(run, tmp_path):
    (tmp_path / "cases.csv").write_text('Cases\nid,a,b\n=1+1,50,40\n\n"open,x,1\nfar,900,1\nshort,5\nlast,-50,-40\n')
    result = run("solve", "engel-1", "--csv", "cases.csv", "-o", "results.csv")
    rows = rows_of((tmp_path / "results.csv").read_text(encoding="utf-8"))
    assert result.exit_code == 2
    assert [line.split(": ")[1] for line in result.stderr.splitlines()] == [f"cases.csv, line {n}" for n in (5, 6, 7)]
    assert [bool(row["error"]) for row in rows] == [False, True, True, True, False]
    assert [float(rows[i][key]) for i in (0, 4) for key in ("p_chart", "p_exact")] == pytest.approx(
        [1.229385] * 2 + [-1.229385] * 2, abs=1e-5
    )
    assert rows[0]["id"] == "'=1+1"


def test_the_command_line_fills_missing_columns_and_the_file_is_never_overwritten(run, tmp_path):
    (tmp_path / "cases.csv").write_text("a\n60\n")
    result = run("solve", "engel-2", "b=30", "--csv", "cases.csv")
    assert (result.exit_code, result.stderr) == (0, "")
    assert float(rows_of(result.stdout)[0]["p_chart"]) == pytest.approx(9.12884, abs=1e-4)
    assert run("solve", "engel-2", "b=30", "--csv", "cases.csv", "-o", "./cases.csv").exit_code == 2
    assert (tmp_path / "cases.csv").read_text() == "a\n60\n"


def test_a_long_file_reports_its_progress(tmp_path):
    (tmp_path / "cases.csv").write_text("a,b\n" + "50,40\n" * 4999 + "25,40\n")
    reports = []
    solved = nomograms.solve_csv("engel-1", tmp_path / "cases.csv", progress=lambda *report: reports.append(report))
    assert (len(reports) > 1, reports[-1]) == (True, (5000, 5000))
    assert float(rows_of(solved.csv)[-1]["p_chart"]) == pytest.approx(1.229385 / 4, abs=1e-5)


def written_table(run, tmp_path, name):
    assert run("table", name, "-o", "table.csv").exit_code == 0
    return rows_of((tmp_path / "table.csv").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "misprints"), [("engel-1", [(18, "AB_mm")]), ("engel-2", [])])
def test_engels_tables_are_his(run, tmp_path, name, misprints):
    ours = {float(row["km"]): row for row in written_table(run, tmp_path, name)}
    printed = [
        (km, key, mm)
        for part in "ab"
        for row in printed_table(f"{name}-{part}")
        for km in [row.pop(f"{part}_km")]
        for key, mm in row.items()
    ]
    assert [(km, key) for km, key, mm in printed if abs(float(ours[km][key]) - mm) > 0.0651] == misprints


@pytest.mark.parametrize(("name", "within"), [("rohrer-1", 1.15), ("rohrer-2", 0.75), ("rohrer-3", 0.65e-5)])
def test_rohrers_tables_are_his(run, tmp_path, name, within):
    for ours, printed in zip(written_table(run, tmp_path, name), printed_table(name), strict=True):
        assert {key: float(value) for key, value in ours.items()} == pytest.approx(printed, abs=within)


def test_a_table_follows_its_settings_on_the_terminal_and_in_a_pdf(run):
    settings = ["k=0.13", "height_max=300", "--lang", "de"]
    assert [line.split()[:2] for line in run("table", "rohrer-3", *settings).stdout.splitlines()[2:]] == [
        [h, "0,1300"] for h in ("0", "100", "200", "300")
    ]
    assert run("table", "rohrer-3", *settings, "-o", "table.pdf").exit_code == 0
    assert pypdf.PdfReader("table.pdf").pages[0].extract_text().count("0,1300") == 5


# Rohrer's example, whose height difference is 1252.439 m before J − V.
LIEZEN = "point,s,zenith,height,ordinate,{}\nA,6729.23,79.4844,1280,65,{}\n"


def solved_heights(run, tmp_path, text, *arguments):
    (tmp_path / "cases.csv").write_text(text, encoding="utf-8")
    return run("solve", "height", "--csv", "cases.csv", *arguments)


@pytest.mark.parametrize("headings", ["J,V", "instrument height,target height", "Instrument height (J),V [m]"])
def test_the_sheets_symbols_and_spelt_out_names_head_columns(run, tmp_path, headings):
    result = solved_heights(run, tmp_path, LIEZEN.format(headings, "1.55,3.55"))
    assert float(rows_of(result.stdout)[0]["height_difference_exact"]) == pytest.approx(1250.439, abs=0.001)
    assert result.stderr == ""


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("i,t", "1.55,3.55", "default instrument = 0 and target = 0, and the numbers under 'i', 't' are not used"),
        ("J,V", "1.55,", "target is empty on line 2"),
        ("J,V,k", "1.55,3.55,0.13", "the column k is not used"),
        ("J,v", "1.55,3.55", "'v' is read as target"),
    ],
)
def test_a_default_or_a_guess_beside_unused_columns_is_told(run, tmp_path, headings, cells, words):
    result = solved_heights(run, tmp_path, LIEZEN.format(headings, cells))
    assert (result.exit_code, words in result.stderr) == (0, True)


def test_the_results_can_have_the_inputs_separator_and_decimal_sign(run, tmp_path):
    text = "point;s;zenith;height;ordinate\nDěčín;2410,5;91,5;640;-12,5\n"
    assert "\nDěčín,2410.5,91.5,640,-12.5," in solved_heights(run, tmp_path, text).stdout
    solved_heights(run, tmp_path, text, "--like-input", "-o", "results.csv")
    assert "\nDěčín;2410,5;91,5;640;-12,5;" in (tmp_path / "results.csv").read_text(encoding="utf-8-sig")
