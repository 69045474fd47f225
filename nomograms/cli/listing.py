"""nomograms list"""

from itertools import groupby

import click

import nomograms
from nomograms.cli.arguments import completing, gon_option
from nomograms.cli.output import print_columns

_WIDEST_LIMITS = 30


@click.command("list")
@click.argument("name", required=False, shell_complete=completing("CHARTS", "TASKS", "TABLES"))
@gon_option
def list_command(name: str | None, gon: bool) -> None:
    """List what is built in; with NAME, its settings, inputs, units and limits.

    \b
    nomograms list
    nomograms list rohrer
    """
    entries = nomograms.list_entries(name, gon=gon)
    if name is None:
        for kind, group in groupby(entries, key=lambda entry: entry.kind):
            click.echo(f"{kind.capitalize()}s:")
            print_columns([(entry.name, entry.summary) for entry in group])
        return
    for entry in entries:
        click.echo(f"{entry.kind.capitalize()} {entry.name}: {entry.summary}")
        print_columns([("KEY", "UNIT", "DEFAULT", "LIMITS", "MEANING"), *map(_row, entry.parameters)])
        if entry.results:
            print_columns([("RESULT", "UNIT", "MEANING"), *((r.name, r.unit, r.description) for r in entry.results)])


def _row(parameter: "nomograms.Parameter") -> tuple[str, ...]:
    """A long list of choices follows the meaning, so that it does not widen every row."""
    limits, meaning = parameter.limits, parameter.description
    if len(limits) > _WIDEST_LIMITS:
        limits, meaning = "one of these:", f"{limits} ({meaning})"
    return parameter.name, parameter.unit, _shown(parameter.default), limits, meaning


def _shown(default: object) -> str:
    if default is None:
        return ""
    return f"{default:g}" if isinstance(default, float) else str(default).lower()
