"""How a variable's name is printed: ζ for zeta, and a subscript for the end of z1 or T_max."""

import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from nomograms.drawing.maths.linear import ON_THE_LINE

_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu "
    "nu xi pi rho sigma tau upsilon phi chi psi omega"
)
_CAPITAL = "Gamma Delta Theta Lambda Sigma Phi Psi Omega"  # Pi and Xi are more often P and X with an index
_GREEK = dict(zip(f"{_SMALL} {_CAPITAL}".split(), "αβγδεζηθικλμνξπρστυφχψω" + "ΓΔΘΛΣΦΨΩ", strict=True))
_WITH_SUBSCRIPT = re.compile(r"(?P<base>[^\W\d_]+?′*)(?:_(?P<word>[^\W_]+)|(?P<index>[0-9₀-ₜ]+))")
_LOWERED_DIGITS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class PrintedName(NamedTuple):
    base: str
    subscript: str = ""

    @property
    def in_text(self) -> str:
        """For a heading or a note, whose font can lower only digits."""
        if self.subscript and not self.subscript.isdecimal():
            return f"{self.base}_{self.subscript}"
        return self.base + self.subscript.translate(_LOWERED_DIGITS)


_SCRIPT_L = PrintedName("ℓ")  # in the headings' font, l and I look the same


def printed_names(names: Collection[str]) -> dict[str, PrintedName]:
    """For all the names of one equation. Two that would look the same stay as they were typed."""
    printed = {name: printed_name(name) for name in names}
    greek = [name for name in names if printed[name].base in _GREEK.values()]
    if greek == ["psi"]:  # by itself, it is more often a pressure
        printed["psi"] = PrintedName("psi")
    if "l" in printed and "I" in printed:
        printed["l"] = _SCRIPT_L
    counts = Counter(printed.values())
    return {name: own if counts[own] == 1 else PrintedName(name) for name, own in printed.items()}


def symbol_of(name: str) -> PrintedName:
    """What a sheet prints for a name that it does not leave as typed."""
    return _SCRIPT_L if name == "l" else printed_name(name)


def printed_name(name: str) -> PrintedName:
    parts = _WITH_SUBSCRIPT.fullmatch(name)
    base = parts["base"] if parts else name
    subscript = (parts["word"] or parts["index"]).translate(ON_THE_LINE) if parts else ""
    letters = base.rstrip("′")
    return PrintedName(_GREEK.get(letters, letters) + base[len(letters) :], _GREEK.get(subscript, subscript))
