"""Finding the chart for an equation: the forms are tried from the best down, and the first sound one fills the page."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nomograms.drawing.page.headed import figure_room_mm
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.steps import rounded_up
from nomograms.errors import InputError, NoRoomError
from nomograms.formula.forms.candidates import AUTO, BETWEEN_CASES, MOST_CASES_READ, WIDEST_GAP, Brief, Candidate, Page
from nomograms.formula.forms.catalogue import candidates
from nomograms.formula.forms.form import EXACT_MM, worst_error_mm
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.ranges import derive_ranges
from nomograms.formula.scales.annotations import check_shown
from nomograms.formula.sheet.plate import plate_for
from nomograms.formula.stored.design import Design

_SIZE_ATTEMPTS = 6
_UNIT_ROW_MM = 4.5  # the second row of the scales' headings
_MOST_SPARE = 0.06  # of the figure's size; with more room left over, the first attempt is made again larger
_SMALLEST_MM = 30
_ROUNDING_MM = 0.0005  # of the coordinates in a file
_SHRINK_MARGIN = 0.985  # a fit is shrunk a little more than its error asks, so that once is enough
_LEAST_FIT_HEIGHT = 0.88  # of the page's box: a little less height is a fair price for the form, and more is not


class Plan(NamedTuple):
    design: Design
    plate: Plate


def plan(problem: Problem, title: str | None, paper_mm: tuple[float, float], scale: float) -> Plan:
    """The best chart for the paper. At a scale other than 1, the figure is so many times that which fills it."""
    with np.errstate(all="ignore"):
        best = _best_plan(Brief(problem, derive_ranges(problem.relation), Page(paper_mm, scale)), title)
        _check_options(best.design)
    return best


def _best_plan(brief: Brief, title: str | None) -> Plan:
    """The first candidate that finds room with small enough gaps in its scales, or else that with the smallest."""
    best = None
    least_gap = WIDEST_GAP
    last_fault = None
    for candidate in candidates(brief):
        try:
            found = _filling_page(brief, candidate, title)
        except NoRoomError as fault:
            last_fault = fault
        else:
            if found.design.form.ungraduated_share < least_gap:
                best = found
                least_gap = found.design.form.ungraduated_share
            else:
                last_fault = NoRoomError("The scales run into each other.")
        if least_gap <= candidate.enough_gap:
            break
    if best is None:
        raise _refusal(brief, last_fault)
    return best


def _refusal(brief: Brief, fault: NoRoomError | None) -> InputError:
    """The error for an equation that got no chart. There is no fault if no form offered a candidate."""
    if fault is None:
        assert brief.problem.form != AUTO, "every relation has some candidate"
        form = brief.problem.form
        return InputError(f"This equation has no chart of the form '{form}' within these ranges. Leave form out.")
    fixing = ", fixing a variable with name=value," if len(brief.relation.variables) > 3 else ""
    return NoRoomError(fault.cause, fault.cure or f"Larger paper{fixing} or narrower ranges may help.")


def _filling_page(brief: Brief, candidate: Candidate, title: str | None) -> Plan:
    """The candidate as large as the page allows.

    Numerals, headings and notes take room that is known only once they are set, so the size is found by trial.
    """
    page = brief.page
    size_mm = page.box_mm(candidate.is_turned)
    if any(variable.label or variable.unit for variable in brief.relation.variables.values()):
        size_mm = size_mm - (0, _UNIT_ROW_MM)
    tallest_mm = math.inf
    for attempt in range(_SIZE_ATTEMPTS):
        form = candidate.at_size(size_mm)
        design = Design(brief.relation, form, constants=brief.problem.constants, is_function=not brief.relation.sides)
        if candidate.allowed_mm is not None:
            worst_mm = worst_error_mm(form, brief.relation, brief.dense_cases, MOST_CASES_READ)
            bound_mm = BETWEEN_CASES * worst_mm + _ROUNDING_MM
            if bound_mm > candidate.allowed_mm:  # the error shrinks with the chart
                tallest_mm = size_mm[1] * _SHRINK_MARGIN * candidate.allowed_mm / bound_mm
                if tallest_mm <= _LEAST_FIT_HEIGHT * page.box_mm()[1]:
                    raise NoRoomError("No fit is close enough.")
                size_mm = np.minimum(size_mm, (math.inf, tallest_mm))
                continue
            design = replace(design, bound_mm=max(EXACT_MM, float(rounded_up(bound_mm, 2))))
        plate = plate_for(brief.problem, design, title)
        low, high = plate.figure.bounds()
        spare_mm = page.scale * figure_room_mm(plate, page.size_mm(candidate.is_turned)) - (high - low)
        is_large_enough = attempt > 0 or spare_mm.max() < _MOST_SPARE * size_mm.max()
        if page.scale != 1 or (spare_mm.min() >= 0 and is_large_enough):
            return Plan(design, plate)
        # Each attempt leaves a millimetre more, so that the search cannot swing to and fro.
        size_mm = np.minimum(size_mm + spare_mm - 1 - attempt, (math.inf, tallest_mm))
        if (size_mm < _SMALLEST_MM).any():
            break
    raise NoRoomError("The paper is too small for this chart and its notes.")


def _check_options(design: Design) -> None:
    """Refuse a chart that would leave out, in silence, a named mark or a second graduation that was asked for."""
    part = design.form.part
    chart = f"this {design.form.name} chart"
    for name, variable in design.relation.variables.items():
        check_shown(variable, part, chart)
        has_second = any(scale.name.startswith((f"{name} in ", f"{name}, part 1 in ")) for scale in part.scales)
        if variable.also and not has_second:
            raise InputError(f"{name}: {chart} has no free side for a second graduation of {name}. Leave 'also' out.")
