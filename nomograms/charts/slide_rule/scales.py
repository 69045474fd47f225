"""The scales that collectors know by a letter.

Each is given by the number x on D that stands opposite its value, when the slide is closed. So a value lies at
lg x of the rule's length, or of a whole turn. The laws are fixed; ends and numerals are custom, and ours to change.
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from msgspec import Struct

from nomograms.charts.slide_rule import numerals
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.customary import Groups
from nomograms.structs import replace

Ends = tuple[Fraction, Fraction]
LEAST_GAP_MM = 0.5  # between ticks
_CUBES_GAP_MM = 0.53  # gives K its customary steps, which change at 3 and 6


class ScaleKind(Struct, frozen=True):
    name: str
    hint: str  # its value in terms of x, as rules print it at the right end
    on_d: Callable[[Floats], Floats]
    ends: Ends  # on a straight rule, where it may run a little past the ends of D
    ring_ends: Ends  # on a disc, where it must not overlap itself
    customary: Groups = ()
    decades: int = 0  # after which it repeats itself; 0 if its values have their decimal point
    is_red: bool = False  # its values fall from left to right
    complement_name: str = ""  # of a second, red row with the complements of its angles
    right_angle: int = 0  # on a scale of angles
    gap_mm: float = LEAST_GAP_MM

    def share(self, values: Floats) -> Floats:
        """Of the rule's length, from the left index."""
        return floats(np.log10(self.on_d(values)))


def _ends(low: str, high: str) -> Ends:
    return Fraction(low), Fraction(high)


def _logarithmic(name: str, hint: str, on_d: Callable[[Floats], Floats], decades: int = 1) -> ScaleKind:
    ends = Fraction(1), Fraction(10**decades)
    return ScaleKind(name, hint, on_d, ends, ends, numerals.ONE_DECADE, decades)


def _log_log(number: str, hint: str, factor: int, ends: Ends, ring_ends: Ends, customary: Groups) -> ScaleKind:
    return ScaleKind(
        f"LL{number}", hint, lambda power: factor * np.log(power), ends, ring_ends, customary, is_red=factor < 0
    )


_D = _logarithmic("D", "x", lambda number: number)
_A = replace(_logarithmic("A", "x²", np.sqrt, decades=2), customary=numerals.SQUARES)
_K = replace(_logarithmic("K", "x³", np.cbrt, decades=3), customary=numerals.CUBES, gap_mm=_CUBES_GAP_MM)
_DI = replace(_logarithmic("DI", "1/x", lambda number: 10 / number), is_red=True)
_DF = replace(_logarithmic("DF", "πx", lambda number: number / math.pi), ends=_ends("3", "32"))
_CIF = replace(_logarithmic("CIF", "1/πx", lambda number: 100 / math.pi / number), ends=_ends("3.1", "32"), is_red=True)
_L = ScaleKind("L", "lg x", lambda logarithm: 10**logarithm, _ends("0", "1"), _ends("0", "1"), numerals.EVEN)
_LN = ScaleKind("Ln", "ln x", np.exp, _ends("0", "2.3"), _ends("0", "2.27"), numerals.EVEN)
_P = ScaleKind(
    "P",
    "√(1−x²)",
    lambda side: 10 * np.sqrt(1 - side**2),
    _ends("0", "0.995"),
    _ends("0", "0.994"),
    numerals.PYTHAGOREAN,
    is_red=True,
)
_THOUSANDTH, _HUNDREDTH = Fraction(1, 1000), Fraction(1, 100)
_LOG_LOG = (
    _log_log("0", "e⁰·⁰⁰¹ˣ", 1000, _ends("1.001", "1.01"), _ends("1.0011", "1.01"), numerals.near_one(_THOUSANDTH)),
    _log_log("1", "e⁰·⁰¹ˣ", 100, _ends("1.01", "1.11"), _ends("1.01", "1.1"), numerals.near_one(_HUNDREDTH)),
    _log_log("2", "e⁰·¹ˣ", 10, _ends("1.1", "2.8"), _ends("1.1", "2.5"), numerals.MIDDLE_POWERS),
    _log_log("3", "eˣ", 1, _ends("2.7", "30000"), _ends("2.5", "5000"), numerals.LARGE_POWERS),
    _log_log("00", "e⁻⁰·⁰⁰¹ˣ", -1000, _ends("0.99", "0.999"), _ends("0.99", "0.9989"), numerals.near_one(-_THOUSANDTH)),
    _log_log("01", "e⁻⁰·⁰¹ˣ", -100, _ends("0.9", "0.99"), _ends("0.91", "0.99"), numerals.near_one(-_HUNDREDTH)),
    _log_log("02", "e⁻⁰·¹ˣ", -10, _ends("0.35", "0.91"), _ends("0.42", "0.91"), numerals.MIDDLE_RECIPROCALS),
    _log_log("03", "e⁻ˣ", -1, _ends("0.00002", "0.38"), _ends("0.002", "0.42"), numerals.SMALL_POWERS),
)
EVEN_NAMES = (_L.name, _LN.name)  # of the logarithms themselves
LOG_LOG_NAMES = tuple(kind.name for kind in _LOG_LOG)


# On a short rule their last decade would have too few ticks to be read.
_SHORT_RULE_MM = 220.0
_SHORT_ENDS = {"LL3": _ends("2.7", "5000"), "LL03": _ends("0.002", "0.38")}


def straight_ends(kind: ScaleKind, length_mm: float) -> Ends:
    return _SHORT_ENDS.get(kind.name, kind.ends) if length_mm < _SHORT_RULE_MM else kind.ends


def _trigonometric(in_gon: bool) -> list[ScaleKind]:
    right = 100 if in_gon else 90
    radians = math.pi / 2 / right
    if in_gon:
        sines, ring_sines = _ends("6.2", "100"), _ends("7", "100")
        tangents, ring_tangents = _ends("6.2", "50"), _ends("7", "50")
        arcs, ring_arcs = _ends("0.62", "6.4"), _ends("0.7", "7")
    else:
        sines, ring_sines = _ends("5.5", "90"), _ends("6", "90")
        tangents, ring_tangents = _ends("5.5", "45"), _ends("6", "45")
        arcs, ring_arcs = _ends("0.55", "5.8"), _ends("0.6", "6")
    sine = ScaleKind("S", "sin", lambda angle: 10 * np.sin(angle * radians), sines, ring_sines, numerals.ANGLES)
    tangent = ScaleKind(
        "T", "tan", lambda angle: 10 * np.tan(angle * radians), tangents, ring_tangents, numerals.ANGLES
    )
    arc = ScaleKind("ST", "arc", lambda angle: 100 * angle * radians, arcs, ring_arcs, numerals.SMALL_ANGLES)
    return [
        replace(sine, right_angle=right, complement_name="cos"),
        replace(tangent, right_angle=right, complement_name="cot"),
        replace(arc, right_angle=right),
    ]


def standard_kinds(in_gon: bool = False) -> dict[str, ScaleKind]:
    """By name. Twins such as C and D share their `on_d`."""
    on_slide = [replace(kind, name=name) for kind, name in ((_A, "B"), (_D, "C"), (_DI, "CI"), (_DF, "CF"))]
    kinds = [_A, _D, _DI, _DF, *on_slide, _CIF, _K, _L, _LN, *_trigonometric(in_gon), _P, *_LOG_LOG]
    return {kind.name: kind for kind in sorted(kinds, key=lambda kind: kind.name)}
