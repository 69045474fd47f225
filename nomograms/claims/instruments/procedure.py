"""A procedure as a page offers it: fields to fill, moves to follow, and results."""

import math
from collections.abc import Callable, Mapping, Sequence

from msgspec import Struct, field

from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.terms import Operand
from nomograms.claims.step import Step

Box = tuple[float, float, float, float]  # left, bottom, right and top


class Field(Struct, frozen=True):
    """An input. Procedures that have a field of the same name share its text, if they share its unit."""

    name: str
    label: str  # in the sheet's language
    unit: str
    start: float
    low: float = -math.inf
    high: float = math.inf
    symbol: str = ""  # what the sheet calls it, if not `name`
    is_angle: bool = False  # in degrees, and it may be typed with minutes and seconds, or in gon
    in_gon: bool = False  # an angle whose bare number is typed and shown in gon; terms still get degrees
    named: Mapping[str, float] = field(default_factory=dict)  # words that may be typed for a number
    only: Sequence[float] = ()  # if there are any, a handle stops only at these
    is_choice: bool = False  # it takes nothing but `named` values
    is_whole: bool = False  # a handle stops only at whole numbers
    # Others that may be typed, each with its size in `unit`, or with a term of TYPED that converts it.
    units: Mapping[str, Operand] = field(default_factory=dict)
    takes_prefix: bool = False  # as in 4.7k
    note: Operand = ""  # a text under it, such as its value in another unit


class Result(Struct, frozen=True, eq=False):
    name: str
    label: str
    unit: str
    value: Operand
    decimals: Operand = None  # None for five significant figures
    symbol: str = ""
    is_angle: bool = False  # in degrees, and also shown with minutes and seconds
    may_lack: bool = False  # as a second root does; it is then not shown
    note: Operand = ""  # a text under it, in place of the minutes and seconds


class Sentence(Struct, frozen=True, eq=False):
    """A text whose {gaps} are filled by operands. It is an operand too.

    Keep a gap through `say` by passing it as its own value: a="{a}".
    """

    text: str
    gaps: Mapping[str, Operand] = field(default_factory=dict)


class Move(Struct, frozen=True, eq=False):
    """One step. Its instruments stay on the sheet during later steps, until one of those moves them."""

    sentence: Operand
    instruments: Sequence[Instrument] = ()
    is_needed: Operand = True  # else the step is passed over
    focus: Operand = None  # points that fill the view at this step; else it moves only to show the instruments


class Refusal(Struct, frozen=True, eq=False):
    """While its condition holds, the page shows this sentence in place of the results."""

    condition: Operand
    sentence: Operand


class Doubt(Struct, frozen=True, eq=False):
    """The page shows this sentence with the results while a small move of the settings moves a reading too far."""

    settings: Mapping[str, Operand]  # by field, the point at which it is set
    readings: Sequence[Operand]  # the points that are read
    most_gain: float  # in millimetres of a reading, for a millimetre of each setting
    sentence: Operand


class Procedure(Struct, frozen=True, eq=False):
    title: str
    fields: Sequence[Field]
    moves: Sequence[Move]
    results: Sequence[Result]
    refusals: Sequence[Refusal] = ()
    finds: str = ""  # the variable of an equation that it finds; typing that one turns to another procedure
    remark: str = ""  # stands above the fields
    opens_at_start: bool = False  # and not at its last step
    doubts: Sequence[Doubt] = ()


class Instruments(Struct, frozen=True, eq=False):
    """All that a page is told of one chart. It opens with the first procedure."""

    procedures: Sequence[Procedure]
    fixed: Sequence[Instrument] = ()  # lie under the others at every step, as the body of a slide rule does
    bench: Box | None = None  # what is used beside the sheet, such as the room for an assembled rule
    view: Box | None = None  # what is seen at first; by default the sheet and the bench
    # For `solve`: the instruments that show a step. Without it, or if it gives None, they follow from the step's trace.
    # A move has the step's sentence put in.
    for_step: Callable[[Step], Sequence[Instrument] | Move | None] | None = None
    legend: str = ""  # explains the instruments, above a working that `solve` plays
