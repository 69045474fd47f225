"""Several charts in one command. All are checked before the first is drawn."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from nomograms.api.drawing import is_folder
from nomograms.api.request import SHEET_SETTINGS, Source, is_equation, resolve
from nomograms.charts.catalogue import CHARTS
from nomograms.errors import InputError
from nomograms.inputs.settings import by_known_name


def plan_batch(
    charts: Sequence[str], everything: bool, settings: Mapping[str, object], output: str | None
) -> list[tuple[Source, Mapping[str, object]]]:
    """Each chart with the settings that it takes. A setting must be known to at least one of them."""
    sources = list(dict.fromkeys(s for chart in [*(CHARTS if everything else ()), *charts] for s in _expanded(chart)))
    if not sources:
        raise InputError("No chart is named. Name one, such as engel-1, or give --all; `nomograms list` shows them.")
    if len(sources) > 1 and any(map(is_equation, sources)):
        raise InputError("An equation is drawn on its own. Put it in quotes, and its ranges after it like x=0..10.")
    if len(sources) == 1:
        return [(sources[0], settings)]
    if output is not None and not is_folder(output):
        raise InputError(f"{len(sources)} charts cannot share the file {output}. Give a folder to -o.")
    requests = [resolve(source) for source in sources]
    names = [request.name.casefold() for request in requests]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"Two charts would both be written to {twice}.pdf. Draw them one at a time with -o.")
    taken = [[setting.name for setting in (*request.chart.settings, *SHEET_SETTINGS)] for request in requests]
    given = by_known_name("setting", settings.items(), list(dict.fromkeys(key for keys in taken for key in keys)))
    batch = [(source, {k: given[k] for k in keys if k in given}) for source, keys in zip(sources, taken, strict=True)]
    for source, own_settings in batch:
        resolve(source, own_settings)
    return list(batch)


def _expanded(chart: str) -> list[Source]:
    if chart in CHARTS or not os.path.isdir(chart):  # noqa: PTH112 (Path.is_dir raises on an overlong name)
        return [chart]
    layouts = sorted(Path(chart).glob("*.toml"))
    if not layouts:
        raise InputError(f"The folder {chart} holds no .toml layout file. Check the path.")
    return list(layouts)
