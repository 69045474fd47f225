"""The rows of a table as cells of text, before any of them has a meaning."""

import csv
import re
from collections.abc import Iterator, Sequence

from msgspec import Struct

SEPARATORS = ",;\t|"
_LONGEST_ROW_LINES = 10


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its point is surely a decimal one."""


class Row(Struct, frozen=True):
    line: int
    cells: list[str]  # up to the last that is filled
    width: int  # counting the empty cells at its end

    @classmethod
    def of(cls, line: int, cells: list[str]) -> "Row":
        end = len(cells)
        while end and not cells[end - 1]:
            end -= 1
        return cls(line, cells[:end], len(cells))

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def split_rows(lines: Sequence[str], separator: str) -> Iterator[Row]:
    """Rows that are not empty. A quote that is never closed spoils only its own line."""
    index = 0
    while index < len(lines):
        cells, taken = lines[index].split(separator), 1
        if '"' in lines[index] and any(cell.lstrip().startswith('"') for cell in cells):
            following = (line + "\n" for line in lines[index : index + _LONGEST_ROW_LINES])
            reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
            try:
                cells, taken = next(reader), reader.line_num
            except csv.Error:
                cells = [re.sub(r'^\s*"(.*)"\s*$', r"\1", cell) for cell in cells]
        row = Row.of(index + 1, [cell.strip() for cell in cells])
        if row.cells:
            yield row
        index += taken
