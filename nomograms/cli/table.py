"""nomograms table"""

import click

import nomograms
from nomograms.cli.arguments import completing, given, gon_option, only_pairs
from nomograms.cli.output import print_columns


@click.command()
@click.argument("name", shell_complete=completing("TABLES"))
@click.argument("arguments", nargs=-1, metavar="[KEY=VALUE]...")
@click.option("-o", "--output", metavar="FILE.csv|FILE.pdf", help="Write the table to a file instead of printing it.")
@click.option("--paper", metavar="SIZE", help="For a PDF.  [default: A4]")
@click.option("--lang", metavar="en|de", help="The language of the headings.")
@gon_option
def table(name: str, arguments: tuple[str, ...], output: str | None, **sheet: object) -> None:
    """Compute one of the authors' tables.

    \b
    nomograms table rohrer-3
    nomograms table engel-1 ellipsoid=grs80 -o engel-1-table.pdf
    """
    made = nomograms.make_table(name, output, settings=only_pairs(arguments) | given(sheet))
    if output is None:
        click.echo(made.title)
        print_columns(made.to_rows(), flush_right_from=0)
    else:
        click.echo(f"{output}: {len(made.rows)} rows")
