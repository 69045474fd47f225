"""The values that get a tick where not all round ones do: a standard series, a user's list, or named levels.

Stored files are held to these series, so they never change.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from nomograms.drawing.scales.marks import Listed
from nomograms.drawing.scales.steps import exact

INTEGER = "integer"
F_STOPS = "f-stops"
SHUTTER = "shutter"

# The preferred numbers of IEC 60063 in one decade. Those up to E24 are fixed by custom, and the finer ones by rule.
_E24 = "1 1.1 1.2 1.3 1.5 1.6 1.8 2 2.2 2.4 2.7 3 3.3 3.6 3.9 4.3 4.7 5.1 5.6 6.2 6.8 7.5 8.2 9.1"
_E96 = " ".join(f"{10 ** (index / 96):.2f}" for index in range(96))
_PREFERRED = {
    "E6": _E24.split()[::4],
    "E12": _E24.split()[::2],
    "E24": _E24.split(),
    "E48": _E96.split()[::2],
    "E96": _E96.split(),
}
# Whole stops, as a camera engraves them.
_STOPS = {
    F_STOPS: "0.5 0.7 1 1.4 2 2.8 4 5.6 8 11 16 22 32 45 64 90 128 180 256",
    SHUTTER: "1/32000 1/16000 1/8000 1/4000 1/2000 1/1000 1/500 1/250 1/125 1/60 1/30 1/15 1/8 1/4 1/2 "
    "1 2 4 8 15 30 60 120 240 480 900 1800 3600",
}
NAMED_TICKS = (INTEGER, *_PREFERRED, *_STOPS)
_SLACK = 1e-9  # of a value, by which rounding may have carried it past the end of its range


def listed_values(
    ticks: str | Sequence[float], levels: Mapping[str, float], low: float, high: float
) -> dict[Fraction, Listed]:
    """Those from `low` to `high`, rising. Nothing for a variable whose scale takes round steps."""
    if levels:
        listed = _of_levels(levels)
    elif not isinstance(ticks, str):
        listed = {exact(value): Listed(_figures(value)) for value in ticks}
    elif ticks in _STOPS:
        listed = {exact(float(Fraction(stop))): Listed() for stop in _STOPS[ticks].split()}
    elif ticks in _PREFERRED and low > 0:
        listed = _of_preferred_numbers(_PREFERRED[ticks], low, high)
    else:
        return {}
    within = (value for value in listed if low - _SLACK * abs(low) <= value <= high + _SLACK * abs(high))
    return {value: listed[value] for value in sorted(within)}


def _of_levels(levels: Mapping[str, float]) -> dict[Fraction, Listed]:
    """Levels of one value share their mark."""
    return {
        exact(value): Listed(name=", ".join(name for name, other in levels.items() if other == value))
        for value in levels.values()
    }


def _of_preferred_numbers(decade: Sequence[str], low: float, high: float) -> dict[Fraction, Listed]:
    """A value ranks by the coarsest series that has it, each of which takes every other value of the next."""
    listed = {}
    for power in range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 2):
        for index, digits in enumerate(decade):
            halvings = (index & -index).bit_length() if index else len(decade)
            listed[Fraction(digits) * Fraction(10) ** power] = Listed(rank=-halvings)
    return listed


def _figures(value: float) -> int:
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))
