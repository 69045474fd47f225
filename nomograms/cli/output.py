"""What the commands print."""

import io
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from nomograms.errors import InputWarning

if TYPE_CHECKING:
    from nomograms import Drawn, Verification


def keep_every_character() -> None:
    """Pipes and files get UTF-8, as a Windows code page lacks the minus sign and the letters of many names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def printing_warnings() -> Iterator[None]:
    """Prints each warning about the input once, after the results, where it is seen."""
    messages: dict[str, None] = {}
    with warnings.catch_warnings():
        show_other = warnings.showwarning

        def collect(message: Warning | str, *details: Any) -> None:
            if isinstance(message, InputWarning):
                messages[str(message)] = None
            else:
                show_other(message, *details)

        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = collect  # type: ignore[assignment]
        try:
            yield
        finally:
            for message in messages:
                click.echo(f"Warning: {message}", err=True)


def complain(error: Exception) -> None:
    click.echo(f"Error: {error}", err=True)


def measured_summary(verification: "Verification") -> str:
    return f"{verification.marks} marks measured, worst error {verification.max_error_mm:.5f} mm"


def print_drawn(drawn: "Drawn", to_stderr: bool = False) -> None:
    proof = measured_summary(drawn.verification) if drawn.verification else "not verified"
    pictured = " in the PDF that it pictures" if drawn.verification and drawn.path.suffix == ".png" else ""
    own_pages = drawn.pages - drawn.picture_pages
    paper = drawn.paper if own_pages == 1 else f"{own_pages} pages of {drawn.paper}"
    if drawn.picture_pages:
        paper += f" and {drawn.picture_pages} unmeasured page{'s' if drawn.picture_pages > 1 else ''} of instructions"
    if drawn.form and drawn.verification:
        proof += f", readings within {drawn.verification.procedures[0].max_error_mm:.4f} mm"
    click.echo(f"{drawn.path}: {paper}, {f'{drawn.form}, ' if drawn.form else ''}{proof}{pictured}", err=to_stderr)
    if drawn.form and drawn.verification and drawn.verification.accuracy:
        click.echo(f"  by hand {drawn.verification.accuracy}", err=to_stderr)


def print_findings(verification: "Verification") -> None:
    for finding in verification.findings:
        click.echo(f"  {finding.scale}: {finding.message}")


def print_columns(rows: Sequence[Sequence[str]], indent: str = "  ", flush_right_from: int = 99) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (f"{cell:{'>' if index >= flush_right_from else '<'}{widths[index]}}" for index, cell in enumerate(row))
        click.echo(indent + "  ".join(cells).rstrip())
