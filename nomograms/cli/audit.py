"""nomograms audit"""

import re
from typing import TYPE_CHECKING, cast

import click

import nomograms
from nomograms.cli.arguments import gon_option
from nomograms.cli.checking import check_files, checking_options
from nomograms.cli.output import measured_summary, print_columns, print_findings
from nomograms.errors import InputError, shortened

if TYPE_CHECKING:
    from nomograms.audit.result import Audit


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--formula", metavar="EQUATION", help="Check three scales against an equation in their titles.")
@click.option("--law", "laws", multiple=True, metavar="NAME=EXPRESSION", help="The law of a scale, by title or number.")
@click.option("--scale", "scales", multiple=True, metavar="NAME=NUMBER", help="The scale that a variable stands for.")
@gon_option
@checking_options
def audit(
    files: tuple[str, ...],
    formula: str | None,
    laws: tuple[str, ...],
    scales: tuple[str, ...],
    gon: bool,  # laws of angles are always tried in degrees, gon and radians
    tolerance: str,
    as_json: bool,
    report: str | None,
) -> None:
    """Measure the scales in a PDF or SVG that another program drew.

    \b
    nomograms audit output/temperature.pdf --report report.pdf
    nomograms audit output/quadratic.pdf --formula "z^2 + p*z + q = 0" --law "q=q"
    """
    given = dict(map(_law, laws))
    numbers = dict(map(_scale, scales))

    def check(file: str, tolerance_mm: float) -> "Audit":
        return nomograms.audit_file(file, formula=formula, laws=given, scales=numbers, tolerance_mm=tolerance_mm)

    check_files(files, check, tolerance, as_json, report, lambda result: _print(cast("Audit", result)))


def _law(text: str) -> tuple[str, str]:
    name, _, expression = text.rpartition("=")
    if not name.strip():
        raise InputError(f"--law {shortened(text)} names no scale. Give a title or a number, like --law '1=log10(x)'.")
    return name.strip(), expression


def _scale(text: str) -> tuple[str, int]:
    parts = re.fullmatch(r"\s*([^\W\d_][\w′]*)\s*=\s*([0-9]{1,6})\s*", text)
    if not parts:
        raise InputError(f"--scale {shortened(text)} needs a variable and a scale's number, like --scale U=1.")
    return parts[1], int(parts[2])


def _print(result: "Audit") -> None:
    click.echo(f"{result.file}: {'ok' if result.ok else 'FAILED'}, {result.share}, {measured_summary(result)}")
    print_columns(result.table)
    print_findings(result)
    for remark in result.unread:
        click.echo(f"  not checked: {remark}")
    for statement in result.statements:
        click.echo(f"  {statement}")
    for each in result.procedures if result.ok else ():
        within = f"within {each.max_error:.2g} ({each.max_error_mm:.4f} mm)"
        click.echo(f"  {each.name}: {each.count} readings {within}; by hand about {each.hand_error:.2g}")
