"""A chart as an object, for programs and notebooks."""

import math
import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import ArrayLike

from nomograms.api.composing import sized
from nomograms.api.drawing import Drawn, draw_sized, output_path
from nomograms.api.job import Job
from nomograms.api.request import Function, Source, is_formula, resolve
from nomograms.api.solving import Result
from nomograms.claims.accuracy import Accuracy
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError, unknown_name
from nomograms.inputs.settings import Setting, read_settings
from nomograms.render.formats import FORMATS
from nomograms.structs import replace


class Nomogram:
    """The chart of an equation or a function, or a built-in chart or layout file.

    `variables` gives each variable a range (any pair), a fixed value, or a table of options:
    {"m": (15, 200), "h": {"range": (75, 220), "unit": "cm"}}. For a built-in chart it holds the chart's settings.
    The keyword arguments are the sheet's options, such as title, paper and lang.
    """

    def __init__(
        self, chart: Source | Function, variables: Mapping[str, object] | None = None, **sheet_options: object
    ) -> None:
        self._source = chart
        if is_formula(chart):
            self._settings = {**sheet_options, "variables": dict(variables or {})}
        else:
            self._settings = {**(variables or {}), **sheet_options}
        request = resolve(chart, self._settings)
        with request.lettered(), np.errstate(all="ignore"):
            self._request = sized(request)

    @property
    def form(self) -> str:
        """The kind of chart that was found for an equation, or the name of a built-in chart."""
        return self._request.planned.form if self._request.planned else self._request.chart.name

    @cached_property
    def accuracy(self) -> Accuracy:
        """The typical and the worst error of a reading by hand."""
        planned = self._request.planned
        if planned and planned.claim.accuracy:
            return planned.claim.accuracy()
        with TemporaryDirectory() as folder:
            verification = self.save(Path(folder) / "chart.pdf").verification
        assert verification and verification.accuracy, "a chart that passes its check has readings"
        return verification.accuracy

    def save(
        self, target: Source | BinaryIO, *, format: str | None = None, verify: bool = True, dpi: float = 300
    ) -> Drawn:
        """Write the chart to a path or a binary file, after it has passed its check.

        A path's suffix picks the format. A file gets `format` ("pdf", "svg", "png" or "html"), else that of its
        name, else PDF.
        """
        if isinstance(target, str | os.PathLike):
            path = output_path(self._request.name, target)
            if format and path.suffix.lower() != _suffix(format):
                raise InputError(f"The name {path} does not fit the format {format}. Leave format out.")
            return draw_sized(self._request, path, verify=verify, dpi=dpi)
        named = Path(str(getattr(target, "name", ""))).suffix.lower()
        suffix = _suffix(format) if format else named if named in FORMATS else ".pdf"
        with TemporaryDirectory() as folder:
            drawn = draw_sized(self._request, Path(folder) / f"chart{suffix}", verify=verify, dpi=dpi)
            try:
                target.write(drawn.path.read_bytes())
            except (TypeError, AttributeError):
                raise InputError("A chart is saved to a path or a binary file. Open the file with 'wb'.") from None
        return replace(drawn, path=Path(str(getattr(target, "name", drawn.path.name))))

    def solve(self, /, **values: ArrayLike) -> dict[str, Result]:
        """Find what the given values leave open, exactly and on the measured marks.

        With arrays, which are broadcast, each field of a result is an array, and a case off the chart gives NaN.
        With single values such a case raises InputError.
        """
        job = self._job
        given = {name: _read(job, name, value) for name, value in values.items()}
        if missing := [name for name in job.needed if name not in given]:
            raise InputError(f"{job.task.name} also needs {', '.join(missing)}. Give them by name.")
        try:
            shape = np.broadcast_shapes(*(each.shape for each in given.values()))
        except ValueError:
            raise InputError("The arrays have shapes that do not fit together. Give them one shape.") from None
        defaults = {name: floats(np.nan if value is None else value) for name, value in job.defaults.items()}
        cases = {name: np.broadcast_to(each, shape).ravel() for name, each in (defaults | given).items()}
        with job.lettered():
            outcome = job.work(cases)
            if outcome.refusals and (not shape or not outcome.exact):
                raise InputError(next(iter(outcome.refusals.values())))
            hand_errors = job.hand_errors_of_each(outcome)
        is_refused = np.isin(np.arange(int(np.prod(shape))), list(outcome.refusals))

        def shaped(column: Floats) -> Any:
            known = np.where(is_refused, np.nan, column).reshape(shape)
            return known if shape else float(known)

        return {
            each.name: Result(
                shaped(outcome.exact[each.name]),
                shaped(outcome.chart[each.name]),
                each.unit,
                shaped(hand_errors[each.name]),
            )
            for each in job.task.outputs
            if each.name in outcome.exact
        }

    @cached_property
    def _job(self) -> Job:
        return Job(self._request if self._request.planned else self._source, self._settings)

    def __repr__(self) -> str:
        planned = self._request.planned
        return f"<Nomogram of {self._request.name}: {planned.form}>" if planned else f"<Nomogram {self.form}>"

    def _repr_svg_(self) -> str:
        """The sheet, which a notebook shows in place of the repr. Tiles are shown joined."""
        whole = replace(self._request, tile=False, paper=None) if self._request.tile else self._request
        with TemporaryDirectory() as folder:
            return draw_sized(whole, Path(folder) / "chart.svg", verify=True).path.read_text(encoding="utf-8")


def _suffix(format_name: str) -> str:
    suffix = "." + format_name.lower().lstrip(".")
    if suffix not in FORMATS:
        raise unknown_name("format", format_name, [each[1:] for each in FORMATS])
    return suffix


def _read(job: Job, name: str, typed: ArrayLike) -> Floats:
    """An input's values, each read as `solve` reads it. NaN stays, as a case that gives no result."""
    settings: Mapping[str, Setting] = {setting.name: setting for setting in job.task.inputs}
    if name not in settings:
        raise unknown_name("input", name, settings)
    array = np.asarray(typed)
    values = [
        each
        if isinstance(each, float) and math.isnan(each)
        else read_settings([settings[name]], {name: each}, job.gon)[name]
        for each in array.ravel().tolist()
    ]
    return floats(values).reshape(array.shape)
