"""A finished chart for an equation, and what it claims."""

import math
from collections.abc import Mapping
from functools import cached_property

from msgspec import Struct, field

from nomograms.claims import accuracy as claimed
from nomograms.claims.claim import Claim, Readings
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.errors import NoRoomError
from nomograms.formula.forms.accuracy import Accuracy, accuracy_of, cases_by_chart
from nomograms.formula.forms.form import EXACT_MM, Form
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.scales.levels import nearest_of
from nomograms.formula.stored.statements import Statements
from nomograms.formula.syntax.expression import Values
from nomograms.structs import replace

CHART_NAME = "formula"
_CASES = 3000
_FEWEST_ON_CURVES = _CASES / 50
_MARK_TOLERANCE_MM = 0.01  # comes on top of what the sheet states


class Design(Struct, frozen=True, eq=False, dict=True):
    relation: Relation
    form: Form
    bound_mm: float = EXACT_MM  # on the error of a reading along the result's scale
    stored_cases: Values | None = None  # in place of a Python function, which no file can hold
    constants: Mapping[str, float] = field(default_factory=dict)  # the relation has their values in their place
    is_function: bool = False  # so the sheet shows only a signature
    cuts: Mapping[str, str] = field(default_factory=dict)  # why a variable's scale is shorter than its given range
    further_cases: Mapping[str, Values] = field(default_factory=dict)  # the stored cases of each further result
    is_trial: bool = False  # drawn only to learn its size, so its accuracy leaves out the ticks, which are slow to find

    @cached_property
    def further(self) -> list["Design"]:
        """The same chart as one for each further result."""
        return [
            replace(self, relation=each, stored_cases=self.further_cases.get(each.result))
            for each in self.relation.further
        ]

    @cached_property
    def cases(self) -> Values:
        """Cases all over the chart that give a reading."""
        cases = self.stored_cases or self.form.proof_cases(self.relation, _CASES) or self._cases_with_marks()
        return picked(cases, self.form.read(cases, self.relation.result, None, Hand()).is_usable)

    def _cases_with_marks(self) -> Values:
        """Cases with any value on a scale, and a drawn one in a family of curves."""
        relation = self.relation
        drawn = self.form.drawn_values()
        if not drawn:
            return relation.cases(_CASES)
        # A variable that hardly matters can seldom be made to meet a drawn value, so another may have to.
        for unknown in (relation.result, *relation.inputs[::-1]):
            if unknown in drawn:
                continue
            known = relation.spread_over([name for name in relation.variables if name != unknown], _CASES)
            known |= {name: nearest_of(values, known[name]) for name, values in drawn.items()}
            cases = relation.completed(unknown, known)
            if len(cases[unknown]) > _FEWEST_ON_CURVES:
                return cases
        raise NoRoomError("The equation has too few solutions on the curves to prove the chart.")

    @cached_property
    def accuracy(self) -> Accuracy:
        """By hand, over the whole of the ranges."""
        cases = cases_by_chart(self.form, self.relation, self.stored_cases) if self.stored_cases else None
        return accuracy_of(self.form, self.relation, cases, with_ticks=not self.is_trial)

    def _accuracy_in_short(self) -> claimed.Accuracy:
        accuracy = self.accuracy
        worst_at = {name: accuracy.worst_case[name] for name in self.relation.inputs}
        levels = {
            name: level
            for name, value in worst_at.items()
            for level, own in self.relation.variables[name].levels.items()
            if math.isclose(own, value)
        }
        return claimed.Accuracy(accuracy.typical, accuracy.worst, accuracy.unit, worst_at, levels)

    def claim(self) -> Claim:
        promises = {each.relation.result: f"{self.bound_mm:g} mm (the sheet)" for each in (self, *self.further)}
        claim = Claim(
            [self.form.part],
            self._procedures,
            promises,
            look=self.form.look,
            captions=self.form.captions(),
            statements=self._statements().all(),
            accuracy=self._accuracy_in_short,
        )
        return self.form.claiming(claim)

    def _statements(self) -> Statements:
        return Statements(
            self.relation,
            self.form,
            self.cases,
            self.bound_mm,
            self.constants,
            self.is_function,
            accuracy=self._accuracy_in_short,
            can_solve=self.stored_cases is None,
            further=[each._statements() for each in self.further],
        )

    def _procedures(self, measured: Measured, hand: Hand) -> list[Readings]:
        return [
            *(each._readings(measured, hand) for each in (self, *self.further)),
            *(each.readings(measured, hand) for each in self.form.second_graduations()),
        ]

    def _readings(self, measured: Measured, hand: Hand) -> Readings:
        result = self.relation.variables[self.relation.result]
        reading = self.form.read(self.cases, result.name, measured, hand)
        return Readings(
            result.name,
            result.unit,
            inputs={name: self.cases[name] for name in self.relation.inputs},
            chart=reading.values,
            exact=self.cases[result.name],
            mm_per_unit=reading.mm_per_unit,
            limit_mm=self.bound_mm + _MARK_TOLERANCE_MM,
        )
