"""What a form is asked for, and what it offers in return.

The cost of a chart is its worst error by hand times a handicap, which says how much better it must read than a
plainer one to be preferred. Each offer comes with a bound on its cost, so that most are never worked out.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.accuracy import (
    POOR_PERCENT,
    accuracy_of,
    even_cases,
    in_percent,
    in_unit_of_accuracy,
    share_per_unit,
    worst_of,
)
from nomograms.formula.forms.form import Form
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.relation import Relation
from nomograms.formula.scales.spacing import Spacing
from nomograms.formula.syntax.expression import Values

AUTO = "auto"  # the value of `form=` that leaves the choice to us
EXACT = "exact"  # and the one that admits every exact form

MOST_CASES_READ = 0.97  # the share that a fit must read, as it could hide its errors among the rest
BETWEEN_CASES = 1.06  # a factor on the worst error found, for what lies between the dense cases
_FAIR_PERCENT = POOR_PERCENT / 2
_MOST_WEIGHT = 4  # which is reached where a chart becomes poor
_DENSE_CASES = 12_000
_SOME_CASES = 600
_COMPARED_CASES = 800
_PARTS = 8  # of a range, in each of which the result's sensitivity is taken
_OFTEN = 0.95  # the quantile of that sensitivity; the cases in one part are too few for a higher one
# A first guess at what margins, heading and notes take of the paper's width and height.
_AROUND_UPRIGHT_MM = floats([50.0, 86.0])
_AROUND_TURNED_MM = floats([50.0, 70.0])
_UNIT_ROW_MM = 4.5  # the second row of the scales' headings
_SMALLEST_BOX_MM = 40


class Page(NamedTuple):
    paper_mm: tuple[float, float]  # upright
    scale: float  # the figure is so many times that which fills the paper

    def size_mm(self, is_turned: bool) -> tuple[float, float]:
        width_mm, height_mm = self.paper_mm
        return (height_mm, width_mm) if is_turned else (width_mm, height_mm)

    def box_mm(self, is_turned: bool = False) -> Floats:
        """About the size that the figure can have."""
        around_mm = _AROUND_TURNED_MM if is_turned else _AROUND_UPRIGHT_MM
        return floats((floats(self.size_mm(is_turned)) - around_mm).clip(_SMALLEST_BOX_MM) * self.scale)


class Brief(Struct, frozen=True, dict=True):
    """A chart that is wanted."""

    problem: Problem  # as the user gave it
    relation: Relation  # with a range for every variable
    page: Page

    @property
    def is_turned(self) -> bool:
        """Whether the user has asked for a page that is wider than high."""
        return self.problem.orientation == "landscape"

    @property
    def box_mm(self) -> Floats:
        return self.page.box_mm(self.is_turned)

    def first_size_mm(self, is_turned: bool) -> Floats:
        """The size at which a chart is ranked, and first tried on the page."""
        has_units = any(variable.label or variable.unit for variable in self.relation.variables.values())
        return self.page.box_mm(is_turned) - (0, _UNIT_ROW_MM if has_units else 0)

    @cached_property
    def some_cases(self) -> Values:
        """Enough to tell a true layout from a false one."""
        return self.relation.cases(_SOME_CASES)

    @cached_property
    def dense_cases(self) -> Values:
        """Enough to bound the error of a fit."""
        return self.relation.cases(_DENSE_CASES)

    @cached_property
    def even_cases(self) -> Values:
        """Enough to tell which charts are worth working out."""
        return even_cases(self.relation, _COMPARED_CASES)

    def worst_error(self, form: Form, is_final: bool = False) -> float:
        """Quickly, or with `is_final` as surely as the sheet states it."""
        return accuracy_of(form, self.relation, None if is_final else self.even_cases).worst

    def weighed(self, error: float) -> float:
        """An error as it counts in a cost. As a chart comes near to being poor, its plainness counts for less."""
        percent = in_percent(error, self.relation.variables[self.relation.result])
        return error * min(max(1.0, percent / _FAIR_PERCENT) ** 2, _MOST_WEIGHT)

    @cached_property
    def ideal_error(self) -> float:
        """A yardstick for the worst error: that with one setting of each variable, on a scale as tall as the page.

        Each scale is taken to be spaced just as the result's sensitivity to its variable asks.
        """
        relation = self.relation
        cases = self.even_cases
        result = relation.variables[relation.result]
        slopes = relation.slopes(cases)
        per_unit = slopes[result.name] * share_per_unit(Spacing(result, result.is_relative), cases[result.name])
        errors = []
        for name, variable in relation.variables.items():
            own = in_unit_of_accuracy(SETTING_ERROR_MM / self.box_mm[1] * slopes[name] / per_unit, relation, cases)
            parts = (variable.share(cases[name]) * _PARTS).astype(int).clip(0, _PARTS - 1)
            errors.append(np.mean([worst_of(own[parts == part], _OFTEN) for part in set(parts.tolist())]))
        return math.hypot(*errors)


class Candidate(Struct, frozen=True):
    """A chart that is worth trying on the page."""

    at_size: Callable[[Floats], Form]  # from its width and height in millimetres; it may raise NoRoomError
    is_turned: bool = False
    allowed_mm: float | None = None  # the error that it may have, if it is a fit
    least_error: float = 0.0  # its worst error by hand, before it is known where its marks have no room
    handicap: float = 1.0
    fallback: "Candidate | None" = None  # to be tried if its scales have no room, or gaps
    is_kit: bool = False  # it takes its size from the page, and its notes go wherever it leaves room

    @property
    def least_cost(self) -> float:
        return self.least_error * self.handicap


class Prospect(NamedTuple):
    """A search for more charts, which is made only if none of those in hand costs less than it could give."""

    least_cost: float
    search: Callable[[], Iterator["Candidate | Prospect"]]


Offer = Candidate | Prospect
