"""The dashes of a stroke."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats


class Dashes(NamedTuple):
    """How one segment is dashed. Lengths are in the file's own unit, so no transform of the page changes them."""

    pattern: tuple[float, ...]  # dash, gap, dash, gap
    start: float  # how far into the pattern the segment starts
    length: float  # of the segment

    @property
    def count_at_most(self) -> int:
        return (math.ceil(self.length / sum(self.pattern)) + 1) * len(self.pattern) // 2

    def stretches(self) -> Floats:
        """Where each dash starts and ends, as fractions of the segment."""
        period = sum(self.pattern)
        first_period = np.cumsum([0, *self.pattern[:-1]]).reshape(-1, 2) - self.start % period
        shifts = period * np.arange(math.ceil(self.length / period) + 1)
        fractions = ((first_period + shifts[:, None, None]).reshape(-1, 2) / self.length).clip(0, 1)
        return floats(fractions[fractions[:, 1] - fractions[:, 0] > 1e-9])


def dash_pattern(lengths: Sequence[float], cap_length: float) -> tuple[float, ...]:
    """Dashes and gaps in pairs, each dash lengthened by its two caps. Empty for a line that shows as solid."""
    if not lengths or min(lengths) < 0 or sum(lengths) <= 0:
        return ()
    in_pairs = [*lengths, *lengths] if len(lengths) % 2 else lengths
    pattern: list[float] = []
    for dash, gap in zip(in_pairs[::2], in_pairs[1::2], strict=True):
        filled = min(gap, 2 * cap_length)
        pattern += [dash + filled, gap - filled]
    return tuple(pattern) if any(pattern[1::2]) else ()
