"""A task with its settings, and its cases worked exactly and on measured marks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from nomograms.api.composing import on_own_paper, plate_of, sized
from nomograms.api.drawing import VerificationError
from nomograms.api.request import SHEET_SETTINGS, Request, Source, is_layout, read_source, resolve
from nomograms.api.verifying import claim_of
from nomograms.charts.catalogue import find_chart, find_task
from nomograms.charts.task import DEGREES, Task, Values
from nomograms.claims.desk import Desk, MeasuredChart, Step
from nomograms.claims.hand import Hand
from nomograms.drawing.frame import framed
from nomograms.drawing.geometry import Floats
from nomograms.drawing.sheet import Plate
from nomograms.inputs.settings import by_known_name, read_settings
from nomograms.recipe import Recipe
from nomograms.render.document import Document
from nomograms.render.pdf import render_pdf
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM, inspect
from nomograms.verify.read import scan_bytes

HAND_TRIALS = 400


@dataclass(frozen=True)
class Outcome:
    """A refused case has NaN for its results."""

    exact: Values
    chart: Values
    refusals: Mapping[int, str]
    desk: Desk


class Job:
    def __init__(self, source: Source, typed: Mapping[str, object]) -> None:
        self.task, stored = _task_and_stored(source)
        task, charts = self.task, {name: find_chart(name) for name in self.task.charts}
        of_charts = {setting.name: setting for chart in charts.values() for setting in chart.settings}
        inputs = {setting.name: setting for setting in task.inputs}
        known = [*inputs, *(s.name for s in (*task.options, *SHEET_SETTINGS)), *of_charts.keys() - inputs.keys()]
        given = {
            name: value for name, value in by_known_name("input", typed.items(), known).items() if value is not None
        }

        # An input varies from case to case, so the chart keeps its own setting of that name.
        for_charts = stored | {name: value for name, value in given.items() if name not in inputs}
        self.requests: dict[str, Request] = {}
        for name, chart in charts.items():
            own = [setting.name for setting in (*chart.settings, *SHEET_SETTINGS)]
            self.requests[name] = resolve(name, {key: for_charts[key] for key in own if key in for_charts})
        self.lang = self.requests[task.charts[0]].lang
        options = read_settings(task.options, {s.name: given[s.name] for s in task.options if s.name in given})
        self.settings: dict[str, Any] = {k: v for r in self.requests.values() for k, v in r.settings.items()} | options
        self.defaults = read_settings(task.inputs, {k: v for k, v in (stored | given).items() if k in inputs})
        self.needed = [name for name in inputs if self.defaults[name] is None and name not in task.optional]
        self.drawn, self.measured = cache(self._drawn), cache(self._measured)

    def work(self, cases: Values) -> Outcome:
        count = len(next(iter(cases.values())))
        with np.errstate(all="ignore"):
            checking = Desk(cases, self.settings, self.measured)
            exact, refusals = self.task.exact(checking), checking.refusals
            _refuse_gaps(checking, exact)
            sound = np.setdiff1d(np.arange(count), list(refusals))
            desk = Desk({name: values[sound] for name, values in cases.items()}, self.settings, self.measured)
            read = self.task.work(desk) if len(sound) else {}
            _refuse_gaps(desk, read)
        refusals |= {int(sound[index]): message for index, message in desk.refusals.items()}
        chart = {name: np.full(count, np.nan) for name in exact}
        for name, values in read.items():
            chart[name][sound] = values
        return Outcome(exact, chart, refusals, desk)

    def hand_errors(self, outcome: Outcome) -> dict[str, float]:
        """The root mean square error of the first case, when an ordinary hand works it many times."""
        cases = {name: np.repeat(values[:1], HAND_TRIALS) for name, values in outcome.desk.cases.items()}
        with np.errstate(all="ignore"):
            read = self.task.work(Desk(cases, self.settings, self.measured, Hand(self.task.setting_error_mm)))
        errors = {}
        for output in (output for output in self.task.outputs if output.name in read):
            scatter: Floats = read[output.name] - outcome.exact[output.name][0]
            scatter = (scatter + 180) % 360 - 180 if output.unit == DEGREES else scatter
            kept = scatter[np.isfinite(scatter)]
            errors[output.name] = float(np.sqrt(np.mean(kept**2))) if len(kept) and output.is_read else 0.0
        return errors

    def steps_on(self, chart: str, steps: list[Step]) -> list[tuple[int, Step]]:
        return [(number, step) for number, step in enumerate(steps, start=1) if step.chart == chart]

    def _drawn(self, chart: str) -> tuple[Request, Plate]:
        request = sized(self.requests[chart])
        return request, plate_of(request)

    def _measured(self, chart: str) -> MeasuredChart:
        """The chart is written as a PDF and measured there, like any file."""
        request, plate = self.drawn(chart)
        sheet = framed(on_own_paper(request, plate)[1])
        scan = scan_bytes(render_pdf(Document(plate.title, [sheet])), Path(chart))
        recipe = Recipe(request.chart.name, request.settings, request.scale)
        claim = replace(claim_of(recipe), procedures=lambda measured, hand: [])
        inspection = inspect(chart, scan, recipe, claim, DEFAULT_TOLERANCE_MM)
        if not inspection.verification.ok:
            raise VerificationError(inspection.verification)
        origins = {part: origin - sheet.figure_origin for part, origin in inspection.origins.items()}
        return MeasuredChart(request.settings, request.scale, inspection.measured, origins)


def _task_and_stored(source: Source) -> tuple[Task, dict[str, object]]:
    if not is_layout(source):
        return find_task(str(source)), {}
    chart, stored = read_source(source)
    return find_task(chart.name), stored


def _refuse_gaps(desk: Desk, results: Values) -> None:
    for name, values in results.items():
        desk.refuse(~np.isfinite(values), f"These inputs give no value of {name}. Check them and their units.")
