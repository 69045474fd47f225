"""Files and layouts written by a released version must verify and draw in every later one.

Add to tests/stored when a chart or a format is released. Never replace or remove a file there.
"""

import gzip

import pytest
from measuring import ROOT, messages

import nomograms

STORED = ROOT / "tests" / "stored"


def stored_name(path):
    return path.relative_to(STORED).as_posix()


@pytest.mark.parametrize("path", sorted([*STORED.glob("*/*.pdf"), *STORED.glob("*/*.gz")]), ids=stored_name)
def test_a_stored_chart_verifies(path, tmp_path):
    if path.suffix == ".gz":
        (tmp_path / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
        path = tmp_path / path.stem
    verification = nomograms.verify_file(path)
    assert verification.ok, messages(verification)


@pytest.mark.parametrize("path", sorted(STORED.glob("*/*.toml")), ids=stored_name)
def test_a_stored_layout_draws(path, tmp_path):
    assert nomograms.draw_chart(path, tmp_path).verification.ok
