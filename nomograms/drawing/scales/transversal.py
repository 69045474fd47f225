"""A transversal scale, on which a length taken in the dividers is read to a tenth of a division."""

from fractions import Fraction
from functools import cached_property

from msgspec import Struct

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, points, segments
from nomograms.drawing.pens import FINE, HEAVY, MEDIUM, Ink
from nomograms.drawing.scales.marks import Lines, Numbering, Quantity
from nomograms.drawing.scales.nets import draw_net, round_step
from nomograms.drawing.scales.steps import DECIMAL, multiples
from nomograms.drawing.text.lettering import BASELINE, LEFT, NUMERALS, RIGHT, SMALL_NUMERALS, TOP, Lettering, Text
from nomograms.structs import replace

ROWS = 10
_ROW_MM = 2.6
_LEAST_ROW_MM = 1.5  # leaves room for a numeral at every second row
_LEAST_STEP_MM = 2.4  # between slanting lines
_LEAST_PITCH_MM = 9.5  # between numerals


class TransversalLook(Struct, frozen=True):
    step: Fraction  # from one slanting line to the next
    numbered_step: Fraction
    high: Fraction
    row_mm: float
    stub_mm: float  # the length of the numbered ticks

    @classmethod
    def fitting(cls, mm_per_unit: float, room_mm: float, scale: float) -> "TransversalLook":
        """The longest scale within this room that ends on a numeral. `scale` is that of its sheet."""
        step = round_step(_LEAST_STEP_MM / mm_per_unit)
        numbered_step = step
        while numbered_step * mm_per_unit < _LEAST_PITCH_MM:
            numbered_step = DECIMAL.grouping(numbered_step)
        high = multiples(numbered_step, 0, room_mm / mm_per_unit)[-1]
        return cls(step, numbered_step, high, row_mm=max(_LEAST_ROW_MM, _ROW_MM * min(scale, 1.0)), stub_mm=1.6)

    @classmethod
    def covering(cls, mm_per_unit: float, longest: float, scale: float) -> "TransversalLook":
        """The shortest scale that holds this value and ends on a numeral."""
        look = cls.fitting(mm_per_unit, longest * mm_per_unit, scale)
        return look if look.high >= longest else replace(look, high=look.high + look.numbered_step)


class Transversal(Struct, frozen=True, dict=True):
    """The zero line stands at x = 0. Each slanting line starts at a round value and gains one step over ten rows."""

    name: str
    quantity: Quantity
    mm_per_unit: float
    look: TransversalLook

    @cached_property
    def frame(self) -> Lines:
        x_mm = floats([0, self.look.high]) * self.mm_per_unit
        ends = segments(points(x_mm, 0), points(x_mm, ROWS * self.look.row_mm))
        return Lines.named(f"{self.name}, frame", {"the zero line": ends[0], "the far end": ends[1]})

    @cached_property
    def rows(self) -> Lines:
        y_mm = floats(range(ROWS + 1)) * self.look.row_mm
        lines = segments(points(0, y_mm), points(float(self.look.high) * self.mm_per_unit, y_mm))
        return Lines(
            f"{self.name}, rows", self.quantity, floats(multiples(self.look.step / ROWS, 0, self.look.step)), lines
        )

    @cached_property
    def slants(self) -> Lines:
        values = multiples(self.look.step, 0, self.look.high - self.look.step)
        x_mm, gain_mm = floats(values) * self.mm_per_unit, float(self.look.step) * self.mm_per_unit
        lines = segments(points(x_mm, 0), points(x_mm + gain_mm, ROWS * self.look.row_mm))
        return Lines(f"{self.name}, slanting lines", self.quantity, floats(values), lines)

    @cached_property
    def foot_ticks(self) -> Lines:
        values = multiples(self.look.numbered_step, 0, self.look.high)
        x_mm = floats(values) * self.mm_per_unit
        lines = segments(points(x_mm, 0), points(x_mm, -self.look.stub_mm))
        return Lines(f"{self.name}, foot", self.quantity, floats(values), lines, Numbering(), all_numbered=True)

    @cached_property
    def row_ticks(self) -> Lines:
        feet = self.rows.segments[2::2, 0]
        lines, values = segments(feet, feet - (self.look.stub_mm, 0)), self.rows.values[2::2]
        return Lines(f"{self.name}, side", self.quantity, floats(values), lines, Numbering(), all_numbered=True)

    @property
    def families(self) -> tuple[Lines, ...]:
        return self.frame, self.rows, self.slants, self.foot_ticks, self.row_ticks

    def draw(self, caption: str) -> Drawing:
        drawing = Drawing()
        drawing.lines(self.frame.segments, HEAVY)
        draw_net(drawing, self.rows, [self.look.step, self.look.step / 2])
        heavier = DECIMAL.grouping(self.look.step)
        draw_net(drawing, self.slants, [heavier], [replace(MEDIUM, width_mm=0.25), FINE])
        for ticks in (self.foot_ticks, self.row_ticks):
            drawing.lines(ticks.segments, MEDIUM)
        for value, tip in zip(
            multiples(self.look.numbered_step, 0, self.look.high), self.foot_ticks.segments[:, 1], strict=True
        ):
            drawing.write(Text.at(tip - (0, 0.7), DECIMAL.write(value), NUMERALS, up=TOP))
        for index, tip in enumerate(self.row_ticks.segments[:, 1], start=1):
            drawing.write(Text.at(tip - (0.6, 0), DECIMAL.write(self.look.step * index / 5), SMALL_NUMERALS, RIGHT))
        drawing.write(Text.at((0, ROWS * self.look.row_mm + 2), caption, Lettering(2.2, Ink.NOTE), LEFT, BASELINE))
        return drawing
