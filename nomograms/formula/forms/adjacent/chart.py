"""The chart of adjacent scales: its marks, its figure, and reading it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from msgspec import Struct, field

from nomograms.claims.claim import Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.words import Caption
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Floats, Indices, floats, points, segments
from nomograms.drawing.scales.marks import LEFT_SIDE, RIGHT_SIDE, Lines, Scale
from nomograms.drawing.working import Trace
from nomograms.errors import InputError
from nomograms.formula.forms.adjacent.columns import Column, columns_for
from nomograms.formula.forms.adjacent.headings import level_captions, level_heading, upright_captions, upright_heading
from nomograms.formula.forms.candidates import Brief, Candidate
from nomograms.formula.forms.form import PART, READ_FIGURES, TWO_SETTINGS_GAIN, Form, Move, Reading, stated
from nomograms.formula.problem.ranges import root_counts
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.annotations import Annotations
from nomograms.formula.scales.axes import speeds, tick_offsets
from nomograms.formula.scales.carriers import CARRIER, GUIDE, draw_scales
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.syntax.expression import Values
from nomograms.language import say
from nomograms.structs import AbstractStructMeta, replace

_MOST_COLUMNS = 60
_EVEN_SAMPLES = 9
_EVEN_SHARE = 2e-4  # of a column: steps that differ by less look equal
_EXAMPLE_REACH_MM = 4.5  # the example's line passes the ticks on both sides


def candidates(brief: Brief) -> Iterator[Candidate]:
    problem = brief.problem
    is_level = problem.orientation == "landscape"
    yield Candidate(partial(AdjacentChart.laid_out, brief.relation, is_level, problem.order), is_turned=is_level)


def from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    spacing = Spacing(relation.variables[stored["first"]], bool(stored["in_log"]))
    columns = [Column.from_json(column) for column in stored["columns"][:_MOST_COLUMNS]]
    second = relation.variables[stored["second"]]
    is_level = bool(stored.get("is_level"))
    return AdjacentChart(relation, spacing, second, columns, look, is_level, tuple(stored.get("order", ())))


class AdjacentChart(Form, Struct, frozen=True, eq=False, dict=True, metaclass=AbstractStructMeta):
    relation: Relation
    spacing: Spacing  # of the first variable
    second: Variable  # has one value for each of the first
    columns: Sequence[Column]
    look: Look = field(default_factory=Look.today)
    is_level: bool = False  # the columns lie as rows, one under the other, and their values rise to the right
    order: Sequence[str] = ()  # the two variables from left to right, or from the top down, if the user has chosen
    name: str = "adjacent"

    @classmethod
    def laid_out(cls, relation: Relation, is_level: bool, order: Sequence[str], size_mm: Floats) -> "AdjacentChart":
        second = _second_variable(relation)
        first = Spacing.of(next(variable for variable in relation.variables.values() if variable is not second))
        columns = columns_for(relation, first, second, size_mm[::-1] if is_level else size_mm)
        _check_axis(second, columns)
        return cls(relation, first, second, columns, is_level=is_level, order=order)

    @property
    def first(self) -> Variable:
        return self.spacing.variable

    def _place(self, column: Column, shares: Floats) -> Floats:
        along_mm = column.mm_per_share * (shares - self.spacing.share(floats(column.ends.low)))
        return points(along_mm, -column.x_mm) if self.is_level else points(column.x_mm, along_mm)

    @property
    def _along(self) -> Floats:
        """The direction in which the first variable rises."""
        return floats([1, 0] if self.is_level else [0, 1])

    @cached_property
    def column_scales(self) -> list[dict[str, Scale]]:
        """For each column, its two scales by the names of their variables."""
        return [
            self._scales_of(column, f", column {number}" if len(self.columns) > 1 else "")
            for number, column in enumerate(self.columns, start=1)
        ]

    def _scales_of(self, column: Column, where: str) -> dict[str, Scale]:
        def first_law(values: Floats) -> Floats:
            return self._place(column, self.spacing.share(values.clip(*column.ends) if column.runs else values))

        def second_law(values: Floats) -> Floats:
            return self._place(column, column.second.inverse(values))

        first, second = self.first, self.second
        is_second_left = first.side == "right" or second.side == "left" or second.name in self.order[:1]
        first_side = RIGHT_SIDE if is_second_left else LEFT_SIDE
        bottom, top = _tidied(column.second.values[[0, -1]])
        second_side = -first_side if top > bottom else first_side  # a side is seen towards the higher values
        low, high = sorted((bottom, top))
        return {
            first.name: Scale(
                first.name + where, first.quantity, first_law, *column.reach, first_side, runs=column.runs
            ),
            second.name: Scale(second.name + where, second.quantity, second_law, low, high, second_side),
        }

    @cached_property
    def _carriers(self) -> Lines:
        lines = {
            f"of column {number}": self._place(column, column.second.knots[[0, -1]])
            for number, column in enumerate(self.columns, start=1)
        }
        return Lines.named("lines of the scales", lines)

    @cached_property
    def _annotations(self) -> list[Annotations]:
        return [
            Annotations.among_own_ticks(
                each.name, [scales[each.name] for scales in self.column_scales], each, self.look
            )
            for each in (self.first, self.second)
        ]

    @cached_property
    def part(self) -> Part:
        scales = [scale for pair in self.column_scales for scale in pair.values()]
        return Part(PART, [self._carriers, *(lines for each in self._annotations for lines in each.lines)], scales)

    def captions(self) -> list[Caption]:
        top_mm = self._carriers.segments[..., 1].max()
        captions = [caption for each in self._annotations for caption in each.captions(PART)]
        for variable, scale in self._headed:
            captions += level_captions(variable, scale) if self.is_level else upright_captions(variable, scale, top_mm)
        return captions

    def figure(self, start: Drawing) -> Drawing:
        figure = start.copy()
        figure.lines(self._carriers.segments, CARRIER)
        for each in self._annotations:
            each.draw(figure)
        draw_scales(figure, self.part.scales)
        (left_mm, _), (_, top_mm) = figure.bounds()
        pitch_mm = self.columns[1].x_mm if len(self.columns) > 1 else math.inf
        for variable, scale in self._headed:
            if self.is_level:
                figure.write(*level_heading(variable, scale, left_mm))
            else:
                figure.write(*upright_heading(variable, scale, top_mm, pitch_mm))
        for each in self._annotations:
            each.write(figure)
        figure.make_way_for(figure.texts, [GUIDE])
        return figure

    @property
    def _headed(self) -> list[tuple[Variable, Scale]]:
        """Each scale of each column, with its variable."""
        return [
            (self.relation.variables[name], scale) for scales in self.column_scales for name, scale in scales.items()
        ]

    def subtitle(self) -> str:
        """The labels, which the narrow headings break up."""
        return "; ".join(f"{each.shown}: {each.label}" for each in self.relation.variables.values() if each.label)

    def instructions(self, result: str) -> list[str]:
        return [describe(self._other(result).shown, self.relation.variables[result].shown)]

    def _other(self, name: str) -> Variable:
        return self.first if name == self.second.name else self.second

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        known = self._other(unknown)
        sought = self._other(known.name)
        column_indices = self._column_indices(cases[self.first.name])
        values = np.zeros(len(column_indices))
        mm_per_unit = np.ones(len(column_indices))
        places = np.zeros((len(column_indices), 2))
        for index, scales in enumerate(self.column_scales):
            is_own = column_indices == index
            scale = scales[unknown]
            true_values = cases[unknown][is_own]
            given = _found(scales[known.name], cases[known.name][is_own], measured)
            off_mm = (hand.place(given) - hand.place(_found(scale, true_values, measured))) @ self._along
            in_column = replace(sought, low=float(scale.low), high=float(scale.high))
            mm_per_unit[is_own] = speeds(scale.law, in_column, true_values) @ self._along
            values[is_own] = true_values + off_mm / mm_per_unit[is_own]
            places[is_own] = given
        text = describe(stated(known, cases[known.name][0]), stated(sought, values[0], READ_FIGURES))
        reach = _EXAMPLE_REACH_MM * self._along[::-1]
        trace = Trace(places[:1], rulings=segments(places[0] - reach, places[0] + reach))
        return Reading(values, np.abs(mm_per_unit), np.full(len(values), TWO_SETTINGS_GAIN), [Move(text, trace)])

    def _column_indices(self, values: Floats) -> Indices:
        """For each value of the first variable, the column that holds it or comes nearest."""
        beyond = floats([np.maximum(column.reach.low - values, values - column.reach.high) for column in self.columns])
        return np.asarray(beyond.argmin(axis=0))

    def to_json(self) -> dict[str, Any]:
        return {
            "form": self.name,
            "first": self.first.name,
            "in_log": self.spacing.in_log,
            "second": self.second.name,
            "columns": [column.to_json() for column in self.columns],
            "is_level": self.is_level,
            "order": list(self.order),
        }


def _second_variable(relation: Relation) -> Variable:
    """A variable that never has two values for one of the other. By preference, the result or one with no `axis`."""
    for name in sorted((relation.result, *relation.inputs), key=lambda name: bool(relation.variables[name].axis)):
        _, most_roots = root_counts(relation, name)
        if most_roots <= 1:
            return relation.variables[name]
    names = " and ".join(relation.variables)
    raise InputError(f"Both {names} have two roots within these ranges. Narrow one range to the root you want.")


def _check_axis(second: Variable, columns: Sequence[Column]) -> None:
    """Refuse an `axis` of the second variable, unless the equation happens to space it so."""
    for column in columns if second.axis else ():
        places = np.linspace(column.second.knots[0], column.second.knots[-1], _EVEN_SAMPLES)
        shares = Spacing.of(second).share(column.second(places))
        if not np.ptp(np.diff(shares)) < _EVEN_SHARE * np.ptp(shares):
            raise InputError(
                f"The scale of {second.name} has to follow the one beside it, so it cannot be {second.axis}. "
                f"Leave {second.name}.axis out."
            )


def describe(known: str, result: str) -> str:
    return say("Find {known}, and read {result} on the other side of the line.", known=known, result=result)


def _found(scale: Scale, values: Floats, measured: Measured | None) -> Floats:
    return scale.law(values) + tick_offsets([scale], values, measured)


def _tidied(ends: Floats) -> list[float]:
    """A scale's ends without the rounding noise that would cost a round one its numeral."""
    noise = min(1e-8, 1e-9 * np.abs(ends).max())
    return [0.0 if abs(end) < noise else float(f"{end:.10g}") for end in ends.tolist()]
