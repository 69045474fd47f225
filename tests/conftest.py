import gc
import os
import shutil
from contextlib import chdir
from hashlib import sha256

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner
from hypothesis import settings
from measuring import messages
from pages import DESKTOP, ChartPage
from sharing import share_results

import nomograms
from nomograms.api import drawing
from nomograms.cli import main

BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # the lightest first
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
gc.set_threshold(1_000_000)  # as the command does


@pytest.fixture(scope="session")
def drawn(tmp_path_factory):
    """drawn("engel-1", ".svg", latitude=60) is the path of that chart, drawn once. Tests must not change the file."""
    own_folder = tmp_path_factory.getbasetemp()
    runs_folder = own_folder.parent if "PYTEST_XDIST_WORKER" in os.environ else own_folder

    def draw(chart, suffix=".pdf", **settings):
        name = sha256(repr((chart, suffix, sorted(settings.items()))).encode()).hexdigest()[:16]
        path = runs_folder / f"drawn-{name}" / f"chart{suffix}"
        if not path.exists():  # a file appears whole or not at all, so workers need no lock
            path.parent.mkdir(exist_ok=True)
            nomograms.draw_chart(chart, path, settings=dict(sorted(settings.items())), verify=False)
        return path

    return draw


@pytest.fixture(autouse=True)
def sharing_results(request):
    """A test that takes `monkeypatch`, itself or through a fixture, may change the code, and so shares nothing."""
    with pytest.MonkeyPatch.context() as patch:
        if "monkeypatch" not in request.fixturenames:
            share_results(patch)
        yield


@pytest.fixture
def run(tmp_path):
    """Runs the command in an empty folder. A crash is raised, not turned into an exit status."""
    with chdir(tmp_path):
        yield lambda *arguments: CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


@pytest.fixture
def findings_of(tmp_path):
    """Draws a chart whose plate was changed, and returns why it was refused."""

    def draw(chart, change, **settings):
        plate_of = drawing.plate_of
        with pytest.MonkeyPatch.context() as patch, pytest.raises(nomograms.VerificationError) as refusal:
            patch.setattr(drawing, "plate_of", lambda request: change(plate_of(request)))
            nomograms.draw_chart(chart, tmp_path, settings=settings)
        return messages(refusal.value.verification)

    return draw


@pytest.fixture(scope="session")
def chromium():
    """One browser for all tests. Without one, those that need it skip."""
    sync_api = pytest.importorskip("playwright.sync_api")
    found = next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_api.sync_playwright() as playwright:
        if not found and not os.access(playwright.chromium.executable_path, os.X_OK):
            pytest.skip("there is no Chromium")
        browser = playwright.chromium.launch(executable_path=found, args=["--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def browser_tabs(chromium):
    """A tab for each kind of device. Opening one takes longer than most tests do."""
    return {}


@pytest.fixture
def open_page(chromium, browser_tabs):
    """open_page(path, device) is a ChartPage, until the next is opened. A console error or a request fails the test."""
    opened = []

    def open_on(path, device=DESKTOP, reload=True):
        key = repr(device)
        if key not in browser_tabs:
            browser_tabs[key] = chromium.new_page(**{"reduced_motion": "reduce", "offline": True, **device})
            browser_tabs[key].set_default_timeout(20_000)
        opened.append(ChartPage(browser_tabs[key], path, reload))
        return opened[-1]

    yield open_on
    for page in opened:
        page.close()
    assert [complaint for page in opened for complaint in page.complaints] == []
