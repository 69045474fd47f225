"""Which points lie near which, in a time that grows with their number and not with its square."""

from itertools import product

import numpy as np

from nomograms.drawing.geometry.plane import Floats, Indices, norm
from nomograms.errors import FileError

_MOST_PAIRS = 12_000_000


def pairs_within(first: Floats, second: Floats, reach_mm: float) -> tuple[Indices, Indices]:
    """The indices into both of each pair that is no further apart than `reach_mm`."""
    own, theirs = (np.floor(each / reach_mm).astype(np.int64) @ (2**30, 1) for each in (first, second))
    order, pairs, total = np.argsort(theirs, kind="stable"), [], 0
    for right, up in product((-1, 0, 1), repeat=2):
        starts, ends = (np.searchsorted(theirs[order], own + right * 2**30 + up, side) for side in ("left", "right"))
        counts = ends - starts
        if (total := total + int(counts.sum())) > _MOST_PAIRS:
            raise FileError("thousands of its marks lie on top of each other. Remove hatching and plotted data first.")
        mine = np.repeat(np.arange(len(first)), counts)
        others = order[starts[mine] + ranks_within(counts)]
        pairs.append(np.stack([mine, others])[:, norm(first[mine] - second[others]) <= reach_mm])
    mine, others = np.concatenate(pairs, axis=1)
    return mine, others


def ranks_within(counts: Indices) -> Indices:
    """0, 1, … within each of several groups of these sizes."""
    return np.asarray(np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts))


def cheapest(keys: Indices, costs: Floats) -> Indices:
    """For each key, the index of its least cost."""
    order = np.lexsort((costs, keys))
    return np.asarray(order[np.unique(keys[order], return_index=True)[1]])


def groups_of(keys: Indices) -> list[Indices]:
    """The indices that share each key."""
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []
