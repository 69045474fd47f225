"""Levels: the round values of a variable that get a line or a curve."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Flags, Floats, Law, distinct, floats, points
from nomograms.drawing.scales.division import NUMBERED, Division, ticks_of
from nomograms.drawing.scales.graduation import graduate
from nomograms.drawing.scales.marks import Scale
from nomograms.drawing.scales.pieces import fixed_ticks, pieces_of
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.scales.ticks import divide_alone
from nomograms.errors import NoRoomError
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.carriers import STYLE
from nomograms.formula.scales.line_steps import coarsened, with_fives

MOST_LEVELS = 400
_SKETCHED = 4
_MOST_GAPS = 250  # a wider family is thinned, so that with its fives it keeps within MOST_LEVELS
# An end of the range gets a line of its own, if this much lies beyond the outermost round one:
_LEAST_BARE_MM = 1.5
_LEAST_BARE_SHARE = 0.03  # of the range
_END_REACH = 0.1  # of that stretch, by which the line may move in to a round value
_FEWEST_PITCHES = 5  # a narrower family is crowded to hold so many, as close curves are better than none


class Density(NamedTuple):
    """How closely the members of a family may lie."""

    gap_mm: float  # between any two
    pitch_mm: float  # between two that are numbered

    def times(self, factor: float) -> "Density":
        return Density(factor * self.gap_mm, factor * self.pitch_mm)


class _Attempt(NamedTuple):
    crowding: float  # a factor on the density
    open_ends: bool


# Many decades need closer lines. Lines that close up towards an end, as for exp(−x), leave that end open.
_ATTEMPTS = (_Attempt(1.0, False), _Attempt(0.65, False), _Attempt(1.0, True), _Attempt(0.45, False))
_LAST_ATTEMPT = _Attempt(0.3, True)


class Levels(Struct, frozen=True, eq=False):
    values: Floats
    numbered: Floats  # those of the values that are drawn heavier, and get a numeral

    @classmethod
    def chosen(cls, variable: Variable, mm_per_share: Floats, density: Density) -> "Levels":
        """The ticks of a scale that runs across the family.

        `mm_per_share` says how fast the family's members move apart, in each of some equal parts of the range.
        """
        values = variable.at(np.linspace(0, 1, len(mm_per_share) + 1))
        shares = variable.share(values)
        stations_mm = np.concatenate([[0], np.cumsum(mm_per_share)]) / len(mm_per_share)

        def law(wanted: Floats) -> Floats:
            return points(np.interp(variable.share(wanted.clip(values[0], values[-1])), shares, stations_mm), 0)

        scale = Scale(variable.name, variable.quantity, law, variable.low, variable.high)
        crowding = min(1.0, stations_mm[-1] / (_FEWEST_PITCHES * density.pitch_mm))
        thinning = max(1.0, stations_mm[-1] / (_MOST_GAPS * density.gap_mm))
        density = density.times(crowding * thinning)
        levels = cls._along(scale, lambda piece: with_fives(piece, _divided(piece, density), *density))
        return levels._with_ends(scale, variable)

    def _with_ends(self, scale: Scale, variable: Variable) -> "Levels":
        """With a line near each end of the range that lies well beyond the outermost. Nobody can read past that."""
        if variable.ticks or variable.quantity.listed:
            return self
        values, stations_mm = scale.table
        added = []
        for outermost, end, inwards in ((self.values[0], 0, 1), (self.values[-1], -1, -1)):
            bare_mm = abs(np.interp(outermost, values, stations_mm) - stations_mm[end])
            bare_share = abs(np.diff(variable.share(floats([outermost, values[end]])))[0])
            if bare_mm > _LEAST_BARE_MM and bare_share > _LEAST_BARE_SHARE:
                near_end = np.interp(stations_mm[end] + inwards * _END_REACH * bare_mm, stations_mm, values)
                added.append(float(variable.quantity.steps.roundest(*sorted((values[end], near_end)))))
        return Levels(np.sort([*self.values, *added]), np.sort([*self.numbered, *added]))

    @classmethod
    def beside(cls, variable: Variable, law: Law, gap_mm: float) -> "Levels":
        """The lines that start from a straight scale: heavy ones at its numerals, and others at some of its ticks."""
        scale = Scale(variable.name, variable.quantity, law, variable.low, variable.high)
        return cls._along(scale, lambda piece: coarsened(piece, divide_alone(piece, STYLE), gap_mm))

    @classmethod
    def _along(cls, scale: Scale, divide: Callable[[Scale], Division]) -> "Levels":
        """A scale's fixed ticks, and those into which its pieces are divided."""
        numbered = {exact(tick.value) for tick in fixed_ticks(scale)}
        values = set(numbered)
        for piece in pieces_of(scale):
            ticks = ticks_of(piece.scale, divide(piece.scale))
            own = [exact(value) for value in piece.own_values(floats([tick.value for tick in ticks])).tolist()]
            values.update(own)
            numbered.update(value for value, tick in zip(own, ticks, strict=True) if tick.rank == NUMBERED)
        if not 2 <= len(values) <= MOST_LEVELS:
            cause = f"{scale.name} would have {len(values)} lines, and needs from 2 to {MOST_LEVELS}."
            raise NoRoomError(cause, "Change its range or its ticks.")
        return cls(floats(sorted(values)), floats(sorted(numbered)))

    def thinned(self) -> "Levels":
        """A few of the inner values, for a sketch."""
        if len(self.values) <= _SKETCHED + 2:
            return self
        kept = distinct(self.values[np.linspace(0, len(self.values) - 1, _SKETCHED + 2)[1:-1].astype(int)])
        return Levels(kept, kept)

    def peer_of(self, value: float) -> float | None:
        """The nearest other value of at least the same rank."""
        peers = self.numbered if value in self.numbered else self.values
        return float(peers[np.argsort(np.abs(peers - value))[1]]) if len(peers) > 1 else None

    def is_numbered(self, values: Floats) -> Flags:
        return np.isin(values, self.numbered)

    def to_json(self) -> dict[str, list[float]]:
        return {"values": self.values.tolist(), "numbered": self.numbered.tolist()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Levels":
        if not 0 < len(stored["values"]) <= MOST_LEVELS:
            raise ValueError("too many curves")
        return cls(floats(stored["values"]).reshape(-1), floats(stored["numbered"]).reshape(-1))


NO_LEVELS = Levels(floats([]), floats([]))


def nearest_of(drawn: Floats, values: Floats) -> Floats:
    """For each value, the nearest of those that are drawn."""
    return floats(drawn[np.abs(values[:, None] - drawn).argmin(axis=1)])


def _divided(scale: Scale, density: Density) -> Division:
    def divide(attempt: _Attempt) -> Division:
        gap_mm, pitch_mm = density.times(attempt.crowding)
        return graduate(scale, gap_mm, pitch_mm, lambda low, high: True, attempt.open_ends)

    for attempt in _ATTEMPTS:
        with suppress(NoRoomError):
            return divide(attempt)
    return divide(_LAST_ATTEMPT)
