import gc
import inspect
import os
from functools import cache

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner
from hypothesis import settings
from measuring import messages

import nomograms
from nomograms.api import drawing
from nomograms.api.job import Job
from nomograms.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
gc.set_threshold(1_000_000)  # as the command does


@pytest.fixture(scope="session")
def drawn(tmp_path_factory):
    """drawn("engel-1", ".svg", latitude=60) is the path of that chart, drawn once. Tests must not change the file."""

    @cache
    def draw(chart, suffix, **settings):
        path = tmp_path_factory.mktemp("drawn") / f"chart{suffix}"
        return nomograms.draw_chart(chart, path, settings=settings, verify=False).path

    return lambda chart, suffix=".pdf", **settings: draw(chart, suffix, **dict(sorted(settings.items())))


@pytest.fixture(scope="session")
def measured_charts():
    return {}


@pytest.fixture(autouse=True)
def measuring_once(request, measured_charts, monkeypatch):
    """Tasks share the built-in charts that they draw and measure, except in a test that patches the code."""
    if "monkeypatch" in inspect.signature(request.function).parameters:
        return
    measure = Job._measured

    def shared(job, chart):
        wanted = job.requests[chart]
        if wanted.chart.plan:
            return measure(job, chart)
        key = (chart, repr(wanted.settings), wanted.scale, wanted.paper, wanted.lang)
        if key not in measured_charts:
            measured_charts[key] = measure(job, chart)
        return measured_charts[key]

    monkeypatch.setattr(Job, "_measured", shared)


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
