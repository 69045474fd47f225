"""The hand that works a chart, and the cases that it works."""

from random import Random

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats

SETTING_ERROR_MM = 0.1
MOST_CORNERS = 512  # those of nine dimensions; twenty would have a million


class Hand:
    """Places points with a seeded random error; by default with none."""

    def __init__(self, error_mm: float = 0.0, seed: int = 0) -> None:
        self.error_mm = error_mm
        self._random = Random(seed)  # numpy.random is slow to load

    def place(self, coordinates_mm: Floats) -> Floats:
        if not self.error_mm:
            return coordinates_mm
        draws = np.frombuffer(self._random.randbytes(8 * coordinates_mm.size), "<u4").reshape(2, *coordinates_mm.shape)
        size, turn = (draws + 0.5) / 2**32
        errors_mm = self.error_mm * np.sqrt(-2 * np.log(size)) * np.cos(2 * np.pi * turn)  # Box and Muller (1958)
        return floats(coordinates_mm + errors_mm)


def spread(count: int, *ranges: tuple[float, float]) -> list[Floats]:
    """Cases spread evenly over a domain, off any grid, together with all its corners, or else with many.

    They follow the R-sequence (Roberts, The unreasonable effectiveness of quasirandom sequences, 2018).
    """
    dimensions = len(ranges)
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))  # tends to the root of x^(dimensions + 1) = x + 1
    inside = (0.5 + np.arange(count)[:, None] * ratio ** -np.arange(1.0, dimensions + 1)) % 1
    if 2**dimensions <= MOST_CORNERS:
        corner_numbers = np.arange(2**dimensions)
    else:
        corner_numbers = np.array(Random(0).sample(range(2**dimensions), MOST_CORNERS))
    corners = (corner_numbers[:, None] >> np.arange(dimensions)) & 1
    shares = np.concatenate([inside, corners]).T
    return [floats(low + share * (high - low)) for share, (low, high) in zip(shares, ranges, strict=True)]
