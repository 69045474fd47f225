"""The sheet of an equation's chart: its figure with the example, and the notes around it."""

import re
from functools import partial

import numpy as np

from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.drawing.geometry.plane import median
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.text.checked import checked, plain
from nomograms.drawing.working import number_steps, traced
from nomograms.formula.forms.catalogue import form_title
from nomograms.formula.forms.form import READ_FIGURES, Reading, stated, traces_of
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.sheet.example import Example, example_for
from nomograms.formula.stored.design import Design
from nomograms.formula.stored.statements import root_field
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
    figure = traced(bare, traces_of(form, example.cases, example.unknown))
    if len(traces) > 1:
        number_steps(figure, list(enumerate(traces, start=1)))
    notes = [
        _instructions(design),
        Note(say("Example"), [_example_text(design, example, reading)], partial(form.key, traces)),
        _facts(design),
    ]
    title = title or result.label or say("Chart for {name}", name=result.name)
    return Plate(title, localized(problem.shown), form.subtitle(), figure, notes, bare=bare, headed=True)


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
        _checked_value(name, stated(variable, example.cases[name][0], _GIVEN_FIGURES))
        for name, variable in variables.items()
        if name != example.unknown
    ]
    roots = []
    for index, root in enumerate(example.cases[example.unknown]):
        is_fine = reading.mm_per_unit[0] * abs(root) > _LAST_FIGURE_MM
        text = stated(variables[example.unknown], root, READ_FIGURES if is_fine else READ_FIGURES - 1)
        roots.append(_checked_value(root_field(example.unknown, index), text))
    text = say("The dashed line: {given} → {result}.", given="; ".join(given), result="; ".join(roots))
    return plain(text) if any(map(_runs_into_number, variables.values())) else text


def _checked_value(field: str, text: str) -> str:
    """Mark the number in a text such as "m = 85 kg", for the verifier to read back."""
    name, equals, value = text.partition(" = ")
    return name + equals + checked(f"example.{field}", value)


def _runs_into_number(variable: Variable) -> bool:
    """Whether a unit such as "100 kg" would be read as the last digits of the number before it."""
    return bool(re.match(r"\d{3}(?!\d)", variable.unit))


def _facts(design: Design) -> Note:
    truth = say(
        "{form}, true within {bound} mm along the scale of {name}.",
        form=capitalized(form_title(design.form.name)),
        bound=number(design.bound_mm),
        name=design.relation.result,
    )
    values = {name: checked(f"constants.{name}", DECIMAL.write(exact(each))) for name, each in design.constants.items()}
    constants = "; ".join(f"{name} = {value}" for name, value in values.items())
    return facts_note(constants, _error_by_hand(design), "", 1, [(say("Form"), truth)])


def _error_by_hand(design: Design) -> str:
    """The median error of a result, in per cent or in its own unit."""
    result = design.relation.variables[design.relation.result]
    stride = 1 + len(design.cases[result.name]) // _ACCURACY_CASES
    cases = picked(design.cases, slice(None, None, stride))
    reading = design.form.read(cases, result.name, None, Hand())
    errors = SETTING_ERROR_MM * reading.gain / reading.mm_per_unit
    if result.is_relative:
        return checked("accuracy.percent", f"{rounded(100 * median(errors / np.abs(cases[result.name])))} %")
    degrees = "°" if result.angle else ""
    text = rounded(median(errors)) + (f" {result.unit}" if result.unit else degrees)
    return text if _runs_into_number(result) else checked("accuracy.error", text)
