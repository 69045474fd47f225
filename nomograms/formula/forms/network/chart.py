"""The network chart, which every relation of three variables has: two along the edges, and curves for the third."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats, chain, dot, floats, norm, points, rectangle, segments
from nomograms.drawing.scales.marks import LEFT_SIDE, RIGHT_SIDE, Curves, Lines, Numbering
from nomograms.drawing.text.lettering import BASELINE, LETTERS, RIGHT, TOP, Text
from nomograms.drawing.working import Trace
from nomograms.errors import NoRoomError
from nomograms.formula.forms.form import PART, Reading, stated
from nomograms.formula.forms.key import miniature
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.axes import CARRIER, Axis, draw_scales, pointers, speeds
from nomograms.formula.scales.contours import gradient, traced
from nomograms.formula.scales.families import CLOSEST_MM, GRID_PENS, Levels, curve_offsets, draw_curves, number_family
from nomograms.formula.scales.headings import draw_pointers, in_one_line, name_marks
from nomograms.formula.scales.laws import Basis, ScaleLaw, affine
from nomograms.formula.syntax.expression import Values
from nomograms.language import say


@dataclass(frozen=True, eq=False)
class Network:
    """`names` are the variables along the foot, up the side, and of the curves; `levels` are theirs."""

    relation: Relation
    names: Sequence[str]
    size_mm: Floats
    levels: Sequence[Levels] = ()
    name: str = "network"

    @classmethod
    def laid_out(cls, relation: Relation, size_mm: Floats) -> "Network":
        """The curves go to the result, unless they would cross each other and those of an input would not."""
        curved = min([relation.result, *relation.inputs[::-1]], key=lambda name: root_counts(relation, name)[1] > 1)
        network = cls(relation, [*(name for name in relation.variables if name != curved), curved], size_mm)
        variables, cases = [relation.variables[name] for name in network.names], relation.cases(2500, to_edges=False)
        shares, apart_mm = variables[2].share(cases[curved]), network._mm_per_share(cases)
        bins = (shares * 24).astype(int).clip(0, 23)
        known = [
            (k, np.quantile(each, 0.35))
            for k in range(24)
            if len(each := apart_mm[(bins == k) & np.isfinite(apart_mm)])
        ]
        if not known:
            raise NoRoomError("The equation has too few solutions within these ranges to draw. Check the ranges.")
        spacings = np.interp(range(24), *zip(*known, strict=True)).clip(1e-3, 8 * size_mm.max())
        edges = [
            Levels.chosen(variable, floats([side_mm]), 3.5, 14)
            for variable, side_mm in zip(variables, size_mm, strict=False)
        ]
        return replace(network, levels=[*edges, Levels.chosen(variables[2], spacings, 2.4, 9)])

    @cached_property
    def axes(self) -> list[Axis]:
        axes = []
        for name, along, side in zip(self.names, np.diag(self.size_mm / 2), (RIGHT_SIDE, LEFT_SIDE), strict=False):
            variable = replace(self.relation.variables[name], also=None)
            law = ScaleLaw(
                (Basis(variable.low, variable.high, variable.is_relative, 1),), floats([[*along, 1], [*along, 0]])
            )
            axes.append(Axis(name, variable, law, (variable.low, variable.high), [(variable.low, variable.high)], side))
        return axes

    @cached_property
    def _far_axes(self) -> list[Axis]:
        """Second graduations stand on the opposite edges."""
        shifts = zip(self.axes, ((0, self.size_mm[1]), (self.size_mm[0], 0)), strict=True)
        return [
            replace(axis, variable=self.relation.variables[axis.key], law=axis.law.transformed(affine(1, 1, *shift)))
            for axis, shift in shifts
        ]

    def _residual(self, values: Floats | float, places: Floats) -> Floats:
        known = {axis.key: axis.variable.at(places[..., k] / self.size_mm[k]) for k, axis in enumerate(self.axes)}
        return np.broadcast_to(self.relation.residual({**known, self.names[2]: floats(values)}), places.shape[:-1])

    def _places(self, cases: Values, measured: Measured | None = None) -> Floats:
        return floats(np.sum([axis.place(cases[axis.key], measured) for axis in self.axes], axis=0))

    def _mm_per_share(self, cases: Values) -> Floats:
        slopes = self.relation.slopes(cases)
        return floats(
            np.abs(slopes[self.names[2]])
            / np.hypot(*(slopes[name] / side for name, side in zip(self.names, self.size_mm, strict=False)))
        )

    def _has_room(self, value: float, places: Floats) -> Flags:
        if (beside := self.levels[2].peer_of(value)) is None:
            return np.ones(len(places), dtype=bool)
        slope = norm(gradient(partial(self._residual, value), places, self.size_mm))
        return ~(np.abs(self._residual(beside, places)) / slope < CLOSEST_MM)

    @cached_property
    def family(self) -> Curves:
        found = [
            (value, curve)
            for value in self.levels[2].values.tolist()
            for curve in traced(partial(self._residual, value), self.size_mm, partial(self._has_room, value))
        ]
        if len(found) < 3:
            raise NoRoomError("The equation's curves are too few or too crowded to draw. Narrow the ranges.")
        quantity = self.relation.variables[self.names[2]].quantity
        return Curves(
            f"curves of {self.names[2]}",
            quantity,
            floats([value for value, _ in found]),
            [curve for _, curve in found],
            Numbering(),
        )

    @cached_property
    def _frame(self) -> Lines:
        return Lines.named(
            "frame",
            dict(
                zip(
                    ("at the foot", "on the right", "at the top", "on the left"),
                    chain(rectangle(0, 0, *self.size_mm), closed=True),
                    strict=True,
                )
            ),
        )

    @cached_property
    def _grid(self) -> list[Lines]:
        families = []
        for k, (axis, levels) in enumerate(zip(self.axes, self.levels, strict=False)):
            at_mm = axis.law(levels.values)[:, k]
            # The frame takes the place of a line, and so does a straight curve, such as that for x y = 0.
            straight = (curve.corners[:, k] for curve in self.family.curves if np.ptp(curve.corners[:, k]) < 0.5)
            taken_mm = floats([0, self.size_mm[k], *(each.mean() for each in straight)])
            values = levels.values[np.abs(at_mm[:, None] - taken_mm).min(axis=1) > 0.5]
            families.append(
                Lines(
                    f"lines of {axis.key}",
                    axis.variable.quantity,
                    values,
                    segments(axis.law(values), self._far_axes[k].law(values)),
                )
            )
        return families

    @cached_property
    def _pointers(self) -> list[Lines]:
        return [pointers(axis.scales, axis.variable, axis.key) for axis in self._far_axes]

    @cached_property
    def part(self) -> Part:
        scales = [
            *(axis.scales[0] for axis in self.axes),
            *(scale for axis in self._far_axes for scale in axis.second_scales),
        ]
        return Part(PART, [self._frame, *self._grid, *self._pointers], scales, [self.family])

    def figure(self) -> Drawing:
        figure, (width_mm, height_mm), lettering = Drawing(), self.size_mm, replace(LETTERS, width=0.92)
        for lines, levels in zip(self._grid, self.levels, strict=False):
            figure.lines(lines.segments[levels.is_numbered(lines.values)], GRID_PENS[0])
            figure.lines(lines.segments[~levels.is_numbered(lines.values)], GRID_PENS[1])
        draw_curves(figure, self.family, self.levels[2])
        for line in self._frame.segments:
            figure.lines(line if line[0] @ (1, 1) < line[1] @ (1, 1) else line[::-1], CARRIER)
        draw_scales(figure, self.part.scales)
        number_family(figure, self.family, self.levels[2], within=(floats([0, 0]), self.size_mm))
        for marks in self._pointers:
            draw_pointers(figure, marks)
            name_marks(figure, marks)
        (left, bottom), (right, top) = figure.bounds()
        across, up, curved = (self.relation.variables[name] for name in self.names)
        figure.write(
            Text.at((width_mm / 2, bottom - 2), in_one_line(across), lettering, up=TOP),
            Text.at((left - 2.5, height_mm / 2), in_one_line(up), lettering, up=BASELINE, angle_deg=90),
            Text.at((width_mm, top + 2.5), say("Curves: {name}", name=in_one_line(curved)), lettering, RIGHT, BASELINE),
        )
        for variable, place, angle_deg in ((across, (0, top + 2.5), 0), (up, (right + 2.5, height_mm), -90)):
            if variable.also:
                unit = variable.also.get("unit") or variable.also["label"]
                figure.write(
                    Text.at(
                        place, say("{name} in {unit}", name=variable.name, unit=unit), lettering, 0, BASELINE, angle_deg
                    )
                )
        return figure

    def key(self, example: Sequence[Trace], height_mm: float) -> Drawing:
        curves = [curve.corners for curve in self.family.curves]
        named = {**{axis.key: axis.line.corners for axis in self.axes}, self.names[2]: curves[len(curves) // 2]}
        return miniature(named, curves[len(curves) // 6 :: 1 + len(curves) // 3], example, height_mm)

    def how_to(self, result: str) -> list[str]:
        return [self._describe(result, {name: name for name in self.names})]

    def _describe(self, unknown: str, said: Mapping[str, str]) -> str:
        across, up, curve = (said[name] for name in self.names)
        if unknown == self.names[2]:
            return say(
                "Go up from {across} and right from {up}. Where they meet, read {curve} between the curves.",
                across=across,
                up=up,
                curve=curve,
            )
        if unknown == self.names[1]:
            return say(
                "Go up from {across} to the curve for {curve}, then left. Read {up}.", across=across, up=up, curve=curve
            )
        return say(
            "Go right from {up} to the curve for {curve}, then down. Read {across}.", across=across, up=up, curve=curve
        )

    def drawn_values(self) -> Mapping[str, Floats]:
        return {self.names[2]: self.levels[2].values}

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        """The place that the edges give is set against the curve through it, as that was drawn."""
        values, places = cases[self.names[2]], self._places(cases)
        slope = gradient(partial(self._residual, values), places, self.size_mm)
        normals = slope / norm(slope)[:, None]
        aside = (
            hand.place(hand.place(self._places(cases, measured)))
            - places
            - curve_offsets(self.family, values, places, measured)
        )
        off_mm = dot(normals, aside) + self._off_drawn_mm(values, places, normals)
        variable = self.relation.variables[unknown]
        if unknown == self.names[2]:
            per_unit = speeds(lambda each: points(self._residual(each, places), 0), variable, values)[:, 0] / norm(
                slope
            )
            gain, mm_per_unit = np.full(len(values), 2**0.5), np.abs(per_unit)
        else:
            along = speeds(self.axes[self.names.index(unknown)].law, variable, cases[unknown])
            per_unit, mm_per_unit = dot(normals, along), norm(along)
            gain = 2**0.5 * mm_per_unit / np.abs(per_unit)
        read = cases[unknown] - off_mm / per_unit
        said = {
            name: stated(each, *((read[0], 4) if name == unknown else (cases[name][0],)))
            for name, each in self.relation.variables.items()
        }
        trace = Trace(places[:1], rulings=segments(places[0] * np.eye(2), places[0]))
        return Reading(read, mm_per_unit, gain, [(self._describe(unknown, said), trace)])

    def _off_drawn_mm(self, values: Floats, places: Floats, normals: Floats) -> Floats:
        """For a value that has a curve, how far its true place lies from that curve as it was traced."""
        off_mm = np.full(len(values), np.inf)
        for value, curve in zip(self.family.values, self.family.curves, strict=True):
            if (own := np.flatnonzero(values == value)).size:
                stations_mm = curve.nearest(places[own])[1]
                apart = places[own] - curve.point_at(stations_mm)
                beside = (stations_mm > 0) & (stations_mm < curve.length_mm) & (norm(apart) < 2)
                off_mm[own[beside]] = dot(normals[own], apart)[beside]
        return np.where(np.isfinite(off_mm), off_mm, 0)

    def to_json(self) -> dict[str, Any]:
        return {
            "form": self.name,
            "variables": self.names,
            "size_mm": self.size_mm.tolist(),
            "levels": [each.to_json() for each in self.levels],
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any], relation: Relation) -> "Network":
        return cls(
            relation,
            list(stored["variables"]),
            floats(stored["size_mm"]).reshape(2),
            [Levels.from_json(each) for each in stored["levels"]],
        )
