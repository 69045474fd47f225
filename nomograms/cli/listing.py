"""nomograms list"""

from itertools import groupby

import click

import nomograms
from nomograms.cli.arguments import completing
from nomograms.cli.output import print_columns


@click.command("list")
@click.argument("name", required=False, shell_complete=completing("CHARTS", "TASKS", "TABLES"))
def list_command(name: str | None) -> None:
    """List what is built in; with NAME, its settings, inputs and units.

    \b
    nomograms list
    nomograms list rohrer
    """
    entries = nomograms.list_entries(name)
    if name is None:
        for kind, group in groupby(entries, key=lambda entry: entry.kind):
            click.echo(f"{kind.capitalize()}s:")
            print_columns([(entry.name, entry.summary) for entry in group])
        return
    for entry in entries:
        click.echo(f"{entry.kind.capitalize()} {entry.name}: {entry.summary}")
        rows = [
            (each.name, each.unit, "" if each.default is None else _shown(each.default), each.description)
            for each in entry.parameters
        ]
        print_columns([("KEY", "UNIT", "DEFAULT", "MEANING"), *rows])
        if entry.results:
            print_columns([("RESULT", "UNIT", "MEANING"), *((r.name, r.unit, r.description) for r in entry.results)])


def _shown(default: object) -> str:
    return f"{default:g}" if isinstance(default, float) else str(default).lower()
