"""The functions that an equation may call.

To add one, give it a line in FUNCTIONS, a value in tests/formula/test_functions.py, and its place in docs/notation.md.
It also goes into _ARGUMENT_COUNTS if it takes more than one argument, and into WITH_BREAKS if it has kinks or steps.
A sheet prints it under its name. The search takes a function named "a" + NAME for the inverse of NAME.
"""

from collections.abc import Callable
from functools import reduce

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.syntax import special_functions

Function = Callable[..., Floats]

_ELEMENTARY: dict[str, Function] = {
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "exp": np.exp,
    "log10": np.log10,
    "log2": np.log2,
    "abs": np.abs,
    "ln": np.log,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": lambda angle: 1 / np.tan(angle),
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "asinh": np.arcsinh,
    "acosh": np.arccosh,
    "atanh": np.arctanh,
    "sind": lambda angle_deg: np.sin(np.radians(angle_deg)),
    "cosd": lambda angle_deg: np.cos(np.radians(angle_deg)),
    "tand": lambda angle_deg: np.tan(np.radians(angle_deg)),
    "cotd": lambda angle_deg: 1 / np.tan(np.radians(angle_deg)),
    "asind": lambda ratio: np.degrees(np.arcsin(ratio)),
    "acosd": lambda ratio: np.degrees(np.arccos(ratio)),
    "atand": lambda ratio: np.degrees(np.arctan(ratio)),
}
FUNCTIONS: dict[str, Function] = {
    **_ELEMENTARY,
    "log": lambda value, base: np.log(value) / np.log(base),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "floor": special_functions.floor,
    "ceil": special_functions.ceil,
    "round": special_functions.rounded,
    "sign": np.sign,
    "mod": special_functions.mod,
    "hypot": lambda *values: reduce(np.hypot, values),
    "atan2": np.arctan2,
    "atan2d": lambda y, x: np.degrees(np.arctan2(y, x)),
    "erf": special_functions.erf,
    "erfc": special_functions.erfc,
    "gamma": special_functions.gamma,
    "normcdf": special_functions.normcdf,
    "norminv": special_functions.norminv,
    "logit": special_functions.logit,
    "if": special_functions.chosen,
}
# Only the search writes these, into the laws that a recipe stores.
STORED_FUNCTIONS: dict[str, Function] = {"chebyshev": special_functions.chebyshev_series}
# These names always mean their function. The others, such as gamma and max, are common names of variables too.
RESERVED = frozenset(_ELEMENTARY)
WITH_BREAKS = frozenset({"abs", "min", "max", "floor", "ceil", "round", "sign", "mod", "if"})  # kinks or steps
TAKING_RADIANS = ("sin", "cos", "tan", "cot")
TAKING_DEGREES = ("sind", "cosd", "tand", "cotd")
GIVING_RADIANS = ("asin", "acos", "atan", "atan2")
GIVING_DEGREES = ("asind", "acosd", "atand", "atan2d")

_MOST_ARGUMENTS = 40
_ARGUMENT_COUNTS = {
    **dict.fromkeys(("min", "max", "hypot", "chebyshev"), range(2, _MOST_ARGUMENTS + 1)),
    **dict.fromkeys(("log", "mod", "atan2", "atan2d"), range(2, 3)),
    "round": range(1, 3),
    "if": range(3, 4),
}
_INVERSES = [name for name in FUNCTIONS if name.startswith(("asin", "acos", "atan"))]
_OTHER_SPELLINGS = {
    "lg": "log10",
    "sgn": "sign",
    "ceiling": "ceil",
    **{f"arc{name[1:]}": name for name in _INVERSES},
    **{f"ar{name[1:]}": name for name in _INVERSES},
}


def function_named(word: str) -> str | None:
    """The name in FUNCTIONS that a word stands for, in any case or spelling."""
    name = _OTHER_SPELLINGS.get(word.lower(), word.lower())
    return name if name in FUNCTIONS else None


def argument_counts(function: str) -> range:
    """How many arguments a function may take."""
    return _ARGUMENT_COUNTS.get(function, range(1, 2))
