"""The precision to which a file's coordinates were written."""

import math
from collections.abc import Sequence

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import floats
from nomograms.reading.paths import Corner, Matrix

_ENOUGH = 2000  # distinct coordinates
_MOST_DECIMALS = 7


class PrecisionGauge(Struct):
    _unit_mm_of: dict[float, float] = field(default_factory=dict)  # by the coordinate as it was written

    def note(self, corners: Sequence[Corner], to_mm: Matrix) -> None:
        if len(self._unit_mm_of) < _ENOUGH:
            unit_mm = math.hypot(to_mm[0], to_mm[1])
            for x, y in corners[:_ENOUGH]:
                self._unit_mm_of[x] = self._unit_mm_of[y] = unit_mm

    def step_mm(self) -> float:
        """The worth of the last decimal place. Round numbers hide theirs, so the finest quarter of all decides."""
        if not self._unit_mm_of:
            return 0.0
        steps = 10.0 ** -np.arange(_MOST_DECIMALS + 1)
        in_steps = floats(list(self._unit_mm_of))[:, None] / steps
        is_whole = np.abs(in_steps - in_steps.round()) * steps < 1e-9
        is_whole[:, -1] = True
        steps_mm = np.sort(steps[is_whole.argmax(axis=1)] * list(self._unit_mm_of.values()))
        return float(steps_mm[len(steps_mm) // 4])
