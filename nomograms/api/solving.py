"""Working one case of a task, step by step."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from nomograms.api.drawing import Drawn, output_path, write_sheets
from nomograms.api.job import Job, Outcome
from nomograms.api.request import Function, Source
from nomograms.api.worked_sheets import worked_sheets
from nomograms.charts.common import value_text
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.task import DEGREES, SECONDS, Output
from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError
from nomograms.language import say
from nomograms.recipe.recipe import PICTURE
from nomograms.render.formats import format_of


@dataclass(frozen=True)
class Result:
    """One result of a task. `chart` is read from measured marks by a perfect hand."""

    exact: float
    chart: float
    unit: str
    hand_error: float  # root mean square, for an ordinary hand


@dataclass(frozen=True)
class Solution:
    """A worked task. `drawn` is the sheet with the working, if one was asked for."""

    task: str
    results: Mapping[str, Result]
    steps: tuple[str, ...]
    drawn: Drawn | None = None
    _rows: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    inputs: Mapping[str, float] = field(default_factory=dict)  # as they were read, in the units that `list` shows
    inputs_text: str = ""  # the same, written out for a person

    def to_json(self) -> dict[str, Any]:
        results = {name: asdict(result) for name, result in self.results.items()}
        return {"task": self.task, "results": results, "steps": list(self.steps), "inputs": dict(self.inputs)}

    def to_rows(self) -> list[tuple[str, ...]]:
        """The results written out for a person, under a row of headings."""
        return list(self._rows)


def solve_task(task: Source | Function, inputs: Mapping[str, object], output: Source | None = None) -> Solution:
    """`task` is a task, chart, layout file, equation or function.

    `inputs` may hold settings too. `output` gets the working, drawn on the chart.
    """
    job = Job(task, inputs)
    if job.needed:
        wanted = " ".join(f"{name}=…" for name in job.needed)
        raise InputError(f"{job.task.name} also needs {wanted}. `nomograms list {job.task.name}` explains them.")
    with job.lettered(), np.errstate(all="ignore"):
        outcome = job.work({name: floats([value]) for name, value in job.defaults.items()})
        if outcome.refusals:
            raise InputError(outcome.refusals[0])
        hand_errors = job.hand_errors(outcome)
        outputs = [each for each in job.task.outputs if each.name in outcome.exact]
        results = {
            each.name: Result(
                float(outcome.exact[each.name][0]),
                float(outcome.chart[each.name][0]),
                each.unit,
                hand_errors[each.name],
            )
            for each in outputs
        }
        rows = (
            ("", say("chart"), say("exact"), say("by hand")),
            *(_row(each, results[each.name], AngleUnit(job.gon)) for each in outputs),
        )
        steps = tuple(step.text for step in outcome.context.steps)
        as_read = {name: value for name, value in job.defaults.items() if value is not None}
        inputs_text = job.inputs_text()
        drawn = None
        if output is not None:
            drawn = _write_working(job, outcome, output_path(f"{job.task.name}-worked", output))
    return Solution(job.task.name, results, steps, drawn, rows, as_read, inputs_text)


def _write_working(job: Job, outcome: Outcome, path: Path) -> Drawn:
    if format_of(path).has_instruments:
        from nomograms.api.worked_page import sheets_to_play_on, worked_instruments

        equip = partial(worked_instruments, job, outcome)
        return write_sheets(sheets_to_play_on(job, outcome), path, verify=True, equip=equip)
    sheets = worked_sheets(job, outcome, is_one_page=not format_of(path).has_pages)
    return write_sheets(sheets, path, verify=sheets[0].recipe.chart != PICTURE)


def _row(output: Output, result: Result, angles: AngleUnit) -> tuple[str, ...]:
    chart, exact = (value_text(value, output.unit, output.decimals, angles) for value in (result.chart, result.exact))
    error, unit = (3600 * result.hand_error, SECONDS) if output.unit == DEGREES else (result.hand_error, output.unit)
    by_hand = "± " + value_text(error, unit, None, angles, figures=2) if error else ""
    return output.name, chart, exact, by_hand
