"""Inks and pens. Stored files are verified by these colours, so their values are part of the file format."""

from dataclasses import dataclass
from enum import Enum


class Ink(Enum):
    BLACK = (0.0, 0.0, 0.0)
    RED = (0.76, 0.08, 0.08)
    GREEN = (0.0, 0.46, 0.2)
    BLUE = (0.08, 0.36, 0.72)
    PALE = (0.5, 0.66, 0.86)
    # Nothing is read from marks in these, so the verifier asks only that they leave the text clear.
    NOTE = (0.1, 0.1, 0.14)
    EXAMPLE = (0.9, 0.42, 0.0)
    TRIM = (0.45, 0.45, 0.5)


UNMEASURED_INKS = (Ink.NOTE, Ink.EXAMPLE, Ink.TRIM)


@dataclass(frozen=True)
class Pen:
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
