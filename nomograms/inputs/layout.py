"""Layout files: TOML that names a chart and its settings. They are data; nothing in them is executed."""

import re
import tomllib
from pathlib import Path
from typing import Any

from nomograms.errors import InputError, shortened, warn
from nomograms.inputs.decimal_marks import grouping_mark
from nomograms.inputs.files import read_text

LIMIT_MB = 1
_DRAWN_SUFFIXES = (".pdf", ".svg", ".png", ".html")

# Slips that have only one meaning, as word processors and decimal commas bring them in.
_REPAIRS = (
    (re.compile(r"^(\s*[\w-]+\s*=\s*)[“”„](.*)[“”](\s*(?:#.*)?)$"), r'\1"\2"\3'),
    (re.compile(r"^(\s*[\w-]+\s*=\s*[+-]?\d+),(\d+\s*(?:#.*)?)$"), r"\1.\2"),
    (re.compile(r"^(\s*[\w-]+)\s*=\s*"), r"\1 = "),
    (re.compile(r"^\s+|\s+$"), ""),
)


def read_layout(path: Path) -> dict[str, Any]:
    if path.suffix.lower() in _DRAWN_SUFFIXES:
        raise InputError(f"{path} is a drawn file. Give the equation, layout file or chart from which it was drawn.")
    text = read_text(path, LIMIT_MB)
    try:
        return _parsed(text)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.strip().rpartition("\n")[2]
        raise InputError(
            f'{path} is not a layout file: {error} in {shortened(line)}. Write each line as key = "value".'
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f'{path} nests too deeply or holds a huge number. Write each line as key = "value".') from None


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        lines = text.split("\n")
        layout = tomllib.loads("\n".join(map(_repaired, lines)))
    for number, line in enumerate(lines, start=1):
        if grouping_mark(line.partition("=")[2].strip()) == ",":
            warn(
                f"The comma in {shortened(line.strip())} on line {number} is read as a decimal sign. "
                "If it groups thousands, remove it."
            )
    return layout


def _repaired(line: str) -> str:
    if len(line) <= 1000:
        for slip, cure in _REPAIRS:
            line = slip.sub(cure, line)
    return line
