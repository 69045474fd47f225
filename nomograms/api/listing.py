"""What there is to draw, solve and tabulate."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomograms.api.request import SHEET_SETTINGS
from nomograms.api.tabulating import TABLE_SETTINGS
from nomograms.charts.catalogue import CHARTS, TABLES, TASKS, find_chart, find_table, find_task
from nomograms.inputs.settings import Setting, choose


@dataclass(frozen=True)
class Parameter:
    """A setting or an input. A bare number is taken in `unit`."""

    name: str
    description: str
    unit: str
    default: object


@dataclass(frozen=True)
class Entry:
    """A built-in chart, task or table."""

    kind: str  # "chart", "task" or "table"
    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    results: tuple[Parameter, ...] = ()  # of a task


def list_entries(name: str | None = None) -> list[Entry]:
    """Everything that is built in, or all that goes by one name."""
    wanted = None if name is None else choose("name", name, {**CHARTS, **TASKS, **TABLES})
    kinds = ((CHARTS, _chart), (TASKS, _task), (TABLES, _table))
    return [entry(each) for names, entry in kinds for each in names if wanted in (None, each)]


def _chart(name: str) -> Entry:
    chart = find_chart(name)
    return Entry("chart", name, f"{chart.summary} ({chart.paper})", _parameters([*chart.settings, *SHEET_SETTINGS]))


def _task(name: str) -> Entry:
    task = find_task(name)
    own = {setting.name: setting for setting in (*task.inputs, *task.options)}
    of_charts = {s.name: s for chart in task.charts for s in find_chart(chart).settings if s.name not in own}
    results = tuple(Parameter(output.name, output.description, output.unit, None) for output in task.outputs)
    return Entry("task", name, task.summary, _parameters([*own.values(), *of_charts.values()]), results)


def _table(name: str) -> Entry:
    table = find_table(name)
    return Entry("table", name, table.summary, _parameters([*table.settings, *TABLE_SETTINGS]))


def _parameters(settings: Sequence[Setting]) -> tuple[Parameter, ...]:
    return tuple(Parameter(setting.name, setting.description, setting.unit, setting.default) for setting in settings)
