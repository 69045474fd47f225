"""The options of an equation's chart as a whole, and reading each from what a user typed."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from nomograms.errors import InputError, shortened
from nomograms.formula.problem.options import parse_text
from nomograms.inputs.settings import Setting, one_of, parse_flag, read_settings

_LONGEST_NOTE = 600  # characters; more would leave the figure too little of the page
_LONGEST_SOURCE = 300
CHART_OPTIONS = ("curves", "order", "orientation", "note", "source", "bare")


def read_chart_options(typed: Mapping[str, object], names: Sequence[str]) -> dict[str, Any]:
    """The fields of a Problem that these options set. `names` are the chart's variables."""
    settings = (
        Setting("curves", "the variable that a network shows as curves", partial(_variable, names), ""),
        Setting("order", "the variables from left to right, as in a,b,c", partial(_order, names), ()),
        Setting("orientation", "of the page", one_of("orientation", ("portrait", "landscape")), ""),
        Setting("note", "the author's own text", partial(parse_text, longest=_LONGEST_NOTE), ""),
        Setting("source", "where the equation comes from", partial(parse_text, longest=_LONGEST_SOURCE), ""),
        Setting("bare", "leaves only the figure", parse_flag, False),
    )
    return read_settings(settings, typed)


def _variable(names: Sequence[str], typed: object) -> str:
    name = str(typed).strip()
    if name not in names:
        raise InputError(f"{shortened(name)} is not a variable of this chart. Choose from {', '.join(names)}.")
    return name


def _order(names: Sequence[str], typed: object) -> tuple[str, ...]:
    """Two or more different variables, from a list or from a text such as a,b,c."""
    listed = typed if isinstance(typed, list | tuple) else re.findall(r"[^\s,;]+", str(typed))
    order = tuple(_variable(names, each) for each in listed)
    if len(order) < 2 or len(set(order)) < len(order):
        raise InputError(f"Name two or more variables, each of them once, like order={','.join(names)}.")
    return order
