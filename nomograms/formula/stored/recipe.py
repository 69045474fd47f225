"""A design as the settings of a recipe, and back. Its look travels beside them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError
from nomograms.formula.forms.catalogue import form_from_json
from nomograms.formula.problem.further_results import MOST_RESULTS
from nomograms.formula.problem.options import read_options
from nomograms.formula.problem.problem import MOST_INPUTS, variable_of
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.look import Look
from nomograms.formula.stored.design import Design
from nomograms.formula.syntax.expression import Values, named
from nomograms.formula.syntax.parser import parse_expression
from nomograms.formula.syntax.symbols import symbol_of
from nomograms.structs import replace

_STORED_CASES = 60  # of a Python function
_FEWEST_CASES = 10  # that must give a reading
_LATER_OPTIONS = ("ticks", "levels", "zones")  # stored only if given
_LONGEST_MM = 6000  # no paper is larger


def design_to_json(design: Design) -> dict[str, Any]:
    relation = design.relation
    stored: dict[str, Any] = {
        "sides": [side.source() for side in relation.sides],
        "result": relation.result,
        "variables": {name: _options_of(variable) for name, variable in relation.variables.items()},
        "constants": dict(design.constants),
        "symbols": {name: variable.symbol for name, variable in relation.variables.items() if variable.symbol},
        "bound_mm": design.bound_mm,
        "laws": design.form.to_json(),
    }
    if not relation.sides:
        stored["cases"] = _some_cases(design)
    if design.further:
        stored["further"] = {each.relation.result: _further_to_json(each) for each in design.further}
    return stored


def _some_cases(design: Design) -> dict[str, list[float]]:
    chosen = np.linspace(0, len(design.cases[design.relation.result]) - 1, _STORED_CASES).astype(int)
    return {name: values[chosen].tolist() for name, values in design.cases.items()}


def _further_to_json(design: Design) -> dict[str, Any]:
    relation = design.relation
    result = relation.variables[relation.result]
    definition = {"formula": relation.sides[1].source()} if relation.sides else {"cases": _some_cases(design)}
    return {"options": _options_of(result), "has_symbol": bool(result.symbol), **definition}


def design_from_json(stored: Mapping[str, Any], look: Look, equation: Relation | None = None) -> Design:
    """The design that a file claims to show. `equation` takes the place of the stored one."""
    try:
        with np.errstate(all="ignore"):
            design = _design(stored, look, equation)
            _check_plausible(design)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, StopIteration):
        raise InputError("The laws in it are damaged, or do not belong to this equation. Draw it again.") from None
    return design


def _options_of(variable: Variable) -> dict[str, Any]:
    """As a user would give them, so that a new option is one more optional key."""
    return {
        "range": [variable.low, variable.high],
        "label": variable.label,
        "unit": variable.unit,
        "side": variable.side,
        "format": variable.format,
        "angle": variable.angle,
        "also": variable.also,
        "marks": variable.marks,
        **{name: option for name in _LATER_OPTIONS if (option := getattr(variable, name))},
    }


def _design(stored: Mapping[str, Any], look: Look, equation: Relation | None) -> Design:
    if len(stored["variables"]) - 1 > MOST_INPUTS or len(stored.get("further", ())) >= MOST_RESULTS:
        raise ValueError("too many variables")
    variables = {name: variable_of(name, read_options(name, options)) for name, options in stored["variables"].items()}
    for name, symbol in stored.get("symbols", {}).items():
        if symbol != symbol_of(name).in_text:  # or a file could exchange two headings
            raise ValueError("a false symbol")
        variables[name] = replace(variables[name], symbol=symbol)
    result = str(stored["result"])
    cases = None
    if equation:
        if equation.variables.keys() != variables.keys():
            raise InputError(f"It is a chart of {', '.join(variables)}. Use those names in the equation.")
        relation = replace(equation, variables=variables)
    elif stored["sides"]:
        left, right = (parse_expression(side, variables, is_stored=True) for side in stored["sides"])
        relation = Relation.of_sides(variables, result, left, right)
    else:
        relation = Relation(variables, result, _unknown_function)
        cases = {name: floats(stored["cases"][name]) for name in variables}
    further = stored.get("further", {})
    relation = replace(relation, further=[_further(name, each, relation) for name, each in further.items()])
    further_cases = {
        each.result: {name: floats(further[each.result]["cases"][name]) for name in each.variables}
        for each in relation.further
        if cases
    }
    form = form_from_json(stored["laws"], relation, look)
    # A file may promise more than its form must keep, but never less.
    bound_mm = min(float(stored["bound_mm"]), form.largest_bound_mm)
    constants = {name: float(value) for name, value in stored.get("constants", {}).items()}
    return Design(
        relation, form, bound_mm, cases, constants, is_function=not stored["sides"], further_cases=further_cases
    )


def _further(name: str, stored: Mapping[str, Any], first: Relation) -> Relation:
    """A further result. Where the equation was given again, `first` has its further results too."""
    result = variable_of(name, read_options(name, stored["options"]))
    if stored["has_symbol"]:
        result = replace(result, symbol=symbol_of(name).in_text)
    variables = {**{each: first.variables[each] for each in first.inputs}, name: result}
    if given := [each for each in first.further if each.result == name]:
        return replace(given[0], variables=variables)
    if "formula" in stored:
        formula = parse_expression(stored["formula"], first.inputs, is_stored=True)
        return Relation.of_sides(variables, name, named(name), formula)
    if first.explicit:
        raise InputError(f"It has a further result, {name}. Let the function return that too.")
    return Relation(variables, name, _unknown_function)


def _check_plausible(design: Design) -> None:
    part = design.form.part
    places = [scale.law(floats([scale.low, scale.high])) for scale in part.scales]
    places += [lines.segments for lines in part.lines]
    if not all(np.abs(each).max(initial=0) < _LONGEST_MM for each in places):
        raise ValueError("off the page")
    if not design.bound_mm > 0:
        raise ValueError("no bound")
    if any(len(each.cases[each.relation.result]) < _FEWEST_CASES for each in (design, *design.further)):
        raise ValueError("no readings")


def _unknown_function(values: Values) -> Floats:
    raise InputError("Its curves come from a Python function. Pass that function to verify_file as chart.")
