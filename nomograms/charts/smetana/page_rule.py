"""The folded scales of Smetana's rule on a page: places and readings as `working.Operator` finds them, but in terms."""

import math

from msgspec import Struct

from nomograms.charts.smetana.build import row_names
from nomograms.charts.smetana.page_case import is_infinite, is_zero
from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.instruments.arithmetic import (
    arctangent_deg,
    ceiling,
    equal,
    floor,
    larger,
    log10,
    smaller,
    with_point_of,
)
from nomograms.claims.instruments.sheet import MeasuredSheet
from nomograms.claims.instruments.slide_rule import AssembledRule
from nomograms.claims.instruments.terms import TRAVEL_MM, Operand, Term, before, where
from nomograms.drawing.slide_rule.rule import Track

Halves = tuple[Track, Track]  # the upper and the lower half of a folded scale
_FIRM_DECADES = 1.5  # a slide drawn out further no longer lies firmly in the body
_LOOSE_PENALTY_MM = 1e-3  # so such a setting is taken only where no other is on the rule


class Division(Struct, frozen=True, eq=False):
    """With the cursor on a value, an index is set to a bearing. With a bearing on an axis, nothing is needed."""

    is_needed: Term
    index_mm: Term
    is_left_index: Term
    slide_mm: Term
    quotient: Term


class Proportion(Struct, frozen=True, eq=False):
    slide_mm: Term
    cursor_mm: Term
    product: Term


class FoldedRule:
    def __init__(self, sheet: MeasuredSheet, tracks: Tracks) -> None:
        self.tracks = tracks
        self.rule = AssembledRule(sheet, tracks.rule, row_names(tracks))
        self.body: Halves = tracks.body_upper, tracks.body_lower
        self.slide: Halves = tracks.slide_upper, tracks.slide_lower
        self._left_index_mm = self.rule.position_mm(tracks.slide_upper, 0.01)
        self._right_index_mm = self.rule.position_mm(tracks.slide_upper, 1)

    def number_mm(self, halves: Halves, value: Term) -> Term:
        folded = fold(value)
        return where(folded <= 1, *(self.rule.position_mm(half, folded) for half in halves))

    def angle_mm(self, tangent: Term) -> Term:
        """Where a bearing lies on the body. Within 34′ of an axis its arc, which is its tangent there, is set on N."""
        size = abs(tangent)
        from_axis_deg = arctangent_deg(smaller(size, 1 / size))
        angle = from_axis_deg * self.tracks.angles.of_degrees(1.0)
        on_tan = where(size <= 1, *(self.rule.position_mm(half, angle) for half in (self.tracks.tan, self.tracks.cot)))
        arc = from_axis_deg * math.radians(1)
        return where(is_on_scale(tangent), on_tan, self.number_mm(self.body, where(size < 1, arc, 1 / arc)))

    def numeral(self, halves: Halves, position_mm: Term, value: Term) -> Term:
        """What stands at a position, on the half that holds this value."""
        return where(fold(value) <= 1, *(self.rule.reading(half, position_mm) for half in halves))

    def row(self, halves: Halves, value: Term, index: int = 0) -> Term:
        """The row in which a value stands."""
        return where(fold(value) <= 1, *(self.rule.row(half, index) for half in halves))

    def divided(self, value: Term, cursor_mm: Term, tangent: Term) -> Division:
        is_needed = ~is_infinite(tangent) & ~is_zero(value)
        index_mm = self.angle_mm(tangent)
        is_left_index = cursor_mm >= index_mm
        slide_mm = index_mm - where(is_left_index, self._left_index_mm, self._right_index_mm)
        quotient = self._read(self.slide, cursor_mm - slide_mm, value / tangent)
        return Division(is_needed, index_mm, is_left_index, slide_mm, where(is_needed, quotient, 0))

    def proportion(self, second_cursor_mm: Term, upper: Term, lower: Term, factor: Term) -> Proportion:
        """upper / lower × factor. A number moves by a decade where its place is off the rule."""
        least: Operand = math.inf
        best_slide_mm = best_cursor_mm = second_cursor_mm
        for lower_tens in (1, 10):
            slide_mm = second_cursor_mm - self.number_mm(self.slide, lower * lower_tens)
            penalty_mm = where(abs(slide_mm) > _FIRM_DECADES * self.tracks.decade_mm, _LOOSE_PENALTY_MM, 0)
            for factor_tens in (1, 10):
                cursor_mm = slide_mm + self.number_mm(self.slide, factor * factor_tens)
                overhang_mm = larger(0, larger(self._left_index_mm - cursor_mm, cursor_mm - self._right_index_mm))
                wins = overhang_mm + penalty_mm < least
                least = where(wins, overhang_mm + penalty_mm, least)
                best_slide_mm = where(wins, slide_mm, best_slide_mm)
                best_cursor_mm = where(wins, cursor_mm, best_cursor_mm)
        return Proportion(best_slide_mm, best_cursor_mm, self._read(self.body, best_cursor_mm, upper / lower * factor))

    def dragged(self, value: Term, position_mm: Term, is_on_slide: bool = False) -> Term:
        """What becomes of a value when the cursor or index that stands on it is dragged, or the slide that bears it."""
        travel_mm = -TRAVEL_MM if is_on_slide else TRAVEL_MM
        return before(value) * self.rule.growth(self.tracks.body_upper, position_mm, travel_mm)

    def _read(self, halves: Halves, position_mm: Term, estimate: Term) -> Term:
        return where(equal(estimate, 0), 0, with_point_of(self.numeral(halves, position_mm, estimate), estimate))


def is_on_scale(value: Term) -> Term:
    return (abs(value) >= 0.01) & (abs(value) <= 100)


def fold(value: Term) -> Term:
    """A size brought into 0.01 to 100 by a power of 100."""
    size = where(equal(value, 0), 1, abs(value))
    hundreds = log10(size) / 2
    return size / 100 ** where(hundreds > 1, ceiling(hundreds) - 1, where(hundreds < -1, floor(hundreds) + 1, 0))
