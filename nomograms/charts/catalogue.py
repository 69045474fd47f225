"""The built-in charts by name. Each is imported only when it is asked for."""

from pkgutil import resolve_name

from nomograms.charts.chart import Chart
from nomograms.inputs.settings import choose

CHARTS = {
    "engel-1": "engel:DIAGRAM_1",
    "engel-2": "engel:DIAGRAM_2",
    "rohrer": "rohrer:CHART",
    "smetana": "smetana:RULE",
    "smetana-errors": "smetana.errors:CHART",
}


def find_chart(name: str) -> Chart:
    chart: Chart = resolve_name(f"nomograms.charts.{CHARTS[choose('chart', name, CHARTS)]}")
    return chart
