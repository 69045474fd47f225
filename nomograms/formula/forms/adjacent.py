"""Adjacent scales for two variables: one line with a graduation on each side, folded into columns to fill the page."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from typing import Any

import numpy as np

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, floats, points, segments
from nomograms.drawing.page.notes import wrapped
from nomograms.drawing.scales.marks import LEFT_SIDE, RIGHT_SIDE, Lines, Scale
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.text.lettering import BASELINE, LEFT, LETTERS, RIGHT, Text
from nomograms.drawing.working import Trace
from nomograms.errors import InputError
from nomograms.formula.forms.form import PART, Reading, stated
from nomograms.formula.forms.key import miniature
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import CARRIER, GUIDE, draw_scales, offsets, pointers, speeds
from nomograms.formula.scales.headings import draw_pointers, in_one_line, name_marks
from nomograms.formula.scales.piecewise import PiecewisePolynomial
from nomograms.formula.syntax.expression import Values
from nomograms.language import say

_COLUMN_MM = 42.0
_MOST_RUNS = 12
Function = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Column:
    """Its height goes evenly with the share of the first variable's range, and `second` gives the other's value."""

    x_mm: float
    mm_per_share: float
    ends: tuple[float, float]  # of the first variable
    second: PiecewisePolynomial


@dataclass(frozen=True, eq=False)
class Adjacent:
    first: Variable
    second: Variable
    columns: Sequence[Column]
    name: str = "adjacent"

    @classmethod
    def laid_out(cls, relation: Relation, size_mm: Floats) -> "Adjacent":
        single = [name for name in (relation.result, *relation.inputs) if root_counts(relation, name)[1] <= 1]
        if not single:
            raise InputError(
                f"Both {' and '.join(relation.variables)} have two roots within these ranges. "
                "Narrow one range to the root you want."
            )
        second = relation.variables[single[0]]
        first = next(each for each in relation.variables.values() if each is not second)
        reach = second.at(np.linspace(-0.05, 1.05, 67))
        nodes = np.unique(np.concatenate([reach, [second.low, second.high]]))

        def function(shares: Floats) -> Floats:
            known = {first.name: first.at(shares)}
            within = relation.solve(second.name, known)[:, 0]
            return np.where(np.isnan(within), relation.solve(second.name, known, nodes)[:, 0], within)

        runs, count = _runs(function, second), max(1, round(size_mm[0] / _COLUMN_MM + 0.4))
        total = sum(end - start for start, end in runs)
        spans = [
            span
            for start, end in runs
            for span in _folded(first, start, end, max(1, round(count * (end - start) / total)))
        ]
        if size_mm[0] / len(spans) < 22 and len(spans) > 1:
            raise InputError(
                f"{second.name} turns or breaks off too often for one page. "
                f"Narrow the range of {first.name}, or give --scale."
            )
        columns, longest = [], max(float(np.ptp(first.share(floats(span)))) for span in spans)
        for index, span in enumerate(spans):
            start, end = first.share(floats(span)).tolist()
            mm_per_share = size_mm[1] / (longest if len(runs) == 1 else end - start)
            start, end = (
                _to_round_value(function, second, at, way / mm_per_share) for at, way in ((start, -1), (end, 1))
            )
            x_mm = size_mm[0] * index / max(1, len(spans) - 1)
            columns.append(
                Column(x_mm, mm_per_share, span, PiecewisePolynomial.of(function, start, end, 1e-4 / mm_per_share))
            )
        return cls(first, second, columns)

    def _place(self, column: Column, shares: Floats) -> Floats:
        return points(column.x_mm, column.mm_per_share * (shares - self.first.share(floats(column.ends[0]))))

    @cached_property
    def _scales(self) -> list[dict[str, Scale]]:
        return [
            self._scales_of(column, f", column {number}" * (len(self.columns) > 1))
            for number, column in enumerate(self.columns, start=1)
        ]

    def _scales_of(self, column: Column, where: str) -> dict[str, Scale]:
        first, second, (start, end) = self.first, self.second, _tidied(column.second.values[[0, -1]])
        way = -1 if first.side == "right" or second.side == "left" else 1
        own = Scale(
            first.name + where,
            first.quantity,
            lambda x: self._place(column, first.share(x)),
            *column.ends,
            way * LEFT_SIDE,
        )
        side = way * (RIGHT_SIDE if end > start else LEFT_SIDE)
        other = Scale(
            second.name + where,
            second.quantity,
            lambda y: self._place(column, column.second.inverse(y)),
            min(start, end),
            max(start, end),
            side,
        )
        return {first.name: own, second.name: other}

    @cached_property
    def _lines(self) -> Lines:
        lines = {
            f"of column {number}": self._place(each, each.second.knots[[0, -1]])
            for number, each in enumerate(self.columns, start=1)
        }
        return Lines.named("lines of the scales", lines)

    @cached_property
    def _pointers(self) -> list[Lines]:
        flipped = {
            each.name: [replace(scales[each.name], side=-scales[each.name].side) for scales in self._scales]
            for each in (self.first, self.second)
        }
        return [pointers(flipped[each.name], each, each.name) for each in (self.first, self.second)]

    @cached_property
    def part(self) -> Part:
        return Part(
            PART, [self._lines, *self._pointers], [scale for scales in self._scales for scale in scales.values()]
        )

    def figure(self) -> Drawing:
        figure, lettering = Drawing(), replace(LETTERS, height_mm=2.3, width=0.88)
        figure.lines(self._lines.segments, CARRIER)
        draw_scales(figure, self.part.scales)
        top_mm, room_mm = figure.bounds()[1][1] + 2.5, (self.columns[1].x_mm if self.columns[1:] else 80) / 2 - 3
        for column, scales in zip(self.columns, self._scales, strict=True):
            for variable in (self.first, self.second):
                scale = scales[variable.name]
                way = scale.normals(floats([scale.low]))[0, 0]
                for up, row in enumerate(wrapped(in_one_line(variable), lettering, min(room_mm, 19))[::-1]):
                    figure.write(
                        Text.at(
                            (column.x_mm + 1.5 * way, top_mm + 3.7 * up),
                            row,
                            lettering,
                            LEFT if way > 0 else RIGHT,
                            BASELINE,
                        )
                    )
        for marks in self._pointers:
            draw_pointers(figure, marks)
            name_marks(figure, marks)
        figure.make_way_for(figure.texts, [GUIDE])
        return figure

    def key(self, example: Sequence[Trace], height_mm: float) -> Drawing:
        ticks = [floats([(0, y), (x, y)]) for x, step in ((-1.5, 2), (1.5, 2.5)) for y in np.arange(0, 10.1, step)]
        named = {self.first.name: floats([(-8, 9.99), (-8, 10)]), self.second.name: floats([(8, 9.99), (8, 10)])}
        return miniature(
            named,
            [floats([(0, 0), (0, 10)]), *ticks],
            [Trace(floats([(0, 5.6)]), rulings=segments((-7, 5.6), (7, 5.6)))],
            height_mm,
        )

    def how_to(self, result: str) -> list[str]:
        known = self.first if result == self.second.name else self.second
        return [say("Find {known}, and read {result} on the other side of the line.", known=known.name, result=result)]

    def drawn_values(self) -> Mapping[str, Floats]:
        return {}

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        known, sought = (self.first, self.second)[:: 1 if unknown == self.second.name else -1]
        beyond = floats(
            [
                np.maximum(each.ends[0] - cases[self.first.name], cases[self.first.name] - each.ends[1])
                for each in self.columns
            ]
        )
        read, per_unit, places = np.zeros(beyond.shape[1]), np.ones(beyond.shape[1]), np.zeros((beyond.shape[1], 2))
        for index, scales in enumerate(self._scales):
            own = beyond.argmin(axis=0) == index
            given, found = (
                scales[each.name].law(cases[each.name][own])
                + offsets([scales[each.name]], cases[each.name][own], measured)
                for each in (known, sought)
            )
            limits = replace(sought, low=float(scales[unknown].low), high=float(scales[unknown].high))
            per_unit[own], places[own] = speeds(scales[unknown].law, limits, cases[unknown][own])[:, 1], given
            read[own] = cases[unknown][own] + (hand.place(given) - hand.place(found))[:, 1] / per_unit[own]
        text = say(
            "Find {known}, and read {result} on the other side of the line.",
            known=stated(known, cases[known.name][0]),
            result=stated(sought, read[0], 4),
        )
        trace = Trace(places[:1], rulings=segments(places[0] - (4.5, 0), places[0] + (4.5, 0)))
        return Reading(read, np.abs(per_unit), np.full(len(read), 2**0.5), [(text, trace)])

    def to_json(self) -> dict[str, Any]:
        columns = [[each.x_mm, each.mm_per_share, each.ends, each.second.to_json()] for each in self.columns]
        return {"form": self.name, "variables": [self.first.name, self.second.name], "columns": columns}

    @classmethod
    def from_json(cls, stored: dict[str, Any], variables: Mapping[str, Variable]) -> "Adjacent":
        columns = [
            Column(float(x), float(size), (float(low), float(high)), PiecewisePolynomial.from_json(pieces))
            for x, size, (low, high), pieces in stored["columns"][:60]
        ]
        first, second = (variables[name] for name in stored["variables"])
        return cls(first, second, columns)


def _tidied(ends: Floats) -> list[float]:
    """Without the rounding noise that would cost a round end its numeral."""
    is_zero = np.abs(ends) < 1e-9 * np.abs(ends).max()
    return [
        0.0 if zero and abs(end) < 1e-8 else float(f"{end:.10g}")
        for end, zero in zip(ends.tolist(), is_zero, strict=True)
    ]


def _runs(function: Function, second: Variable) -> list[tuple[float, float]]:
    """The stretches over which a function keeps within its range and only rises or only falls."""
    shares = np.linspace(0, 1, 1201)
    values = function(shares)
    ways = np.where(second.holds(values[:-1]) & second.holds(values[1:]), np.sign(np.diff(values)), 0)
    edges = [0, *(np.flatnonzero(np.diff(ways)) + 1).tolist(), len(ways)]
    runs = []
    for start, end in (pair for pair in pairwise(edges) if ways[pair[0]] and pair[1] - pair[0] > 3):
        ends = []
        for index, sign in ((start, -ways[start]), (end, ways[start])):
            centre, radius = shares[index], shares[1]
            for _ in range(9):  # close in on the turning point, or on the edge of the range
                near = (centre + radius * np.linspace(-1, 1, 21)).clip(0, 1)
                found = function(near)
                centre, radius = near[np.where(second.holds(found), sign * found, -np.inf).argmax()], radius / 10
            ends.append(float(centre))
        runs.append((ends[0], ends[1]))
    if not 0 < len(runs) <= _MOST_RUNS:
        raise InputError(f"{second.name} stands still, or turns too often, within these ranges. Narrow them.")
    return runs


def _folded(first: Variable, start: float, end: float, count: int) -> list[tuple[float, float]]:
    """Columns that meet at round values."""
    width = (end - start) / count
    # A turning point is found only roughly, and is often a round value.
    cuts = [
        float(first.quantity.steps.roundest(*first.at((share + floats([-2e-7, 2e-7])).clip(0, 1)).tolist()))
        for share in (start, end)
    ]
    for share in np.linspace(start, end, count + 1)[1:-1]:
        cuts.append(float(first.quantity.steps.roundest(*first.at(share + width * floats([-0.07, 0.07])).tolist())))
    return list(pairwise(sorted(cuts)))


def _to_round_value(function: Function, second: Variable, share: float, per_mm: float) -> float:
    """Up to 3 mm on from the end of a column, to where the second variable can carry a numeral."""
    shares = share + per_mm * np.linspace(-1, 3, 41)
    values = function(shares)
    rises = np.diff(values) * np.sign(values[10] - values[0])
    if not (rises > 0).all():
        return share
    for step in islice(second.quantity.steps.downwards(max(np.abs(values))), 60):
        if step < abs(values[10] - values[0]):
            break
        edge = exact(float(f"{values[10]:.10g}")) / step
        value = float(step * (math.ceil(edge) if values[-1] > values[0] else math.floor(edge)))
        if abs(value - values[10]) <= abs(values[-1] - values[10]):
            near_end = PiecewisePolynomial.of(function, shares.min(), shares.max(), 1e-7 * abs(per_mm))
            return float(near_end.inverse(floats([value]))[0])
    return share
