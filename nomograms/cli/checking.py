"""What verify and audit share."""

import json
from collections.abc import Callable, Sequence

import click

import nomograms
from nomograms.cli.arguments import Command
from nomograms.cli.output import complain, measured_summary, print_findings
from nomograms.errors import FileError
from nomograms.inputs.quantities import parse_length


def checking_options(command: Command) -> Command:
    for option in (
        click.option("--report", metavar="FILE.pdf", help="Write a report with plots of the errors."),
        click.option("--json", "as_json", is_flag=True, help="Print one JSON object per file."),
        click.option("--tolerance", metavar="MM", default="0.01", show_default=True, help="How far a mark may be off."),
    ):
        command = option(command)
    return command


def check_files(
    files: Sequence[str],
    check: Callable[[str, float], "nomograms.Verification"],
    tolerance: str,
    as_json: bool,
    report: str | None,
    show: Callable[["nomograms.Verification"], None] | None = None,
) -> None:
    """A file that cannot be measured does not stop the others. `show` prints a result for a person."""
    status, tolerance_mm, results = 0, parse_length(tolerance, "mm"), []
    for file in files:
        try:
            result = check(file, tolerance_mm)
        except FileError as error:
            complain(error)
            status = 2
            continue
        status = max(status, int(not result.ok))
        results += [result] * (report is not None)
        if as_json:
            click.echo(json.dumps(result.to_json()))
        else:
            (show or print_verification)(result)
    if report is not None and results:
        nomograms.write_report(results, report)
        click.echo(f"{report}: the report", err=as_json)
    raise click.exceptions.Exit(status)


def print_verification(result: "nomograms.Verification") -> None:
    click.echo(f"{result.file}: {'ok' if result.ok else 'FAILED'}, {result.chart}, {measured_summary(result)}")
    print_findings(result)
    for remark in result.unread:
        click.echo(f"  not checked: {remark}")
    if result.calibration != (1, 1):
        x, y = (factor - 1 for factor in result.calibration)
        click.echo(f"  corrected for one printer by {x:+.3%} along x and {y:+.3%} along y")
    for each in result.procedures if result.ok else ():
        unit = each.unit if each.unit[:1] in ("″", "") else f" {each.unit}"
        by_hand = f"; by hand about {each.hand_error:.2g}{unit}" if each.count > 1 else ""
        readings = f"{each.count} reading{'s' * (each.count != 1)}"
        click.echo(f"  {each.name}: {readings} within {each.max_error:.2g}{unit} ({each.max_error_mm:.4f} mm){by_hand}")
    if result.ok and result.accuracy and result.accuracy.worst_at:
        click.echo(f"  by hand {result.accuracy}")
