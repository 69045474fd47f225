"""The sheet of an equation's chart: its figure with the example, and the notes around it."""

import numpy as np

from nomograms.claims.hand import Hand
from nomograms.drawing.maths.linear import displayed
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.working import Trace, number_steps, traced
from nomograms.formula.forms.form import traces_of
from nomograms.formula.problem.problem import Problem
from nomograms.formula.sheet.example import example_for
from nomograms.formula.sheet.notes import facts, instructions, worked_example
from nomograms.formula.stored.design import Design
from nomograms.formula.syntax.printing import printed_equation
from nomograms.language import localized


def plate_for(problem: Problem, design: Design, title: str | None) -> Plate:
    form = design.form
    result = design.relation.variables[design.relation.result]
    example = example_for(problem, design)
    reading = form.read(example.cases, example.unknown, None, Hand())
    traces = [move.trace for move in reading.moves]
    working = traces_of(form, example.cases, example.unknown)
    rings = Trace(np.concatenate([trace.rings for trace in working])).draw()
    bare = traced(form.figure(rings), [])
    figure = traced(bare, working)
    if len(traces) > 1 and form.numbers_moves:
        number_steps(figure, list(enumerate(traces, start=1)))
    notes = [instructions(problem, design), worked_example(design, example, reading), facts(problem, design)]
    title = title or form.default_title(result)
    further = "".join(displayed(localized(printed_equation(sides))) for sides in problem.written_further)
    plate = Plate(
        title,
        localized(problem.shown),
        further + form.subtitle(),
        figure,
        notes,
        bare=bare,
        headed=True,
        orientation=problem.orientation,
        authors_notes=[problem.note] if problem.note else [],
    )
    return form.plated(plate)
