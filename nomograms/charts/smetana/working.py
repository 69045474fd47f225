"""Smetana's eleven settings, made on the rule for many intersections at once.

A position on the rule fixes a number only up to a power of 100. The power is carried along as a reader carries it,
by a rough estimate; the digits come from the marks.
"""

import numpy as np
from msgspec import Struct

from nomograms.charts.smetana.tracks import Tracks
from nomograms.claims.hand import Hand
from nomograms.claims.rule import Rule
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.slide_rule.rule import Track
from nomograms.geodesy.intersection import Arrangement


class Setting(Struct, frozen=True):
    """How far the slide is drawn out to the right, and where the cursor stands on the body. NaN if not needed."""

    slide_mm: Floats
    cursor_mm: Floats
    reading: Floats


class Working(Struct, frozen=True):
    first_ratio: Setting  # steps 1 to 3; it reads 1 − q₁
    second_ratio: Setting  # steps 5 and 6; it reads 1 − q₂
    second_cursor_mm: Floats  # step 4
    product: Setting  # steps 7 to 9; it reads the first difference
    quotient: Setting  # steps 10 and 11; it reads the second


class Operator:
    def __init__(self, tracks: Tracks, rule: Rule, hand: Hand) -> None:
        self.tracks = tracks
        self.rule = rule
        self.hand = hand
        self.body, self.slide = (tracks.body_upper, tracks.body_lower), (tracks.slide_upper, tracks.slide_lower)
        self.left_index_mm, self.right_index_mm = self.rule.position_mm(tracks.slide_upper, floats([0.01, 1]))

    def work(self, case: Arrangement) -> Working:
        cursor_mm = self.hand.place(self.angle_mm(case.second))
        first, second = (self.one_minus_ratio(case.second, other, cursor_mm) for other in (case.base, case.first))
        second_cursor_mm, product = self.proportion(first.reading, second.reading, case.base_m)
        return Working(
            first, second, second_cursor_mm, product, self.divided(product.reading, product.cursor_mm, case.first)
        )

    def one_minus_ratio(self, tangent: Floats, divisor: Floats, cursor_mm: Floats, on_tick: bool = False) -> Setting:
        """Steps 1 and 3, or 5 and 6. With a bearing on an axis q is 0, and nothing is set."""
        ratio = self.divided(tangent, cursor_mm, divisor, on_tick)
        return Setting(ratio.slide_mm, ratio.cursor_mm, 1 - ratio.reading)

    def divided(self, value: Floats, cursor_mm: Floats, tangent: Floats, on_tick: bool = False) -> Setting:
        """With the cursor on a value, set the index to a bearing and read the quotient on the slide."""
        needed = np.isfinite(tangent) & (value != 0)
        # Smetana holds that making two ticks coincide is all but free of error.
        index_mm = self.angle_mm(tangent) if on_tick else self.hand.place(self.angle_mm(tangent))
        slide_mm = index_mm - np.where(cursor_mm >= index_mm, self.left_index_mm, self.right_index_mm)
        estimate = np.where(needed, value / np.where(needed, tangent, 1), 1)
        quotient = self.read(self.slide, cursor_mm - slide_mm, estimate)
        return Setting(np.where(needed, slide_mm, np.nan), np.where(needed, cursor_mm, np.nan), quotient * needed)

    def proportion(self, upper: Floats, lower: Floats, factor: Floats) -> tuple[Floats, Setting]:
        """Steps 4 and 7 to 9: upper / lower × factor. A number moves by a decade where its place is off the rule."""
        second_cursor_mm = self.hand.place(self.number_mm(self.body, upper))
        ways = [(10.0**i, 10.0**j) for i in (0, 1) for j in (0, 1)]
        slides_mm = floats([second_cursor_mm - self.number_mm(self.slide, lower * i) for i, _ in ways])
        cursors_mm = slides_mm + [self.number_mm(self.slide, factor * j) for _, j in ways]
        overhang_mm = np.maximum(self.left_index_mm - cursors_mm, cursors_mm - self.right_index_mm).clip(0)
        # A slide drawn out further than this no longer lies firmly in the body.
        way, cases = (
            (overhang_mm + 1e-3 * (np.abs(slides_mm) > 1.5 * self.tracks.decade_mm)).argmin(axis=0),
            np.arange(len(upper)),
        )
        slide_mm = self.hand.place(slides_mm[way, cases])
        cursor_mm = self.hand.place(cursors_mm[way, cases] + slide_mm - slides_mm[way, cases])
        return second_cursor_mm, Setting(slide_mm, cursor_mm, self.read(self.body, cursor_mm, upper / lower * factor))

    def angle_mm(self, tangents: Floats) -> Floats:
        """Where a bearing lies on the body. Within 34′ of an axis its arc, which is its tangent there, is set on N."""
        size = np.abs(np.where(np.isfinite(tangents) & (tangents != 0), tangents, 1))
        from_axis_rad = np.arctan(np.minimum(size, 1 / size))
        angles = from_axis_rad * 2 / np.pi * self.tracks.right_angle
        above, below = (self.rule.position_mm(track, angles) for track in (self.tracks.tan, self.tracks.cot))
        by_arc = self.number_mm(self.body, np.where(size < 1, from_axis_rad, 1 / from_axis_rad))
        return np.where((size >= 0.01) & (size <= 100), np.where(size <= 1, above, below), by_arc)

    def number_mm(self, rows: tuple[Track, Track], values: Floats) -> Floats:
        folded = fold(values)
        return np.where(folded <= 1, self.rule.position_mm(rows[0], folded), self.rule.position_mm(rows[1], folded))

    def read(self, rows: tuple[Track, Track], positions_mm: Floats, estimate: Floats) -> Floats:
        """The number at a position, with the sign and the decimal point of the estimate."""
        positions_mm = self.hand.place(positions_mm)
        above, below = (self.rule.reading(row, positions_mm) for row in rows)
        digits = np.where(fold(estimate) <= 1, above, below)
        size = np.abs(np.where(estimate != 0, estimate, 1))
        return floats(np.sign(estimate) * digits * 10 ** np.round(np.log10(size / digits)))


def fold(values: Floats) -> Floats:
    """Each size brought into 0.01 to 100 by a power of 100."""
    size = np.abs(np.where(values != 0, values, 1))
    hundreds = np.log10(size) / 2
    return floats(
        size / 100 ** np.where(hundreds > 1, np.ceil(hundreds) - 1, np.where(hundreds < -1, np.floor(hundreds) + 1, 0))
    )
