"""nomograms plan"""

import json

import click

import nomograms
from nomograms.cli.arguments import given, gon_option, only_pairs, table_file_options
from nomograms.cli.output import print_columns
from nomograms.inputs.settings import choose
from nomograms.language import languages, speaking


@click.command()
@click.argument("file", metavar="FILE.csv")
@click.argument("arguments", nargs=-1, metavar="[KEY=VALUE]...")
@click.option(
    "-o", "--output", metavar="FILE", help="Draw the rays, the plan and the ellipses into a .pdf, .svg, .png or .html."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--paper", metavar="SIZE", help="For the sheet.  [default: A4]")
@click.option("--lang", metavar="en|de", help="The language of the sheet.")
@gon_option
@table_file_options
def plan(
    file: str,
    arguments: tuple[str, ...],
    output: str | None,
    as_json: bool,
    encoding: str | None,
    decimal: str | None,
    **sheet: object,
) -> None:
    """Distribute pointings for a new point by Ecker's criterion, the smallest error circle.

    FILE (.csv, .xlsx or .ods) has the columns point, x (north) and y (east). With observed directions in the columns
    outer or inner, the point is also adjusted. A point may have several rows. The column sigma holds a row's
    standard deviation, set names the inner directions that count from one zero, and weight holds a plan of your own.

    \b
    x, y    the new point's rough place  [default: from the directions]
    method  intersection, resection or combined  [default: as the directions are]
    effort  the number of pointings  [default: one for each point]
    m       the mean error of one pointing in seconds, or with --gon in cc  [default: 10″]

    \b
    nomograms plan docs/graz.csv x=14379.7 y=1177.2 method=resection effort=7 -o plan.pdf
    """
    settings = only_pairs(arguments) | given(sheet)
    made = nomograms.plan_observations(file, output, settings=settings, encoding=encoding, decimal=decimal)
    if as_json:
        click.echo(json.dumps(made.to_json()))
        return
    with speaking(choose("language", settings.get("lang", "en"), languages())):
        tables = made.weight_rows(), made.ellipse_rows()
        paragraphs = [" ".join(made.advice()), *made.findings()]
    for rows in tables:
        print_columns(rows, indent="", flush_right_from=1)
        click.echo()
    for line in paragraphs:
        click.echo(click.wrap_text(line, 100))
    if output is not None:
        click.echo(f"{output}: the plan's sheet")
