"""A task with its settings, and its cases worked exactly and on measured marks."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.api.built_in import find_chart
from nomograms.api.composing import on_own_paper, plate_of, sized
from nomograms.api.drawing import VerificationError
from nomograms.api.recipes import claim_of
from nomograms.api.request import (
    SHEET_SETTINGS,
    Function,
    Request,
    Source,
    is_equation,
    is_formula,
    is_layout,
    read_source,
    resolve,
    resolve_with_inputs,
)
from nomograms.charts.catalogue import find_task
from nomograms.charts.common import input_text
from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.chart import Chart
from nomograms.claims.hand import Hand
from nomograms.claims.measured import MeasuredChart
from nomograms.claims.solve_context import SolveContext
from nomograms.claims.task import DEGREES, Values
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.page.frame import framed
from nomograms.drawing.page.plate import Plate
from nomograms.inputs.settings import GON, by_known_name, implied_by, read_settings, warn_of_bare_degrees
from nomograms.language import say
from nomograms.reading.files import read_data
from nomograms.recipe.recipe import Recipe
from nomograms.render.document import Document
from nomograms.render.pdf import render_pdf
from nomograms.structs import replace
from nomograms.verify.inspection import DEFAULT_TOLERANCE_MM, inspect

HAND_TRIALS = 400
_FEWEST_HAND_TRIALS = 20
_MOST_HAND_WORKINGS = 20_000


class Outcome(Struct, frozen=True):
    """A refused case has NaN for its results."""

    exact: Values
    chart: Values
    refusals: Mapping[int, str]
    context: SolveContext
    cases: Values  # all that were given; the context has only the sound ones


class Job:
    def __init__(self, source: Source | Function | Request, typed: Mapping[str, object]) -> None:
        """`source` may be the request of an equation that is planned already; `typed` is then not read."""
        self.drawn = cache(self._drawn)
        self.measured = cache(self._used)
        self.requests: dict[str, Request] = {}
        self.charts_used: list[str] = []  # those that have been measured for a working
        self.settings: dict[str, Any] = {}
        inputs: dict[str, object] = {}
        if isinstance(source, Request):
            self._set_up_equation(source)
        elif (is_layout(source) or is_equation(source)) and is_formula(source):
            request, inputs = resolve_with_inputs(source, typed, takes_inputs=True)
            self._set_up_equation(request)
        else:
            chart, stored = read_source(source) if is_layout(source) else (None, {})
            self.task = find_task(chart.name if isinstance(chart, Chart) else str(source))
            inputs = self._set_up_charts(typed, stored)
        self.lettered = self.requests[self.task.charts[0]].lettered
        self.gon = self.requests[self.task.charts[0]].gon
        self.given = set(inputs)  # as against those that have their default
        self.defaults = read_settings(self.task.inputs, inputs, self.gon)
        warn_of_bare_degrees(self.task.inputs, inputs, self.settings)
        derived = set(self.task.derives(self.settings)) - self.given
        self.defaults |= dict.fromkeys(derived)
        self.needed = [
            name
            for name, value in self.defaults.items()
            if value is None and name not in {*self.task.optional, *derived}
        ]

    def _set_up_equation(self, request: Request) -> None:
        from nomograms.formula.solve import task_for

        self.requests[request.chart.name] = request
        with request.lettered():
            planned = self.drawn(request.chart.name)[0].planned
        assert planned
        self.task = task_for(planned.design)

    def _set_up_charts(self, typed: Mapping[str, object], stored: Mapping[str, object]) -> dict[str, object]:
        """Returns the inputs among the settings."""
        task, charts = self.task, {name: find_chart(name) for name in self.task.charts}
        inputs = [setting.name for setting in task.inputs]
        settings = (
            *task.options,
            *SHEET_SETTINGS,
            *(setting for chart in charts.values() for setting in chart.settings),
        )
        known = list(dict.fromkeys([*inputs, *(setting.name for setting in settings)]))
        proper = {alias: setting.name for setting in task.inputs for alias in setting.aliases}
        named = by_known_name("input", ((proper.get(key, key), value) for key, value in typed.items()), known)
        given = {name: value for name, value in named.items() if value is not None}
        # An input varies from case to case, so the chart keeps its own setting of that name.
        for_charts = {**stored, **{name: value for name, value in given.items() if name not in inputs}}
        for_charts = implied_by(settings, for_charts) | for_charts
        for name, chart in charts.items():
            own = [setting.name for setting in (*chart.settings, *SHEET_SETTINGS)]
            self.requests[name] = resolve(name, {key: for_charts[key] for key in own if key in for_charts})
            self.settings |= self.requests[name].settings
        options = (*task.options, GON)
        self.settings |= read_settings(options, {s.name: for_charts[s.name] for s in options if s.name in for_charts})
        if self.settings[GON.name]:
            self.settings["angles"] = "gon"
        return {name: value for name, value in {**stored, **given}.items() if name in inputs}

    def inputs_text(self) -> str:
        """The inputs as they were read, each with its unit, so that a misreading is seen."""
        texts = (
            f"{setting.name} = {input_text(setting, self.defaults[setting.name], AngleUnit(self.gon))}"
            for setting in self.task.inputs
            if self.defaults[setting.name] is not None
        )
        return say("Given: {inputs}", inputs="; ".join(texts))

    def work(self, cases: Values) -> Outcome:
        count = len(next(iter(cases.values())))
        with np.errstate(all="ignore"):
            checking = SolveContext(cases, self.settings, self.measured)
            exact, refusals = self.task.exact(checking), checking.refusals
            self._refuse_gaps(checking, exact)
            sound = np.setdiff1d(np.arange(count), list(refusals))
            context = SolveContext(
                {name: values[sound] for name, values in cases.items()}, self.settings, self.measured
            )
            read = self.task.work(context) if len(sound) else {}
            self._refuse_gaps(context, read)
        refusals |= {int(sound[index]): message for index, message in context.refusals.items()}
        chart = {name: np.full(count, np.nan) for name in exact}
        for name, values in read.items():
            chart[name][sound] = values
        return Outcome(exact, chart, refusals, context, cases)

    def _refuse_gaps(self, context: SolveContext, results: Values) -> None:
        for name in (output.name for output in self.task.outputs if output.name in results and not output.may_lack):
            context.refuse(
                ~np.isfinite(results[name]), f"These inputs give no value of {name}. Check them and their units."
            )

    def hand_errors(self, outcome: Outcome) -> dict[str, float]:
        """The root mean square error of the first case, when an ordinary hand works it many times."""
        return {name: float(errors[0]) for name, errors in self.hand_errors_of_each(outcome).items()}

    def hand_errors_of_each(self, outcome: Outcome) -> dict[str, Floats]:
        """The same for every case. Many cases are each worked fewer times."""
        count = len(next(iter(outcome.exact.values()), ()))
        errors = {name: np.zeros(count) for name in outcome.exact}
        sound = np.setdiff1d(np.arange(count), list(outcome.refusals))
        if not len(sound):
            return errors
        trials = max(_FEWEST_HAND_TRIALS, min(HAND_TRIALS, _MOST_HAND_WORKINGS // len(sound)))
        cases = {name: np.repeat(values[sound], trials) for name, values in outcome.cases.items()}
        with np.errstate(all="ignore"):
            read = self.task.work(SolveContext(cases, self.settings, self.measured, Hand(self.task.setting_error_mm)))
        for output in (output for output in self.task.outputs if output.name in read and output.is_read):
            scatter = read[output.name].reshape(-1, trials) - outcome.exact[output.name][sound, None]
            scatter = (scatter + 180) % 360 - 180 if output.unit == DEGREES else scatter
            is_known = np.isfinite(scatter)
            squares = np.where(is_known, scatter, 0) ** 2
            errors[output.name][sound] = np.sqrt(squares.sum(axis=1) / is_known.sum(axis=1).clip(1))
        return errors

    def _drawn(self, chart: str) -> tuple[Request, Plate]:
        request = self.requests[chart]
        request = request if request.planned else sized(request)
        return request, plate_of(request)

    def _used(self, chart: str) -> MeasuredChart:
        self.charts_used.append(chart)
        return self._measured(chart)

    def _measured(self, chart: str) -> MeasuredChart:
        """The chart is written as a PDF and measured there, like any file."""
        request, plate = self.drawn(chart)
        sheet = framed(on_own_paper(request, plate)[1])
        contents = read_data(render_pdf(Document(plate.title, [sheet])), Path(chart))
        recipe = Recipe(request.chart.name, request.settings, request.scale)
        claim = replace(claim_of(recipe, request.chart), procedures=lambda measured, hand: [])
        inspection = inspect(chart, contents, recipe, claim, DEFAULT_TOLERANCE_MM)
        if not inspection.verification.ok:
            raise VerificationError(inspection.verification)
        origins = {part: origin - sheet.figure_origin for part, origin in inspection.origins.items()}
        return MeasuredChart(request.settings, request.scale, inspection.measured, origins)
