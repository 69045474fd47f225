"""nomograms audit"""

import click

import nomograms
from nomograms.cli.checking import check_files, checking_options
from nomograms.errors import InputError, shortened


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--formula", metavar="EQUATION", help="Check three scales against an equation in their titles.")
@click.option("--law", "laws", multiple=True, metavar="NAME=EXPRESSION", help="The law of the scale with this title.")
@checking_options
def audit(
    files: tuple[str, ...],
    formula: str | None,
    laws: tuple[str, ...],
    tolerance: str,
    as_json: bool,
    report: str | None,
) -> None:
    """Measure the scales in a PDF or SVG that another program drew.

    \b
    nomograms audit output/temperature.pdf --report report.pdf
    nomograms audit output/quadratic.pdf --formula "z^2 + p*z + q = 0" --law "q=q"
    """
    for law in (law for law in laws if "=" not in law):
        raise InputError(f"--law {shortened(law)} names no scale. Write it like --law 'U=log10(U)'.")
    given = {name.strip(): text for name, _, text in (law.rpartition("=") for law in laws)}
    check_files(
        files,
        lambda file, tolerance_mm: nomograms.audit_file(file, formula=formula, laws=given, tolerance_mm=tolerance_mm),
        tolerance,
        as_json,
        report,
    )
