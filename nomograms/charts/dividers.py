"""The words that go with a scale for dividers, and an example's reading on it."""

from fractions import Fraction

from msgspec import Struct

from nomograms.claims.words import Caption
from nomograms.drawing.geometry.plane import points, segments
from nomograms.drawing.scales.transversal import ROWS, Transversal
from nomograms.drawing.text.checked import checked
from nomograms.drawing.working import Trace
from nomograms.language import number, say


def part_name(scale: Transversal) -> str:
    return f"the {scale.name}"


def how_to_read() -> str:
    return say(
        "On the scale for dividers, hold both points level and slide the left one up the left edge until the right "
        "one meets a slanting line. Add that line's value at its foot and the value at the left edge."
    )


def heading_caption(scale: Transversal, text: str, pattern: str) -> Caption:
    """What must stand above the scale."""
    return Caption(scale.name, part_name(scale), text, pattern, scale.rows.segments[-1])


class DividersReading(Struct, frozen=True):
    """A value as it is read: at the foot of a slanting line, and at the left edge."""

    scale: Transversal
    value: Fraction

    @property
    def foot(self) -> Fraction:
        return self.value - self.edge

    @property
    def edge(self) -> Fraction:
        return self.value % self.scale.look.step

    @property
    def values(self) -> dict[str, float]:
        """By the names of their fields in an example."""
        return {"foot": float(self.foot), "edge": float(self.edge)}

    def sum_text(self, decimals: int) -> str:
        foot = checked("example.foot", number(float(self.foot)))
        edge = checked("example.edge", number(float(self.edge), f".{decimals}f"))
        return f"{foot} + {edge}"

    @property
    def trace(self) -> Trace:
        look = self.scale.look
        level_mm = float(self.edge / look.step) * ROWS * look.row_mm
        ends = points([0.0, float(self.value) * self.scale.mm_per_unit], level_mm)
        return Trace(ends[1:], segments(ends[:1], ends[1:]))
