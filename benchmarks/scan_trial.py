"""How well simulated A4 scans at 300 dpi are measured, on every kind of sheet.

Goal: each axis's scale within 0.01 %, 99 % of the marks within 0.02 mm, a tick moved by 0.2 mm and a feed wave of
0.2 mm found, and no false alarm on 100 sound scans. Give a number to try fewer than 100.
"""

import math
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import nomograms
from nomograms.verify.prints.result import PrintVerification

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from scanner import Printer, Scanner, moved_tick, save, scan, sound_pair

FAULT_MM = 0.2


@dataclass(frozen=True)
class Sheet:
    kind: str
    chart: str
    settings: dict[str, object]
    page: int = 0


SHEETS = (
    Sheet("scales", "haidl", {}),
    Sheet("curves", "franke", {}),
    Sheet("net", "engel-1", {"paper": "A4", "scale": "fit"}),
    Sheet("slide rule", "smetana", {"tile": True}, page=3),
    Sheet("tile", "rohrer", {"tile": True}, page=3),
)


def verified(sheet: Sheet, pdf: Path, printed: Path, printer: Printer, scanner: Scanner) -> PrintVerification:
    picture = scan(printed, printer, scanner, sheet.page)
    result = nomograms.verify_file(save(picture, pdf.with_name("scan.jpg")), chart=pdf)
    assert isinstance(result, PrintVerification)
    return result


def scale_error(result: PrintVerification, printer: Printer) -> float:
    return float(np.abs(np.divide(result.page_scale, printer.scale) - 1).max())


def trial(sheet: Sheet, pdf: Path, seeds: range) -> None:
    """The marks' errors include the sound printer's own wave, of up to 0.01 mm."""
    alarms, scale_errors, within_mm, left_out = 0, [], [], []
    for seed in seeds:
        printer, scanner = sound_pair(seed)
        try:
            result = verified(sheet, pdf, pdf, printer, scanner)
        except nomograms.FileError as error:
            print(f"  seed {seed}: {error}")
            alarms += 1
            continue
        if not result.ok:
            print(f"  seed {seed}: {result.findings[0].message}")
            alarms += 1
        errors_mm = np.concatenate([each.errors_mm for each in result._dossier().residuals])
        scale_errors.append(scale_error(result, printer))
        within_mm.append(np.percentile(np.abs(errors_mm), 99))
        left_out.append((result.disturbed_marks + result.faint_marks) / result.marks)

    printer, scanner = sound_pair(seeds[0])
    printer = replace(printer, scale=(1.004, 0.997), skew_deg=0.05)
    damaged, place = moved_tick(pdf, sheet.page, FAULT_MM)
    result = verified(sheet, pdf, damaged, printer, scanner)
    scale_errors.append(scale_error(result, printer))
    places = [(each.x_mm, each.y_mm) for each in result.findings if each.level == "marks"]
    tick_found = len(places) == 1 and math.dist(places[0], place) < 3
    result = verified(sheet, pdf, pdf, replace(printer, wave_mm=FAULT_MM), scanner)
    scale_errors.append(scale_error(result, printer))
    wave_found = any("wave" in each.message for each in result.findings)
    print(
        f"{sheet.kind:10} {alarms} false alarms in {len(seeds)}; at worst: scale {max(scale_errors):.4%}, "
        f"99 % of marks within {max(within_mm):.3f} mm, {max(left_out):.1%} left out; "
        f"tick {'found' if tick_found else 'MISSED'}, wave {'found' if wave_found else 'MISSED'}",
        flush=True,
    )


def main(count: int = 100) -> None:
    each = count // len(SHEETS)
    with tempfile.TemporaryDirectory() as folder:
        for index, sheet in enumerate(SHEETS):
            pdf = nomograms.draw_chart(sheet.chart, Path(folder, f"{sheet.chart}.pdf"), settings=sheet.settings).path
            trial(sheet, pdf, range(index * each, (index + 1) * each))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
