"""Joining segments into paths, so that corners close and dashes run on along a curve."""

import numpy as np

from nomograms.drawing.geometry.plane import Floats


def runs(lines: Floats) -> list[list[list[float]]]:
    """The corners of each stretch of segments in which one starts where the last ended."""
    starts = np.flatnonzero(np.concatenate([[True], (lines[1:, 0] != lines[:-1, 1]).any(axis=1)]))
    firsts, lasts = lines[:, 0].tolist(), lines[:, 1].tolist()
    ends = [*starts[1:], len(lines)]
    return [[firsts[start], *lasts[start:end]] for start, end in zip(starts, ends, strict=True)] if len(lines) else []
