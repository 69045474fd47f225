"""What a reader loses between two ticks that stand far apart, or between which the scale is uneven.

It takes a scale's graduation, which is slow to find. So it counts in the error that a sheet states, and not in ranking.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

import numpy as np
from msgspec import Struct

from nomograms.claims.hand import SETTING_ERROR_MM
from nomograms.drawing.geometry.plane import Flags, Floats, floats, norm
from nomograms.drawing.scales.division import ticks_of
from nomograms.drawing.scales.pieces import Piece, pieces_of
from nomograms.drawing.scales.ticks import divide_alone
from nomograms.errors import NoRoomError
from nomograms.formula.forms.vagueness import TO_A_TENTH, blanks_of
from nomograms.formula.scales.axes import Axis, speeds
from nomograms.formula.scales.carriers import STYLE
from nomograms.formula.syntax.expression import Values
from nomograms.language import current_language


def between_ticks(axes: Iterable[Axis], cases: Values) -> Values:
    """For each variable of the cases that has one of the axes, what interpolating adds to its error, in its unit."""
    vagueness: dict[str, Floats] = {}
    for axis in axes:
        name = axis.variable.name
        if name in cases and not axis.variable.quantity.steps.is_whole:
            vagueness[name] = np.hypot(vagueness.get(name, 0), _on_axis(axis, cases[name]))
    return vagueness


def _on_axis(axis: Axis, values: Floats) -> Floats:
    off_mm = np.zeros(len(values))
    for piece, ticks in _graduation(_DescribedAxis.of(axis)):
        own = piece.own_values(values)
        is_inside = (own > ticks[0]) & (own < ticks[-1])
        off_mm[is_inside] = _misjudged_mm(piece, ticks, own[is_inside])
    for blank in blanks_of(axis):  # these are counted as such
        off_mm[(values > blank.low) & (values < blank.high)] = 0
    # The error of a setting already allows for ticks at their usual distance.
    excess_mm = np.sqrt(np.fmax(off_mm**2 - SETTING_ERROR_MM**2, 0))
    return floats(np.where(excess_mm > 0, excess_mm / norm(speeds(axis.law, axis.variable, values)), 0))


class _DescribedAxis(Struct, frozen=True, eq=False):
    """An axis that equals its copy from a recipe, so that verifying a fresh chart need not graduate it again."""

    description: str
    axis: Axis

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _DescribedAxis) and other.description == self.description

    def __hash__(self) -> int:
        return hash(self.description)

    @classmethod
    def of(cls, axis: Axis) -> "_DescribedAxis":
        return cls(repr((axis.to_json(), axis.variable.quantity, current_language())), axis)


@lru_cache(maxsize=64)
def _graduation(described: _DescribedAxis) -> list[tuple[Piece, Floats]]:
    """Each piece of the axis that goes by round steps, with the values of its ticks."""
    graduated = []
    for piece in (piece for scale in described.axis.scales for piece in pieces_of(scale)):
        with suppress(NoRoomError):  # drawing the scale will report that
            ticks = ticks_of(piece.scale, divide_alone(piece.scale, STYLE))
            graduated.append((piece, floats([tick.value for tick in ticks])))
    return graduated


def _misjudged_mm(piece: Piece, ticks: Floats, values: Floats) -> Floats:
    """The reader supposes even steps or even ratios between two ticks, and judges the nearest tenth of the way."""
    law = piece.scale.law
    feet = law(ticks)
    chords = np.diff(feet, axis=0)
    lengths_mm = norm(chords)
    index = np.searchsorted(ticks, values) - 1
    low, high = ticks[index], ticks[index + 1]
    by_steps, by_ratios = (values - low) / (high - low), np.log(values / low) / np.log(high / low)
    shares = np.where(_looks_logarithmic(ticks, lengths_mm)[index], by_ratios, by_steps)
    supposed = feet[index] + shares[:, None] * chords[index]
    return floats(np.hypot(norm(law(values) - supposed), TO_A_TENTH * lengths_mm[index]))


def _looks_logarithmic(ticks: Floats, lengths_mm: Floats) -> Flags:
    """For each interval, whether its length and that of the next suit even ratios better than even steps."""
    if len(lengths_mm) < 2:
        return np.zeros(1, dtype=bool)
    steps, ratios = np.diff(ticks), np.abs(np.log(ticks[1:] / ticks[:-1]))  # no ratio reaches or crosses zero
    by_steps, by_ratios = (np.abs(np.diff(np.log(lengths_mm / each))) for each in (steps, ratios))
    is_nearer = by_ratios < by_steps
    return np.append(is_nearer, is_nearer[-1])
