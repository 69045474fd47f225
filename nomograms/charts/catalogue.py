"""The built-in charts, tasks and tables by name. Each is imported only when it is asked for."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from nomograms.inputs.settings import choose

if TYPE_CHECKING:
    from nomograms.charts.table import TableKind
    from nomograms.claims.chart import Chart
    from nomograms.claims.task import Task

CHARTS = {
    "engel-1": "engel:DIAGRAM_1",
    "engel-2": "engel:DIAGRAM_2",
    "rohrer": "rohrer:CHART",
    "smetana": "smetana:RULE",
    "smetana-errors": "smetana.errors:CHART",
    "franke": "jordan.franke:CHART",
    "seyfert": "jordan.seyfert:CHART",
    "voigt": "jordan.voigt:CHART",
    "haidl": "haidl.build:CHART",
    "calibration": "calibration:CHART",
    "slide-rule": "slide_rule:CHART",
}
TASKS = {
    "engel-1": "engel.tasks:DIAGRAM_1",
    "engel-2": "engel.tasks:DIAGRAM_2",
    "soldner-direct": "engel.coordinate_tasks:SOLDNER_DIRECT",
    "soldner-inverse": "engel.coordinate_tasks:SOLDNER_INVERSE",
    "gauss-inverse": "engel.coordinate_tasks:GAUSS_INVERSE",
    "gauss-ordinate": "engel.tasks:GAUSS_ORDINATE",
    "excess": "engel.tasks:EXCESS",
    "additament": "engel.tasks:ADDITAMENT",
    "distortion": "engel.tasks:DISTORTION",
    "log-additament": "engel.tasks:LOG_ADDITAMENT",
    "height": "rohrer.task:HEIGHT",
    "intersect": "smetana.task:INTERSECT",
    "coefficients": "jordan.task:COEFFICIENTS",
    "height-haidl": "haidl.task:HEIGHT",
    "slide-rule": "slide_rule.task:TASK",
}
TABLES = {
    "engel-1": "engel.tables:TABLE_1",
    "engel-2": "engel.tables:TABLE_2",
    "rohrer-1": "rohrer.tables:TABLE_1",
    "rohrer-2": "rohrer.tables:TABLE_2",
    "rohrer-3": "rohrer.tables:TABLE_3",
    "jordan": "jordan.tables:JORDAN",
    "seiffert": "jordan.tables:SEIFFERT",
    "haidl-1": "haidl.tables:TABLE_1",
    "haidl-2": "haidl.tables:TABLE_2",
    "haidl-3": "haidl.tables:TABLE_3",
}
# What `solve` works when it is given a chart's name.
TASK_OF_CHART = {
    "rohrer": TASKS["height"],
    "smetana": TASKS["intersect"],
    "franke": TASKS["coefficients"],
    "seyfert": "jordan.task:ON_SEYFERT",
    "voigt": "jordan.task:ON_VOIGT",
    "haidl": TASKS["height-haidl"],
}


def find_chart(name: str) -> "Chart":
    chart: Chart = _loaded("chart", name, CHARTS)
    return chart


def find_task(name: str) -> "Task":
    task: Task = _loaded("task", name, TASKS | TASK_OF_CHART)
    return task


def find_table(name: str) -> "TableKind":
    table: TableKind = _loaded("table", name, TABLES)
    return table


def _loaded(kind: str, name: str, homes: Mapping[str, str]) -> Any:
    return resolve_name(f"nomograms.charts.{homes[choose(kind, name, homes)]}")
