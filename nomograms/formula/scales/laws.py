"""The laws of a formula's scales: sums of a few terms, which a recipe can store."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.scales.rounding import rounded_law
from nomograms.formula.syntax.expression import Node
from nomograms.formula.syntax.parser import parse_expression

X = "x"  # the variable of every stored term
_MOST_TERMS = 80  # in a stored basis; the search makes far fewer
_ROUNDING_SAMPLES = 33  # along each range, at which the effect of rounding is judged
_NEGLIGIBLE = 1e-10  # a term's share of a law, below which it is rounding noise


@dataclass(frozen=True)
class Basis:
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
        if self.in_log:
            share = np.log(values / self.low) / np.log(self.high / self.low)
        else:
            share = (values - self.low) / (self.high - self.low)
        polynomials = chebyshev.chebvander(2 * share - 1, self.degree) if self.degree else np.ones((*values.shape, 1))
        terms = [term({X: values})[..., None] for term in self.terms]
        return np.concatenate([polynomials, *terms], axis=-1)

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
    table, *others = (basis.table(own) for basis, own in zip(bases, np.broadcast_arrays(*values), strict=True))
    for other in others:
        table = (table[..., :, None] * other[..., None, :]).reshape(*table.shape[:-1], -1)
    return table


@dataclass(frozen=True, eq=False)
class ScaleLaw:
    """A point for each value of one variable, or of two, in homogeneous coordinates: (x, y, w) is (x/w, y/w)."""

    bases: tuple[Basis, ...]
    coefficients: Floats  # a row for each function, and a column each for x, y and w

    def homogeneous(self, *values: Floats) -> Floats:
        return products(self.bases, values) @ self.coefficients

    def __call__(self, *values: Floats) -> Floats:
        point = self.homogeneous(*values)
        return floats(point[..., :2] / point[..., 2:])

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

    def to_json(self) -> dict[str, Any]:
        """The law, which must be in millimetres, without the digits that differ between processors."""
        samples = np.meshgrid(*(basis.spread(_ROUNDING_SAMPLES) for basis in self.bases))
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

    This is Gram-Schmidt, run twice for each column against rounding. A column of which less than the share `least`
    is new is passed over.
    """
    columns = np.empty((len(table), 0))
    making = np.empty((table.shape[1], 0))
    for column, mixture in zip(table.T, np.eye(table.shape[1]), strict=True):
        size = np.linalg.norm(column)
        for _ in range(2):
            along = column @ columns
            column = column - columns @ along
            mixture = mixture - making @ along
        remainder = np.linalg.norm(column)
        if remainder > least * size:
            columns = np.column_stack([columns, column / remainder])
            making = np.column_stack([making, mixture / remainder])
    return columns, making
