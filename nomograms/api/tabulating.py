"""The authors' tables, computed for any settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from nomograms.api.request import SHEET_SETTINGS, Source
from nomograms.charts.catalogue import find_table
from nomograms.charts.table import Cell, Column, Contents
from nomograms.errors import InputError
from nomograms.inputs.settings import read_settings
from nomograms.language import localized, speaking
from nomograms.render.csv_text import csv_text
from nomograms.render.files import write_whole
from nomograms.render.paper import find_paper

TABLE_SETTINGS = tuple(setting for setting in SHEET_SETTINGS if setting.name in ("paper", "lang", "gon"))


@dataclass(frozen=True)
class Table:
    """A computed table. `rows` are unrounded, with None where a column has ended."""

    name: str
    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    _written: tuple[tuple[str, ...], ...] = field(default=(), repr=False)

    def to_rows(self) -> list[tuple[str, ...]]:
        """The table rounded and written out for a person, under a row of headings."""
        return list(self._written)


def make_table(name: str, output: Source | None = None, *, settings: Mapping[str, object] | None = None) -> Table:
    """`output` is a .csv or .pdf file."""
    kind, suffix = find_table(name), Path(output or "").suffix.lower()
    if output is not None and suffix not in (".csv", ".pdf"):
        raise InputError(f"Cannot tell a table's format from the name {output}. End it in .csv or .pdf.")
    values = read_settings((*kind.settings, *TABLE_SETTINGS), settings or {})
    with speaking(values["lang"]):
        contents = kind.build(values)
        keys = tuple(column.key for column in contents.columns)
        plain = list(zip_longest(*map(_rounded, contents.columns), fillvalue=""))
        written = [tuple(column.heading for column in contents.columns), *(tuple(map(localized, row)) for row in plain)]
        if output is not None:
            paper_mm = (values["paper"] or find_paper("A4")).size_mm
            data = csv_text([keys, *plain]).encode() if suffix == ".csv" else _typeset(contents, written, paper_mm)
            write_whole(Path(output), data)
    rows = tuple(zip_longest(*(column.cells for column in contents.columns)))
    return Table(kind.name, f"{contents.title}: {contents.formula}", keys, rows, tuple(written))


def _rounded(column: Column) -> list[str]:
    return [cell or "" if isinstance(cell, str | None) else f"{cell:z.{column.decimals}f}" for cell in column.cells]


def _typeset(contents: Contents, written: list[tuple[str, ...]], paper_mm: tuple[float, float]) -> bytes:
    from nomograms.drawing.page.tabular import table_pages
    from nomograms.render.document import Document
    from nomograms.render.pdf import render_pdf

    pages = table_pages(contents.title, contents.formula, contents.remark, written, paper_mm)
    return render_pdf(Document(contents.title, pages))
