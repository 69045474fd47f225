"""The kinds of instrument that a straight slide rule needs besides its cut-out faces."""

from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.terms import Operand


class Backing(Instrument, frozen=True, eq=False):
    """The card under the faces, which shows where the slide is drawn out."""

    kind = "backing"
    low: Operand
    high: Operand


class Cursor(Instrument, frozen=True, eq=False):
    """A clear sleeve around the rule. Its hairline runs up from `at`."""

    kind = "cursor"
    at: Operand
    height_mm: Operand
    label: Operand = ""
    has_tab_below: Operand = False  # so that two cursors in one place can each be held


class RowPointer(Instrument, frozen=True, eq=False):
    """Shows where a step looks: at which place along the rule, and in which row of numerals."""

    kind = "rowPointer"
    x: Operand
    row: Operand  # as `AssembledRule.row` gives it


class Miniature(Instrument, frozen=True, eq=False):
    """The whole rule in small, centred above `at`. Its positions are those on the true body."""

    kind = "miniature"
    at: Operand
    length_mm: Operand
    slide_mm: Operand
    cursors_mm: Operand  # a list, from cursor 1 on
    seen_mm: Operand  # the two ends of the close-up
