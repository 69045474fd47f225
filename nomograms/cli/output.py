"""What the commands print."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from nomograms import Verification


def complain(error: Exception) -> None:
    click.echo(f"Error: {error}", err=True)


def measured_summary(verification: "Verification") -> str:
    return f"{verification.marks} marks measured, worst error {verification.max_error_mm:.5f} mm"


def print_findings(verification: "Verification") -> None:
    for finding in verification.findings:
        click.echo(f"  {finding.scale}: {finding.message}")


def print_columns(rows: Sequence[Sequence[str]], indent: str = "  ") -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo(indent + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
