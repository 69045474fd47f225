"""Finding the chart for an equation: the charts are ranked by a hand's worst error, and the best fills the page."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.drawing.page.arranging import LEAST_SIDE_MM
from nomograms.errors import InputError, NoRoomError
from nomograms.formula.filling import Plan, on_page
from nomograms.formula.forms.accuracy import in_percent, worst_of
from nomograms.formula.forms.candidates import AUTO, EXACT, Brief, Page
from nomograms.formula.forms.catalogue import POINTS
from nomograms.formula.forms.ranking import Ranking
from nomograms.formula.problem.problem import MOST_VARIABLES, Problem
from nomograms.formula.problem.ranges import derive_ranges
from nomograms.formula.scales.annotations import check_shown
from nomograms.formula.stored.design import Design
from nomograms.structs import replace

_FEWEST_IN_CHAIN = 4  # variables; where no chain is found for them, a points chart is tried
_MOST_WORSENING = 1.6  # at its final size a scale may have lost ticks; if it errs this much more, others go first
_USELESS_PERCENT = 100
_IDLE_SHARE = 0.01  # of the result's range, by which an input's whole range moves it


def plans(problem: Problem, title: str | None, paper_mm: tuple[float, float], scale: float) -> Iterator[Plan]:
    """The charts for the paper, from the best down; or an InputError if there is none.

    At a scale other than 1, the figure is so many times that which fills the paper. Iterate under numpy.errstate.
    """
    page = Page(paper_mm, scale)
    if min(paper_mm) < LEAST_SIDE_MM and not problem.bare:
        raise NoRoomError("The paper is too small for the check bars.", "Use larger paper.")
    if _needs_points(problem):
        yield from _points_plans(problem, title, page)
        return
    brief = Brief(problem, derive_ranges(problem.relation), page)
    try:
        yield from _ranked_plans(brief, title)
    except InputError as refusal:
        if problem.form not in (AUTO, EXACT) or len(problem.relation.variables) < _FEWEST_IN_CHAIN:
            raise
        try:
            yield from _points_plans(problem, title, page)
        except InputError:
            raise refusal from None


def _needs_points(problem: Problem) -> bool:
    """Whether a points chart is asked for, or is the only form that takes so many variables or several results."""
    count = len(problem.relation.variables)
    if count <= MOST_VARIABLES and not problem.relation.further:
        return problem.form == POINTS
    if problem.form in (AUTO, EXACT, POINTS):
        return True
    demand = "several results" if problem.relation.further else f"{count} variables"
    raise InputError(f"Only a points chart takes {demand}. Leave form out.")


def _points_plans(problem: Problem, title: str | None, page: Page) -> Iterator[Plan]:
    from nomograms.formula.forms.points.chart import PointsBrief

    return _ranked_plans(PointsBrief.of(replace(problem, form=POINTS), page), title)


def _ranked_plans(brief: Brief, title: str | None) -> Iterator[Plan]:
    ranking = Ranking(brief)
    has_plan = False
    for ranked in ranking:
        is_useless = in_percent(ranked.error, brief.relation.variables[brief.relation.result]) > _USELESS_PERCENT
        if is_useless and not has_plan and (idle := _idle_input_error(brief)):
            raise idle
        try:
            found = on_page(brief, ranked, title)
            _check_options(found.design)
        except InputError as fault:
            ranking.faults.append(fault)
        else:
            error = found.design.accuracy.worst
            if error > _MOST_WORSENING * ranked.error:
                ranking.put_back(ranked, error)
            else:
                has_plan = True
                yield found
    if not has_plan:
        raise _refusal(brief, ranking.faults)


def _refusal(brief: Brief, faults: Sequence[InputError]) -> InputError:
    """The error for an equation that got no chart. There is no fault if no form offered a candidate."""
    if not faults and brief.problem.form != AUTO:
        form = brief.problem.form
        return InputError(f"This equation has no chart of the form '{form}' within these ranges. Leave form out.")
    if not faults:
        return NoRoomError("The equation splits into parts, but their scales run off every page.", "Narrow the ranges.")
    fault = next((each for each in faults if not isinstance(each, NoRoomError)), faults[0])
    if isinstance(fault, NoRoomError) and (idle := _idle_input_error(brief)):
        return idle
    if not isinstance(fault, NoRoomError) or fault.cure:
        return fault
    fixing = "Fixing a variable with name=value, or narrower" if len(brief.relation.variables) > 3 else "Narrower"
    return NoRoomError(fault.cause, f"{fixing} ranges may help.")


def _idle_input_error(brief: Brief) -> InputError | None:
    """The error for an input that moves the result so little that no paper has room for its scale."""
    if brief.problem.form == POINTS:
        return None
    relation = brief.relation
    slopes = relation.slopes(brief.even_cases)
    for name in relation.inputs:
        if worst_of(np.abs(slopes[name] / slopes[relation.result])) < _IDLE_SHARE:
            return InputError(
                f"{name} has next to no effect on {relation.result} within these ranges, so its scale has no length. "
                f"Put {name}={relation.variables[name].round_middle:g} in place of its range, or narrow the others."
            )
    return None


def _check_options(design: Design) -> None:
    """Refuse a chart that would leave out, in silence, a named mark or a second graduation that was asked for."""
    part = design.form.part
    chart = f"this {design.form.name} chart"
    for name, variable in design.relation.variables.items():
        check_shown(variable, part, chart)
        has_second = any(scale.name.startswith((f"{name} in ", f"{name}, part 1 in ")) for scale in part.scales)
        if variable.also and not has_second:
            raise InputError(f"{name}: {chart} has no free side for a second graduation of {name}. Leave 'also' out.")
