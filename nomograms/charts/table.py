"""What every table offers."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from msgspec import Struct

from nomograms.inputs.settings import Setting

Cell = float | str | None


class Column(Struct, frozen=True):
    key: str  # heads the column in CSV, in every language
    heading: str
    cells: Sequence[Cell]  # a column may end before the others
    decimals: int = 0


class Contents(Struct, frozen=True):
    title: str
    formula: str
    remark: str
    columns: Sequence[Column]


class TableKind(Struct, frozen=True):
    name: str
    summary: str
    settings: Sequence[Setting]
    build: Callable[[Mapping[str, Any]], Contents]
