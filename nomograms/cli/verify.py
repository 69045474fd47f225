"""nomograms verify"""

import json

import click

import nomograms
from nomograms.cli.arguments import split_pairs
from nomograms.cli.output import complain, measured_summary, print_findings
from nomograms.errors import FileError, InputError
from nomograms.inputs.quantities import parse_length


@click.command()
@click.argument("arguments", nargs=-1, required=True, metavar="FILE... [KEY=VALUE]...")
@click.option("--chart", help="A name or layout file that stands in for the file's own recipe; KEY=VALUE adds to it.")
@click.option("--tolerance", metavar="MM", default="0.01", show_default=True, help="How far a mark may be off.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object per file.")
@click.pass_context
def verify(
    context: click.Context, arguments: tuple[str, ...], chart: str | None, tolerance: str, as_json: bool
) -> None:
    """Measure PDF or SVG charts against their exact formulas.

    \b
    nomograms verify output/engel-1.pdf
    """
    files, settings = split_pairs(arguments)
    if not files:
        raise InputError("No file is named. Name a chart's PDF or SVG.")
    status, tolerance_mm = 0, parse_length(tolerance, "mm")
    for file in files:
        try:
            verification = nomograms.verify_file(file, chart=chart, settings=settings, tolerance_mm=tolerance_mm)
        except FileError as error:
            complain(error)
            status = 2
            continue
        status = max(status, int(not verification.ok))
        if as_json:
            click.echo(json.dumps(verification.to_json()))
        else:
            _print(verification)
    context.exit(status)


def _print(verification: "nomograms.Verification") -> None:
    verdict = "ok" if verification.ok else "FAILED"
    click.echo(f"{verification.file}: {verdict}, {verification.chart}, {measured_summary(verification)}")
    print_findings(verification)
    if verification.calibration != (1, 1):
        x, y = (factor - 1 for factor in verification.calibration)
        click.echo(f"  corrected for one printer by {x:+.3%} along x and {y:+.3%} along y")
    for each in verification.procedures if verification.ok else ():
        unit = each.unit if each.unit in ("″", "") else f" {each.unit}"
        by_hand = f"; by hand about {each.hand_error:.2g}{unit}" if each.count > 1 else ""
        readings = f"{each.count} reading{'s' * (each.count != 1)}"
        click.echo(f"  {each.name}: {readings} within {each.max_error:.2g}{unit} ({each.max_error_mm:.4f} mm){by_hand}")
