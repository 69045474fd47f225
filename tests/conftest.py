import os
from functools import cache

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner
from hypothesis import settings
from measuring import messages

import nomograms
from nomograms.api import drawing
from nomograms.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def drawn(tmp_path_factory):
    """drawn("engel-1", ".svg", latitude=60) is the path of that chart, drawn once. Tests must not change the file."""

    @cache
    def draw(chart, suffix=".pdf", **settings):
        path = tmp_path_factory.mktemp("drawn") / f"chart{suffix}"
        return nomograms.draw_chart(chart, path, settings=settings, verify=False).path

    return draw


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command in an empty folder. A crash is raised, not turned into an exit status."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


@pytest.fixture
def findings_of(monkeypatch, tmp_path):
    """Draws a chart whose plate was changed, and returns why it was refused."""

    def draw(chart, change):
        plate_of = drawing.plate_of
        monkeypatch.setattr(drawing, "plate_of", lambda request: change(plate_of(request)))
        with pytest.raises(nomograms.VerificationError) as refusal:
            nomograms.draw_chart(chart, tmp_path)
        return messages(refusal.value.verification)

    return draw
