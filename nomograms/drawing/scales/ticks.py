"""Drawing a scale: its ticks, and numerals that keep clear of each other and of what is already drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, segments
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.graduation import MAJOR, NUMBERED, graduate, ticks_of
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.text.lettering import NUMERALS, Lettering, Text


@dataclass(frozen=True)
class ScaleStyle:
    tick_mm: tuple[float, float, float, float] = (3.6, 2.8, 2.3, 1.4)  # numbered, major, middle, minor
    tick_width_mm: tuple[float, float, float, float] = (0.2, 0.15, 0.15, 0.1)
    gap_mm: float = 0.7  # between ticks
    lettering: Lettering = NUMERALS
    angle_deg: float = 0.0  # of the numerals
    pitch_mm: float = 6.5  # from one numeral to the next, at least
    space_mm: float = 1.6  # between neighbouring numerals, at least
    lift_mm: float = 0.7  # from a tick to its numeral, and between rows
    bold_step: Fraction | None = None  # its multiples are numbered in bold
    ink: Ink = Ink.BLACK
    open_ends: bool = False  # the last interval may have no ticks, where the scale closes up


STANDARD = ScaleStyle()


def draw_scale(drawing: Drawing, scale: Scale, style: ScaleStyle = STANDARD, avoiding: Sequence[Floats] = ()) -> None:
    """Add ticks and numerals, but not the line that carries them. Numerals also keep off the lines in `avoiding`."""
    numerals = _Numerals(drawing, scale, style, avoiding)
    ticks = ticks_of(scale, graduate(scale, style.gap_mm, style.pitch_mm, numerals.fit, style.open_ends))
    values, ranks = floats([tick.value for tick in ticks]), np.array([tick.rank for tick in ticks])
    feet, directions = scale.law(values), scale.tick_directions(values)
    for rank, (length_mm, width_mm) in enumerate(zip(style.tick_mm, style.tick_width_mm, strict=True)):
        drawing.lines(segments(feet, feet + length_mm * directions)[ranks == rank], Pen(width_mm, style.ink))
    for tick in ticks:
        if tick.rank == NUMBERED:
            drawing.write(*numerals.at(tick.value))


class _Numerals:
    def __init__(self, drawing: Drawing, scale: Scale, style: ScaleStyle, avoiding: Sequence[Floats]) -> None:
        self.scale, self.style = scale, style
        self.at, self.is_clear = cache(self._at), cache(self._is_clear)
        self.other_text = drawing.text_boxes
        self.other_lines = np.concatenate([drawing.all_lines, scale.carrier.segments, *avoiding])
        self.low, self.high = self.other_lines.min(axis=1).T.copy(), self.other_lines.max(axis=1).T.copy()

    def fit(self, low: Fraction, high: Fraction) -> bool:
        pairs = zip(self.at(low), self.at(high), strict=True)
        crowded = any(first.box.touches(second.box, self.style.space_mm) for first, second in pairs)
        return not crowded and self.is_clear(low) and self.is_clear(high)

    def _is_clear(self, value: Fraction) -> bool:
        boxes = [text.box for text in self.at(value)]
        for box in boxes:
            across_mm, up_mm = box.reach(1, 0) + 0.5, box.reach(0, 1) + 0.5
            near = (self.low[0] < box.x + across_mm) & (self.high[0] > box.x - across_mm)
            near &= (self.low[1] < box.y + up_mm) & (self.high[1] > box.y - up_mm)
            if box.is_crossed(self.other_lines[near], 0.3) or self.other_text.touch(box, 0.5):
                return False
        return True

    def _at(self, value: Fraction) -> list[Text]:
        """A numeral for each numbering, one beyond the other on the tick's axis."""
        scale, style = self.scale, self.style
        (x, y), (out_x, out_y) = (law(floats([value]))[0].tolist() for law in (scale.law, scale.tick_directions))
        normal_x, normal_y = scale.normals(floats([value]))[0].tolist()
        squareness = abs(out_x * normal_x + out_y * normal_y)
        bold = style.bold_step is not None and value % style.bold_step == 0
        texts, reached_mm = [], style.tick_mm[NUMBERED]
        for numbering in scale.numberings:
            lettering = numbering.styled(replace(style.lettering, bold=bold))
            string = scale.quantity.steps.write(numbering.stated(value))
            text = Text.at((x, y), string, lettering, angle_deg=style.angle_deg)
            # Digits of one height, whatever their commas and tails, keep a row of numerals on one line.
            half = text.box._replace(half_width=lettering.length_mm(string) / 2, half_height=lettering.height_mm / 2)
            along, across = abs(out_x * half.cosine + out_y * half.sine), abs(out_y * half.cosine - out_x * half.sine)
            to_edge_mm = min(
                (half.half_width + style.lift_mm) / max(along, 1e-9),
                (half.half_height + style.lift_mm) / max(across, 1e-9),
            )
            # On a slanting scale a wide numeral's corner would dip into the neighbouring ticks.
            clear_mm = style.tick_mm[MAJOR] + (half.reach(normal_x, normal_y) + 0.4) / squareness
            centre_mm = max(reached_mm + to_edge_mm, clear_mm)
            texts.append(text.moved(centre_mm * out_x, centre_mm * out_y))
            reached_mm = centre_mm + to_edge_mm - style.lift_mm / max(along, across)
        return texts
