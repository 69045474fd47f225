"""An axis: one line of an equation's chart, and the stretches of it that are graduated."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, Law, floats, fraction_along
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.marks import LEFT_SIDE, RIGHT_SIDE, Run, Scale
from nomograms.drawing.scales.steps import exact
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.breaks import MOST_RUNS, folds_of, run_from_json, run_to_json, runs_of
from nomograms.formula.scales.laws import ScaleLaw
from nomograms.structs import replace

_MOST_STRETCHES = 8
_SLOPE_STEP = 1e-6  # of the value or the range, for a difference quotient


class Interval(NamedTuple):
    """Two values of a variable, and all between them."""

    low: float
    high: float

    @classmethod
    def of(cls, variable: Variable) -> "Interval":
        return cls(variable.low, variable.high)

    def to_json(self) -> dict[str, float]:
        return self._asdict()

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Interval":
        return cls(float(stored["low"]), float(stored["high"]))


class Axis(Struct, frozen=True, eq=False, dict=True):
    """A line of the chart. It is graduated over its `stretches`; a turning line has none."""

    key: str  # the variable's name, with a prime if this is its second axis
    variable: Variable
    law: ScaleLaw
    ends: Interval
    stretches: Sequence[Interval] = ()
    side: int = LEFT_SIDE
    stored_runs: tuple[Run, ...] | None = None  # as a file gives them; those of a new chart are found from its law

    @classmethod
    def over_range(cls, variable: Variable, law: ScaleLaw) -> "Axis":
        """An axis for a variable's whole range, not yet graduated."""
        return cls(variable.name, variable, law, Interval.of(variable))

    @cached_property
    def line(self) -> Polyline:
        """All of a straight line that is folded, and the longest arm of a curved one."""
        arms = [Polyline.trace(self.law, *ends) for ends in pairwise([self.ends.low, *self.folds, self.ends.high])]
        longest = max(arms, key=lambda arm: arm.length_mm)
        if len(arms) == 1 or any(len(arm.corners) > 2 for arm in arms):
            return longest
        corners = np.concatenate([arm.corners for arm in arms])
        along = fraction_along(longest.corners, corners)
        return Polyline(corners[[along.argmin(), along.argmax()]])

    @cached_property
    def folds(self) -> list[float]:
        """The values, rising, at which the scale turns back on itself."""
        return folds_of(self.law, self.variable, *self.ends)

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        """Nothing, unless the scale jumps or stands still somewhere."""
        return runs_of(self.law, self.variable, *self.ends) if self.stored_runs is None else self.stored_runs

    @cached_property
    def scales(self) -> list[Scale]:
        """One for each stretch."""
        scales = []
        for number, stretch in enumerate(self.stretches, start=1):
            name = self.key if len(self.stretches) == 1 else f"{self.key}, part {number}"
            scales.append(Scale(name, self.variable.quantity, self.law, *stretch, self.side, runs=self.runs))
        return scales

    @property
    def gaps(self) -> list[Interval]:
        """Where a graduated axis has no ticks, because it gives way to another."""
        if not self.stretches:
            return []
        lows = [self.ends.low, *(stretch.high for stretch in self.stretches)]
        highs = [*(stretch.low for stretch in self.stretches), self.ends.high]
        return [Interval(low, high) for low, high in zip(lows, highs, strict=True) if high > low]

    @property
    def ungraduated_share(self) -> float:
        """The share of the variable's range that lies in gaps, and that a reader cannot set."""
        if not self.stretches:
            return 0.0
        if listed := self.variable.quantity.listed:  # each was asked for, and nothing between them counts
            is_shown = [any(exact(low) <= value <= exact(high) for low, high in self.stretches) for value in listed]
            return 0.0 if all(is_shown) else 1.0
        within_range = floats(self.stretches).clip(self.variable.low, self.variable.high)
        return 1 - float(np.diff(self.variable.share(within_range)).sum())

    def transformed(self, matrix: Floats) -> "Axis":
        return replace(self, law=self.law.transformed(matrix))

    def place(self, values: Floats, measured: Measured | None) -> Floats:
        """Where a reader finds these values: among the measured ticks, or without them by the law."""
        if measured is None:
            return self.law(values)
        return self.law(values) + tick_offsets(self.scales, values, measured)

    def to_json(self) -> dict[str, Any]:
        """A stretch is a table, so that it can gain keys."""
        return {
            "variable": self.variable.name,
            "law": self.law.to_json(self.ends),
            "ends": self.ends.to_json(),
            "stretches": [stretch.to_json() for stretch in self.stretches],
            "side": self.side,
            **({"runs": [run_to_json(run) for run in self.runs]} if self.stretches and self.runs else {}),
        }

    @classmethod
    def from_json(cls, key: str, stored: Mapping[str, Any], variables: Mapping[str, Variable]) -> "Axis":
        return cls(
            key,
            variables[stored["variable"]],
            ScaleLaw.from_json(stored["law"]),
            Interval.from_json(stored["ends"]),
            [Interval.from_json(stretch) for stretch in stored["stretches"][:_MOST_STRETCHES]],
            LEFT_SIDE if stored["side"] > 0 else RIGHT_SIDE,
            tuple(map(run_from_json, stored.get("runs", [])[:MOST_RUNS])),
        )


def tick_offsets(scales: Sequence[Scale], values: Floats, measured: Measured | None) -> Floats:
    """How far the measured ticks lie from their law. Between two ticks, a reader follows the scale's own spacing."""
    if measured is None or not scales:
        return np.zeros((*values.shape, 2))
    found = [measured.scales[scale.name] for scale in scales]
    tick_values = np.concatenate([ticks.values for ticks in found])
    if not len(tick_values):  # a column may hold none of the listed values
        return np.zeros((*values.shape, 2))
    offsets = np.concatenate([ticks.feet - scale.law(ticks.values) for ticks, scale in zip(found, scales, strict=True)])
    return np.stack([np.interp(values, tick_values, coordinate) for coordinate in offsets.T], axis=-1)


def speeds(law: Law, variable: Variable, values: Floats) -> Floats:
    """How far a law's point moves for each unit of its variable, as a vector. It is taken towards mid-range."""
    step = _SLOPE_STEP * (np.abs(values) if variable.is_relative else variable.high - variable.low)
    step = step * np.where(variable.share(values) < 0.5, 1, -1)
    return floats((law(values + step) - law(values)) / step[:, None])
