"""Polynomials for a scale with kinks or steps, which no single polynomial can follow."""

from itertools import pairwise

import numpy as np

from nomograms.drawing.geometry.plane import Floats
from nomograms.formula.scales.laws import Basis, X
from nomograms.formula.search.pieces import Break, Span, joined_at

_MOST_UNKNOWNS = 50  # of one variable's pieces together
_DECIMALS = 11  # a sum's functions span about 0.1; the digits beyond these depend on the processor


class BasisWithBreaks(Basis, frozen=True):
    """The basis of a variable whose scale may have kinks or steps. It is the plain basis in all else."""

    breaks: tuple[Break, ...] = ()


class PiecewiseBasis(BasisWithBreaks, frozen=True):
    """A constant, the terms, and then polynomials of its own for each piece between two breaks."""

    @classmethod
    def of(cls, basis: BasisWithBreaks, degree: int) -> "PiecewiseBasis":
        degree = min(degree, _MOST_UNKNOWNS // (len(basis.breaks) + 1))
        return cls(basis.low, basis.high, basis.in_log, degree, basis.terms, basis.breaks)

    @property
    def _spans(self) -> list[Span]:
        ends = [self.low, *(each.value for each in self.breaks), self.high]
        return [Span(low, high, self.in_log) for low, high in pairwise(ends)]

    def table(self, values: Floats) -> Floats:
        columns = [Basis(self.low, self.high, self.in_log, 0, self.terms).table(values)]
        piece = sum(values > each.value if each.belongs_below else values >= each.value for each in self.breaks)
        for index, span in enumerate(self._spans):
            polynomials = np.polynomial.chebyshev.chebvander(span.argument()({X: values}), self._degree_on(span))
            columns.append(np.where(np.equal(piece, index)[..., None], np.nan_to_num(polynomials, nan=1), 0))
        return np.concatenate(columns, axis=-1)

    def _degree_on(self, span: Span) -> int:
        return self.degree if span.low < span.high else 0

    def as_terms(self, coefficients: Floats) -> tuple[Basis, Floats]:
        """A combination of this basis as one of a plain basis, in which all the polynomials are one more term."""
        counts = [1 + len(self.terms), *(self._degree_on(span) + 1 for span in self._spans)]
        of_terms, *of_pieces = np.split(coefficients, np.cumsum(counts)[:-1])
        series = [span.series(own.round(_DECIMALS)) for span, own in zip(self._spans, of_pieces, strict=True)]
        terms = (*self.terms, joined_at(self.breaks, series))
        return Basis(self.low, self.high, self.in_log, 0, terms), np.append(of_terms, 1)
