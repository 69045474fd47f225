"""The functions that an equation may call.

To add one, give it a line in FUNCTIONS, a value in tests/formula/test_search_functions.py, and its place in
docs/equations.md. The search takes a function named "a" + NAME for the inverse of NAME.
"""

from collections.abc import Callable

import numpy as np

from nomograms.drawing.geometry.plane import Floats

FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {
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
TAKING_RADIANS = ("sin", "cos", "tan", "cot")
TAKING_DEGREES = ("sind", "cosd", "tand", "cotd")

_INVERSES = [name for name in FUNCTIONS if name.startswith(("asin", "acos", "atan"))]
_OTHER_SPELLINGS = {
    "lg": "log10",
    **{f"arc{name[1:]}": name for name in _INVERSES},
    **{f"ar{name[1:]}": name for name in _INVERSES},
}


def function_named(word: str) -> str | None:
    """The name in FUNCTIONS that a word stands for, in any case or spelling."""
    name = _OTHER_SPELLINGS.get(word.lower(), word.lower())
    return name if name in FUNCTIONS else None
