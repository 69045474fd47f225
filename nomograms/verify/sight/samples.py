"""Places along lines."""

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Indices, norm, span
from nomograms.errors import FileError

_MOST_SAMPLES = 5_000_000  # on one page; our densest has a thirtieth of this


def samples_along(lines: Floats, spacing_mm: float) -> tuple[Indices, Floats]:
    """Places that divide each line evenly, no further apart than this: the line of each, and the places."""
    counts = np.ceil(norm(span(lines)) / spacing_mm).astype(np.intp)
    if counts.sum() > _MOST_SAMPLES:
        raise FileError("its lines are far longer in all than any chart's. Give one chart at a time.")
    owners = np.repeat(np.arange(len(lines)), counts)
    ranks = np.arange(len(owners)) - np.repeat(np.cumsum(counts) - counts, counts)
    fractions = (ranks + 0.5) / counts[owners]
    return owners, lines[owners, 0] + fractions[:, None] * span(lines)[owners]
