"""What a user asks for: an equation or a function, with its variables, constants and options."""

import inspect
import math
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError, shortened
from nomograms.formula.problem.relation import Formula, Relation
from nomograms.formula.problem.variables import OPTIONS, Variable, is_range, parse_value, read_options
from nomograms.formula.syntax.expression import Node, Values, constant, names_of
from nomograms.formula.syntax.parser import parse_equation
from nomograms.formula.syntax.tokens import NAME
from nomograms.inputs.settings import choose

MOST_VARIABLES = 8
MOST_TURNS = 4
FORMS = ("auto", "exact", "adjacent", "parallel", "n", "concurrent", "curved", "fitted", "network", "chain", "grid")
_FORM_SPELLINGS = {"n-chart": "n", "z": "n", "contour": "network", "fit": "fitted", "curve": "curved"}
Equation = str | Callable[..., Any]


@dataclass(frozen=True)
class Problem:
    relation: Relation  # with the ranges as they were given
    shown: str  # the equation as it is printed
    constants: Mapping[str, float] = field(default_factory=dict)
    example: Mapping[str, float] = field(default_factory=dict)
    form: str = "auto"


@dataclass
class RawOptions:
    """Settings sorted by what they are for. Later ones go over earlier ones."""

    variables: dict[str, dict[str, object]] = field(default_factory=dict)
    example: dict[str, object] = field(default_factory=dict)
    form: object = "auto"
    others: dict[str, object] = field(default_factory=dict)

    def add(self, typed: Mapping[str, object], sheet_keys: list[str]) -> None:
        for key, value in typed.items():
            head, _, rest = str(key).partition(".")
            word = head.casefold()
            if value is None:
                continue
            if word in ("variables", "example") and isinstance(value, Mapping) and not rest:
                for name, each in value.items():
                    self.example.update({name: each}) if word == "example" else self._variable(str(name), each)
            elif word == "example" and rest:
                self.example[rest] = value
            elif rest:
                option, _, inner = rest.partition(".")
                self._variable(head, {option: {inner: value} if inner else value})
            elif word == "form" and not is_range(value):
                self.form = value
            elif word in sheet_keys and (
                word == "calibrate" or (not (is_range(value) and word != "title") and not isinstance(value, Mapping))
            ):
                self.others[word] = value
            else:
                self._variable(head, value)

    def _variable(self, name: str, typed: object) -> None:
        options = self.variables.setdefault(name, {})
        given = typed if isinstance(typed, Mapping) else {"range" if is_range(typed) else "value": typed}
        for key, value in given.items():
            try:
                option = choose("option", key, [each.name for each in OPTIONS])
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            before = options.get(option)
            options[option] = (
                {**before, **value} if isinstance(before, Mapping) and isinstance(value, Mapping) else value
            )
        if "range" in given and "value" not in given:
            options.pop("value", None)


def names_in(equation: Equation, known: list[str]) -> list[str]:
    """The equation's names, in the order in which they are written."""
    if not isinstance(equation, str):
        return [_result_name(equation), *_parameters(equation)]
    return names_of(parse_equation(equation, known))


def read_problem(equation: Equation, raw_options: RawOptions, sheet_keys: list[str]) -> Problem:
    names = names_in(equation, list(raw_options.variables))
    for name in raw_options.variables:
        if name not in names:
            known = {each.casefold(): each for each in (*sheet_keys, "form", *names)}
            guess = "".join(
                f" Did you mean '{known[near]}'?" for near in get_close_matches(name[:100].casefold(), known, 1)
            )
            raise InputError(
                f"{shortened(name)} is not in the equation, whose names are {', '.join(names)}.{guess} Correct it, or "
                "leave it out."
            )
    options = {
        name: read_options(name, raw_options.variables.get(name, {})) for name in (*raw_options.variables, *names)
    }
    if not isinstance(equation, str):
        defaults = {
            name: each.default
            for name, each in inspect.signature(equation).parameters.items()
            if name in names and isinstance(each.default, int | float)
        }
        options |= {
            name: {"value": float(value)}
            for name, value in defaults.items()
            if not options[name].keys() & {"range", "value"}
        }
    constants = {name: own["value"] for name, own in options.items() if "value" in own}
    sides = parse_equation(equation, list(raw_options.variables)) if isinstance(equation, str) else ()
    variables = {name: variable_of(name, own, sides) for name, own in options.items() if name not in constants}
    _check_count(variables)
    _check_radians(variables, sides)
    if sides:
        left, right = (side.with_names({name: constant(value) for name, value in constants.items()}) for side in sides)
        relation = Relation.of_sides(variables, _result(variables, left, right), left, right)
        shown = f"{sides[0].shown(raising=True)} = {sides[1].shown(raising=True)}"
    else:
        assert not isinstance(equation, str)
        if names[0] in constants:
            raise InputError(
                f"{names[0]} is the function's result, so it cannot be fixed. Give it a range, or leave it out."
            )
        relation = Relation.of_formula(variables, names[0], _on_arrays(equation, names[1:], constants))
        shown = f"{names[0]} = f({', '.join(names[1:])})"
    form = choose("form", _FORM_SPELLINGS.get(str(raw_options.form).casefold(), raw_options.form), FORMS)
    return Problem(relation, shown, constants, _example(raw_options.example, variables), form)


def variable_of(name: str, options: Mapping[str, Any], sides: tuple[Node, ...] = ()) -> Variable:
    in_degrees = any(
        node.kind in ("sind", "cosd", "tand", "cotd") and node.parts[0].name == name
        for side in sides
        for node in side.walk()
    )
    low, high = options.get("range", (math.nan, math.nan))
    given = {key: value for key, value in options.items() if key not in ("range", "value")}
    return Variable(
        name,
        low,
        high,
        **{
            "angle": in_degrees and options.get("unit", "°") in ("°", "deg", "degrees") and "format" not in given,
            **given,
        },
    )


def _check_count(variables: Mapping[str, Variable]) -> None:
    open_ended = [name for name, variable in variables.items() if not variable.has_range]
    if len(variables) > MOST_VARIABLES:
        raise InputError(
            f"The equation has {len(variables)} variables, and the limit is {MOST_VARIABLES}. "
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
    """So many turns cannot be read on one page, and nearly always mean degrees."""
    for node in (node for side in sides for node in side.walk() if node.kind in ("sin", "cos", "tan", "cot")):
        name, *others = node.names or [""]
        if not others and name in variables and variables[name].has_range:
            with np.errstate(all="ignore"):
                turns = np.ptp(node.parts[0]({name: variables[name].at(np.linspace(0, 1, 9))})) / math.tau
            if turns > MOST_TURNS:
                raise InputError(
                    f"{node.kind} takes radians, so the range of {name} is {turns:.0f} turns; the limit is "
                    f"{MOST_TURNS}. For degrees write {node.kind}d({node.parts[0].shown()})."
                )


def _result(variables: Mapping[str, Variable], left: Node, right: Node) -> str:
    """The variable that stands alone on a side; else the one whose range is left out; else the last."""
    alone = [
        name for own, other in ((left, right), (right, left)) if len(own.names) == 1 for name in own.names - other.names
    ]
    bare = [name for name in alone if name in (left.name, right.name)]
    return [*bare, *(name for name, each in variables.items() if not each.has_range), *alone, list(variables)[-1]][0]


def _example(typed: Mapping[str, object], variables: Mapping[str, Variable]) -> dict[str, float]:
    if typed and (typed.keys() - variables.keys() or len(typed) != len(variables) - 1):
        raise InputError(
            f"The example must give all but one of {', '.join(variables)}, like example.{next(iter(variables))}=5."
        )
    try:
        return {name: parse_value(value) for name, value in typed.items()}
    except InputError as error:
        raise InputError(f"example: {error}") from None


def _parameters(function: Callable[..., Any]) -> list[str]:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise InputError(
            "The function's parameters cannot be told. Wrap it, like lambda x, y: function(x, y)."
        ) from None
    return [
        each.name
        for each in parameters
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        and (each.default is each.empty or type(each.default) in (int, float))
    ]


def _result_name(function: Callable[..., Any]) -> str:
    name = getattr(function, "__name__", "")
    return name if re.fullmatch(NAME, name) and name not in _parameters(function) else "result"


def _on_arrays(function: Callable[..., Any], names: list[str], constants: Mapping[str, float]) -> Formula:
    """A function written for single numbers is called once for each case."""
    by_place = [
        name for name, each in inspect.signature(function).parameters.items() if each.kind is each.POSITIONAL_ONLY
    ]

    def call(given: Mapping[str, Any]) -> Any:
        return function(
            *(given[name] for name in by_place), **{name: given[name] for name in names if name not in by_place}
        )

    def one(*numbers: float) -> float:
        try:
            result = call(dict(zip(names, numbers, strict=True)))
        except (ArithmeticError, ValueError):
            return math.nan
        if isinstance(result, complex) or result is None:
            return math.nan
        try:
            return float(result)
        except (TypeError, ValueError):
            raise InputError(f"The function must return one number, and returned {shortened(result)}.") from None

    def formula(values: Values) -> Floats:
        arrays = np.broadcast_arrays(
            *(floats(constants[name] if name in constants else values[name]) for name in names)
        )
        try:
            with warnings.catch_warnings(action="error"):
                result = np.asarray(call({name: array.copy() for name, array in zip(names, arrays, strict=True)}))
            if result.shape == arrays[0].shape and result.dtype.kind == "f":
                return floats(result)
        except Exception:  # whatever a function does with arrays, single numbers decide
            pass
        return floats(
            [one(*numbers) for numbers in zip(*(array.ravel().tolist() for array in arrays), strict=True)]
        ).reshape(arrays[0].shape)

    return formula
