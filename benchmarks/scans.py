"""Verifying an A4 scan, against drawing its chart. Goal: at most 5 times as long, in under 500 MB, at 300 dpi.

With more pixels, the time is to grow no faster than they do.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from PIL import Image
from timing import NOMOGRAMS, machine, measure, parser_for

import nomograms

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from scanner import save, scan

SHEETS = {
    "haidl": {},
    "franke": {},
    "engel-1": {"paper": "A4", "scale": "fit"},
}
FINER_DPI = (600, 1200)


def write_scans(folder: Path) -> None:
    for chart, settings in SHEETS.items():
        pdf = nomograms.draw_chart(chart, folder / f"{chart}.pdf", settings=settings).path
        picture = scan(pdf).convert("RGB")
        save(picture, folder / f"{chart}.jpg")
        for dpi in FINER_DPI if chart == "haidl" else ():
            finer = picture.resize([side * dpi // 300 for side in picture.size], Image.Resampling.BILINEAR)
            finer.save(folder / f"{dpi}.jpg", dpi=(dpi, dpi), quality=85)


def main() -> None:
    asked = parser_for(__doc__, rounds=3).parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with ProcessPoolExecutor(1) as pool:  # or the simulator's memory would count as that of each command
            pool.submit(write_scans, folder).result()

        def verifying(scan_name: str, chart: str) -> list[str]:
            return [*NOMOGRAMS, "verify", str(folder / f"{scan_name}.jpg"), "--chart", str(folder / f"{chart}.pdf")]

        commands = {f"{dpi} dpi": verifying(str(dpi), "haidl") for dpi in FINER_DPI}
        for chart, settings in SHEETS.items():
            typed = [f"{key}={value}" for key, value in settings.items()]
            commands[f"draw {chart}"] = [*NOMOGRAMS, "draw", chart, *typed, "-o", "drawn.pdf"]
            commands[chart] = verifying(chart, chart)
        costs = measure(commands, asked)
    print(machine())
    for chart in SHEETS:
        cost = costs[chart]
        ratio = cost.seconds / costs[f"draw {chart}"].seconds
        print(f"{chart:8}  300 dpi {cost.seconds:5.2f} s {cost.peak_mb:4.0f} MB {ratio:4.1f} × its draw")
    for dpi in FINER_DPI:
        cost = costs[f"{dpi} dpi"]
        growth = f"{cost.seconds / costs['haidl'].seconds:4.1f} × the time for {(dpi // 300) ** 2} × the pixels"
        print(f"{'haidl':8} {dpi:4} dpi {cost.seconds:5.2f} s {cost.peak_mb:4.0f} MB {growth}")


if __name__ == "__main__":
    main()
