import gc
import sys

import numpy as np

from nomograms.reading.pdf.viewer import Viewer


def test_a_viewer_that_dies_in_a_cycle_closes_its_page_before_its_document(drawn, monkeypatch):
    complaints = []
    monkeypatch.setattr(sys, "unraisablehook", complaints.append)
    viewer = Viewer(drawn("calibration").read_bytes(), has_layers=False)
    viewer._render(0, True, np.eye(3), 10, 10)
    viewer.cycle = viewer
    del viewer
    gc.collect()
    assert complaints == []
