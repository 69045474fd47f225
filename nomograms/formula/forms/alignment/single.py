"""The alignment charts for three variables, which take a single straightedge: exact ones, or else fitted ones."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import chain, islice
from typing import Any

from nomograms.drawing.scales.steps import rounded_up
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.candidates import (
    AUTO,
    BETWEEN_CASES,
    EXACT,
    MOST_CASES_READ,
    Brief,
    Candidate,
    Offer,
    Page,
    Prospect,
)
from nomograms.formula.forms.form import Form, worst_error_mm
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.look import Look
from nomograms.formula.search.exact import Alignment, as_parallel_scales
from nomograms.formula.search.projection import SLANT_COST
from nomograms.formula.search.projection_cost import Placing
from nomograms.formula.search.three_scales import (
    block_of,
    fitted_charts,
    form_of,
    misleads,
    parallel_scales,
    projected,
    reserve_forms,
)

_FITTED = "fitted"

# Multiples of the brief's ideal error:
_BEST = 1.1  # slanting scales seldom read better
_POOR = 2.5  # a chart that reads worse makes the rarer forms worth seeking

_FIRST_FORMS = 1
_MOST_FORMS = 5
_PLAIN_SUM_HANDICAP = 2.0  # people expect parallel scales for a sum, so slanting ones must read twice as well
_SLANT_COST_OF_FORM = {"concurrent": -99.0}  # this outweighs all else
_LATER_FIT_HANDICAP = 1.6  # a further fit seldom reads better, so it is sought only if the last one fails
_LOOSE_FIT_HANDICAP = 100.0  # so it is taken only if there is no close one
_A4 = Page((210, 297), 1.0)
_FEW_TURNED = 0.03  # of the cases

# Stored fits are held to these three as well, so they may grow but never shrink.
_CLOSE_FIT_MM = 0.03  # on an A4 page; a fit that is further out gives way to a network
_FORCED_FIT_MM = 0.5  # if the user asks for a fit
_A4_BOX_MM = 205  # the height at which that holds; a taller chart may err in proportion
_LEAST_FILL = 0.8  # of the page's box, that a finished chart's height reaches
_SHRINKABLE = 1.1  # a fit that errs by so many times too much is cured by a little less height


class FittedChart(AlignmentChart, frozen=True):
    end_slack_mm = 0.6  # a fit soon goes wrong beyond its range

    @property
    def largest_bound_mm(self) -> float:
        """What the search would accept of a fit of this height."""
        (_, bottom_mm), (_, top_mm) = self.layout.bounds()
        close_mm = _close_fit_mm((top_mm - bottom_mm) / _LEAST_FILL)
        return max(_FORCED_FIT_MM, float(rounded_up(close_mm, 2)))


def from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    kind = FittedChart if stored["form"] == _FITTED else AlignmentChart
    return kind.from_json(stored, relation, look)


def candidates(brief: Brief) -> Iterator[Offer]:
    return _Search(brief).offers()


class _Search:
    """Parallel scales are tried first, then the other exact forms, and a fit only if there is no exact one."""

    def __init__(self, brief: Brief) -> None:
        self.brief = brief
        self.wanted = brief.problem.form
        self.block = block_of(brief.relation)
        self.placing = Placing(brief.box_mm, order=brief.problem.order)
        self.has_exact = False
        self.parallel_error = math.inf

    def offers(self) -> Iterator[Offer]:
        if self.wanted == _FITTED:
            yield from self._fitted()
            return
        for candidate in self._exact(parallel_scales(self.block, self.placing)):
            self.parallel_error = candidate.least_error
            yield candidate
        least_cost = _PLAIN_SUM_HANDICAP * _BEST * self.brief.ideal_error if self.has_exact else 0.0
        yield Prospect(least_cost, self._slanting)

    def _slanting(self) -> Iterator[Offer]:
        forms = iter(self.block.two_straight)
        sums = [as_parallel_scales(self.block.functions)] if self.block.functions else []
        for laws in (*sums, *islice(forms, _FIRST_FORMS)):
            yield from self._projected(laws)
        yield Prospect(_POOR * self.brief.ideal_error if self.has_exact else 0.0, partial(self._rest, forms))

    def _rest(self, forms: Iterator[Alignment]) -> Iterator[Offer]:
        for laws in islice(chain(forms, reserve_forms(self.block)), _MOST_FORMS):
            yield from self._projected(laws)
        # A fit cannot do better than an exact form, which it would only find again.
        if self.wanted == AUTO and not self.has_exact and _is_monotone(self.brief):
            yield from self._fitted()

    def _projected(self, laws: Alignment) -> Iterator[Candidate]:
        slant_cost = _SLANT_COST_OF_FORM.get(self.wanted, SLANT_COST)
        return self._exact(projected(laws, self.block, self.placing, slant_cost))

    def _exact(self, laws: Alignment | None) -> Iterator[Candidate]:
        brief = self.brief
        relation = brief.relation
        name = form_of(laws, relation.variables) if laws else ""
        if not laws or self.wanted not in (AUTO, EXACT, name):
            return
        chart = AlignmentChart(name, AlignmentLayout.of(laws, relation.variables))
        if not chart.is_true(brief) or misleads(laws, relation):
            return
        self.has_exact = True
        error = brief.worst_error(chart)
        handicap = 1.0
        if name != "parallel" and _PLAIN_SUM_HANDICAP * error > self.parallel_error:
            handicap = _PLAIN_SUM_HANDICAP
        yield chart.candidate(brief, brief.is_turned, error, handicap)

    def _fitted(self) -> Iterator[Offer]:
        return self._next_fit(fitted_charts(self.block, self.placing))

    def _next_fit(self, fits: Iterator[Alignment]) -> Iterator[Offer]:
        """The next close fit, and a search that goes on from there. If a fit was asked for, looser ones too."""
        brief = self.brief
        relation = brief.relation
        allowed_mm = _close_fit_mm(brief.box_mm[1] * _A4_BOX_MM / _A4.box_mm()[1])
        for laws in fits:
            chart = FittedChart(_FITTED, AlignmentLayout.of(laws, relation.variables))
            worst_mm = worst_error_mm(chart, relation, brief.some_cases, MOST_CASES_READ)
            if worst_mm >= (_FORCED_FIT_MM if self.wanted == _FITTED else allowed_mm) or misleads(laws, relation):
                continue
            at_size = chart.sizer(brief)
            error = brief.worst_error(chart)
            if self.wanted == _FITTED:
                yield Candidate(at_size, brief.is_turned, _FORCED_FIT_MM, error, _LOOSE_FIT_HANDICAP * (1 + worst_mm))
            bound_mm = BETWEEN_CASES * worst_error_mm(chart, relation, brief.dense_cases, MOST_CASES_READ)
            if bound_mm < _SHRINKABLE * allowed_mm:
                yield Candidate(at_size, brief.is_turned, allowed_mm, error)
                yield Prospect(_LATER_FIT_HANDICAP * error, partial(self._next_fit, fits))
                return


def _is_monotone(brief: Brief) -> bool:
    """Whether the result only rises or only falls with each input. If not, a fit is slow and all but never succeeds."""
    slopes = brief.relation.slopes(brief.even_cases)
    rising = [(slopes[name] * slopes[brief.relation.result] < 0).mean() for name in brief.relation.inputs]
    return all(min(share, 1 - share) < _FEW_TURNED for share in rising)


def _close_fit_mm(box_height_mm: float) -> float:
    return _CLOSE_FIT_MM * max(1.0, box_height_mm / _A4_BOX_MM)
