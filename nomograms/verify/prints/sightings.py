"""What gauges saw of a print's displacement, and least squares on that."""

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.structs import replace

_SIGMAS_PER_MEDIAN = 1.4826  # of the sizes of normal errors


class Sightings(Struct, frozen=True):
    """At each place, how far the print lies along a normal."""

    places: Floats
    normals: Floats
    offsets_mm: Floats
    weights: Floats


def scatter_mm(misses_mm: Floats) -> float:
    """The standard deviation, taken from the median so that outliers do not count."""
    return _SIGMAS_PER_MEDIAN * float(np.median(np.abs(misses_mm))) if len(misses_mm) else 0.0


def even_terms(places: Floats, normals: Floats) -> Floats:
    """What each of the six numbers of an even displacement adds along each normal."""
    return floats(np.column_stack([places, np.ones(len(places))])[:, :, None] * normals[:, None]).reshape(-1, 6)


def least_squares(terms: Floats, wanted: Floats, weights: Floats) -> Floats:
    weighted = terms.T * weights
    return floats(np.linalg.lstsq(weighted @ terms, weighted @ wanted, rcond=1e-13)[0])


def without_even_part(seen: Sightings) -> Sightings:
    terms = even_terms(seen.places, seen.normals)
    return replace(seen, offsets_mm=seen.offsets_mm - terms @ least_squares(terms, seen.offsets_mm, seen.weights))
