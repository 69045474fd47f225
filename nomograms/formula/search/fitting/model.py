"""What is fitted: three curves, each a Chebyshev series for x and for y, and the triangles that cases make on them.

Coefficients are in millimetres, in an array [scale, term, x or y]. The scales are the left, the right and the middle.
"""

from collections.abc import Collection, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from nomograms.drawing.geometry.plane import Floats, Indices, cross, floats, norm
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import Basis, ScaleLaw
from nomograms.formula.search.exact import Alignment
from nomograms.formula.search.projective import opposite_sides
from nomograms.formula.syntax.expression import Values
from nomograms.structs import replace

BOX_MM = floats([150.0, 190.0])  # about what an A4 sheet leaves for the scales
HEIGHT_MM = float(BOX_MM[1])
LEFT, RIGHT, MIDDLE = range(3)
_OUTLINE_POINTS = 17  # as many as the highest degree has terms
_NUDGE = 1e-5  # of a range: the step for central differences


class Arrangement(NamedTuple):
    """Which variable has which scale, and which scales are series in the logarithm of their variable."""

    names: Sequence[str]  # left, right, middle
    in_log: Collection[str]


class Triangles(NamedTuple):
    """For each case, the triangle of its three points. It has no area where the isopleth is true."""

    sides: Floats  # [scale, case, x or y]: the side that faces each scale's point
    tangents: Floats  # [scale, case, x or y]: how each point moves, per share of its range
    areas: Floats  # [case]: twice the area, with a sign
    area_rates: Floats  # [scale, case]: how that changes, per share of each range


class Model(Struct, frozen=True, dict=True):
    """The series' terms, tabulated at some cases."""

    names: Sequence[str]
    bases: Sequence[Basis]
    result_scale: int
    terms: Floats  # [scale, case, term]
    term_slopes: Floats  # the same, differentiated by the share of the range

    @classmethod
    def of(cls, relation: Relation, arrangement: Arrangement, degree: int, cases: Values) -> "Model":
        bases = []
        terms = []
        term_slopes = []
        for name in arrangement.names:
            variable = relation.variables[name]
            basis = Basis(variable.low, variable.high, name in arrangement.in_log, degree)
            bases.append(basis)
            terms.append(basis.table(cases[name]))
            term_slopes.append(_slopes(basis, variable, cases[name]))
        result_scale = arrangement.names.index(relation.result)
        return cls(arrangement.names, bases, result_scale, floats(terms), floats(term_slopes))

    @property
    def degree(self) -> int:
        return self.bases[0].degree

    @property
    def case_count(self) -> int:
        return len(self.terms[0])

    @cached_property
    def by_term(self) -> Floats:
        """The terms as [scale, term, case]."""
        return np.ascontiguousarray(self.terms.mT)

    @cached_property
    def slopes_by_term(self) -> Floats:
        return np.ascontiguousarray(self.term_slopes.mT)

    def on_cases(self, chosen: Indices) -> "Model":
        return replace(self, terms=self.terms[:, chosen], term_slopes=self.term_slopes[:, chosen])

    def triangles(self, coefficients: Floats) -> Triangles:
        sides = opposite_sides(self.terms @ coefficients, axis=0)
        tangents = self.term_slopes @ coefficients
        return Triangles(sides, tangents, cross(sides[RIGHT], sides[MIDDLE]), cross(sides, tangents))

    def errors_mm(self, coefficients: Floats) -> Floats:
        """For each case, how far along the result's scale the isopleth passes from the true value."""
        triangles = self.triangles(coefficients)
        shares = triangles.areas / triangles.area_rates[self.result_scale]
        return floats(np.abs(shares * norm(triangles.tangents[self.result_scale])))

    def worst_mm(self, coefficients: Floats, share: float = 1.0) -> float:
        """The error within which a share of the cases stay."""
        return float(np.nan_to_num(np.quantile(self.errors_mm(coefficients), share), nan=np.inf))

    def outlines_mm(self, coefficients: Floats) -> Floats:
        """Points from end to end of each scale, as [scale, point, x or y]."""
        return outline_terms(self.degree) @ coefficients

    def alignment(self, coefficients: Floats) -> Alignment:
        """The curves as scale laws, with the box shrunk to the unit square."""
        w = np.eye(self.degree + 1)[0]
        return {
            (name,): ScaleLaw((basis,), np.column_stack([own / BOX_MM, w]))
            for name, basis, own in zip(self.names, self.bases, coefficients, strict=True)
        }


@cache
def outline_terms(degree: int) -> Floats:
    """The terms of a series at the points of an outline, as [point, term]."""
    return floats(np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, _OUTLINE_POINTS), degree))


def _slopes(basis: Basis, variable: Variable, values: Floats) -> Floats:
    shares = variable.share(values)
    below = basis.table(variable.at(shares - _NUDGE))
    above = basis.table(variable.at(shares + _NUDGE))
    return (above - below) / (2 * _NUDGE)
