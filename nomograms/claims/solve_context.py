"""What a task is worked with: its cases, the measured charts, a hand, and a record of the steps."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from msgspec import Struct, field

from nomograms.claims.angle_unit import AngleUnit
from nomograms.claims.hand import Hand
from nomograms.claims.measured import MeasuredChart
from nomograms.claims.step import Step
from nomograms.drawing.geometry.plane import Flags, Floats
from nomograms.drawing.slide_rule.view import Pose
from nomograms.drawing.working import Trace
from nomograms.structs import replace


class SolveContext(Struct):
    """Many cases are worked at once. An input that was left out is NaN."""

    cases: Mapping[str, Floats]
    settings: Mapping[str, Any]
    chart: Callable[[str], MeasuredChart]
    hand: Hand = field(default_factory=Hand)
    steps: list[Step] = field(default_factory=list)
    refusals: dict[int, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Floats:
        return self.cases[name]

    @property
    def angles(self) -> AngleUnit:
        """The unit in which the steps state their angles."""
        return AngleUnit.of(self.settings)

    def with_cases(self, **cases: Floats) -> "SolveContext":
        """The same working, with some inputs replaced. Its steps and refusals are recorded here."""
        return replace(self, cases={**self.cases, **cases})

    def tell(
        self,
        text: str,
        chart: str = "",
        part: str = "",
        trace: Trace | None = None,
        pose: Pose | None = None,
        read_on: str = "",
    ) -> None:
        self.steps.append(Step(text, chart, part, trace, pose, read_on))

    def refuse(self, faulty: Flags, message: str, *values: Floats) -> None:
        """Give up some cases. The message's fields take their values."""
        for index in np.flatnonzero(faulty).tolist():
            self.refusals.setdefault(index, message.format(*(each[index] for each in values)))
