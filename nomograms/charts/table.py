"""What every table offers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from nomograms.inputs.settings import Setting

Cell = float | str | None


@dataclass(frozen=True)
class Column:
    key: str  # heads the column in CSV, in every language
    heading: str
    cells: Sequence[Cell]  # a column may end before the others
    decimals: int = 0


@dataclass(frozen=True)
class Contents:
    title: str
    formula: str
    remark: str
    columns: Sequence[Column]


@dataclass(frozen=True)
class TableKind:
    name: str
    summary: str
    settings: Sequence[Setting]
    build: Callable[[Mapping[str, Any]], Contents]
