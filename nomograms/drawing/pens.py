"""Inks and pens."""

from enum import Enum

from msgspec import Struct

Colour = tuple[float, float, float]  # red, green and blue, from 0 to 1


class Ink(Enum):
    """A file records each ink's colour under this name."""

    BLACK = "black"
    RED = "red"
    GREEN = "green"
    BLUE = "blue"
    PALE = "pale"
    NOTE = "note"
    EXAMPLE = "example"
    TRIM = "trim"

    @property
    def colour(self) -> Colour:
        return PALETTE[self]


PALETTE = {
    Ink.BLACK: (0.0, 0.0, 0.0),
    Ink.RED: (0.76, 0.08, 0.08),
    Ink.GREEN: (0.0, 0.46, 0.2),
    Ink.BLUE: (0.08, 0.36, 0.72),
    Ink.PALE: (0.5, 0.66, 0.86),
    Ink.NOTE: (0.1, 0.1, 0.14),
    Ink.EXAMPLE: (0.9, 0.42, 0.0),
    Ink.TRIM: (0.45, 0.45, 0.5),
}
# No value is read from marks in these, so they are not measured against a law.
UNMEASURED_INKS = (Ink.NOTE, Ink.EXAMPLE, Ink.TRIM)


class Pen(Struct, frozen=True):
    width_mm: float
    ink: Ink = Ink.BLACK
    dashes_mm: tuple[float, ...] = ()
    layer: str = "drawing"


FINE = Pen(0.1)
MEDIUM = Pen(0.18)
HEAVY = Pen(0.3)
SIDE = Pen(0.35)
NOTE_FINE = Pen(0.15, Ink.NOTE)
NOTE_HEAVY = Pen(0.35, Ink.NOTE)
EXAMPLE = Pen(0.45, Ink.EXAMPLE)
HIGHLIGHT = Pen(0.9, Ink.EXAMPLE)
EXAMPLE_DASHED = Pen(0.3, Ink.EXAMPLE, (2.0, 1.0))
TRIM = Pen(0.12, Ink.TRIM)
