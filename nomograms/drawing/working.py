"""A working drawn over a chart in a second colour, with its steps numbered."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct, field

from nomograms.drawing.drawing import Drawing
from nomograms.drawing.geometry.boxes import Box, Boxes, Obstacles
from nomograms.drawing.geometry.plane import (
    NO_SEGMENTS,
    Flags,
    Floats,
    bounds_of,
    distance_to_segment,
    floats,
    heading,
    norm,
    segments,
    span,
    unit,
)
from nomograms.drawing.pens import EXAMPLE, EXAMPLE_DASHED, HIGHLIGHT, UNMEASURED_INKS, Ink
from nomograms.drawing.scales.marks import LONGEST_TICK_MM
from nomograms.drawing.text.lettering import Lettering, Text
from nomograms.structs import replace

BADGE_MM = 2.3
_NEXT_TO_TICK_MM = 0.5  # farther away, a ring points between two ticks
_TICK_CLEARANCE_MM = 0.15
_BADGE = Lettering(2.2, Ink.EXAMPLE, bold=True, width=0.85)
_RING = replace(EXAMPLE, width_mm=0.3)
_RING_MM = 1.1
_LEADER = replace(EXAMPLE, width_mm=0.15)
_LEADER_FROM_MM = 10.0  # a number that is farther from its ring could be taken for another's
_DISTANCES_MM = (5.5, 8, 11, 14, 18, 23, 30, 38)  # from a ring to the places that are tried for its number
_DIRECTIONS = heading(np.arange(45, 405, 30))  # the upper right first
_FARTHEST_MM = 45
_BADGE_ROOM_MM = BADGE_MM + 0.4
_OFF_TEXT_MM = 0.4
_OFF_TICK_MM = 0.3
_SPECK_MM = 0.01  # a line's end is looked for as a stroke of this size
# So much farther a number would rather stand:
_ON_LINE_COST_MM = 6
_ON_WORKING_COST_MM = 12  # than on a line that the reader follows
_OUTSIDE_COST_MM = 45  # than outside the figure


class Trace(Struct, frozen=True):
    """What one step leaves. Its number stands near the last ring."""

    rings: Floats
    spans: Floats = field(default_factory=lambda: NO_SEGMENTS)  # taken in the dividers
    rulings: Floats = field(default_factory=lambda: NO_SEGMENTS)  # followed by eye or with the straightedge

    def draw(self) -> Drawing:
        drawing = Drawing()
        for lines, pen in ((self.spans, HIGHLIGHT), (self.rulings, EXAMPLE_DASHED)):
            drawing.lines(lines[norm(span(lines)) > 0.01], pen)
        for centre in self.rings:
            drawing.ring(centre, _RING_MM, _RING)
        return drawing

    def moved(self, offset: Floats) -> "Trace":
        return Trace(self.rings + offset, self.spans + offset, self.rulings + offset)


def badge(number: int, centre: Floats) -> Drawing:
    drawing = Drawing()
    drawing.ring(centre, BADGE_MM + 0.3 * (number > 9), replace(_RING, width_mm=0.2))
    drawing.write(Text.at(centre, str(number), _BADGE))
    return drawing


def traced(figure: Drawing, traces: Sequence[Trace]) -> Drawing:
    """The figure with these traces under it, but over its pale grid, in place of its own example."""
    working, drawing = Drawing(), Drawing()
    for trace in traces:
        working.add(trace.draw())
    working.make_way_for(figure.texts)
    rings = [centre for trace in traces for centre in trace.rings]
    working.keep_out_of(_ticks_at(figure, rings), _TICK_CLEARANCE_MM, (_RING, EXAMPLE_DASHED))
    drawing.add(Drawing({pen: lines for pen, lines in figure.strokes.items() if pen.ink is Ink.PALE}))
    drawing.add(working)
    strokes = {pen: lines for pen, lines in figure.strokes.items() if pen.ink not in (Ink.EXAMPLE, Ink.PALE)}
    fills = [fill for fill in figure.fills if fill[0] is not Ink.EXAMPLE]
    drawing.add(Drawing(strokes, fills, [text for text in figure.texts if text.lettering.ink is not Ink.EXAMPLE]))
    return drawing


def _ticks_at(figure: Drawing, centres: Sequence[Floats]) -> Boxes:
    """For each ring, the tick that it points at, if one starts at its centre or next to it."""
    measured = [lines for pen, lines in figure.strokes.items() if pen.ink not in UNMEASURED_INKS]
    ticks = _ticks_among(np.concatenate([NO_SEGMENTS, *measured]))
    boxes = []
    for centre in centres if len(ticks) else ():
        distances_mm = norm(ticks - centre).min(axis=1)
        if distances_mm.min() < _NEXT_TO_TICK_MM:
            tick = ticks[distances_mm.argmin()]
            x, y = tick.mean(axis=0)
            cosine, sine = unit(span(tick))
            boxes.append(Box(x, y, cosine, sine, float(norm(span(tick))) / 2, 0.0))
    return Boxes(boxes)


def _free_ends(lines: Floats) -> Flags:
    """For both ends of each line, whether it is not joined to its neighbour, as the pieces of a curve are."""
    is_joined = (lines[1:, 0] == lines[:-1, 1]).all(axis=1)
    return ~np.column_stack([np.append(False, is_joined), np.append(is_joined, False)])[: len(lines)]


def _ticks_among(lines: Floats) -> Floats:
    return floats(lines[(norm(span(lines)) < LONGEST_TICK_MM) & _free_ends(lines).all(axis=1)])


def number_steps(drawing: Drawing, steps: Sequence[tuple[int, Trace]]) -> None:
    """Each number takes the nearest place that hides no text and no tick, and best no line."""
    bounds = drawing.bounds()
    for number, trace in steps:
        place = _best_place(drawing, trace.rings[-1], bounds)
        label = badge(number, place)
        if norm(place - trace.rings[-1]) > _LEADER_FROM_MM:
            label.add(_leader(drawing, place, trace.rings[-1]))
        drawing.make_way_for(label.texts)
        drawing.add(label)


def _leader(drawing: Drawing, place: Floats, ring: Floats) -> Drawing:
    """From a number to its ring, around the texts on the way."""
    leader = Drawing()
    towards = unit(ring - place)
    leader.line(place + (BADGE_MM + 0.3) * towards, ring - _RING_MM * towards, _LEADER)
    leader.make_way_for(drawing.texts)
    return leader


def _best_place(drawing: Drawing, ring: Floats, bounds: tuple[Floats, Floats]) -> Floats:
    """Where the number of the step that ends in this ring should stand: the place that costs least."""
    surroundings = _Surroundings(drawing, ring, bounds)
    best = ring + _FARTHEST_MM
    least_cost_mm = np.inf
    for distance_mm in _DISTANCES_MM:
        if least_cost_mm <= distance_mm:  # no farther place can cost less than its distance
            break
        for place in ring + distance_mm * _DIRECTIONS:
            cost_mm = distance_mm + surroundings.cost_mm(place)
            if cost_mm < least_cost_mm:
                best = floats(place)
                least_cost_mm = cost_mm
    return best


class _Surroundings:
    """What a step's number could hide near its ring."""

    def __init__(self, drawing: Drawing, ring: Floats, bounds: tuple[Floats, Floats]) -> None:
        lines = drawing.all_lines
        low, high = bounds_of(lines)
        is_near = ((low < ring + _FARTHEST_MM) & (high > ring - _FARTHEST_MM)).all(axis=1)
        is_free = _free_ends(lines)[is_near]
        lines = lines[is_near]
        ends = lines[is_free]  # where a ray stops must stay visible, like a tick
        ticks = lines[(norm(span(lines)) < LONGEST_TICK_MM) & is_free.all(axis=1)]
        working = [own for pen, own in drawing.strokes.items() if pen in (HIGHLIGHT, EXAMPLE_DASHED)]
        self._texts = drawing.text_boxes
        self._ticks = Obstacles(np.concatenate([ticks, segments(ends, ends + _SPECK_MM)]))
        self._lines = Obstacles(lines)
        self._working_lines = np.concatenate([NO_SEGMENTS, *working])
        self._bounds = bounds

    def cost_mm(self, place: Floats) -> float:
        """How much farther a number would rather stand than here. Infinite on a text or a tick."""
        box = Box(place[0], place[1], 1, 0, _BADGE_ROOM_MM, _BADGE_ROOM_MM)
        if self._texts.touch(box, _OFF_TEXT_MM) or self._ticks.cross(box, _OFF_TICK_MM):
            return np.inf
        cost_mm = 0
        if self._lines.cross(box, 0):
            is_on_working = distance_to_segment(self._working_lines, place).min(initial=np.inf) < BADGE_MM
            cost_mm += _ON_WORKING_COST_MM if is_on_working else _ON_LINE_COST_MM
        low, high = self._bounds
        if ((place < low + BADGE_MM) | (place > high - BADGE_MM)).any():
            cost_mm += _OUTSIDE_COST_MM
        return cost_mm
