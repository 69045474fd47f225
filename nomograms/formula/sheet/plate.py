"""The sheet of an equation's chart: its figure with the example, and the notes around it."""

from functools import partial

import numpy as np

from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.drawing.geometry.plane import median
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.working import Trace, number_steps, traced
from nomograms.formula.forms.catalogue import form_title
from nomograms.formula.forms.form import READ_FIGURES, Form, Reading, stated
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import picked
from nomograms.formula.sheet.example import Example, example_for
from nomograms.formula.stored.design import Design
from nomograms.language import capitalized, localized, number, say

_ACCURACY_CASES = 500  # enough for a median of one figure
_GIVEN_FIGURES = 7  # a given value is stated in full
_LAST_FIGURE_MM = 150  # a result's last figure counts where its whole value would measure this much on its scale


def plate_for(problem: Problem, design: Design, title: str | None) -> Plate:
    form = design.form
    result = design.relation.variables[design.relation.result]
    example = example_for(problem, design)
    reading = form.read(example.cases, example.unknown, None, Hand())
    traces = [move.trace for move in reading.moves]
    bare = form.figure()
    figure = traced(bare, [*traces, *_further_roots(form, example)])
    if len(traces) > 1:
        number_steps(figure, list(enumerate(traces, start=1)))
    notes = [
        _instructions(design),
        Note(say("Example"), [_example_text(design, example, reading)], partial(form.key, traces)),
        _facts(problem, design),
    ]
    title = title or result.label or say("Chart for {name}", name=result.name)
    return Plate(title, localized(problem.shown), form.subtitle(), figure, notes, bare=bare, headed=True)


def _further_roots(form: Form, example: Example) -> list[Trace]:
    """A further root lies on the same line as the first, so it needs only its ring."""
    rings = []
    for root in range(1, len(example.cases[example.unknown])):
        reading = form.read(picked(example.cases, slice(root, root + 1)), example.unknown, None, Hand())
        rings.append(Trace(reading.moves[-1].trace.rings[-1:]))
    return rings


def _instructions(design: Design) -> Note:
    steps = design.form.instructions(design.relation.result)
    paragraphs: list[Paragraph] = numbered(*steps) if len(steps) > 1 else list(steps)
    remarks = [say("Any other variable is found in the same way from the rest.")]
    fewest_roots, most_roots = root_counts(design.relation, design.relation.result)
    if most_roots > 1:
        remarks.append(say("Where there are two crossings, both are answers."))
    if fewest_roots == 0:
        remarks.append(say("Where there is no crossing, there is no answer within the range."))
    remarks += design.form.remarks()
    return Note(say("How to use it"), [*paragraphs, " ".join(remarks)])


def _example_text(design: Design, example: Example, reading: Reading) -> str:
    variables = design.relation.variables
    given = [
        stated(variable, example.cases[name][0], _GIVEN_FIGURES)
        for name, variable in variables.items()
        if name != example.unknown
    ]
    roots = []
    for root in example.cases[example.unknown]:
        is_fine = reading.mm_per_unit[0] * abs(root) > _LAST_FIGURE_MM
        roots.append(stated(variables[example.unknown], root, READ_FIGURES if is_fine else READ_FIGURES - 1))
    return say("The dashed line: {given} → {result}.", given="; ".join(given), result="; ".join(roots))


def _facts(problem: Problem, design: Design) -> Note:
    truth = say(
        "{form}, true within {bound} mm along the scale of {name}.",
        form=capitalized(form_title(design.form.name)),
        bound=number(design.bound_mm),
        name=design.relation.result,
    )
    constants = "; ".join(f"{name} = {DECIMAL.write(exact(value))}" for name, value in problem.constants.items())
    return facts_note(constants, _error_by_hand(design), "", 1, [(say("Form"), truth)])


def _error_by_hand(design: Design) -> str:
    """The median error of a result, in per cent or in its own unit."""
    result = design.relation.variables[design.relation.result]
    stride = 1 + len(design.cases[result.name]) // _ACCURACY_CASES
    cases = picked(design.cases, slice(None, None, stride))
    reading = design.form.read(cases, result.name, None, Hand())
    errors = SETTING_ERROR_MM * reading.gain / reading.mm_per_unit
    if result.is_relative:
        return f"{rounded(100 * median(errors / np.abs(cases[result.name])))} %"
    if result.unit:
        return f"{rounded(median(errors))} {result.unit}"
    return rounded(median(errors)) + ("°" if result.angle else "")
