"""Numbering curves: each numeral stands in a gap of its own curve, and runs along it."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Box, Obstacles
from nomograms.drawing.geometry.plane import NO_SEGMENTS, Flags, Floats, floats, norm, point_on, span
from nomograms.drawing.geometry.polyline import Polyline
from nomograms.drawing.scales.marks import Curves
from nomograms.drawing.scales.steps import exact
from nomograms.drawing.text.lettering import Lettering, Text

_SHARES = np.arange(0.04, 0.97, 0.04).tolist()  # of a curve's length: the places that are tried
_NEAR_PLACES = 8  # of those, a numeral that is not needed takes one or none
_STEEPEST_DOWN_DEG = 80  # a numeral on a steeper curve reads upwards

# Distances from a numeral:
_END_MM = 1.5  # to the end of its curve
_AVOIDED_MM = 0.8  # more than the gap that it breaks into a line
_TEXT_MM = 1.0
_NEAR_MM = 3.0  # a curve that keeps further off its ends is not looked at
_HIDES_MM = 0.5
_HIDES_NUMBERED_MM = 0.3

# A place costs 1 for each that lies nearer to the wanted one, and besides:
_HIDING_COST = 6
_HIDING_NUMBERED_COST = 24  # as much as the farthest place
_STICKING_OUT_COST = 50  # more than any place within the net, so that only a curve along its edge comes to this


class _Option(NamedTuple):
    cost: int
    text: Text


def number_curves(
    drawing: Drawing,
    family: Curves,
    lettering: Lettering,
    chosen: Flags | None = None,
    share: float = 0.5,
    within: tuple[Floats, Floats] | None = None,
    is_repeat: bool = False,
    avoiding: Floats = NO_SEGMENTS,
    spell: Callable[[Fraction], str] | None = None,
) -> list[Text]:
    """Number the chosen curves, each near a share of its length and best where that hides no other curve.

    A numeral keeps `within` the net's bounds if it can, and always off the lines in `avoiding`. One that `is_repeat`
    is left out unless it has a good place. `spell` gives the text for a value, if that is not its numeral.
    """
    assert family.numbering
    lettering = family.numbering.styled(lettering)
    chosen = np.ones(len(family.curves), bool) if chosen is None else chosen
    shares = sorted(_SHARES, key=lambda each: abs(each - share))[: _NEAR_PLACES if is_repeat else None]
    surroundings = _Surroundings(family, chosen, within, avoiding)
    written = []
    for index in np.flatnonzero(chosen).tolist():
        value = exact(family.values[index])
        string = spell(value) if spell else family.numbering.write(value, family.quantity.steps)
        other_texts = drawing.text_boxes
        best: _Option | None = None
        for rank, text in _placed_along(family.curves[index], floats(shares), string, lettering):
            if best and best.cost <= rank:  # no later place can cost less than its rank
                break
            cost = surroundings.cost(text.box, index)
            if cost is None or (is_repeat and cost >= _HIDING_NUMBERED_COST):
                continue
            if (not best or cost + rank < best.cost) and not other_texts.touch(text.box, _TEXT_MM):
                best = _Option(cost + rank, text)
        if best:
            drawing.write(best.text)
            written.append(best.text)
    drawing.make_way_for(written)
    return written


def _placed_along(curve: Polyline, shares: Floats, string: str, lettering: Lettering) -> Iterator[tuple[int, Text]]:
    """The text at each share of the curve's length that is clear of its ends, with the index of that share."""
    stations_mm = curve.length_mm * shares
    before, places, after = curve.point_at(stations_mm + floats([[-1], [0], [1]]))
    x, y = (after - before).T
    angles_deg = (np.degrees(np.arctan2(y, x)) + _STEEPEST_DOWN_DEG) % 180 - _STEEPEST_DOWN_DEG
    for rank, station_mm in enumerate(stations_mm.tolist()):
        text = Text.at(places[rank], string, lettering, angle_deg=angles_deg[rank])
        if min(station_mm, curve.length_mm - station_mm) >= text.box.half_width + _END_MM:
            yield rank, text


class _Surroundings:
    """The lines among which a family's numerals stand."""

    def __init__(self, family: Curves, numbered: Flags, within: tuple[Floats, Floats] | None, avoiding: Floats) -> None:
        self._numbered = numbered
        self._within = within
        self._avoided = Obstacles(avoiding)
        self._pieces = np.concatenate([curve.segments for curve in family.curves])
        self._owners = np.repeat(np.arange(len(family.curves)), [len(curve.segments) for curve in family.curves])
        self._halves_mm = norm(span(self._pieces)) / 2
        self._middles_x, self._middles_y = point_on(self._pieces, 0.5).T.copy()  # numpy is slow on rows of two numbers

    def cost(self, box: Box, own: int) -> int | None:
        """Of a numeral in this box, on the curve with this index. None if it cannot stand there."""
        if self._avoided.cross(box, _AVOIDED_MM):
            return None
        return self._hiding_cost(box, own) + (_STICKING_OUT_COST if self._sticks_out(box) else 0)

    def _sticks_out(self, box: Box) -> bool:
        if not self._within:
            return False
        low, high = self._within
        reach_mm = floats([box.reach(1, 0), box.reach(0, 1)]) + _AVOIDED_MM
        return bool(((box[:2] - reach_mm < low) | (box[:2] + reach_mm > high)).any())

    def _hiding_cost(self, box: Box, own: int) -> int:
        reaches_mm = self._halves_mm + (box.half_width + _NEAR_MM)
        is_near = (np.abs(self._middles_x - box.x) < reaches_mm) & (np.abs(self._middles_y - box.y) < reaches_mm)
        near = np.flatnonzero(is_near & (self._owners != own))
        if not box.is_crossed(self._pieces[near], _HIDES_MM):
            return 0
        numbered = near[self._numbered[self._owners[near]]]
        return _HIDING_NUMBERED_COST if box.is_crossed(self._pieces[numbered], _HIDES_NUMBERED_MM) else _HIDING_COST
