"""Arguments that several commands share."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

from nomograms.errors import InputError, shortened

_PAIR = re.compile(r"([^\W\d][\w.′-]*(?:\.(?:marks|levels|zones)\.[^=]+)?)=(.*)", re.DOTALL)
# A comma is a decimal mark, but few would end a decimal in two zeros.
_THOUSANDS = re.compile(r"(?<![\d,])(?<!\d\.)[1-9]\d{0,2},\d00(?![\d,]|\.\d)")
_NO_VARIABLES = ("title", "paper", "scale", "tile", "calibrate", "lang", "font", "form")
_NO_NUMBERS = (*_NO_VARIABLES, "label", "unit", "format")
Command = TypeVar("Command", bound=Callable[..., Any])
gon_option = click.option(
    "--gon", is_flag=True, help="Bare angles (but not latitudes), sheets and printed results are in gon."
)
_SHEET_OPTIONS = (
    click.option("--paper", metavar="SIZE", help="A4, A3, A2, Letter, ... or WxHmm."),
    click.option("--scale", metavar="F|fit", help="Draw afresh at this factor of the size, or as large as fits."),
    click.option("--tile", is_flag=True, help="Split the sheet at true scale over pages of --paper (A4 if none)."),
    click.option("--calibrate", metavar="X,Y", help="The lengths measured on a print of `draw calibration`."),
    click.option("--lang", metavar="en|de", help="The language of the sheet."),
    gon_option,
)


def sheet_options(command: Command) -> Command:
    for option in reversed(_SHEET_OPTIONS):
        command = option(command)
    return command


def table_file_options(command: Command) -> Command:
    """How a CSV file is written, where that cannot be seen from it."""
    encoding = click.option("--encoding", metavar="NAME", help="Of the CSV file, such as cp1250.  [default: detected]")
    decimal = click.option("--decimal", metavar="point|comma", help="Its decimal sign.  [default: detected]")
    return encoding(decimal(command))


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


def split_pairs(arguments: Iterable[str], may_hold_equation: bool = False) -> tuple[list[str], dict[str, object]]:
    """Part the KEY=VALUE arguments from the others. An equation with no space before its = sign looks like one."""
    typed = [
        (argument, None if len(argument) < 200 and Path(argument).is_file() else _PAIR.fullmatch(argument))
        for argument in arguments
    ]
    if may_hold_equation and all(pair for _, pair in typed):
        formulas = (index for index, (_, pair) in enumerate(typed) if pair and _is_formula(pair[1], pair[2]))
        if (index := next(formulas, None)) is not None:
            typed[index] = typed[index][0], None
    return [argument for argument, pair in typed if not pair], _keyed([(pair[1], pair[2]) for _, pair in typed if pair])


def _keyed(typed: list[tuple[str, str]]) -> dict[str, object]:
    """A variable may come twice: with its range, and with its value in one case. The ranges keep their order."""
    twice = {key for key, value in typed if ".." in value} & {key for key, value in typed if ".." not in value}
    pairs: dict[str, object] = {}
    for key, value in sorted(typed, key=lambda pair: pair[0] in twice and ".." not in pair[1]):
        if (grouped := _THOUSANDS.search(value)) and key.rpartition(".")[2].casefold() not in _NO_NUMBERS:
            decimal, whole = float(grouped[0].replace(",", ".")), grouped[0].replace(",", "")
            raise InputError(f"{key}: {grouped[0]} could be {decimal:g} or {whole}. Write one of those.")
        if (name := f"{key}.range" if key in twice and ".." in value else key) in pairs:
            raise InputError(f"'{key}' is given twice. Keep one.")
        pairs[name] = value
    return pairs


def only_pairs(arguments: Iterable[str]) -> dict[str, object]:
    others, pairs = split_pairs(arguments)
    if others:
        raise InputError(
            f"{shortened(others[0])} is not a value. Write each as KEY=VALUE, with no space around the sign."
        )
    return pairs


def _is_formula(key: str, value: str) -> bool:
    is_setting = "." in key or key.casefold() in _NO_VARIABLES
    return not is_setting and ".." not in value and bool(re.search(r"[^\W\d]", re.sub(r"\d[eE][-+]?\d", "", value)))
