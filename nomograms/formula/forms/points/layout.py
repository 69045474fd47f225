"""Where everything stands on a points chart: the rows between two scales of points, and the results under the total."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.scales.marks import Run
from nomograms.drawing.scales.steps import DECIMAL, exact
from nomograms.errors import InputError, NoRoomError
from nomograms.formula.forms.points.field import Field
from nomograms.formula.forms.points.headings import GAP_MM, Heading, condition_text
from nomograms.formula.forms.points.links import Function
from nomograms.formula.forms.points.model import Model
from nomograms.formula.forms.points.packing import packed
from nomograms.formula.forms.points.results import ResultLaw
from nomograms.formula.forms.points.rows import ABOVE, BELOW, Line, Placement, Slot
from nomograms.formula.forms.points.style import RowStyle
from nomograms.formula.forms.points.terms import WIDEST_POINTS, Term
from nomograms.formula.problem.variables import Variable
from nomograms.language import say
from nomograms.structs import replace

_HEADING_SHARE = 0.21  # of the width, at which a heading wraps
_NARROWEST_HEADING_MM = 26
_SHORTEST_SCALE_MM = 60  # of the points
_END_NUMERAL_MM = 3.0  # by which the last numeral of the points or their total stands out
_MOST_MAGNIFICATION = 2  # of the total's scale over that of the points, whose errors it inherits
_CLOSEST_GUIDES_MM = 6.0
_TOTAL_END_STEPS = 15  # the total's scale ends on a step that it holds at least so often
_WIDEST_GAP = 0.035  # between rows, as a share of the width; further apart they only lengthen the way of the eye
_PARTING_GAPS = 1  # more, between the two fields
_PARTING_MM = 2.0  # and more, there and above the lower scale of points
_UNDER_TOTAL_MM = 1.5  # more, above the first result
_MOST_CROSSED = 3  # rows, by the line from a case's value to its points; more such lines would hide the short scales
_GUIDE_OVERSHOOT_MM = 1.2  # past the last row
_BARE_SIDE_MM = 0.3
_MARK_ROOM_MM = 6.0  # below a line, for a pointer and its name
_ZONE_ROOM_MM = 8.0  # for a band and its name
_PAST_SECOND_MM = 14.5  # more, where a second graduation stands between
_TRIES = 3  # at the margins, which depend on the length of the scales


class Layout(Struct, frozen=True):
    points: Field  # a scale stands on its top edge
    total: Field  # and on this one's
    has_lower_scale: bool  # of the points
    left_mm: float  # where the headings begin
    heading_mm: float  # the width at which they wrap
    of_terms: Sequence[Placement]
    of_results: Sequence[Placement]
    most_crossed: int = _MOST_CROSSED

    def to_json(self) -> dict[str, Any]:
        return {
            "points": self.points.to_json(),
            "total": self.total.to_json(),
            "has_lower_scale": self.has_lower_scale,
            "left_mm": self.left_mm,
            "most_crossed": self.most_crossed,
            "of_terms": [each.to_json() for each in self.of_terms],
            "of_results": [each.to_json() for each in self.of_results],
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Layout":
        left_mm = float(stored["left_mm"])
        return cls(
            Field.from_json(stored["points"]),
            Field.from_json(stored["total"]),
            bool(stored["has_lower_scale"]),
            left_mm,
            -left_mm,
            [Placement.from_json(each) for each in stored["of_terms"]],
            [Placement.from_json(each) for each in stored["of_results"]],
            int(stored["most_crossed"]),
        )


def term_law(term: Term, points: Field) -> Function:
    return lambda values: points.x_mm(term.points(values))


def result_law(result: ResultLaw, total: Field) -> Function:
    return lambda values: total.x_mm(result.totals(values))


class _Block(NamedTuple):
    """A row whose first line is at y = 0, and how far its ink reaches."""

    placement: Placement
    above_mm: float
    below_mm: float
    left_mm: float  # with its heading
    right_mm: float

    def moved_to(self, y_mm: float) -> Placement:
        own = self.placement
        lines = [line._replace(y_mm=round(line.y_mm + y_mm, 3)) for line in own.lines]
        return replace(own, lines=lines, top_mm=round(own.top_mm + y_mm, 3), bottom_mm=round(own.bottom_mm + y_mm, 3))


class Arranger:
    """Lays a model out in one style, within a width and a height."""

    def __init__(self, model: Model, style: RowStyle, size_mm: Floats) -> None:
        self.model = model
        self.style = style
        self.width_mm, self.height_mm = size_mm.tolist()
        self.heading_mm = max(_NARROWEST_HEADING_MM, _HEADING_SHARE * self.width_mm)

    def layout(self, is_rough: bool) -> Layout:
        """Raises NoRoomError if the rows do not fit."""
        left_mm = Heading.plain(say("Total points"), self.style).width_mm + GAP_MM + _END_NUMERAL_MM
        length_mm = self.width_mm - left_mm - _END_NUMERAL_MM
        for _ in range(_TRIES):
            points, total = self._fields(length_mm)
            blocks = self._blocks(points, total, is_rough=True)
            left_mm = max(left_mm, *(block.left_mm for block in blocks))
            right_mm = max(length_mm + _END_NUMERAL_MM, *(block.right_mm for block in blocks))
            if left_mm + right_mm <= self.width_mm:
                break
            length_mm = math.floor(length_mm * (self.width_mm - left_mm) / right_mm - 0.5)
        if not is_rough:
            blocks = self._blocks(points, total, is_rough=False)
        return self._stacked(points, total, blocks, -round(left_mm, 3))

    def _fields(self, length_mm: float) -> tuple[Field, Field]:
        if length_mm < _SHORTEST_SCALE_MM:
            raise NoRoomError("The headings and names leave the scales too little of the paper's width.")
        mm_per_point = round(length_mm / WIDEST_POINTS, 4)
        ends = floats([each.totals(floats([each.variable.low, each.variable.high])) for each in self.model.results])
        step = next(DECIMAL.downwards(float(ends.max() - ends.min()) / _TOTAL_END_STEPS))
        low = float(step * math.floor(max(0.0, ends.min().round(3)) / step))
        high = float(step * math.ceil(ends.max().round(3) / step))
        mm_per_total = round(min(length_mm / (high - low), _MOST_MAGNIFICATION * mm_per_point), 6)
        return _field(0, WIDEST_POINTS, mm_per_point), _field(low, high, mm_per_total)

    def _blocks(self, points: Field, total: Field, is_rough: bool) -> list[_Block]:
        model = self.model
        blocks = []
        for term in model.terms:
            condition = condition_text(term.given, model.relation.variables)
            x_mm = term_law(term, points)
            blocks.append(self._block(term.variable, condition, x_mm, model.stretches[term], ABOVE, is_rough))
        # A result's ticks point away from the total, unless something needs the room below a line.
        is_annotated = any(each.variable.also or each.variable.marks or each.variable.zones for each in model.results)
        side = ABOVE if is_annotated else BELOW
        for result in model.results:
            whole = Run(exact(result.variable.low), exact(result.variable.high))
            blocks.append(self._block(result.variable, "", result_law(result, total), [whole], side, is_rough))
        return blocks

    def _block(
        self, variable: Variable, condition: str, x_mm: Function, stretches: Sequence[Run], side: int, is_rough: bool
    ) -> _Block:
        style = self.style
        placement, reach_mm = packed(variable, x_mm, stretches, style, side, is_rough)
        heights_mm = {each.slot: style.height_mm(has_labels=False) for each in placement.graduations}
        heights_mm |= {each.slot: style.height_mm(has_labels=True) for each in placement.labels}
        if room_mm := self._room_below_mm(variable, placement):
            heights_mm[Slot(0, BELOW)] = room_mm
        heights_mm = defaultdict(lambda: _BARE_SIDE_MM, heights_mm)
        lines: list[Line] = []
        reached_mm = 0.0
        for index, line in enumerate(placement.lines):
            y_mm = reached_mm - style.least_gap_mm - heights_mm[Slot(index, ABOVE)] if index else 0.0
            lines.append(line._replace(y_mm=y_mm))
            reached_mm = y_mm - heights_mm[Slot(index, BELOW)]

        heading = Heading.of(variable, condition, style, self.heading_mm)
        # A heading of several lines stands level with the row's ink as a whole, which lies mostly above its line.
        middle_mm = (heights_mm[Slot(0, ABOVE)] + reached_mm) / 2
        top_mm = max(0.0, middle_mm + heading.spread_mm / 2) if heading.spread_mm else 0.0
        top_mm = min(top_mm, heading.spread_mm) if len(lines) == 1 else lines[-1].y_mm / 2 + heading.spread_mm / 2
        bottom_mm = top_mm - heading.spread_mm
        return _Block(
            replace(placement, lines=lines, top_mm=top_mm, bottom_mm=bottom_mm),
            above_mm=max(heights_mm[Slot(0, ABOVE)], top_mm + heading.pitch_mm / 2),
            below_mm=max(-reached_mm, heading.pitch_mm / 2 - bottom_mm if heading.spread_mm else 0),
            left_mm=heading.width_mm + GAP_MM - min(0.0, reach_mm.low),
            right_mm=reach_mm.high,
        )

    def _room_below_mm(self, variable: Variable, placement: Placement) -> float:
        """For a second graduation, named marks and zones, which need a row of one plain scale."""
        wishes = [name for name in ("also", "marks", "zones") if getattr(variable, name)]
        if wishes and (len(placement.graduations) != 1 or placement.labels):
            raise InputError(
                f"{variable.name}: its row is folded, very short or has levels, so it has no free side for "
                f"'{wishes[0]}'. Leave that out."
            )
        names_mm = _ZONE_ROOM_MM if variable.zones else _MARK_ROOM_MM if variable.marks else 0.0
        if variable.also:
            return _PAST_SECOND_MM + names_mm if names_mm else self.style.height_mm(has_labels=False)
        return names_mm

    def _stacked(self, points: Field, total: Field, blocks: Sequence[_Block], left_mm: float) -> Layout:
        """Spare height goes first to a second scale of points, and then between the rows."""
        style = self.style
        scale_mm = style.height_mm(has_labels=False)
        ink_mm = (
            2 * scale_mm + sum(block.above_mm + block.below_mm for block in blocks) + 2 * _PARTING_MM + _UNDER_TOTAL_MM
        )
        gap_count = len(blocks) + 1 + _PARTING_GAPS
        has_lower_scale = ink_mm + scale_mm + (gap_count + 1) * style.least_gap_mm <= self.height_mm
        if has_lower_scale:
            ink_mm += scale_mm
            gap_count += 1
        gap_mm = min((self.height_mm - ink_mm) / gap_count, max(_WIDEST_GAP * self.width_mm, style.least_gap_mm))
        if gap_mm < style.least_gap_mm:
            raise NoRoomError(f"The {len(blocks)} rows of this chart need more height than the paper has.")

        def stack(rows: Sequence[_Block], y_mm: float, gap_mm: float) -> tuple[list[Placement], float]:
            placements = []
            for block in rows:
                y_mm -= gap_mm + block.above_mm
                placements.append(block.moved_to(y_mm))
                y_mm -= block.below_mm
            return placements, y_mm

        term_count = len(self.model.terms)
        of_terms, y_mm = stack(blocks[:term_count], 0.0, gap_mm)
        bottom_mm = round(y_mm - gap_mm - _PARTING_MM, 3) if has_lower_scale else _past(of_terms[-1])
        y_mm = bottom_mm - scale_mm if has_lower_scale else y_mm
        total_mm = round(y_mm - (1 + _PARTING_GAPS) * gap_mm - _PARTING_MM - scale_mm, 3)
        of_results, _ = stack(blocks[term_count:], total_mm - _UNDER_TOTAL_MM, max(style.least_gap_mm, gap_mm / 2))
        return Layout(
            replace(points, bottom_mm=bottom_mm),
            replace(total, top_mm=total_mm, bottom_mm=_past(of_results[-1])),
            has_lower_scale,
            left_mm,
            self.heading_mm,
            of_terms,
            of_results,
        )


def _past(placement: Placement) -> float:
    """The height at which guide lines end. An end must not stand on the side of the last line's ticks."""
    last = Slot(len(placement.lines) - 1, ABOVE)
    has_ticks_above = any(each.slot == last for marks in (placement.graduations, placement.labels) for each in marks)
    return round(placement.lines[-1].y_mm - (_GUIDE_OVERSHOOT_MM if has_ticks_above else 0), 3)


def _field(low: float, high: float, mm_per_point: float) -> Field:
    steps = DECIMAL.downwards(2.5 * _CLOSEST_GUIDES_MM / mm_per_point)
    return Field(low, high, mm_per_point, guide_step=float(next(steps)))
