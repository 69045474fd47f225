"""From what a user names (a built-in chart or a layout file, with settings) to one checked request."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nomograms.charts.catalogue import find_chart
from nomograms.charts.chart import Chart
from nomograms.drawing.frame import TRUE_SIZE, Stretch
from nomograms.errors import InputError
from nomograms.inputs.layout import read_layout
from nomograms.inputs.quantities import parse_number
from nomograms.inputs.settings import Setting, by_known_name, choose, parse_flag, read_settings, within
from nomograms.language import languages
from nomograms.render.calibration import parse_calibration
from nomograms.render.paper import Paper, find_paper

LONGEST_TITLE = 200
SMALLEST_SCALE, LARGEST_SCALE = 0.2, 5.0
FIT = 0.0  # stands for the largest scale that fits the paper

Source = str | os.PathLike[str]


def _title(typed: object) -> str:
    title = " ".join(str(typed).split())
    if isinstance(typed, list | dict) or not 0 < len(title) <= LONGEST_TITLE:
        raise InputError(f"Give a text of 1 to {LONGEST_TITLE} characters.")
    return title


parse_factor = within(parse_number, SMALLEST_SCALE, LARGEST_SCALE)


def _scale(typed: object) -> float:
    return FIT if str(typed).strip().casefold() == "fit" else parse_factor(typed)


SHEET_SETTINGS = (
    Setting("title", "replaces the chart's own title", _title),
    Setting("paper", "A4, A3, A2, Letter, 500x700mm and so on", find_paper),
    Setting("scale", "draws the chart afresh at this factor of its size; fit takes the largest that fits", _scale, 1.0),
    Setting("tile", "splits the sheet over several pages at true scale", parse_flag, False),
    Setting("calibrate", "X,Y as measured on the printer's test sheet", parse_calibration),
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
    tile: bool
    calibrate: Stretch
    lang: str


def resolve(source: Source, settings: Mapping[str, object] | None = None) -> Request:
    """`settings` override those of a layout file."""
    chart, stored = read_source(source)
    name = Path(source).stem if is_layout(source) else chart.name
    known = (*chart.settings, *SHEET_SETTINGS)
    given = by_known_name("setting", (settings or {}).items(), [setting.name for setting in known])
    values = read_settings(known, stored | {key: value for key, value in given.items() if value is not None})
    sheet = {setting.name: values.pop(setting.name) for setting in SHEET_SETTINGS}
    sheet["calibrate"] = sheet["calibrate"] or TRUE_SIZE
    return Request(name, chart, values, **sheet)


def is_layout(source: Source) -> bool:
    is_file = "." in str(source) and os.path.isfile(source)  # noqa: PTH113 (Path.is_file raises on an overlong name)
    return is_file or isinstance(source, os.PathLike) or source.lower().endswith(".toml")


def read_source(source: Source) -> tuple[Chart, dict[str, object]]:
    """A chart, and the settings that are stored with it."""
    return _from_layout(Path(source)) if is_layout(source) else (find_chart(str(source)), {})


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
