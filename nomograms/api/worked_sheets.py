"""The sheets on which a task's working is drawn."""

from dataclasses import replace

from nomograms.api.composing import Composition, compose
from nomograms.api.job import Job, Outcome
from nomograms.drawing.page.notes import Note, in_blocks, numbered
from nomograms.drawing.working import number_steps, traced
from nomograms.language import say


def worked_sheets(job: Job, outcome: Outcome) -> list[Composition]:
    steps = outcome.context.steps
    words = Note(say("The working"), numbered(*(step.text for step in steps)))
    if job.task.picture and (plate := job.task.picture(outcome.context, words)):
        request = job.drawn(job.task.charts[0])[0]
        composition = compose(request, replace(plate, title=request.title or plate.title), is_own=False)
        return [composition]
    sheets = []
    for chart in job.task.charts:
        if own := [(number, step) for number, step in enumerate(steps, start=1) if step.chart == chart]:
            (request, plate), origins = job.drawn(chart), job.measured(chart).origins
            traces = [(number, step.trace.moved(origins[step.part])) for number, step in own if step.trace]
            figure = traced(plate.bare or plate.figure, [trace for _, trace in traces])
            number_steps(figure, traces)
            # Steps on the other diagram are left to its own sheet.
            kept = [text for text, step in zip(words.paragraphs, steps, strict=True) if step.chart in ("", chart)]
            notes = in_blocks(replace(words, paragraphs=kept), 6)
            sheets.append(compose(request, replace(plate, figure=figure, notes=[*notes, plate.notes[-1]])))
    return sheets
