"""Tables as people save them: any usual encoding, separator and decimal mark, with or without a title above."""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from itertools import islice
from pathlib import Path

from nomograms.errors import InputError, shortened
from nomograms.inputs.files import read_text

LIMIT_MB = 64
MOST_COLUMNS = 500
_HEADER_WITHIN_ROWS = 40
_LONGEST_ROW_LINES = 10
_WITH_UNIT = r"(.+?)\s*(?:[(\[/]\s*|\bin\s+|[_ ])({})\s*[)\]]?"
_USUAL_UNITS = "mm|cm|dm|m|km|ft|mi|km2|km²|ha|gon|rad|deg|degrees|°"
_BARE = re.compile(r"[-+−]?[\d.,' ]+(?:[eE][-+]?\d+)?")
# A mark that can only be a decimal one, and a number in which the same mark could group thousands.
_DECIMAL = {
    mark: re.compile(rf"[-+−]?(?:[\d{other}]*\d[{mark}](?:\d{{1,2}}|\d{{4,}})|(?:0|\d{{4,}})[{mark}]\d+)")
    for mark, other in (".,", ",.")
}
_GROUPING = {mark: re.compile(rf"[-+−]?[1-9]\d{{0,2}}[{mark}]\d{{3}}") for mark in ".,"}


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Rows:
    """`headings` has the known columns under their proper names, and any others as they were typed."""

    headings: list[str]
    units: list[str]
    rows: list[Row]
    doubtful_mark: str  # a point or comma that may group thousands here, because the file has the other for decimals

    def cells_of(self, row: Row) -> dict[str, str]:
        """A row's filled cells by heading. A bare number gets its heading's unit."""
        if len(row.cells) > len(self.headings):
            raise InputError(
                f"It has {len(row.cells)} cells under {len(self.headings)} headings. If it has decimal commas, "
                "put such numbers in quotes or part the cells with semicolons."
            )
        return {
            heading: cell + unit if unit and _BARE.fullmatch(cell) else cell
            for heading, unit, cell in zip(self.headings, self.units, row.cells, strict=False)
            if cell
        }

    def check_number(self, name: str, cell: str) -> str:
        if (
            self.doubtful_mark
            and self.doubtful_mark in cell
            and _GROUPING[self.doubtful_mark].fullmatch(cell.rstrip("kmcftigonrade°"))
        ):
            whole = cell.replace(self.doubtful_mark, "")
            raise InputError(
                f"{name}: {shortened(cell)} could be a decimal or {whole}. Save it without a thousands separator."
            )
        return cell


def read_rows(path: Path, known: Sequence[str], needed: Sequence[str], own_units: Collection[str] = ()) -> Rows:
    """A heading may end in a usual unit of length or angle, or in one of `own_units`."""
    units_pattern = "|".join([*(re.escape(unit) for unit in own_units if unit), _USUAL_UNITS])
    heading_of = partial(_heading, known=known, with_unit=re.compile(_WITH_UNIT.format(units_pattern)))
    lines = read_text(path, LIMIT_MB).split("\n")
    best: tuple[int, str, Row] | None = None
    for separator in ",;\t|":
        for row in islice(_records(lines, separator), _HEADER_WITHIN_ROWS):
            named = {heading_of(cell)[0] for cell in row.cells[:MOST_COLUMNS]} & set(known)
            if named and (not best or len(named) > best[0]):
                best = len(named), separator, row
    if best is None:
        raise InputError(f"{path} has no row of headings. Head its columns with {', '.join(needed or known)}.")
    _, separator, header = best
    if len(header.cells) > MOST_COLUMNS:
        raise InputError(f"{path} has more than the limit of {MOST_COLUMNS} columns. Remove those that are not needed.")
    headings, units = map(list, zip(*map(heading_of, header.cells), strict=True))
    _check_headings(path, headings, known, needed)
    rows = [row for row in _records(lines, separator) if row.line > header.line and row.cells != header.cells]
    if not rows:
        raise InputError(f"{path} has no rows under its headings. Add one line for each.")
    numbers = [
        cell for row in rows[:2000] for heading, cell in zip(headings, row.cells, strict=False) if heading in known
    ]
    used = {mark for mark, pattern in _DECIMAL.items() if any(map(pattern.fullmatch, numbers))}
    doubtful = "." if used == {","} else "," if used == {"."} or (not used and separator == ",") else ""
    return Rows(headings, units, rows, doubtful)


def _heading(cell: str, known: Sequence[str], with_unit: re.Pattern[str]) -> tuple[str, str]:
    """A column's name and unit."""
    typed = cell[:100].lstrip("# ")
    parts = with_unit.fullmatch(typed)
    for name, unit in [(typed, ""), *([parts.groups()] if parts else [])]:
        alike = [each for each in known if each.casefold() == re.sub(r"[\s-]+", "_", name).casefold()]
        if name in known or len(alike) == 1:
            return name if name in known else alike[0], unit
    return cell, ""


def _check_headings(path: Path, headings: Sequence[str], known: Sequence[str], needed: Sequence[str]) -> None:
    others = {heading[:100].casefold(): heading for heading in headings if heading not in known}
    for name in known:
        if headings.count(name) > 1:
            raise InputError(f"{path} has two columns headed {name}. Keep one.")
        if name not in headings:
            with_other_unit = [typed for typed in others if re.match(rf"{re.escape(name.casefold())}\s*[(\[]", typed)]
            if near := with_other_unit or (
                get_close_matches(name.casefold(), others, 1, 0.85) if len(name) > 3 else []
            ):
                raise InputError(f"{path} has a column {shortened(others[near[0]])}. Did you mean '{name}'? Rename it.")
            if name in needed:
                raise InputError(f"{path} has no column {name}. It needs {', '.join(needed)}.")


def _records(lines: Sequence[str], separator: str) -> Iterator[Row]:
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
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(index + 1, cells)
        index += taken
