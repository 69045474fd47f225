"""Arguments that several commands share."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

from nomograms.errors import InputError

_PAIR = re.compile(r"([^\W\d][\w.-]*)=(.*)", re.DOTALL)


Command = TypeVar("Command", bound=Callable[..., Any])
_SHEET_OPTIONS = (
    click.option("--paper", metavar="SIZE", help="A4, A3, A2, Letter, ... or WxHmm."),
    click.option("--scale", metavar="F|fit", help="Draw afresh at this factor of the size, or as large as fits."),
    click.option("--tile", is_flag=True, help="Split the sheet at true scale over pages of --paper (A4 if none)."),
    click.option("--calibrate", metavar="X,Y", help="The lengths measured on a print of `draw calibration`."),
    click.option("--lang", metavar="en|de", help="The language of the sheet."),
)


def sheet_options(command: Command) -> Command:
    for option in reversed(_SHEET_OPTIONS):
        command = option(command)
    return command


def completing(*catalogues: str) -> Callable[[click.Context, click.Parameter, str], list[CompletionItem]]:
    """Completes built-in names, and file names where none fits."""

    def complete(_context: click.Context, _parameter: click.Parameter, typed: str) -> list[CompletionItem]:
        from nomograms.charts import catalogue

        names = dict.fromkeys(
            name for each in catalogues for name in getattr(catalogue, each) if name.startswith(typed)
        )
        return [CompletionItem(name) for name in names] or [CompletionItem(typed, type="file")]

    return complete


def given(options: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in options.items() if value not in (None, False)}


def split_pairs(arguments: Iterable[str]) -> tuple[list[str], dict[str, object]]:
    """Part the KEY=VALUE arguments from the others."""
    others: list[str] = []
    pairs: dict[str, object] = {}
    for argument in arguments:
        pair = _PAIR.fullmatch(argument)
        if not pair or (len(argument) < 200 and Path(argument).is_file()):
            others.append(argument)
        elif pair[1] in pairs:
            raise InputError(f"'{pair[1]}' is given twice. Keep one.")
        else:
            pairs[pair[1]] = pair[2]
    return others, pairs
