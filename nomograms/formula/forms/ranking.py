"""Ranking the charts for an equation by their worst error by hand, on their laws and before anything is drawn."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from nomograms.errors import InputError, NoRoomError
from nomograms.formula.forms.candidates import Brief, Candidate, Offer, Prospect
from nomograms.formula.forms.catalogue import prospects
from nomograms.formula.forms.form import Form
from nomograms.formula.forms.wishes import check_wishes

_WIDEST_GAP = 0.3  # the share of a range that may stay without ticks where two scales meet
_SLIGHT_GAP = 0.04
_ENOUGH_TRIED = 10  # charts that are brought to their size; after that, one in hand is taken
_MUCH_WORSE = 5  # unless it costs so many times what the next may
_MOST_TRIED = 40  # after so many, the search ends
_COST_FIGURES = 5  # so that equal charts tie, and the first of them wins on every processor


class Ranked(NamedTuple):
    candidate: Candidate
    form: Form  # at the first guess of its size
    error: float  # the worst by hand
    cost: float


class Ranking:
    """A best-first search. Iterating gives the charts from the least cost up; `faults` has why others dropped out."""

    def __init__(self, brief: Brief) -> None:
        self.brief = brief
        self.faults: list[InputError] = []
        self._waiting: list[tuple[float, int, Offer | Ranked]] = []
        self._tried: set[tuple[float, bool]] = set()
        self._arrivals = count()
        for prospect in prospects(brief):
            self._add(prospect.least_cost, prospect)

    def __iter__(self) -> Iterator[Ranked]:
        while self._waiting:
            cost, _, first = heapq.heappop(self._waiting)
            if isinstance(first, Ranked):
                yield first
                continue
            if len(self._tried) >= _MOST_TRIED:
                continue
            if len(self._tried) >= _ENOUGH_TRIED and self._has_ranked(_MUCH_WORSE * cost):
                continue
            try:
                self._work_out(first)
            except InputError as fault:
                self.faults.append(fault)

    def _has_ranked(self, most_cost: float) -> bool:
        return any(isinstance(each, Ranked) and cost <= most_cost for cost, _, each in self._waiting)

    def _work_out(self, offer: Offer) -> None:
        if isinstance(offer, Prospect):
            for found in offer.search():
                self._add(self._least_cost(found), found)
            return
        mark = (_rounded(offer.least_cost), offer.is_turned)
        if offer.least_error and mark in self._tried:
            return  # the same chart, found in another way
        self._tried.add(mark)
        form = None
        try:
            form = offer.at_size(self.brief.first_size_mm(offer.is_turned))
        finally:
            if offer.fallback and (form is None or form.ungraduated_share > _SLIGHT_GAP):
                self._add(self._least_cost(offer.fallback), offer.fallback)
        if form.ungraduated_share >= _WIDEST_GAP:
            raise NoRoomError("The scales run into each other.")
        check_wishes(form, self.brief.problem)
        error = self.brief.worst_error(form, is_final=True)
        cost = self.brief.weighed(error) * offer.handicap * form.awkwardness(self.brief.even_cases)
        self._add(cost, Ranked(offer, form, error, cost))

    def put_back(self, ranked: Ranked, error: float) -> None:
        """Rank a chart again that has turned out to have a larger error."""
        cost = ranked.cost * self.brief.weighed(error) / self.brief.weighed(ranked.error)
        self._add(cost, ranked._replace(error=error, cost=cost))

    def _least_cost(self, offer: Offer) -> float:
        return (
            offer.least_cost if isinstance(offer, Prospect) else self.brief.weighed(offer.least_error) * offer.handicap
        )

    def _add(self, cost: float, entry: Offer | Ranked) -> None:
        heapq.heappush(self._waiting, (_rounded(cost), next(self._arrivals), entry))


def _rounded(cost: float) -> float:
    return float(f"{cost:.{_COST_FIGURES}g}")
