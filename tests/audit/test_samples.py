"""Other programs' files, where the project's samples are at hand. The titles are model-labelled."""

import runpy

import pytest
from measuring import ROOT, messages

import nomograms

SAMPLES = ROOT.parent / "shared" / "samples"
TITLES = runpy.run_path(str(ROOT / "benchmarks" / "audit_samples.py"))["TITLES"]
pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the samples are absent")


@pytest.mark.parametrize("name", TITLES)
def test_a_sample_passes_with_all_its_scales_measured_and_titled(name):
    audit = nomograms.audit_file(SAMPLES / name)
    assert audit.ok, messages(audit)
    assert sorted(scale.title or "" for scale in audit.scales) == sorted(title or "" for title in TITLES[name])
