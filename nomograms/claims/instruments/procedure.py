"""A procedure as a page offers it: fields to fill, moves to follow, and results."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.terms import Operand
from nomograms.claims.step import Step


@dataclass(frozen=True)
class Field:
    """An input. Procedures that have a field of the same name share its number."""

    name: str
    label: str  # in the sheet's language
    unit: str
    start: float
    low: float = -math.inf
    high: float = math.inf
    symbol: str = ""  # what the sheet calls it, if not `name`
    is_angle: bool = False  # in degrees, and it may be typed with minutes and seconds, or in gon
    named: Mapping[str, float] = field(default_factory=dict)  # words that may be typed for a number
    only: Sequence[float] = ()  # if there are any, a handle stops only at these
    is_choice: bool = False  # it takes nothing but `named` values
    is_whole: bool = False  # a handle stops only at whole numbers
    units: Mapping[str, float] = field(default_factory=dict)  # others that may be typed, each with its size in `unit`


@dataclass(frozen=True, eq=False)
class Result:
    name: str
    label: str
    unit: str
    value: Operand
    decimals: int | None = None  # None for five significant figures
    symbol: str = ""
    is_angle: bool = False  # in degrees, and also shown with minutes and seconds
    may_lack: bool = False  # as a second root does; it is then not shown


@dataclass(frozen=True, eq=False)
class Sentence:
    """A text whose {gaps} are filled by terms. Keep a gap through `say` by passing it as its own value: a="{a}"."""

    text: str
    gaps: Mapping[str, Operand] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Move:
    """One step. Its instruments stay on the sheet during later steps, until one of those moves them."""

    sentence: Sentence | str
    instruments: Sequence[Instrument] = ()
    is_needed: Operand = True  # else the step is passed over


@dataclass(frozen=True, eq=False)
class Refusal:
    """While its condition holds, the page shows this sentence in place of the results."""

    condition: Operand
    sentence: Sentence | str


@dataclass(frozen=True, eq=False)
class Procedure:
    title: str
    fields: Sequence[Field]
    moves: Sequence[Move]
    results: Sequence[Result]
    refusals: Sequence[Refusal] = ()
    finds: str = ""  # the variable of an equation that it finds; typing that one turns to another procedure
    remark: str = ""  # stands above the fields


@dataclass(frozen=True, eq=False)
class Instruments:
    """All that a page is told of one chart. It opens with the first procedure."""

    procedures: Sequence[Procedure]
    fixed: Sequence[Instrument] = ()  # lie under the others at every step, as the body of a slide rule does
    # Left, bottom, right and top of what is used beside the sheet, such as the room for an assembled rule.
    bench: tuple[float, float, float, float] | None = None
    # For `solve`: the instruments that show a step. Without it, or if it gives None, they follow from the step's trace.
    for_step: Callable[[Step], Sequence[Instrument] | None] | None = None
