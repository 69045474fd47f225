"""The points chart as a form: how it is offered, stored, drawn and read."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.claims.claim import Claim, Part
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.claims.task import Output
from nomograms.claims.words import Caption, Statement, Truth
from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import Flags, Floats, floats
from nomograms.drawing.page.notes import Paragraph, numbered
from nomograms.drawing.page.plate import Plate
from nomograms.errors import InputError, NoRoomError
from nomograms.formula.forms.candidates import Brief, Candidate, Offer, Page, Prospect
from nomograms.formula.forms.form import Form, Reading
from nomograms.formula.forms.points import words
from nomograms.formula.forms.points.layout import Arranger, Layout
from nomograms.formula.forms.points.marks import Marks
from nomograms.formula.forms.points.model import Model, model_of
from nomograms.formula.forms.points.results import ResultLaw
from nomograms.formula.forms.points.style import ROOMY, TIGHT, RowStyle
from nomograms.formula.forms.points.terms import Term, inputs_over_all_totals, totals_of
from nomograms.formula.forms.points.working import Working
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.carriers import GUIDE
from nomograms.formula.scales.look import Look
from nomograms.formula.scales.piecewise import PiecewisePolynomial
from nomograms.formula.scales.second_graduation import SecondGraduation
from nomograms.formula.syntax.expression import Values
from nomograms.language import say
from nomograms.structs import AbstractStructMeta, replace

_MIDDLE_OF_TOTAL = 0.2  # of its scale, to each side
_MOST_ROWS = 400  # more than any paper holds


class PointsBrief(Brief, frozen=True):
    """The ranges of the results follow from the terms, so these are found before any chart is asked for."""

    model: Model

    @classmethod
    def of(cls, problem: Problem, page: Page) -> "PointsBrief":
        for variable in problem.relation.variables.values():
            if unmet := [option for option in ("axis", "side") if getattr(variable, option)]:
                option = f"{variable.name}.{unmet[0]}"
                raise InputError(f"A points chart has level scales that follow their terms. Leave {option} out.")
        if problem.curves:
            raise InputError("A points chart has no curves. Leave curves out.")
        model = model_of(problem.relation)
        rank = {name: index for index, name in enumerate(problem.order)}
        terms = sorted(model.terms, key=lambda term: rank.get(term.variable.name, len(rank)))
        return cls(problem, model.relation, page, replace(model, terms=terms))


def candidates(brief: Brief) -> Iterator[Offer]:
    """On a page that is wider than high, where the scales are longer, unless the rows would crowd there."""
    assert isinstance(brief, PointsBrief)
    orientation = brief.problem.orientation
    ways = [(True, ROOMY), (False, ROOMY), (False, TIGHT)]
    if orientation:
        ways = [(brief.is_turned, ROOMY), (brief.is_turned, TIGHT)]
    first, *others = (Candidate(partial(PointsChart.laid_out, brief.model, style), turned) for turned, style in ways)
    yield first
    yield from (Prospect(math.inf, partial(iter, [candidate])) for candidate in others)


def from_json(stored: Mapping[str, Any], relation: Relation, look: Look) -> Form:
    if len(stored["terms"]) > _MOST_ROWS:
        raise ValueError("too many rows")
    terms = [Term.from_json(term, relation.variables) for term in stored["terms"]]
    results = [
        ResultLaw(each.variables[each.result], PiecewisePolynomial.from_json(law))
        for each, law in zip((relation, *relation.further), stored["results"], strict=True)
    ]
    return PointsChart(Marks(relation, terms, results, Layout.from_json(stored["layout"]), look), look)


class PointsChart(Form, Struct, frozen=True, eq=False, dict=True, metaclass=AbstractStructMeta):
    marks: Marks
    look: Look
    style: RowStyle = ROOMY
    finish: Callable[[], Layout] | None = None  # if its layout is still a rough one
    outline_mm: Floats | None = None  # if only its room is wanted
    name: str = "points"
    numbers_moves = False

    @classmethod
    def laid_out(cls, model: Model, style: RowStyle, size_mm: Floats) -> "PointsChart":
        arranger = Arranger(model, style, size_mm)
        look = Look.today()
        marks = Marks(model.relation, model.terms, model.results, arranger.layout(is_rough=True), look)
        return cls(marks, look, style, partial(arranger.layout, is_rough=False), size_mm)

    def finished(self) -> "PointsChart":
        if not self.finish:
            return self
        return PointsChart(replace(self.marks, layout=self.finish()), self.look, self.style)

    def sketch(self) -> "PointsChart":
        return replace(self)

    @property
    def part(self) -> Part:
        return self.marks.part

    def captions(self) -> list[Caption]:
        return self.marks.captions()

    def second_graduations(self) -> list[SecondGraduation]:
        return self.marks.second_graduations

    def figure(self, start: Drawing) -> Drawing:
        figure = start.copy()
        if self.outline_mm is None:
            self.marks.draw(figure, self.style)
        else:
            corner = floats([self.marks.layout.left_mm, self.style.height_mm(has_labels=False)])
            figure.line(corner, corner + self.outline_mm * (1, -1), GUIDE)
        return figure

    @property
    def _with_rows(self) -> dict[str, Variable]:
        return {term.variable.name: term.variable for term in self.marks.terms}

    @property
    def _results(self) -> list[Variable]:
        return [law.variable for law in self.marks.results]

    def subtitle(self) -> str:
        relation = self.marks.relation
        return words.codes(relation.variables.values()) if relation.sides else ""

    def plated(self, plate: Plate) -> Plate:
        """The instructions say how many numbers to add, so they are checked word for word."""
        use, *others = plate.notes
        return replace(plate, notes=[replace(use, is_verbatim=True), *others])

    def claiming(self, claim: Claim) -> Claim:
        if not self.subtitle():
            return claim
        truth = partial(words.codes_truth, self.marks.relation.variables.values())
        return replace(claim, statements=[*claim.statements, Statement("levels", truth, has_fields=False)])

    def instructions(self, result: str) -> list[str]:
        return words.instructions(self.marks.terms, self._results, self.marks.layout.has_lower_scale)

    def how_to_use(self) -> list[Paragraph]:
        paragraphs = numbered(*self.instructions(self.marks.relation.result))
        if self._is_cut:
            paragraphs.append(say("A total beyond the end of a result's scale gives a value beyond that end."))
        return paragraphs

    @property
    def _is_cut(self) -> bool:
        """Whether some totals have no reading."""
        greatest = dict.fromkeys(self._with_rows, 0.0)
        for term, row in zip(self.marks.terms, self.marks.term_rows, strict=True):
            right_mm = max(line.right_mm for line in row.placement.lines)
            greatest[term.variable.name] = max(greatest[term.variable.name], right_mm)
        most_points = sum(greatest.values()) / self.marks.layout.points.mm_per_point
        ends = [np.sort(law.totals(floats([law.variable.low, law.variable.high]))) for law in self.marks.results]
        return any(low > 1 or high < most_points - 1 for low, high in ends)

    def shows_plainly(self, cases: Values) -> Flags:
        """Whether the total lies well inside its scale."""
        field = self.marks.layout.total
        shares = (totals_of(self.marks.terms, cases) - field.low) / (field.high - field.low)
        return np.asarray(np.abs(shares - 0.5) < _MIDDLE_OF_TOTAL)

    def example_working(self, reading: Reading) -> list[str]:
        return words.example_working(self._with_rows, self._results[1:], reading.extras)

    def example_truth(self, reading: Reading) -> Truth:
        return words.example_truth(self._results[1:], reading.extras)

    def extra_outputs(self) -> list[Output]:
        further = [Output(each.name, each.unit, each.label, None, may_lack=True) for each in self._results[1:]]
        points = [Output(words.points_name(name), "", f"the points of {name}", 2) for name in self._with_rows]
        return [*further, *points, Output(words.TOTAL_NAME, "", "the total of points", 2)]

    def obstacle_to(self, name: str) -> str:
        variable = self.marks.relation.variables.get(name)
        if variable and variable.levels:
            return f"A points chart cannot find {name}, which has levels. Give it, and seek another variable."
        return ""

    def proof_cases(self, relation: Relation, count: int) -> Values:
        cases = relation.completed(relation.result, inputs_over_all_totals(relation, self.marks.terms, count))
        if not len(cases[relation.result]):
            raise NoRoomError(f"Hardly any case keeps {relation.result} within its range.", "Widen that range.")
        return cases

    def read(self, cases: Values, unknown: str, measured: Measured | None, hand: Hand) -> Reading:
        if obstacle := self.obstacle_to(unknown):
            raise InputError(obstacle)
        return Working(self.marks, cases, measured, hand).reading(unknown)

    def vagueness(self, cases: Values, result: str) -> Values:
        index = [each.name for each in self._results].index(result)
        law = self.marks.results[index]
        own_points = self.marks.result_rows[index].vagueness_mm(cases[result]) / self.marks.layout.total.mm_per_point
        points = np.hypot(Working(self.marks, cases, None, Hand()).vagueness_in_points(), own_points)
        return {result: points * np.abs(law.per_point(law.totals(cases[result])))}

    def to_json(self) -> dict[str, Any]:
        return {
            "form": self.name,
            "terms": [term.to_json() for term in self.marks.terms],
            "results": [law.at_total.to_json() for law in self.marks.results],
            "layout": self.marks.layout.to_json(),
        }
