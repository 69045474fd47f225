"""The sheets on which a task's working is drawn."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby

from nomograms.api.composing import Composition, compose, compose_leaflet
from nomograms.api.job import Job, Outcome
from nomograms.claims.step import Step
from nomograms.drawing.page.leaflet import Leaflet, Panel
from nomograms.drawing.page.notes import Note, Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.working import number_steps, traced
from nomograms.errors import NoRoomError
from nomograms.language import say
from nomograms.structs import replace


def worked_sheets(job: Job, outcome: Outcome, is_one_page: bool = False) -> list[Composition]:
    """`is_one_page` is true for a format that holds no more."""
    steps = outcome.context.steps
    told = numbered(*(step.text for step in steps))
    words = Note(say("The working"), [job.inputs_text(), *told], runs_on=True)
    picture = job.task.picture(outcome.context, words) if job.task.picture else None
    if picture:
        request, plate = job.drawn(job.task.charts[0])
        picture = replace(picture, title=request.title or picture.title)
        if isinstance(picture, Leaflet):
            opening = map(Panel, (*plate.authors_notes, job.inputs_text()))
            given = replace(picture, panels=[*opening, *picture.panels])
            return [compose_leaflet(request, given, is_one_page)]
        return [compose(request, picture, is_own=False)]

    homes = _homes(steps)
    plates = {chart: _traced_plate(job, chart, steps) for chart in dict.fromkeys(homes) if chart}
    # A sheet names the pages of the others, and those are known only once all are laid out.
    first_pages = {chart: number for number, chart in enumerate(plates, start=1)}
    for _ in range(2):
        sheets = []
        for chart, plate in plates.items():
            own = replace(words, paragraphs=[job.inputs_text(), *_steps_on(chart, told, homes, plates, first_pages)])
            sheets.append(_sheet(job, chart, plate, own, first_pages[chart], is_one_page))
        starts = accumulate((len(sheet.pages) for sheet in sheets[:-1]), initial=1)
        assumed, first_pages = first_pages, dict(zip(plates, starts, strict=False))
        if assumed == first_pages:
            break
    return sheets


def _homes(steps: Sequence[Step]) -> list[str]:
    """The chart on whose sheet each step is told. A step of arithmetic stays with the reading before it."""
    home = next((step.chart for step in steps if step.chart), "")
    homes = []
    for step in steps:
        home = step.chart or home
        homes.append(home)
    return homes


def _traced_plate(job: Job, chart: str, steps: Sequence[Step]) -> Plate:
    plate = job.drawn(chart)[1]
    origins = job.measured(chart).origins
    traces = [
        (number, step.trace.moved(origins[step.part]))
        for number, step in enumerate(steps, start=1)
        if step.chart == chart and step.trace
    ]
    figure = traced(plate.bare or plate.figure, [trace for _, trace in traces])
    number_steps(figure, traces)
    return replace(plate, figure=figure, insets=[traced(inset, []) for inset in plate.insets], leaflet=None)


def _steps_on(
    chart: str,
    steps: Sequence[Paragraph],
    homes: Sequence[str],
    plates: Mapping[str, Plate],
    first_pages: Mapping[str, int],
) -> list[Paragraph]:
    """A chart's own steps, and in place of the others the page on which they are."""
    paragraphs: list[Paragraph] = []
    for home, run in groupby(range(len(steps)), key=lambda index: homes[index]):
        indices = list(run)
        if home == chart:
            paragraphs += [steps[index] for index in indices]
            continue
        first, last = indices[0] + 1, indices[-1] + 1
        pointer = say("See page {number}: {title}.", number=first_pages[home], title=plates[home].title)
        paragraphs.append((f"{first}." if first == last else f"{first}–{last}.", pointer))
    return paragraphs


def _sheet(job: Job, chart: str, plate: Plate, working: Note, first_page: int, is_one_page: bool) -> Composition:
    """The steps stand beside the figure or, where the chosen paper has no room for them, on a page after it."""
    request = job.drawn(chart)[0]
    facts = plate.notes[-1]
    try:
        noted = replace(working, paragraphs=[*working.paragraphs, *plate.authors_notes])
        return compose(request, replace(plate, notes=[noted, facts]))
    except NoRoomError:
        if is_one_page:
            raise
    pointer = Note(
        working.heading, [say("The steps are on page {number}.", number=first_page + 1), *plate.authors_notes]
    )
    purpose = say("The numbers are those on page {number}.", number=first_page)
    leaflet = Leaflet(plate.title, plate.formula, purpose, [Panel(step) for step in working.paragraphs])
    plate = replace(plate, notes=[pointer, facts], leaflet=lambda: leaflet)
    return compose(request, plate, with_leaflet=True, first_page=first_page)
