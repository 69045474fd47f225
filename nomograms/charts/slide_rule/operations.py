"""What a rule works out with the cursor alone: from a value on one scale to the result on another.

The exact functions here know nothing of the scales' laws, so that the verifier can hold one against the other.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from msgspec import Struct

from nomograms.charts.slide_rule.scales import LOG_LOG_NAMES
from nomograms.drawing.geometry.plane import Floats, floats

MULTIPLY, DIVIDE, POWER = "multiply", "divide", "power"
# These three move the slide.
TWO_NUMBERS: dict[str, Callable[[Floats, Floats], Floats]] = {MULTIPLY: np.multiply, DIVIDE: np.divide, POWER: np.power}
BASIC = ("D", "C")
SQUARES = ("A", "B")
ON_EACH_LOG_LOG = (4.5, 1.3, 1.025, 1.0025, 0.25, 0.8, 0.975, 0.9975)
_RECIPROCALS = ("DI", "CI")


class Way(Struct, frozen=True, eq=False):
    """From any of some scales to any of some others. Row 1 is the red one of complements."""

    starts: Sequence[str]
    ends: Sequence[str]
    start_row: int = 0
    is_approximate: bool = False  # it takes a small angle's arc for its sine or tangent


class Operation(Struct, frozen=True):
    name: str
    symbol: str  # with {} for its argument
    exact: Callable[[Floats], Floats]
    ways: Sequence[Way]
    examples: Sequence[float] = ()  # the sheet shows the first that the rule can work; without any, it is left out
    powers: Sequence[int] = (-1, 0)  # of ten, by which the numbers of a repeating scale are shifted to verify it
    takes_angle: bool = False


def _of_numbers() -> list[Operation]:
    return [
        Operation("square", "{}²", np.square, [Way(BASIC, SQUARES)], [3.7]),
        Operation("sqrt", "√{}", np.sqrt, [Way(SQUARES, BASIC)], [520]),
        Operation("cube", "{}³", lambda x: x**3, [Way(BASIC, ["K"])], [2.6]),
        Operation("cbrt", "³√{}", np.cbrt, [Way(["K"], BASIC)], [45]),
        Operation("reciprocal", "1/{}", lambda x: 1 / x, [Way(BASIC, _RECIPROCALS)], [2.8]),
        Operation("times-pi", "π·{}", lambda x: math.pi * x, [Way(BASIC, ["DF", "CF"])], [2.4]),
        Operation("over-pi-x", "1/(π·{})", lambda x: 1 / (math.pi * x), [Way(BASIC, ["CIF"])], [2.4]),
        Operation("lg", "lg {}", np.log10, [Way(BASIC, ["L"])], [350]),
        Operation("ln", "ln {}", np.log, [Way(LOG_LOG_NAMES, BASIC), Way(BASIC, ["Ln"])], ON_EACH_LOG_LOG),
        Operation("exp", "exp {}", np.exp, [Way(BASIC, LOG_LOG_NAMES)], powers=(-3, -2, -1, 0)),
        Operation("pythagoras", "√(1 − {}²)", lambda x: np.sqrt(1 - x**2), [Way(["P"], BASIC)], [0.85]),
    ]


def _of_angles(right_angle: int) -> list[Operation]:
    radians = math.pi / 2 / right_angle

    def of_angle(name: str, exact: Callable[[Floats], Floats], ways: Sequence[Way], example: float) -> Operation:
        return Operation(name, name + " {}", lambda x: exact(x * radians), ways, [example], takes_angle=True)

    def inverse(name: str, exact: Callable[[Floats], Floats], scale: str) -> Operation:
        ways = [Way(BASIC, [scale]), Way(BASIC, ["ST"], is_approximate=True)]
        return Operation(name, name + " {}", lambda x: exact(x) / radians, ways, powers=(-1,))

    small = Way(["ST"], BASIC, is_approximate=True)
    return [
        of_angle("sin", np.sin, [Way(["S"], BASIC), small], 23),
        of_angle("cos", np.cos, [Way(["S"], BASIC, start_row=1)], 65),
        of_angle("tan", np.tan, [Way(["T"], BASIC), Way(["T"], _RECIPROCALS, start_row=1), small], 32),
        of_angle("arc", floats, [Way(["ST"], BASIC)], 2.5),
        inverse("arcsin", np.arcsin, "S"),
        inverse("arctan", np.arctan, "T"),
    ]


def standard_operations(right_angle: int = 90) -> dict[str, Operation]:
    return {operation.name: operation for operation in (*_of_numbers(), *_of_angles(right_angle))}


OPERATION_NAMES = (*TWO_NUMBERS, *standard_operations())
