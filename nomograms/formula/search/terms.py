"""The functions of one variable from which an exact scale is likely to be made."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomograms.drawing.geometry.plane import floats
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import Basis, X
from nomograms.formula.syntax.expression import FUNCTIONS, Node, Values, applied, constant, joined, named

MOST_TERMS = 14
_INVERSES = {"exp": "ln", "ln": "exp", "neg": "neg"} | {
    own: other
    for name in FUNCTIONS
    if f"a{name}" in FUNCTIONS
    for own, other in ((name, f"a{name}"), (f"a{name}", name))
}


def basis_for(variable: Variable, sides: Sequence[Node]) -> Basis:
    """What the equation does to the variable alone, the logarithms of that, and a few usual functions besides."""
    x, values = named(X), variable.at(floats(np.linspace(0, 1, 41)))
    own = [x, *(term.with_names({variable.name: x}) for term in _in_equation(variable.name, sides))]
    usual = [applied("/", constant(1), x), applied("^", x, constant(2)), applied("sqrt", x)]
    logarithms = [applied("ln", applied("abs", term)) for term in [*own, applied("ln", x)]]
    terms, shapes = [], [np.zeros(len(values))]
    for term in [*own, *logarithms, *usual]:
        shape, inner = (
            term({X: values}),
            [node.parts[-1] for node in term.walk() if node.kind == "/" or (node.kind == "abs" and term.kind == "ln")],
        )
        # A pole may lie between two samples; what it divides by then changes sign.
        if (
            not np.isfinite(shape).all()
            or any(np.ptp(np.sign(part({X: values}))) for part in inner)
            or not np.ptp(shape)
        ):
            continue
        if (
            term.kind == "ln"
            and np.abs(term.parts[0]({X: values})).min() < 1e-15 * np.abs(term.parts[0]({X: values})).max()
            and not variable.is_relative
        ):
            continue
        shape = (shape - shape[0]) / np.ptp(shape)
        if min(np.abs(shape - sign * other).max() for other in shapes for sign in (1, -1)) > 1e-9:
            terms.append(term)
            shapes.append(shape)
    return Basis(variable.low, variable.high, variable.is_relative, 0, tuple(terms[:MOST_TERMS]))


def _in_equation(name: str, sides: Sequence[Node]) -> Iterator[Node]:
    for own, other in zip(sides, sides[::-1], strict=True):
        for node in own.walk():
            if node.names == {name}:
                yield node
            for signs in ("+-", "*/"):
                members = [member for member in node.terms(*signs) if member[1].names == {name}]
                if len(members) > 1:
                    yield joined(members, *signs)
        if own.names == {name}:
            yield from _peeled(own, other)


def _peeled(own: Node, other: Node) -> Iterator[Node]:
    """One side, as the functions around the other are undone: w = sqrt(u + v) gives w²."""
    while len(other.names) > 1:
        first, last = other.parts[0], other.parts[-1]
        if other.kind in _INVERSES:
            own = applied(_INVERSES[other.kind], own)
        elif other.kind in ("sqrt", "cbrt"):
            own = applied("^", own, constant(2 if other.kind == "sqrt" else 3))
        elif other.kind in ("log10", "log2"):
            own = applied("^", constant(float(other.kind[3:])), own)
        elif not last.names:
            inverse = {"+": "-", "-": "+", "*": "/", "/": "*"}.get(other.kind)
            own = applied(inverse, own, last) if inverse else applied("^", own, applied("/", constant(1), last))
        elif not first.names:
            forms = {"+": ("-", own, first), "-": ("-", first, own), "*": ("/", own, first), "/": ("/", first, own)}
            own = applied(*forms[other.kind]) if other.kind in forms else applied("ln", own)
        else:
            return
        other = first if first.names else last
        yield own


def with_hidden_terms(bases: Mapping[str, Basis], cases: Values) -> dict[str, Basis]:
    """More terms, if the equation is of the first degree in one term of each of its three variables.

    Such an equation is a sum of the integrals of 1/Q, where each variable's Q is the determinant of what multiplies
    the other two: a quadratic. So w = (u + v) / (1 + uv) hides logarithms, and w = (u + v) / (1 − uv) arc tangents.
    """
    every = slice(None, None, 1 + len(next(iter(cases.values()))) // 80)
    tables = [basis.table(cases[name][every]).T[1:9] for name, basis in bases.items()]
    sizes = [np.abs(table).max(axis=1, keepdims=True) for table in tables]
    pairs = [np.stack([np.ones(table.shape), table / size], axis=-1) for table, size in zip(tables, sizes, strict=True)]
    monomials = np.einsum("ina,jnb,knc->ijknabc", *pairs).reshape(*map(len, pairs), -1, 8)
    if not np.isfinite(monomials).all():
        return dict(bases)
    _, misfits, directions = np.linalg.svd(np.linalg.qr(monomials, mode="r"))
    # Of several that hold, the first is the plainest.
    chosen = np.unravel_index((misfits[..., -1] / misfits[..., -2]).clip(1e-11).argmin(), misfits.shape[:3])
    if not misfits[chosen][-1] < 1e-9 * misfits[chosen][-2]:
        return dict(bases)
    richer = {}
    for axis, (name, basis) in enumerate(bases.items()):
        fixed, moving = np.moveaxis(directions[chosen][-1].reshape(2, 2, 2), axis, 0)
        quadratic = np.polyfit([-1, 0, 1], [np.linalg.det(fixed + at * moving) for at in (-1, 0, 1)], 2)
        roots = (
            np.roots(np.where(np.abs(quadratic) > 1e-9 * np.abs(quadratic).max(), quadratic, 0))
            * sizes[axis][chosen[axis], 0]
        )
        term, more = basis.terms[chosen[axis]], []
        if len(roots) == 2 and abs(roots[0] - roots[1]) < 1e-5 * sizes[axis][chosen[axis], 0]:
            roots = roots.real.mean(keepdims=True)
        for root in roots[roots.imag >= 0]:
            shifted = applied("-", term, constant(root.real))
            if root.imag:
                more.append(applied("atan", applied("/", shifted, constant(root.imag))))
            elif not tables[axis][chosen[axis]].min() - 1e-9 <= root.real <= tables[axis][chosen[axis]].max() + 1e-9:
                more += [applied("ln", applied("abs", shifted)), applied("/", constant(1), shifted)]
        richer[name] = replace(
            basis,
            terms=(term, *_sound(more, basis.low, basis.high), *(each for each in basis.terms if each is not term)),
        )
    return richer


def _sound(terms: Sequence[Node], low: float, high: float) -> list[Node]:
    return [term for term in terms if np.isfinite(term({X: floats([low, high])})).all()]
