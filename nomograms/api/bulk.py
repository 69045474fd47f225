"""Working a whole file of cases."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from nomograms.api.job import Job
from nomograms.api.request import Function, Source
from nomograms.claims.task import Output
from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError
from nomograms.inputs.rows import Row, Rows, read_rows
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
) -> SolvedFile:
    """`inputs` hold settings, and values for columns or cells that the file lacks. `progress` gets (done, all)."""
    if output is not None and Path(output).suffix.lower() != ".csv":
        raise InputError(f"A file of cases is answered in CSV. End {output} in .csv, or leave -o out.")
    job = Job(task, inputs or {})
    names = [setting.name for setting in job.task.inputs]
    table = read_rows(Path(file), names, job.needed, [setting.unit for setting in job.task.inputs])
    if output is not None and Path(output).exists() and Path(output).samefile(file):
        raise InputError(f"{output} is the file of cases itself. Choose another name for the results.")
    others = [index for index, heading in enumerate(table.headings) if heading and heading not in names]
    filled = {name for name in names if name in table.headings or job.defaults[name] is not None}
    outputs = [each for each in job.task.outputs if each.finds not in filled] or job.task.outputs
    results = [f"{each.name}_{kind}" for each in outputs for kind in ("chart", "exact")]
    texts = [csv_text([[*(table.headings[index] for index in others), *names, *results, "error"]])]
    faults: dict[int, str] = {}
    for start in range(0, len(table.rows), _CHUNK):
        rows = table.rows[start : start + _CHUNK]
        answers = _answers(job, outputs, table, rows)
        faults |= {row.line: cells[-1] for row, cells in zip(rows, answers, strict=True) if cells[-1]}
        copied = ([row.cells[index] if index < len(row.cells) else "" for index in others] for row in rows)
        texts.append(csv_text([*first, *rest] for first, rest in zip(copied, answers, strict=True)))
        if progress:
            progress(start + len(rows), len(table.rows))
    solved = SolvedFile("".join(texts), len(table.rows), faults)
    if output is not None:
        write_whole(Path(output), solved.csv.encode())
    return solved


def _answers(job: Job, outputs: Sequence[Output], table: Rows, rows: Sequence[Row]) -> list[list[str]]:
    """For each row its inputs, its results and its fault."""
    names, blanks = list(job.defaults), [""] * 2 * len(outputs)
    answers, cases, sound = [], [], []
    for row in rows:
        try:
            cases.append(_case(job, table, row))
        except InputError as error:
            typed = dict(zip(table.headings, row.cells, strict=False))
            answers.append([*(typed.get(name, "") for name in names), *blanks, str(error)])
        else:
            answers.append([_written(value) for value in cases[-1]])
            sound.append(answers[-1])
    if cases:
        with job.lettered():
            outcome = job.work(dict(zip(names, floats(cases).T, strict=True)))
        columns = [
            kind.get(each.name, [math.nan] * len(cases)) for each in outputs for kind in (outcome.chart, outcome.exact)
        ]
        for index, (cells, values) in enumerate(zip(sound, floats(columns).T.tolist(), strict=True)):
            cells += [*blanks, outcome.refusals[index]] if index in outcome.refusals else [*map(_written, values), ""]
    return answers


def _case(job: Job, table: Rows, row: Row) -> list[float]:
    cells, values = table.cells_of(row), []
    for setting in job.task.inputs:
        if setting.name in cells:
            values.append(setting.read(table.check_number(setting.name, cells[setting.name])))
        elif setting.name in job.needed:
            raise InputError(f"{setting.name} is empty. Fill it in.")
        else:
            values.append(math.nan if job.defaults[setting.name] is None else job.defaults[setting.name])
    return values


def _written(value: float) -> str:
    return "" if math.isnan(value) else f"{value:z.12g}"
