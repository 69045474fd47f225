"""A Python function in place of an equation: its names, its defaults, and calling it on arrays."""

import inspect
import math
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.errors import InputError, shortened
from nomograms.formula.problem.relation import Formula
from nomograms.formula.syntax.expression import Values
from nomograms.formula.syntax.tokens import NAME

PythonFunction = Callable[..., Any]

_JUST_PAST = 1e-8  # of a range's larger end: the search for roots looks so far beyond it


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


def takes_any_names(function: PythonFunction) -> bool:
    """Whether it is written like predict(**inputs), so that the chart's variables say what its inputs are."""
    if input_names(function):
        return False
    return any(each.kind is each.VAR_KEYWORD for each in inspect.signature(function).parameters.values())


def result_name(function: PythonFunction) -> str:
    """The function's own name, if that can name a variable."""
    name = getattr(function, "__name__", "")
    return name if re.fullmatch(NAME, name) and name not in input_names(function) else "result"


def default_values(function: PythonFunction) -> dict[str, float]:
    parameters = inspect.signature(function).parameters
    defaults = {name: parameters[name].default for name in input_names(function)}
    return {name: float(default) for name, default in defaults.items() if isinstance(default, int | float)}


class Calling(Struct, frozen=True):
    """How a function is called for the values of a chart's variables."""

    function: PythonFunction
    names: Sequence[str]  # of its inputs
    constants: Mapping[str, float]
    # For an input whose levels were listed: what the function gets for each value, such as "female" for 1.
    levels: Mapping[str, Mapping[float, object]] = field(default_factory=dict)
    ranges: Mapping[str, Sequence[float]] = field(default_factory=dict)

    def formula(self, key: str | None = None) -> Formula:
        """The function on arrays; `key` picks one of several results.

        A function that is written for single numbers is called once for each case.
        """
        call = _taking_inputs_in_order(self.function, list(self.names))
        if key is not None:
            call = partial(_one_of_several, call, key)

        def formula(values: Values) -> Floats:
            shape, arrays = self._arguments(values)
            result = _on_arrays(call, arrays)
            if result is None and (snapped := self._snapped(values)):
                result = _on_arrays(call, self._arguments({**values, **snapped})[1])
            if result is not None:
                return result.reshape(shape)
            cases = zip(*(array.tolist() for array in self._arguments(values)[1]), strict=True)
            return floats([_one_number(call, case) for case in cases]).reshape(shape)

        return formula

    def result_keys(self, values: Values) -> list[str]:
        """The names of its results, if it returns a dict, a named tuple or a data frame for these cases."""
        call = _taking_inputs_in_order(self.function, list(self.names))
        _, arrays = self._arguments(values)
        failures = []
        for arguments in (arrays, *zip(*(array.tolist() for array in arrays), strict=True)):
            try:
                with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                    returned = call(*arguments)
            except Exception as error:
                failures.append(error)
            else:
                return [_result_key(key) for key in _by_key(returned)]
        if takes_any_names(self.function):  # most likely a model that knows its inputs by other names
            reason = f"{type(failures[0]).__name__}: {shortened(failures[0])}"
            raise InputError(
                f"The function fails for {', '.join(self.names)} with {reason}. Check those names and their levels."
            ) from failures[0]
        return []

    def _snapped(self, values: Values) -> Values:
        """The inputs that lie just past an end of their range, put on that end. A fitted spline refuses them."""
        snapped = {}
        for name in (name for name in self.names if name in self.ranges and name not in self.constants):
            low, high = self.ranges[name]
            beyond = np.abs(np.clip(values[name], low, high) - values[name]).max(initial=0)
            if 0 < beyond <= _JUST_PAST * max(-low, high):
                snapped[name] = np.clip(values[name], low, high)
        return snapped

    def _arguments(self, values: Values) -> tuple[tuple[int, ...], list[np.ndarray]]:
        """The shape of the cases, and a flat array for each input, as a data frame needs them."""
        given = {**values, **self.constants}
        arrays = np.broadcast_arrays(*(floats(given[name]) for name in self.names))
        flat = [
            _nearest_levels(self.levels[name], array.ravel()) if name in self.levels else array.flatten()
            for name, array in zip(self.names, arrays, strict=True)
        ]
        return arrays[0].shape, flat


def _on_arrays(call: PythonFunction, arrays: Sequence[np.ndarray]) -> Floats | None:
    """None if the function does not give a number for each case."""
    try:
        with warnings.catch_warnings(action="ignore"):
            warnings.simplefilter("error", RuntimeWarning)
            result = np.asarray(call(*arrays))
    except Exception:  # whatever a function does with arrays, single numbers decide
        return None
    return floats(result) if result.size == len(arrays[0]) and result.dtype.kind == "f" else None


def _nearest_levels(levels: Mapping[float, object], values: Floats) -> np.ndarray:
    nearest = np.abs(values[:, None] - floats(list(levels))).argmin(axis=1)
    return np.asarray(np.array(list(levels.values()))[nearest])


def _by_key(returned: Any) -> Any:
    """Several results as something that is indexed by their names. It is empty for a single result."""
    if hasattr(returned, "_asdict"):
        return returned._asdict()
    return returned if isinstance(returned, Mapping) or hasattr(returned, "columns") else {}


def _result_key(key: object) -> str:
    if not isinstance(key, str) or not re.fullmatch(NAME, key):
        raise InputError(
            f"The function names a result {shortened(key)}. Return a dict whose keys are names, like one_year."
        )
    return key


def _one_of_several(call: PythonFunction, key: str, *arguments: object) -> Any:
    returned = call(*arguments)
    return None if returned is None else _by_key(returned)[key]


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


def _one_number(function: PythonFunction, arguments: tuple[object, ...]) -> float:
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
