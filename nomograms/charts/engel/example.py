"""The example on Engel's sheets: its readings on the way, and the marks that show it."""

from fractions import Fraction
from typing import Any

from msgspec import Struct

from nomograms.charts.dividers import DividersReading
from nomograms.charts.engel.laws import MIDDLE_LATITUDE_DEG, DiagramOne, place
from nomograms.charts.engel.marks import Marks, parallels
from nomograms.drawing.geometry.plane import Floats, chain, floats, intersection, segments
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.working import Trace


class Example(Struct, frozen=True):
    """One reading at the latitude of the drawn rays."""

    marks: Marks[Any]
    a_km: float
    b_km: float

    @property
    def result(self) -> float:
        diagram = self.marks.diagram
        return float(diagram.exact(1000 * self.a_km, 1000 * self.b_km, diagram.own_radius_m))

    @property
    def decimals(self) -> int:
        """As many as the dividers resolve at the standard size."""
        return 3 if isinstance(self.marks.diagram, DiagramOne) else 2

    @property
    def dashed_lines(self) -> tuple[Fraction, Fraction]:
        """The values of those on either side of the crossing."""
        step = self.marks.look.results[0]
        below = exact(self.result) // step * step
        return below, below + step

    @property
    def start(self) -> Fraction:
        """The value of the dashed line from which the dividers are set; 0 for AB."""
        return exact(float(self.marks.start_of_span(floats(self.result))))

    @property
    def on_dividers(self) -> DividersReading:
        return DividersReading(self.marks.dividers, exact(round(self.result, self.decimals)) - self.start)

    @property
    def crossing(self) -> Floats:
        level_line = parallels(self.marks.diagram.depth_mm(self.a_km))[0]
        return intersection(level_line, self.marks.ray_to(floats([self.b_km]))[0])

    def span_trace(self, start: Fraction) -> Trace:
        """Along the level line to the crossing, from the dashed line of this value."""
        diagram = self.marks.diagram
        on_start = place(diagram.depth_mm(self.a_km), float(start) * diagram.mm_per_result)
        return Trace(self.crossing[None], segments(on_start, self.crossing))

    @property
    def traces(self) -> list[Trace]:
        """The whole way: up the joining line, along the ray, and along the level line."""
        diagram = self.marks.diagram
        latitudes_deg = sorted({0.0, min(diagram.latitude_deg, MIDDLE_LATITUDE_DEG), diagram.latitude_deg})
        in_band = [diagram.b_mark(floats([self.b_km]), latitude)[0] for latitude in latitudes_deg]
        span = self.span_trace(self.start)
        on_ab = place(diagram.depth_mm(self.a_km), 0)
        return [
            Trace(floats(in_band[-1:]), rulings=chain([*in_band, self.crossing])),
            Trace(span.rings, span.spans, segments(on_ab, span.spans[0, 0])),
        ]
