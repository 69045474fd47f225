"""Terms that make an equation a sum, although they are written nowhere in it.

w = (u + v) / (1 + uv) is a sum of inverse hyperbolic tangents, and w = (u + v) / (1 − uv) one of arc tangents. Both are
trilinear: of the first degree in one term of each variable. Every such equation is a sum of the integrals of 1/Q, where
each term's Q is a quadratic: the determinant of the 2 × 2 coefficients that multiply the other two terms.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.scales.laws import Basis, X
from nomograms.formula.scales.rounding import rounded_to
from nomograms.formula.search.linear import right_singular
from nomograms.formula.syntax.expression import Node, Values, applied, constant
from nomograms.structs import replace

_CASES = 80  # ten for each coefficient
_TERMS_TRIED = 8  # of each variable, which makes 512 triples
_MONOMIALS = 8  # 1, u, v, w, uv, uw, vw and uvw
_HOLDS = 1e-9  # the least singular value over the next: one equation holds, and no second one
_TIE = 1e-11  # ratios under this are equally good
_ROUNDING = 1e-9  # a coefficient or a distance this small is zero
_DOUBLE_ROOT = 1e-5  # rounding parts a double root by about its own square root
_ROOT_STEP = 7e-12  # of a root's size: it is rounded to this, as its last digits depend on the processor
_ZERO_ROOT = 1e-13  # of a term's size


class _Trilinear(NamedTuple):
    """An equation of the first degree in one term of each variable, each term divided by its largest size."""

    terms: tuple[int, ...]  # which term of each basis
    coefficients: Floats  # [power of the first term, of the second, of the third]


def with_hidden_terms(bases: Mapping[str, Basis], cases: Values) -> dict[str, Basis]:
    """The bases of three variables, with the terms added that turn a trilinear equation into a sum.

    They come back unchanged if the equation is not trilinear.
    """
    case_count = len(next(iter(cases.values())))
    stride = 1 + case_count // _CASES
    tables = [basis.table(cases[name][::stride]).T[1 : 1 + _TERMS_TRIED] for name, basis in bases.items()]
    equation = _find_trilinear(tables)
    if equation is None:
        return dict(bases)

    richer = {}
    for axis, (name, basis) in enumerate(bases.items()):
        term = basis.terms[equation.terms[axis]]
        heights = tables[axis][equation.terms[axis]]
        roots = _roots_of_quadratic(equation, axis, size=np.abs(heights).max())
        hidden = [each for each in _integrals(term, roots, heights) if _is_finite_at_ends(each, basis)]
        others = [each for each in basis.terms if each is not term]
        richer[name] = replace(basis, terms=(term, *hidden, *others))
    return richer


def _find_trilinear(tables: list[Floats]) -> _Trilinear | None:
    """Try every triple of terms at once. Each variable's table has a row for each term and a column for each case."""
    powers = []  # the zeroth and the first, as [term, case, power]
    for table in tables:
        sizes = np.abs(table).max(axis=1, keepdims=True)
        powers.append(np.stack([np.ones(table.shape), table / sizes], axis=-1))
    term_counts = [len(table) for table in tables]
    # i, j and k are terms, n is the case, and a, b and c are powers.
    monomials = np.einsum("ina,jnb,knc->ijknabc", *powers).reshape(*term_counts, -1, _MONOMIALS)
    if not np.isfinite(monomials).all():
        return None

    singular_values, vectors = right_singular(monomials)
    misfits = singular_values[..., -1] / singular_values[..., -2]
    # Of several that hold, the first is the plainest.
    best = np.unravel_index(misfits.clip(_TIE).argmin(), misfits.shape)
    if not misfits[best] < _HOLDS:
        return None
    return _Trilinear(tuple(map(int, best)), vectors[best][-1].reshape(2, 2, 2))


def _roots_of_quadratic(equation: _Trilinear, axis: int, size: float) -> list[complex]:
    """The values of one variable's term at which its Q is zero. A double root, or a conjugate pair, is given once."""
    without_term, with_term = np.moveaxis(equation.coefficients, axis, 0)
    samples = (-1, 0, 1)  # three values fix a quadratic
    determinants = [np.linalg.det(without_term + sample * with_term) for sample in samples]
    quadratic = np.polyfit(samples, determinants, 2)
    is_significant = np.abs(quadratic) > _ROUNDING * np.abs(quadratic).max()
    roots = np.roots(np.where(is_significant, quadratic, 0)) * size
    if len(roots) == 2 and abs(roots[0] - roots[1]) < _DOUBLE_ROOT * size:
        return [_rounded(roots.real.mean(), size)]
    return [_rounded(root, size) for root in np.sort_complex(roots) if root.imag >= 0]


def _rounded(root: complex, size: float) -> complex:
    if abs(root) < _ZERO_ROOT * size:
        return 0j
    step = _ROOT_STEP * abs(root)
    return complex(rounded_to(root.real, step), rounded_to(root.imag, step))


def _integrals(term: Node, roots: list[complex], heights: Floats) -> list[Node]:
    """What the integral of 1/Q is made of, by partial fractions. A root among the term's `heights` would be a pole."""
    integrals = []
    for root in roots:
        shifted = applied("-", term, constant(root.real))
        if root.imag:
            integrals.append(applied("atan", applied("/", shifted, constant(root.imag))))
        elif not heights.min() - _ROUNDING <= root.real <= heights.max() + _ROUNDING:
            integrals.append(applied("ln", applied("abs", shifted)))  # for a single root
            integrals.append(applied("/", constant(1), shifted))  # for a double one
    return integrals


def _is_finite_at_ends(term: Node, basis: Basis) -> bool:
    return bool(np.isfinite(term({X: floats([basis.low, basis.high])})).all())
