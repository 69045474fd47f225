"""The desk at which a task is worked: its cases, the measured charts, a hand, and a record of the steps."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Flags, Floats
from nomograms.drawing.slide_rule.view import Pose
from nomograms.drawing.working import Trace


@dataclass(frozen=True)
class MeasuredChart:
    settings: Mapping[str, Any]
    scale: float
    measured: Measured
    origins: Mapping[str, Floats]  # of the parts, in the figure


@dataclass(frozen=True)
class Step:
    """What to do for the first case. On a chart it leaves a trace in a part's frame; on a rule, a pose."""

    text: str
    chart: str = ""
    part: str = ""
    trace: Trace | None = None
    pose: Pose | None = None


@dataclass
class Desk:
    """Many cases are worked at once. An input that was left out is NaN."""

    cases: Mapping[str, Floats]
    settings: Mapping[str, Any]
    chart: Callable[[str], MeasuredChart]
    hand: Hand = field(default_factory=Hand)
    steps: list[Step] = field(default_factory=list)
    refusals: dict[int, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Floats:
        return self.cases[name]

    def tell(
        self, text: str, chart: str = "", part: str = "", trace: Trace | None = None, pose: Pose | None = None
    ) -> None:
        self.steps.append(Step(text, chart, part, trace, pose))

    def refuse(self, faulty: Flags, message: str, *values: Floats) -> None:
        """Give up some cases. The message's fields take their values."""
        for index in np.flatnonzero(faulty).tolist():
            self.refusals.setdefault(index, message.format(*(each[index] for each in values)))

    def factor_for(self, name: str, values: Floats, high: float, unit: str, tenfolds: int = 1) -> Floats:
        """The factor that brings each size well on to a scale: a tenfold if small; a half or a tenth if large."""
        size = np.abs(values)
        message = f"{name} = {{:.6g}} {unit} is beyond the chart, even at a tenth. Keep it within {10 * high:g} {unit}."
        self.refuse(size > 10 * high, message, values)
        tens = np.floor(np.log10(high / np.where(size > 0, size, high)) - 1e-12).clip(0, tenfolds)
        return np.where(size > 2 * high, 0.1, np.where(size > high, 0.5, 10.0**tens))
