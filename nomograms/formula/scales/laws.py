"""The laws of a formula's scales: sums of a few terms, which a recipe can store."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.syntax.expression import Node
from nomograms.formula.syntax.parser import parse_expression

X = "x"  # the variable of every stored term
_MOST_TERMS = 80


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

    def table(self, values: Floats) -> Floats:
        """One column for each function."""
        if self.in_log:
            share = np.log(values / self.low) / np.log(self.high / self.low)
        else:
            share = (values - self.low) / (self.high - self.low)
        polynomials = (
            np.polynomial.chebyshev.chebvander(2 * share - 1, self.degree)
            if self.degree
            else np.ones((*values.shape, 1))
        )
        return np.concatenate([polynomials, *(term({X: values})[..., None] for term in self.terms)], axis=-1)

    def to_json(self) -> list[Any]:
        return [self.low, self.high, self.in_log, self.degree, [term.source() for term in self.terms]]

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> "Basis":
        low, high, in_log, degree, terms = stored
        if not 0 <= int(degree) + len(terms) <= _MOST_TERMS:
            raise ValueError("too many terms")
        return cls(
            float(low),
            float(high),
            bool(in_log),
            int(degree),
            tuple(parse_expression(each, [X], True) for each in terms),
        )


def products(bases: Sequence[Basis], values: Sequence[Floats]) -> Floats:
    """The table of one basis, or of all products of two."""
    first, *others = (basis.table(each) for basis, each in zip(bases, np.broadcast_arrays(*values), strict=True))
    for other in others:
        first = (first[..., :, None] * other[..., None, :]).reshape(*first.shape[:-1], -1)
    return first


@dataclass(frozen=True, eq=False)
class ScaleLaw:
    """A point for each value of one variable, or of two. It is (x, y, w) for the place (x/w, y/w)."""

    bases: tuple[Basis, ...]
    coefficients: Floats

    def homogeneous(self, *values: Floats) -> Floats:
        return products(self.bases, values) @ self.coefficients

    def __call__(self, *values: Floats) -> Floats:
        point = self.homogeneous(*values)
        return floats(point[..., :2] / point[..., 2:])

    def transformed(self, matrix: Floats) -> "ScaleLaw":
        return replace(self, coefficients=self.coefficients @ matrix)

    def pruned(self) -> "ScaleLaw":
        """Without the terms that add nothing, which may well have no value just past the ends of the range."""
        if len(self.bases) > 1:
            return self
        (basis,), values = self.bases, np.linspace(self.bases[0].low, self.bases[0].high, 9)
        sizes = np.abs(basis.table(values)).max(axis=0) * np.abs(self.coefficients).max(axis=1)
        kept = (sizes > 1e-10 * np.abs(self.homogeneous(values)).max()) | (np.arange(len(basis)) <= basis.degree)
        terms = tuple(term for term, is_kept in zip(basis.terms, kept[basis.degree + 1 :], strict=True) if is_kept)
        return ScaleLaw((replace(basis, terms=terms),), self.coefficients[kept])

    def to_json(self) -> dict[str, Any]:
        return {"bases": [basis.to_json() for basis in self.bases], "coefficients": self.coefficients.T.tolist()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "ScaleLaw":
        bases = tuple(map(Basis.from_json, stored["bases"][:2]))
        return cls(bases, floats(stored["coefficients"]).reshape(3, int(np.prod([len(basis) for basis in bases]))).T)


def upright(basis: Basis, x: float, heights: Floats) -> ScaleLaw:
    """A straight scale at x, whose y has these coefficients."""
    first = np.eye(len(basis))[0]
    return ScaleLaw((basis,), np.column_stack([x * first, heights, first])).pruned()


def affine(x_factor: float, y_factor: float, right: float, up: float) -> Floats:
    return floats([[x_factor, 0, 0], [0, y_factor, 0], [right, up, 1]])


def independent(table: Floats, least: float = 1e-7) -> tuple[Floats, Floats]:
    """Orthonormal columns that span a table's, and the matrix that makes them. Idle columns are passed over."""
    columns, making = np.empty((len(table), 0)), np.empty((table.shape[1], 0))
    for index, column in enumerate(table.T):
        size, recipe = np.linalg.norm(column), np.eye(table.shape[1])[index]
        for _ in range(2):
            along = column @ columns
            column, recipe = column - columns @ along, recipe - making @ along
        if (left := np.linalg.norm(column)) > least * size:
            columns, making = np.column_stack([columns, column / left]), np.column_stack([making, recipe / left])
    return columns, making
