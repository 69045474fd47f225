"""What a user adds beside one variable's scales: named marks and zones."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Part
from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import NO_SEGMENTS, floats, span, unit
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines, Quantity, Scale
from nomograms.errors import InputError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Axis
from nomograms.formula.scales.carriers import GUIDE
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.named_marks import name_with_leader, pointers, pointers_name, square_to
from nomograms.formula.scales.zones import Zone, stroke_name, zones_name, zones_on
from nomograms.structs import replace

_POINTER = Pen(0.25, Ink.BLUE)
_HATCHING = Pen(0.18, Ink.PALE)
_KEPT_TIP_MM = 1.5  # of a long pointer, which no numeral may hide
_MARK_REACH_MM = 30.0  # from a pointer to the furthest place for its name
_ZONE_REACH_MM = 3.0  # from a band to its name, or to the end of that name's leader


class Annotations(Struct, frozen=True, eq=False, dict=True):
    key: str
    scales: Sequence[Scale]  # they stand on the side without these scales' ticks
    variable: Variable
    look: Look
    among_ticks: bool  # that side has the ticks of another scale

    @classmethod
    def of_axis(cls, axis: Axis, look: Look) -> "Annotations":
        if (axis.variable.marks or axis.variable.zones) and axis.folds:
            return cls.among_own_ticks(axis.key, axis.scales, axis.variable, look)
        return cls(axis.key, axis.scales, axis.variable, look, among_ticks=bool(axis.variable.also))

    @classmethod
    def among_own_ticks(cls, key: str, scales: Sequence[Scale], variable: Variable, look: Look) -> "Annotations":
        """For a line that has no bare side."""
        return cls(key, [replace(scale, side=-scale.side) for scale in scales], variable, look, among_ticks=True)

    @cached_property
    def _pointers(self) -> Lines:
        return pointers(self.scales, self.variable, self.key, self.look, self.among_ticks)

    @cached_property
    def _zones(self) -> list[Zone]:
        return zones_on(self.scales, self.variable, self.look, self.among_ticks)

    @cached_property
    def _hatching(self) -> Lines:
        names = [stroke_name(zone.name) for zone in self._zones for _ in zone.hatching]
        strokes = np.concatenate([NO_SEGMENTS, *(zone.hatching for zone in self._zones)])
        return Lines(zones_name(self.key), Quantity(""), floats(range(len(names))), strokes, names=names)

    @cached_property
    def _limits(self) -> Lines:
        lines = {
            f"at {self.variable.quantity.name(value)} on {zone.scale.name}": line
            for zone in self._zones
            for value, line in zone.limit_lines().items()
        }
        return Lines.named(f"limits of the {zones_name(self.key)}", lines)

    @property
    def lines(self) -> list[Lines]:
        """What the chart claims of them."""
        return [self._pointers, self._hatching, self._limits] if self._zones else [self._pointers]

    def captions(self, part: str) -> list[Caption]:
        marks = zip(self._pointers.names, self._pointers.segments, strict=True)
        return [
            *(Caption.label(self._pointers.name, part, name, tip, _MARK_REACH_MM) for name, (_, tip) in marks),
            *(
                Caption.label(self._hatching.name, part, zone.name, zone.outline, _ZONE_REACH_MM)
                for zone in self._zones
            ),
        ]

    def draw(self, figure: Drawing) -> None:
        """Before the scales: all that their numerals must keep clear of."""
        strokes = self._pointers.segments.copy()
        if self.among_ticks:
            strokes[:, 0] = strokes[:, 1] - _KEPT_TIP_MM * unit(span(strokes))
        for lines, pen in (
            (strokes, _POINTER),
            (self._hatching.segments, _HATCHING),
            (self._limits.segments, _POINTER),
        ):
            if len(lines):
                figure.lines(lines, pen)

    def write(self, figure: Drawing) -> None:
        """After the scales: the names, and the lines that lead to them between the numerals."""
        if self.among_ticks:
            self._lead_between_numerals(figure)
        for zone in self._zones:
            zone.write_name(figure)
        for name, (foot, tip) in zip(self._pointers.names, self._pointers.segments, strict=True):
            name_with_leader(figure, "mark", name, tip, is_on_right=tip[0] >= foot[0])

    def _lead_between_numerals(self, figure: Drawing) -> None:
        leads = Drawing()
        for stroke in self._pointers.segments:
            leads.line(stroke[0], stroke[1] - _KEPT_TIP_MM * unit(span(stroke)), _POINTER)
        reach_mm = self.look.past_ticks_mm, self.look.past_numerals_mm
        for scale, value in {(zone.scale, value): None for zone in self._zones for value in zone.limits}:
            leads.lines(square_to(scale, value, *reach_mm), GUIDE)
        leads.make_way_for(figure.texts)
        figure.add(leads)


def check_shown(variable: Variable, part: Part, chart: str) -> None:
    """Refuse a chart that would leave out, in silence, one of a variable's levels, named marks or zones."""
    name = variable.name
    drawn = {(lines.name, label) for lines in part.lines for label in lines.names}
    if missing := [label for label in variable.marks if (pointers_name(name), label) not in drawn]:
        raise InputError(
            f"{name}: the mark '{missing[0]}' is not on a graduated scale of {name} in {chart}. "
            "Move it or leave it out."
        )
    if variable.zones and not any(scale.quantity.symbol == variable.shown for scale in part.scales):
        raise InputError(
            f"{name}: zones need a scale, and {chart} has curves for {name}. "
            "Give the curves to another variable with curves=NAME, or leave the zones out."
        )
    if missing := [label for label in variable.zones if (zones_name(name), stroke_name(label)) not in drawn]:
        raise InputError(
            f"{name}: the zone '{missing[0]}' is too short to see, or off the scale, which runs from "
            f"{variable.low:.4g} to {variable.high:.4g}. Widen the range, or leave the zone out."
        )
    if missing := [label for label, value in variable.levels.items() if not variable.holds(floats(value))]:
        raise InputError(
            f"{name}: the level '{missing[0]}' has no answer within the other ranges. Widen them, or leave it out."
        )
