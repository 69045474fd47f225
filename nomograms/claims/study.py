"""A plot that a chart adds to its accuracy report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from nomograms.drawing.geometry.plane import Floats


@dataclass(frozen=True)
class Study:
    title: str
    x_label: str
    y_label: str
    series: Mapping[str, tuple[Floats, Floats]]
    remark: str
    misprints: Sequence[tuple[float, float, str]] = ()  # points to ring, each with its words
