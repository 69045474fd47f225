"""The sheet of a formula's chart: its example, and the words around it."""

from functools import partial

import numpy as np

from nomograms.claims.facts import facts_note, rounded
from nomograms.claims.hand import SETTING_ERROR_MM, Hand
from nomograms.drawing.geometry.plane import Floats, floats, median
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.drawing.working import Trace, number_steps, traced
from nomograms.errors import InputError
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.form import Reading, stated
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import case_text, picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.stored import Design
from nomograms.formula.syntax.expression import Values
from nomograms.language import capitalized, localized, number, say


def form_title(name: str) -> str:
    return {
        "adjacent": say("adjacent scales"),
        "parallel": say("parallel scales"),
        "n": say("N-chart"),
        "concurrent": say("concurrent scales"),
        "curved": say("exact curved scale"),
        "fitted": say("fitted curved scales"),
        "network": say("network chart"),
        "chain": say("chain of scales"),
        "grid": say("scales with a grid"),
    }[name]


def plate_for(problem: Problem, design: Design) -> Plate:
    relation, form = design.relation, design.form
    result = relation.variables[relation.result]
    unknown, example = _given_example(problem, design) if problem.example else (result.name, _own_example(design))
    reading = form.read(example, unknown, None, Hand())
    traces = [trace for _, trace in reading.steps]
    bare = form.figure()
    # A further root lies on the same straightedge, so it needs only its ring.
    others = (picked(example, slice(root, root + 1)) for root in range(1, len(example[unknown])))
    rings = [Trace(form.read(each, unknown, None, Hand()).steps[-1][1].rings[-1:]) for each in others]
    figure = traced(bare, [*traces, *rings])
    if len(traces) > 1:
        number_steps(figure, list(enumerate(traces, start=1)))
    notes = [
        _how_to(design),
        Note(say("Example"), [_example_text(design, example, unknown, reading)], partial(form.key, traces)),
        _facts(problem, design),
    ]
    title = result.label or say("Chart for {name}", name=result.name)
    named = (
        [f"{each.name}: {each.label}" for each in relation.variables.values() if each.label]
        if form.name == "adjacent"
        else []
    )
    return Plate(title, localized(problem.shown), "; ".join(named), figure, notes, bare=bare, headed=True)


def _how_to(design: Design) -> Note:
    relation, steps = design.relation, design.form.how_to(design.relation.result)
    paragraphs: list[Paragraph] = numbered(*steps) if len(steps) > 1 else list(steps)
    remarks = [say("Any other variable is found in the same way from the rest.")]
    fewest, most = root_counts(relation, relation.result)
    if most > 1:
        remarks.append(say("Where there are two crossings, both are answers."))
    if fewest == 0:
        remarks.append(say("Where there is no crossing, there is no answer within the range."))
    if isinstance(design.form, AlignmentChart):
        chart = design.form.layout
        remarks += dict.fromkeys(
            f"{localized(axis.variable.note)}."
            for key, axis in chart.axes.items()
            if axis.variable.note and key not in chart.pivots
        )
    return Note(say("How to use it"), [*paragraphs, " ".join(remarks)])


def _facts(problem: Problem, design: Design) -> Note:
    result, cases = design.relation.variables[design.relation.result], design.cases
    cases = picked(cases, slice(None, None, 1 + len(cases[result.name]) // 500))
    reading = design.form.read(cases, result.name, None, Hand())
    errors = SETTING_ERROR_MM * reading.gain / reading.mm_per_unit
    if result.is_relative:
        by_hand = rounded(100 * median(errors / np.abs(cases[result.name]))) + " %"
    else:
        by_hand = f"{rounded(median(errors))} {result.unit}".strip() + "°" * (result.angle and not result.unit)
    truth = say(
        "{form}, true within {bound} mm along the scale of {name}.",
        form=capitalized(form_title(design.form.name)),
        bound=number(design.bound_mm),
        name=result.name,
    )
    constants = "; ".join(f"{name} = {DECIMAL.write(exact(value))}" for name, value in problem.constants.items())
    return facts_note(constants, by_hand, "", 1, [(say("Form"), truth)])


def _example_text(design: Design, example: Values, unknown: str, reading: Reading) -> str:
    variables = design.relation.variables
    given = [stated(each, example[name][0], 7) for name, each in variables.items() if name != unknown]
    roots = [
        stated(variables[unknown], root, 4 if reading.mm_per_unit[0] * abs(root) > 150 else 3)
        for root in example[unknown]
    ]
    return say("The dashed line: {given} → {result}.", given="; ".join(given), result="; ".join(roots))


def _given_example(problem: Problem, design: Design) -> tuple[str, Values]:
    variables, known = design.relation.variables, {name: floats([value]) for name, value in problem.example.items()}
    (unknown,) = variables.keys() - known.keys()
    example = design.relation.completed(unknown, known)
    if not all(variables[name].holds(values).all() for name, values in known.items()) or not len(example[unknown]):
        raise InputError(
            f"The example {case_text(known, 0)} is off the chart. Choose values within the ranges, or leave it out."
        )
    return unknown, example


def _own_example(design: Design) -> Values:
    """Round values well inside the ranges, for which the straightedge slants and cuts cleanly."""
    relation, drawn = design.relation, design.form.drawn_values()
    unknown, cases = relation.result, design.cases
    result, count = relation.variables[unknown], len(relation.inputs)
    aims = floats([np.roll(np.resize([0.72, 0.3, 0.58, 0.18, 0.85, 0.42, 0.5], 7), -turn)[:count] for turn in range(7)])
    central = np.argsort(np.abs(result.share(cases[unknown]) - 0.5))[:40:4]
    known = {}
    for name, shares in zip(relation.inputs, aims.T, strict=True):
        values = np.concatenate([relation.variables[name].at(shares), cases[name][central]])
        known[name] = (
            drawn[name][np.abs(values[:, None] - drawn[name]).argmin(axis=1)]
            if name in drawn
            else _round(relation.variables[name], values)
        )
    options = relation.completed(unknown, known)
    if not len(options[unknown]):
        return picked(cases, central[:1])
    gain = np.nan_to_num(design.form.read(options, unknown, None, Hand()).gain, nan=1e9)
    gain = gain * np.where(np.abs(result.share(options[unknown]) - 0.5) > 0.4, 3, 1)
    best = int((gain < 1.5 * gain.min()).argmax())
    return relation.completed(unknown, picked({name: options[name] for name in relation.inputs}, slice(best, best + 1)))


def _round(variable: Variable, values: Floats) -> Floats:
    spans = variable.at((variable.share(values)[:, None] + (-0.04, 0.04)).clip(0, 1)).tolist()
    return floats([variable.quantity.steps.roundest(low, high) for low, high in spans])
