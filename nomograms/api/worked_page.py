"""A task's working as a page that plays its steps."""

from collections.abc import Iterator, Sequence

from nomograms.api.composing import Composition, compose
from nomograms.api.job import Job, Outcome
from nomograms.api.web_page import LaidChart
from nomograms.api.worked_sheets import worked_sheets
from nomograms.charts.common import value_text
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.instruments.kinds import Dividers, Guide, Instrument, Marker
from nomograms.claims.instruments.procedure import Field, Instruments, Move, Procedure, Result
from nomograms.claims.step import Step
from nomograms.claims.task import DEGREES, Output
from nomograms.drawing.geometry.plane import norm, span
from nomograms.drawing.working import Trace
from nomograms.inputs.settings import CENTESIMAL, SECONDS, SECONDS_PER_DM
from nomograms.language import say
from nomograms.structs import replace

_SHORTEST_MM = 0.01  # of a span or a ruling that can be shown
_DEGREE_DECIMALS = 6
_UNIT_SIGNS = {DEGREES: "°", SECONDS: "″", SECONDS_PER_DM: "″/dm"}


def sheets_to_play_on(job: Job, outcome: Outcome) -> list[Composition]:
    """The worked sheets. A slide rule's working is told in pictures there, and is played on its kit instead."""
    if not any(step.pose for step in outcome.context.steps):
        return worked_sheets(job, outcome)
    return [compose(*job.drawn(chart)) for chart in job.charts_used]


def worked_instruments(job: Job, outcome: Outcome, charts: Sequence[LaidChart]) -> Instruments:
    """The working, and after it the first chart's own procedures, for other values."""
    first = charts[0].instruments if charts else Instruments(())
    outputs = [each for each in job.task.outputs if each.name in outcome.exact]
    working = Procedure(
        say("The working"),
        fields=(),
        moves=[_move(step, charts) for step in outcome.context.steps],
        results=[_result(job, outcome, output, _offered(first, output.name)) for output in outputs],
        remark=f"{job.inputs_text()}. {first.legend}".rstrip(),
        opens_at_start=True,
    )
    fixed = [instrument for chart in charts for instrument in chart.instruments.fixed]
    others = [replace(each, fields=[_given(job, field) for field in each.fields]) for each in first.procedures]
    return replace(first, procedures=[working, *others], fixed=fixed)


def _offered(instruments: Instruments, name: str) -> Result | None:
    """The result of this name in a chart's own procedures, unless they mean different things by it."""
    results = [result for procedure in instruments.procedures for result in procedure.results if result.name == name]
    return results[0] if len({result.symbol for result in results}) == 1 else None


def _given(job: Job, field: Field) -> Field:
    """A field starts with the task's input of the same name and unit, if it takes that."""
    units = {setting.name: setting.unit for setting in job.task.inputs}
    value = job.defaults.get(field.name)
    is_alike = units.get(field.name) == field.unit or (field.is_angle and units.get(field.name) == DEGREES)
    if not is_alike or not isinstance(value, float) or not field.low <= value <= field.high:
        return field
    return replace(field, start=value)


def _result(job: Job, outcome: Outcome, output: Output, offered: Result | None) -> Result:
    """In the unit that `solve` prints. Where the chart's own procedures have this result, it is called as there."""
    value = float(outcome.chart[output.name][0])
    unit = _UNIT_SIGNS.get(output.unit, output.unit)
    if job.gon and output.unit in CENTESIMAL:
        value /= CENTESIMAL[output.unit].size
        unit = CENTESIMAL[output.unit].name
    elif output.unit == SECONDS_PER_DM and outcome.context.angles.in_gon:  # then they are centesimal already
        unit = CENTESIMAL[output.unit].name
    decimals = _DEGREE_DECIMALS if output.unit == DEGREES else output.decimals
    exact = value_text(float(outcome.exact[output.name][0]), output.unit, output.decimals, AngleUnit(job.gon))
    label, symbol = (offered.label, offered.symbol) if offered else ("", output.name.replace("_", " "))
    return Result(output.name, label, unit, value, decimals, symbol, note=say("exact: {value}", value=exact))


def _move(step: Step, charts: Sequence[LaidChart]) -> Move:
    chart = next((each for each in charts if each.name == step.chart), charts[0] if charts else None)
    if chart is None:
        return Move(step.text)
    for_step = chart.instruments.for_step
    shown = for_step(step) if for_step else None
    if shown is None:
        shown = [*_instruments_of(step.trace.moved(chart.sheet.origins[step.part]))] if step.trace else []
    move = replace(shown, sentence=step.text) if isinstance(shown, Move) else Move(step.text, shown)
    is_on_one_of_several = len(charts) > 1 and step.chart and move.focus is None
    return replace(move, focus=chart.sheet.corners) if is_on_one_of_several else move


def _instruments_of(trace: Trace) -> Iterator[Instrument]:
    for ruling in trace.rulings[norm(span(trace.rulings)) > _SHORTEST_MM]:
        yield Guide(ruling)
    for number, (start, end) in enumerate(trace.spans[norm(span(trace.spans)) > _SHORTEST_MM]):
        yield Dividers(start, end, name=f"dividers {number}")
    for ring in trace.rings:
        yield Marker(ring)
