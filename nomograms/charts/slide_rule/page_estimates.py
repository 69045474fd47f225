"""The rough estimates by which a page places a decimal point or picks a log-log scale. No digit comes from them."""

import math
from collections.abc import Callable

import numpy as np

from nomograms.charts.slide_rule.shape import Shape
from nomograms.claims.instruments.arithmetic import log10, sign
from nomograms.claims.instruments.terms import Term, term
from nomograms.drawing.geometry.plane import floats

_TABLE_ROWS = 65  # for a formula of the user's


def estimate_of(shape: Shape, operation: str, x: Term) -> Term:
    if definition := shape.specification.definitions.get(operation):
        low, high = definition.ends
        values = floats(np.linspace(float(low), float(high), _TABLE_ROWS))
        return 10 ** term("interpolate", values, np.log10(definition.formula(values)), x)
    radians = math.pi / 2 / shape.specification.right_angle
    estimates: dict[str, Callable[[], Term]] = {
        "square": lambda: x**2,
        "sqrt": lambda: term("sqrt", x),
        "cube": lambda: x**3,
        "cbrt": lambda: sign(x) * abs(x) ** (1 / 3),
        "reciprocal": lambda: 1 / x,
        "times-pi": lambda: math.pi * x,
        "over-pi-x": lambda: 1 / (math.pi * x),
        "lg": lambda: log10(x),
        "ln": lambda: term("log", x),
        "exp": lambda: term("exp", x),
        "pythagoras": lambda: term("sqrt", 1 - x**2),
        "sin": lambda: term("sin", x * radians),
        "cos": lambda: term("cos", x * radians),
        "tan": lambda: term("tan", x * radians),
        "arc": lambda: x * radians,
        "arcsin": lambda: term("atan2", x, term("sqrt", 1 - x**2)) / radians,
        "arctan": lambda: term("atan2", x, 1) / radians,
    }
    return estimates[operation]()
