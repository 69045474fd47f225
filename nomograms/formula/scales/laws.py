"""The laws of a formula's scales: sums of a few terms, which a recipe can store."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.scales.rounding import rounded_law
from nomograms.formula.syntax.expression import Node
from nomograms.formula.syntax.parser import parse_expression
from nomograms.structs import replace

X = "x"  # the variable of every stored term
_MOST_TERMS = 80  # in a stored basis; the search makes far fewer
_ROUNDING_SAMPLES = 33  # along each range, at which the effect of rounding is judged
_MUCH_SHORTER = 0.3  # of its length: a column that keeps more in one pass of Gram-Schmidt needs no second
_NEGLIGIBLE = 1e-10  # a term's share of a law, below which it is rounding noise


class Basis(Struct, frozen=True):
    """Chebyshev polynomials up to a degree, in the value or its logarithm, and then terms from the equation."""

    low: float
    high: float
    in_log: bool = False
    degree: int = 0
    terms: tuple[Node, ...] = ()

    def __len__(self) -> int:
        return self.degree + 1 + len(self.terms)

    def spread(self, count: int) -> Floats:
        """Values from end to end, in equal steps or equal ratios."""
        return floats((np.geomspace if self.in_log else np.linspace)(self.low, self.high, count))

    def table(self, values: Floats) -> Floats:
        """The functions at these values, one column for each function."""
        functions = np.empty((len(self), *values.shape))
        functions[0] = 1
        if self.degree:
            functions[1] = 2 * self._share(values) - 1
            doubled = 2 * functions[1]
            for degree in range(2, self.degree + 1):  # Chebyshev's recurrence
                functions[degree] = doubled * functions[degree - 1] - functions[degree - 2]
        for row, term in enumerate(self.terms, start=self.degree + 1):
            functions[row] = term({X: values})
        return functions.transpose(*range(1, functions.ndim), 0)

    def _share(self, values: Floats) -> Floats:
        if self.in_log:
            return floats(np.log(values / self.low) / np.log(self.high / self.low))
        return (values - self.low) / (self.high - self.low)

    def to_json(self) -> dict[str, Any]:
        return {
            "low": self.low,
            "high": self.high,
            "in_log": self.in_log,
            "degree": self.degree,
            "terms": [term.source() for term in self.terms],
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Basis":
        degree = int(stored["degree"])
        if degree < 0 or degree + len(stored["terms"]) > _MOST_TERMS:
            raise ValueError("too many terms")
        terms = tuple(parse_expression(source, [X], is_stored=True) for source in stored["terms"])
        return cls(float(stored["low"]), float(stored["high"]), bool(stored["in_log"]), degree, terms)


def products(bases: Sequence[Basis], values: Sequence[Floats]) -> Floats:
    """The table of one basis, or of all products of two."""
    if len(bases) == 1:
        return bases[0].table(floats(values[0]))
    table, *others = (basis.table(own) for basis, own in zip(bases, np.broadcast_arrays(*values), strict=True))
    for other in others:
        table = (table[..., :, None] * other[..., None, :]).reshape(*table.shape[:-1], -1)
    return table


class ScaleLaw(Struct, frozen=True, eq=False):
    """A point for each value of one variable, or of two, in homogeneous coordinates: (x, y, w) is (x/w, y/w)."""

    bases: tuple[Basis, ...]
    coefficients: Floats  # a row for each function, and a column each for x, y and w

    def homogeneous(self, *values: Floats) -> Floats:
        if len(self.bases) == 1:
            return self.bases[0].table(floats(*values)) @ self.coefficients
        # One variable at a time, which spares the table of all products.
        first, second = (basis.table(floats(own)) for basis, own in zip(self.bases, values, strict=True))
        by_second = (first @ self.coefficients.reshape(len(self.bases[0]), -1)).reshape(
            *first.shape[:-1], second.shape[-1], 3
        )
        return floats((second[..., None, :] @ by_second)[..., 0, :])

    def __call__(self, *values: Floats) -> Floats:
        point = self.homogeneous(*values)
        # One coordinate at a time, as numpy is slow on rows of two numbers.
        places = np.empty((*point.shape[:-1], 2))
        np.divide(point[..., 0], point[..., 2], out=places[..., 0])
        np.divide(point[..., 1], point[..., 2], out=places[..., 1])
        return places

    def transformed(self, matrix: Floats) -> "ScaleLaw":
        """The law after a projective transformation."""
        return replace(self, coefficients=self.coefficients @ matrix)

    def pruned(self) -> "ScaleLaw":
        """The law without the terms that add nothing, which may well have no value just past the range's ends."""
        if len(self.bases) > 1:
            return self
        (basis,) = self.bases
        values = np.linspace(basis.low, basis.high, 9)
        sizes = np.abs(basis.table(values)).max(axis=0) * np.abs(self.coefficients).max(axis=1)
        is_polynomial = np.arange(len(basis)) <= basis.degree
        is_kept = is_polynomial | (sizes > _NEGLIGIBLE * np.abs(self.homogeneous(values)).max())
        terms = tuple(term for term, keep in zip(basis.terms, is_kept[~is_polynomial], strict=True) if keep)
        return ScaleLaw((replace(basis, terms=terms),), self.coefficients[is_kept])

    def to_json(self, ends: Sequence[float] = ()) -> dict[str, Any]:
        """The law, which must be in millimetres, without the digits that differ between processors.

        A scale's `ends` may lie beyond the range of its basis, where polynomials magnify the rounding.
        """
        spreads = (np.concatenate([basis.spread(_ROUNDING_SAMPLES), ends]) for basis in self.bases)
        samples = np.meshgrid(*map(np.sort, spreads))
        table = products(self.bases, [values.ravel() for values in samples])
        degrees = np.zeros(len(self.coefficients))
        if len(self.bases) == 1:  # only a scale has ticks
            degrees[: self.bases[0].degree + 1] = range(self.bases[0].degree + 1)
        x, y, w = rounded_law(table, self.coefficients, degrees).T.tolist()
        return {"bases": [basis.to_json() for basis in self.bases], "x": x, "y": y, "w": w}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "ScaleLaw":
        bases = tuple(map(Basis.from_json, stored["bases"][:2]))
        count = int(np.prod([len(basis) for basis in bases]))
        return cls(bases, floats([stored["x"], stored["y"], stored["w"]]).reshape(3, count).T)


def upright(basis: Basis, x: float, heights: Floats) -> ScaleLaw:
    """A straight scale at x, whose y has these coefficients."""
    constant = np.eye(len(basis))[0]
    return ScaleLaw((basis,), np.column_stack([x * constant, heights, constant])).pruned()


def affine(x_factor: float, y_factor: float, right: float, up: float) -> Floats:
    """The matrix that stretches a law and then shifts it."""
    return floats([[x_factor, 0, 0], [0, y_factor, 0], [right, up, 1]])


def independent(table: Floats, least: float = 1e-7) -> tuple[Floats, Floats]:
    """Orthonormal columns that span a table's, and the matrix that makes them from it.

    This is Gram-Schmidt, run again against rounding for a column that has lost much of its length.
    A column of which less than the share `least` is new is passed over.
    """
    case_count, column_count = table.shape
    # Each row is a column of the table, followed by the mixture that makes it. Those that are kept move to the front.
    rows = np.ascontiguousarray(np.hstack([table.T, np.eye(column_count)]))
    count = 0
    for row in rows:
        column = row[:case_count]
        size = remainder = math.sqrt(column @ column)
        for _ in range(2):
            row -= (rows[:count, :case_count] @ column) @ rows[:count]
            before, remainder = remainder, math.sqrt(column @ column)
            if not least * size < remainder < _MUCH_SHORTER * before:
                break
        if remainder > least * size:
            rows[count] = row / remainder
            count += 1
    return rows[:count, :case_count].T, rows[:count, case_count:].T
