"""What every form of chart for an equation offers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nomograms.claims.claim import Claim, Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption, Truth
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats
from nomograms.drawing.page.leaflet import Leaflet
from nomograms.drawing.page.notes import Paragraph
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.working import Trace
from nomograms.formula.forms.vagueness import Blank
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.second_graduation import SecondGraduation
from nomograms.formula.syntax.expression import Values
from nomograms.language import say

if TYPE_CHECKING:  # most charts are drawn without these
    from nomograms.claims.step import Step
    from nomograms.claims.task import Output
    from nomograms.drawing.slide_rule.view import Pose

PART = "the chart"
EXACT_MM = 0.005  # the error along the result's scale that an exact form may have
MOST_GAIN = 30.0  # where a hand's error grows more than this, as at a double root, the chart gives no reading
TWO_SETTINGS_GAIN = 2**0.5  # independent errors add by their squares
READ_FIGURES = 4  # that a hand gets from a scale
ZERO_SHARE = 1e-7  # of a range: a smaller value is rounding noise


class Move(NamedTuple):
    """One step of a reading: its words, and what it leaves on the chart."""

    text: str
    trace: Trace
    pose: "Pose | None" = None  # of a slide rule


class LazyMoves(Sequence[Move]):
    """Moves that are worked out only if they are looked at. Most readings are taken for their numbers alone."""

    def __init__(self, moves: Callable[[], Iterable[Move]]) -> None:
        self._make = moves

    @cached_property
    def _moves(self) -> list[Move]:
        return list(self._make())

    def __len__(self) -> int:
        return len(self._moves)

    def __getitem__(self, index: Any) -> Any:
        return self._moves[index]


class Reading(NamedTuple):
    """One variable as the chart gives it, for many cases. The moves are those of the first case."""

    values: Floats
    mm_per_unit: Floats
    gain: Floats  # the error along its scale, for each unit by which every setting errs
    moves: Sequence[Move]
    extras: Values = MappingProxyType({})  # what else the working gives, by the names of `extra_outputs`

    @property
    def is_usable(self) -> Flags:
        return (self.gain <= MOST_GAIN) & np.isfinite(self.values)


class Form(ABC):
    """A chart at its final size. Files are verified against `part`, so for given JSON and look it must never change."""

    name: str  # in the catalogue
    look: Look
    states_even_error_once = False  # where its typical and its worst error are the same
    numbers_moves = True  # whether the example's moves are the numbered steps of the instructions

    @property
    @abstractmethod
    def part(self) -> Part:
        """The marks that the chart claims to have."""

    @abstractmethod
    def captions(self) -> list[Caption]:
        """The headings, units and names of marks that the chart claims to have."""

    @abstractmethod
    def figure(self, start: Drawing) -> Drawing:
        """The chart with its numerals and headings, which keep clear of what the drawing to start from holds."""

    @abstractmethod
    def instructions(self, result: str) -> list[str]:
        """The moves that give the result, in words."""

    @abstractmethod
    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        """Work the chart on its measured marks, or without them on its laws.

        The cases hold the unknown too, to tell which root is meant.
        """

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The laws, from which the `from_json` of the form's module makes the same chart."""

    def drawn_values(self) -> Mapping[str, Floats]:
        """For each variable that is shown by a family of curves, the values that have one."""
        return {}

    def proof_cases(self, relation: Relation, count: int) -> Values | None:
        """Cases all over the chart, if the form has a better way to them than `Relation.cases`."""
        return None

    def extra_outputs(self) -> list["Output"]:
        """What `solve` lists besides the variables."""
        return []

    def example_working(self, reading: Reading) -> list[str]:
        """Paragraphs that follow the example's values. Their numbers are checked against `example_truth`."""
        return []

    def example_truth(self, reading: Reading) -> Truth:
        return Truth()

    def obstacle_to(self, name: str) -> str:
        """Why a variable cannot be read from the others, with the cure; nothing if it can."""
        if name in self.repeated:
            return f"This chart has two scales of {name}, so it cannot find {name}. Seek another variable."
        return ""

    def blanks(self) -> list[Blank]:
        """The stretches of its scales that have no ticks."""
        return []

    def vagueness(self, cases: Values, result: str) -> Values:
        """For each variable that may fall far from a mark, what that adds to its error in each case."""
        return {}

    def interpolation(self, cases: Values) -> Values:
        """Like `vagueness`, for values between coarse ticks. It is too slow for a chart that is only tried."""
        return {}

    @property
    def axes(self) -> Mapping[str, Axis]:
        """The lines on which one variable is set, by its name."""
        return {}

    @property
    def repeated(self) -> list[str]:
        """The inputs that are set in two places, and so cannot be found from the other variables."""
        return []

    def awkwardness(self, cases: Values) -> float:
        """A factor of at least 1 on the chart's error, for blemishes that a user minds more than the error shows."""
        return 1.0

    def shows_plainly(self, cases: Values) -> Flags:
        """Which cases would make an example that is easy to follow."""
        return np.ones(len(next(iter(cases.values()))), dtype=bool)

    def finished(self) -> "Form":
        """The chart with the marks that take long to choose, and have no bearing on its accuracy."""
        return self

    def sketch(self) -> "Form":
        """A chart that takes the same room and is quicker to draw."""
        return self

    def second_graduations(self) -> list[SecondGraduation]:
        return []

    def remarks(self) -> list[str]:
        """Sentences that close the instructions."""
        return []

    def default_title(self, result: Variable) -> str:
        return result.label or say("Chart for {name}", name=result.shown)

    def subtitle(self) -> str:
        return ""

    def how_to_use(self) -> list[Paragraph]:
        """All of the instructions, for a chart that the usual remarks on crossings do not suit."""
        return []

    def claiming(self, claim: Claim) -> Claim:
        """The claim that every form makes, with what this one adds."""
        return claim

    def plated(self, plate: Plate) -> Plate:
        """The plate that every form gets, with what this one adds. Unless it stays `headed`, it needs `smaller`."""
        return plate

    def smaller(self) -> "Form":
        """The next size down, or a NoRoomError."""
        raise NotImplementedError

    def leaflet(self, title: str, formula: str, steps: Sequence["Step"]) -> Leaflet | None:
        """Pictures of a working, if that cannot be traced on the sheet."""
        return None

    @property
    def ungraduated_share(self) -> float:
        """The largest share of any variable's range that has no ticks."""
        return 0.0

    @property
    def largest_bound_mm(self) -> float:
        """The largest error that a file of this chart may claim to be within."""
        return EXACT_MM


def worst_error_mm(form: Form, relation: Relation, cases: Values, least_share: float) -> float:
    """The largest error of the laws along the result's scale; infinite unless a share of the cases gives a reading."""
    reading = form.read(cases, relation.result, None, Hand())
    errors_mm = np.abs(reading.values - cases[relation.result]) * reading.mm_per_unit
    is_usable = reading.is_usable & np.isfinite(errors_mm)
    return float(errors_mm[is_usable].max()) if is_usable.mean() >= least_share else math.inf


def traces_of(form: Form, roots: Values, unknown: str) -> list[Trace]:
    """What working one case leaves on the chart. `roots` has that case once for each root.

    A further root lies on the same line as the first, so it needs only its ring.
    """
    traces = [move.trace for move in form.read(roots, unknown, None, Hand()).moves]
    for root in range(1, len(roots[unknown])) if form.look.rings_every_root else ():
        reading = form.read(picked(roots, slice(root, root + 1)), unknown, None, Hand())
        traces.append(Trace(reading.moves[-1].trace.rings[-1:]))
    return traces


def stated(variable: Variable, value: float, figures: int = 5) -> str:
    """Such as "m = 85 kg" or "sex = female". A level's number stands at its mark, or under the formula."""
    if not math.isfinite(value):  # a trial layout may fail to give a reading
        return f"{variable.name} = ?"
    level = level_stated(variable, value, figures)
    return f"{variable.shown} = {level}" if level else stated_as_number(variable, value, figures)


def level_stated(variable: Variable, value: float, figures: int) -> str:
    """The name of the level that a value is, to so many figures. Nothing if it is none."""
    if not variable.levels:
        return ""
    return variable.quantity.level_at(value) or variable.quantity.level_at(float(_rounded(variable, value, figures)))


def stated_as_number(variable: Variable, value: float, figures: int) -> str:
    return variable.quantity.name(_rounded(variable, value, figures))


def _rounded(variable: Variable, value: float, figures: int) -> Fraction | float:
    """An angle is rounded to minutes."""
    if not variable.is_relative and abs(value) < ZERO_SHARE * (variable.high - variable.low):
        return 0.0
    return round(value * 60) / 60 if variable.angle else variable.quantity.steps.rounded(value, figures)
