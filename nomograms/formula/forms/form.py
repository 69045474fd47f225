"""What every form of chart for an equation offers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats
from nomograms.drawing.working import Trace
from nomograms.errors import NoRoomError
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Values

PART = "the chart"
MOST_GAIN = 30.0  # where a hand's error grows more than this, as at a double root, the chart gives no reading


@dataclass(frozen=True)
class Reading:
    """One variable as the chart gives it, for many cases. The steps are those of the first."""

    values: Floats
    mm_per_unit: Floats
    gain: Floats  # the error along its scale, for each unit by which every setting errs
    steps: Sequence[tuple[str, Trace]]


class Form(Protocol):
    """A chart at its final size. Stored files are verified against `part`, so for given JSON it must never change."""

    @property
    def name(self) -> str:
        """One of the values of the setting `form`."""

    @property
    def part(self) -> Part: ...

    def figure(self) -> Drawing: ...

    def key(self, example: Sequence[Trace], height_mm: float) -> Drawing: ...

    def how_to(self, result: str) -> list[str]: ...

    def drawn_values(self) -> Mapping[str, Floats]:
        """For a variable that is shown by a family of curves, the values that have one."""

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        """Without `measured`, on the laws themselves. The cases hold the unknown too, to tell which root is meant."""

    def to_json(self) -> dict[str, Any]: ...


def cases_on(form: Form, relation: Relation, count: int) -> Values:
    """Cases for which the chart has marks: any value on a scale, and a drawn one in a family of curves."""
    drawn = form.drawn_values()
    if not drawn:
        return relation.cases(count)
    # A variable that hardly matters can seldom be made to meet a drawn value, so another may have to.
    for unknown in (name for name in (relation.result, *relation.inputs[::-1]) if name not in drawn):
        known = relation.spread_over([name for name in relation.variables if name != unknown], count)
        for name, values in drawn.items():
            known[name] = values[np.abs(known[name][:, None] - values).argmin(axis=1)]
        if len((cases := relation.completed(unknown, known))[unknown]) > count / 50:
            return cases
    raise NoRoomError("The equation has too few solutions on the curves to prove the chart.")


def stated(variable: Variable, value: float, figures: int = 5) -> str:
    """Such as "m = 85 kg"."""
    if not math.isfinite(value):  # a trial layout may fail to give a reading
        return f"{variable.name} = ?"
    quantity = variable.quantity
    rounded = round(value * 60) / 60 if variable.angle else float(f"{value:.{figures}g}")
    is_zero = not variable.is_relative and abs(value) < 1e-7 * (variable.high - variable.low)
    return quantity.name(0.0 if is_zero else rounded)
