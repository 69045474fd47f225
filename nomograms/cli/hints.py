"""Cures for slips in a command line, where click's own would point the wrong way."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

import click

from nomograms.errors import InputError

_MEASURED_LENGTH = re.compile(r"(\d{2,3}(?:[.,]\d{1,2})?)(?:mm)?[,;]?")
_ALIKE = 0.8  # difflib's ratio for a slip of one letter in five


def check_calibration_is_one_word(arguments: Sequence[str]) -> None:
    """A second length after --calibrate would be taken for the name of a chart."""
    words = [part for argument in arguments for part in re.split("(?<=^--calibrate)=", argument)]
    for option, *lengths in zip(words, words[1:], words[2:], strict=False):
        x, y = map(_MEASURED_LENGTH.fullmatch, lengths)
        if option == "--calibrate" and x and y:
            joined = ",".join(length[1].replace(",", ".") for length in (x, y))
            raise InputError(f"--calibrate takes both lengths as one word, with no space. Write --calibrate {joined}.")


def setting_typed_as_option(error: click.NoSuchOption, arguments: Sequence[str]) -> InputError | None:
    """The cure for `--latitude 52`. None where a real option was misspelt, or no value follows."""
    option = error.option_name
    if not option.startswith("--"):
        return None
    key = option.removeprefix("--").replace("-", "_")
    settings = _setting_names()
    if key not in settings and get_close_matches(option, error.possibilities or [], 1, _ALIKE):
        return None
    value = _value_after(option, arguments)
    nearest = get_close_matches(key, settings, 1, _ALIKE)
    if value is None and not nearest:
        return None
    pair = f"{nearest[0] if nearest else key}={value or 'true'}"
    return InputError(f"There is no option {option}. A setting or an input is written without dashes: {pair}.")


def _value_after(option: str, arguments: Sequence[str]) -> str | None:
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=True):
        if argument.startswith(f"{option}="):
            return argument.partition("=")[2]
        if argument == option and re.fullmatch(r"(?:-\d|[^-=])[^=]*", following):
            return following
    return None


def _setting_names() -> set[str]:
    from nomograms.api.listing import list_entries

    return {parameter.name for entry in list_entries() for parameter in entry.parameters}
