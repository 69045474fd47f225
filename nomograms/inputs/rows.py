"""Tables as people save them: a workbook, or text in any usual encoding, separator and decimal mark."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from msgspec import Struct

from nomograms.errors import InputError, shortened, warn
from nomograms.inputs.decimal_marks import MARKS, decimal_marks, grouping_mark
from nomograms.inputs.files import read_bytes, text_of
from nomograms.inputs.headings import Heading, HeadingReader, find_columns
from nomograms.inputs.records import SEPARATORS, Row, split_rows
from nomograms.inputs.settings import DEGREES, Setting, choose
from nomograms.inputs.workbooks import is_workbook, read_sheets
from nomograms.structs import replace

LIMIT_MB = 64
MOST_COLUMNS = 500
_HEADER_WITHIN_ROWS = 40
_BARE = re.compile(r"[-+−–]?[\d.,'’\s]*\d[.,]?(?:[eE][-+]?\d+)?")
_IN_THREE_PARTS = re.compile(
    r"[-+−]?\d+[- ]\d\d?[- ]\d\d?(?:[.,]\d+)?"
)  # degrees, minutes and seconds, or gon, c and cc
_PLAIN_ANGLE = re.compile(r"[-+]?\d{1,3}(?:\.\d*)?")
_STARTS_AS_NUMBER = re.compile(r"[-+−–]?[.,]?\d")
_LABEL = re.compile(r"(?:point|station|name|id|no|nr|number|punkt|pkt|line|case|date|datum|time|code|#|\W|_)+", re.I)


class Column(Struct, frozen=True):
    """The column that holds an input."""

    setting: Setting
    index: int
    unit: str  # that its heading gives
    decimal_mark: str = ""  # empty where the file does not show it
    is_stated: bool = False  # the user named the decimal mark, so the other one groups thousands

    def read(self, cell: str, gon: bool) -> Any:
        mark = grouping_mark(cell)
        if not mark or mark == self.decimal_mark or self.setting.is_text:
            return self._read(cell, gon)
        whole = cell.replace(mark, "", 1)
        try:
            value = self._read(whole, gon)
        except InputError:
            return self._read(cell, gon)  # 91.500 is an angle only as a decimal
        if self.is_stated:
            return value
        raise InputError(
            f"{self.setting.name}: {shortened(cell)} could be a decimal or {whole}. Save it without a thousands "
            "separator, or name the file's decimal sign with --decimal point or --decimal comma."
        )

    def _read(self, cell: str, gon: bool) -> Any:
        if self.unit and _IN_THREE_PARTS.fullmatch(cell):
            if self.unit == "gon":
                raise InputError(
                    f"{self.setting.name}: {shortened(cell)} is not a number of gon. Write it like 88.316."
                )
        elif self.unit and _BARE.fullmatch(cell):
            cell += self.unit
        return self.setting.read(cell, gon)


class Rows(Struct, frozen=True):
    path: Path
    header: Row
    columns: dict[str, Column]  # by the name of the input
    rows: list[Row]
    separator: str  # empty for a workbook
    decimal_mark: str
    gon: bool
    is_even: bool  # most rows are as wide as the header, so a wider one has a comma too many

    @property
    def other_indices(self) -> list[int]:
        """Of the columns that have a heading and hold no input."""
        taken = {column.index for column in self.columns.values()}
        return [index for index, heading in enumerate(self.header.cells) if heading and index not in taken]

    def cell(self, row: Row, name: str) -> str:
        return row.cell(self.columns[name].index) if name in self.columns else ""

    def values_of(self, row: Row) -> dict[str, Any]:
        """The inputs that a row fills."""
        is_split = self.is_even and row.width > self.header.width and re.search(r"\d,\d+(?:,|$)", ",".join(row.cells))
        if len(row.cells) > len(self.header.cells) or is_split:
            raise InputError(
                f"It has {row.width if is_split else len(row.cells)} cells under {len(self.header.cells)} headings. "
                "Give every column a heading. If it has decimal commas, put such numbers in quotes or part the "
                "cells with semicolons."
            )
        return {
            name: column.read(cell, self.gon)
            for name, column in self.columns.items()
            if (cell := row.cell(column.index))
        }

    def bare_angles(self) -> dict[str, float]:
        """For each column that has angles whose unit neither cell nor heading gives, the largest of them."""
        largest = {}
        for name, column in self.columns.items():
            if column.setting.unit == DEGREES and not column.unit:
                cells = (row.cell(column.index).replace(",", ".") for row in self.rows)
                if numbers := [float(cell) for cell in cells if _PLAIN_ANGLE.fullmatch(cell)]:
                    largest[name] = max(numbers)
        return largest

    def unused_numbers(self, besides: Collection[int] = ()) -> list[str]:
        """The columns that hold numbers but no input, as a message names them. Names of points do not count."""
        taken = {column.index for column in self.columns.values()} | set(besides)
        return [
            shortened(heading) if heading else f"column {index + 1}"
            for index, heading in enumerate(self.header.cells)
            if index not in taken
            and not _LABEL.fullmatch(heading[:30])
            and any(_STARTS_AS_NUMBER.match(row.cell(index)) for row in self.rows)
        ]


class _Table(Struct, frozen=True):
    """The rows of a file, with the one that names most inputs as the header."""

    separator: str
    rows: list[Row]
    header: Row


def read_rows(
    path: Path,
    inputs: Sequence[Setting],
    needed: Sequence[str],
    *,
    given: Collection[str] = (),
    gon: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Rows:
    """`given` are the inputs that have a value apart from the file. `decimal` is "point" or "comma"."""
    stated_mark = decimal and (decimal if decimal in MARKS.values() else MARKS[choose("decimal sign", decimal, MARKS)])
    data, reader = read_bytes(path, LIMIT_MB), HeadingReader(inputs)
    table = _in_workbook(path, data, reader) if is_workbook(data) else _in_text(text_of(path, data, encoding), reader)
    if table is None:
        names = needed or [each.name for each in inputs]
        raise InputError(
            f"{path} has no row of headings. Head its columns with {', '.join(names)}, "
            "and part them with commas, semicolons or tabs."
        )
    header = table.header
    if len(header.cells) > MOST_COLUMNS:
        raise InputError(f"{path} has more than the limit of {MOST_COLUMNS} columns. Remove those that are not needed.")
    headings = find_columns(path, header.cells, reader, needed, given)
    rows = [row for row in table.rows if row.line > header.line and row.cells != header.cells]
    if rows and (units := _units_in(rows[0], headings, reader)) is not None:
        headings = {index: replace(each, unit=each.unit or units.get(index, "")) for index, each in headings.items()}
        rows = [row for row in rows if row.cells != rows[0].cells]
    if not rows:
        raise InputError(f"{path} has no rows under its headings. Add one line for each.")
    _check_one_table(path, rows, headings, reader)
    by_name = {each.name: each for each in inputs}
    numbers = [
        [] if by_name[heading.name].is_text else [row.cell(index) for row in rows]
        for index, heading in headings.items()
    ]
    marks = decimal_marks(numbers, table.separator)
    columns = {
        heading.name: Column(by_name[heading.name], index, heading.unit, stated_mark or mark, bool(stated_mark))
        for (index, heading), mark in zip(headings.items(), marks.by_column, strict=True)
    }
    is_even = table.separator == "," and 2 * sum(row.width == header.width for row in rows) >= len(rows)
    read = Rows(path, header, columns, rows, table.separator, stated_mark or marks.of_file, gon, is_even)
    _warn_of_title_in_gon(read, table)
    return read


def _header_of(rows: Iterable[Row], reader: HeadingReader) -> tuple[int, Row | None]:
    """The first of the rows that name most inputs, and how many it names."""
    counted = ((reader.count_in(row.cells[:MOST_COLUMNS]), row) for row in islice(rows, _HEADER_WITHIN_ROWS))
    return max((pair for pair in counted if pair[0]), key=lambda pair: pair[0], default=(0, None))


def _in_text(text: str, reader: HeadingReader) -> _Table | None:
    lines = text.split("\n")
    headers = {separator: _header_of(split_rows(lines, separator), reader) for separator in SEPARATORS}
    separator = max(headers, key=lambda each: headers[each][0])
    _, header = headers[separator]
    return _Table(separator, list(split_rows(lines, separator)), header) if header else None


def _in_workbook(path: Path, data: bytes, reader: HeadingReader) -> _Table | None:
    sheets = read_sheets(path, data)
    headers = {name: _header_of(rows, reader) for name, rows in sheets.items()}
    most = max((count for count, _ in headers.values()), default=0)
    tables = {name: header for name, (count, header) in headers.items() if header and count == most}
    if not tables:
        return None
    name = next(iter(tables))
    if sum(count > 1 for count, _ in headers.values()) > 1 or len(tables) > 1:
        warn(f"{path}: only the sheet {shortened(name)} is read. Save another as a file of its own to have it read.")
    return _Table("", sheets[name], tables[name])


def _units_in(row: Row, headings: dict[int, Heading], reader: HeadingReader) -> dict[int, str] | None:
    """The units by column, if this row has only units and dashes under the inputs' headings."""
    filled = [index for index in headings if row.cell(index).strip("-–[]() ")]
    units = {index: unit for index in filled if (unit := reader.unit(row.cell(index)))}
    is_blank = not any(row.cell(index) for index in headings)
    return units if len(units) == len(filled) and not is_blank else None


def _check_one_table(path: Path, rows: Sequence[Row], headings: dict[int, Heading], reader: HeadingReader) -> None:
    """Under other headings further down, numbers would be read for the wrong inputs or in the wrong units."""
    for row in rows:
        words = [cell for index in headings if (cell := row.cell(index))[:1].isalpha()]
        if len(words) >= max(2, len(headings) - 1) and reader.count_in(words) > 1:
            raise InputError(f"{path} has other headings on line {row.line}. Put each table into a file of its own.")


def _warn_of_title_in_gon(read: Rows, table: _Table) -> None:
    title = " ".join(cell for row in table.rows if row.line < table.header.line for cell in row.cells)
    if not read.gon and re.search(r"\b(?:gons?|neugrad)\b", title, re.IGNORECASE) and read.bare_angles():
        warn(f"{read.path} speaks of gon above its headings, but its bare angles are read as degrees. Add --gon.")
