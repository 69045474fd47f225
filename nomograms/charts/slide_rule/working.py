"""Working a general slide rule. The digits come from its marks, and the decimal point from a rough estimate."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from nomograms.charts.slide_rule.routes import Route, is_within, shifted_onto
from nomograms.charts.slide_rule.scales import LOG_LOG_NAMES
from nomograms.charts.slide_rule.shape import Shape
from nomograms.claims.hand import Hand
from nomograms.claims.rule import Rule
from nomograms.drawing.geometry.plane import Flags, Floats, floats


class Place(Struct, frozen=True):
    """A value on a scale, and where along the body it then stands. The fields hold one item for each case."""

    scales: Sequence[str]
    values: Floats
    place_mm: Floats


class Working(Struct, frozen=True):
    """`index` is the end of the slide's scale that is used, and `second` the second number, where there is one."""

    first: Place
    read: Place
    result: Floats
    slide_mm: Floats
    second: Place | None = None
    index: Floats | None = None


def with_decimal_point(digits: Floats, estimate: Floats) -> Floats:
    """Only the sign and the nearest power of ten are taken from the estimate."""
    return floats(np.sign(estimate) * digits * 10.0 ** np.round(np.log10(np.abs(estimate / digits))))


class Operator:
    def __init__(self, shape: Shape, rule: Rule, hand: Hand) -> None:
        self.shape = shape
        self.rule = rule
        self.hand = hand
        self.on_slide, self.on_body = shape.pair

    def follow(self, route: Route, given: Floats) -> Working:
        """The cursor leads from one scale to another."""
        first = self._set(route.start.name, route.entered(given))
        slide_mm = np.zeros(len(given))
        if route.needs_closing:
            ones = np.ones(len(given))
            slide_mm = self._set(self.on_body, ones).place_mm - self._position_mm(self.on_slide, ones)
        along_mm = first.place_mm + (slide_mm if route.start.name in self.shape.arrangement.slide else -slide_mm)
        read = self._read(route.end.name, along_mm)
        if route.end.decades:
            return Working(first, read, with_decimal_point(read.values, route.operation.exact(given)), slide_mm)
        return Working(first, read, read.values + route.carried(given), slide_mm)

    def multiply(self, x: Floats, y: Floats) -> Working:
        kind = self.shape.kinds[self.on_body]
        first = self._set(self.on_body, shifted_onto(kind, x))
        digits = shifted_onto(kind, y)
        index = self._index(first.values * digits > 10**kind.decades)
        slide_mm = first.place_mm - self._position_mm(self.on_slide, index)
        second = self._set(self.on_slide, digits, slide_mm)
        read = self._read(self.on_body, second.place_mm)
        return Working(first, read, with_decimal_point(read.values, x * y), slide_mm, second, index)

    def divide(self, x: Floats, y: Floats) -> Working:
        kind = self.shape.kinds[self.on_body]
        first = self._set(self.on_body, shifted_onto(kind, x))
        digits = shifted_onto(kind, y)
        slide_mm = self.hand.place(first.place_mm - self._position_mm(self.on_slide, digits))
        second = Place([self.on_slide] * len(y), digits, first.place_mm)
        index = self._index(first.values < digits)
        read = self._read(self.on_body, slide_mm + self._position_mm(self.on_slide, index))
        return Working(first, read, with_decimal_point(read.values, x / y), slide_mm, second, index)

    def power(self, x: Floats, y: Floats) -> Working:
        """x to the power of y. The result is NaN where the log-log scales do not reach."""
        starts, start_shares = self._on_log_log(x)
        ends, end_shares = self._on_log_log(x**y)
        digits = shifted_onto(self.shape.kinds[self.on_slide], y)
        turns = np.round(start_shares + np.log10(digits) - end_shares)
        is_served = np.isfinite(turns) & (self.shape.specification.is_disc | np.isin(turns, (0, 1)))
        first_mm = np.full(len(x), np.nan)
        for name in set(starts[is_served]):
            first_mm[starts == name] = self._set(name, x[starts == name]).place_mm
        index = self._index(turns == 1)
        slide_mm = first_mm - self._position_mm(self.on_slide, index)
        second = self._set(self.on_slide, np.where(is_served, digits, 1), slide_mm)
        result = np.full(len(x), np.nan)
        for name in set(ends[is_served]):
            own = is_served & (ends == name)
            result[own] = self._read(name, second.place_mm[own]).values
        first = Place(starts.tolist(), x, first_mm)
        return Working(first, Place(ends.tolist(), result, second.place_mm), result, slide_mm, second, index)

    def _on_log_log(self, numbers: Floats) -> tuple[np.ndarray, Floats]:
        """For each number the scale on which it lies most centrally, and its share of that; NaN if it has none."""
        names = np.full(len(numbers), "", dtype=object)
        shares = np.full(len(numbers), np.nan)
        for name in log_log_scales(self.shape):
            own = self.shape.kinds[name].share(numbers)
            is_better = is_within(numbers, self.shape.look.ends[name]) & ~(np.abs(shares - 0.5) < np.abs(own - 0.5))
            names[is_better] = name
            shares[is_better] = own[is_better]
        return names, shares

    def _index(self, is_right: Flags) -> Floats:
        """A disc has only one."""
        right = 10.0 ** self.shape.kinds[self.on_slide].decades
        return floats(np.where(is_right & (not self.shape.specification.is_disc), right, 1.0))

    def _position_mm(self, scale: str, values: Floats) -> Floats:
        return self.rule.position_mm(self.shape.tracks[scale], values)

    def _set(self, scale: str, values: Floats, slide_mm: Floats | float = 0.0) -> Place:
        return Place([scale] * len(values), values, self.hand.place(slide_mm + self._position_mm(scale, values)))

    def _read(self, scale: str, place_mm: Floats) -> Place:
        values = self.rule.reading(self.shape.tracks[scale], self.hand.place(place_mm))
        return Place([scale] * len(values), values, place_mm)


def log_log_scales(shape: Shape) -> list[str]:
    """Those with which it raises to a power: they must be on the body, and C on the slide."""
    if shape.pair[0] != "C":
        return []
    return [name for name in LOG_LOG_NAMES if name in shape.kinds and name not in shape.arrangement.slide]
