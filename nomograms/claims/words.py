"""What a chart claims of the words on its sheet."""

import re
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.working import Trace

HEADING_REACH_MM = 30.0
_NUMERALS_ASIDE_MM = 6.0  # from a scale's line to the middle of its numerals, roughly
_POINTS_ALONG = 25


class Caption(Struct, frozen=True, eq=False):
    """A line of text that must stand at a scale or a mark: a heading, a unit, or the name of a mark."""

    owner: str  # the scale or family that a finding names
    part: str
    text: str  # as a finding quotes it
    pattern: str  # a regular expression for the whole line, so that the wording around it stays free
    near: Floats  # a point, or the corners of a line, in the part's frame
    reach_mm: float = HEADING_REACH_MM
    is_repeated: bool = False  # along its line, where no other repeated caption may stand

    @classmethod
    def heading(cls, part: str, scale: Scale, symbol: str | None = None, unit: str | None = None) -> "Caption":
        """A line that names the scale's quantity and ends in its unit, on the side of its numerals."""
        symbol = scale.quantity.symbol if symbol is None else symbol
        unit = scale.quantity.unit if unit is None else unit
        pattern = rf"(.* )?{re.escape(symbol)}" + (rf"( \S+)? {re.escape(unit)}" if unit else "")
        return cls(scale.name, part, f"{symbol} in {unit}" if unit else symbol, pattern, along_numerals(scale))

    @classmethod
    def label(cls, owner: str, part: str, text: str, place: Floats, reach_mm: float) -> "Caption":
        """Exactly this text, at a point or at the end of a leader from it."""
        return cls(owner, part, text, re.escape(text), place.reshape(-1, 2), reach_mm)


def along_numerals(scale: Scale) -> Floats:
    """The corners of a line through a scale's numerals. It tells apart two graduations of one line."""
    table = scale.table[0]
    values = floats([*table[:: max(1, len(table) // _POINTS_ALONG)], table[-1]])
    return scale.law(values) + _NUMERALS_ASIDE_MM * scale.tick_directions(values)


class Said(NamedTuple):
    """What was read on the sheet under one topic, and what a check may set it against."""

    numbers: Mapping[str, float]  # by the names of the topic's fields
    paragraphs: Sequence[str]  # all running text; a raised run stands in ^{ }
    errors_by_hand: Mapping[str, Floats]  # by procedure: each case's error in the simulation, in the result's unit
    exact: Mapping[str, Floats]  # by procedure: those cases' exact results
    alike: Callable[[str], str]  # folds letters that look the same, such as A and Alpha, into one


class Truth(Struct, frozen=True):
    """What the exact formula makes of the inputs that a sheet states. A field that is not printed is passed over."""

    values: Mapping[str, float] = field(default_factory=dict)  # each must be printed rightly to its last digit
    slack: Mapping[str, float] = field(default_factory=dict)  # more, for a value that follows from rounded ones
    errors: Mapping[str, float] = field(default_factory=dict)  # by hand; the sheet must not promise much better
    traces: Mapping[str, Sequence[Trace]] = field(default_factory=dict)  # by part: what the example's ink must show
    faults: Sequence[str] = ()


class Statement(NamedTuple):
    """A topic of the sheet's notes, such as its example, with the check of what is printed under it."""

    topic: str
    truth: Callable[[Said], Truth]
    has_fields: bool = True  # else it is checked on the running text alone, as a formula is
    names: Mapping[str, Mapping[str, float]] = MappingProxyType({})  # by field: words that may stand for its number
