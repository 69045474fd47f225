"""nomograms verify"""

import click

import nomograms
from nomograms.cli.arguments import gon_option, split_pairs
from nomograms.cli.checking import check_files, checking_options
from nomograms.errors import InputError


@click.command()
@click.argument("arguments", nargs=-1, required=True, metavar="FILE... [KEY=VALUE]...")
@click.option("--chart", help="A name, layout file or equation in place of the file's recipe; KEY=VALUE adds to it.")
@gon_option
@checking_options
def verify(
    arguments: tuple[str, ...], chart: str | None, gon: bool, tolerance: str, as_json: bool, report: str | None
) -> None:
    """Measure PDF or SVG charts against their exact formulas.

    \b
    nomograms verify output/engel-1.pdf --report report.pdf
    """
    files, settings = split_pairs(arguments)
    if gon and chart:  # a file's own recipe knows its unit
        settings["gon"] = True
    if not files:
        raise InputError("No file is named. Name a chart's PDF or SVG.")
    check_files(
        files,
        lambda file, tolerance_mm: nomograms.verify_file(
            file, chart=chart, settings=settings, tolerance_mm=tolerance_mm
        ),
        tolerance,
        as_json,
        report,
    )
