"""A print's figures in sentences, for the command and the report alike."""

from collections.abc import Iterator

from nomograms.verify.prints.result import PrintedProcedure, PrintVerification


def accuracy_of(procedure: PrintedProcedure) -> str:
    unit = procedure.unit if procedure.unit[:1] in ("″", "") else f" {procedure.unit}"
    return (
        f"{procedure.name}: this print errs by about {procedure.print_error:.2g}{unit} "
        f"(at worst {procedure.max_error:.2g}{unit}), a hand by about {procedure.hand_error:.2g}{unit}"
    )


def printer_figures(result: PrintVerification) -> Iterator[str]:
    x, y = (factor - 1 for factor in result.page_scale)
    yield f"scale: {x:+.3%} along x and {y:+.3%} along y; skew: {result.skew_deg:+.3f}°"
    if result.calibration != (1, 1):
        x, y = (printer * file - 1 for printer, file in zip(result.page_scale, result.calibration, strict=True))
        yield f"with the file's own correction that leaves {x:+.3%} along x and {y:+.3%} along y"
    waves = (
        f"; a wave of ±{wave.amplitude_mm:.3f} mm along {wave.axis}, every {wave.period_mm:.0f} mm"
        for wave in result.waves
    )
    yield f"unevenness: up to {result.unevenness_mm:.3f} mm{''.join(waves)}"
    if result.calibrate:
        yield "to correct the scale, draw with --calibrate {:.2f},{:.2f}".format(*result.calibrate)
    else:
        yield "that scale is beyond --calibrate: print at 100 %, never “fit to page”, and check the scan's resolution"


def whose_errors(result: PrintVerification) -> str:
    if (scanner := result.scanner) is None:
        return (
            "These figures are those of printer and scanner together. To separate the two, scan the sheet again "
            "turned by a quarter, and give that scan with --turned."
        )
    return (
        f"The scanner's scale is {scanner.aspect - 1:+.3%} down the scan against across it, and its skew is "
        f"{scanner.skew_deg:+.3f}°; both are taken out. Still in the figures are its mean scale, which only a steel "
        f"rule can tell from the printer's, and half its unevenness, about {scanner.unevenness_mm:.3f} mm."
    )
