"""Choosing the marks of one row, and a place for each in which no numerals collide."""

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.plane import floats, points
from nomograms.drawing.scales.marks import Run, Scale
from nomograms.drawing.scales.pieces import FixedTick, whole_numbers
from nomograms.drawing.scales.steps import RECIPROCAL, exact, multiples
from nomograms.drawing.scales.ticks import divide_alone, draw_scale
from nomograms.errors import InputError, NoRoomError
from nomograms.formula.forms.points.links import Function
from nomograms.formula.forms.points.rows import (
    ABOVE,
    MOST_LINES,
    Graduation,
    Label,
    Line,
    Placement,
    Slot,
    label_text,
    level_scale,
)
from nomograms.formula.forms.points.stretches import ends_of
from nomograms.formula.forms.points.style import RowStyle
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.axes import Interval
from nomograms.structs import replace

_SPACE_MM = 2.2  # between labels on one side of a line; with less they would read as one
_BETWEEN_GRADUATIONS_MM = 25.0  # with less, two on one side would read as one scale
_SAME_PLACE_MM = 2e-4
_SHORTEST_GRADUATION_MM = 6.5
_SAFE_LENGTH_MM = 40  # an even scale so long can surely be graduated
_SHORTEST_LINE_MM = 1.0
_EVEN_MM = 0.01
_SAMPLES = 41
_END_FIGURES = 3  # of the numeral at an end, where it is not yet known
_END_REACH_MM = 0.15  # a stretch's last label may lie so far short of its end, to be a round value
_MOST_STEPS = 12  # that are tried for labels between the ends
_MOST_BETWEEN = 60
_LEAST_TICKED = 0.5  # of a stretch's length, or else labels serve better than a graduation
_UNPLACED = Slot(0, ABOVE)


class _Item(NamedTuple):
    """A mark, with the room that its ticks take, and that its numerals do."""

    mark: Graduation | Label
    ticks_mm: Interval
    numerals_mm: Interval


class Packed(NamedTuple):
    placement: Placement  # its lines have no height yet
    reach_mm: Interval  # of its numerals


def packed(
    variable: Variable, x_mm: Function, stretches: Sequence[Run], style: RowStyle, side: int, is_rough: bool
) -> Packed:
    """`side` is the one to fill first. A rough row takes for granted that a long stretch can be graduated."""
    items = _Marker(variable, x_mm, style, is_rough).items(stretches)
    slots = _in_slots(items, (side, -side))
    is_ladder = bool(variable.levels) and len(slots) > 2
    if is_ladder:  # names that face each other between two lines could be taken for one
        slots = _in_slots(items, (side,))
    line_count = 1 + max(slot.line for slot in slots)
    if line_count > MOST_LINES:
        raise InputError(
            f"The marks of {variable.name} would need {line_count} lines, and the limit is {MOST_LINES}. "
            "Narrow its range, or give it fewer levels."
        )
    lines = []
    for index in range(line_count):
        ends_mm = [end for slot, own in slots.items() if slot.line == index for item in own for end in item.ticks_mm]
        left_mm, right_mm = min(item.ticks_mm.low for item in items) if is_ladder else min(ends_mm), max(ends_mm)
        lacking_mm = max(0.0, _SHORTEST_LINE_MM - (right_mm - left_mm))
        lines.append(Line(0.0, round(left_mm - lacking_mm / 2, 5), round(right_mm + lacking_mm / 2, 5)))
    marks = [item.mark._replace(slot=slot) for slot, own in slots.items() for item in own]
    graduations = sorted(mark for mark in marks if isinstance(mark, Graduation))
    placement = Placement(lines, graduations, [mark for mark in marks if isinstance(mark, Label)])
    reach_mm = Interval(min(item.numerals_mm.low for item in items), max(item.numerals_mm.high for item in items))
    return Packed(placement, reach_mm)


def _in_slots(items: Sequence[_Item], sides: Sequence[int]) -> dict[Slot, list[_Item]]:
    """Each item takes the first slot that has room for it."""
    slots: dict[Slot, list[_Item]] = {}
    for item in items:
        options = (Slot(line, side) for line in count() for side in sides)
        slot = next(each for each in options if not any(_collide(item, other) for other in slots.get(each, ())))
        slots.setdefault(slot, []).append(item)
    return slots


def _collide(first: _Item, second: _Item) -> bool:
    one, other = first.numerals_mm, second.numerals_mm
    are_graduations = isinstance(first.mark, Graduation) and isinstance(second.mark, Graduation)
    space_mm = _BETWEEN_GRADUATIONS_MM if are_graduations else _SPACE_MM
    return one.low < other.high + space_mm and other.low < one.high + space_mm


class _Marker:
    def __init__(self, variable: Variable, x_mm: Function, style: RowStyle, is_rough: bool) -> None:
        self.variable = variable
        self.x_mm = x_mm
        self.style = style
        self.is_rough = is_rough

    def items(self, stretches: Sequence[Run]) -> list[_Item]:
        """Graduations by their values, or the longer of two first; then single labels from left to right."""
        long: list[_Item] = []
        single = [run for run in stretches if run.is_still]
        if self.variable.quantity.steps.is_whole:
            single = list(filter(None, map(whole_numbers, single)))
        moving = [run for run in stretches if not run.is_still]
        turns = {float(run.low) for run in moving if run.has_low} & {float(run.high) for run in moving if run.has_high}
        for run in moving:
            single += _open_ends(run)
            if graduated := self._graduated(Interval(*ends_of(run).tolist())):
                long += graduated
                continue
            values = [
                value
                for value in self._labelled_values(run, turns, single)
                if not any(_holds(each, value) for each in single)
            ]
            single += [Run(exact(value), exact(value), is_still=True) for value in values]
        if len(long) == 2:
            long.sort(key=lambda item: item.ticks_mm.low - item.ticks_mm.high)
        return [*long, *self._labels(single)]

    def _place_mm(self, value: float) -> float:
        return float(self.x_mm(floats([value]))[0])

    def _half_mm(self, value: float) -> float:
        return self.style.labels.lettering.length_mm(self.variable.quantity.steps.write(exact(value))) / 2

    def _graduated(self, ends: Interval, may_part: bool = True) -> list[_Item]:
        """One graduation, or two if the scale all but stands still in its middle. Nothing if neither has room."""
        values = np.linspace(*ends, _SAMPLES)
        places_mm = self.x_mm(values)
        length_mm = abs(places_mm[-1] - places_mm[0])
        if length_mm < _SHORTEST_GRADUATION_MM:
            return []
        steps_mm = np.abs(np.diff(places_mm))
        is_plain = np.ptp(steps_mm) < _EVEN_MM and length_mm > _SAFE_LENGTH_MM and not self.variable.ticks
        graduation = Graduation(ends, ends, _UNPLACED) if self.is_rough or is_plain else self._tried(ends)
        if graduation and np.ptp(self.x_mm(floats(graduation.ticked))) > _LEAST_TICKED * length_mm:
            ticks_mm = Interval(*sorted(places_mm[[0, -1]].tolist()))
            half_mm = max(self._half_mm(float(f"{end:.{_END_FIGURES}g}")) for end in graduation.ticked)
            numerals_mm = Interval(ticks_mm.low - half_mm, ticks_mm.high + half_mm)
            return [_Item(graduation, ticks_mm, numerals_mm)]
        slowest = int(steps_mm.argmin())
        if not may_part or slowest in (0, len(steps_mm) - 1):
            return []
        cut = float(self.variable.quantity.steps.roundest(values[slowest - 1], values[slowest + 2]))
        halves = [self._graduated(half, may_part=False) for half in (Interval(ends.low, cut), Interval(cut, ends.high))]
        return [*halves[0], *halves[1]] if all(halves) else []

    def _tried(self, ends: Interval) -> Graduation | None:
        """None if the stretch cannot be graduated."""
        scale = level_scale(self.variable.name, self.variable.quantity, self.x_mm, ends, 0, ABOVE)
        steps, listed = scale.quantity.steps, scale.quantity.listed
        if listed and sum(ends.low <= value <= ends.high for value in listed) < 2:
            return None
        with suppress(NoRoomError):
            if listed or steps.notation == RECIPROCAL:
                draw_scale(Drawing(), scale, self.style.scales)
                return Graduation(ends, ends, _UNPLACED)
            division = divide_alone(_tabled(scale), self.style.scales)
            if ticked := [each for each in division if steps.is_whole or each.step < each.high - each.low]:
                return Graduation(ends, Interval(float(ticked[0].low), float(ticked[-1].high)), _UNPLACED, division)
        return None

    def _labelled_values(self, run: Run, turns: Collection[float], labelled: Sequence[Run]) -> list[float]:
        """Values at the ends of a stretch and the roundest between them. Those at turns and between need room.

        An end gets none if it is `labelled` already.
        """
        low, high = ends_of(run).tolist()
        has_ends = {low: run.has_low, high: run.has_high}
        settled = [end for end in has_ends if not has_ends[end] or any(_holds(each, end) for each in labelled)]
        if listed := self.variable.quantity.listed:
            candidates = [float(value) for value in listed if low <= value <= high]
            chosen = list(dict.fromkeys([*candidates[:1], *candidates[-1:]]))
        else:
            steps = islice(self.variable.quantity.steps.downwards(high - low), _MOST_STEPS)
            fine_enough = (step for step in steps if (high - low) / step < _MOST_BETWEEN)
            candidates = [float(value) for step in fine_enough for value in multiples(step, low, high)]
            ends = {end: self._round_end(end, low + high - end) for end in (low, high) if end not in settled}
            chosen = [value for end, value in ends.items() if end not in turns]
            candidates = [*ends.values(), *candidates]
        taken = [(self._place_mm(value), self._half_mm(value)) for value in (*chosen, *settled)]
        for value in dict.fromkeys(candidates):
            place_mm, half_mm = self._place_mm(value), self._half_mm(value)
            if all(abs(place_mm - at_mm) > half_mm + other_mm + _SPACE_MM for at_mm, other_mm in taken):
                chosen.append(value)
                taken.append((place_mm, half_mm))
        return chosen

    def _round_end(self, end: float, other_end: float) -> float:
        """An end of the range stays. A turning point gives way to a round value at all but the same place."""
        if self.variable.quantity.steps.is_whole:
            return float(math.ceil(end) if end < other_end else math.floor(end))
        if end in (self.variable.low, self.variable.high) and end == float(f"{end:.{_END_FIGURES + 1}g}"):
            return end
        values = end + (other_end - end) * np.geomspace(1e-6, 0.25, _SAMPLES)
        near = values[np.abs(self.x_mm(values) - self._place_mm(end)) < _END_REACH_MM]
        return float(self.variable.quantity.steps.roundest(*sorted((end, near[-1])))) if len(near) else end

    def _labels(self, runs: Sequence[Run]) -> Iterator[_Item]:
        """Values at one place share their label."""
        places_mm = self.x_mm(floats([FixedTick(run).value for run in runs]))
        groups: list[tuple[float, list[Run]]] = []
        for index in np.argsort(places_mm, kind="stable").tolist():
            if not groups or places_mm[index] - groups[-1][0] > _SAME_PLACE_MM:
                groups.append((float(places_mm[index]), []))
            groups[-1][1].append(runs[index])
        for place_mm, group in groups:
            group.sort(key=lambda run: run.low)
            half_mm = self.style.labels.lettering.length_mm(label_text(self.variable, group)) / 2
            numerals_mm = Interval(place_mm - half_mm, place_mm + half_mm)
            yield _Item(Label(tuple(group), _UNPLACED), Interval(place_mm, place_mm), numerals_mm)


def _tabled(scale: Scale) -> Scale:
    """The level scale by a table: close enough to choose its ticks by, and much quicker than a result's law."""
    values, _ = scale.table
    places = scale.law(values)
    return replace(scale, law=lambda at: points(np.interp(at, values, places[:, 0]), places[0, 1]))


def _open_ends(run: Run) -> Iterator[Run]:
    """What is labelled as "<65" or ">65", where a stretch ends at a jump that belongs to its neighbour."""
    if not run.has_low:
        yield replace(run, high=run.low, has_high=True, is_still=True)
    if not run.has_high:
        yield replace(run, low=run.high, has_low=True, is_still=True)


def _holds(run: Run, value: float) -> bool:
    low, high = ends_of(run).tolist()
    return bool(low <= value <= high)
