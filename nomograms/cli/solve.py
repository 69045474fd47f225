"""nomograms solve"""

import json
import sys
import textwrap
from collections.abc import Mapping

import click

import nomograms
from nomograms.cli.arguments import completing, given, only_pairs, sheet_options
from nomograms.cli.output import print_columns, print_drawn
from nomograms.errors import InputError

_MOST_FAULTS_SHOWN = 50


@click.command()
@click.argument("task", metavar="TASK|CHART", shell_complete=completing("TASKS"))
@click.argument("arguments", nargs=-1, metavar="KEY=VALUE...")
@click.option(
    "-o", "--output", metavar="FILE", help="Draw the working into a .pdf, .svg or .png; with --csv, a .csv file."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--csv", "cases", metavar="FILE", help="Work every row of this file, and write CSV.")
@sheet_options
def solve(
    task: str, arguments: tuple[str, ...], output: str | None, as_json: bool, cases: str | None, **sheet: object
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
        _solve_file(task, cases, output, inputs)
        return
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
        click.echo()
        print_columns(solution.to_rows(), indent="", flush_right_from=1)
    if solution.drawn:
        print_drawn(solution.drawn, to_stderr=as_json)


def _solve_file(task: str, cases: str, output: str | None, inputs: Mapping[str, object]) -> None:
    with click.progressbar(length=1000, label="Solving", file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
        solved = nomograms.solve_csv(
            task, cases, output, inputs=inputs, progress=lambda done, count: bar.update(1000 * done // count - bar.pos)
        )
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
