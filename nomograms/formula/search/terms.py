"""The functions of one variable from which an exact scale is likely to be made."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.formula.scales.laws import Basis, X
from nomograms.formula.search.pieces import Break
from nomograms.formula.search.piecewise_basis import BasisWithBreaks
from nomograms.formula.search.slices import Slices
from nomograms.formula.syntax.expression import CONDITIONS, PRODUCT, SUM, Node, applied, constant, joined, named
from nomograms.formula.syntax.functions import FUNCTIONS
from nomograms.formula.syntax.parser import parse_expression

MOST_TERMS = 14  # the screening of pairs of terms grows with the square of this
_SAMPLES = 41
_SAME_SHAPE = 1e-9  # of a term's span: terms that differ by less are one term
_ROUNDED_ZERO = 1e-15  # of a term's largest value

_ARC_FUNCTIONS = {name: f"a{name}" for name in FUNCTIONS if f"a{name}" in FUNCTIONS}
_INVERSE_FUNCTIONS = {
    "exp": "ln",
    "ln": "exp",
    "neg": "neg",
    "normcdf": "norminv",
    "norminv": "normcdf",
    **_ARC_FUNCTIONS,
    **{arc: name for name, arc in _ARC_FUNCTIONS.items()},
}
_INVERSE_FORMULAS = {
    name: parse_expression(text, [X])
    for name, text in {
        "erf": "norminv((1 + x) / 2)",
        "erfc": "norminv(x / 2)",
        "logit": "1 / (1 + exp(-x))",
        "atan2": "tan(x)",
        "atan2d": "tand(x)",
    }.items()
}
_ROOT_ORDERS = {"sqrt": 2, "cbrt": 3}
_LOGARITHM_BASES = {"log10": 10, "log2": 2}
_INVERSE_OPERATORS = {"+": "-", "-": "+", "*": "/", "/": "*"}


def bases_for(relation: Relation, slices: Slices) -> dict[str, Basis]:
    """A basis for each of a relation's variables."""
    return {
        name: basis_for(variable, relation.sides, slices.terms_of(name), slices.breaks_of(name))
        for name, variable in relation.variables.items()
    }


def basis_for(
    variable: Variable, sides: Sequence[Node], sliced: Sequence[Node] = (), breaks: Sequence[Break] = ()
) -> Basis:
    """The terms to try for a variable's scale, the plainest first.

    They are what the equation does to the variable alone, the logarithms of that, and a few usual functions besides.
    `sliced` and `breaks` are what its slices have shown.
    """
    values = variable.at(floats(np.linspace(0, 1, _SAMPLES)))
    terms = []
    shapes = [np.zeros(len(values))]
    for term in _candidates(variable.name, sides, sliced):
        heights = term({X: values})
        if not np.isfinite(heights).all() or not np.ptp(heights) or _hides_pole(term, values):
            continue
        if not variable.is_relative and _is_logarithm_of_zero(term, values):
            continue
        shape = (heights - heights[0]) / np.ptp(heights)
        difference = min(np.abs(shape - sign * other).max() for other in shapes for sign in (1, -1))
        if difference > _SAME_SHAPE:
            terms.append(term)
            shapes.append(shape)
    return BasisWithBreaks(
        variable.low, variable.high, variable.is_relative, 0, tuple(terms[:MOST_TERMS]), tuple(breaks)
    )


def _candidates(name: str, sides: Sequence[Node], sliced: Sequence[Node]) -> list[Node]:
    x = named(X)
    own = [x, *(term.with_names({name: x}) for term in _in_equation(name, sides)), *sliced]
    logarithms = [applied("ln", applied("abs", term)) for term in [*own, applied("ln", x)]]
    usual = [applied("/", constant(1), x), applied("^", x, constant(2)), applied("sqrt", x)]
    reciprocals = [applied("/", constant(1), term) for term in sliced]
    return [*own, *logarithms, *usual, *reciprocals]


def _hides_pole(term: Node, values: Floats) -> bool:
    """Whether a pole lies between two samples: a divisor, or the argument of a logarithm, then changes sign."""
    for node in _outside_pieces(term):
        is_pole_at_zero = node.kind == "/" or (node.kind == "abs" and term.kind == "ln")
        if is_pole_at_zero and np.ptp(np.sign(node.parts[-1]({X: values}))):
            return True
    return False


def _outside_pieces(node: Node) -> Iterator[Node]:
    """A node and those below it, but none within an if, where a part may have its pole in another's stretch."""
    yield node
    if node.kind != "if":
        for part in node.parts:
            yield from _outside_pieces(part)


def _is_logarithm_of_zero(term: Node, values: Floats) -> bool:
    """Whether a logarithm is finite only through rounding, as that of cos 90° is."""
    if term.kind != "ln":
        return False
    sizes = np.abs(term.parts[0]({X: values}))
    return bool(sizes.min() < _ROUNDED_ZERO * sizes.max())


def _in_equation(name: str, sides: Sequence[Node]) -> Iterator[Node]:
    """The parts of the equation that hold this variable and no other, even if scattered over a sum or a product."""
    for side, other_side in zip(sides, sides[::-1], strict=True):
        for node in side.walk():
            if node.names == {name} and node.kind not in CONDITIONS:
                yield node
            if node.kind == "hypot":
                yield from (applied("^", part, constant(2)) for part in node.parts if part.names == {name})
            for operators in (SUM, PRODUCT):
                members = [member for member in node.members(operators) if member.node.names == {name}]
                if len(members) > 1:
                    yield joined(members, operators)
        if side.names == {name}:
            yield from _peeled(side, other_side)


def _peeled(side: Node, other_side: Node) -> Iterator[Node]:
    """One side, as the operations around the other are undone one by one: w = sqrt(u + v) gives w²."""
    while len(other_side.names) > 1:
        undone = _undone(other_side, side)
        if undone is None:
            return
        side = undone
        if other_side.kind in ("atan2", "atan2d"):  # the tangent is the quotient of its arguments
            other_side = applied("/", *other_side.parts)
        else:
            other_side = next(part for part in other_side.parts if part.names)
        yield side


def _undone(operation: Node, side: Node) -> Node | None:
    """The inverse of an operation, applied to a side and true up to a factor. None if it has none."""
    kind = operation.kind
    first = operation.parts[0]
    last = operation.parts[-1]
    if kind in _INVERSE_FUNCTIONS:
        return applied(_INVERSE_FUNCTIONS[kind], side)
    if kind in _ROOT_ORDERS:
        return applied("^", side, constant(_ROOT_ORDERS[kind]))
    if kind in _LOGARITHM_BASES:
        return applied("^", constant(_LOGARITHM_BASES[kind]), side)
    if kind in _INVERSE_FORMULAS:
        return _INVERSE_FORMULAS[kind].with_names({X: side})
    if kind == "log" and not last.names:
        return applied("^", last, side)
    if kind not in (*_INVERSE_OPERATORS, "^"):
        return None
    if not last.names:  # as in u + 2, or u ^ 2
        if kind == "^":
            return applied("^", side, applied("/", constant(1), last))
        return applied(_INVERSE_OPERATORS[kind], side, last)
    if not first.names:  # as in 2 + u, or 2 ^ u
        if kind == "^":
            return applied("ln", side)
        if kind in ("+", "*"):
            return applied(_INVERSE_OPERATORS[kind], side, first)
        return applied(kind, first, side)
    return None
