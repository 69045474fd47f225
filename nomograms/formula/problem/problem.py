"""What a user asks for: an equation or a function, with its variables, constants and options."""

import math
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
from msgspec import Struct, field

from nomograms.errors import InputError, shortened
from nomograms.formula.problem import python_function
from nomograms.formula.problem.chart_options import CHART_OPTIONS, read_chart_options
from nomograms.formula.problem.function_model import FunctionModel
from nomograms.formula.problem.further_results import Sides, further_relations, parse_equations
from nomograms.formula.problem.graduation_options import level_value
from nomograms.formula.problem.options import read_options
from nomograms.formula.problem.raw_options import RawOptions
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.values import parse_value
from nomograms.formula.problem.variables import Variable
from nomograms.formula.syntax.expression import Node, constant, names_of
from nomograms.formula.syntax.functions import TAKING_DEGREES, TAKING_RADIANS
from nomograms.formula.syntax.printing import printed_equation, printed_signature
from nomograms.formula.syntax.symbols import printed_names
from nomograms.structs import replace

MOST_VARIABLES = 8  # of a chart that is read with a straightedge, its result among them
MOST_INPUTS = 20  # of a points chart
MOST_TURNS = 4  # more cannot be read on one page, and nearly always mean that degrees were meant
Equation = str | python_function.PythonFunction


class Problem(Struct, frozen=True):
    """A checked request for a chart."""

    relation: Relation  # with the ranges as they were given
    written: Sequence[Node]  # the equation's sides, with the names of its constants; none for a Python function
    constants: Mapping[str, float] = field(default_factory=dict)
    example: Mapping[str, float] = field(default_factory=dict)
    form: str = "auto"  # as typed; the catalogue of forms knows the names
    curves: str = ""  # the variable that a network is to show as curves
    order: tuple[str, ...] = ()  # some or all of the variables, from left to right
    orientation: str = ""  # "portrait" or "landscape", if the user has chosen
    note: str = ""
    source: str = ""
    bare: bool = False
    written_further: Sequence[Sides] = ()  # the equations that follow the first

    @property
    def symbols(self) -> dict[str, str]:
        """What the sheet prints for each name that it does not print as typed."""
        return _symbols_for([*self.relation.variables, *self.constants])

    @property
    def shown(self) -> str:
        """The equation for the typesetter, in the sheet's language."""
        if self.written:
            return printed_equation(self.written)
        return printed_signature(self.relation.result, [*self.relation.inputs, *self.constants])


def names_in(equation: Equation, known: list[str]) -> list[str]:
    """The equation's names, in the order in which they are written."""
    if isinstance(equation, str):
        return names_of([side for sides in parse_equations(equation, known) for side in sides])
    result = python_function.result_name(equation)
    if python_function.takes_any_names(equation):
        return [result, *(name for name in known if name != result and name.casefold() not in CHART_OPTIONS)]
    return [result, *python_function.input_names(equation)]


def read_problem(equation: Equation, raw_options: RawOptions, sheet_keys: list[str]) -> Problem:
    """Check an equation and its options against each other, and put them together."""
    raw_options.settle(names_in(equation, list(raw_options.variables)))
    given_names = list(raw_options.variables)
    names = names_in(equation, given_names)
    equations = parse_equations(equation, given_names) if isinstance(equation, str) else []
    sides = equations[0] if equations else ()
    model = None if isinstance(equation, str) else FunctionModel.of(equation, names, raw_options)
    if model:
        names = [*model.results, *model.calling.names]
    _check_names(given_names, names, sheet_keys)
    options = {name: read_options(name, raw_options.variables.get(name, {})) for name in (*given_names, *names)}
    if model:
        options |= {name: {"value": value} for name, value in model.calling.constants.items()}

    constants = {name: own["value"] for name, own in options.items() if "value" in own}
    variables = {name: variable_of(name, own, sides) for name, own in options.items() if name not in constants}
    for name, symbol in _symbols_for(list(options)).items():
        if name in variables:
            variables[name] = replace(variables[name], symbol=symbol)
    results = model.results if model else [left.name for left, _ in equations if len(equations) > 1]
    if fixed := [name for name in results if name in constants]:
        whose = "the function's result" if model else "a result"
        raise InputError(f"{fixed[0]} is {whose}, so it cannot be fixed. Give it a range, or leave it out.")
    further = {name: variables.pop(name) for name in results[1:]}
    _check_count(variables)
    _check_radians(variables, sides)
    relation = model.relation(variables, further) if model else _relation_of(equations, variables, further, constants)
    example = _example(raw_options.example, variables)
    chart_options = read_chart_options(raw_options.chart, list(variables))
    return Problem(
        relation, sides, constants, example, str(raw_options.form), **chart_options, written_further=equations[1:]
    )


def variable_of(name: str, options: Mapping[str, Any], sides: tuple[Node, ...] = ()) -> Variable:
    """A variable with its checked options. Unless they say otherwise, one that sind or the like takes is an angle."""
    low, high = options.get("range", (math.nan, math.nan))
    looks = {key: value for key, value in options.items() if key not in ("range", "value")}
    nodes = (node for side in sides for node in side.walk())
    is_taken_as_degrees = any(node.kind in TAKING_DEGREES and node.parts[0].name == name for node in nodes)
    is_in_degrees = options.get("unit", "°") in ("°", "deg", "degrees")
    looks.setdefault("angle", is_taken_as_degrees and is_in_degrees and "format" not in looks)
    return Variable(name, low, high, **looks)


def _symbols_for(names: Sequence[str]) -> dict[str, str]:
    return {name: printed.in_text for name, printed in printed_names(names).items() if printed.in_text != name}


def _relation_of(
    equations: Sequence[Sides],
    variables: Mapping[str, Variable],
    further: Mapping[str, Variable],
    constants: Mapping[str, float],
) -> Relation:
    numbers = {name: constant(value) for name, value in constants.items()}
    (left, right), *later = ((left.with_names(numbers), right.with_names(numbers)) for left, right in equations)
    relation = Relation.of_sides(variables, _result(variables, left, right), left, right)
    return replace(relation, further=further_relations(relation, later, further)) if later else relation


def _check_names(given_names: list[str], names: list[str], sheet_keys: list[str]) -> None:
    """Refuse options for a name that the equation does not have."""
    for name in given_names:
        if name in names:
            continue
        known = {each.casefold(): each for each in (*sheet_keys, "form", *CHART_OPTIONS, *names)}
        nearest = get_close_matches(name[:100].casefold(), known, 1)
        guess = f" Did you mean '{known[nearest[0]]}'?" if nearest else ""
        raise InputError(
            f"{shortened(name)} is not in the equation, whose names are {', '.join(names)}.{guess} Correct it, or "
            "leave it out."
        )


def _check_count(variables: Mapping[str, Variable]) -> None:
    open_ended = [name for name, variable in variables.items() if not variable.has_range]
    if len(variables) - 1 > MOST_INPUTS:
        raise InputError(
            f"The equation has {len(variables) - 1} variables besides its result, and the limit is {MOST_INPUTS}. "
            f"Fix some, like {next(iter(variables))}=1."
        )
    if len(variables) < 2:
        raise InputError("A chart needs at least two variables. Give ranges, like x=0..10, in place of fixed values.")
    if len(open_ended) > 1:
        raise InputError(
            f"{', '.join(open_ended[:-1])} and {open_ended[-1]} have no range, and only one can be derived. "
            f"Give a range like {open_ended[-1]}=1..10, or a fixed value like {open_ended[-1]}=5."
        )


def _check_radians(variables: Mapping[str, Variable], sides: tuple[Node, ...]) -> None:
    """Refuse a sine or the like of one variable that runs through too many turns."""
    for node in (node for side in sides for node in side.walk()):
        if node.kind not in TAKING_RADIANS or len(node.names) != 1:
            continue
        (name,) = node.names
        if name not in variables or not variables[name].has_range:
            continue
        angle = node.parts[0]
        with np.errstate(all="ignore"):
            turns = np.ptp(angle({name: variables[name].at(np.linspace(0, 1, 9))})) / math.tau
        if turns > MOST_TURNS:
            raise InputError(
                f"{node.kind} takes radians, so the range of {name} is {turns:.0f} turns; the limit is "
                f"{MOST_TURNS}. For degrees write {node.kind}d({angle.name or '…'})."
            )


def _result(variables: Mapping[str, Variable], left: Node, right: Node) -> str:
    """The variable that is a whole side; else the one without a range; else one that has a side to itself; else the
    last."""
    alone: list[str] = []
    for side, other_side in ((left, right), (right, left)):
        if len(side.names) == 1:
            alone.extend(side.names - other_side.names)
    bare = [name for name in alone if name in (left.name, right.name)]
    open_ended = [name for name, variable in variables.items() if not variable.has_range]
    by_preference = [*bare, *open_ended, *alone, list(variables)[-1]]
    return by_preference[0]


def _example(typed: Mapping[str, object], variables: Mapping[str, Variable]) -> dict[str, float]:
    if typed and (typed.keys() - variables.keys() or len(typed) != len(variables) - 1):
        raise InputError(
            f"The example must give all but one of {', '.join(variables)}, like example.{next(iter(variables))}=5."
        )
    try:
        return {name: _value_of(variables[name], value) for name, value in typed.items()}
    except InputError as error:
        raise InputError(f"example: {error}") from None


def _value_of(variable: Variable, typed: object) -> float:
    return level_value(variable.levels, typed, variable.unit) if variable.levels else parse_value(typed, variable.unit)
