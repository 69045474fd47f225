"""Requests for a user's own equation, from its text, a layout file or a Python function."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from nomograms.claims.chart import Chart, Planned
from nomograms.claims.claim import Claim
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.steps import rounded_down, rounded_up
from nomograms.errors import InputError, NoRoomError, warn
from nomograms.formula.choose import plans
from nomograms.formula.filling import Plan
from nomograms.formula.forms.catalogue import form_title, wanted_form
from nomograms.formula.problem.further_results import parse_equations
from nomograms.formula.problem.graduation_options import brings_range
from nomograms.formula.problem.problem import Equation, Problem, names_in, read_problem
from nomograms.formula.problem.raw_options import RawOptions
from nomograms.formula.problem.values import parse_value
from nomograms.formula.scales.look import Look
from nomograms.formula.sheet.notices import blank_stretches, cut_ranges, poor_accuracy
from nomograms.formula.stored.design import CHART_NAME, Design
from nomograms.formula.stored.recipe import design_from_json, design_to_json
from nomograms.language import speaking
from nomograms.render.paper import ISO_A, Paper
from nomograms.structs import replace

if TYPE_CHECKING:
    from nomograms.claims.instruments.procedure import Instruments
    from nomograms.claims.instruments.sheet import MeasuredSheet

_LARGER_PAPERS = 2  # that are tried before an equation is refused for want of room


def equation_chart(equation: Equation, raw_options: RawOptions, sheet_keys: list[str]) -> tuple[Chart, str]:
    """A chart that is still to be planned for its paper, and a name for its file."""
    problem = read_problem(equation, raw_options, sheet_keys)
    problem = replace(problem, form=wanted_form(problem.form))
    chart = replace(stored_chart(), claim=partial(_stored_claim, problem=problem), plan=partial(_planned, problem))
    return chart, re.sub(r"\W", "", problem.relation.result)[:60]


def stored_chart() -> Chart:
    """The chart of whichever equation a recipe holds."""
    return Chart(CHART_NAME, "", "A4", (), _unplanned, _stored_claim, look_type=Look)


def _stored_claim(
    settings: Mapping[str, Any], scale: float, look: Look | None, problem: Problem | None = None
) -> Claim:
    """The laws in a recipe are at their final size."""
    return design_from_json(settings, look or Look.today(), problem.relation if problem else None).claim()


def _unplanned(settings: Mapping[str, Any], scale: float) -> Plate:
    raise AssertionError("an equation's plate comes from its plan")


def _planned(problem: Problem, title: str | None, paper_mm: tuple[float, float], scale: float) -> Planned:
    found = plans(problem, title, paper_mm, scale)
    try:
        planned = _next_planned(problem, found)
    except NoRoomError as error:
        if scale == 1 and (larger := _larger_paper(problem, title, paper_mm)):
            raise NoRoomError(error.cause, f"It fits on {larger.name}: add --paper {larger.name}.") from None
        raise
    assert planned, "the search raises an error unless it finds a chart"
    return planned


def _larger_paper(problem: Problem, title: str | None, paper_mm: tuple[float, float]) -> Paper | None:
    """The next size of ISO paper, or the one after, if the equation gets a chart on it."""
    for paper in [paper for paper in ISO_A if paper.size_mm[0] > paper_mm[0]][:_LARGER_PAPERS]:
        with suppress(InputError), np.errstate(all="ignore"):
            next(plans(problem, title, paper.size_mm, 1.0))
            return paper
    return None


def _next_planned(problem: Problem, found: Iterator[Plan]) -> Planned | None:
    with np.errstate(all="ignore"):
        plan = next(found, None)
    if plan is None:
        return None
    design, plate = plan
    with speaking("en"), np.errstate(all="ignore"):
        cuts = cut_ranges(problem, design, on_terminal=True)
        for notice in (*cuts.values(), *blank_stretches(design, on_terminal=True), *poor_accuracy(design)):
            warn(notice)
        bare_figure = None
        if problem.bare:
            bare_figure = plate.figure if problem.example else plate.bare
        title = form_title(design.form.name)
        next_best = cache(partial(_next_planned, problem, found))
        settings = design_to_json(design)
        instruments = partial(_instruments, problem, design)
        with_cuts = replace(design, cuts=cuts)
        return Planned(settings, plate, title, with_cuts, design.claim(), bare_figure, next_best, instruments)


def _instruments(problem: Problem, design: Design, sheet: "MeasuredSheet") -> "Instruments":
    from nomograms.formula.instruments.catalogue import instruments_for

    return instruments_for(problem, design, sheet)


def take_inputs(equation: Equation, raw_options: RawOptions, typed: Mapping[str, object]) -> dict[str, object]:
    """Part the values of one case from the constants. With no range at all, ranges are laid around the values."""
    names = names_in(equation, list(raw_options.variables))
    raw_options.settle(names)
    values = {name: own["value"] for name, own in raw_options.variables.items() if "value" in own and name in typed}
    ranged = {name for name, own in raw_options.variables.items() if brings_range(own)}
    fixed = {name for name, own in raw_options.variables.items() if "value" in own and name not in values}
    equations = parse_equations(equation, list(raw_options.variables)) if isinstance(equation, str) else []
    further = {left.name for left, _ in equations[1:]}
    open_ended = [name for name in names if name not in ranged | fixed | further]
    if not ranged or _is_only_root_ranged(equation, raw_options, ranged, values):
        for name in values.keys() & names:
            options = raw_options.variables[name]
            try:
                options["range"] = _around(parse_value(values[name], str(options.get("unit", ""))))
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
    elif all(name in values for name in open_ended):  # one of these is the variable whose range is derived
        values = {
            name: value
            for name, value in values.items()
            if name in ranged or name in open_ended[:1] or name not in names
        }
    else:
        values = {name: value for name, value in values.items() if name in ranged}
    for name in values.keys() & names:
        del raw_options.variables[name]["value"]
    return values


def _is_only_root_ranged(
    equation: Equation, raw_options: RawOptions, ranged: set[str], values: Mapping[str, object]
) -> bool:
    """Whether an implicit equation's one range just says which root is wanted."""
    if not isinstance(equation, str) or len(ranged) > 1 or len(values) < 2 or ranged & values.keys():
        return False
    return not any(side.name for side in parse_equations(equation, list(raw_options.variables))[0])


def _around(value: float) -> list[float]:
    if value == 0:
        return [-1.0, 1.0]
    ends = [float(rounded_down(abs(value) / 2, 1)), float(rounded_up(1.5 * abs(value), 1))]
    return ends if value > 0 else [-ends[1], -ends[0]]
