"""The linear algebra that the searches for exact forms share."""

from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats

CASES_PER_UNKNOWN = 3  # with fewer, a form might fit the cases and not the equation
_CLEAR_MISFIT = 1e-5  # ten times what any form may have, and far above the rounding of its square
_CLEARLY_NONZERO = 1e-3  # an entry of a unit vector whose sign rounding cannot turn


class NullVector(NamedTuple):
    vector: Floats  # of length 1
    misfit: float  # the length of table @ vector


def has_no_null_vector(products: Floats) -> bool:
    """A quick test that every unit combination of a table's columns is far from zero, from `table.T @ table`.

    Most forms that are tried fail so clearly that the slow and exact decompositions are not needed.
    """
    try:
        factor = np.linalg.cholesky(products - _CLEAR_MISFIT**2 * np.eye(len(products)))
    except np.linalg.LinAlgError:
        return False
    return bool(np.isfinite(factor).all())  # a processor without floating-point flags gives NaN, and no error


def right_singular(tables: Floats) -> tuple[Floats, Floats]:
    """The singular values of tall tables, in falling order, and their right singular vectors as rows."""
    # The triangular factor has the same, and spares us the large left vectors.
    _, values, vectors = np.linalg.svd(np.linalg.qr(tables, mode="r"))
    return values, vectors


def null_vector(table: Floats) -> NullVector:
    """The combination of a table's columns that comes nearest to zero in every row.

    Its sign would depend on the processor, so its first clear entry is made negative.
    """
    values, vectors = right_singular(table)
    vector = vectors[-1]
    first_clear = vector[np.abs(vector) > _CLEARLY_NONZERO][0]
    return NullVector(-np.sign(first_clear) * vector, float(values[-1]))
