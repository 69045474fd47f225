"""What a form is asked for, and what it offers in return."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.forms.form import Form
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.relation import Relation
from nomograms.formula.syntax.expression import Values

AUTO = "auto"  # the value of `form=` that leaves the choice to us
EXACT = "exact"  # and the one that admits every exact form

# Shares of a range that stay without ticks where two scales meet.
SLIGHT_GAP = 0.04
FAIR_GAP = 0.16
WIDEST_GAP = 0.3

MOST_CASES_READ = 0.97  # the share that a fit must read, as it could hide its errors among the rest
BETWEEN_CASES = 1.06  # a factor on the worst error found, for what lies between the dense cases
_DENSE_CASES = 12_000
_SOME_CASES = 600
# A first guess at what margins, heading and notes take of the paper's width and height.
_AROUND_UPRIGHT_MM = floats([50.0, 95.0])
_AROUND_TURNED_MM = floats([50.0, 76.0])
_SMALLEST_BOX_MM = 40


@dataclass(frozen=True)
class Page:
    paper_mm: tuple[float, float]  # upright
    scale: float  # the figure is so many times that which fills the paper

    def size_mm(self, is_turned: bool) -> tuple[float, float]:
        width_mm, height_mm = self.paper_mm
        return (height_mm, width_mm) if is_turned else (width_mm, height_mm)

    def box_mm(self, is_turned: bool = False) -> Floats:
        """About the size that the figure can have."""
        around_mm = _AROUND_TURNED_MM if is_turned else _AROUND_UPRIGHT_MM
        return floats((floats(self.size_mm(is_turned)) - around_mm).clip(_SMALLEST_BOX_MM) * self.scale)


@dataclass(frozen=True)
class Brief:
    """A chart that is wanted."""

    problem: Problem  # as the user gave it
    relation: Relation  # with a range for every variable
    page: Page

    @cached_property
    def some_cases(self) -> Values:
        """Enough to tell a true layout from a false one."""
        return self.relation.cases(_SOME_CASES)

    @cached_property
    def dense_cases(self) -> Values:
        """Enough to bound the error of a fit."""
        return self.relation.cases(_DENSE_CASES)


@dataclass(frozen=True)
class Candidate:
    """A chart that is worth trying on the page."""

    at_size: Callable[[Floats], Form]  # from its width and height in millimetres; it may raise NoRoomError
    is_turned: bool = False
    allowed_mm: float | None = None  # the error that it may have, if it is a fit
    enough_gap: float = FAIR_GAP  # the search ends here if a chart so far has no wider gap
