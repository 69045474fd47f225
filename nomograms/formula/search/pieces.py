"""Writing down a function of one variable that can only be called, as an expression that is true to rounding.

The function is cut at its kinks and steps, and each smooth piece becomes a Chebyshev series or a power.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import X
from nomograms.formula.scales.rounding import rounded_to
from nomograms.formula.syntax.expression import Node, applied, constant, named

_DEGREE = 32
# Chebyshev's nodes include both ends, so that no break hides beyond the last.
_NODES = np.cos(np.linspace(-np.pi, 0, _DEGREE + 1))
_TAIL = 4  # so many of the last coefficients must vanish
_TOLERANCE = 2e-13  # of a function's size: above its rounding, and well below what a form may misfit
_SAME = 1e-9  # of a function's size: two values that differ by more are different
_PROBE = 1e-3  # of a piece's width: so far past a break, the function has left the piece
_POINT = 1e-11  # of a value's size or its range: a narrower piece is a single value
_NEAR_ROUND = 1e-6  # likewise: a break is found no better than this where only the curvature jumps
_BY_CHANCE = 1e-3  # how often a break may lie so near a round number and not be at it
_MOST_PIECES = 64
_MOST_SMOOTH_CUTS = 12  # enough to close in on a root or the like, by ever shorter pieces
_LONGEST_SOURCE = 15_000  # characters, within what a recipe may hold

Function = Callable[[Floats], Floats]


class Break(NamedTuple):
    """A kink or a step. A value that belongs to neither side, as zero in sign(x), lies between two breaks."""

    value: float
    belongs_below: bool = True


class Span(NamedTuple):
    """The values over which a series runs from −1 to 1, evenly or by equal ratios."""

    low: float
    high: float
    in_log: bool

    def at(self, arguments: Floats) -> Floats:
        shares = (arguments + 1) / 2
        if self.in_log:
            values = self.low * (self.high / self.low) ** shares
        else:
            values = self.low + (self.high - self.low) * shares
        return np.where(shares == 1, self.high, values)

    def argument(self) -> Node:
        """The inverse of `at`."""
        if self.in_log:
            from_low = applied("ln", applied("/", named(X), constant(self.low)))
            width = math.log(self.high / self.low)
        else:
            from_low = applied("-", named(X), constant(self.low))
            width = self.high - self.low
        return applied("-", applied("/", from_low, constant(width / 2)), constant(1))

    def series(self, coefficients: Floats) -> Node:
        if len(coefficients) == 1:
            return constant(coefficients[0])
        return applied("chebyshev", self.argument(), *map(constant, coefficients))


class Pieces(NamedTuple):
    term: Node
    breaks: list[Break]


class _Piece(NamedTuple):
    term: Node
    start: float
    end: float


def written_down(function: Function, variable: Variable) -> Pieces | None:
    """The function over a variable's range. None if it has a gap, a pole, noise, or too many pieces."""
    pieces = _Cutter(function, variable).pieces()
    if pieces is None:
        return None
    return pieces if len(pieces.term.source()) < _LONGEST_SOURCE else None


def joined_at(breaks: Sequence[Break], terms: Sequence[Node]) -> Node:
    """One expression that is each term in turn, from break to break."""
    if not breaks:
        return terms[0]
    middle = len(breaks) // 2
    is_below = applied("<=" if breaks[middle].belongs_below else "<", named(X), constant(breaks[middle].value))
    below = joined_at(breaks[:middle], terms[: middle + 1])
    above = joined_at(breaks[middle + 1 :], terms[middle + 1 :])
    return applied("if", is_below, below, above)


def roundest_near(value: float, variable: Variable) -> float:
    """The round number at which a break was surely written, or else the value itself."""
    reach = _NEAR_ROUND * _size_at(value, variable)
    if abs(value) < reach:
        return 0.0
    for figures in range(1, 12):
        rounded = float(f"{value:.{figures}g}")
        if abs(rounded - value) <= min(reach, _BY_CHANCE * abs(value) / 10**figures):
            return rounded
    return value


def _size_at(value: float, variable: Variable) -> float:
    return abs(value) if variable.is_relative else variable.high - variable.low


class _Cutter:
    """Takes the longest smooth piece from the low end of what is left, again and again."""

    def __init__(self, function: Function, variable: Variable) -> None:
        self.function = function
        self.variable = variable
        self.terms: list[Node] = []
        self.cuts: list[Break] = []
        self.breaks: list[Break] = []  # the cuts at which the function is not smooth

    def pieces(self) -> Pieces | None:
        if not np.isfinite(self.function(self.variable.at(np.linspace(0, 1, 2 * _DEGREE)))).all():
            return None
        piece = self._longest_piece(self.variable.low, self.variable.low)
        self.terms.append(piece.term)
        while piece.end < self.variable.high:
            if len(self.terms) >= _MOST_PIECES or len(self.cuts) - len(self.breaks) > _MOST_SMOOTH_CUTS:
                return None
            cut = min(max(roundest_near(piece.end, self.variable), self.variable.low), self.variable.high)
            start = min(max(cut, piece.end) + _POINT * _size_at(cut, self.variable), self.variable.high)
            following = self._longest_piece(start, cut)
            if self._is_narrow(piece) and self._is_narrow(following):  # noise
                return None
            self._join(piece, cut, following)
            piece = following
        return Pieces(joined_at(self.cuts, self.terms), self.breaks)

    def _join(self, piece: _Piece, cut: float, following: _Piece) -> None:
        """Add the following piece, and give the value at the cut to the side that has it."""
        probe = min(piece.end + _PROBE * (piece.end - piece.start), following.end)
        probe = max(probe, following.start)
        places = floats([cut, probe, piece.start])
        at_cut, at_probe, at_start = self.function(places)
        tolerance = _SAME * max(abs(at_cut), abs(at_probe), abs(at_start))
        below_at_cut, below_at_probe, _ = np.broadcast_to(piece.term({X: places}), 3)
        if abs(below_at_cut - at_cut) <= tolerance:
            cuts = [Break(cut)]
        elif abs(following.term({X: floats(cut)}) - at_cut) <= tolerance:
            cuts = [Break(cut, belongs_below=False)]
        else:
            cuts = [Break(cut, belongs_below=False), Break(cut)]
            self.terms.append(constant(at_cut))
        self.terms.append(following.term)
        self.cuts += cuts
        if not abs(below_at_probe - at_probe) <= tolerance:
            self.breaks += cuts

    def _is_narrow(self, piece: _Piece) -> bool:
        return piece.end - piece.start < _POINT * _size_at(piece.end, self.variable) * _DEGREE

    def _longest_piece(self, start: float, origin: float) -> _Piece:
        """By halving. `origin` is the cut before it, from which a power may rise."""
        if whole := self._fitted(start, self.variable.high, origin):
            return _Piece(whole(), start, self.variable.high)
        end = start
        too_far = self.variable.high
        longest = None
        while too_far - end > _POINT * _size_at(end, self.variable) / 2:
            middle = math.sqrt(end * too_far) if self.variable.is_relative and end > 0 else (end + too_far) / 2
            if fitted := self._fitted(start, middle, origin):
                longest = fitted
                end = middle
            else:
                too_far = middle
        if longest is None:
            return _Piece(constant(self.function(floats([start]))[0]), start, start)
        # Kept a hair short of the break, the fit has no trace of it.
        short = self._fitted(start, end - _NEAR_ROUND * (end - start), origin)
        return _Piece((short or longest)(), start, end)

    def _fitted(self, start: float, end: float, origin: float) -> Callable[[], Node] | None:
        """If the function is smooth from `start` to `end`, the way to its expression, which is seldom needed."""
        span = Span(start, end, self.variable.is_relative)
        values = span.at(_NODES)
        heights = self.function(values)
        size = np.abs(heights).max()
        if np.ptp(heights) <= _TOLERANCE * size:
            return lambda: constant(heights[_DEGREE // 2])
        sign = np.sign(heights[0])
        if (heights * sign > 0).all():  # the logarithm keeps the figures of small values, and makes a power straight
            logarithms = np.log(heights * sign)
            if (of_logarithm := _converged(logarithms, max(1, np.abs(logarithms).max()))) is not None:
                return lambda: applied("*", constant(sign), applied("exp", span.series(_rounded(of_logarithm))))
        if (coefficients := _converged(heights, size)) is not None:
            return lambda: span.series(_rounded(coefficients))
        power = self._power(origin, values, heights)
        return (lambda: power) if power else None

    def _power(self, origin: float, values: Floats, heights: Floats) -> Node | None:
        """The function as a + b (x − origin)^p, if it is one. No series follows a root or the like from its zero."""
        offset = self.function(floats([origin]))[0]
        rises = heights - offset
        runs = values - origin
        middle = _DEGREE // 2
        exponent = np.round(np.log(rises[-1] / rises[middle]) / np.log(runs[-1] / runs[middle]), 11)
        factor = rises[-1] / runs[-1] ** exponent
        if not np.abs(factor * runs**exponent - rises).max() <= _SAME / 100 * np.abs(heights).max() or exponent <= 0:
            return None
        run = applied("max", applied("-", named(X), constant(origin)), constant(0))
        return applied("+", constant(offset), applied("*", constant(factor), applied("^", run, constant(exponent))))


def _converged(heights: Floats, size: float) -> Floats | None:
    """The coefficients that matter of the series through these heights; None if the last ones still matter."""
    coefficients = _to_coefficients() @ heights
    if not np.abs(coefficients[-_TAIL:]).max() <= _TOLERANCE * size:
        return None
    matters = np.flatnonzero(np.abs(coefficients) > _TOLERANCE * size / 10)
    return floats(coefficients[: 1 + matters.max(initial=0)])


def _rounded(coefficients: Floats) -> Floats:
    """Without the last digits, which depend on the processor."""
    step = _TOLERANCE * np.abs(coefficients).max()
    return floats([rounded_to(coefficient, step) for coefficient in coefficients])


@cache
def _to_coefficients() -> Floats:
    """The matrix that takes the heights at the nodes to a Chebyshev series."""
    return floats(np.linalg.inv(np.polynomial.chebyshev.chebvander(_NODES, _DEGREE)))
