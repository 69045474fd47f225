"""A finished chart for an equation: what its recipe stores, and what it claims."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nomograms.claims.claim import Claim, Readings
from nomograms.claims.hand import Hand
from nomograms.claims.measured import Measured
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.form import MOST_GAIN, Form, cases_on
from nomograms.formula.problem.problem import MOST_VARIABLES, variable_of
from nomograms.formula.problem.relation import Relation, picked
from nomograms.formula.problem.variables import read_options
from nomograms.formula.syntax.expression import Values
from nomograms.formula.syntax.parser import parse_expression

CHART_NAME = "formula"
EXACT_MM = 0.005
_CASES = 3000
_STORED_CASES = 60  # in place of a Python function, which no file can hold
_LONGEST_MM = 6000


@dataclass(frozen=True, eq=False)
class Design:
    relation: Relation
    form: Form
    bound_mm: float = EXACT_MM  # on the error of a reading along the result's scale
    stored_cases: Values | None = None

    @cached_property
    def cases(self) -> Values:
        """Those that give a reading."""
        cases = self.stored_cases or cases_on(self.form, self.relation, _CASES)
        reading = self.form.read(cases, self.relation.result, None, Hand())
        return picked(cases, (reading.gain <= MOST_GAIN) & np.isfinite(reading.values))

    def claim(self) -> Claim:
        def procedures(measured: Measured, hand: Hand) -> list[Readings]:
            result = self.relation.variables[self.relation.result]
            reading = self.form.read(self.cases, result.name, measured, hand)
            inputs = {name: self.cases[name] for name in self.relation.inputs}
            # The marks' own tolerance comes on top of what the sheet states.
            return [
                Readings(
                    result.name,
                    result.unit,
                    inputs,
                    reading.values,
                    self.cases[result.name],
                    reading.mm_per_unit,
                    self.bound_mm + 0.01,
                )
            ]

        return Claim([self.form.part], procedures, {self.relation.result: f"{self.bound_mm:g} mm (the sheet)"})

    def to_json(self) -> dict[str, Any]:
        relation = self.relation
        variables = {
            name: {
                "range": [each.low, each.high],
                "unit": each.unit,
                "side": each.side,
                "format": each.format,
                "angle": each.angle,
                "also": each.also,
                "marks": each.marks,
            }
            for name, each in relation.variables.items()
        }
        stored = {
            "sides": [side.source() for side in relation.sides],
            "result": relation.result,
            "variables": variables,
        }
        if not relation.sides:
            some = picked(self.cases, np.linspace(0, len(self.cases[relation.result]) - 1, _STORED_CASES).astype(int))
            stored["cases"] = {name: values.tolist() for name, values in some.items()}
        return {**stored, "bound_mm": self.bound_mm, "laws": self.form.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], equation: Relation | None = None) -> "Design":
        """`equation` takes the place of the stored one."""
        try:
            with np.errstate(all="ignore"):
                design = cls._from_json(stored, equation)
                part = design.form.part
                places = [
                    *(scale.law(floats([scale.low, scale.high])) for scale in part.scales),
                    *(lines.segments for lines in part.lines),
                ]
                if (
                    not all(np.abs(each).max(initial=0) < _LONGEST_MM for each in places)
                    or not 0 < design.bound_mm <= 2
                ):
                    raise ValueError("off the page")
                if len(design.cases[design.relation.result]) < 10:
                    raise ValueError("no readings")
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, StopIteration):
            raise InputError("The laws in it are damaged, or do not belong to this equation. Draw it again.") from None
        return design

    @classmethod
    def _from_json(cls, stored: Mapping[str, Any], equation: Relation | None) -> "Design":
        if len(stored["variables"]) > MOST_VARIABLES:
            raise ValueError("too many variables")
        variables = {
            name: variable_of(name, read_options(name, options)) for name, options in stored["variables"].items()
        }
        result, laws, cases = str(stored["result"]), stored["laws"], None
        if equation:
            if equation.variables.keys() != variables.keys():
                raise InputError(f"It is a chart of {', '.join(variables)}. Use those names in the equation.")
            relation = replace(equation, variables=variables)
        elif stored["sides"]:
            relation = Relation.of_sides(
                variables, result, *(parse_expression(side, variables, is_stored=True) for side in stored["sides"])
            )
        else:
            relation, cases = (
                Relation(variables, result, _unknown_function),
                {name: floats(stored["cases"][name]) for name in variables},
            )
        form: Form
        if laws["form"] == "network":
            from nomograms.formula.forms.network.chart import Network

            form = Network.from_json(laws, relation)
        elif laws["form"] == "adjacent":
            from nomograms.formula.forms.adjacent import Adjacent

            form = Adjacent.from_json(laws, variables)
        else:
            form = AlignmentChart.from_json(laws, variables)
        return cls(relation, form, float(stored["bound_mm"]), cases)


def _unknown_function(values: Values) -> Floats:
    raise InputError("Its curves come from a Python function. Pass that function to verify_file as chart.")
