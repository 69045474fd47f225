"""Files with ten times the marks. Goal: the time beyond the start grows in proportion."""

import math
import tempfile
from pathlib import Path

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from timing import NOMOGRAMS, parser_for, print_growth

TICKS = 181  # of each scale


def draw_scales(path: Path, count: int) -> None:
    columns = math.ceil(math.sqrt(count / 10))
    canvas = Canvas(str(path), ((260 * columns + 20) * mm, (20 * math.ceil(count / columns) + 20) * mm))
    canvas.setFont("Helvetica", 6)
    for index in range(count):
        left_mm, y_mm = 20 + 260 * (index % columns), 10 + 20 * (index // columns)
        canvas.line(left_mm * mm, y_mm * mm, (left_mm + 220) * mm, y_mm * mm)
        for twentieths in range(20, 20 + TICKS):
            x_mm, is_whole = left_mm + 220 * math.log10(twentieths / 20), twentieths % 20 == 0
            canvas.line(x_mm * mm, y_mm * mm, x_mm * mm, (y_mm + 2 + 2 * is_whole) * mm)
            if is_whole:
                canvas.drawCentredString(x_mm * mm, (y_mm + 5) * mm, str(twentieths // 20))
    canvas.save()


def main() -> None:
    asked = parser_for(__doc__, rounds=3).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        commands = {}
        for count in (1, 60, 600):
            draw_scales(path := Path(folder, f"{count}.pdf"), count)
            commands[f"{count * TICKS} ticks"] = [*NOMOGRAMS, "audit", str(path)]
        print_growth(commands, asked)


if __name__ == "__main__":
    main()
