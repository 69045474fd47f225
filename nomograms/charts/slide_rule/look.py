"""What is ours to choose on a general slide rule. A file records it."""

from collections.abc import Mapping
from fractions import Fraction

from msgspec import Struct

from nomograms.drawing.disc.look import DiscLook
from nomograms.drawing.slide_rule.look import RuleLook

# Closer than on a special rule, as a general one has many rows.
TICK_MM = 3.0
ROW_MM = 2.5


class Look(Struct, frozen=True):
    scales: str  # as the setting has them, or as they were chosen without it
    length_mm: float  # of D, likewise
    ends: Mapping[str, tuple[Fraction, Fraction]]  # by scale
    gauge_marks: Mapping[str, tuple[str, ...]]  # their labels, by scale
    straight: RuleLook | None = None
    disc: DiscLook | None = None
