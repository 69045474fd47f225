"""The alignment charts for three variables, which take a single straightedge: exact ones, or else fitted ones."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.drawing.scales.steps import rounded_up
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.candidates import (
    AUTO,
    BETWEEN_CASES,
    FAIR_GAP,
    MOST_CASES_READ,
    SLIGHT_GAP,
    Brief,
    Candidate,
)
from nomograms.formula.forms.form import EXACT_MM, Form, worst_error_mm
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.look import Look
from nomograms.formula.search.three_scales import exact_charts, fitted_charts, misleads

_FITTED = "fitted"
_TRUE_MM = EXACT_MM / 3  # leaves room for the chart to grow, and for cases that were not tried
_HALF_THE_CASES = 0.5

# Stored fits are held to these three as well, so they may grow but never shrink.
_CLOSE_FIT_MM = 0.03  # on an A4 page; a fit that is further out gives way to a network
_FORCED_FIT_MM = 0.5  # if the user asks for a fit
_A4_BOX_MM = 205  # the height at which that holds; a taller chart may err in proportion
_LEAST_FILL = 0.8  # of the page's box, that a finished chart's height reaches
_SHRINKABLE = 1.1  # a fit that errs by so many times too much is cured by a little less height

_READABLE_ERROR = 0.04  # of the result's range, from a hand's settings
_READABLE_SHARE = 0.6  # of the cases


class FittedChart(AlignmentChart):
    end_slack_mm = 0.6  # a fit soon goes wrong beyond its range

    @property
    def largest_bound_mm(self) -> float:
        """What the search would accept of a fit of this height."""
        (_, bottom_mm), (_, top_mm) = self.layout.bounds()
        close_mm = _close_fit_mm((top_mm - bottom_mm) / _LEAST_FILL)
        return max(_FORCED_FIT_MM, float(rounded_up(close_mm, 2)))


class _Fit(NamedTuple):
    chart: FittedChart
    worst_mm: float


def from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    kind = FittedChart if stored["form"] == _FITTED else AlignmentChart
    return kind.from_json(stored, relation, look)


def candidates(brief: Brief) -> Iterator[Candidate]:
    wanted = brief.problem.form
    has_exact = False
    if wanted != _FITTED:
        for chart in _exact_charts(brief):
            has_exact = True
            if _is_acceptable(chart, brief):
                at_size = partial(chart.at_size, asked=brief.problem.relation.variables)
                yield Candidate(at_size, enough_gap=SLIGHT_GAP)
                yield Candidate(partial(at_size, is_tight=True), enough_gap=FAIR_GAP)
    # A fit cannot do better than an exact form, which it would only find again.
    if wanted == _FITTED or (wanted == AUTO and not has_exact):
        yield from _fitted_candidates(brief)


def _exact_charts(brief: Brief) -> Iterator[AlignmentChart]:
    relation = brief.relation
    for name, laws in exact_charts(relation, brief.page.box_mm(), brief.problem.form):
        chart = AlignmentChart(name, AlignmentLayout.of(laws, relation.variables))
        is_true = worst_error_mm(chart, relation, brief.some_cases, _HALF_THE_CASES) < _TRUE_MM
        if is_true and not misleads(laws, relation):
            yield chart


def _fitted_candidates(brief: Brief) -> Iterator[Candidate]:
    """The close fits as they are found. If a fit was asked for, then the others too, the closest first."""
    relation = brief.relation
    asked = brief.problem.relation.variables
    allowed_mm = _close_fit_mm(brief.page.box_mm()[1])
    fits = []
    for laws in fitted_charts(relation, brief.page.box_mm()):
        chart = FittedChart(_FITTED, AlignmentLayout.of(laws, relation.variables))
        worst_mm = worst_error_mm(chart, relation, brief.some_cases, MOST_CASES_READ)
        if worst_mm >= _FORCED_FIT_MM or not _is_acceptable(chart, brief) or misleads(laws, relation):
            continue
        fits.append(_Fit(chart, worst_mm))
        if worst_mm < allowed_mm:
            bound_mm = BETWEEN_CASES * worst_error_mm(chart, relation, brief.dense_cases, MOST_CASES_READ)
            if bound_mm < _SHRINKABLE * allowed_mm:
                yield Candidate(partial(chart.at_size, asked=asked), allowed_mm=allowed_mm)
    if brief.problem.form == _FITTED:
        for fit in sorted(fits, key=lambda fit: fit.worst_mm):
            yield Candidate(partial(fit.chart.at_size, asked=asked), allowed_mm=_FORCED_FIT_MM)


def _close_fit_mm(box_height_mm: float) -> float:
    return _CLOSE_FIT_MM * max(1.0, box_height_mm / _A4_BOX_MM)


def _is_acceptable(chart: AlignmentChart, brief: Brief) -> bool:
    """Whether the user asked for this form, or a hand can read most cases on it."""
    if brief.problem.form != AUTO:
        return True
    result = brief.relation.variables[brief.relation.result]
    cases = brief.relation.cases(200, to_edges=False)
    reading = chart.read(cases, result.name, None, Hand())
    errors = SETTING_ERROR_MM * reading.gain / reading.mm_per_unit
    if result.is_relative:
        error_shares = errors / np.abs(cases[result.name] * np.log(result.high / result.low))
    else:
        error_shares = errors / (result.high - result.low)
    return bool((error_shares < _READABLE_ERROR).mean() > _READABLE_SHARE)
