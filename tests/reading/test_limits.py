"""A small file that holds a huge drawing is refused before that is expanded."""

import subprocess
import sys
import zlib

import pytest
from editing import open_for_editing, pdf_value

import nomograms

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm">{}</svg>'
PDF_CONTENTS = {
    "one long path": lambda: "0 0 m " + "2 2 3 3 4 1 c\n" * 1_000_000 + "S",
    "one path without numbers": lambda: "0 0 m " + "h\n" * 1_000_000 + "S",
    "one long string": lambda: "BT /F1+0 9 Tf (" + "1" * 6_000_000 + ") Tj ET",
    "many saves": lambda: "q Q\n" * 1_000_000,
    "many numbers": lambda: "1 " * 5_000_000,
    "many texts": lambda: "BT /F1+0 2 Tf " + "(1) Tj 0 .01 Td " * 11_000 + "ET",
    "fine dashes": lambda: "[0.0001] 0 d 0 0 m 500 500 l S",
}
SVG_CONTENTS = {
    "one long path": lambda: '<path stroke="red" d="M0 0' + "c1 1 2 2 3 1" * 1_000_000 + '"/>',
    "one long polyline": lambda: '<polyline stroke="red" points="' + "1,2 " * 3_000_000 + '"/>',
    "one long string": lambda: "<text>" + "1" * 6_000_000 + "</text>",
    "fine dashes": lambda: '<path stroke="red" stroke-dasharray="0.0001" d="M0 0H300"/>',
}


def swollen_pdf(source, content, folder):
    file = open_for_editing(source)
    file.surround(after=content)
    return file.save(folder)


@pytest.mark.parametrize("content", PDF_CONTENTS.values(), ids=PDF_CONTENTS)
def test_a_huge_pdf_is_refused(drawn, tmp_path, content):
    with pytest.raises(nomograms.FileError, match="more than the limit"):
        nomograms.verify_file(swollen_pdf(drawn("haidl"), content(), tmp_path))


@pytest.mark.parametrize("content", SVG_CONTENTS.values(), ids=SVG_CONTENTS)
def test_a_huge_svg_is_refused(tmp_path, content):
    (tmp_path / "huge.svg").write_text(SVG.format(content()))
    with pytest.raises(nomograms.FileError, match="more than the limit"):
        nomograms.verify_file(tmp_path / "huge.svg")


def test_a_form_counts_each_time_that_it_is_drawn(drawn, tmp_path, monkeypatch):
    monkeypatch.setattr("nomograms.reading.pdf.size._MOST_BYTES", 10**6)
    file = open_for_editing(drawn("haidl"))
    file.add_resource("XObject", "Idle", file.add_object({"Subtype": "Form", "BBox": [0, 0, 9, 9]}, "%" + "x" * 10**4))
    file.surround(after="/Idle Do " * 1000)
    with pytest.raises(nomograms.FileError, match="more than the limit"):
        nomograms.verify_file(file.save(tmp_path))


def test_a_content_stream_cannot_pass_for_a_picture(drawn, tmp_path):
    file = open_for_editing(drawn("haidl"))
    packed = zlib.compress(b" " * 60 * 2**20, 1).decode("latin-1")
    file.page.update(pdf_value({"Contents": file.add_object({"Subtype": "Image", "Filter": "FlateDecode"}, packed)}))
    file.file.write(tmp_path / "packed.pdf")
    with pytest.raises(nomograms.FileError, match="unpacks to more than"):
        nomograms.verify_file(tmp_path / "packed.pdf")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on memory")
def test_the_command_refuses_huge_files_within_two_gigabytes(drawn, tmp_path):
    huge = swollen_pdf(drawn("haidl"), PDF_CONTENTS["one long path"](), tmp_path)
    (tmp_path / "huge.svg").write_text(SVG.format(SVG_CONTENTS["one long string"]()))
    command = ["sh", "-c", 'ulimit -v 2000000; ulimit -t 20; exec "$@"', "sh", sys.executable, "-m", "nomograms"]
    result = subprocess.run([*command, "verify", huge, tmp_path / "huge.svg"], capture_output=True, text=True)
    assert (result.returncode, result.stderr.count("more than the limit")) == (2, 2)
