"""The kinds of instrument that a straight slide rule needs besides its cut-out faces."""

from dataclasses import dataclass

from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.terms import Operand


@dataclass(frozen=True, eq=False)
class Backing(Instrument):
    """The card under the faces, which shows where the slide is drawn out."""

    kind = "backing"
    low: Operand
    high: Operand


@dataclass(frozen=True, eq=False)
class Cursor(Instrument):
    """A clear sleeve around the rule. Its hairline runs up from `at`."""

    kind = "cursor"
    at: Operand
    height_mm: Operand
    label: Operand = ""
    has_tab_below: Operand = False  # so that two cursors in one place can each be held


@dataclass(frozen=True, eq=False)
class RowPointer(Instrument):
    """Shows where a step looks: at which place along the rule, and in which row of numerals."""

    kind = "rowPointer"
    x: Operand
    row: Operand  # as `AssembledRule.row` gives it


@dataclass(frozen=True, eq=False)
class Miniature(Instrument):
    """The whole rule in small, centred above `at`. Its positions are those on the true body."""

    kind = "miniature"
    at: Operand
    length_mm: Operand
    slide_mm: Operand
    cursors_mm: Operand  # a list, from cursor 1 on
    seen_mm: Operand  # the two ends of the close-up
