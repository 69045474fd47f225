"""nomograms draw"""

import click

import nomograms
from nomograms.cli.arguments import completing, given, sheet_options, split_pairs
from nomograms.cli.output import print_drawn, print_findings


@click.command()
@click.argument("arguments", nargs=-1, metavar="CHART... [KEY=VALUE]...", shell_complete=completing("CHARTS"))
@click.option(
    "-o", "--output", metavar="FILE|DIR", help="A .pdf, .svg, .png or .html file, or a folder.  [default: output/]"
)
@click.option("--all", "everything", is_flag=True, help="Draw every built-in chart.")
@click.option("--no-verify", is_flag=True, help="Do not measure the written file.")
@sheet_options
@click.option("--dpi", type=float, default=300, show_default=True, help="The resolution of a PNG.")
@click.pass_context
def draw(
    context: click.Context,
    /,
    arguments: tuple[str, ...],
    output: str | None,
    everything: bool,
    no_verify: bool,
    dpi: float,
    **sheet: object,
) -> None:
    """Draw charts and verify what was written.

    CHART is a built-in name, a layout file, a folder of layout files, or an equation with its ranges.

    \b
    nomograms draw engel-1 -o engel-1.pdf
    nomograms draw "bmi = m / h^2" m=30..200 h=1.4..2.2 m.unit=kg -o bmi.pdf
    nomograms draw rohrer --paper A4 --tile
    nomograms draw engel-2 ellipsoid=grs80 latitude=52:30 -o berlin.svg
    """
    from nomograms.api.batch import plan_batch

    charts, settings = split_pairs(arguments, may_hold_equation=not everything)
    settings |= given(sheet)
    failed = False
    for chart, own_settings in plan_batch(charts, everything, settings, output):
        try:
            drawn = nomograms.draw_chart(chart, output, settings=own_settings, verify=not no_verify, dpi=dpi)
        except nomograms.VerificationError as error:
            click.echo(f"{error.verification.file}: FAILED its check and was not written")
            print_findings(error.verification)
            failed = True
        else:
            print_drawn(drawn)
    context.exit(int(failed))
