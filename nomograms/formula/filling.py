"""Bringing a ranked chart to the size at which it fills its page."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.arranging import arrange
from nomograms.drawing.page.headed import figure_room_mm
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.steps import rounded_up
from nomograms.errors import NoRoomError
from nomograms.formula.forms.candidates import BETWEEN_CASES, MOST_CASES_READ, Brief
from nomograms.formula.forms.form import EXACT_MM, Form, worst_error_mm
from nomograms.formula.forms.ranking import Ranked
from nomograms.formula.sheet.plate import plate_for
from nomograms.formula.stored.design import Design
from nomograms.structs import replace

_SIZE_ATTEMPTS = 6
_MOST_SPARE = 0.03  # of the figure's size; with more room left over, the first attempt is made again larger
_SLACK_MM = 0.4  # for numerals that move a little as the figure grows
_SMALLEST_MM = 30
_ROUNDING_MM = 0.0005  # of the coordinates in a file
_SHRINK_MARGIN = 0.985  # a fit is shrunk a little more than its error asks, so that once is enough
_LEAST_FIT_HEIGHT = 0.88  # of the page's box: a little less height is a fair price for the form, and more is not


class Plan(NamedTuple):
    design: Design
    plate: Plate


def on_page(brief: Brief, ranked: Ranked, title: str | None) -> Plan:
    """The chart as large as the page allows, or a NoRoomError."""
    if ranked.candidate.is_kit:
        return _kit_on_page(brief, ranked, title)
    return _Filling(brief, ranked, title).plan()


class _Filling:
    """Numerals, headings and notes take room that is known only once they are set, so the size is found by trial."""

    def __init__(self, brief: Brief, ranked: Ranked, title: str | None) -> None:
        self.brief = brief
        self.ranked = ranked
        self.title = title
        self.size_mm = brief.first_size_mm(ranked.candidate.is_turned)
        self.tallest_mm = math.inf  # at which a fit keeps its bound

    def plan(self) -> Plan:
        for attempt in range(_SIZE_ATTEMPTS):
            form = self.ranked.candidate.at_size(self.size_mm).finished() if attempt else self.ranked.form.sketch()
            if not (design := self._within_bound(form)):
                continue
            is_whole = attempt > 0 or form is self.ranked.form
            if self.brief.page.scale != 1:
                if is_whole:
                    return Plan(design, plate_for(self.brief.problem, design, self.title))
                continue
            is_trial = attempt == 0  # the first size seldom serves
            plate, spare_mm = self._plated(replace(design, is_trial=True) if is_trial else design)
            if is_trial and is_whole and self._fills_page(spare_mm):
                is_trial = False
                plate, spare_mm = self._plated(design)
            if not is_trial and spare_mm.min() >= 0:
                return Plan(design, plate)
            # Each attempt leaves a millimetre more, so that the search cannot swing to and fro.
            self._resize(self.size_mm + spare_mm - _SLACK_MM - attempt)
            if (self.size_mm < _SMALLEST_MM).any():
                break
        raise NoRoomError("The paper is too small for this chart and its notes.")

    def _within_bound(self, form: Form) -> Design | None:
        """The form's design. None for a fit that errs too much; its error shrinks with it, so the size is cut."""
        brief = self.brief
        design = _design_of(brief, form)
        allowed_mm = self.ranked.candidate.allowed_mm
        if allowed_mm is None:
            return design
        worst_mm = worst_error_mm(form, brief.relation, brief.dense_cases, MOST_CASES_READ)
        bound_mm = BETWEEN_CASES * worst_mm + _ROUNDING_MM
        if bound_mm <= allowed_mm:
            return replace(design, bound_mm=max(EXACT_MM, float(rounded_up(bound_mm, 2))))
        self.tallest_mm = self.size_mm[1] * _SHRINK_MARGIN * allowed_mm / bound_mm
        if self.tallest_mm <= _LEAST_FIT_HEIGHT * brief.box_mm[1]:
            raise NoRoomError("No fit is close enough.")
        self._resize(self.size_mm)
        return None

    def _plated(self, design: Design) -> tuple[Plate, Floats]:
        """The design's plate, and the room that its figure leaves on the page."""
        plate = plate_for(self.brief.problem, design, self.title)
        low, high = plate.figure.bounds()
        return plate, figure_room_mm(plate, self.brief.page.size_mm(self.ranked.candidate.is_turned)) - (high - low)

    def _fills_page(self, spare_mm: Floats) -> bool:
        return bool(spare_mm.min() >= 0 and spare_mm.max() < _MOST_SPARE * self.size_mm.max())

    def _resize(self, size_mm: Floats) -> None:
        self.size_mm = np.minimum(size_mm, (math.inf, self.tallest_mm))


def _kit_on_page(brief: Brief, ranked: Ranked, title: str | None) -> Plan:
    """A kit in the largest of its sizes that leaves room for its notes, or at least for its short ones."""
    form = ranked.form
    while True:
        design = _design_of(brief, form)
        plate = plate_for(brief.problem, design, title)
        for worded in (plate, plate.shortened()):
            with suppress(NoRoomError):
                if brief.page.scale == 1:
                    arrange(worded, brief.page.paper_mm)
                return Plan(design, worded)
        form = form.smaller()


def _design_of(brief: Brief, form: Form) -> Design:
    return Design(brief.relation, form, constants=brief.problem.constants, is_function=not brief.relation.sides)
