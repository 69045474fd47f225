"""The key diagram: two scales set for 2 × 3 = 6."""

import math

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.pens import NOTE_FINE, NOTE_HEAVY, Ink
from nomograms.drawing.text.lettering import LEFT, RIGHT, SMALLEST_MM, Lettering, Text

_FIRST, _SECOND = 2, 3
_DECADE_HEIGHTS = 15.0  # in heights of the note's letters


def product_key(pair: tuple[str, str], height_mm: float) -> Drawing:
    """The slide's scale stands on y = 0, and the body's hangs from it. The numbers of the product are bold."""
    key = Drawing()
    decade_mm = _DECADE_HEIGHTS * height_mm
    on_slide, on_body = pair
    for name, start, upwards, used in (
        (on_slide, _FIRST, 1, (1, _SECOND)),
        (on_body, 1, -1, (_FIRST, _FIRST * _SECOND)),
    ):
        y_mm = upwards * (1.5 + SMALLEST_MM / 2)
        for value in range(1, 11):
            x_mm = decade_mm * math.log10(start * value)
            key.line((x_mm, 0), (x_mm, upwards), NOTE_HEAVY if value in used else NOTE_FINE)
            if value <= _FIRST * _SECOND or value == 10:
                key.write(
                    Text.at((x_mm, y_mm), str(value), Lettering(SMALLEST_MM, Ink.NOTE, value in used, width=0.82))
                )
        key.write(Text.at((decade_mm * math.log10(start) - 2.5, y_mm), name, Lettering(SMALLEST_MM, Ink.NOTE), RIGHT))
    end_mm = decade_mm * math.log10(10 * _FIRST)
    key.line((0, 0), (end_mm, 0), NOTE_FINE)
    sum_text = f"{_FIRST} × {_SECOND} = {_FIRST * _SECOND}"
    key.write(Text.at((end_mm + 3, 0), sum_text, Lettering(SMALLEST_MM, Ink.NOTE, bold=True), LEFT))
    return key
