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
_COST_FIGURES = 5  # so that equal charts tie, and the first of them wins on every processor


class Ranked(NamedTuple):
    candidate: Candidate
    form: Form  # at the first guess of its size


class Ranking:
    """A best-first search. Iterating gives the charts from the least cost up; `faults` has why others dropped out."""

    def __init__(self, brief: Brief) -> None:
        self.brief = brief
        self.faults: list[InputError] = []
        self._waiting: list[tuple[float, int, Offer | Ranked]] = []
        self._arrivals = count()
        for prospect in prospects(brief):
            self._add(prospect.least_cost, prospect)

    def __iter__(self) -> Iterator[Ranked]:
        while self._waiting:
            _, _, first = heapq.heappop(self._waiting)
            if isinstance(first, Ranked):
                yield first
                continue
            try:
                self._work_out(first)
            except InputError as fault:
                self.faults.append(fault)

    def _work_out(self, offer: Offer) -> None:
        if isinstance(offer, Prospect):
            for found in offer.search():
                self._add(found.least_cost, found)
            return
        form = offer.at_size(self.brief.first_size_mm(offer.is_turned))
        if form.ungraduated_share >= _WIDEST_GAP:
            raise NoRoomError("The scales run into each other.")
        check_wishes(form, self.brief.problem)
        cost = self.brief.worst_error(form) * offer.handicap * form.awkwardness(self.brief.even_cases)
        self._add(cost, Ranked(offer, form))

    def _add(self, cost: float, entry: Offer | Ranked) -> None:
        heapq.heappush(self._waiting, (float(f"{cost:.{_COST_FIGURES}g}"), next(self._arrivals), entry))
