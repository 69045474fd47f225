"""From what a user names (a built-in chart or a layout file, with settings) to one checked request."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nomograms.charts.catalogue import find_chart
from nomograms.charts.chart import Chart
from nomograms.errors import InputError
from nomograms.inputs.layout import read_layout
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.settings import Setting, by_known_name, choose, read_settings, within
from nomograms.language import languages
from nomograms.render.paper import Paper, find_paper

LONGEST_TITLE = 200
SMALLEST_SCALE, LARGEST_SCALE = 0.2, 5.0

Source = str | os.PathLike[str]


def _title(typed: object) -> str:
    title = " ".join(str(typed).split())
    if isinstance(typed, list | dict) or not 0 < len(title) <= LONGEST_TITLE:
        raise InputError(f"Give a text of 1 to {LONGEST_TITLE} characters.")
    return title


parse_scale = within(parse_number, SMALLEST_SCALE, LARGEST_SCALE)

SHEET_SETTINGS = (
    Setting("title", "replaces the chart's own title", _title),
    Setting("paper", "A4, A3, A2, Letter, 500x700mm and so on", find_paper),
    Setting("scale", "draws the chart afresh at this factor of its size", parse_scale, 1.0),
    Setting("lang", "the sheet's language", lambda typed: choose("language", typed, languages()), "en"),
)


@dataclass(frozen=True)
class Request:
    name: str  # the stem of the default file name
    chart: Chart
    settings: dict[str, Any]
    title: str | None
    paper: Paper | None
    scale: float
    lang: str


def resolve(source: Source, settings: Mapping[str, object] | None = None) -> Request:
    """`settings` override those of a layout file."""
    path = Path(source)
    if isinstance(source, os.PathLike) or path.suffix.lower() == ".toml" or _is_other_file(str(source)):
        chart, stored = _from_layout(path)
        name = path.stem
    else:
        chart, stored = find_chart(str(source)), {}
        name = chart.name
    known = (*chart.settings, *SHEET_SETTINGS)
    given = by_known_name("setting", (settings or {}).items(), [setting.name for setting in known])
    values = read_settings(known, stored | {key: value for key, value in given.items() if value is not None})
    sheet = {setting.name: values.pop(setting.name) for setting in SHEET_SETTINGS}
    return Request(name, chart, values, **sheet)


def _is_other_file(source: str) -> bool:
    return "." in source and os.path.isfile(source)  # noqa: PTH113 (Path.is_file raises on an overlong name)


def _from_layout(path: Path) -> tuple[Chart, dict[str, object]]:
    layout = read_layout(path)
    try:
        named = [key for key in layout if key.casefold() == "chart"]
        if len(named) != 1:
            raise InputError('It must name one chart. Add a line such as chart = "engel-1".')
        chart = find_chart(str(layout.pop(named[0])))
        known = (*chart.settings, *SHEET_SETTINGS)
        stored = by_known_name("key", layout.items(), [setting.name for setting in known])
        read_settings(known, stored)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return chart, stored
