"""What there is to draw."""

from collections.abc import Sequence
from dataclasses import dataclass

from nomograms.api.request import SHEET_SETTINGS
from nomograms.charts.catalogue import CHARTS, find_chart
from nomograms.inputs.settings import Setting


@dataclass(frozen=True)
class Parameter:
    """A setting or an input. A bare number is taken in `unit`."""

    name: str
    description: str
    unit: str
    default: object


@dataclass(frozen=True)
class Entry:
    kind: str  # "chart"
    name: str
    summary: str
    parameters: tuple[Parameter, ...]


def list_entries(name: str | None = None) -> list[Entry]:
    """Everything that is built in, or all that goes by one name."""
    charts = [find_chart(each) for each in (CHARTS if name is None else [name])]
    return [
        Entry("chart", chart.name, f"{chart.summary} ({chart.paper})", _parameters([*chart.settings, *SHEET_SETTINGS]))
        for chart in charts
    ]


def _parameters(settings: Sequence[Setting]) -> tuple[Parameter, ...]:
    return tuple(Parameter(setting.name, setting.description, setting.unit, setting.default) for setting in settings)
