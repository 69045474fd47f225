from functools import cache

import pytest

import nomograms


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """saved("y = a b", "a=1..9 b=1..9") is that Nomogram and the path of its page. Tests must not change either."""

    @cache
    def save(chart, settings=""):
        nomogram = nomograms.Nomogram(chart, **dict(pair.split("=") for pair in settings.split()))
        return nomogram, nomogram.save(tmp_path_factory.mktemp("page") / "chart.html").path

    return save
