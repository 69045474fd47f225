"""nomograms solve"""

import json
import sys
import textwrap
from collections.abc import Callable
from functools import partial

import click

import nomograms
from nomograms.cli.arguments import completing, given, only_pairs, sheet_options, table_file_options
from nomograms.cli.output import print_columns, print_drawn
from nomograms.errors import InputError

_MOST_FAULTS_SHOWN = 50


@click.command()
@click.argument("task", metavar="TASK|CHART", shell_complete=completing("TASKS"))
@click.argument("arguments", nargs=-1, metavar="KEY=VALUE...")
@click.option(
    "-o", "--output", metavar="FILE", help="Draw the working into a .pdf, .svg, .png or .html; with --csv, a .csv file."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--csv", "cases", metavar="FILE", help="Work every row of this .csv, .xlsx or .ods file, and write CSV.")
@table_file_options
@click.option("--like-input", is_flag=True, help="Write CSV with the separator and decimal sign of the file read.")
@sheet_options
def solve(
    task: str,
    arguments: tuple[str, ...],
    output: str | None,
    as_json: bool,
    cases: str | None,
    encoding: str | None,
    decimal: str | None,
    like_input: bool,
    **sheet: object,
) -> None:
    """Work a task on its chart, step by step, beside the exact result.

    `nomograms list TASK` shows a task's inputs.

    \b
    nomograms solve engel-1 a=50km b=40km
    nomograms solve height s=6729.23 zenith=79:29:03.9 height=1280 ordinate=65km -o worked.pdf
    """
    inputs = only_pairs(arguments) | given(sheet)
    if cases is not None:
        if as_json:
            raise InputError("A file of cases is answered in CSV. Leave --json out.")
        solve_file = partial(
            nomograms.solve_csv,
            task,
            cases,
            output,
            inputs=inputs,
            encoding=encoding,
            decimal=decimal,
            like_input=like_input,
        )
        _print_solved_file(solve_file, cases, output)
        return
    if encoding or decimal or like_input:
        raise InputError("--encoding, --decimal and --like-input are for a file of cases. Name one with --csv.")
    solution = nomograms.solve_task(task, inputs, output)
    if as_json:
        click.echo(json.dumps(solution.to_json()))
    else:
        for number, step in enumerate(solution.steps, start=1):
            click.echo(
                textwrap.fill(
                    step, 100, initial_indent=f"{number:2}. ", subsequent_indent="    ", break_on_hyphens=False
                )
            )
        click.echo(f"\n{_wrapped_inputs(solution.inputs_text)}\n")
        print_columns(solution.to_rows(), indent="", flush_right_from=1)
    if solution.drawn:
        print_drawn(solution.drawn, to_stderr=as_json)


def _wrapped_inputs(text: str) -> str:
    """Lines break only between two inputs."""
    unbroken = text.replace(" ", "\xa0").replace(";\xa0", "; ")
    return textwrap.fill(unbroken, 100, subsequent_indent="    ", break_on_hyphens=False).replace("\xa0", " ")


def _print_solved_file(solve_file: Callable[..., "nomograms.SolvedFile"], cases: str, output: str | None) -> None:
    with click.progressbar(length=1000, label="Solving", file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
        solved = solve_file(progress=lambda done, count: bar.update(1000 * done // count - bar.pos))
    good = solved.count - len(solved.faults)
    click.echo(solved.csv if output is None else f"{output}: {good} of {solved.count} cases solved\n", nl=False)
    for line, fault in list(solved.faults.items())[:_MOST_FAULTS_SHOWN]:
        click.echo(f"Error: {cases}, line {line}: {fault}", err=True)
    if len(solved.faults) > _MOST_FAULTS_SHOWN:
        click.echo(
            f"And {len(solved.faults) - _MOST_FAULTS_SHOWN} more bad rows; the column 'error' names each.", err=True
        )
    if solved.faults:
        raise click.exceptions.Exit(2)
