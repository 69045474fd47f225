"""What the notes on the sheet of an equation's chart must say."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from nomograms.claims.accuracy import Accuracy
from nomograms.claims.hand import Hand
from nomograms.claims.words import Said, Statement, Truth
from nomograms.drawing.geometry.plane import Floats, floats, median, norm
from nomograms.drawing.text.numbers import NUMBER, PrintedNumber
from nomograms.drawing.working import Trace
from nomograms.formula.forms.form import PART, ZERO_SHARE, Form, traces_of
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.problem.variables import Variable
from nomograms.formula.stored.printed_formula import states_equation, states_signature
from nomograms.formula.syntax.expression import Values
from nomograms.structs import replace

# Stored files are held to this, so a new wording is added to it and replaces nothing.
_BOUND = rf"(?:true within|richtig auf) ({NUMBER}) mm"
_FORMULA_CASES = 200
_FEWEST_FIGURES = 3  # of the example's result
_HALF_MINUTE_DEG = 1 / 120  # an angle is printed to the minute
_ROUNDING = 1.002  # times half the last figure, for a value that falls on the edge
_STEADY_MM = 0.1  # if an angle's rounding moves the example further, its numbers do not say where it is drawn
_RINGS_APART_MM = 3.2  # nearer rings run into each other, and cannot be measured one by one
_MEDIAN_OF_NORMAL = 0.6745  # the median size of a normal error, in standard deviations
_MANY_CASES = 500  # the median of fewer is too unsure to hold a sheet to it so closely


def root_field(name: str, index: int) -> str:
    """The name under which the example prints a root, counted from 0."""
    return f"{name} (root {index + 1})"


class Statements(NamedTuple):
    relation: Relation
    form: Form
    cases: Values
    bound_mm: float
    constants: Mapping[str, float]
    is_function: bool
    accuracy: Callable[[], Accuracy]
    can_solve: bool  # false for a file of a Python function, unless the function is given again
    further: Sequence["Statements"] = ()  # of the further results

    def all(self) -> list[Statement]:
        statements = [
            Statement("formula", self._formula, has_fields=False),
            Statement("example", self._example, names=self._level_names()),
            Statement("accuracy", self._accuracy),
            Statement("bound", self._bound, has_fields=False),  # so that no wording in a recipe can pass it over
        ]
        if self.constants:
            statements.append(Statement("constants", lambda _: Truth(self.constants)))
        return statements

    def _level_names(self) -> dict[str, dict[str, float]]:
        """For each field of the example that may hold a level, the number that each name is printed in place of."""
        names: dict[str, dict[str, float]] = {}
        for name, variable in self.relation.variables.items():
            per_printed = _value(variable, 1.0)
            levels = {variable.quantity.level_at(value): value / per_printed for value in variable.levels.values()}
            levels.pop("", None)  # those that are named by their numbers
            if levels:
                fields = (name, *(root_field(name, index) for index in range(len(variable.levels))))
                names |= dict.fromkeys(fields, levels)
        return names

    def _formula(self, said: Said) -> Truth:
        if self.is_function:
            is_true = states_signature(said, self.relation)
        else:
            is_true = all(each._states_equation(said, self.relation) for each in (self, *self.further))
        fault = "the formula, read with the sheet's constants, is missing or is not the one that the chart solves"
        return Truth(faults=[] if is_true else [fault])

    def _states_equation(self, said: Said, first: Relation) -> bool:
        """The equation of a further result may be written in those before it, so the cases get these too."""
        stride = 1 + len(self.cases[self.relation.result]) // _FORMULA_CASES
        cases = picked(self.cases, slice(None, None, stride))
        variables = dict(self.relation.variables)
        for earlier in takewhile(lambda each: each is not self.relation, (first, *first.further)):
            assert earlier.explicit
            cases[earlier.result] = earlier.explicit(cases)
            variables[earlier.result] = earlier.variables[earlier.result]
        return states_equation(said, replace(self.relation, variables=variables), cases)

    def _bound(self, said: Said) -> Truth:
        """The sheet must state the limit that its readings were held to."""
        stated = re.search(_BOUND, said.alike("\n".join(said.paragraphs)))
        if not stated:
            return Truth(faults=["the sheet does not state the error within which the chart is true"])
        if math.isclose(PrintedNumber.read(stated[1]).value, self.bound_mm):
            return Truth()
        return Truth(faults=[f"the sheet says true within {stated[1]} mm, and was held to {self.bound_mm:g} mm"])

    def _accuracy(self, said: Said) -> Truth:
        if "worst" not in said.numbers:
            return self._accuracy_of_format_1(said)
        accuracy = self.accuracy()
        errors = {"typical": accuracy.typical, "worst": accuracy.worst}
        for each in self.further:
            accuracy = each.accuracy()
            name = each.relation.result
            errors |= {f"{name} typical": accuracy.typical, f"{name} worst": accuracy.worst}
        return Truth(errors=errors)

    def _accuracy_of_format_1(self, said: Said) -> Truth:
        """It stated one error: the median over the cases that are read."""
        result = self.relation.result
        errors = np.abs(said.errors_by_hand[result])
        per_deviation = _MEDIAN_OF_NORMAL if len(errors) >= _MANY_CASES else 1.0
        by_hand = {"error": errors, "percent": 100 * errors / np.abs(said.exact[result])}
        typical = {
            name: median(each[np.isfinite(each)]) / per_deviation
            for name, each in by_hand.items()
            if name in said.numbers
        }
        return Truth(errors=typical)

    def _example(self, said: Said) -> Truth:
        """The printed roots must be all those of the printed inputs, and the lines and rings must show them."""
        variables = self.relation.variables
        (unknown,) = variables.keys() - said.numbers.keys()
        variable = variables[unknown]
        known = {
            name: floats([_value(each, said.numbers[name])]) for name, each in variables.items() if name != unknown
        }
        count = sum(root_field(unknown, index) in said.numbers for index in range(len(said.numbers)))
        printed = [_value(variable, said.numbers[root_field(unknown, index)]) for index in range(count)]
        solved = [self._solved(unknown, each, floats(printed)) for each in self._within_rounding(known)]
        fitting = [cases for cases in solved if len(cases[unknown]) == count]
        if not fitting:
            true_count = len(solved[0][unknown])
            return Truth(faults=[f"the example states {count} values of {unknown}, and there are {true_count}"])
        cases, *nearby = fitting
        slacks = sum((np.abs(each[unknown] - cases[unknown]) for each in nearby), start=np.zeros(count))
        if not self.can_solve:
            slacks += self.bound_mm / self.form.read(cases, unknown, None, Hand()).mm_per_unit
        faults = [
            f"the example states {unknown} = {stated:.6g}, and the true value is {root:.6g}"
            for stated, root, slack in zip(printed, cases[unknown], slacks, strict=True)
            if not abs(stated - root) <= _ROUNDING * _half_last_figure(variable, root) + slack
        ]
        truth = replace(self.form.example_truth(self.form.read(cases, unknown, None, Hand())), faults=faults)
        traces = traces_of(self.form, cases, unknown)
        moves_mm = [norm(_rings(traces_of(self.form, each, unknown)) - _rings(traces)).max() for each in nearby]
        if not math.hypot(*moves_mm) < 2**0.5 * _STEADY_MM:  # each angle has been moved both ways
            return truth
        return replace(truth, traces={PART: _with_lone_rings(traces)})

    def _solved(self, unknown: str, known: Values, printed_roots: Floats) -> Values:
        """One case for each root. With no equation, the chart's laws give the roots near the printed ones."""
        if self.can_solve:
            return self.relation.completed(unknown, known)
        cases = {name: np.repeat(values, len(printed_roots)) for name, values in known.items()}
        cases[unknown] = printed_roots
        for _ in range(2):  # a reading is one step of Newton's method
            cases[unknown] = self.form.read(cases, unknown, None, Hand()).values
        return cases

    def _within_rounding(self, known: Values) -> Iterator[Values]:
        """The inputs as printed, and then with each angle moved as far as it may have been rounded."""
        yield known
        for name, values in known.items():
            if self.relation.variables[name].angle:
                yield {**known, name: values - _HALF_MINUTE_DEG}
                yield {**known, name: values + _HALF_MINUTE_DEG}


def _value(variable: Variable, printed: float) -> float:
    return printed / 100 if variable.format == "percent" and not variable.angle else printed


def _half_last_figure(variable: Variable, value: float) -> float:
    if variable.angle:
        return _HALF_MINUTE_DEG
    noise = 0.0 if variable.is_relative else ZERO_SHARE * (variable.high - variable.low)
    if abs(value) <= noise:
        return noise
    return float(10.0 ** (math.floor(math.log10(abs(value))) + 1 - _FEWEST_FIGURES) / 2)


def _rings(traces: list[Trace]) -> np.ndarray:
    return np.concatenate([trace.rings for trace in traces])


def _with_lone_rings(traces: list[Trace]) -> list[Trace]:
    """The traces without the rings that run into another. One move ends in the ring from which the next starts."""
    lone = []
    for trace in traces:
        apart_mm = norm(trace.rings[:, None] - _rings(traces))
        is_crowded = ((apart_mm > _STEADY_MM / 10) & (apart_mm < _RINGS_APART_MM)).any(axis=1)
        lone.append(replace(trace, rings=trace.rings[~is_crowded]))
    return lone
