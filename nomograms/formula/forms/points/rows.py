"""One row of a points chart: a variable's level lines, with their graduations and their labelled ticks.

A stretch that is long enough is graduated. Levels, values that share a place, and short stretches get labelled ticks.
What would collide goes to the other side of the line, or to a further line below it.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, distinct, floats, points
from nomograms.drawing.scales.division import Division
from nomograms.drawing.scales.marks import LEFT_SIDE, Listed, Quantity, Run, Scale
from nomograms.drawing.scales.pieces import FixedTick
from nomograms.drawing.scales.steps import exact
from nomograms.formula.forms.points.links import Function
from nomograms.formula.forms.points.stretches import ends_of
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Interval, speeds, tick_offsets
from nomograms.formula.scales.breaks import run_from_json, run_to_json
from nomograms.structs import replace

ABOVE, BELOW = 1, -1
MOST_LINES = 24  # of one row
_MOST_MARKS = 300
_JUMP = 1e-8  # of a value: the two sides of a jump are marked closer together than this
_BY_EYE = 12**-0.5 / 10  # of the way between two ticks, which the eye divides into tenths


class Line(NamedTuple):
    y_mm: float
    left_mm: float
    right_mm: float


class Slot(NamedTuple):
    """One side of one of a row's lines."""

    line: int
    side: int  # ABOVE or BELOW


class Graduation(NamedTuple):
    ends: Interval
    ticked: Interval  # where the scale closes up, its ticks stop short of an end
    slot: Slot
    division: Division = ()  # if it was worked out already; no file holds it


class Label(NamedTuple):
    """A tick that bears the names of the values at its place."""

    runs: tuple[Run, ...]
    slot: Slot


class Placement(Struct, frozen=True):
    """Where a row's marks stand. Heights are those on the chart, and the heading stands between the last two."""

    lines: Sequence[Line]
    graduations: Sequence[Graduation]
    labels: Sequence[Label]
    top_mm: float = 0.0
    bottom_mm: float = 0.0

    def to_json(self) -> dict[str, Any]:
        return {
            "lines": [line._asdict() for line in self.lines],
            "graduations": [
                {"ends": each.ends.to_json(), "ticked": each.ticked.to_json(), **each.slot._asdict()}
                for each in self.graduations
            ],
            "labels": [{"runs": list(map(run_to_json, each.runs)), **each.slot._asdict()} for each in self.labels],
            "top_mm": self.top_mm,
            "bottom_mm": self.bottom_mm,
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Placement":
        if len(stored["lines"]) > MOST_LINES or len(stored["graduations"]) + len(stored["labels"]) > _MOST_MARKS:
            raise ValueError("too many marks")

        def slot(mark: Mapping[str, Any]) -> Slot:
            return Slot(int(mark["line"]), ABOVE if mark["side"] > 0 else BELOW)

        return cls(
            [Line(*(float(line[key]) for key in Line._fields)) for line in stored["lines"]],
            [
                Graduation(Interval.from_json(each["ends"]), Interval.from_json(each["ticked"]), slot(each))
                for each in stored["graduations"]
            ],
            [Label(tuple(map(run_from_json, each["runs"][:_MOST_MARKS])), slot(each)) for each in stored["labels"]],
            float(stored["top_mm"]),
            float(stored["bottom_mm"]),
        )


class _Names(Quantity, frozen=True):
    """The quantity of a line of labelled ticks. Its values are places in millimetres, so only their names show."""

    def label(self, value: Fraction) -> str:
        return self.listed[value].name

    def name(self, value: Fraction | float) -> str:
        return f"{self.symbol} = {self.label(min(self.listed, key=lambda place: abs(place - exact(value))))}"


def level_name(variable: Variable, value: float | Fraction) -> str:
    return variable.quantity.listed[exact(value)].name


def label_text(variable: Variable, runs: Sequence[Run]) -> str:
    """Such as "female", "1–2" or "<65". A level's number is left out, as it could be taken for its points."""
    if variable.levels:
        return ", ".join(level_name(variable, run.low) for run in runs)
    return "; ".join(FixedTick(run).label(variable.quantity) for run in runs)


def level_scale(name: str, quantity: Quantity, x_mm: Function, ends: Interval, y_mm: float, side: int) -> Scale:
    """A scale on a level line, with its ticks ABOVE or BELOW."""
    start_mm, end_mm = x_mm(floats(ends))
    way = LEFT_SIDE if end_mm > start_mm else -LEFT_SIDE
    steps = replace(quantity.steps, may_be_chance=ends.low >= 0 and ends.high <= 1)
    return Scale(name, replace(quantity, steps=steps), lambda values: points(x_mm(values), y_mm), *ends, side * way)


class Row(Struct, frozen=True, eq=False, dict=True):
    variable: Variable
    condition: str  # such as "sex = male", if the variable has several rows
    x_mm: Function  # the place of each value
    placement: Placement

    @property
    def name(self) -> str:
        return f"{self.variable.name} ({self.condition})" if self.condition else self.variable.name

    @cached_property
    def graduated(self) -> list[Scale]:
        graduations = self.placement.graduations
        return [
            level_scale(
                self.name if len(graduations) == 1 else f"{self.name}, part {number}",
                self.variable.quantity,
                self.x_mm,
                each.ends,
                self.placement.lines[each.slot.line].y_mm,
                each.slot.side,
            )
            for number, each in enumerate(graduations, start=1)
        ]

    @cached_property
    def _label_places_mm(self) -> Floats:
        return self.x_mm(floats([FixedTick(label.runs[0]).value for label in self.placement.labels]))

    @cached_property
    def labelled(self) -> dict[Slot, Scale]:
        """The labelled ticks of each slot that has any."""
        names: dict[Slot, dict[Fraction, Listed]] = {}
        for label, x_mm in zip(self.placement.labels, self._label_places_mm.tolist(), strict=True):
            names.setdefault(label.slot, {})[exact(x_mm)] = Listed(name=label_text(self.variable, label.runs))
        scales = {}
        for number, (slot, listed) in enumerate(names.items(), start=1):
            is_alone = len(names) == 1 and not self.graduated
            quantity = _Names(self.variable.shown, listed=dict(sorted(listed.items())))
            ends = Interval(float(min(listed)) - 1, float(max(listed)) + 1)  # a single tick would give it no direction
            name = self.name if is_alone else f"{self.name}, labels {number}"
            scales[slot] = level_scale(name, quantity, floats, ends, self.placement.lines[slot.line].y_mm, slot.side)
        return scales

    def lines(self) -> Iterator[tuple[str, Floats]]:
        for number, line in enumerate(self.placement.lines, start=1):
            name = f"of {self.name}" if number == 1 else f"{number} of {self.name}"
            yield name, points(floats([line.left_mm, line.right_mm]), line.y_mm)

    def _nearest_marks(self, values: Floats) -> np.ndarray:
        """For each value, the index of the graduation or, after those, the label that holds it or comes nearest."""
        extents = [[index, *each.ends] for index, each in enumerate(self.placement.graduations)]
        for index, label in enumerate(self.placement.labels, start=len(extents)):
            extents += [[index, *ends_of(run).tolist()] for run in label.runs]
        indices, lows, highs = floats(extents).T
        beyond = np.maximum(lows - values[:, None], values[:, None] - highs).clip(0)
        return np.asarray(indices[beyond.argmin(axis=1)], dtype=np.intp)

    def spans(self) -> list[Interval]:
        """The variable's range in parts that each lie on one line, and hold no jump."""
        runs = [run for label in self.placement.labels for run in label.runs]
        if self.variable.levels:
            return [Interval(float(run.low), float(run.low)) for run in runs]
        marked = [*(each.ends for each in self.placement.graduations), *map(ends_of, runs)]
        ends = distinct(np.concatenate([*marked, [self.variable.low, self.variable.high]])).tolist()
        spans = [Interval(low, high) for low, high in pairwise(ends) if high - low > _JUMP * (abs(low) or 1)]
        return spans + [Interval(end, end) for end in ends if not any(end in span for span in spans)]

    def place(self, value: float) -> Floats:
        """Where a value stands on the chart."""
        marks: list[Graduation | Label] = [*self.placement.graduations, *self.placement.labels]
        slot = marks[self._nearest_marks(floats([value]))[0]].slot
        return floats([self.x_mm(floats([value]))[0], self.placement.lines[slot.line].y_mm])

    def mm_per_unit(self, values: Floats) -> Floats:
        """Negative where the scale runs to the left."""
        return speeds(lambda at: self.x_mm(at)[:, None], self.variable, values)[:, 0]

    def offsets_mm(self, values: Floats, measured: Measured | None) -> Floats:
        """How far to the right of its law a reader finds each value among the measured ticks."""
        offsets_mm = np.zeros(len(values))
        if measured is None:
            return offsets_mm
        nearest = self._nearest_marks(values)
        for index, scale in enumerate(self.graduated):
            offsets_mm[nearest == index] = tick_offsets([scale], values[nearest == index], measured)[:, 0]
        for index, label in enumerate(self.placement.labels):
            place_mm = self._label_places_mm[index : index + 1]
            offset_mm = tick_offsets([self.labelled[label.slot]], place_mm, measured)[0, 0]
            offsets_mm[nearest == len(self.graduated) + index] = offset_mm
        return offsets_mm

    def vagueness_mm(self, values: Floats) -> Floats:
        """Between labelled ticks and where a graduation stops, a reader can only suppose that values go evenly."""
        runs = [run for label in self.placement.labels for run in label.runs]
        marked = [each.ticked for each in self.placement.graduations]
        marked += [Interval(*ends_of(run).tolist()) for run in runs]
        lows, highs = floats(marked).T
        is_marked = ((values[:, None] >= lows) & (values[:, None] <= highs)).any(axis=1)
        if is_marked.all() or self.variable.levels:
            return np.zeros(len(values))
        ticks = np.sort(np.concatenate([lows, highs, [self.variable.low, self.variable.high]]))
        places_mm = self.x_mm(ticks)
        gaps_mm = np.diff(places_mm)[np.searchsorted(ticks, values).clip(1, len(ticks) - 1) - 1]
        off_mm = self.x_mm(values) - np.interp(values, ticks, places_mm)
        return np.where(is_marked, 0, np.hypot(off_mm, _BY_EYE * gaps_mm))
