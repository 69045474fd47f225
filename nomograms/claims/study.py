"""A plot that a chart adds to its accuracy report."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nomograms.drawing.geometry.plane import Floats


class Study(NamedTuple):
    title: str
    x_label: str
    y_label: str
    series: Mapping[str, tuple[Floats, Floats]]
    remark: str
    misprints: Sequence[tuple[float, float, str]] = ()  # points to ring, each with its words
