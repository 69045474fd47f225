"""Working a whole file of cases."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from nomograms.api.job import Job
from nomograms.api.request import Function, Source
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError, warn
from nomograms.inputs.records import Row
from nomograms.inputs.rows import Rows, read_rows
from nomograms.inputs.settings import CENTESIMAL, warn_of_bare_degrees
from nomograms.render.csv_text import csv_text
from nomograms.render.files import write_whole

_CHUNK = 2000


@dataclass(frozen=True)
class SolvedFile:
    """The cases of a file with their results. A bad row keeps its place, with its fault in the last column."""

    csv: str
    count: int
    faults: Mapping[int, str]  # by line of the file that was read


def solve_csv(
    task: Source | Function,
    file: Source,
    output: Source | None = None,
    *,
    inputs: Mapping[str, object] | None = None,
    progress: Callable[[int, int], None] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    like_input: bool = False,
) -> SolvedFile:
    """Work every row of a CSV file or a workbook.

    `inputs` hold settings, and values for columns or cells that the file lacks. `progress` gets (done, all).
    `encoding` and `decimal` ("point" or "comma") say how the file is written, where that cannot be seen from it.
    With `like_input` the results have its separator and decimal sign.
    """
    if output is not None and Path(output).suffix.lower() != ".csv":
        raise InputError(f"A file of cases is answered in CSV. End {output} in .csv, or leave -o out.")
    job = Job(task, inputs or {})
    table = read_rows(
        Path(file), job.task.inputs, job.needed, given=job.given, gon=job.gon, encoding=encoding, decimal=decimal
    )
    if output is not None and Path(output).exists() and Path(output).samefile(file):
        raise InputError(f"{output} is the file of cases itself. Choose another name for the results.")
    _warn_of_defaults(job, table)
    _warn_of_unused_settings(job, table)
    warn_of_bare_degrees(job.task.inputs, table.bare_angles(), job.settings)
    sheet = _Results(job, table, like_input)
    texts = [csv_text([sheet.headings()], sheet.separator)]
    faults: dict[int, str] = {}
    for start in range(0, len(table.rows), _CHUNK):
        rows = table.rows[start : start + _CHUNK]
        answers = sheet.answers(rows)
        faults |= {row.line: cells[-1] for row, cells in zip(rows, answers, strict=True) if cells[-1]}
        texts.append(csv_text(answers, sheet.separator))
        if progress:
            progress(start + len(rows), len(table.rows))
    solved = SolvedFile("".join(texts), len(table.rows), faults)
    if output is not None:
        # Excel takes a file for UTF-8 only by its byte-order mark.
        write_whole(Path(output), solved.csv.encode("utf-8-sig" if like_input else "utf-8"))
    return solved


def _warn_of_defaults(job: Job, table: Rows) -> None:
    """A default may stand in for a value that the file has under another heading, or has lost."""
    defaults = {name: value for name, value in job.defaults.items() if value is not None and name not in job.given}
    lacking = [f"{name} = {value:g}" for name, value in defaults.items() if name not in table.columns]
    if lacking and (unused := table.unused_numbers()):
        warn(
            f"{table.path}: every row takes the default {' and '.join(lacking)}, and the numbers under "
            f"{', '.join(unused)} are not used. If they are inputs, "
            f"head them as `nomograms list {job.task.name}` shows."
        )
    for name in (name for name in defaults if name in table.columns):
        if lines := [row.line for row in table.rows if not table.cell(row, name)]:
            others = f" and {len(lines) - 1} more" if len(lines) > 1 else ""
            warn(
                f"{table.path}: {name} is empty on line {lines[0]}{others}, and takes its default, {defaults[name]:g}."
            )


def _warn_of_unused_settings(job: Job, table: Rows) -> None:
    for index in table.other_indices:
        name = re.split(r"\s*[(\[]", table.header.cells[index])[0].casefold()
        if name in job.settings:
            warn(
                f"{table.path}: the column {name} is not used, as that setting holds for all rows alike. "
                f"Give it as {name}=VALUE."
            )


class _Results:
    """The table that is written: the file's other columns, the inputs as they were read, the results and any fault."""

    def __init__(self, job: Job, table: Rows, like_input: bool) -> None:
        self.job = job
        self.table = table
        self.decimal_mark = table.decimal_mark if like_input else "."
        self.separator = (table.separator or (";" if self.decimal_mark == "," else ",")) if like_input else ","
        filled = {name for name, value in job.defaults.items() if name in table.columns or value is not None}
        unfilled = [each for each in job.task.outputs if each.finds not in filled]
        self.outputs = unfilled if any(each.finds for each in unfilled) else job.task.outputs

    def headings(self) -> list[str]:
        others = (self.table.header.cells[index] for index in self.table.other_indices)
        results = (f"{each.name}_{kind}" for each in self.outputs for kind in ("chart", "exact"))
        return [*others, *self.job.defaults, *results, "error"]

    def answers(self, rows: Sequence[Row]) -> list[list[str]]:
        others, blanks = self.table.other_indices, [""] * 2 * len(self.outputs)
        answers, cases, sound = [], [], []
        for row in rows:
            answers.append([row.cell(index) for index in others])
            try:
                cases.append(self._case(row))
            except InputError as error:
                answers[-1] += [*(self.table.cell(row, name) for name in self.job.defaults), *blanks, str(error)]
            else:
                sound.append(answers[-1])
        if not cases:
            return answers
        inputs = dict(zip(self.job.defaults, floats(cases).T, strict=True))
        with self.job.lettered():
            outcome = self.job.work(inputs)
        lacking = floats([math.nan] * len(cases))
        as_read = [
            self._written(inputs[each.name], each.unit if each.follows_gon else "") for each in self.job.task.inputs
        ]
        results = [
            self._written(kind.get(each.name, lacking), each.unit)
            for each in self.outputs
            for kind in (outcome.chart, outcome.exact)
        ]
        for index, cells in enumerate(sound):
            cells += [column[index] for column in as_read]
            cells += blanks if index in outcome.refusals else [column[index] for column in results]
            cells.append(outcome.refusals.get(index, ""))
        return answers

    def _case(self, row: Row) -> list[float]:
        filled, values = self.table.values_of(row), []
        for name, default in self.job.defaults.items():
            if name not in filled and name in self.job.needed:
                raise InputError(f"{name} is empty. Fill it in.")
            values.append(filled.get(name, math.nan if default is None else default))
        return values

    def _written(self, values: Floats, unit: str) -> list[str]:
        if self.job.gon and unit in CENTESIMAL:
            values = values / CENTESIMAL[unit].size
        return ["" if math.isnan(each) else f"{each:z.12g}".replace(".", self.decimal_mark) for each in values.tolist()]
