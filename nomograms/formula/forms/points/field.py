"""The two even scales of a points chart, that of the points and that of their total, with their guide lines."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from msgspec import Struct
from msgspec.structs import asdict

from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats, points, segments
from nomograms.drawing.scales.marks import Lines, Quantity, Scale
from nomograms.drawing.scales.steps import exact, multiples
from nomograms.formula.forms.points.rows import level_scale
from nomograms.formula.scales.axes import Interval, tick_offsets

_MOST_GUIDES = 200


class Field(Struct, frozen=True):
    """Points from `low` to `high`, from x = 0 to the right. Upright guide lines cross it from top to bottom."""

    low: float
    high: float
    mm_per_point: float
    guide_step: float = 10.0
    top_mm: float = 0.0
    bottom_mm: float = 0.0

    def x_mm(self, values: Floats) -> Floats:
        return floats(self.mm_per_point * (values - self.low))

    def scale(self, name: str, y_mm: float, side: int) -> Scale:
        return level_scale(name, Quantity(name), self.x_mm, Interval(self.low, self.high), y_mm, side)

    def line(self, y_mm: float) -> Floats:
        return points(self.x_mm(floats([self.low, self.high])), y_mm)

    def guides(self, name: str) -> Lines:
        values = floats(multiples(exact(self.guide_step), self.low, self.high))
        x_mm = self.x_mm(values)
        lines = segments(points(x_mm, self.top_mm), points(x_mm, self.bottom_mm))
        return Lines(f"guide lines of {name}", Quantity(name), values, lines)

    def found_mm(self, scale: Scale, values: Floats, measured: Measured | None) -> Floats:
        """Where a reader finds these values among the measured ticks."""
        return self.x_mm(values) + tick_offsets([scale], values, measured)[:, 0]

    def read(self, scale: Scale, x_mm: Floats, measured: Measured | None) -> Floats:
        """The values that a reader gets at these places."""
        by_law = self.low + x_mm / self.mm_per_point
        return floats(by_law - tick_offsets([scale], by_law, measured)[:, 0] / self.mm_per_point)

    def to_json(self) -> dict[str, float]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Field":
        field = cls(*(float(stored[name]) for name in cls.__struct_fields__))
        if not 0 < np.divide(field.high - field.low, field.guide_step) <= _MOST_GUIDES or not field.mm_per_point > 0:
            raise ValueError("no field")
        return field
