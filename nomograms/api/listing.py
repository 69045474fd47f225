"""What there is to draw, solve and tabulate."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomograms.api.built_in import find_chart
from nomograms.api.request import SHEET_SETTINGS
from nomograms.api.tabulating import TABLE_SETTINGS
from nomograms.charts.catalogue import CHARTS, TABLES, TASKS, find_table, find_task
from nomograms.inputs.settings import CENTESIMAL, GON, Setting, choose


@dataclass(frozen=True)
class Parameter:
    """A setting or an input. A bare number is taken in `unit`."""

    name: str
    description: str
    unit: str
    default: object
    limits: str = ""  # the range in `unit`, or the choices


@dataclass(frozen=True)
class Entry:
    """A built-in chart, task or table."""

    kind: str  # "chart", "task" or "table"
    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    results: tuple[Parameter, ...] = ()  # of a task


def list_entries(name: str | None = None, *, gon: bool = False) -> list[Entry]:
    """Everything that is built in, or all that goes by one name. With `gon`, angles are listed in gon and cc."""
    wanted = None if name is None else choose("name", name, {**CHARTS, **TASKS, **TABLES})
    kinds = ((CHARTS, _chart), (TASKS, _task), (TABLES, _table))
    return [entry(each, gon) for names, entry in kinds for each in names if wanted in (None, each)]


def _chart(name: str, gon: bool) -> Entry:
    chart = find_chart(name)
    parameters = _parameters([*chart.settings, *SHEET_SETTINGS], gon)
    return Entry("chart", name, f"{chart.summary} ({chart.paper})", parameters)


def _task(name: str, gon: bool) -> Entry:
    task = find_task(name)
    own = {setting.name: setting for setting in (*task.inputs, *task.options)}
    of_charts = {s.name: s for chart in task.charts for s in find_chart(chart).settings if s.name not in own}
    results = tuple(
        Parameter(
            each.name,
            each.description,
            CENTESIMAL[each.unit].name if gon and each.unit in CENTESIMAL else each.unit,
            None,
        )
        for each in task.outputs
    )
    return Entry("task", name, task.summary, _parameters([*own.values(), *of_charts.values(), GON], gon), results)


def _table(name: str, gon: bool) -> Entry:
    table = find_table(name)
    return Entry("table", name, table.summary, _parameters([*table.settings, *TABLE_SETTINGS], gon))


def _parameters(settings: Sequence[Setting], gon: bool) -> tuple[Parameter, ...]:
    return tuple(_parameter(setting, gon) for setting in settings)


def _parameter(setting: Setting, gon: bool) -> Parameter:
    unit, default = setting.unit, setting.default
    if gon and setting.follows_gon:
        unit = CENTESIMAL[setting.unit].name
        default = default and default / CENTESIMAL[setting.unit].size
    return Parameter(setting.name, setting.description, unit, default, setting.limits_text(gon))
