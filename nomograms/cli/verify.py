"""nomograms verify"""

import click
from click.core import ParameterSource

import nomograms
from nomograms.cli.arguments import gon_option, split_pairs
from nomograms.cli.checking import check_files, checking_options, print_verification
from nomograms.cli.output import print_findings
from nomograms.errors import InputError
from nomograms.inputs.quantities import parse_number


@click.command()
@click.argument("arguments", nargs=-1, required=True, metavar="FILE... [KEY=VALUE]...")
@click.option(
    "--chart",
    help="A name, layout file or equation in place of the file's recipe; KEY=VALUE adds to it. "
    "For a scan, the PDF or SVG that was printed is best.",
)
@click.option("--dpi", metavar="N", help="A scan's resolution, where its file lacks or misstates it.")
@click.option("--turned", metavar="SCAN", help="A second scan of the print, turned by a quarter on the glass.")
@gon_option
@checking_options
def verify(
    arguments: tuple[str, ...],
    chart: str | None,
    dpi: str | None,
    turned: str | None,
    gon: bool,
    tolerance: str,
    as_json: bool,
    report: str | None,
) -> None:
    """Measure PDF or SVG charts against their exact formulas, or a print from its scan.

    A scan is a PNG, JPEG, TIFF or scanner's PDF, and needs --chart. Its --tolerance is 0.1 unless you give one.

    \b
    nomograms verify output/engel-1.pdf --report report.pdf
    """
    files, settings = split_pairs(arguments)
    if gon and chart:  # a file's own recipe knows its unit
        settings["gon"] = True
    if not files:
        raise InputError("No file is named. Name a chart's PDF or SVG, or a scan.")
    if turned and len(files) > 1:
        raise InputError("--turned is the second scan of one print. Name only the first scan beside it.")
    is_tolerance_given = click.get_current_context().get_parameter_source("tolerance") != ParameterSource.DEFAULT

    def check(file: str, tolerance_mm: float) -> "nomograms.Verification":
        return nomograms.verify_file(
            file,
            chart=chart,
            settings=settings,
            tolerance_mm=tolerance_mm if is_tolerance_given else None,
            dpi=None if dpi is None else parse_number(dpi),
            turned=turned,
        )

    check_files(files, check, tolerance, as_json, report, _show)


def _show(result: "nomograms.Verification") -> None:
    from nomograms.verify.prints.result import PrintVerification
    from nomograms.verify.prints.summary import accuracy_of, printer_figures, whose_errors

    if not isinstance(result, PrintVerification):
        print_verification(result)
        return
    pieces = ", ".join(map(str, result.tiles))
    tile = f" (page {result.page_number}, piece{'s' * (len(result.tiles) > 1)} {pieces})" if pieces else ""
    click.echo(
        f"{result.file}: {'ok' if result.ok else 'FAILED'}, a print of {result.chart}{tile}, "
        f"{result.marks} marks measured, worst error {result.max_error_mm:.3f} mm"
    )
    for line in (*map(accuracy_of, result.procedures), *printer_figures(result)):
        click.echo(f"  {line}")
    print_findings(result)
    for remark in result.unread:
        click.echo(f"  not checked: {remark}")
    click.echo(f"  {whose_errors(result)}")
