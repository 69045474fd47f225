"""What the instruments of every form offer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from msgspec import Struct

from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.procedure import Box, Doubt, Move, Refusal, Result
from nomograms.claims.instruments.terms import Operand, Term
from nomograms.claims.step import Step


class Construction(Struct, frozen=True, eq=False):
    """How one variable is found. Each of the others is in the field of its name."""

    moves: Sequence[Move]
    roots: Operand  # the list of the values that are read, rising
    decimals: Callable[[Term], Operand] | None = None  # of such a value; by default they follow from its range
    refusals: Sequence[Refusal] = ()
    extras: Sequence[Result] = ()  # what else the moves give
    doubts: Sequence[Doubt] = ()


class FormInstruments(ABC):
    """It is made from a Design and its MeasuredSheet. The attributes are those of Instruments."""

    fixed: Sequence[Instrument] = ()
    bench: Box | None = None
    view: Box | None = None

    @abstractmethod
    def construction(self, unknown: str) -> Construction | None:
        """None if the chart cannot find this variable."""

    def for_step(self, step: Step) -> Sequence[Instrument] | Move | None:
        return None
