"""A Python function in place of an equation: its names, its defaults, and calling it on arrays."""

import inspect
import math
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError, shortened
from nomograms.formula.problem.relation import Formula
from nomograms.formula.syntax.expression import Values
from nomograms.formula.syntax.tokens import NAME

PythonFunction = Callable[..., Any]


def input_names(function: PythonFunction) -> list[str]:
    """The parameters that take a number: those without a default, and those whose default is one."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise InputError(
            "The function's parameters cannot be told. Wrap it, like lambda x, y: function(x, y)."
        ) from None
    single = [each for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    return [each.name for each in single if each.default is each.empty or type(each.default) in (int, float)]


def result_name(function: PythonFunction) -> str:
    """The function's own name, if that can name a variable."""
    name = getattr(function, "__name__", "")
    return name if re.fullmatch(NAME, name) and name not in input_names(function) else "result"


def default_values(function: PythonFunction) -> dict[str, float]:
    parameters = inspect.signature(function).parameters
    defaults = {name: parameters[name].default for name in input_names(function)}
    return {name: float(default) for name, default in defaults.items() if isinstance(default, int | float)}


def as_formula(function: PythonFunction, constants: Mapping[str, float]) -> Formula:
    """The function on arrays. One that is written for single numbers is called once for each case."""
    names = input_names(function)
    call = _taking_inputs_in_order(function, names)

    def formula(values: Values) -> Floats:
        given = {**values, **constants}
        arrays = np.broadcast_arrays(*(floats(given[name]) for name in names))
        shape = arrays[0].shape
        try:
            with warnings.catch_warnings(action="error"):
                result = np.asarray(call(*(array.copy() for array in arrays)))
            if result.shape == shape and result.dtype.kind == "f":
                return floats(result)
        except Exception:  # whatever a function does with arrays, single numbers decide
            pass
        cases = zip(*(array.ravel().tolist() for array in arrays), strict=True)
        return floats([_one_number(call, case) for case in cases]).reshape(shape)

    return formula


def _taking_inputs_in_order(function: PythonFunction, names: list[str]) -> PythonFunction:
    """The function itself if it can be called so, as a wrapper would cost more than most functions do."""
    parameters = inspect.signature(function).parameters
    by_position = [
        name for name, each in parameters.items() if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)
    ]
    if by_position[: len(names)] == names and inspect.isfunction(function) and not hasattr(function, "__wrapped__"):
        return function
    positional = [name for name, each in parameters.items() if each.kind is each.POSITIONAL_ONLY]

    def call(*arguments: object) -> Any:
        given = dict(zip(names, arguments, strict=True))
        by_keyword = {name: value for name, value in given.items() if name not in positional}
        return function(*(given[name] for name in positional), **by_keyword)

    return call


def _one_number(function: PythonFunction, arguments: tuple[float, ...]) -> float:
    """The function's value in one case; NaN where it has no real one."""
    try:
        result = function(*arguments)
    except (ArithmeticError, ValueError):
        return math.nan
    if isinstance(result, complex) or result is None:
        return math.nan
    try:
        return float(result)
    except (TypeError, ValueError):
        raise InputError(f"The function must return one number, and returned {shortened(result)}.") from None
