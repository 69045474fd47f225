"""Working the pages of the historical charts, and comparing them with `solve`."""

import math

import numpy as np

from nomograms.api.job import Job

CASES = 100
TOLERANCE_MM = 0.1
PIXEL_MM = 0.7  # of an A2 sheet that fits the window; the mouse is placed no more finely


def start(open_page, path, procedure=None, **texts):
    """The page with this procedure and these fields. A large sheet is slow to load, so one that is open is kept."""
    page = open_page(path, reload=False)
    if procedure is not None:
        page.choose(procedure)
    if texts:
        page.work({name: [text] for name, text in texts.items()})
    return page


def seeded(**ranges):
    random = np.random.default_rng(19)
    return {name: random.uniform(low, high, CASES).round(5) for name, (low, high) in ranges.items()}


def solved(task, cases, **settings):
    """What `solve` reads on the chart. A case that it refuses is NaN."""
    job = Job(task, settings)
    count = len(next(iter(cases.values())))
    defaults = {name: np.full(count, np.nan if value is None else value) for name, value in job.defaults.items()}
    outcome = job.work(defaults | cases)
    is_refused = np.isin(np.arange(count), list(outcome.refusals))
    return {name: np.where(is_refused, np.nan, values) for name, values in outcome.chart.items()}


def assert_near(shown, wanted, mm_per_unit):
    assert np.isfinite(wanted).sum() > len(wanted) / 2
    assert (np.isnan(shown) == np.isnan(wanted)).all()
    assert np.nanmax(np.abs(shown - wanted) * mm_per_unit) < TOLERANCE_MM


def mm_per_share(decade_mm):
    """On a logarithmic scale."""
    return decade_mm / math.log(10)


def shift(page, sets, by_mm, kind="marker"):
    page.drag(sets, page.grip(sets, kind) + by_mm, kind)


def needles(page, name):
    """Where the two points of a pair of dividers stand."""
    span = page.tab.locator(f'.instrument[data-kind="dividers"][data-name="{name}"] line')
    return np.array([[float(span.get_attribute(axis + end)) for axis in "xy"] for end in "12"])


def span_mm(page, name):
    return float(np.linalg.norm(np.diff(needles(page, name), axis=0)))


def turn(page, button, times=1):
    page.tab.evaluate(f"for (let i = 0; i < {times}; i++) document.getElementById('{button}').click()")
