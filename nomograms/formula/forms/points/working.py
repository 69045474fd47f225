"""Working cases on a points chart as a reader does: from each value to its points, and from their total to a result."""

from functools import cached_property, partial

import numpy as np
from msgspec import Struct

from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.form import LazyMoves, Reading
from nomograms.formula.forms.points import words
from nomograms.formula.forms.points.marks import Marks
from nomograms.formula.forms.points.moves import FirstCase
from nomograms.formula.forms.points.rows import Row
from nomograms.formula.forms.points.terms import Term
from nomograms.formula.syntax.expression import Values

_SETTINGS_A_ROW = 2  # a value is found on its scale, and another is read above or below it


class Working(Struct, frozen=True, dict=True):
    marks: Marks
    cases: Values
    measured: Measured | None
    hand: Hand

    def reading(self, unknown: str) -> Reading:
        is_result = any(result.variable.name == unknown for result in self.marks.results)
        return self._forwards(unknown) if is_result else self._backwards(unknown)

    def vagueness_in_points(self) -> Floats:
        """What the rows without close ticks add to the error of the total."""
        squares_mm = np.zeros(len(next(iter(self.cases.values()))))
        for term, row in self._rows:
            applies = term.applies(self.cases)
            squares_mm[applies] += row.vagueness_mm(self.cases[term.variable.name][applies]) ** 2
        return floats(np.sqrt(squares_mm) / self.marks.layout.points.mm_per_point)

    @property
    def _rows(self) -> list[tuple[Term, Row]]:
        return list(zip(self.marks.terms, self.marks.term_rows, strict=True))

    @cached_property
    def _points(self) -> dict[str, Floats]:
        """Those of each variable that has a row."""
        field = self.marks.layout.points
        points: dict[str, Floats] = {}
        for term, row in self._rows:
            name = term.variable.name
            applies = term.applies(self.cases)
            values = self.cases[name][applies]
            x_mm = self._carried(row.x_mm(values) + row.offsets_mm(values, self.measured))
            own = points.setdefault(name, np.full(len(applies), np.nan))
            own[applies] = field.read(self.marks.points_scale_for(row), x_mm, self.measured)
        return points

    def _carried(self, x_mm: Floats) -> Floats:
        """A place as it is set on one scale, and then read on another."""
        return self.hand.place(self.hand.place(x_mm))

    def _results(self, totals: Floats) -> dict[str, Floats]:
        field = self.marks.layout.total
        set_mm = self.hand.place(field.found_mm(self.marks.total_scale, totals, self.measured))
        results = {}
        for law, row in zip(self.marks.results, self.marks.result_rows, strict=True):
            off_mm = row.offsets_mm(law.values(totals), self.measured)
            results[law.variable.name] = law.values(field.low + (self.hand.place(set_mm) - off_mm) / field.mm_per_point)
        return results

    def _extras(self, points: Values, totals: Floats, results: Values) -> Values:
        """A further result that is off its scale is NaN."""
        extras = {words.points_name(name): values for name, values in points.items()} | {words.TOTAL_NAME: totals}
        for law in self.marks.results[1:]:
            is_shown = law.variable.holds(law.values(totals))
            extras[law.variable.name] = np.where(is_shown, results[law.variable.name], np.nan)
        return extras

    def _forwards(self, unknown: str) -> Reading:
        layout = self.marks.layout
        totals = floats(np.sum(list(self._points.values()), axis=0))
        results = self._results(totals)
        extras = self._extras(self._points, totals, results)
        moves = LazyMoves(partial(FirstCase(self.marks, self.cases, self._points, totals).forwards, results))
        law = next(each for each in self.marks.results if each.variable.name == unknown)
        magnification = layout.total.mm_per_point / layout.points.mm_per_point
        gain = np.sqrt(_SETTINGS_A_ROW * (len(self._points) * magnification**2 + 1))
        mm_per_unit = layout.total.mm_per_point / np.abs(law.per_point(totals))
        return Reading(results[unknown], mm_per_unit, np.full(len(totals), gain), moves, extras)

    def _backwards(self, unknown: str) -> Reading:
        """From the result up to the total. What the other variables leave of that leads to the unknown's value."""
        layout = self.marks.layout
        result_row = self.marks.result_rows[0]
        results = self.cases[result_row.variable.name]
        x_mm = self._carried(result_row.x_mm(results) + result_row.offsets_mm(results, self.measured))
        totals = layout.total.read(self.marks.total_scale, x_mm, self.measured)
        others = {name: points for name, points in self._points.items() if name != unknown}
        left_over = floats(totals - np.sum(list(others.values()), axis=0))

        values = self.cases[unknown].copy()
        mm_per_unit = np.full(len(values), np.nan)
        for term, row in (each for each in self._rows if each[0].variable.name == unknown):
            applies = term.applies(self.cases)
            true_values = values[applies]
            set_mm = layout.points.found_mm(self.marks.points_scale_for(row), left_over[applies], self.measured)
            off_mm = self._carried(set_mm) - row.x_mm(true_values) - row.offsets_mm(true_values, self.measured)
            mm_per_unit[applies] = row.mm_per_unit(true_values)
            values[applies] += off_mm / mm_per_unit[applies]

        moves = LazyMoves(partial(FirstCase(self.marks, self.cases, others, totals).backwards, unknown, values))
        reduction = layout.points.mm_per_point / layout.total.mm_per_point
        gain = np.sqrt(_SETTINGS_A_ROW * (len(self._points) + reduction**2))
        gains = np.where(np.abs(mm_per_unit) > 0, gain, np.inf)
        extras = self._extras({**self._points, unknown: left_over}, totals, self._results(totals))
        return Reading(values, np.abs(mm_per_unit), gains, moves, extras)
