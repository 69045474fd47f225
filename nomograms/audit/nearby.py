"""Finding neighbours and groups among many points, in a time that grows with their number and not with its square."""

import numpy as np
from scipy.spatial import KDTree

from nomograms.drawing.geometry.plane import Floats, Indices


def nearest_pairs(places: Floats, others: Floats, reach_mm: float, most: int) -> tuple[Indices, Indices]:
    """Indices into both, for each place with the `most` nearest others within reach."""
    if not len(places) or not len(others):
        return np.empty(0, dtype=np.intp), np.empty(0, dtype=np.intp)
    # Points that lie on each other would all fall into one leaf of the tree, and make each search slow.
    scattered = others + 1e-7 * np.sin(np.arange(others.size)).reshape(others.shape)
    found = KDTree(scattered).query(places, k=most, distance_upper_bound=reach_mm)[1].reshape(len(places), most)
    place, rank = np.nonzero(found < len(others))
    return place, found[place, rank]


def ranks_within(counts: Indices) -> Indices:
    """0, 1, … within each of several groups of these sizes."""
    return np.asarray(np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts))


def cheapest(keys: Indices, costs: Floats) -> Indices:
    """For each key, the index of its least cost."""
    order = np.lexsort((costs, keys))
    return np.asarray(order[np.unique(keys[order], return_index=True)[1]])


def groups_of(keys: Indices, fewest: int = 1) -> list[Indices]:
    """The indices that share each key, where there are at least `fewest`."""
    order = np.argsort(keys, kind="stable")
    _, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    is_kept = counts >= fewest
    return [order[start : start + count] for start, count in zip(starts[is_kept], counts[is_kept], strict=True)]


def clusters_of(numbers: Floats, gap: float) -> Indices:
    """A key for each number. Numbers share it if no gap wider than `gap` lies between them."""
    order = np.argsort(numbers, kind="stable")
    keys = np.zeros(len(numbers), dtype=np.intp)
    keys[order[1:]] = np.cumsum(np.diff(numbers[order]) > gap)
    return keys
