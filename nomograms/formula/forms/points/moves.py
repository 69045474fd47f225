"""One case on a points chart, told and traced step by step."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats, segments
from nomograms.drawing.working import Trace
from nomograms.formula.forms.form import READ_FIGURES, Move, stated
from nomograms.formula.forms.points import words
from nomograms.formula.forms.points.marks import Marks, height_of
from nomograms.formula.forms.points.rows import Row
from nomograms.formula.problem.relation import picked
from nomograms.formula.syntax.expression import Values

_MOST_SINGLE_MOVES = 8


class FirstCase(NamedTuple):
    """The first of some cases, with what was read for them."""

    marks: Marks
    cases: Values
    points: Values  # of each variable that is given
    totals: Floats

    def forwards(self, results: Mapping[str, Floats]) -> Iterator[Move]:
        field = self.marks.layout.total
        at_total = Trace(floats([(field.x_mm(self.totals[0]), field.top_mm)]))
        yield from self._to_points()
        yield Move(words.adding(words.written(self._printed_sum)), at_total)
        for row in self.marks.result_rows:
            value = float(results[row.variable.name][0])
            if row.variable.holds(floats(value)) or row is self.marks.result_rows[0]:
                text = words.reading_result(stated(row.variable, value, READ_FIGURES))
                yield Move(text, _upright(row.place(value), field.top_mm))
            else:
                yield Move(words.off_scale(row.variable), at_total)

    def backwards(self, unknown: str, values: Floats) -> Iterator[Move]:
        result_row = self.marks.result_rows[0]
        result = self.cases[result_row.variable.name][0]
        text = words.finding_total(stated(result_row.variable, result), words.written(self.totals[0]))
        yield Move(text, _upright(result_row.place(result), self.marks.layout.total.top_mm))
        yield from self._to_points()
        left_over = words.written(round(self.totals[0], words.DECIMALS) - self._printed_sum)
        for row in self._rows():
            if row.variable.name == unknown:
                yield Move(words.subtracting(left_over, words.value_on(row, values[0], READ_FIGURES)), self._trace(row))

    @property
    def _printed_sum(self) -> float:
        return words.printed_sum(float(values[0]) for values in self.points.values())

    def _rows(self) -> list[Row]:
        """Those that apply."""
        case = picked(self.cases, slice(1))
        return [row for term, row in zip(self.marks.terms, self.marks.term_rows, strict=True) if term.applies(case)[0]]

    def _to_points(self) -> list[Move]:
        """One for each variable that is given. Very many make one move, or their numbers would litter the chart."""
        moves = []
        for row in self._rows():
            name = row.variable.name
            if name in self.points:
                value = words.value_on(row, self.cases[name][0])
                moves.append(Move(words.finding_points(value, words.written(self.points[name][0])), self._trace(row)))
        if len(moves) <= _MOST_SINGLE_MOVES:
            return moves
        rings = np.concatenate([move.trace.rings for move in moves])
        rulings = np.concatenate([move.trace.rulings for move in moves])
        return [Move(" ".join(move.text for move in moves), Trace(rings, rulings=rulings))]

    def _trace(self, row: Row) -> Trace:
        """A ring at the row's value, with a line to its points unless that would cross many rows."""
        place = row.place(self.cases[row.variable.name][0])
        y_mm = height_of(self.marks.points_scale_for(row))
        low_mm, high_mm = sorted((place[1], y_mm))
        crossed = sum(low_mm < each.placement.lines[0].y_mm < high_mm for each in self.marks.term_rows)
        return _upright(place, y_mm) if crossed <= self.marks.layout.most_crossed else Trace(place[None])


def _upright(place: Floats, y_mm: float) -> Trace:
    """A ring, and a line to it from a scale at this height."""
    return Trace(place[None], rulings=segments(floats([place[0], y_mm]), place).reshape(1, 2, 2))
