"""Alignment charts: scales that a straightedge joins, alone or linked in a chain."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, norm, segments, span
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.pens import Ink, Pen
from nomograms.drawing.scales.marks import Lines, Scale
from nomograms.drawing.text.lettering import CAPTIONS, Text
from nomograms.drawing.working import Trace
from nomograms.formula.forms.alignment.layout import AlignmentLayout, Transfer
from nomograms.formula.forms.alignment.placing import with_round_ends, with_sides
from nomograms.formula.forms.alignment.straightedge import describe, work
from nomograms.formula.forms.form import PART, Reading
from nomograms.formula.forms.key import miniature
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import GUIDE, Axis, carriers, draw_carriers, draw_scales, pointers
from nomograms.formula.scales.families import Levels
from nomograms.formula.scales.grids import Grid
from nomograms.formula.scales.headings import draw_pointers, head, in_one_line, is_clear, name_marks
from nomograms.formula.scales.laws import affine
from nomograms.formula.syntax.expression import Values
from nomograms.language import say

PIVOT, RUNG = Pen(0.2), Pen(0.13, Ink.BLUE)
_MOST_AXES = 30


@dataclass(frozen=True, eq=False)
class AlignmentChart:
    name: str
    layout: AlignmentLayout

    @classmethod
    def laid_out(
        cls, name: str, layout: AlignmentLayout, asked: Mapping[str, Variable], is_tight: bool, size_mm: Floats
    ) -> "AlignmentChart":
        slack_mm, feet = (
            0.6 if name == "fitted" else 3.0,
            {grid.names[0] for grid in layout.grids.values() if grid.feeds},
        )
        fixed = layout.pivots | feet
        axes = {
            key: axis if key in fixed else with_round_ends(axis, asked.get(key), slack_mm)
            for key, axis in layout.axes.items()
        }
        low, high = (layout := replace(layout, axes=axes)).bounds()
        layout = layout.transformed(affine(*(size_mm / (high - low)), *(-low * size_mm / (high - low))))
        grids = {key: grid.with_levels() for key, grid in layout.grids.items()}
        transfers = [_with_rungs(each, layout.axes) if each.rungs else each for each in layout.transfers]
        layout = replace(layout, grids=grids, transfers=transfers)
        nets = [
            lines.segments
            for lines in (
                *_ladders(layout),
                *(each for grid in grids.values() for each in grid.guides(layout.axes)),
            )
        ]
        inside = [lines[:, :1] + np.linspace(0, 1, 12)[1:-1, None] * span(lines)[:, None] for lines in nets]
        obstacles = np.concatenate(
            [
                np.empty((0, 2)),
                *(
                    each.reshape(-1, 2)
                    for each in (*inside, *(grid.mesh(40) for grid in grids.values() if not grid.feeds))
                ),
            ]
        )
        placed = with_sides(list(layout.axes.values()), obstacles, set(layout.pivots), is_tight)
        return cls(name, replace(layout, axes={axis.key: axis for axis in placed}))

    @property
    def ungraduated_share(self) -> float:
        return max(axis.ungraduated_share for axis in self.layout.axes.values())

    @cached_property
    def _scales(self) -> list[Scale]:
        return [scale for axis in self.layout.axes.values() for scale in axis.scales]

    @cached_property
    def _pivot_lines(self) -> Lines:
        return Lines.named(
            "pivot lines", {key: self.layout.axes[key].line.corners for key in sorted(self.layout.pivots)}
        )

    @cached_property
    def _pointers(self) -> list[Lines]:
        return [pointers(axis.scales, axis.variable, key) for key, axis in self.layout.axes.items()]

    @cached_property
    def part(self) -> Part:
        chart, (lines, curves) = self.layout, carriers(self._scales)
        lines += [
            self._pivot_lines,
            *self._pointers,
            *_ladders(chart),
            *(each for grid in chart.grids.values() for each in grid.guides(chart.axes)),
        ]
        curves += [family for grid in chart.grids.values() for family in grid.families.values()]
        return Part(
            PART,
            lines,
            [scale for axis in chart.axes.values() for scale in (*axis.scales, *axis.second_scales)],
            curves,
        )

    def figure(self) -> Drawing:
        chart, figure = self.layout, Drawing()
        for grid in chart.grids.values():
            grid.draw(figure, chart.axes)
        for ladder in _ladders(chart):
            figure.lines(ladder.segments, RUNG)
        figure.lines(self._pivot_lines.segments, PIVOT)
        draw_carriers(figure, *carriers(self._scales))
        draw_scales(figure, self.part.scales)
        for marks in self._pointers:
            draw_pointers(figure, marks)
        for grid in chart.grids.values():
            grid.number(figure)
        for axis in chart.axes.values():
            variable = replace(axis.variable, label="") if axis.key in chart.pivots else axis.variable
            head(figure, variable, axis.line, max(axis.scales, key=lambda scale: scale.carrier.length_mm, default=None))
        for grid in chart.grids.values():
            _head_grid(figure, grid)
        for marks in self._pointers:
            name_marks(figure, marks)
        for axis in (axis for axis in chart.axes.values() if axis.stretches):
            bounds = [axis.ends[0], *(end for stretch in axis.stretches for end in stretch), axis.ends[1]]
            for low, high in zip(bounds[::2], bounds[1::2], strict=True):
                if high > low:
                    figure.path(Polyline.trace(axis.law, low, high, 0.01).corners, GUIDE)
        figure.make_way_for(figure.texts, [GUIDE])
        return figure

    def key(self, example: Sequence[Trace], height_mm: float) -> Drawing:
        # Spaces keep apart the names of two scales of one variable.
        named = {
            axis.variable.name + " " * index: axis.line.corners for index, axis in enumerate(self.layout.axes.values())
        }
        meshes = [(grid.mesh(13), grid.feeds) for grid in self.layout.grids.values()]
        others = [
            line for mesh, feeds in meshes for line in (*mesh.transpose(1, 0, 2)[::4], *(() if feeds else mesh[::4]))
        ]
        return miniature(named, others, example, height_mm)

    def how_to(self, result: str) -> list[str]:
        return [describe(self.layout, goal, sources, result, None) for goal, sources in self.layout.route_to(result)]

    def drawn_values(self) -> Mapping[str, Floats]:
        drawn = {}
        for grid in self.layout.grids.values():
            for index, name in list(enumerate(grid.names))[bool(grid.feeds) :]:
                drawn[name] = grid.levels[min(index, len(grid.levels) - 1)].values
        return drawn

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        return work(self.layout, cases, unknown, measured, hand)

    def to_json(self) -> dict[str, Any]:
        chart = self.layout
        return {
            "form": self.name,
            "axes": {key: axis.to_json() for key, axis in chart.axes.items()},
            "grids": {key: grid.to_json() for key, grid in chart.grids.items()},
            "links": chart.links,
            "transfers": [asdict(each) for each in chart.transfers],
            "between": {axis.variable.name: (axis.variable.low, axis.variable.high) for axis in chart.axes.values()},
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any], variables: Mapping[str, Variable]) -> "AlignmentChart":
        if len(stored["axes"]) + len(stored["grids"]) + len(stored["links"]) > 2 * _MOST_AXES:
            raise ValueError("too many scales")
        variables = {
            name: Variable(name, float(low), float(high)) for name, (low, high) in stored["between"].items()
        } | dict(variables)
        axes = {key: Axis.from_json(key, each, variables[each["variable"]]) for key, each in stored["axes"].items()}
        grids = {key: Grid.from_json(key, each, variables) for key, each in stored["grids"].items()}
        links = [(one, two, three) for one, two, three in stored["links"]]
        pivots = frozenset(key for key, axis in axes.items() if not axis.stretches)
        return cls(
            str(stored["form"]),
            AlignmentLayout(axes, links, grids, [Transfer(**each) for each in stored["transfers"]], pivots),
        )


def _with_rungs(transfer: Transfer, axes: Mapping[str, Axis]) -> Transfer:
    variable = axes[transfer.first].variable
    values = variable.at(np.linspace(0, 1, 41))
    rises = [40 * norm(np.diff(axes[key].law(values), axis=0)) for key in (transfer.first, transfer.second)]
    # Where one side is cramped the rungs fan out from it.
    return replace(
        transfer,
        rungs=Levels.chosen(
            variable, np.minimum(np.mean(rises, axis=0), 2.5 * np.min(rises, axis=0)), 3.0, 9.0
        ).values.tolist(),
    )


def _ladders(chart: AlignmentLayout) -> list[Lines]:
    ladders = []
    for each in (each for each in chart.transfers if each.rungs):
        first, second, values = chart.axes[each.first], chart.axes[each.second], floats(each.rungs)
        ladders.append(
            Lines(
                f"ladder of {first.variable.name}",
                first.variable.quantity,
                values,
                segments(first.law(values), second.law(values)),
            )
        )
    return ladders


def _head_grid(figure: Drawing, grid: Grid) -> None:
    first, second = map(in_one_line, grid.variables)
    if grid.feeds:
        rows = [say("Curves: {name}", name=second)]
    elif len(grid.levels) == 1:
        rows = [say("Curves: {name}", name=first), say("and also {name}", name=second)]
    else:
        rows = [say("Upright numerals: {name}", name=first), say("Slanted numerals: {name}", name=second)]
    mesh, lettering = grid.mesh().reshape(-1, 2), replace(CAPTIONS, height_mm=2.5, bold=True, width=0.9)
    for rise_mm in range(4, 400, 4):
        place = floats([(mesh[:, 0].min() + mesh[:, 0].max()) / 2, mesh[:, 1].max() + rise_mm])
        texts = [Text.at(place + (0, 4.2 * up), row, lettering) for up, row in enumerate(rows[::-1])]
        if is_clear(figure, texts):
            figure.write(*texts)
            return
